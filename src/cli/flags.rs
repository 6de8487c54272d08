//! Flags that several commands share.

use super::session::{Output, Session, Signals};
use crate::error::Result;
use crate::format::{self, Format, Reading};
use crate::portfolio::{Answer, Options};
use crate::problem::logic::Question;
use crate::problem::notation::Notation;
use crate::problem::{Problem, text, tptp};
use crate::proof::Checked;
use clap::Args;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub fn seconds(text: &str) -> std::result::Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

/// A number from 1 to `most`.
pub fn count(most: u64) -> clap::builder::RangedU64ValueParser<usize> {
    (1..=most).into()
}

/// What every command starts with.
#[derive(Clone)]
pub struct Context {
    pub start: Instant,
    pub signals: Signals,
}

#[derive(Args, Clone, Default)]
pub struct Limits {
    /// Wall-clock limit; 0 is none
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// [default: the cores of the affinity mask]
    #[arg(long, value_name = "N", value_parser = count(1024))]
    pub threads: Option<usize>,
    /// [default: a safe share of what the machine allows]
    #[arg(long, value_name = "MB", value_parser = count(1 << 40))]
    pub memory_limit: Option<usize>,
}

impl Limits {
    pub fn options(&self) -> Options {
        let time_limit = self.time_limit.filter(|limit| !limit.is_zero());
        Options { time_limit, threads: self.threads, memory_limit: self.memory_limit, ..Options::default() }
    }

    pub fn session(&self, context: &Context, name: String, format: Option<Format>) -> Session {
        let Context { start, signals } = context.clone();
        Session { signals, start, name, format, time_limit: self.options().time_limit, memory_limit: self.memory_limit }
    }
}

#[derive(Args, Clone, Copy)]
pub struct Style {
    /// [default: tstp for TPTP problems, and otherwise meredith]
    #[arg(long, value_enum)]
    pub format: Option<Format>,
    /// How to show propositional formulas
    #[arg(long, value_enum, default_value_t)]
    pub notation: Notation,
}

impl Style {
    pub fn is_textbook(self) -> bool {
        matches!(self.format, Some(Format::Steps | Format::Latex))
    }

    /// An answer that the format cannot hold is printed in another rather than lost.
    pub fn output(self, answer: &Answer, default: Format) -> Result<Output> {
        let text = format::write(answer, self.format.unwrap_or(default), self.notation).or_else(|error| {
            let instead = |format, name: &str| {
                let mut answer = answer.clone();
                answer.remarks.push(format!("shown {name}: {error}"));
                format::write(&answer, format, self.notation)
            };
            let as_dterms = self.is_textbook().then(|| instead(Format::Meredith, "in Meredith's notation"));
            as_dterms.filter(Result::is_ok).unwrap_or_else(|| instead(Format::Tstp, "as TSTP"))
        })?;
        Ok(Output { text, code: answer.status.exit_code() })
    }
}

/// The flags for a Hilbert system, but for `--axiom`, which commands take in different ways.
#[derive(Args, Clone)]
pub struct Logic {
    /// Axioms, rules and definitions: a name from `ponens systems`, or a file [default: classical, without --axiom]
    #[arg(long, value_name = "NAME|FILE")]
    system: Option<String>,
    /// A rule such as "p, p -> q |- q", or mp, nec, adjunction or nicod [default: mp]. It adds to those of --system
    #[arg(long = "rule", value_name = "RULE")]
    rules: Vec<String>,
    /// An abbreviation such as "p & q := ~(p -> ~q)"
    #[arg(long = "define", value_name = "DEFINITION")]
    definitions: Vec<String>,
    /// An assumption. Its letters, here and in the goals, are fixed propositions
    #[arg(long = "premise", value_name = "FORMULA", value_delimiter = ',')]
    premises: Vec<String>,
}

impl Logic {
    /// What clap calls these flags.
    pub const IDS: [&str; 4] = ["system", "rules", "definitions", "premises"];

    pub fn question(&self, axioms: &[String], goals: &[String]) -> Question {
        let Self { system, rules, definitions, premises } = self.clone();
        Question { system, axioms: axioms.to_vec(), rules, definitions, premises, goals: goals.to_vec() }
    }
}

#[derive(Args)]
pub struct ProofFile {
    /// A proof in any format that Ponens reads, or - for standard input
    #[arg(value_name = "PROOF")]
    pub path: PathBuf,
    /// The only axioms that the proof may assume; plain D-strings number them from 1
    #[arg(long = "axiom", value_name = "FORMULA", value_delimiter = ',')]
    axioms: Vec<String>,
    /// What the proof must prove, from no premises but those of --premise
    #[arg(long = "goal", value_name = "FORMULA", value_delimiter = ',')]
    goals: Vec<String>,
    #[command(flatten)]
    logic: Logic,
}

impl ProofFile {
    pub fn name(&self) -> String {
        tptp::problem_name(&self.path.with_extension(""))
    }

    pub fn question(&self) -> Question {
        self.logic.question(&self.axioms, &self.goals)
    }

    pub fn read_any(&self, problem: Option<&Path>) -> Result<Reading<Checked>> {
        let problem = problem.map(Problem::from_file).transpose()?;
        format::read_any(&text::read(&self.path)?, &self.path.display().to_string(), &self.question(), problem)
    }

    pub fn read(&self, problem: Option<&Path>) -> Result<Reading> {
        self.read_any(problem)?.into_dterm().map_err(|error| error.at(self.path.display()))
    }
}
