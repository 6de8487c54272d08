//! The ways of searching, behind one trait.

mod axiom_driven;
mod board;
mod conflicts;
mod construct;
pub mod crew;
mod goal_driven;
mod kripke;
mod lemmas;
mod models;
mod preparations;
mod rewriting;
mod strategy;
mod superposition;

pub use axiom_driven::{Exhaustive, Levels};
pub use board::{Board, Found};
pub use goal_driven::{CompactedSize, Outcome, Valuation};
pub use lemmas::{
    Bench, Candidate, Crowds, Forward, LemmaId, Overflow, PackedRule, Partners, Pool, Premise, Schemas, Store,
};
pub use strategy::{Feature, HUGE, Kind, Order, Strategy};

use crate::proof::{Model, Saturation};
use crate::term::TermBuf;

/// Effort is counted, not timed, so that a run on one thread repeats exactly. A tick is about 10 ns.
pub type Ticks = u64;

/// The most that one step of a search should take.
const STEP: Ticks = 50_000;

pub enum Progress {
    Working,
    /// There is nothing to do until another search finds something.
    Waiting,
    /// Nothing is left within the strategy's limits.
    Dry,
    /// There is nothing more that this search could ever do.
    Finished,
    /// These lemmas are closed under all rules, and refute no goal.
    Saturated(Vec<TermBuf>),
    /// Nothing follows from these clauses that is not redundant, under a complete calculus.
    Satisfiable(Saturation),
    /// A model of the problem, which has passed the checker.
    Model(Model),
    /// The checker has refused its answer.
    Failed,
}

/// Proofs go to the [`Board`] as they are found.
pub trait Search: Send {
    /// Does a short piece of work.
    fn step(&mut self) -> Progress;

    /// All the work so far.
    fn work(&self) -> Ticks;

    /// Roughly the bytes in use.
    fn memory(&self) -> usize;

    /// Forgets some of its candidates, if that would free much of its memory.
    fn shrink(&mut self) -> bool {
        false
    }

    /// Offers the best lemmas so far to the other searches.
    fn share(&mut self) {}
}

pub fn start<'a>(strategy: &Strategy, board: &'a Board) -> Box<dyn Search + 'a> {
    let forward = || Forward::new(strategy, board);
    let levels = |order| Box::new(goal_driven::Sgcd::new(Levels::new(forward(), order)));
    match strategy.search {
        Kind::Psp => levels(Order::Psp),
        Kind::Prime => levels(Order::Prime),
        Kind::TreeSize => levels(Order::TreeSize),
        Kind::Height => levels(Order::Height),
        Kind::GoalDriven => levels(strategy.deepen_by),
        Kind::BestFirst => Box::new(goal_driven::Sgcd::new(axiom_driven::BestFirst::new(forward()))),
        Kind::CompactedSize => Box::new(goal_driven::Minimal::new(strategy, board)),
        Kind::Construct => Box::new(construct::Construct::new(strategy, board)),
        Kind::Rewriting => rewriting::start(strategy, board),
        Kind::Superposition | Kind::Explore => Box::new(superposition::Superposition::new(strategy, board)),
        Kind::Kripke => Box::new(kripke::KripkeModels::new(board)),
        Kind::Models => Box::new(models::Models::new(board)),
    }
}
