//! Leaves the unused conjuncts out of a formula before it is Skolemized.
//!
//! Each Skolem term costs a copy of the formula, and a first-order prover that verifies the steps is lost in a
//! large one.

use super::check::is_clause_of;
use crate::problem::{Formula, Literal, Quantifier};
use crate::term::{Flat, Symbol, leaf};
use rustc_hash::FxHashSet;

/// Puts `$true` for each outer conjunct of `normal` that gives none of the clauses, and collects the symbols
/// of what is left of its Skolemized twin.
pub fn prune(normal: &mut Formula, skolemized: &Formula, clauses: &[&[Literal]], left: &mut FxHashSet<Symbol>) {
    match normal {
        Formula::Quantified(Quantifier::Exists, bound, body) => {
            prune(body, skolemized, clauses, left);
            let free = body.free_variables();
            bound.retain(|variable| free.contains(variable));
            if bound.is_empty() {
                *normal = (**body).clone();
            }
        }
        Formula::And(parts) => {
            parts.iter_mut().zip(skolemized.parts()).for_each(|(part, twin)| prune(part, twin, clauses, left));
        }
        _ if clauses.iter().any(|clause| is_clause_of(clause, skolemized)) => {
            left.extend(skolemized.atoms().into_iter().flat_map(Flat::symbols));
        }
        _ => *normal = Formula::Atom(leaf(Symbol::TRUE)),
    }
}
