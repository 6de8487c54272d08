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
    /// Quantifiers have moved inwards.
    Miniscoping,
    /// A new predicate that is equivalent to a formula, or a new constant that equals a ground term.
    Definition,
    /// The first parent, with the definitions' atoms in place of their formulas.
    Folding,
    /// One direction of a definition.
    Direction,
    NormalForm,
    /// The existential variables, first to last, with their Skolem terms.
    Skolemization(Vec<(u32, TermBuf)>),
    /// A Skolemized formula, with `name => part` for some parts of its disjunctions. It is no step of a proof: the clauses
    /// that come from it are spelt out by the next two.
    NamedParts,
    /// Its parent without some conjuncts.
    Weakening,
    /// A clause in which the names that some parents define stand for parts of the others.
    Naming,
    /// One clause of a universal formula in negation normal form.
    Clausification,
    /// The first parent, simplified by the others, which are flags and unit equations.
    Rewriting,
    EqualityAxiom,
    /// The first parent, with all its literals but at most one resolved, in their order, by the others.
    Detachment,
    /// What TPTP says of distinct objects and `$distinct`.
    Distinctness,
    Resolution,
    /// Any clause that its parent subsumes, once that has lost its literals `t != t`.
    Factoring,
    /// An equation of the second parent replaces all occurrences of a term in the first.
    Superposition,
    /// It replaces one occurrence, and binds no variable of the first parent.
    Demodulation,
    EqualityResolution,
    EqualityFactoring,
    /// The name of a component implies it.
    Component,
    /// The first parent, with the names that the others define in place of its components.
    Splitting,
    /// Unit propagation in the parents refutes its negation.
    Propagation,
}

impl Inference {
    /// Whether a proof that has it is no D-term.
    pub fn is_of_superposition(&self) -> bool {
        self.is_on_clauses() || matches!(self, Self::Component | Self::Splitting | Self::Propagation)
    }

    /// Whether it is a rule of the superposition calculus itself, without splitting.
    pub fn is_on_clauses(&self) -> bool {
        let is_equational = matches!(
            self,
            Self::Superposition | Self::Demodulation | Self::EqualityResolution | Self::EqualityFactoring
        );
        is_equational || matches!(self, Self::Resolution | Self::Factoring)
    }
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
        self.has_role("conjecture") || self.has_role("question")
    }

    pub fn is_goal(&self) -> bool {
        self.is_conjecture() || self.has_role("negated_conjecture")
    }
}
