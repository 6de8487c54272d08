//! The statements that describe a Hilbert system at the head of a proof.

use super::Hilbert;
use crate::problem::Typed;
use crate::problem::logic::{Definition, MODUS_PONENS, Rule};
use crate::problem::notation::{self, Notation};
use crate::term::{Flat, Term};

/// `PREMISE, PREMISE |- CONCLUSION`
pub fn sequent(hilbert: &Hilbert, rule: &Rule, notation: Notation) -> String {
    let show = |formula: &Term| notation::show(formula, &hilbert.letters, notation);
    let premises: Vec<String> = rule.premises.iter().map(|premise| show(premise)).collect();
    format!("{} |- {}", premises.join(", "), show(&rule.conclusion))
}

pub fn definition(hilbert: &Hilbert, Definition { defined, meaning }: &Definition, notation: Notation) -> String {
    let show = |formula: &Term| match meaning.symbols().any(|symbol| symbol.as_frozen().is_some()) {
        true => hilbert.spell(formula, notation),
        false => notation::show(formula, &hilbert.letters, notation),
    };
    format!("{} := {}", show(defined), show(meaning))
}

/// The definitions that the system and the question need.
pub fn definitions(hilbert: &Hilbert, notation: Notation) -> Vec<String> {
    let used = hilbert.typed.definitions.used_in(hilbert.typed.formulas());
    used.into_iter().map(|used| definition(hilbert, used, notation)).collect()
}

/// Whether the only rule is the one that a reader takes for granted.
pub fn is_implicit(typed: &Typed) -> bool {
    typed.is_plain || matches!(&typed.rules[..], [only] if typed.clone().implicit_rule().is_variant_of(only))
}

/// `LETTER: RULE` for each rule, with its premises in the order in which D-terms have them. Nothing if that goes
/// without saying.
pub fn lettered_rules(hilbert: &Hilbert, notation: Notation) -> Vec<String> {
    let typed = &hilbert.typed;
    if is_implicit(typed) && typed.rule_letters == [MODUS_PONENS.letter] {
        return Vec::new();
    }
    let lettered = |(rule, &clause): (&Rule, &_)| {
        let premises = hilbert.system.clause(clause).places.iter().map(|&place| rule.premises[place].clone());
        let rule = Rule { premises: premises.collect(), ..rule.clone() };
        format!("{}: {}", hilbert.rule_letter(clause), sequent(hilbert, &rule, notation))
    };
    typed.rules.iter().zip(&hilbert.rules).map(lettered).collect()
}
