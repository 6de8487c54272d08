//! What only some processors can do, behind safe functions. The instructions are looked for at run time, and no result
//! depends on them.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
pub use x86_64::*;

#[cfg(not(target_arch = "x86_64"))]
pub use other::*;

#[cfg(target_arch = "x86_64")]
mod x86_64 {
    use super::super::detacher::{Conclusion, Detached};
    use super::super::{Graph, vector};
    use std::arch::x86_64::*;
    use std::mem::transmute;
    use std::sync::LazyLock;

    /// `PONENS_SCALAR` in the environment shows how fast other processors would be.
    static HAS_VBMI: LazyLock<bool> = LazyLock::new(|| {
        is_x86_feature_detected!("avx512vbmi") && *HAS_BMI && std::env::var_os("PONENS_SCALAR").is_none()
    });
    static HAS_BMI: LazyLock<bool> = LazyLock::new(|| {
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("popcnt")
    });

    /// Nothing if the processor or the registers do not suffice. A result has passed the occurs check.
    #[inline(always)]
    pub fn detach_in_registers(major: Graph, minor: Graph, limit: usize, out: &mut Conclusion) -> Option<Detached> {
        // SAFETY: the features are there.
        if *HAS_VBMI { unsafe { vector::detach(major, minor, limit, out) } } else { None }
    }

    /// Lets the compiler count and find bits by single instructions, in a job that it inlines.
    #[inline(always)]
    pub fn at_its_best<T>(job: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,popcnt")]
        fn run<T>(job: impl FnOnce() -> T) -> T {
            job()
        }
        // SAFETY: the features are there.
        if *HAS_BMI { unsafe { run(job) } } else { job() }
    }

    /// Sets one byte to a value, and gives a bit for each byte that has it then.
    #[inline(always)]
    pub fn set_and_find(bytes: [u8; 16], lane: u8, value: u8) -> ([u8; 16], u32) {
        let numbers: [u8; 16] = std::array::from_fn(|lane| lane as u8);
        // SAFETY: every x86-64 has SSE2, and both types are any 16 bytes.
        unsafe {
            let [bytes, numbers] = transmute::<[[u8; 16]; 2], [__m128i; 2]>([bytes, numbers]);
            let (value, chosen) = (_mm_set1_epi8(value as i8), _mm_cmpeq_epi8(numbers, _mm_set1_epi8(lane as i8)));
            let bytes = _mm_or_si128(_mm_andnot_si128(chosen, bytes), _mm_and_si128(chosen, value));
            (transmute::<__m128i, [u8; 16]>(bytes), _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, value)) as u32)
        }
    }

    #[inline(always)]
    pub fn prefetch<T>(items: &[T], index: usize) {
        // SAFETY: every x86-64 has SSE, and a prefetch reads nothing.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast()) }
    }

    #[inline(always)]
    pub fn from_bytes(bytes: [u8; 64]) -> __m512i {
        // SAFETY: both types are any 64 bytes.
        unsafe { transmute(bytes) }
    }

    #[inline(always)]
    pub fn to_bytes(lanes: __m512i) -> [u8; 64] {
        // SAFETY: both types are any 64 bytes.
        unsafe { transmute(lanes) }
    }
}

#[cfg(any(test, not(target_arch = "x86_64")))]
#[cfg_attr(test, allow(dead_code))]
mod other {
    use super::super::Graph;
    use super::super::detacher::{Conclusion, Detached};

    pub fn detach_in_registers(_: Graph, _: Graph, _: usize, _: &mut Conclusion) -> Option<Detached> {
        None
    }

    pub fn at_its_best<T>(job: impl FnOnce() -> T) -> T {
        job()
    }

    pub fn set_and_find(mut bytes: [u8; 16], lane: u8, value: u8) -> ([u8; 16], u32) {
        bytes[usize::from(lane)] = value;
        (bytes, (0..16).map(|lane| u32::from(bytes[lane] == value) << lane).sum())
    }

    pub fn prefetch<T>(_: &[T], _: usize) {}
}

#[cfg(test)]
mod tests {
    #[test]
    fn all_processors_find_the_same_bytes() {
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..200 {
            let (bytes, lane, value) = (std::array::from_fn(|_| rng.u8(..4) * 80), rng.u8(..16), rng.u8(..4) * 80);
            assert_eq!(super::set_and_find(bytes, lane, value), super::other::set_and_find(bytes, lane, value));
        }
    }
}
