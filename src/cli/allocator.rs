//! mimalloc, but a thread that gets no memory waits for the main thread to say `MemoryOut`, where Rust would
//! abort without a status. `GlobalAlloc` cannot be implemented without `unsafe`.

#![allow(unsafe_code)]

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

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

// SAFETY: each call goes to mimalloc with its arguments unchanged, and its result is returned unchanged.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        noted(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        noted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        noted(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}
