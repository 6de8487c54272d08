//! MC and MT: the least sizes of any proof of a subproof's MGT, narrowed by exhaustive search.

use crate::proof::{Proof, Subproofs};
use crate::search::{Board, CompactedSize, Outcome};
use crate::shorten::TreeBound;
use crate::term::{Flat, TermBuf};
use std::fmt;
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub struct Interval {
    low: u64,
    high: u64,
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.low < self.high { write!(f, "{}..{}", self.low, self.high) } else { write!(f, "{}", self.high) }
    }
}

/// MC and MT for each node.
pub fn narrow(
    proof: &Proof,
    board: &Board,
    subproofs: &Subproofs,
    time_limit: Duration,
    memory: usize,
) -> Vec<[Interval; 2]> {
    let start = Instant::now();
    let goals: Vec<TermBuf> = proof.dag.ids().map(|node| proof.theorem(node).frozen()).collect();
    let mut trees = TreeBound::new(board, goals.iter().map(Vec::as_slice).collect());
    while start.elapsed() < time_limit / 3 && trees.advance(memory) {}
    let mut minima = Vec::new();
    for (node, tree_size) in proof.dag.ids().zip(proof.dag.tree_sizes()) {
        let (least, mut compacted) = (trees.least(node as usize), subproofs.compacted_size(node) as u64);
        let shortest =
            trees.proofs[node as usize].map(|lemma| trees.levels.forward.store.export(lemma, &mut board.dag()));
        compacted = shortest.map_or(compacted, |root| compacted.min(board.dag().sizes(&[root]).compacted as u64));
        minima.push([
            Interval { low: 0, high: compacted },
            Interval { low: least, high: shortest.map_or(tree_size, |_| least) },
        ]);
    }
    drop(trees);
    let is_late = || start.elapsed() >= time_limit;
    let mut is_stuck = vec![false; minima.len()];
    // The row with the lowest bound is always the cheapest to raise.
    let is_open = |minima: &[[Interval; 2]], row: usize| minima[row][0].low < minima[row][0].high;
    while let Some(row) =
        (0..minima.len()).filter(|&row| is_open(&minima, row) && !is_stuck[row]).min_by_key(|&row| minima[row][0].low)
    {
        let (interval, mut search) =
            (&mut minima[row][0], CompactedSize::new(&proof.system, vec![&goals[row]], board.valuation()));
        search.size = interval.low as u32;
        let mut outcome = Outcome::Paused;
        while outcome == Outcome::Paused && u64::from(search.size) == interval.low {
            if is_late() {
                return minima;
            }
            outcome = search.step();
        }
        interval.low = search.size.into();
        interval.high = if outcome == Outcome::Found { interval.low } else { interval.high };
        is_stuck[row] = outcome == Outcome::Exhausted;
    }
    minima
}
