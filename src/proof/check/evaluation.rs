//! Checks a model by evaluating the input formulas in it.

use super::distinctness::is_distinct_predicate;
use crate::problem::{Connective, Formula, Problem, Quantifier, Step};
use crate::proof::Model;
use crate::term::{Flat, Head, Symbol, Symbols, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether the conjectures, taken together, are false in the model, and everything else is true.
pub fn model(model: &Model, problem: &Problem) -> bool {
    let holds = |step: &&Step| {
        Evaluation { model, symbols: &problem.symbols, values: FxHashMap::default() }.holds(&step.body.formula())
    };
    let (conjectures, axioms): (Vec<_>, Vec<_>) = problem.inputs().partition(|step| step.is_conjecture());
    !problem.has_distinct_constants
        && axioms.iter().all(holds)
        && (conjectures.is_empty() || !conjectures.iter().all(holds))
}

struct Evaluation<'a> {
    model: &'a Model,
    symbols: &'a Symbols,
    values: FxHashMap<u32, usize>,
}

impl Evaluation<'_> {
    fn value(&self, term: &Term) -> usize {
        let mut arguments = term.arguments().map(|argument| self.value(argument));
        match term[0].head() {
            Head::Variable(variable) => self.values[&variable],
            Head::Symbol(Symbol::FALSE) => 0,
            Head::Symbol(Symbol::TRUE) => 1,
            Head::Symbol(Symbol::EQUAL) => usize::from(arguments.next() == arguments.next()),
            Head::Symbol(symbol) => self.model.value(symbol, arguments),
        }
    }

    fn holds(&mut self, formula: &Formula) -> bool {
        match formula {
            Formula::Atom(atom) if is_distinct_predicate(atom, self.symbols) => {
                let mut seen = FxHashSet::default();
                atom.arguments().all(|argument| seen.insert(self.value(argument)))
            }
            Formula::Atom(atom) => self.value(atom) == 1,
            Formula::Not(inner) => !self.holds(inner),
            Formula::And(parts) => parts.iter().all(|part| self.holds(part)),
            Formula::Or(parts) => parts.iter().any(|part| self.holds(part)),
            Formula::Binary(connective, sides) => match (connective, self.holds(&sides[0])) {
                (Connective::Implies | Connective::Nand, false) | (Connective::ImpliedBy, true) => true,
                (Connective::Nor, true) => false,
                (Connective::Implies | Connective::Iff, true) | (Connective::Xor, false) => self.holds(&sides[1]),
                _ => !self.holds(&sides[1]),
            },
            // The reader gives each binder variables of its own, so none has to be restored.
            Formula::Quantified(quantifier, bound, body) => {
                let mut cases = Model::tuples(self.model.size, bound.len()).map(|tuple| {
                    self.values.extend(bound.iter().copied().zip(tuple));
                    self.holds(body)
                });
                if *quantifier == Quantifier::All { cases.all(|holds| holds) } else { cases.any(|holds| holds) }
            }
        }
    }
}
