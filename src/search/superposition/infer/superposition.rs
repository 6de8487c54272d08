//! Superposition. It replaces all occurrences of the overlapped term at once, which is complete and saves steps.

use super::{Generator, Recipe, State, apply_to_rest, stays_maximal};
use crate::search::superposition::active::{Active, ActiveSet, ClauseId, Place};
use crate::search::superposition::clause::{LEFT, Signed, replace};
use crate::search::superposition::index::{Fingerprint, Wanted};
use crate::search::superposition::substitution::At;
use crate::term::{Flat, TermBuf};
use std::cmp::Ordering::{Equal, Less};

pub fn recipes(
    given: ClauseId,
    meets: &impl Fn(&ActiveSet, ClauseId) -> bool,
    state: &mut State,
    out: &mut Vec<Recipe>,
) {
    let (active, clause, work) = (&state.active, &state.active[given], &mut state.substitution.work);
    for part in clause.eligible().filter(|_| active.has_equations) {
        let is_source = clause.literal(part).is_positive() && clause.literal(part).equation().is_some();
        for side in clause.large_sides(part) {
            let top = side.start;
            if is_source {
                *work += active.indexes.into.each(&Fingerprint::of(clause.cells.at(top)), Wanted::Unifiable, |into| {
                    if meets(active, into.clause) {
                        out.push(Recipe::Superposition { from: Place::new(given, top), into });
                    }
                });
            }
            for at in clause.subterms(side) {
                // Two unit equations overlap at their tops with the same result, whichever is the source.
                let is_known = |from: Place| {
                    is_source
                        && at == top
                        && clause.is_unit()
                        && active[from.clause].is_unit()
                        && !active[from.clause].cells[from.at()].is_variable()
                };
                *work += active.indexes.from.each(&Fingerprint::of(clause.cells.at(at)), Wanted::Unifiable, |from| {
                    if from.clause != given && meets(active, from.clause) && !is_known(from) {
                        out.push(Recipe::Superposition { from, into: Place::new(given, at) });
                    }
                });
            }
        }
    }
}

/// Where the side of an equation that holds a position starts, and where the other side does.
pub fn sides_at(clause: &Active, at: usize) -> (usize, usize) {
    let left = clause.part_at(at).start + LEFT;
    let right = left + clause.cells[left].span();
    if at < right { (left, right) } else { (right, left) }
}

impl Generator {
    pub(super) fn superpose(&mut self, from: Place, into: Place, state: &mut State, out: &mut TermBuf) -> bool {
        let State { active, order, substitution, .. } = state;
        let (source, target) = (&active[from.clause], &active[into.clause]);
        let (banks, variables) = ([&source.cells[..], &target.cells[..]], source.variables.max(target.variables));
        if !substitution.unify(banks, variables, At::new(0, from.at()), At::new(1, into.at())) {
            return false;
        }
        self.sides.clear();
        self.instance.clear();
        if !substitution.apply(0, source.cells.at(sides_at(source, from.at()).1), &mut self.sides)
            || !substitution.apply(1, &target.cells, out)
        {
            return false;
        }
        let (equation, part, starts) =
            (source.part_at(from.at()), target.part_at(into.at()), substitution.copier.starts());
        let (old, new) = (out.at(starts[into.at()] as usize), &self.sides[..]);
        if !equation.is_oriented && matches!(order.compare(old, new), Some(Less | Equal)) {
            return false;
        }
        if target.literal(part).equation().is_some() {
            let (side, other) = sides_at(target, into.at());
            let (side, other) = (out.at(starts[side] as usize), out.at(starts[other] as usize));
            if !part.is_oriented && matches!(order.compare(side, other), Some(Less | Equal)) {
                return false;
            }
            if self.needs_peak {
                self.peak.extend_from_slice(side);
            }
        }
        self.instance.extend_from_slice(old);
        if !stays_maximal(source, equation, 0, substitution, order, &mut self.other)
            || !stays_maximal(target, part, 1, substitution, order, &mut self.other)
            || self.only_prime && self.is_composite(active)
        {
            return false;
        }
        // All occurrences are found first, since a replacement can make a new one.
        for at in (LEFT..out.len()).rev() {
            if out[at] == self.instance[0] && out.at(at) == self.instance {
                self.positions.push(at);
            }
        }
        for at in self.positions.drain(..) {
            replace(out, at, &self.sides);
        }
        substitution.work += 4 + out.len() as u64 / 3;
        apply_to_rest(substitution, 0, &source.cells, equation.start, out)
    }

    /// Whether an oriented rule rewrites a proper subterm of the overlapped term. Then, as Kapur, Musser and Narendran
    /// showed for unit equations, smaller overlaps cover this one.
    fn is_composite(&mut self, active: &ActiveSet) -> bool {
        let mut below = self.instance.subterms().skip(1).filter(|subterm| !subterm[0].is_variable());
        below.any(|subterm| {
            active
                .indexes
                .rules
                .find(subterm, &mut self.walk, |rule, _| rule.is_oriented && active[rule.clause].splits.is_empty())
                .is_some()
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::search::superposition::tests::concludes;

    #[test]
    fn the_greater_side_replaces_every_occurrence_below_no_variable() {
        concludes(&["g(a) = a", "p(g(X),g(X),Y)"], &["p(a,a,Y)"]);
        concludes(&["g(g(a)) = a", "p(a)"], &[]);
    }

    #[test]
    fn an_equation_is_not_used_upwards() {
        concludes(&["f(X,Y) = f(Y,X)", "p(f(a,g(a)))", "q(f(g(a),a))"], &["q(f(a,g(a)))"]);
    }
}
