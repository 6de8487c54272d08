//! Coarse features of a problem, on which a schedule may key a strategy.

use crate::problem::System;
use crate::term::Term;
use serde::de::{Deserializer, IntoDeserializer, SeqAccess, Visitor};
use serde::{Deserialize, Serialize};

/// With so many input formulas, the default portfolio clausifies only what its strategies select.
pub const HUGE: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Feature {
    Always,
    Detachment,
    NoDetachment,
    Equality,
    NoEquality,
    Horn,
    NonHorn,
    /// All clauses have one literal.
    Unit,
    NonUnit,
    /// No function has arguments.
    FunctionFree,
    Functions,
    ManyClauses,
    FewClauses,
    /// All other clauses are rules or goals.
    OneAxiom,
    NotOneAxiom,
    /// Such a problem has no other feature.
    Huge,
    NotHuge,
}

impl Feature {
    pub fn all_of(system: &System) -> Vec<Self> {
        if system.is_deferred {
            return vec![Self::Always, Self::Huge];
        }
        let either = |holds: bool, yes: Self, no: Self| if holds { yes } else { no };
        let clauses = || system.sources.iter().map(|&clause| system.problem.literals(clause));
        let is_flat = |atom: &Term| atom[1..].iter().all(|cell| cell.span() == 1);
        vec![
            Self::Always,
            either(system.calculus.is_some(), Self::Detachment, Self::NoDetachment),
            either(!system.equality.is_empty(), Self::Equality, Self::NoEquality),
            either(system.is_horn, Self::Horn, Self::NonHorn),
            either(clauses().all(|literals| literals.len() == 1), Self::Unit, Self::NonUnit),
            either(clauses().flatten().all(|literal| is_flat(&literal.atom)), Self::FunctionFree, Self::Functions),
            either(system.has_many_clauses(), Self::ManyClauses, Self::FewClauses),
            either(system.axioms().count() == 1, Self::OneAxiom, Self::NotOneAxiom),
            Self::NotHuge,
        ]
    }
}

/// Features that a problem must all have. A file has one, or a list.
#[derive(Clone, Debug, Default)]
pub struct Condition(Vec<Feature>);

impl Condition {
    pub fn holds(&self, features: &[Feature]) -> bool {
        self.0.iter().all(|feature| features.contains(feature))
    }
}

impl<'de> Deserialize<'de> for Condition {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Condition {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a feature or a list of features")
    }

    fn visit_str<E: serde::de::Error>(self, name: &str) -> Result<Self, E> {
        Ok(Self(vec![Feature::deserialize(name.into_deserializer())?]))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(feature) = list.next_element()? {
            self.0.push(feature);
        }
        Ok(self)
    }
}
