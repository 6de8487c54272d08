//! Problems as they are read, and the way from there to clauses and to a Horn system.

mod clause_set;
mod clausify;
mod formula;
mod horn;
mod read;
mod step;

pub use clause_set::{ClauseSet, Preparation};
pub use clausify::relevance::{Relevance, Triggers};
pub use clausify::{Clausifier, Unfolding, skolemize_first};
pub use formula::{Connective, Formula, Literal, Quantifier};
pub use horn::{Calculus, Clause, ClauseId, EqualityAxiom, System};
pub use read::{Typed, logic, notation, text, tptp};
pub use step::{Body, Inference, Step, StepId};

use crate::term::{Symbol, Symbols};
use rustc_hash::FxHashMap;
use std::sync::Arc;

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
    /// Numbers and "distinct objects" differ from one another, which our finite models know nothing of.
    pub(crate) has_distinct_constants: bool,
    /// The Polish letters of the connectives, if the formulas were typed.
    pub(crate) letters: Option<FxHashMap<Symbol, char>>,
    /// The Hilbert system as it was written, if the formulas were typed.
    pub(crate) typed: Option<Arc<Typed>>,
}

impl Problem {
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().take_while(|step| matches!(step.inference, Inference::Input { .. }))
    }

    /// The same symbols and names over other steps.
    pub(crate) fn with_steps(&self, steps: Vec<Step>) -> Self {
        Self {
            name: self.name.clone(),
            path: self.path.clone(),
            symbols: self.symbols.clone(),
            steps,
            has_conjecture: self.has_conjecture,
            has_distinct_constants: self.has_distinct_constants,
            letters: self.letters.clone(),
            typed: self.typed.clone(),
        }
    }

    pub(crate) fn has_question(&self) -> bool {
        self.inputs().any(|step| step.has_role("question"))
    }

    /// For each step, whether it is such an input or comes from one. A subformula's name comes from where it is used.
    fn descend_from(&self, is_origin: impl Fn(&Step) -> bool) -> Vec<bool> {
        let mut descends = vec![false; self.steps.len()];
        for (id, step) in self.steps.iter().enumerate() {
            descends[id] = is_origin(step) || step.parents.first().is_some_and(|&parent| descends[parent]);
            if step.inference == Inference::Folding && descends[id] {
                step.parents.iter().for_each(|&definition| descends[definition] = true);
            }
        }
        for (id, step) in self.steps.iter().enumerate() {
            descends[id] |= step.parents.first().is_some_and(|&parent| descends[parent]);
        }
        descends
    }

    /// Whether none of these clauses has two positive literals.
    fn are_horn(&self, clauses: &[StepId]) -> bool {
        clauses.iter().all(|&clause| self.literals(clause).iter().filter(|literal| literal.positive).count() <= 1)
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
