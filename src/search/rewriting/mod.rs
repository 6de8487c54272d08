//! Equational reasoning about a Hilbert calculus in which equivalents may replace each other: superposition runs on
//! the algebra of its formulas, and the result is replayed as detachments.

mod cases;
mod lindenbaum;

use super::superposition::Superposition;
use super::{Board, Search, Strategy};

/// The tolerance with which `relevance` alone selects clauses.
const TOLERANCE: f64 = 2.0;

/// A problem that has equations of its own needs no algebra.
pub fn start<'a>(strategy: &Strategy, board: &'a Board) -> Box<dyn Search + 'a> {
    if board.system.equality.is_empty() {
        return Box::new(lindenbaum::Lindenbaum::new(strategy, board));
    }
    let selects = strategy.relevance < u32::MAX && strategy.tolerance == 0.0 && board.system.has_many_clauses();
    let tolerance = if selects { TOLERANCE } else { strategy.tolerance };
    Box::new(Superposition::new(&Strategy { tolerance, ..strategy.clone() }, board))
}
