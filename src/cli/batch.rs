//! `ponens batch`

use super::flags::{Context, count, seconds};
use super::session::{Output, complain};
use crate::batch::{self, Settings, Shard};
use crate::error::{Error, Result};
use crate::portfolio::{limits, schedule};
use crate::problem::text;
use clap::Args;
use std::path::PathBuf;
use std::time::Duration;

#[derive(Args)]
pub struct Batch {
    /// Folders, problem files, files that list problems, TPTP names or TPTP domains (found through $TPTP)
    #[arg(required = true, value_name = "SET")]
    sets: Vec<PathBuf>,
    /// The folder for results.tsv and the outputs; the same command resumes in it
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    runs: Runs,
    /// Another SZS prover, such as 'eprover --auto {problem}'; {seconds} is the time limit. No shell is used
    #[arg(long, conflicts_with_all = ["strategy", "schedule"])]
    command: Option<String>,
}

/// How a set is run.
#[derive(Args)]
pub struct Runs {
    /// Problems at a time [default: as many as fill the cores]
    #[arg(short, long, value_name = "N", value_parser = count(1024))]
    jobs: Option<usize>,
    /// Run every Nth problem, starting with the Ith, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// For each problem
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    pub time_limit: Duration,
    /// For each problem
    #[arg(long, value_name = "N", value_parser = count(1024), default_value = "1")]
    pub threads: usize,
    /// For each problem
    #[arg(long, value_name = "MB", value_parser = count(1 << 40))]
    pub memory_limit: Option<usize>,
    /// As for prove
    #[arg(long, value_name = "NAME")]
    pub strategy: Option<String>,
    /// As for prove
    #[arg(long, value_name = "FILE")]
    pub schedule: Option<PathBuf>,
}

impl Runs {
    pub fn jobs(&self) -> usize {
        self.jobs.unwrap_or((limits::cores() / self.threads).max(1))
    }

    pub fn settings(&self, problems: Vec<String>) -> Result<Settings> {
        if self.time_limit.is_zero() {
            return Err(Error::usage("a batch needs a time limit above 0"));
        }
        schedule::choose(self.schedule.as_deref(), self.strategy.as_deref())?;
        Ok(Settings {
            time_limit: self.time_limit.as_secs_f64(),
            threads: self.threads,
            memory_limit: self.memory_limit,
            strategy: self.strategy.clone(),
            schedule: self.schedule.as_deref().map(text::read).transpose()?,
            shard: self.shard,
            ..Settings::new(problems)
        })
    }
}

impl Batch {
    pub fn run(self, context: &Context) -> ! {
        self.evaluate(context).unwrap_or_else(|error| failure(&error)).finish()
    }

    fn evaluate(self, context: &Context) -> Result<Output> {
        let split = |command: String| {
            shlex::split(&command)
                .filter(|words| !words.is_empty())
                .ok_or_else(|| Error::usage("--command is empty or has an open quote"))
        };
        let problems = batch::collect(&self.sets)?;
        let mut settings = self.runs.settings(problems.iter().map(|entry| entry.name.clone()).collect())?;
        settings.command = self.command.map(split).transpose()?;
        let jobs = self.runs.jobs();
        let summary = batch::run(&problems, &settings, &self.out, jobs, &|| context.signals.status().is_some())?;
        Ok(Output { code: u8::from(!summary.is_clean), text: summary.text })
    }
}

pub fn failure(error: &Error) -> Output {
    complain(&error.to_string());
    Output { text: String::new(), code: 2 }
}
