//! Lower bounds by exhaustive search. A search that reaches the goals has found a minimal proof.

use super::{Measure, Minimizer};
use crate::proof::{NodeId, Proof};
use crate::search::{Board, CompactedSize, Forward, LemmaId, Levels, Order, Outcome, Strategy};
use crate::term::{Term, Unifier};

/// Well below the size at which the exhaustive search gives up, which would look as if a goal had no proof.
const MAX_COMPACTED_BOUND: u32 = 400;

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

    /// Whether every theorem has been seen.
    fn is_dry(&self) -> bool {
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

/// The search for the smallest DAG that refutes any goal: one size after the other, and the goals in turn.
pub struct CompactedBound<'a> {
    /// No goal has a smaller proof.
    size: u32,
    /// The goals that are yet to be tried at this size, the present one last, and those for the next size.
    waiting: Vec<usize>,
    next: Vec<usize>,
    search: Option<CompactedSize<'a>>,
}

impl<'a> CompactedBound<'a> {
    fn advance(&mut self, minimizer: &'a Minimizer) -> bool {
        let (board, system) = (&minimizer.board, &*minimizer.board.system);
        let Some(&goal) = self.waiting.last() else {
            self.size += 1;
            self.waiting = std::mem::take(&mut self.next);
            minimizer.raise_bound(self.size.into());
            return !self.waiting.is_empty() && self.size < MAX_COMPACTED_BOUND;
        };
        let search = self.search.get_or_insert_with(|| {
            let targets = system.targets[system.goals[goal].targets.clone()].iter().map(Vec::as_slice).collect();
            let mut search = CompactedSize::new(system, targets, board.valuation());
            search.size = self.size;
            search
        });
        match search.step() {
            Outcome::Found => {
                let roots = search.export(&mut board.dag());
                offer(minimizer, goal, &roots);
                return false;
            }
            Outcome::Exhausted if search.has_overflowed() => return false,
            Outcome::Paused if search.size == self.size => return true,
            Outcome::Paused => self.next.push(goal),
            Outcome::Exhausted => {}
        }
        self.waiting.pop();
        self.search = None;
        true
    }
}

/// A proof of any goal of the problem counts, so a bound must hold for them all.
pub enum Bound<'a> {
    Tree(Box<TreeBound<'a>>),
    Compacted(Box<CompactedBound<'a>>),
}

impl<'a> Bound<'a> {
    pub fn new(minimizer: &'a Minimizer) -> Self {
        let (board, system) = (&minimizer.board, &*minimizer.board.system);
        match minimizer.measure {
            Measure::Tree => {
                Self::Tree(Box::new(TreeBound::new(board, system.targets.iter().map(Vec::as_slice).collect())))
            }
            Measure::Compacted => {
                let waiting = (0..system.goals.len()).rev().collect();
                Self::Compacted(Box::new(CompactedBound { size: 0, waiting, next: Vec::new(), search: None }))
            }
        }
    }

    /// Works for a moment. Says false once it cannot go on.
    pub fn advance(&mut self, minimizer: &'a Minimizer) -> bool {
        match self {
            Self::Compacted(search) => search.advance(minimizer),
            Self::Tree(search) => {
                let level = search.level;
                let goes_on = search.advance(minimizer.memory / 3);
                if search.level > level || !goes_on {
                    report(search, minimizer);
                }
                goes_on
            }
        }
    }
}

/// Offers the smallest trees that have been found, and raises the bound.
fn report(search: &mut TreeBound, minimizer: &Minimizer) {
    let (goals, best) = (&minimizer.board.system.goals, minimizer.proof());
    let is_dry = search.is_dry();
    let least = |target: usize| if is_dry && search.proofs[target].is_none() { u64::MAX } else { search.least(target) };
    let bounds: Vec<u64> =
        goals.iter().map(|goal| goal.targets.clone().map(least).fold(0, u64::saturating_add)).collect();
    let size = best.sizes().tree;
    for (number, goal) in goals.iter().enumerate().filter(|&(number, _)| bounds[number] < size) {
        let mut dag = minimizer.board.dag();
        let known = if number == best.goal { dag.import(&best.dag, &best.roots) } else { Vec::new() };
        let root = |(place, lemma): (usize, &Option<LemmaId>)| match lemma {
            Some(lemma) => Some(search.levels.forward.store.export(*lemma, &mut dag)),
            None => known.get(place).copied(),
        };
        let roots: Option<Vec<_>> = search.proofs[goal.targets.clone()].iter().enumerate().map(root).collect();
        drop(dag);
        if let Some(roots) = roots {
            offer(minimizer, number, &roots);
        }
    }
    minimizer.raise_bound(bounds.into_iter().min().unwrap_or(0));
}

fn offer(minimizer: &Minimizer, goal: usize, roots: &[NodeId]) {
    let (dag, roots) = minimizer.board.dag().extract(roots);
    if let Ok(proof) =
        Proof::unchecked(&minimizer.board.system, goal, &dag, &roots).and_then(|proof| proof.n_simplified())
    {
        minimizer.offer(&proof, "exhaustive search");
    }
}
