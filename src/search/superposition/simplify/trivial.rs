//! What a clause's own literals allow: tautologies, repeated literals, and equations that only bind a variable.

use super::Simplifier;
use crate::problem::Inference;
use crate::search::superposition::clause::{Signed, literals, remove_literal};
use crate::search::superposition::derivation::Draft;
use crate::search::superposition::infer::State;
use crate::term::{Flat, Term};

impl Simplifier {
    /// If the clause is none, it loses its repeated literals and those of the form `t != t`.
    pub(super) fn is_tautology(&mut self, draft: &mut Draft, state: &mut State) -> bool {
        let (mut start, length) = (0, draft.cells.len());
        while start < draft.cells.len() {
            let literal = draft.cells.at(start);
            let is_reflexive = literal.equation().is_some_and(|(left, right)| left == right);
            let twin = draft.cells[..start].terms().find(|earlier| earlier.has_atom_of(literal));
            self.work += 1 + start as u64 / 16;
            if is_reflexive && literal.is_positive()
                || twin.is_some_and(|twin| twin.is_positive() != literal.is_positive())
            {
                return true;
            }
            if is_reflexive || twin.is_some() {
                remove_literal(&mut draft.cells, start);
            } else {
                start += literal.len();
            }
        }
        if draft.cells.len() < length {
            state.derivation.note(draft, Inference::Factoring, None);
        }
        false
    }

    /// Resolves one literal `X != t` away, and says whether there was one. Waldmann has shown that this can cost
    /// completeness, except in the input or where `t` is a variable.
    pub(super) fn resolve_variables(&mut self, draft: &mut Draft, state: &mut State) -> bool {
        let is_input = draft.lineage.depth == 0 && draft.splits.is_empty() && state.active.count() == 0;
        let binding = |variable: &Term, value: &Term| {
            let variable = variable[0].as_variable()?;
            let fits = (is_input || value[0].is_variable()) && value.variables().all(|other| other != variable);
            fits.then(|| (variable, value.to_vec()))
        };
        let found =
            literals(&draft.cells).filter(|(_, literal)| !literal.is_positive()).find_map(|(start, literal)| {
                let (left, right) = literal.equation()?;
                Some((start, binding(left, right).or_else(|| binding(right, left))?))
            });
        let Some((start, (variable, value))) = found else { return false };
        let copies = draft.cells.variables().filter(|&other| other == variable).count();
        if draft.cells.len() + copies * (value.len() - 1) > state.substitution.limit {
            return false;
        }
        remove_literal(&mut draft.cells, start);
        draft.cells = draft.cells.substitute(|other| (other == variable).then_some(&value));
        self.work += 10 + draft.cells.len() as u64;
        state.derivation.note(draft, Inference::EqualityResolution, None);
        true
    }
}

#[cfg(test)]
mod tests {
    use crate::search::superposition::tests::simplifies;

    #[test]
    fn a_clause_is_tidied_by_itself() {
        simplifies(&[], "g(X) = a | p(X) | a = g(X) | a != a", Some("g(X) = a | p(X)"));
        simplifies(&[], "g(X) = a | a != g(X)", None);
        simplifies(&[], "X != Y | p(X,Y)", Some("p(X,X)"));
        simplifies(&[], "X != g(X) | p(X)", Some("X != g(X) | p(X)"));
    }
}
