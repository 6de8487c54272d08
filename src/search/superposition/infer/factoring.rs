//! The inferences with one premise: factoring, equality resolution and equality factoring.

use super::superposition::sides_at;
use super::{Generator, Recipe, State, apply_to_rest};
use crate::search::superposition::active::{Active, ActiveSet, ClauseId, Place};
use crate::search::superposition::clause::{ATOM, LEFT, Signed, push_equation};
use crate::search::superposition::substitution::{At, Substitution};
use crate::term::{Flat, TermBuf};
use std::cmp::Ordering::{Equal, Less};

pub fn recipes(given: ClauseId, active: &ActiveSet, out: &mut Vec<Recipe>) {
    let clause = &active[given];
    for part in clause.eligible() {
        let (literal, place) = (clause.literal(part), Place::new(given, part.start));
        if !literal.is_positive() {
            out.extend(literal.equation().map(|_| Recipe::EqualityResolution(place)));
            continue;
        }
        for other in clause.parts.iter().filter(|other| other.start != part.start) {
            let twin = clause.literal(other);
            if !twin.is_positive() || twin[ATOM].code() != literal[ATOM].code() {
                continue;
            }
            if literal.equation().is_some() {
                let (left, right) = sides_at(clause, other.start + LEFT);
                for side in clause.large_sides(part) {
                    out.extend(
                        [left, right].map(|at| Recipe::EqualityFactoring(Place::new(given, side.start), at as u32)),
                    );
                }
            } else if !other.is_eligible || other.start > part.start {
                out.push(Recipe::Factoring(place, other.start as u32));
            }
        }
    }
}

fn unify_within(clause: &Active, first: usize, second: usize, substitution: &mut Substitution) -> bool {
    substitution.unify([&clause.cells, &[]], clause.variables, At::new(0, first), At::new(0, second))
}

pub fn factor(place: Place, other: usize, state: &mut State, out: &mut TermBuf) -> bool {
    let (clause, substitution) = (&state.active[place.clause], &mut state.substitution);
    unify_within(clause, place.at(), other, substitution) && apply_to_rest(substitution, 0, &clause.cells, other, out)
}

pub fn resolve_equation(place: Place, state: &mut State, out: &mut TermBuf) -> bool {
    let (clause, substitution) = (&state.active[place.clause], &mut state.substitution);
    let (left, right) = sides_at(clause, place.at() + LEFT);
    unify_within(clause, left, right, substitution) && apply_to_rest(substitution, 0, &clause.cells, place.at(), out)
}

impl Generator {
    /// From `s = t | u = v`, where `s` and `u` unify, to `t != v | u = v`.
    pub(super) fn factor_equations(&mut self, place: Place, u: usize, state: &mut State, out: &mut TermBuf) -> bool {
        let (clause, substitution) = (&state.active[place.clause], &mut state.substitution);
        let ((s, t), (_, v)) = (sides_at(clause, place.at()), sides_at(clause, u));
        self.sides.clear();
        if !unify_within(clause, s, u, substitution)
            || ![s, t, v].iter().all(|&at| substitution.apply(0, clause.cells.at(at), &mut self.sides))
        {
            return false;
        }
        let instances: Vec<_> = self.sides.terms().collect();
        push_equation(out, false, instances[1], instances[2]);
        !matches!(state.order.compare(instances[0], instances[1]), Some(Less | Equal))
            && apply_to_rest(substitution, 0, &clause.cells, clause.part_at(s).start, out)
    }
}

#[cfg(test)]
mod tests {
    use crate::search::superposition::tests::{concludes, conclusions};

    #[test]
    fn positive_literals_are_factored_and_negative_equations_resolved() {
        concludes(&["p(X,a) | p(a,Y)"], &["p(a,a)"]);
        concludes(&["g(X) != g(a) | X = b"], &["a = b"]);
    }

    #[test]
    fn equations_with_a_common_side_are_factored() {
        let (mut reader, all) = conclusions(&["g(g(a)) = g(a) | g(g(a)) = a"]);
        assert!(all.contains(&reader.clause("g(a) != a | g(g(a)) = a")));
    }
}
