//! Threads with stacks deep enough for the formulas that they meet.

use crate::error::{Error, Result};
use crate::portfolio::limits;
use crate::problem::{System, text};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

const MB: usize = 1 << 20;
/// Holds the parser at the deepest nesting that the readers admit. Untouched pages cost no memory.
const DEEP_STACK: usize = if cfg!(debug_assertions) { 256 * MB } else { 192 * MB };
const BYTES_PER_LEVEL: usize = 600;
/// A helper that has had no work for so long dozes.
const WAKEFULNESS: Duration = Duration::from_millis(3);

/// Untouched pages do count against `ulimit -v`. The deep stack gets a fifth of that at most, and so do the
/// stacks of the searches together.
static STACK_SHARE: LazyLock<usize> = LazyLock::new(|| limits::address_space().map_or(usize::MAX, |bytes| bytes / 5));

fn deep_stack_size() -> usize {
    DEEP_STACK.min(*STACK_SHARE)
}

/// The deepest nesting of input that the stack holds.
pub fn max_nesting() -> usize {
    text::MAX_NESTING.min(deep_stack_size() / (DEEP_STACK / text::MAX_NESTING))
}

pub fn deep_stack() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(deep_stack_size())
}

pub fn cannot_start(cause: std::io::Error) -> Error {
    Error::input(format!("cannot start a thread with a stack of {} MB: {cause}", deep_stack_size() / MB))
}

/// For the library's entry points, whose callers may have small stacks.
pub fn with_deep_stack<T: Send>(job: impl FnOnce() -> T + Send) -> Result<T> {
    std::thread::scope(|scope| {
        let thread = deep_stack().spawn_scoped(scope, job).map_err(cannot_start)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn search_stack_size(system: &System) -> usize {
    let largest =
        system.problem.inputs().map(|step| step.body.atoms().iter().map(|atom| atom.len()).sum::<usize>()).max();
    (16 * MB + BYTES_PER_LEVEL * largest.unwrap_or(0)).min(deep_stack_size())
}

/// Runs a job whose searches may spread over so many threads, or else on this one.
pub fn with_crew<T: Send>(count: usize, system: &System, job: impl FnOnce() -> T + Send) -> T {
    let stack = search_stack_size(system);
    let count = count.min(*STACK_SHARE / stack);
    if count <= 1 {
        return job();
    }
    match rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(stack).build() {
        Ok(crew) => crew.install(|| with_helpers_awake(job)),
        Err(cause) => {
            log::warn!("{count} threads do not start: {cause}");
            job()
        }
    }
}

/// A level has many short pieces of parallel work, and waking a thread for each would cost more than it gains.
fn with_helpers_awake<T: Send>(job: impl FnOnce() -> T + Send) -> T {
    let (leader, running) = (rayon::current_thread_index(), Arc::new(()));
    let watched = Arc::downgrade(&running);
    rayon::spawn_broadcast(move |helper| {
        let mut last_work = Instant::now();
        while Some(helper.index()) != leader && watched.strong_count() > 0 {
            if rayon::yield_now() == Some(rayon::Yield::Executed) {
                last_work = Instant::now();
            } else if last_work.elapsed() < WAKEFULNESS {
                std::thread::yield_now();
            } else {
                std::thread::sleep(WAKEFULNESS);
            }
        }
    });
    job()
}

/// Runs `job(0)` on this thread and the other jobs beside it. A thread that cannot be started is done without.
pub fn in_parallel(count: usize, system: &System, job: impl Fn(usize) + Sync) {
    let stack = search_stack_size(system);
    let count = count.min(1 + *STACK_SHARE / stack);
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
