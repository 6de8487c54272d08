//! Reduction orderings on terms, and their extension to literals.
//!
//! An ordering may fail to see that one term is greater. That costs inferences, but never completeness.

mod kbo;
mod lpo;
mod precedence;

use super::clause::Signed;
use super::signature::Usage;
use crate::search::strategy::TermOrder;
use crate::search::{Strategy, Ticks};
use crate::term::{Cell, Term};
use std::cmp::Ordering::{self, Equal, Greater, Less};

#[derive(Clone)]
pub struct Order {
    kind: TermOrder,
    /// By the symbol's index. No two have the same rank.
    ranks: Vec<u32>,
    weights: Vec<u32>,
    predicates_first: bool,
    /// Whether only those instances count in which a variable with a higher number has a greater value.
    pub ranks_variables: bool,
    /// For each variable, how much more often the left term has it. All 0 between comparisons.
    balance: Vec<i32>,
    pub work: Ticks,
}

impl Order {
    pub fn new(usages: &[Usage], strategy: &Strategy) -> Self {
        let mut ranks = precedence::ranks(usages, strategy);
        Self {
            kind: strategy.ordering,
            weights: precedence::weights(usages, &mut ranks, strategy),
            ranks,
            predicates_first: strategy.predicates_first,
            ranks_variables: false,
            balance: Vec::new(),
            work: 0,
        }
    }

    pub fn rank(&self, symbol: Cell) -> u32 {
        self.ranks[symbol.code() as usize]
    }

    pub fn compare(&mut self, left: &Term, right: &Term) -> Option<Ordering> {
        if self.kind == TermOrder::Kbo {
            self.kbo(left, right)
        } else if left == right {
            Some(Equal)
        } else if self.lpo(left, right, 0) {
            Some(Greater)
        } else {
            self.lpo(right, left, 0).then_some(Less)
        }
    }

    pub fn is_greater(&mut self, left: &Term, right: &Term) -> bool {
        match self.kind {
            TermOrder::Kbo => self.kbo(left, right) == Some(Greater),
            TermOrder::Lpo => self.lpo(left, right, 0),
        }
    }

    /// Equations are less than all other atoms, and a negative literal is just above its complement.
    pub fn compare_literals(&mut self, left: &Term, right: &Term) -> Option<Ordering> {
        if left.has_atom_of(right) {
            return Some(right.is_positive().cmp(&left.is_positive()));
        }
        match (left.equation(), right.equation()) {
            (None, Some(_)) => Some(Greater),
            (Some(_), None) => Some(Less),
            (None, None) if self.predicates_first && left.atom()[0].code() != right.atom()[0].code() => {
                Some(self.rank(left.atom()[0]).cmp(&self.rank(right.atom()[0])))
            }
            (None, None) => self.compare(left.atom(), right.atom()),
            (Some(these), Some(those)) => {
                let copies = |literal: &Term| if literal.is_positive() { 1 } else { 2 };
                self.compare_multisets([these.0, these.1], copies(left), [those.0, those.1], copies(right))
            }
        }
    }

    /// Compares two pairs as multisets that have so many copies of each member.
    fn compare_multisets(&mut self, these: [&Term; 2], m: u8, those: [&Term; 2], n: u8) -> Option<Ordering> {
        let table = these.map(|this| those.map(|that| self.compare(this, that)));
        let (mut left, mut right) = ([m; 2], [n; 2]);
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            if table[i][j] == Some(Equal) {
                let common = left[i].min(right[j]);
                left[i] -= common;
                right[j] -= common;
            }
        }
        if (0..2).all(|j| right[j] == 0 || (0..2).any(|i| left[i] > 0 && table[i][j] == Some(Greater))) {
            Some(Greater)
        } else if (0..2).all(|i| left[i] == 0 || (0..2).any(|j| right[j] > 0 && table[i][j] == Some(Less))) {
            Some(Less)
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::Reader;
    use super::*;
    use crate::search::strategy::SymbolWeights;
    use crate::term::{Flat, TermBuf};

    fn orders(reader: &mut Reader) -> Vec<Order> {
        let kbo = |symbol_weights| Strategy { symbol_weights, ..Strategy::default() };
        let lpo = Strategy { ordering: TermOrder::Lpo, ..Strategy::default() };
        let all = [kbo(SymbolWeights::Uniform), kbo(SymbolWeights::Rarity), kbo(SymbolWeights::FreeUnary), lpo];
        all.iter().map(|strategy| reader.order(strategy)).collect()
    }

    #[test]
    fn orderings_are_total_on_ground_terms_stable_and_above_subterms() {
        let mut reader = Reader::default();
        for mut order in orders(&mut reader) {
            let mut decided = 0;
            for _ in 0..2_000 {
                let (s, t) = (reader.random_term(3), reader.random_term(3));
                assert!(s.subterms().skip(1).all(|part| order.is_greater(&s, part)));
                let mut values: Vec<TermBuf> = (0..4).map(|_| reader.random_ground_term()).collect();
                values.sort_by(|a, b| order.compare(a, b).unwrap());
                let instance = |term: &Term| term.substitute(|variable| Some(&values[variable as usize]));
                let ground = order.compare(&instance(&s), &instance(&t));
                assert_eq!(ground.unwrap().reverse(), order.compare(&instance(&t), &instance(&s)).unwrap());
                order.ranks_variables = values.windows(2).all(|pair| pair[0] != pair[1]) && reader.rng.bool();
                if let Some(general) = order.compare(&s, &t) {
                    assert_eq!(ground, Some(general));
                    decided += 1;
                }
                order.ranks_variables = false;
            }
            assert!(decided > 500);
        }
    }

    #[test]
    fn literals_are_compared_as_multisets() {
        let mut reader = Reader::default();
        for (clause, expected) in [
            ("g(a) != a | a = g(a)", Some(Greater)),
            ("g(g(a)) = g(a) | g(g(a)) != a", Some(Less)),
            ("g(g(a)) = a | g(a) != a", Some(Greater)),
            ("g(X) = a | g(Y) = a", None),
            ("g(g(a)) != a | p(a)", Some(Less)),
        ] {
            let clause = reader.clause(clause);
            let (left, right) = clause.split_at(clause[0].span());
            assert_eq!(reader.order(&Strategy::default()).compare_literals(left, right), expected);
        }
    }
}
