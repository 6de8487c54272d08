//! A lower bound for the compacted size.

use super::offer;
use crate::search::{CompactedSize, Outcome};
use crate::shorten::minimize::Minimizer;

/// Well below the size at which the exhaustive search gives up, which would look as if a goal had no proof.
const MAX_COMPACTED_BOUND: u32 = 400;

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
    pub fn new(goals: usize) -> Self {
        Self { size: 0, waiting: (0..goals).rev().collect(), next: Vec::new(), search: None }
    }

    /// Works for a moment. Says false once it cannot go on.
    pub fn advance(&mut self, minimizer: &'a Minimizer) -> bool {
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
