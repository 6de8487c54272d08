//! Threads that work on one search together. `threads::with_crew` starts them.

use rayon::prelude::*;

/// Jobs differ in length, so each thread takes several pieces of them.
const PIECES: usize = 16;

/// The threads at this one's disposal.
pub fn size() -> usize {
    if rayon::current_thread_index().is_some() { rayon::current_num_threads() } else { 1 }
}

/// The results of a job for each item, in their order.
pub fn map<T: Sync, R: Send>(items: &[T], job: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    if size() > 1 {
        items.par_iter().with_max_len(1 + items.len() / (PIECES * size())).map(job).collect()
    } else {
        items.iter().map(job).collect()
    }
}

pub fn join(first: impl FnOnce() + Send, second: impl FnOnce() + Send) {
    if size() > 1 {
        rayon::join(first, second);
    } else {
        first();
        second();
    }
}
