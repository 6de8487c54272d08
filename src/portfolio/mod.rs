//! Runs a schedule of strategies in threads, within limits.

mod answer;
mod explore;
mod findings;
pub mod limits;
pub mod schedule;
mod slot;
mod slots;

pub use answer::{Answer, Evidence, Status};

use crate::error::{Error, Result};
use crate::problem::{Problem, System};
use crate::search::{Board, Feature, Found, HUGE, Kind, Strategy};
use crate::shorten::{self, Measure, Minimizer};
use crate::term::TermBuf;
use crate::threads;
use explore::Explorer;
use findings::Findings;
use slots::Slots;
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

    /// Whether the searches should end without an answer.
    fn must_stop(&self) -> bool {
        false
    }

    /// Whether the process ends with this run. Freeing the searches' memory would then only delay the answer.
    fn is_last_run(&self) -> bool {
        false
    }
}

impl Observer for () {}

/// Searches for a proof or a countermodel.
pub fn prove(problem: Problem, options: &Options) -> Result<Answer> {
    let run = Run::new(options, Instant::now(), &())?;
    threads::with_deep_stack(|| run.prove(&run.system_of(problem), Vec::new()))?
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

    /// A huge problem is clausified at once only for the sake of searches that the user has asked for.
    pub fn system_of(&self, problem: Problem) -> Arc<System> {
        let Options { strategy, schedule, minimize, .. } = self.options;
        let is_default = strategy.is_none() && schedule.is_none() && minimize.is_none();
        let is_huge = problem.steps.len() >= HUGE && problem.letters.is_none();
        Arc::new(if is_default && is_huge { System::deferred(problem) } else { System::new(problem) })
    }

    /// Those that fit the problem, with an explorer for each thread.
    fn strategies_for(&self, system: &System) -> Vec<Strategy> {
        let (features, is_chosen) = (Feature::all_of(system), self.options.strategy.is_some());
        log::info!("features: {}", serde_json::json!(features));
        let mut strategies = Vec::new();
        for strategy in self.strategies.iter().filter(|strategy| is_chosen || strategy.when.holds(&features)) {
            let copies = if strategy.search == Kind::Explore { self.threads() } else { 1 };
            let (share, from_round) = (strategy.share / copies as f64, if is_chosen { 0 } else { strategy.from_round });
            strategies.extend(std::iter::repeat_n(Strategy { share, from_round, ..strategy.clone() }, copies));
        }
        strategies
    }

    pub fn prove(&self, system: &Arc<System>, hints: Vec<TermBuf>) -> Result<Answer> {
        self.prove_on(&Board::new(system, hints))
    }

    pub fn prove_on(&self, board: &Board) -> Result<Answer> {
        let system = &board.system;
        log::info!(
            "{} clauses and {} goals after {}",
            system.own_clauses().count(),
            system.goals.len(),
            self.seconds()
        );
        if let Some(goal) = system.goals.iter().position(|goal| goal.targets.is_empty()) {
            board.finish(goal, &[], "simplification", false);
        }
        let strategies = self.strategies_for(system);
        let (threads, counts_work) =
            (self.threads().min(strategies.len()), strategies.iter().any(|s| s.work_limit > 0));
        // Level searches that are run alone take turns as on one thread, and each spreads over all.
        let is_crewed = strategies.iter().all(Strategy::goes_by_levels)
            && (self.options.strategy.is_some() || strategies.len() < self.threads());
        let explorer = Explorer::new(&strategies, &self.strategies);
        let memory = limits::search_budget(self.options.memory_limit, threads);
        let slots = Slots::new(strategies, explorer, board, self.deadline(), memory);
        let between_turns = |doing: &str| {
            self.observer.progress(doing);
            if self.observer.must_stop() {
                board.stop();
            }
        };
        let work = || slots.work(&between_turns);
        if is_crewed {
            threads::with_crew(self.threads(), system, work);
        } else {
            threads::in_parallel(threads, system, |_| work());
        }
        let findings = slots.findings();
        let work = counts_work.then(|| format!("work: {} ticks", findings.work));
        if self.observer.is_last_run() && self.options.minimize.is_none() {
            std::mem::forget(slots);
        } else {
            drop(slots);
        }
        let mut answer = match (board.found(), board.refutation()) {
            (Some(found), _) => self.polish(found)?,
            (_, Some((refutation, strategy))) => {
                let mut remarks = vec![format!("strategy {strategy}, {}, {}", self.seconds(), refutation.size())];
                remarks.extend(self.options.minimize.map(|_| "not minimized: that needs a D-term".into()));
                Answer::of_refutation(Arc::new(refutation.clone()), remarks)
            }
            _ => self.without_proof(board, findings),
        };
        answer.remarks.extend(work);
        Ok(answer)
    }

    pub fn polish(&self, Found { proof, strategy, is_minimal }: &Found) -> Result<Answer> {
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

    fn without_proof(&self, board: &Board, findings: Findings) -> Answer {
        let system = &board.system;
        let answer = |status, evidence, remarks| Answer { system: Arc::clone(system), status, evidence, remarks };
        let remark = |strategy: &str, what: String| vec![format!("strategy {strategy}, {}, {what}", self.seconds())];
        let obstacle = board.obstacle().map(|obstacle| vec![obstacle.reason.clone()]);
        if let Some((model, strategy)) = findings.model {
            let size = match &model.kripke {
                Some(kripke) => format!("a Kripke model of size {}", kripke.sees.len()),
                None => format!("a model of size {}", model.size),
            };
            let remarks = remark(&strategy, size);
            answer(Status::disproved(system), Evidence::Model(model), remarks)
        } else if let Some((saturation, strategy)) = findings.saturation {
            let remarks = remark(&strategy, format!("saturated with {} clauses", saturation.clauses.len()));
            answer(Status::disproved(system), Evidence::Saturation(saturation), remarks)
        } else if self.deadline().is_some_and(|deadline| Instant::now() >= deadline) {
            answer(Status::Timeout, Evidence::None, obstacle.unwrap_or_default())
        } else {
            let status = if findings.is_out_of_memory() { Status::MemoryOut } else { Status::GaveUp };
            answer(status, Evidence::None, obstacle.unwrap_or_else(|| findings.reasons()))
        }
    }
}
