//! How soon each queue picks a clause.

use super::clause::{ATOM, LEFT, Signed};
use super::derivation::Draft;
use super::passive::{QUEUES, Ranks};
use super::signature::Usage;
use super::substitution::are_equal;
use crate::problem::ClauseSet;
use crate::search::lemmas::Crowds;
use crate::search::{Strategy, Ticks};
use crate::term::{Flat, Term, TermBuf};
use rustc_hash::FxHashMap;

/// Weights are counted in these parts of a symbol, so that factors need no fractions.
const PARTS: f32 = 8.0;
/// The goal's subterms that are looked for, under each head symbol, and the fewest cells of one.
const GOAL_TERMS: usize = 24;
const SMALLEST_GOAL_TERM: usize = 3;
/// Repeated subterms are looked for in clauses up to this length.
const SHORT: usize = 200;

#[derive(Clone)]
pub struct Weights {
    strategy: Strategy,
    /// What each symbol costs in the queue that goes by the goal. In the others it costs 1.
    goal_costs: Vec<f32>,
    goal_terms: FxHashMap<i32, Vec<TermBuf>>,
    crowds: Crowds,
    pub work: Ticks,
}

/// A weight by size alone, and one with the discounts for the goal.
#[derive(Clone, Copy, Default)]
struct Pair {
    plain: f32,
    goal: f32,
}

impl Pair {
    fn add(&mut self, other: Self, factor: f64) {
        self.plain += other.plain * factor as f32;
        self.goal += other.goal * factor as f32;
    }
}

const ONE: Pair = Pair { plain: 1.0, goal: 1.0 };

impl Weights {
    pub fn new(set: &ClauseSet, usages: &[Usage], strategy: &Strategy) -> Self {
        let goals =
            set.clauses.iter().zip(&set.is_goal).filter(|&(_, &is_goal)| is_goal && strategy.goal_term_factor < 1.0);
        let mut goal_terms: FxHashMap<i32, Vec<TermBuf>> = FxHashMap::default();
        for literal in goals.flat_map(|(&clause, _)| set.problem.literals(clause)) {
            for term in
                literal.atom.subterms().skip(1).filter(|term| term.len() >= SMALLEST_GOAL_TERM && term.len() <= SHORT)
            {
                let known = goal_terms.entry(term[0].code()).or_default();
                if known.len() < GOAL_TERMS && !known.iter().any(|other| other == term) {
                    known.push(term.to_vec());
                }
            }
        }
        let cost = |usage: &Usage| if usage.is_in_goal { strategy.goal_symbol_factor as f32 } else { 1.0 };
        Self {
            strategy: strategy.clone(),
            goal_costs: usages.iter().map(cost).collect(),
            goal_terms,
            crowds: Crowds::default(),
            work: 0,
        }
    }

    /// In the order of [`Self::ranks`].
    pub fn picks(strategy: &Strategy) -> [u32; QUEUES] {
        match [strategy.age_picks, strategy.weight_picks, strategy.goal_picks, strategy.support_picks] {
            [0, 0, 0, 0] => [0, 1, 0, 0],
            picks => picks,
        }
    }

    pub fn note_active(&mut self, clause: &Term) {
        if self.strategy.crowd_weight > 0 {
            self.crowds.add(clause);
        }
    }

