//! Simplification of a clause by the active ones, and of the active ones by a new one.

mod backward;
mod joinability;
mod rewriting;
mod subsumption;
mod trivial;
mod units;

pub use backward::Victim;
pub use joinability::Permutative;
pub use subsumption::Summary;

use super::clause::is_unit;
use super::derivation::Draft;
use super::index::Walk;
use super::infer::State;
use crate::search::Ticks;
use crate::term::TermBuf;
use rewriting::Rewriter;
use subsumption::Subsumption;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Kept,
    Redundant,
    /// Rewriting has made it grow past the limit.
    TooLarge,
}

/// Which active clauses simplify.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum By {
    Units,
    All,
}

#[derive(Clone, Default)]
pub struct Simplifier {
    rewriter: Rewriter,
    subsumption: Subsumption,
    walk: Walk,
    room: TermBuf,
    work: Ticks,
}

impl Simplifier {
    pub fn forward(&mut self, draft: &mut Draft, by: By, state: &mut State) -> Verdict {
        loop {
            if !self.rewriter.normalize(draft, state) {
                return Verdict::TooLarge;
            }
            if self.is_tautology(draft, state) {
                return Verdict::Redundant;
            }
            // Identifying two variables may let a rule apply.
            if !self.resolve_variables(draft, state) {
                break;
            }
        }
        if self.is_subsumed_by_unit(draft, state) {
            return Verdict::Redundant;
        }
        if by == By::All && !is_unit(&draft.cells) && self.subsumption.forward(draft, state) {
            return Verdict::Redundant;
        }
        if is_unit(&draft.cells) {
            self.refute_unit(draft, state);
        }
        Verdict::Kept
    }

    pub fn work(&self) -> Ticks {
        self.work + self.walk.work + self.rewriter.walk.work + self.subsumption.walk.work
    }
}
