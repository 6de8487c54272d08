//! `ponens screen`

use super::batch::{Runs, failure};
use super::flags::Context;
use super::session::Output;
use crate::batch::screen::{self, Candidates};
use crate::error::Result;
use crate::portfolio::Options;
use crate::problem::logic::Question;
use crate::problem::text;
use crate::threads::with_deep_stack;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Screen {
    /// A file with a formula on each line, or - for standard input
    list: PathBuf,
    /// A formula of the basis that a candidate must give
    #[arg(long = "goal", value_name = "FORMULA", num_args = 1.., value_delimiter = ',', required = true)]
    goals: Vec<String>,
    /// An axiom to have beside each candidate
    #[arg(long = "axiom", value_name = "FORMULA", num_args = 1.., value_delimiter = ',')]
    axioms: Vec<String>,
    /// As for prove
    #[arg(long = "rule", value_name = "RULE")]
    rules: Vec<String>,
    /// The folder for results.tsv, open.txt and the outputs; the same command resumes in it
    #[arg(long, value_name = "DIR", default_value = "screening")]
    out: PathBuf,
    #[command(flatten)]
    runs: Runs,
}

impl Screen {
    pub fn run(self, context: &Context) -> ! {
        with_deep_stack(|| self.evaluate(context))
            .and_then(|output| output)
            .unwrap_or_else(|error| failure(&error))
            .finish()
    }

    fn evaluate(self, context: &Context) -> Result<Output> {
        let Self { list, goals, axioms, rules, out, runs } = self;
        let parts = [("goal", &goals), ("axiom", &axioms), ("rule", &rules)];
        let flags = parts.iter().flat_map(|(flag, texts)| texts.iter().map(move |text| format!("{flag} {text}")));
        let flags = flags.collect();
        let question = Question { axioms, rules, goals, ..Question::default() };
        let candidates = Candidates::read(&text::read(&list)?, &list.display().to_string(), &question)?;
        let mut settings = runs.settings(candidates.names.clone())?;
        settings.question = Some(flags);
        let options = Options {
            time_limit: Some(runs.time_limit),
            threads: Some(runs.threads),
            memory_limit: runs.memory_limit,
            strategy: runs.strategy.clone(),
            schedule: runs.schedule.clone(),
            minimize: None,
        };
        let is_interrupted = || context.signals.status().is_some();
        let summary = screen::run(&candidates, &options, &settings, &out, runs.jobs(), &is_interrupted)?;
        Ok(Output { code: u8::from(!summary.is_clean), text: summary.text })
    }
}
