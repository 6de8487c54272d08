//! Runs one prover process under limits. The standard library has no way to learn a child's peak memory, to
//! kill its process group, or to make it die with its parent, so those three calls are `unsafe`.

#![allow(unsafe_code)]

use crate::error::{Error, Result};
use crate::portfolio::limits;
use std::ffi::OsString;
use std::fs::File;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub enum Ending {
    Exited,
    /// By a signal that we did not send.
    Killed,
    Overran,
    Overgrew,
    Interrupted,
}

pub struct Run {
    pub ending: Ending,
    pub seconds: f64,
    pub peak_mb: f64,
}

/// Standard output goes to `output`, and standard error, if there is any, to a file beside it.
pub fn run(
    words: &[OsString],
    output: &Path,
    limit: Duration,
    memory: Option<usize>,
    must_stop: &dyn Fn() -> bool,
) -> Result<Run> {
    // A new file, so that a process left over from a killed batch writes to the old one.
    let create = |path: &Path| {
        _ = std::fs::remove_file(path);
        File::create(path).map_err(|cause| Error::io(path, cause))
    };
    let errors = output.with_extension("err");
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).stdin(Stdio::null()).stdout(create(output)?).stderr(create(&errors)?).process_group(0);
    #[cfg(target_os = "linux")]
    // SAFETY: prctl is async-signal-safe, and the closure touches no memory.
    unsafe {
        command.pre_exec(|| Ok(_ = libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL)));
    }
    let start = Instant::now();
    let child = command.spawn().map_err(|cause| Error::usage(format!("cannot run {}: {cause}", words[0].display())))?;
    let (pid, mut verdict) = (child.id() as libc::pid_t, None);
    let (status, peak_kb) = loop {
        if let Some(ended) = try_wait(pid) {
            break ended;
        }
        let is_too_large = memory.is_some_and(|bytes| limits::resident(&pid.to_string()) > bytes);
        let reasons = [
            (must_stop(), Ending::Interrupted),
            (start.elapsed() > limit, Ending::Overran),
            (is_too_large, Ending::Overgrew),
        ];
        verdict = verdict.or(reasons.into_iter().find_map(|(holds, ending)| holds.then_some(ending)));
        verdict.iter().for_each(|_| kill_group(pid));
        std::thread::sleep((start.elapsed() / 50).clamp(Duration::from_micros(200), Duration::from_millis(20)));
    };
    let seconds = start.elapsed().as_secs_f64();
    kill_group(pid);
    if std::fs::metadata(&errors).is_ok_and(|file| file.len() == 0) {
        _ = std::fs::remove_file(&errors);
    }
    let ending = verdict.unwrap_or(if libc::WIFSIGNALED(status) { Ending::Killed } else { Ending::Exited });
    Ok(Run { ending, seconds, peak_mb: peak_kb as f64 / 1024.0 })
}

/// The wait status and the peak resident size of a child that has ended.
fn try_wait(pid: libc::pid_t) -> Option<(libc::c_int, libc::c_long)> {
    // SAFETY: all zeros is a valid `rusage`, and both pointers are to live locals.
    unsafe {
        let (mut status, mut usage) = (0, std::mem::zeroed::<libc::rusage>());
        (libc::wait4(pid, &raw mut status, libc::WNOHANG, &raw mut usage) != 0).then_some((status, usage.ru_maxrss))
    }
}

fn kill_group(leader: libc::pid_t) {
    // SAFETY: a plain system call, to the group that the child was made the leader of.
    unsafe { libc::killpg(leader, libc::SIGKILL) };
}
