//! The axioms of TPTP's distinct objects, integers and `$distinct`.

use crate::problem::{Body, Inference, Literal, Problem, StepId};
use crate::term::{Cell, Flat, Symbol, apply, leaf};

/// Each pair takes an axiom, so only so many objects, or arguments of `$distinct`, are told apart.
const MAX_OBJECTS: usize = 300;

/// The constants that stand for themselves, and the other numbers, which may be one another in a different spelling.
#[derive(Default)]
struct Constants {
    objects: Vec<Symbol>,
    has_other_numbers: bool,
}

impl Problem {
    fn constants(&self) -> Constants {
        let mut constants = Constants::default();
        for symbol in self.symbols.iter().filter(|_| self.has_distinct_constants) {
            let name = self.symbols.name(symbol);
            if name.starts_with('"') || name.parse::<i128>().is_ok_and(|number| number.to_string() == name) {
                constants.objects.push(symbol);
            } else if name.starts_with(|c: char| c.is_ascii_digit() || c == '+' || c == '-') {
                constants.has_other_numbers = true;
            }
        }
        constants
    }

    fn distinct_predicates(&self) -> Vec<Symbol> {
        self.symbols.iter().filter(|&symbol| self.symbols.name(symbol) == "$distinct").collect()
    }

    /// Without equations, anything can be told apart.
    fn compares_terms(&self) -> bool {
        let has_equation = |atom: &&[Cell]| atom.is(Symbol::EQUAL);
        !self.distinct_predicates().is_empty() || self.inputs().any(|step| step.body.atoms().iter().any(has_equation))
    }

    /// Whether the axioms say all that TPTP does, so that a saturation of them proves something.
    pub(in crate::problem) fn has_all_distinctness_axioms(&self) -> bool {
        let Constants { objects, has_other_numbers } = self.constants();
        let are_narrow = self.distinct_predicates().iter().all(|&symbol| self.symbols.arity(symbol) <= MAX_OBJECTS);
        are_narrow && !has_other_numbers && (objects.len() <= MAX_OBJECTS || !self.compares_terms())
    }

    pub(super) fn distinctness_axioms(&mut self) -> Vec<StepId> {
        let pairs = |count: usize| (0..count.min(MAX_OBJECTS)).flat_map(|j| (0..j).map(move |i| [i, j]));
        let (objects, mut axioms) = (self.constants().objects, Vec::new());
        if objects.len() > 1 && self.compares_terms() {
            let differ = |pair: [usize; 2]| Literal::new(false, apply(Symbol::EQUAL, pair.map(|i| leaf(objects[i]))));
            axioms.extend(pairs(objects.len()).map(|pair| vec![differ(pair)]));
        }
        for predicate in self.distinct_predicates() {
            let (arity, variable) = (self.symbols.arity(predicate), |number: usize| [Cell::variable(number as u32)]);
            let distinct = |positive| Literal::new(positive, apply(predicate, (0..arity).map(variable)));
            let equal = |positive, pair: [usize; 2]| Literal::new(positive, apply(Symbol::EQUAL, pair.map(variable)));
            axioms.extend(pairs(arity).map(|pair| vec![distinct(false), equal(false, pair)]));
            if arity <= MAX_OBJECTS {
                axioms.push([distinct(true)].into_iter().chain(pairs(arity).map(|pair| equal(true, pair))).collect());
            }
        }
        axioms.into_iter().map(|axiom| self.derive(Body::Clause(axiom), Inference::Distinctness, Vec::new())).collect()
    }
}
