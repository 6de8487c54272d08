//! Runs a schedule of strategies in threads, within limits.

mod answer;
pub mod limits;
pub mod schedule;
mod slots;

pub use answer::{Answer, Evidence, Status};

use crate::error::{Error, Result};
use crate::problem::{Problem, System};
use crate::search::{Board, Found, Strategy};
use crate::shorten::{self, Measure, Minimizer};
use crate::term::TermBuf;
use crate::threads;
use slots::{Findings, Slots};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How to search. Start from `Options::default()` and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Wall-clock time. Without a limit a search may never end.
    pub time_limit: Option<Duration>,
    /// By default, the cores of the affinity mask. With one thread a run repeats exactly.
    pub threads: Option<usize>,
    /// In MB. By default, a safe share of what the machine allows.
    pub memory_limit: Option<usize>,
    /// Runs only the strategies with this name.
    pub strategy: Option<String>,
    /// A strategy file to use in place of the built-in portfolio.
    pub schedule: Option<PathBuf>,
    /// Spends the rest of the time, or 10 s if there is no limit, on a smaller proof.
    pub minimize: Option<Measure>,
}

/// Hears of a run as it goes.
pub trait Observer: Sync {
    /// A few words on what is being done.
    fn progress(&self, _doing: &str) {}

    /// The answer to give if the run is cut short.
    fn improvement(&self, _answer: &Answer) {}
}

impl Observer for () {}

/// Searches for a proof or a countermodel.
pub fn prove(problem: Problem, options: &Options) -> Result<Answer> {
    let run = Run::new(options, Instant::now(), &())?;
    threads::with_deep_stack(|| run.prove(&Arc::new(System::new(problem)), Vec::new()))?
}

/// One run under a set of options.
pub struct Run<'a> {
    options: &'a Options,
    strategies: Vec<Strategy>,
    start: Instant,
    observer: &'a dyn Observer,
}

impl<'a> Run<'a> {
    pub fn new(options: &'a Options, start: Instant, observer: &'a dyn Observer) -> Result<Self> {
        if options.threads == Some(0) {
            return Err(Error::usage("at least one thread is needed"));
        }
        let strategies = schedule::choose(options.schedule.as_deref(), options.strategy.as_deref())?;
        Ok(Self { options, strategies, start, observer })
    }

    fn deadline(&self) -> Option<Instant> {
        self.start.checked_add(self.options.time_limit?)
    }

    fn threads(&self) -> usize {
        self.options.threads.unwrap_or_else(limits::cores)
    }

    fn seconds(&self) -> String {
        format!("{:.3} s", self.start.elapsed().as_secs_f64())
    }

    pub fn prove(&self, system: &Arc<System>, hints: Vec<TermBuf>) -> Result<Answer> {
        log::info!(
            "{} clauses and {} goals after {}",
            system.own_clauses().count(),
            system.goals.len(),
            self.seconds()
        );
        let board = Board::new(system, hints);
        if let Some(goal) = system.goals.iter().position(|goal| goal.targets.is_empty()) {
            board.finish(goal, &[], "simplification", false);
        }
        let is_chosen = self.options.strategy.is_some();
        let fitting = self.strategies.iter().filter(|strategy| is_chosen || strategy.when.holds(system));
        let strategies: Vec<_> =
            fitting.map(|s| Strategy { from_round: if is_chosen { 0 } else { s.from_round }, ..s.clone() }).collect();
        let threads = self.threads().min(strategies.len());
        let slots =
            Slots::new(strategies, &board, self.deadline(), limits::search_budget(self.options.memory_limit, threads));
        threads::in_parallel(threads, system, |_| slots.work(&|doing| self.observer.progress(doing)));
        let findings = slots.findings();
        drop(slots);
        match board.found() {
            Some(found) => self.polish(found),
            None => Ok(self.without_proof(system, findings)),
        }
    }

    fn polish(&self, Found { proof, strategy, is_minimal }: &Found) -> Result<Answer> {
        let proof = shorten::tidy(proof)?;
        let origin = format!("strategy {strategy}, {}", self.seconds());
        match self.options.minimize {
            Some(measure) => self.minimize(&proof, measure, &[format!("first proof: {origin}, {}", proof.sizes())], ""),
            None => {
                let mut remarks = vec![format!("{origin}, {}", proof.sizes())];
                remarks.extend(is_minimal.then(|| "minimal in compacted size".into()));
                Ok(Answer::of_proof(proof, remarks))
            }
        }
    }

    /// Spends the time that is left on a smaller proof. Its sizes are remarked on after `label`.
    pub fn minimize(&self, proof: &crate::Proof, measure: Measure, remarks: &[String], label: &str) -> Result<Answer> {
        let deadline = self.deadline().unwrap_or_else(|| Instant::now() + Duration::from_secs(10));
        let answer = |best: &shorten::Best| {
            Answer::of_proof(
                best.proof.clone(),
                [remarks, &[format!("{label}{}", best.proof.sizes()), best.verdict()]].concat(),
            )
        };
        let improved = |best: &shorten::Best| self.observer.improvement(&answer(best));
        let memory = limits::search_budget(self.options.memory_limit, self.threads()) / self.threads();
        Minimizer::run(proof, measure, self.threads(), deadline, memory, &improved).map(|best| answer(&best))
    }

    fn without_proof(&self, system: &Arc<System>, findings: Findings) -> Answer {
        let answer = |status, evidence, remarks| Answer { system: Arc::clone(system), status, evidence, remarks };
        let remark = |strategy: &str, what: String| vec![format!("strategy {strategy}, {}, {what}", self.seconds())];
        if let Some((model, strategy)) = findings.model {
            let remarks = remark(&strategy, format!("a model of size {}", model.size));
            answer(Status::disproved(system), Evidence::Model(model), remarks)
        } else if let Some((lemmas, strategy)) = findings.saturation.filter(|_| system.is_complete) {
            let remarks = remark(&strategy, format!("saturated with {} lemmas", lemmas.len()));
            answer(Status::disproved(system), Evidence::Saturation(lemmas), remarks)
        } else if self.deadline().is_some_and(|deadline| Instant::now() >= deadline) {
            answer(Status::Timeout, Evidence::None, Vec::new())
        } else {
            answer(
                if findings.is_out_of_memory { Status::MemoryOut } else { Status::GaveUp },
                Evidence::None,
                Vec::new(),
            )
        }
    }
}
