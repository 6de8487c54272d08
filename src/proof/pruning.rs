//! Leaves the unused conjuncts out of a formula before it is Skolemized.
//!
//! Each Skolem term costs a copy of the formula, and a first-order prover that verifies the steps is lost in a
//! large one.

use crate::problem::{Formula, Literal, Quantifier};
use crate::term::{Flat, Symbol, Term, leaf};
use rustc_hash::FxHashSet;

/// The parts of a formula that give some clauses, by their addresses.
type Used = FxHashSet<*const Formula>;

/// Puts `$true` for each conjunct of `normal` that gives none of the clauses, and returns the symbols of what is left
/// of its Skolemized twin.
pub fn prune(normal: &mut Formula, skolemized: &Formula, clauses: &[&[Literal]]) -> FxHashSet<Symbol> {
    let mut used = Used::default();
    for clause in clauses {
        let literals = clause.iter().map(|literal| (literal.positive, &literal.atom[..])).collect();
        let mut parts = Vec::new();
        collect_false(skolemized, &literals, &mut parts);
        used.extend(parts);
    }
    let mut left = FxHashSet::default();
    keep_used(normal, skolemized, &used, &mut left);
    left
}

/// Whether a formula is false as soon as the literals are. If so, adds the parts that make it so.
fn collect_false(formula: &Formula, literals: &FxHashSet<(bool, &Term)>, parts: &mut Vec<*const Formula>) -> bool {
    let mark = parts.len();
    let is_false = match formula {
        Formula::Atom(atom) => atom.is(Symbol::FALSE) || literals.contains(&(true, atom)),
        Formula::Not(inner) => {
            inner.atoms().iter().all(|atom| atom.is(Symbol::TRUE) || literals.contains(&(false, atom)))
        }
        Formula::And(conjuncts) => conjuncts.iter().any(|part| collect_false(part, literals, parts)),
        _ => formula.parts().iter().all(|part| collect_false(part, literals, parts)),
    };
    if is_false {
        parts.push(formula);
    } else {
        parts.truncate(mark);
    }
    is_false
}

fn keep_used(normal: &mut Formula, skolemized: &Formula, used: &Used, left: &mut FxHashSet<Symbol>) {
    match normal {
        _ if !used.contains(&std::ptr::from_ref(skolemized)) => *normal = Formula::Atom(leaf(Symbol::TRUE)),
        Formula::Quantified(Quantifier::Exists, bound, body) => {
            keep_used(body, skolemized, used, left);
            let free = body.free_variables();
            bound.retain(|variable| free.contains(variable));
            if bound.is_empty() {
                *normal = (**body).clone();
            }
        }
        Formula::Atom(_) | Formula::Not(_) => left.extend(skolemized.atoms().into_iter().flat_map(Flat::symbols)),
        _ => {
            for (part, twin) in normal.parts_mut().iter_mut().zip(skolemized.parts()) {
                keep_used(part, twin, used, left);
            }
        }
    }
}
