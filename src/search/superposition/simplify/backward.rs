//! Finds the active clauses that a new one simplifies.

use super::Simplifier;
use super::subsumption::Effect;
use crate::search::superposition::active::ClauseId;
use crate::search::superposition::clause::{Signed, readings};
use crate::search::superposition::index::{Fingerprint, Wanted};
use crate::search::superposition::infer::State;
use crate::term::Flat;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Victim {
    Subsumed,
    /// Forward simplification will make it smaller.
    Reducible,
}

impl Simplifier {
    /// Each clause once, in the order of their ids.
    pub fn backward(&mut self, given: ClauseId, state: &mut State) -> Vec<(ClauseId, Victim)> {
        let mut victims = Vec::new();
        self.find_rewritten(given, state, &mut victims);
        let (active, clause) = (&state.active, &state.active[given]);
        let is_rule = clause.parts[0].is_oriented && clause.rules().next().is_some();
        let (summary, mut candidates) = (active.summary(given), Vec::new());
        for atom in readings(active.key_literal(&clause.cells).atom()).filter(|_| !is_rule) {
            for atoms in &active.indexes.atoms {
                self.work += atoms.each(&Fingerprint::of(&atom), Wanted::Instances, |place| {
                    self.walk.work += 1;
                    if place.clause != given && summary.may_simplify(active.summary(place.clause)) {
                        candidates.push(place.clause);
                    }
                });
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        for candidate in candidates {
            match self.subsumption.effect(clause, &active[candidate].cells, active.summary(candidate)) {
                Some(Effect::Subsumes) => victims.push((candidate, Victim::Subsumed)),
                Some(Effect::Resolves(_)) => victims.push((candidate, Victim::Reducible)),
                None => {}
            }
        }
        victims.sort_unstable();
        victims.dedup_by_key(|(clause, _)| *clause);
        victims
    }

    fn find_rewritten(&mut self, given: ClauseId, state: &mut State, victims: &mut Vec<(ClauseId, Victim)>) {
        let State { active, order, .. } = state;
        for sides in active[given].rules() {
            let left = sides.at(0);
            self.work += active.indexes.subterms.each(&Fingerprint::of(left), Wanted::Instances, |place| {
                let cells = &active[place.clause].cells;
                self.walk.work += 4;
                if place.clause != given
                    && left.subsumes(cells.at(place.at()))
                    && self.rewriter.rule_at(cells, place.at(), Some(given), active, order).is_some()
                {
                    victims.push((place.clause, Victim::Reducible));
                }
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Strategy;
    use crate::search::superposition::tests::Reader;

    #[test]
    fn a_new_clause_finds_what_it_subsumes_resolves_and_rewrites() {
        let clauses =
            ["p(a) | q(a) | r(X)", "~p(g(X)) | q(g(X))", "p(X) | q(Y)", "r(g(g(a)))", "p(X) | q(X)", "g(g(X)) = X"];
        let (mut state, mut simplifier) =
            (Reader::default().state(&clauses, &Strategy::default()), Simplifier::default());
        assert_eq!(simplifier.backward(4, &mut state), [(0, Victim::Subsumed), (1, Victim::Reducible)]);
        assert_eq!(simplifier.backward(5, &mut state), [(3, Victim::Reducible)]);
    }
}
