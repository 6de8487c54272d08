//! How far each formula is from the goal, after Hoder and Voronkov's SInE: a symbol makes relevant those
//! formulas in which it is among the rarest.

use crate::problem::{Problem, StepId};
use crate::term::{Flat, Symbol};
use std::collections::VecDeque;

/// With fewer clauses than this, the D-term searches count all as relevant.
pub const MANY_CLAUSES: usize = 60;
/// The tolerance of those searches.
pub const TOLERANCE: f64 = 2.0;
pub const UNREACHED: u32 = u32::MAX;

/// Which formulas to select.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relevance {
    /// How many times more common than a formula's rarest symbol another may be and still bring the formula in.
    pub tolerance: f64,
    pub depth: u32,
}

/// The symbols of some formulas, and the formulas of each symbol.
#[derive(Debug)]
pub struct Triggers {
    symbols: Vec<Box<[Symbol]>>,
    holders: Vec<Vec<u32>>,
    /// For each formula, in how many its rarest symbol occurs.
    rarest: Vec<usize>,
    /// The formulas to start from.
    goals: Vec<usize>,
}

impl Triggers {
    pub fn new(problem: &Problem, steps: &[StepId], is_goal: impl Fn(StepId) -> bool) -> Self {
        let mut holders = vec![Vec::new(); problem.symbols.count()];
        let mut symbols = Vec::with_capacity(steps.len());
        for (number, &step) in (0..).zip(steps) {
            let mut own = Vec::new();
            for symbol in problem.steps[step].body.atoms().into_iter().flat_map(Flat::symbols) {
                if !symbol.is_builtin() && holders[symbol.index()].last() != Some(&number) {
                    holders[symbol.index()].push(number);
                    own.push(symbol);
                }
            }
            symbols.push(own.into_boxed_slice());
        }
        let rarest =
            symbols.iter().map(|own| own.iter().map(|symbol| holders[symbol.index()].len()).min().unwrap_or(0));
        let goals = (0..steps.len()).filter(|&number| is_goal(steps[number])).collect();
        Self { rarest: rarest.collect(), symbols, holders, goals }
    }

    /// By the formula's number. Without a goal, all are 0, and so is that of a formula without symbols.
    pub fn distances(&self, tolerance: f64) -> Vec<u32> {
        let start = |own: &[Symbol]| if own.is_empty() || self.goals.is_empty() { 0 } else { UNREACHED };
        let mut distances: Vec<u32> = self.symbols.iter().map(|own| start(own)).collect();
        let (mut pending, mut is_seen) = (VecDeque::from(self.goals.clone()), vec![false; self.holders.len()]);
        self.goals.iter().for_each(|&number| distances[number] = 0);
        while let Some(number) = pending.pop_front() {
            for symbol in &self.symbols[number] {
                if std::mem::replace(&mut is_seen[symbol.index()], true) {
                    continue;
                }
                let holders = &self.holders[symbol.index()];
                for next in holders.iter().map(|&next| next as usize) {
                    if distances[next] == UNREACHED && holders.len() as f64 <= self.rarest[next] as f64 * tolerance {
                        distances[next] = distances[number] + 1;
                        pending.push_back(next);
                    }
                }
            }
        }
        distances
    }

    /// The numbers of the formulas that are near enough.
    pub fn select(&self, Relevance { tolerance, depth }: Relevance) -> Vec<usize> {
        let distances = self.distances(tolerance);
        (0..distances.len()).filter(|&number| distances[number] != UNREACHED && distances[number] <= depth).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_common_symbol_brings_a_formula_in_only_under_a_high_tolerance() {
        let text =
            "cnf(g,axiom,~p(a)). cnf(c,axiom,p(X) | q(X)). cnf(c,axiom,q(a)). cnf(c,axiom,p(b)). cnf(c,axiom,r).";
        let triggers = Triggers::new(&Problem::from_tptp(text).unwrap(), &[0, 1, 2, 3, 4], |step| step == 0);
        assert_eq!(triggers.distances(1.0), [0, 2, 1, UNREACHED, UNREACHED]);
        assert_eq!(triggers.select(Relevance { tolerance: 3.0, depth: 1 }), [0, 1, 2, 3]);
    }
}
