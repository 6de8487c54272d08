//! The least tree sizes by levels alone, for any Horn system.

use crate::search::{Board, Forward, LemmaId, Levels, Order, Strategy};
use crate::term::{Term, Unifier};

/// All theorems by tree size, but for those that an earlier one subsumes.
pub struct TreeBound<'a> {
    pub levels: Levels<'a>,
    goals: Vec<&'a Term>,
    /// For each goal, a lemma of the least tree size.
    pub proofs: Vec<Option<LemmaId>>,
    /// The last level that is known to be complete.
    pub level: usize,
}

impl<'a> TreeBound<'a> {
    pub fn new(board: &'a Board, goals: Vec<&'a Term>) -> Self {
        let levels = Levels::new(
            Forward::silent(&Strategy { equality: true, ..Strategy::exhaustive() }, board),
            Order::TreeSize,
        );
        let mut bound = Self { levels, proofs: vec![None; goals.len()], goals, level: 0 };
        bound.look_up();
        bound
    }

    /// Works for a moment. Says false once it cannot go on.
    pub fn advance(&mut self, memory: usize) -> bool {
        let is_closed = (0..20).any(|_| self.levels.advance());
        if is_closed && !self.levels.forward.has_discarded {
            self.level = self.levels.level();
            self.look_up();
        }
        let forward = &self.levels.forward;
        self.proofs.contains(&None) && !forward.has_discarded && forward.memory() < memory && !self.levels.is_dry()
    }

    /// Whether every theorem has been seen.
    pub fn is_dry(&self) -> bool {
        !self.levels.forward.has_discarded && self.level == self.levels.level() && self.levels.is_dry()
    }

    fn look_up(&mut self) {
        let (store, mut unifier) = (&self.levels.forward.store, Unifier::default());
        for (goal, proof) in self.goals.iter().zip(&mut self.proofs).filter(|(_, proof)| proof.is_none()) {
            store.index().any_unifiable(goal, &mut 0, |lemma| {
                *proof = unifier.unifiable(store.theorem(lemma), goal).then_some(lemma);
                proof.is_some()
            });
        }
    }

    /// No proof of a goal has a smaller tree.
    pub fn least(&self, goal: usize) -> u64 {
        self.proofs[goal].map_or(self.level as u64 + 1, |lemma| self.levels.forward.store[lemma].tree_size.into())
    }
}
