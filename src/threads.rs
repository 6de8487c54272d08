//! Threads with stacks deep enough for the formulas that they meet.

use crate::error::{Error, Result};
use crate::problem::System;

const MB: usize = 1 << 20;
/// Holds the parser at the deepest nesting that the readers admit. Untouched pages cost no memory.
const DEEP_STACK: usize = if cfg!(debug_assertions) { 256 * MB } else { 192 * MB };
const BYTES_PER_LEVEL: usize = 600;

pub fn deep_stack() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(DEEP_STACK)
}

pub fn cannot_start(cause: std::io::Error) -> Error {
    Error::input(format!("cannot start a thread with a stack of {} MB: {cause}", DEEP_STACK / MB))
}

/// For the library's entry points, whose callers may have small stacks.
pub fn with_deep_stack<T: Send>(job: impl FnOnce() -> T + Send) -> Result<T> {
    std::thread::scope(|scope| {
        let thread = deep_stack().spawn_scoped(scope, job).map_err(cannot_start)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Runs `job(0)` on this thread and the other jobs beside it. A thread that cannot be started is done without.
pub fn in_parallel(count: usize, system: &System, job: impl Fn(usize) + Sync) {
    let largest =
        system.problem.inputs().map(|step| step.body.atoms().iter().map(|atom| atom.len()).sum::<usize>()).max();
    let stack = (16 * MB + BYTES_PER_LEVEL * largest.unwrap_or(0)).min(DEEP_STACK);
    let job = &job;
    let outcome = crossbeam::scope(|scope| {
        for number in 1..count {
            if let Err(cause) = scope.builder().stack_size(stack).spawn(move |_| job(number)) {
                log::warn!("thread {number} does not start: {cause}");
            }
        }
        job(0);
    });
    if outcome.is_err() {
        log::error!("a thread has failed");
    }
}
