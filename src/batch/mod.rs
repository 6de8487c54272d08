//! Evaluates a prover over a set of problems, and compares such runs.

mod comparison;
mod folder;
pub mod page;
pub mod plot;
mod process;
pub mod results;
pub mod screen;
mod set;

pub use comparison::Comparison;
pub use folder::{Settings, Shard};
pub use set::collect;

use crate::error::{Error, Result};
use folder::Folder;
use indicatif::{ProgressBar, ProgressStyle};
use process::Ending;
use results::Row;
use set::Entry;
use std::ffi::OsString;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

/// How long past its limit a prover may take to say that its time is up.
const GRACE: Duration = Duration::from_secs(1);

/// Says whether to stop.
type Signal<'a> = &'a (dyn Fn() -> bool + Sync);

pub struct Summary {
    pub text: String,
    /// Whether every problem has a row, and none contradicts its header.
    pub is_clean: bool,
}

impl Summary {
    /// Says so if the shard has problems without a row.
    fn noting_gaps(mut self, rows: &[Row], settings: &Settings) -> Self {
        let left = settings.numbers().count().saturating_sub(rows.len());
        if left > 0 {
            self.text += &format!("interrupted with {left} problems left; the same command resumes\n");
            self.is_clean = false;
        }
        self
    }
}

/// Runs those problems of the shard that have no row in `out` yet.
pub fn run(
    problems: &[Entry],
    settings: &Settings,
    out: &Path,
    jobs: usize,
    is_interrupted: Signal,
) -> Result<Summary> {
    let (mut folder, mut rows) = Folder::open(out, settings)?;
    let attempt = |problem: usize, must_stop: Signal| attempt(&problems[problem], settings, out, must_stop);
    fill(&mut folder, &mut rows, settings, jobs, is_interrupted, &attempt)?;
    let size = settings.numbers().count();
    let alarms: Vec<_> = rows.iter().filter_map(Row::contradiction).collect();
    let mut text: String = alarms.iter().map(|alarm| format!("{alarm}\n")).collect();
    text += &format!(
        "solved {} of {size} at {} s; see {}\n",
        solved(&rows),
        settings.time_limit,
        folder.results().display()
    );
    Ok(Summary { text, is_clean: alarms.is_empty() }.noting_gaps(&rows, settings))
}

fn solved(rows: &[Row]) -> usize {
    rows.iter().filter(|row| row.is_solved()).count()
}

/// Adds the rows that the shard lacks. `attempt` gets a problem's number, and gives no row if it has been stopped.
fn fill(
    folder: &mut Folder,
    rows: &mut Vec<Row>,
    settings: &Settings,
    jobs: usize,
    is_interrupted: Signal,
    attempt: &(dyn Fn(usize, Signal) -> Result<Option<Row>> + Sync),
) -> Result<()> {
    let done: rustc_hash::FxHashSet<String> = rows.iter().map(|row| row.problem.clone()).collect();
    let (queue, pending) = crossbeam::channel::unbounded();
    settings.numbers().filter(|&number| !done.contains(&settings.problems[number])).for_each(|it| _ = queue.send(it));
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {msg}, {eta} left").expect("a valid template");
    let bar = ProgressBar::new(settings.numbers().count() as u64).with_style(style).with_position(rows.len() as u64);
    bar.set_message(format!("{} solved", solved(rows)));
    bar.reset_eta();
    let (has_failed, (sender, finished)) = (AtomicBool::new(false), crossbeam::channel::unbounded());
    let must_stop = || is_interrupted() || has_failed.load(SeqCst);
    let outcome = std::thread::scope(|scope| {
        for sender in vec![sender; jobs] {
            let (pending, must_stop) = (&pending, &must_stop);
            let attempts = pending.try_iter().take_while(|_| !must_stop());
            scope.spawn(move || attempts.for_each(|number| _ = sender.send(attempt(number, must_stop))));
        }
        let recorded: Result<()> = finished.iter().filter_map(Result::transpose).try_for_each(|row| {
            let row = row?;
            folder.append(&row)?;
            row.contradiction().into_iter().for_each(|alarm| bar.suspend(|| eprintln!("{alarm}")));
            rows.push(row);
            bar.set_message(format!("{} solved", solved(rows)));
            bar.inc(1);
            Ok(())
        });
        has_failed.store(recorded.is_err(), SeqCst);
        recorded
    });
    bar.finish_and_clear();
    outcome
}

fn command_line(problem: &Path, settings: &Settings, out: &Path) -> Result<Vec<OsString>> {
    let seconds = settings.time_limit.to_string();
    if let Some(words) = &settings.command {
        let fill = |word: &String| {
            let parts: Vec<OsString> =
                word.split("{problem}").map(|part| part.replace("{seconds}", &seconds).into()).collect();
            parts.join(problem.as_os_str())
        };
        let appended = words.iter().all(|word| !word.contains("{problem}")).then(|| problem.into());
        return Ok(words.iter().map(fill).chain(appended).collect());
    }
    let ponens = std::env::current_exe().map_err(|cause| Error::input(format!("cannot find this program: {cause}")))?;
    let mut words: Vec<OsString> = vec![ponens.into(), "prove".into(), problem.into()];
    let flags: [(&str, Option<OsString>); 5] = [
        ("--time-limit", Some(seconds.into())),
        ("--threads", Some(settings.threads.to_string().into())),
        ("--memory-limit", settings.memory_limit.map(|mb| mb.to_string().into())),
        ("--strategy", settings.strategy.clone().map(Into::into)),
        ("--schedule", settings.schedule.as_ref().map(|_| folder::schedule_file(out).into())),
    ];
    words.extend(
        flags.into_iter().filter_map(|(flag, value)| Some([flag.into(), value?].join(std::ffi::OsStr::new("=")))),
    );
    Ok(words)
}

/// The row for one problem, or nothing if the run was interrupted.
fn attempt(entry: &Entry, settings: &Settings, out: &Path, must_stop: &dyn Fn() -> bool) -> Result<Option<Row>> {
    let (output, limit) =
        (folder::output_file(out, &entry.name), Duration::from_secs_f64(settings.time_limit).saturating_add(GRACE));
    let memory = settings.memory_limit.map(|mb| mb.saturating_mul(1 << 20).saturating_add(mb.saturating_mul(100_000)));
    let run = process::run(&command_line(&entry.path, settings, out)?, &output, limit, memory, must_stop)?;
    let (expected, rating) = set::header(&entry.path);
    let mut row = Row {
        problem: entry.name.clone(),
        expected,
        rating,
        seconds: run.seconds,
        peak_mb: Some(run.peak_mb),
        ..Row::default()
    };
    let lines = std::fs::File::open(&output)
        .map(|file| BufReader::new(file).split(b'\n'))
        .map_err(|cause| Error::io(&output, cause))?;
    lines.map_while(std::io::Result::ok).for_each(|line| row.take_from_output(&String::from_utf8_lossy(&line)));
    match run.ending {
        Ending::Interrupted => return Ok(None),
        Ending::Overran => row.status = "Timeout".into(),
        Ending::Overgrew => row.status = "MemoryOut".into(),
        Ending::Exited if row.status.is_empty() => row.status = "NoStatus".into(),
        Ending::Killed if row.status.is_empty() => row.status = "Crash".into(),
        Ending::Exited | Ending::Killed => {}
    }
    Ok(Some(row))
}
