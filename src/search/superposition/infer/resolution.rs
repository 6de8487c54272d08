//! Ordered binary resolution.

use super::{Generator, Recipe, State, apply_to_rest, stays_maximal};
use crate::search::superposition::active::{ActiveSet, ClauseId, Place};
use crate::search::superposition::clause::{ATOM, Signed};
use crate::search::superposition::index::{Fingerprint, Wanted};
use crate::search::superposition::substitution::At;
use crate::term::TermBuf;

pub fn recipes(
    given: ClauseId,
    meets: &impl Fn(&ActiveSet, ClauseId) -> bool,
    state: &mut State,
    out: &mut Vec<Recipe>,
) {
    let (active, clause) = (&state.active, &state.active[given]);
    for part in clause.eligible().filter(|part| clause.literal(part).equation().is_none()) {
        let literal = clause.literal(part);
        let opposite = &active.indexes.resolvable[usize::from(!literal.is_positive())];
        state.substitution.work += opposite.each(&Fingerprint::of(literal.atom()), Wanted::Unifiable, |partner| {
            // Two literals of the given clause meet once, not once from each end.
            if meets(active, partner.clause) && (partner.clause != given || literal.is_positive()) {
                out.push(Recipe::Resolution(Place::new(given, part.start), partner));
            }
        });
    }
}

impl Generator {
    pub(super) fn resolve(&mut self, left: Place, right: Place, state: &mut State, out: &mut TermBuf) -> bool {
        let State { active, order, substitution, .. } = state;
        let (first, second) = (&active[left.clause], &active[right.clause]);
        let (banks, variables) = ([&first.cells[..], &second.cells[..]], first.variables.max(second.variables));
        substitution.unify(banks, variables, At::new(0, left.at() + ATOM), At::new(1, right.at() + ATOM))
            && stays_maximal(first, first.part_at(left.at()), 0, substitution, order, &mut self.other)
            && stays_maximal(second, second.part_at(right.at()), 1, substitution, order, &mut self.other)
            && apply_to_rest(substitution, 0, &first.cells, left.at(), out)
            && apply_to_rest(substitution, 1, &second.cells, right.at(), out)
    }
}

#[cfg(test)]
mod tests {
    use crate::search::superposition::tests::concludes;

    #[test]
    fn only_eligible_literals_that_unify_are_resolved() {
        concludes(&["p(g(X)) | q(X)", "~p(g(a))", "~p(a)", "~q(a)"], &["q(a)"]);
        concludes(&["p(X,X)", "~p(Y,g(Y))"], &[]);
    }
}
