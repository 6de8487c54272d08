//! mimalloc, but a thread that gets no memory waits for the main thread to say `MemoryOut`, where Rust would
//! abort without a status. Under a small `ulimit -v` the C library's allocator serves in its place. `GlobalAlloc`
//! cannot be implemented without `unsafe`.

#![allow(unsafe_code)]

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// mimalloc reserves address space a gigabyte at a time, and 32 MB for each thread. Under a cap smaller than
/// this, that leaves too little for stacks and large tables.
const ROOMY_ADDRESS_SPACE: libc::rlim_t = 4 << 30;

/// Decided at the first allocation, which comes before `main`, so it must allocate nothing itself.
static IS_CRAMPED: LazyLock<bool> = LazyLock::new(|| {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to a live `rlimit`, which a failed call leaves as it is.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
    let is_cramped = limit.rlim_cur < ROOMY_ADDRESS_SPACE;
    #[cfg(target_env = "gnu")]
    if is_cramped {
        // glibc would reserve 64 MB for each thread, and keep freed tables of up to 32 MB.
        // SAFETY: both calls take integers alone.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, 1);
            libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        }
    }
    is_cramped
});

static IS_EXHAUSTED: AtomicBool = AtomicBool::new(false);

pub fn is_exhausted() -> bool {
    IS_EXHAUSTED.load(SeqCst)
}

/// Gives freed memory back at once, and does without huge pages. That is slower, but under a tight limit the
/// tens of megabytes that the two hold idle would end the run.
pub fn be_frugal() {
    const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;
    // SAFETY: both calls take integers alone, and the caller has started no other thread yet.
    unsafe {
        libmimalloc_sys::mi_option_set(PURGE_DELAY, 0);
        libc::prctl(libc::PR_SET_THP_DISABLE, 1_u64, 0_u64, 0_u64, 0_u64);
    }
}

/// The allocator of the `ponens` binary.
pub struct Allocator;

#[inline]
fn noted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        IS_EXHAUSTED.store(true, SeqCst);
        std::thread::sleep(std::time::Duration::from_secs(1));
    }
    block
}

// SAFETY: all calls go to the same one of two allocators, with their arguments and results unchanged.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        noted(unsafe { if *IS_CRAMPED { System.alloc(layout) } else { MiMalloc.alloc(layout) } })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        noted(unsafe { if *IS_CRAMPED { System.alloc_zeroed(layout) } else { MiMalloc.alloc_zeroed(layout) } })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        noted(unsafe {
            if *IS_CRAMPED { System.realloc(block, layout, size) } else { MiMalloc.realloc(block, layout, size) }
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { if *IS_CRAMPED { System.dealloc(block, layout) } else { MiMalloc.dealloc(block, layout) } }
    }
}
