//! First-order formulas and literals.

use crate::term::{Flat, Symbol, Term, TermBuf, leaf};
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub positive: bool,
    pub atom: TermBuf,
}

impl Literal {
    pub fn new(positive: bool, atom: TermBuf) -> Self {
        Self { positive, atom }
    }

    pub fn predicate(&self) -> Symbol {
        self.atom[0].symbol().expect("an atom starts with its predicate")
    }

    /// The truth value of `$true`, `$false` and their negations.
    pub fn constant_value(&self) -> Option<bool> {
        match self.predicate() {
            Symbol::TRUE => Some(self.positive),
            Symbol::FALSE => Some(!self.positive),
            _ => None,
        }
    }

    pub fn to_formula(&self) -> Formula {
        Formula::Atom(self.atom.clone()).signed(self.positive)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    Implies,
    ImpliedBy,
    Iff,
    Xor,
    Nor,
    Nand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    All,
    Exists,
}

impl Quantifier {
    /// What it comes to under a sign.
    pub fn under(self, positive: bool) -> Self {
        if (self == Self::All) == positive { Self::All } else { Self::Exists }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Atom(TermBuf),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Binary(Connective, Box<[Formula; 2]>),
    Quantified(Quantifier, Vec<u32>, Box<Formula>),
}

impl Formula {
    pub fn signed(self, positive: bool) -> Self {
        if positive { self } else { Self::Not(Box::new(self)) }
    }

    pub fn quantified(self, quantifier: Quantifier, variables: Vec<u32>) -> Self {
        if variables.is_empty() { self } else { Self::Quantified(quantifier, variables, Box::new(self)) }
    }

    pub fn conjunction(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::And(parts) }
    }

    /// The universal closure of a clause.
    pub fn of_clause(literals: &[Literal]) -> Self {
        let matrix = match literals {
            [] => Self::Atom(leaf(Symbol::FALSE)),
            [literal] => literal.to_formula(),
            _ => Self::Or(literals.iter().map(Literal::to_formula).collect()),
        };
        let variables = matrix.free_variables().into_iter().collect();
        matrix.quantified(Quantifier::All, variables)
    }

    pub fn parts(&self) -> &[Formula] {
        match self {
            Self::Atom(_) => &[],
            Self::Not(part) | Self::Quantified(_, _, part) => std::slice::from_ref(part),
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Binary(_, parts) => &parts[..],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Formula] {
        match self {
            Self::Atom(_) => &mut [],
            Self::Not(part) | Self::Quantified(_, _, part) => std::slice::from_mut(part),
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Binary(_, parts) => &mut parts[..],
        }
    }

    pub fn atoms(&self) -> Vec<&Term> {
        let (mut atoms, mut pending) = (Vec::new(), vec![self]);
        while let Some(formula) = pending.pop() {
            match formula {
                Self::Atom(atom) => atoms.push(&atom[..]),
                _ => pending.extend(formula.parts().iter().rev()),
            }
        }
        atoms
    }

    pub fn free_variables(&self) -> BTreeSet<u32> {
        let mut free = self.parts().iter().map(Self::free_variables).fold(BTreeSet::new(), union);
        match self {
            Self::Atom(atom) => free.extend(atom.variables()),
            Self::Quantified(_, bound, _) => bound.iter().for_each(|variable| _ = free.remove(variable)),
            _ => {}
        }
        free
    }

    /// Replaces the free occurrences of a variable.
    pub fn instantiate(&mut self, variable: u32, value: &Term) {
        match self {
            Self::Atom(atom) => *atom = atom.substitute(|other| (other == variable).then_some(value)),
            Self::Quantified(_, bound, _) if bound.contains(&variable) => {}
            _ => self.parts_mut().iter_mut().for_each(|part| part.instantiate(variable, value)),
        }
    }
}

/// Moves the smaller set into the larger, which keeps a bottom-up pass nearly linear.
pub(super) fn union(left: BTreeSet<u32>, right: BTreeSet<u32>) -> BTreeSet<u32> {
    let (mut large, small) = if left.len() < right.len() { (right, left) } else { (left, right) };
    large.extend(small);
    large
}