    /// By age, by weight, by the goal's discounts, and by weight with the goal's descendants first.
    pub fn ranks(&mut self, draft: &Draft) -> Ranks {
        let (mut weight, mut start) = (Pair::default(), 0);
        self.work += 10 + draft.cells.len() as Ticks / 2;
        for literal in draft.cells.terms() {
            let factor = if literal.is_positive() { self.strategy.positive_factor } else { 1.0 };
            weight.add(self.of_literal(&draft.cells, start), factor);
            weight.add(ONE, self.strategy.literal_cost);
            start += literal.len();
        }
        let Strategy { depth_cost, split_cost, crowd_weight, axiom_factor, .. } = self.strategy;
        weight.add(ONE, depth_cost * f64::from(draft.lineage.depth) + split_cost * draft.splits.len() as f64);
        weight.add(ONE, self.strategy.distance_cost * f64::from(draft.lineage.distance));
        if crowd_weight > 0 {
            weight.add(ONE, f64::from(crowd_weight) * f64::from(self.crowds.doublings(&draft.cells)) / 2.0);
        }
        let scale = PARTS * if draft.lineage.is_goal { 1.0 } else { axiom_factor as f32 };
        let [plain, goal] = [weight.plain, weight.goal].map(|weight| (weight * scale) as u32);
        let under = |major: u32| major.min(u16::MAX.into()) << u16::BITS | plain.min(u16::MAX.into());
        [under(draft.lineage.depth), plain, goal, under(u32::from(!draft.lineage.is_goal))]
    }

    fn of_literal(&mut self, clause: &Term, start: usize) -> Pair {
        let literal = clause.at(start);
        let Some((left, _)) = literal.equation() else { return self.of_term(clause, start + ATOM) };
        let (left, right) = (self.of_term(clause, start + LEFT), self.of_term(clause, start + LEFT + left.len()));
        let (larger, smaller) = if left.plain < right.plain { (right, left) } else { (left, right) };
        let mut weight = ONE;
        weight.add(larger, 1.0);
        weight.add(smaller, self.strategy.smaller_side_factor);
        weight
    }

    fn of_term(&mut self, clause: &Term, start: usize) -> Pair {
        let Strategy { variable_cost, repeat_factor, goal_term_factor, .. } = self.strategy;
        let (mut weight, mut at, end) = (Pair::default(), start, start + clause[start].span());
        // Cells before this one lie in a subterm that is shaped like one of the goal's.
        let mut discounted_until = 0;
        while at < end {
            let cell = clause[at];
            if repeat_factor < 1.0 && cell.span() > 1 && clause.len() <= SHORT && self.is_repeated(clause, at) {
                weight.add(ONE, 1.0 + repeat_factor * (cell.span() - 1) as f64);
                at += cell.span();
                continue;
            }
            if at >= discounted_until && cell.span() >= SMALLEST_GOAL_TERM && self.is_like_goal(clause.at(at)) {
                discounted_until = at + cell.span();
            }
            let (plain, goal) = match cell.symbol() {
                Some(symbol) => (1.0, self.goal_costs[symbol.index()]),
                None => (variable_cost as f32, variable_cost as f32),
            };
            weight.plain += plain;
            weight.goal += if at < discounted_until { goal * goal_term_factor as f32 } else { goal };
            at += 1;
        }
        weight
    }

    fn is_repeated(&mut self, clause: &Term, at: usize) -> bool {
        self.work += 1 + at as Ticks / 16;
        (0..at).any(|earlier| are_equal(clause, earlier, at))
    }

    fn is_like_goal(&mut self, term: &Term) -> bool {
        let Some(known) = self.goal_terms.get(&term[0].code()) else { return false };
        self.work += known.len() as Ticks;
        known.iter().any(|goal| term.subsumes(goal))
    }
}

#[cfg(test)]
mod tests {
    use super::super::signature::usages;
    use super::super::tests::Reader;
    use super::*;

    #[test]
    fn only_the_goal_queue_discounts_what_the_goal_has() {
        let mut reader = Reader::default();
        let set = reader.clause_set(&["p(g(g(b)))"], &["~p(f(a,a))"]);
        let strategy = Strategy { goal_symbol_factor: 0.5, goal_term_factor: 0.5, ..Strategy::default() };
        let mut weights = Weights::new(&set, &usages(&set), &strategy);
        let [near, far] = ["p(f(a,a))", "p(g(g(b)))"].map(|clause| weights.ranks(&reader.draft(clause)));
        assert_eq!((near[1], far[1], near[2], far[2]), (32, 32, 10, 28));
    }
}
