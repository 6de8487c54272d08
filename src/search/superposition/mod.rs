//! The superposition calculus of Bachmair and Ganzinger, with splitting: a search for any set of clauses.

mod active;
mod branch;
mod clause;
mod derivation;
mod goal_names;
mod index;
mod infer;
mod order;
mod partners;
mod passive;
mod saturation;
mod selection;
mod signature;
mod simplify;
mod split;
mod substitution;
mod weights;

use super::preparations::{Prepared, SharedSet};
use super::strategy::Splitting;
use super::{Board, Progress, Search, Strategy, Ticks};
use crate::problem::ClauseSet;
use crate::proof;
use std::sync::Arc;

pub use derivation::RecordId;
pub use saturation::{Outcome, Saturation};

pub struct Superposition<'a> {
    board: &'a Board,
    name: String,
    shared: SharedSet,
    /// The set with names for the goal's subterms, if the strategy wants them.
    named: Option<ClauseSet>,
    saturation: Saturation,
    /// What making the clause set has taken.
    preparation: Ticks,
}

fn prepared(shared: &SharedSet) -> &Prepared {
    shared.get().expect("a set is made before it is handed out")
}

impl<'a> Superposition<'a> {
    pub fn new(strategy: &Strategy, board: &'a Board) -> Self {
        let (shared, preparation) = board.preparations.get(&board.system, strategy.preparation());
        let set = &prepared(&shared).set;
        let named = if strategy.goal_names { goal_names::with_goal_names(set) } else { None };
        // Neither a D-term nor the answer to a question can be read off a proof by cases.
        let splitting = if set.is_horn || set.problem.has_question() { Splitting::None } else { strategy.splitting };
        let saturation = Saturation::new(named.as_ref().unwrap_or(set), &Strategy { splitting, ..strategy.clone() });
        Self { board, name: strategy.name.clone(), shared, named, saturation, preparation }
    }
}

impl Search for Superposition<'_> {
    fn step(&mut self) -> Progress {
        let plain = &prepared(&self.shared).set;
        let set = self.named.as_ref().unwrap_or(plain);
        match self.saturation.step() {
            Outcome::Working => Progress::Working,
            Outcome::Refuted(root) => {
                self.board.refute(self.saturation.spelt_out(root, set), plain, &self.name);
                Progress::Finished
            }
            Outcome::Exhausted => match self.saturation.saturated_set() {
                Some(active) if set.is_whole => {
                    Progress::Satisfiable(proof::Saturation::new(&set.problem.symbols, set.inputs().chain(active)))
                }
                _ => Progress::Dry,
            },
        }
    }

    fn work(&self) -> Ticks {
        self.preparation + self.saturation.work()
    }

    fn memory(&self) -> usize {
        let set = prepared(&self.shared).memory;
        self.saturation.memory() + set / Arc::strong_count(&self.shared) + if self.named.is_some() { set } else { 0 }
    }

    fn shrink(&mut self) -> bool {
        self.saturation.shrink()
    }

    fn share(&mut self) {
        let Saturation { selected, generated, .. } = self.saturation;
        log::debug!("{} has selected {selected} of {generated} clauses in {} ticks", self.name, self.work());
    }
}

#[cfg(test)]
mod agreement;
#[cfg(test)]
mod tests;
