//! Equality as Horn axioms.

use crate::problem::{Literal, Problem, StepId};
use crate::term::{Cell, Flat, Sort, Symbol, Symbols, TermBuf, apply};
use std::collections::BTreeSet;

/// Symbols with more arguments get no replacement axioms, whose size is quadratic in the arity.
const MAX_ARITY: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EqualityAxiom {
    Reflexivity,
    Symmetry,
    /// Equals may replace equals in one argument of a symbol. For `=` itself, this is transitivity.
    Replacement(Symbol, usize),
}

impl EqualityAxiom {
    /// An equation among the premises comes first.
    pub fn literals(self, symbols: &Symbols) -> Vec<Literal> {
        let variable = |number: usize| vec![Cell::variable(number as u32)];
        let equal =
            |positive, left: TermBuf, right: TermBuf| Literal::new(positive, apply(Symbol::EQUAL, [left, right]));
        let premise = equal(false, variable(0), variable(1));
        match self {
            Self::Reflexivity => vec![equal(true, variable(0), variable(0))],
            Self::Symmetry => vec![premise, equal(true, variable(1), variable(0))],
            Self::Replacement(symbol, argument) => {
                let with = |put| {
                    apply(symbol, (0..symbols.arity(symbol)).map(|i| variable(if i == argument { put } else { i + 2 })))
                };
                match symbols.sort(symbol) {
                    Sort::Function => vec![premise, equal(true, with(0), with(1))],
                    Sort::Predicate => vec![premise, Literal::new(false, with(0)), Literal::new(true, with(1))],
                }
            }
        }
    }
}

impl Problem {
    /// The axioms of equality for these clauses. There are none if `=` is absent, or if every equation has the
    /// form `p(...) = true` for a `p` that stands nowhere else, which makes `p` a predicate in disguise.
    pub(super) fn equality_axioms(&self, clauses: &[StepId]) -> Vec<EqualityAxiom> {
        let literals = || clauses.iter().flat_map(|&clause| self.literals(clause));
        let inner: BTreeSet<Symbol> = literals()
            .flat_map(|literal| literal.atom.iter().skip(if literal.atom.is(Symbol::EQUAL) { 2 } else { 1 }))
            .filter_map(|cell| cell.symbol())
            .collect();
        let equations = || literals().filter_map(|literal| literal.atom.sides());
        let truth = equations().next().map(|(_, right)| right).filter(|right| right.len() == 1 && right.is_ground());
        if equations()
            .all(|(left, right)| Some(right) == truth && left[0].symbol().is_some_and(|p| !inner.contains(&p)))
        {
            return Vec::new();
        }
        let symbols: BTreeSet<Symbol> = literals().flat_map(|literal| literal.atom.symbols()).collect();
        let replacements =
            symbols.into_iter().filter(|&symbol| self.symbols.arity(symbol) <= MAX_ARITY).flat_map(|symbol| {
                (0..self.symbols.arity(symbol)).map(move |argument| EqualityAxiom::Replacement(symbol, argument))
            });
        [EqualityAxiom::Reflexivity, EqualityAxiom::Symmetry].into_iter().chain(replacements).collect()
    }
}
