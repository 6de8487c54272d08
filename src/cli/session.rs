//! Runs a command under limits. The main thread alone prints, so whatever happens there is exactly one
//! answer, and it is whole.

use super::allocator;
use crate::error::{Error, ErrorKind, Result};
use crate::format::{self, Format};
use crate::portfolio::{Status, limits};
use crate::threads;
use crossbeam::channel::{RecvTimeoutError, bounded};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGALRM, SIGINT, SIGTERM, SIGXCPU};
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(10);
/// A job that watches the clock itself gets this long to hand in its last word.
const GRACE: Duration = Duration::from_millis(60);
const QUIET_FOR: Duration = Duration::from_millis(700);
const TIGHT_MEMORY: usize = 512 << 20;

#[derive(Clone)]
pub struct Output {
    pub text: String,
    pub code: u8,
}

impl Output {
    /// Prints and ends the process, without waiting for threads or freeing memory.
    pub fn finish(&self) -> ! {
        let mut stdout = std::io::stdout().lock();
        match stdout.write_all(self.text.as_bytes()).and_then(|()| stdout.flush()) {
            Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
                complain(&format!("cannot write the output: {cause}"));
                signal_hook::low_level::exit(2)
            }
            _ => signal_hook::low_level::exit(self.code.into()),
        }
    }
}

pub fn complain(message: &str) {
    _ = writeln!(std::io::stderr(), "ponens: {message}");
}

/// The last of the signals that ask us to stop.
#[derive(Clone, Default)]
pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    pub fn catch() -> Self {
        let signals = Self::default();
        for signal in [SIGINT, SIGTERM, SIGALRM, SIGXCPU] {
            if let Err(cause) = signal_hook::flag::register_usize(signal, Arc::clone(&signals.0), signal as usize) {
                log::warn!("signal {signal} cannot be caught: {cause}");
            }
        }
        signals
    }

    pub fn status(&self) -> Option<Status> {
        match self.0.load(SeqCst) as i32 {
            0 => None,
            SIGINT => Some(Status::User),
            _ => Some(Status::Timeout),
        }
    }
}

/// What a job tells the main thread while it runs.
#[derive(Default)]
pub struct Progress {
    best: Mutex<Option<Output>>,
    doing: Mutex<String>,
    line: OnceLock<ProgressBar>,
}

impl Progress {
    /// Sets what is printed if the job is cut short.
    pub fn offer(&self, output: Output) {
        *self.best.lock().unwrap_or_else(PoisonError::into_inner) = Some(output);
    }

    pub fn tell(&self, doing: &str) {
        doing.clone_into(&mut self.doing.lock().unwrap_or_else(PoisonError::into_inner));
    }

    /// Takes the status line away while something is printed.
    pub fn make_way<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.line.get() {
            Some(line) => line.suspend(print),
            None => print(),
        }
    }
}

pub struct Session {
    pub signals: Signals,
    pub start: Instant,
    pub name: String,
    pub format: Option<Format>,
    pub time_limit: Option<Duration>,
    pub memory_limit: Option<usize>,
}

impl Session {
    pub fn run(self, job: impl FnOnce(&Progress) -> Result<Output> + Send + 'static) -> ! {
        let memory = limits::memory_limit(self.memory_limit);
        if memory < TIGHT_MEMORY {
            allocator::be_frugal();
        }
        let (progress, (sender, receiver)) = (Arc::new(Progress::default()), bounded(1));
        let shared = Arc::clone(&progress);
        if let Err(cause) = threads::deep_stack().spawn(move || sender.send(job(&shared))) {
            self.failure(&threads::cannot_start(cause)).finish();
        }
        let output = loop {
            let stop = match receiver.recv_timeout(POLL) {
                Ok(result) => break result.unwrap_or_else(|error| self.failure(&error)),
                Err(RecvTimeoutError::Disconnected) => Some(Status::GaveUp),
                Err(RecvTimeoutError::Timeout) => self.reason_to_stop(memory),
            };
            if let Some(status) = stop {
                let best = progress.best.lock().unwrap_or_else(PoisonError::into_inner).take();
                break best.unwrap_or_else(|| self.bare(status, &reason(status)));
            }
            if self.start.elapsed() > QUIET_FOR
                && std::io::stderr().is_terminal()
                && !log::log_enabled!(log::Level::Info)
            {
                self.show(progress.line.get_or_init(status_line), &progress);
            }
        };
        progress.line.get().into_iter().for_each(ProgressBar::finish_and_clear);
        output.finish()
    }

    fn reason_to_stop(&self, memory: usize) -> Option<Status> {
        let is_late = self.time_limit.is_some_and(|limit| self.start.elapsed() > limit.saturating_add(GRACE));
        let is_full = allocator::is_exhausted() || limits::resident("self") > memory;
        self.signals.status().or(is_late.then_some(Status::Timeout)).or(is_full.then_some(Status::MemoryOut))
    }

    fn show(&self, line: &ProgressBar, progress: &Progress) {
        let limit = self.time_limit.map_or(String::new(), |limit| format!(" of {}", limit.as_secs_f64()));
        let (seconds, doing) =
            (self.start.elapsed().as_secs(), progress.doing.lock().unwrap_or_else(PoisonError::into_inner));
        line.set_message(format!("{}: {seconds}{limit} s, {} MB, {doing}", self.name, limits::resident("self") >> 20));
    }

    fn bare(&self, status: Status, remarks: &[String]) -> Output {
        Output { text: format::bare(status, &self.name, remarks, self.format), code: status.exit_code() }
    }

    fn failure(&self, error: &Error) -> Output {
        // On a terminal the comment is in plain sight already.
        if !std::io::stdout().is_terminal() {
            complain(&error.to_string());
        }
        match error.kind() {
            ErrorKind::BadProof => Output {
                text: format!("% SZS status FailedVerified for {}\n{}", self.name, format::comment(&error.to_string())),
                code: 1,
            },
            kind => self.bare(Status::of_error(kind), &[error.to_string()]),
        }
    }
}

/// Only a job that has failed ends in `GaveUp` here.
fn reason(status: Status) -> Vec<String> {
    if status == Status::GaveUp { vec!["Ponens has failed; please report this".into()] } else { Vec::new() }
}

fn status_line() -> ProgressBar {
    ProgressBar::new_spinner().with_style(ProgressStyle::with_template("{wide_msg}").expect("a valid template"))
}
