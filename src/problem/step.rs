//! Formulas with their justifications: the lines of a TSTP derivation.

use super::{Formula, Literal};
use crate::term::{Term, TermBuf};
use std::borrow::Cow;

pub type StepId = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    Clause(Vec<Literal>),
    Formula(Formula),
}

impl Body {
    pub fn literals(&self) -> Option<&[Literal]> {
        match self {
            Self::Clause(literals) => Some(literals),
            Self::Formula(_) => None,
        }
    }

    /// The closed formula that this body means.
    pub fn formula(&self) -> Cow<'_, Formula> {
        match self {
            Self::Clause(literals) => Cow::Owned(Formula::of_clause(literals)),
            Self::Formula(formula) => Cow::Borrowed(formula),
        }
    }

    pub fn atoms(&self) -> Vec<&Term> {
        match self {
            Self::Clause(literals) => literals.iter().map(|literal| &literal.atom[..]).collect(),
            Self::Formula(formula) => formula.atoms(),
        }
    }
}

/// Steps up to the search keep their parents' variable numbers, which lets the checker do without search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inference {
    Input {
        name: String,
        role: String,
    },
    /// The negation of the conjunction of all conjectures.
    Negation,
    /// A new predicate, equivalent to a subformula.
    Definition,
    /// The first parent, with the definitions' atoms in place of their formulas.
    Folding,
    /// One direction of a definition.
    Direction,
    NormalForm,
    /// The existential variables, first to last, with their Skolem terms.
    Skolemization(Vec<(u32, TermBuf)>),
    /// One clause of a universal formula in negation normal form.
    Clausification,
    /// The first parent, simplified by the others, which are flags and unit equations.
    Rewriting,
    EqualityAxiom,
    /// The first parent, with all its literals but at most one resolved, in their order, by the others.
    Detachment,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub body: Body,
    pub inference: Inference,
    pub parents: Vec<StepId>,
}

impl Step {
    pub fn has_role(&self, wanted: &str) -> bool {
        matches!(&self.inference, Inference::Input { role, .. } if role == wanted)
    }

    pub fn is_conjecture(&self) -> bool {
        self.has_role("conjecture")
    }
}
