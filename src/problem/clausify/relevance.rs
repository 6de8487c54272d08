//! How far each clause is from the goal, after Hoder and Voronkov's SInE: a symbol makes relevant those
//! clauses in which it is among the rarest.

use crate::problem::{Problem, StepId};
use crate::term::{Flat, Symbol};
use std::collections::{BTreeSet, VecDeque};

/// With fewer clauses than this, all count as relevant.
pub const MANY_CLAUSES: usize = 60;
/// How many times more common than a clause's rarest symbol another may be and still bring the clause in.
const TOLERANCE: usize = 2;

impl Problem {
    /// The distance of each clause from those for which `is_goal` holds; `u32::MAX` if there is no way.
    pub(in crate::problem) fn distances(&self, clauses: &[StepId], is_goal: impl Fn(StepId) -> bool) -> Vec<u32> {
        let mut pending: VecDeque<usize> = (0..clauses.len()).filter(|&number| is_goal(clauses[number])).collect();
        if clauses.len() < MANY_CLAUSES || pending.is_empty() {
            return vec![0; clauses.len()];
        }
        let symbols_of = |&clause: &StepId| -> BTreeSet<Symbol> {
            let all = self.literals(clause).iter().flat_map(|literal| literal.atom.symbols());
            all.filter(|symbol| !symbol.is_builtin()).collect()
        };
        let symbols: Vec<_> = clauses.iter().map(symbols_of).collect();
        let mut counts = vec![0; self.symbols.count()];
        symbols.iter().flatten().for_each(|symbol| counts[symbol.index()] += 1);
        let mut triggered = vec![Vec::new(); self.symbols.count()];
        for (number, own) in symbols.iter().enumerate() {
            let rarest = own.iter().map(|symbol| counts[symbol.index()]).min().unwrap_or(0);
            for symbol in own.iter().filter(|symbol| counts[symbol.index()] <= rarest * TOLERANCE) {
                triggered[symbol.index()].push(number);
            }
        }
        let mut distances = vec![u32::MAX; clauses.len()];
        pending.iter().for_each(|&number| distances[number] = 0);
        while let Some(number) = pending.pop_front() {
            for next in symbols[number].iter().flat_map(|symbol| std::mem::take(&mut triggered[symbol.index()])) {
                if distances[next] == u32::MAX {
                    distances[next] = distances[number] + 1;
                    pending.push_back(next);
                }
            }
        }
        distances
    }
}
