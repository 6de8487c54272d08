//! What the input says about each symbol, for orderings and weights to go by.

use crate::problem::{ClauseSet, Inference};
use crate::term::{Flat, Sort, Symbol};

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub arity: usize,
    pub is_predicate: bool,
    pub occurrences: usize,
    pub is_in_goal: bool,
    /// Whether it is a new name for a subterm of the goal.
    pub is_name: bool,
}

/// By the symbol's index.
pub fn usages(set: &ClauseSet) -> Vec<Usage> {
    let symbols = &set.problem.symbols;
    let mut usages = vec![Usage::default(); symbols.count()];
    for symbol in symbols.iter() {
        usages[symbol.index()].arity = symbols.arity(symbol);
        usages[symbol.index()].is_predicate = symbols.sort(symbol) == Sort::Predicate;
    }
    for (&clause, &is_goal) in set.clauses.iter().zip(&set.is_goal) {
        let literals = set.problem.literals(clause);
        for symbol in literals.iter().flat_map(|literal| literal.atom.symbols()) {
            usages[symbol.index()].occurrences += 1;
            usages[symbol.index()].is_in_goal |= is_goal;
        }
        if set.problem.steps[clause].inference == Inference::Definition
            && let Some(name) = literals[0].atom.symbols().find(|&symbol| symbol != Symbol::EQUAL)
        {
            usages[name.index()].is_name = true;
        }
    }
    usages
}
