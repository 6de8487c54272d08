//! Problems as they are read, and the way from there to a Horn system.

mod clausify;
mod formula;
mod horn;
mod read;
mod step;

pub use clausify::skolemize_first;
pub use formula::{Connective, Formula, Literal, Quantifier};
pub use horn::{Calculus, Clause, ClauseId, EqualityAxiom, System};
pub use read::{Typed, notation, text, tptp};
pub use step::{Body, Inference, Step, StepId};

use crate::term::{Symbol, Symbols};
use rustc_hash::FxHashMap;

/// Axioms, rules and goals, from a TPTP file or from typed formulas.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub(crate) name: String,
    /// What proofs cite as the problem's file.
    pub(crate) path: String,
    pub(crate) symbols: Symbols,
    /// The input formulas, and after them whatever is derived before the search.
    pub(crate) steps: Vec<Step>,
    pub(crate) has_conjecture: bool,
    /// Numbers and "distinct objects" differ from one another, which our models know nothing of.
    pub(crate) has_distinct_constants: bool,
    /// The Polish letters of the connectives, if the formulas were typed.
    pub(crate) letters: Option<FxHashMap<Symbol, char>>,
}

impl Problem {
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().take_while(|step| matches!(step.inference, Inference::Input { .. }))
    }

    fn derive(&mut self, body: Body, inference: Inference, parents: Vec<StepId>) -> StepId {
        self.steps.push(Step { body, inference, parents });
        self.steps.len() - 1
    }

    /// The literals of a step that is a clause.
    pub(crate) fn literals(&self, step: StepId) -> &[Literal] {
        self.steps[step].body.literals().unwrap_or_default()
    }
}

#[cfg(test)]
pub mod tests;
