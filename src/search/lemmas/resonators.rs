//! Wos's resonance: a formula is preferred if it is like a step of an earlier success, but for its variables.

use crate::proof::{NodeId, Theorems};
use crate::search::Board;
use crate::term::{Term, mix};
use rustc_hash::FxHashSet;

/// The proofs of so many of the shared lemmas count as successes.
const BEST_LEMMAS: usize = 20;

#[derive(Default)]
pub struct Resonators {
    shapes: FxHashSet<u64>,
}

impl Resonators {
    /// The hints, and the steps to the targets, the laws and the best lemmas that are proved so far.
    pub fn of(board: &Board) -> Self {
        let mut roots: Vec<NodeId> = (0..board.targets.len()).filter_map(|target| board.proof(target)).collect();
        roots.extend(board.best_lemmas(BEST_LEMMAS).iter().map(|lemma| lemma.node));
        let (dag, _) = board.dag().extract(&roots);
        let mut shapes: FxHashSet<u64> = board.hints.iter().map(|hint| shape(hint)).collect();
        if let Ok(theorems) = Theorems::of(&board.system, &dag) {
            shapes.extend(dag.ids().map(|node| shape(theorems.get(node))));
        }
        Self { shapes }
    }

    #[inline]
    pub fn resonate_with(&self, theorem: &Term) -> bool {
        self.shapes.contains(&shape(theorem))
    }
}

/// A hash of a formula in which all leaves are alike.
#[inline]
fn shape(theorem: &Term) -> u64 {
    theorem.iter().map(|cell| if cell.span() == 1 { 0 } else { cell.code() as u64 }).fold(1, mix)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Problem, System};
    use crate::term::Flat;
    use std::sync::Arc;

    #[test]
    fn only_the_variables_may_differ() {
        let problem = Problem::from_formulas(&["CpCqp", "CpCqq", "CCpqp"], &["Cpq"]).unwrap();
        let system = Arc::new(System::new(problem));
        let theorems: Vec<_> = system.axioms().map(|(_, axiom)| &axiom.cells).collect();
        let resonators = Resonators::of(&Board::new(&system, vec![theorems[0].frozen()]));
        assert_eq!([0, 1, 2].map(|number| resonators.resonate_with(theorems[number])), [true, true, false]);
    }
}
