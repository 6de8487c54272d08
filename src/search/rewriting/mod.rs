//! Equational reasoning by unfailing completion.
//!
//! Where a problem has equations, each rewrite step is an application of the Horn axioms of equality, so the
//! proofs are D-terms like any other. Where it is a Hilbert calculus in which equivalents may replace each
//! other, completion runs on the algebra of its formulas, and the result is replayed as detachments.

mod cases;
mod completion;
mod facts;
mod lindenbaum;
mod order;

use super::{Board, Progress, Search, Strategy, Ticks};
use completion::Completion;

pub fn start<'a>(strategy: &Strategy, board: &'a Board) -> Box<dyn Search + 'a> {
    if board.system.equality.is_empty() {
        Box::new(lindenbaum::Lindenbaum::new(strategy, board))
    } else {
        Box::new(Equational {
            board,
            name: strategy.name.clone(),
            completion: Completion::new(&board.system, strategy, usize::MAX),
        })
    }
}

struct Equational<'a> {
    board: &'a Board,
    name: String,
    completion: Completion,
}

impl Search for Equational<'_> {
    fn step(&mut self) -> Progress {
        let progress = self.completion.step();
        while let Some((target, node)) = self.completion.proved.pop() {
            let roots = self.board.dag().import(&self.completion.facts.dag, &[node]);
            self.board.report(target, roots[0], &self.name);
        }
        progress
    }

    fn work(&self) -> Ticks {
        self.completion.facts.work
    }

    fn memory(&self) -> usize {
        self.completion.memory()
    }
}
