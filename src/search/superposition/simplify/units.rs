//! Simplification by unit clauses: they subsume a clause, delete one of its literals, or refute it.

use super::Simplifier;
use crate::problem::Inference;
use crate::search::superposition::active::{ActiveSet, ClauseId};
use crate::search::superposition::clause::{ATOM, LEFT, Signed, mirror, remove_literal};
use crate::search::superposition::derivation::Draft;
use crate::search::superposition::index::{Fingerprint, Wanted};
use crate::search::superposition::infer::State;
use crate::search::superposition::substitution::At;
use crate::term::{Cell, Flat, Symbol, Term};

impl Simplifier {
    /// If no unit subsumes the clause, it loses the literals that units contradict.
    pub(super) fn is_subsumed_by_unit(&mut self, draft: &mut Draft, state: &mut State) -> bool {
        let (active, mut start) = (&state.active, 0);
        while start < draft.cells.len() {
            let literal = draft.cells.at(start);
            if let Some(unit) = self.unit_for(literal.atom(), literal.is_positive(), active) {
                draft.borrow(&active[unit].splits);
                return true;
            }
            let Some(unit) = self.unit_for(literal.atom(), !literal.is_positive(), active) else {
                start += literal.len();
                continue;
            };
            let is_rewrite = !literal.is_positive() && literal.equation().is_some();
            remove_literal(&mut draft.cells, start);
            draft.borrow(&active[unit].splits);
            let inference = if is_rewrite { Inference::Demodulation } else { Inference::Resolution };
            state.derivation.note(draft, inference, Some(active[unit].record));
        }
        false
    }

    /// A unit that says that an atom is true, or false. A positive equation says so in any context.
    fn unit_for(&mut self, atom: &Term, positive: bool, active: &ActiveSet) -> Option<ClauseId> {
        let units = &active.indexes.units[usize::from(positive)];
        if units.is_empty() {
            return None;
        }
        let mut found = units.find(atom, &mut self.walk, |_, _| true);
        let mut sides = atom.sides().filter(|_| positive);
        while found.is_none()
            && let Some((left, right)) = sides.and_then(|(left, right)| only_difference(left, right))
        {
            self.room.clear();
            self.room.push(Cell::new(Symbol::EQUAL, 1 + left.len() + right.len()));
            self.room.extend(left.iter().chain(right));
            found = units.find(&self.room, &mut self.walk, |_, _| true);
            sides = Some((left, right));
        }
        found.copied()
    }

    /// Empties a unit clause that unifies with an opposite one, or whose negated equation has sides that unify.
    /// Otherwise a proof could wait for as long as its last clause is heavy.
    pub(super) fn refute_unit(&mut self, draft: &mut Draft, state: &mut State) {
        let State { active, substitution, derivation, .. } = state;
        let variables = draft.cells.variable_count();
        if !draft.cells.is_positive()
            && let Some((left, _)) = draft.cells.equation()
            && substitution.unify([&draft.cells, &[]], variables, At::new(0, LEFT), At::new(0, LEFT + left.len()))
        {
            draft.cells.clear();
            return derivation.note(draft, Inference::EqualityResolution, None);
        }
        let opposite = &active.indexes.unit_atoms[usize::from(!draft.cells.is_positive())];
        if opposite.is_empty() {
            return;
        }
        draft.cells.atom().clone_into(&mut self.room);
        for is_mirrored in [false, true].into_iter().take(1 + usize::from(self.room.is(Symbol::EQUAL))) {
            if is_mirrored {
                mirror(&mut self.room);
            }
            let mut found = None;
            self.work += 6 + opposite.each(&Fingerprint::of(&self.room), Wanted::Unifiable, |place| {
                let unit = &active[place.clause];
                let banks = [&self.room[..], &unit.cells[..]];
                if found.is_none()
                    && substitution.unify(banks, variables.max(unit.variables), At::new(0, 0), At::new(1, ATOM))
                {
                    found = Some(unit);
                }
            });
            if let Some(unit) = found {
                draft.cells.clear();
                draft.borrow(&unit.splits);
                return derivation.note(draft, Inference::Resolution, Some(unit.record));
            }
        }
    }
}

/// The arguments in which two terms differ, if they are alike in everything else.
fn only_difference<'a>(left: &'a Term, right: &'a Term) -> Option<(&'a Term, &'a Term)> {
    if left[0].code() != right[0].code() {
        return None;
    }
    let mut different = left.arguments().zip(right.arguments()).filter(|(s, t)| s != t);
    let first = different.next();
    if different.next().is_none() { first } else { None }
}

#[cfg(test)]
mod tests {
    use crate::search::superposition::tests::simplifies;

    #[test]
    fn units_subsume_delete_and_refute() {
        simplifies(&["p(g(X))"], "q(X) | p(g(a))", None);
        simplifies(&["p(g(X))"], "q(X) | ~p(g(a)) | ~p(X)", Some("q(X) | ~p(X)"));
        simplifies(&["f(X,Y) = f(Y,X)"], "g(f(X,Y)) != g(f(Y,X)) | q(X)", Some("q(X)"));
        simplifies(&["~p(X,a)"], "p(g(a),Y)", Some("$false"));
    }
}
