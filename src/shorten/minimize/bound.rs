//! Lower bounds by exhaustive search. A search that reaches the goals has found a minimal proof.

use super::{Measure, Minimizer};
use crate::proof::Proof;
use crate::search::{Board, CompactedSize, Forward, LemmaId, Levels, Order, Outcome, Strategy};
use crate::term::{Term, Unifier};

/// All theorems by tree size, but for those that an earlier one subsumes.
pub struct TreeBound<'a> {
    pub levels: Levels<'a>,
    goals: Vec<&'a Term>,
    /// For each goal, a lemma of the least tree size.
    pub proofs: Vec<Option<LemmaId>>,
    /// The last level that is known to be complete.
    level: usize,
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

    fn look_up(&mut self) {
        let (store, mut unifier) = (&self.levels.forward.store, Unifier::default());
        for (goal, proof) in self.goals.iter().zip(&mut self.proofs).filter(|(_, proof)| proof.is_none()) {
            store.index.any_unifiable(goal, &mut 0, |lemma| {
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

pub enum Bound<'a> {
    Tree(Box<TreeBound<'a>>),
    Compacted(Box<CompactedSize<'a>>),
}

impl<'a> Bound<'a> {
    pub fn new(minimizer: &'a Minimizer, given: &'a Proof) -> Self {
        let (board, goals) = (&minimizer.board, given.targets().iter().map(Vec::as_slice).collect());
        match minimizer.measure {
            Measure::Tree => Self::Tree(Box::new(TreeBound::new(board, goals))),
            Measure::Compacted => {
                Self::Compacted(Box::new(CompactedSize::new(&board.system, goals, board.valuation())))
            }
        }
    }

    /// Works for a moment. Says false once it cannot go on.
    pub fn advance(&mut self, minimizer: &Minimizer) -> bool {
        let offer = |roots: &[_]| {
            let (dag, roots) = minimizer.board.dag().extract(roots);
            let proof = minimizer.proof().with(&dag, &roots).and_then(|proof| proof.n_simplified());
            proof.iter().for_each(|proof| _ = minimizer.offer(proof, "exhaustive search"));
        };
        match self {
            Self::Tree(search) => {
                let level = search.level;
                let goes_on = search.advance(minimizer.memory / 3);
                if search.level > level || !goes_on {
                    let (proof, mut dag) = (minimizer.proof(), minimizer.board.dag());
                    let mut roots = dag.import(&proof.dag, &proof.roots);
                    for (root, lemma) in roots.iter_mut().zip(&search.proofs) {
                        *root = lemma.map_or(*root, |lemma| search.levels.forward.store.export(lemma, &mut dag));
                    }
                    drop(dag);
                    offer(&roots);
                    minimizer.raise_bound((0..roots.len()).map(|goal| search.least(goal)).sum());
                }
                goes_on
            }
            Self::Compacted(search) => {
                let outcome = search.step();
                if outcome == Outcome::Found {
                    let roots = search.export(&mut minimizer.board.dag());
                    offer(&roots);
                }
                minimizer.raise_bound(search.size.into());
                outcome == Outcome::Paused
            }
        }
    }
}
