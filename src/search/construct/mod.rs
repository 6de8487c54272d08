//! Constructs proofs from a basis, where enumeration could never reach the goal.
//!
//! The other searches watch for the [`Law`]s. Whenever one more is proved, the open goals are tried again: by
//! natural deduction within the structural rules at hand, with the help of a tableau if the logic is classical or
//! modal, and by sorting if it is the equivalential calculus.

mod classical;
mod combinators;
mod deduction;
mod derived;
mod equivalence;
mod instances;
mod intuitionistic;
mod laws;
mod modal;
mod tableau;

pub use combinators::{Combination, Combinators};
pub use laws::{Law, laws};

use super::{Board, Progress, Search, Strategy, Ticks};
use crate::proof::NodeId;
use crate::term::{Flat, Term, TermBuf};
use combinators::Premise;

/// Larger goals would give formulas past what a proof may hold.
const MAX_GOAL: usize = 2_000;
/// Past this, no further subgoal is opened in one attempt.
const MAX_WORK: Ticks = 20_000_000;

pub struct Construct<'a> {
    board: &'a Board,
    name: String,
    /// What the board's news were when `pending` was filled.
    news: Option<usize>,
    pending: Vec<usize>,
    work: Ticks,
}

impl<'a> Construct<'a> {
    pub fn new(strategy: &Strategy, board: &'a Board) -> Self {
        Self { board, name: strategy.name.clone(), news: None, pending: Vec::new(), work: 0 }
    }

    fn derive_laws(&mut self) {
        let board = self.board;
        let Some(calculus) = &board.system.calculus else { return };
        for (target, &law) in
            (board.system.targets.len()..).zip(&board.laws).filter(|&(target, _)| board.proof(target).is_none())
        {
            let mut combinators = Combinators::new(board, calculus);
            if let Some(node) = derived::derive(law, &mut combinators).and_then(|proof| combinators.export(proof)) {
                board.report(target, node, &self.name);
            }
            self.work += combinators.work;
        }
    }

    fn construct(&mut self, atom: &Term) -> Option<NodeId> {
        let calculus = self.board.system.calculus.as_ref()?;
        let goal = calculus.formula(atom).filter(|goal| goal.is_ground() && goal.len() <= MAX_GOAL)?;
        let mut combinators = Combinators::new(self.board, calculus);
        combinators.learn_lemmas();
        [Law::B, Law::C, Law::I].iter().all(|&law| combinators.has(law)).then_some(())?;
        let premises = combinators.premises();
        let proof = prove(&mut combinators, &premises, goal);
        self.work += combinators.work;
        combinators.export(proof?)
    }
}

fn prove(combinators: &mut Combinators, premises: &[Premise], goal: &Term) -> Option<Combination> {
    deduction::prove(combinators, premises, goal)
        .or_else(|| intuitionistic::prove(combinators, premises, goal))
        .or_else(|| classical::prove(combinators, premises, goal))
        .or_else(|| equivalence::prove(combinators, premises, goal))
        .or_else(|| by_another_rule(combinators, premises, goal))
        .or_else(|| instances::prove(combinators, premises, goal))
}

/// Works back through a rule such as adjunction, whose premises are smaller than its conclusion and fixed by it.
fn by_another_rule(combinators: &mut Combinators, premises: &[Premise], goal: &Term) -> Option<Combination> {
    let (board, calculus) = (combinators.board, combinators.calculus);
    let atom = calculus.assertion(goal);
    board.system.rules().find_map(|(id, rule)| {
        let values = rule.conclusion().matching(&atom)?;
        let subgoals: Vec<TermBuf> = rule.cells.terms().skip(1).map(|premise| premise.fill(&values)).collect();
        if combinators.work > MAX_WORK || !subgoals.iter().all(|part| part.is_ground() && part.len() < atom.len()) {
            return None;
        }
        let proofs = subgoals.iter().map(|subgoal| prove(combinators, premises, calculus.formula(subgoal)?));
        let proofs = proofs.collect::<Option<Vec<_>>>()?;
        combinators.infer(id, &proofs)
    })
}

impl Search for Construct<'_> {
    fn step(&mut self) -> Progress {
        let board = self.board;
        self.work += 100;
        if let Some(target) = self.pending.pop() {
            if let Some(node) = board.proof(target).is_none().then(|| self.construct(&board.targets[target])).flatten()
            {
                board.report(target, node, &self.name);
            }
        } else if board.laws.is_empty() {
            return Progress::Finished;
        } else if self.news.replace(board.news()) == self.news {
            return Progress::Waiting;
        } else {
            self.derive_laws();
            self.pending = board.open_targets(false).filter(|_| self.news == Some(board.news())).collect();
        }
        Progress::Working
    }

    fn work(&self) -> Ticks {
        self.work
    }

    fn memory(&self) -> usize {
        0
    }
}
