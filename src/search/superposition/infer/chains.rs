//! Hyperresolution and unit-resulting resolution: several resolutions on one nucleus, of which only the last
//! conclusion is kept. Proofs show each of them.

use super::{Recipe, State, Steps, apply_to_rest};
use crate::problem::Inference;
use crate::search::Ticks;
use crate::search::strategy::Resolution;
use crate::search::superposition::active::{Active, ClauseId, Place};
use crate::search::superposition::clause::{ATOM, Signed, literals};
use crate::search::superposition::derivation::Draft;
use crate::search::superposition::index::{Fingerprint, Wanted};
use crate::search::superposition::substitution::At;
use crate::term::{Flat, Term, TermBuf};
use std::ops::Range;

/// The search for the chains of one given clause is cut off after this much work.
const MAX_WORK: Ticks = 400_000;
/// A longer nucleus is passed over, which bounds the recursion.
const MAX_LITERALS: usize = 100;

/// Resolves the literal with this number, among those that the nucleus still has.
#[derive(Clone, Copy)]
struct Link {
    literal: u32,
    electron: Place,
}

#[derive(Clone, Default)]
pub struct Chains {
    /// Each chain's nucleus, and its links among `links`.
    chains: Vec<(ClauseId, Range<u32>)>,
    links: Vec<Link>,
    pub has_discarded: bool,
}

/// A chain that is being sought.
struct Attempt<'a> {
    kind: Resolution,
    nucleus: ClauseId,
    links: Vec<Link>,
    give_up: Ticks,
    out: &'a mut Vec<Recipe>,
}

/// Whether a literal is one that hyperresolution resolves away.
fn is_premise(literal: &Term) -> bool {
    !literal.is_positive() && literal.equation().is_none()
}

fn is_electron(clause: &Active, kind: Resolution) -> bool {
    if kind == Resolution::Hyper { !clause.cells.terms().any(is_premise) } else { clause.is_unit() }
}

/// The clause without its literal, and after that the rest of the electron.
fn resolvent(clause: &Term, link: Link, state: &mut State) -> Option<TermBuf> {
    let (electron, substitution) = (&state.active[link.electron.clause], &mut state.substitution);
    let (start, variables) =
        (literals(clause).nth(link.literal as usize)?.0, clause.variable_count().max(electron.variables));
    let mut out = Vec::new();
    substitution.work += 10;
    let holds = substitution.unify(
        [clause, &electron.cells],
        variables,
        At::new(0, start + ATOM),
        At::new(1, link.electron.at() + ATOM),
    ) && apply_to_rest(substitution, 0, clause, start, &mut out)
        && apply_to_rest(substitution, 1, &electron.cells, link.electron.at(), &mut out);
    substitution.copier.renumber(&mut out);
    holds.then_some(out)
}

impl Chains {
    pub fn recipes(&mut self, given: ClauseId, kind: Resolution, state: &mut State, out: &mut Vec<Recipe>) {
        let give_up = state.substitution.work + MAX_WORK;
        let mut attempt = Attempt { kind, nucleus: given, links: Vec::new(), give_up, out };
        let (active, clause) = (&state.active, &state.active[given]);
        if !is_electron(clause, kind) {
            return self.extend(&clause.cells.clone(), 0, &mut attempt, state);
        }
        let mut starts = Vec::new();
        for part in
            clause.eligible().filter(|part| kind != Resolution::Hyper || clause.literal(part).equation().is_none())
        {
            let (literal, electron) = (clause.literal(part), Place::new(given, part.start));
            let opposite = &active.indexes.atoms[usize::from(!literal.is_positive())];
            state.substitution.work += opposite.each(&Fingerprint::of(literal.atom()), Wanted::Unifiable, |place| {
                let literal = active[place.clause].parts.partition_point(|part| part.start < place.at()) as u32;
                starts.push((place.clause, Link { literal, electron }));
            });
        }
        for (nucleus, link) in starts {
            if let Some(rest) = resolvent(&state.active[nucleus].cells.clone(), link, state) {
                (attempt.nucleus, attempt.links) = (nucleus, vec![link]);
                self.extend(&rest, 0, &mut attempt, state);
            }
        }
    }

    /// Goes on with a chain whose conclusion so far is `clause`, of which the first `kept` literals stay.
    fn extend(&mut self, clause: &Term, kept: usize, attempt: &mut Attempt, state: &mut State) {
        if state.substitution.work > attempt.give_up || attempt.links.len() > MAX_LITERALS {
            self.has_discarded = true;
            return;
        }
        let is_hyper = attempt.kind == Resolution::Hyper;
        let next = clause.terms().enumerate().skip(kept).find(|(_, literal)| !is_hyper || is_premise(literal));
        let Some((number, literal)) = next else { return self.finish(attempt) };
        let (active, mut electrons) = (&state.active, Vec::new());
        let index = if is_hyper { &active.indexes.resolvable } else { &active.indexes.unit_atoms };
        let opposite = &index[usize::from(!literal.is_positive())];
        state.substitution.work += opposite.each(&Fingerprint::of(literal.atom()), Wanted::Unifiable, |place| {
            if is_electron(&active[place.clause], attempt.kind) {
                electrons.push(place);
            }
        });
        for electron in electrons {
            let link = Link { literal: number as u32, electron };
            if state.substitution.work > attempt.give_up {
                self.has_discarded = true;
            } else if let Some(rest) = resolvent(clause, link, state) {
                attempt.links.push(link);
                self.extend(&rest, number, attempt, state);
                attempt.links.pop();
            }
        }
        if !is_hyper && kept == 0 {
            self.extend(clause, 1, attempt, state);
        }
    }

    fn finish(&mut self, attempt: &mut Attempt) {
        if !attempt.links.is_empty() {
            let first = self.links.len() as u32;
            self.links.extend(&attempt.links);
            attempt.out.push(Recipe::Chain(self.chains.len() as u32));
            self.chains.push((attempt.nucleus, first..self.links.len() as u32));
        }
    }

    fn get(&self, chain: u32) -> (ClauseId, &[Link]) {
        let (nucleus, links) = &self.chains[chain as usize];
        (*nucleus, &self.links[links.start as usize..links.end as usize])
    }

    pub fn premises(&self, chain: u32) -> impl Iterator<Item = ClauseId> {
        let (nucleus, links) = self.get(chain);
        links.iter().map(|link| link.electron.clause).chain([nucleus])
    }

    pub fn conclude(&self, chain: u32, steps: Steps, state: &mut State, draft: &mut Draft) -> bool {
        let (nucleus, links) = self.get(chain);
        let nucleus = &state.active[nucleus];
        draft.cells.extend_from_slice(&nucleus.cells);
        draft.splits.extend_from_slice(&nucleus.splits);
        draft.record = (steps == Steps::Recorded).then_some(nucleus.record);
        let own = nucleus.lineage;
        draft.lineage = own;
        for &link in links {
            let Some(rest) = resolvent(&draft.cells, link, state) else { return false };
            let electron = &state.active[link.electron.clause];
            draft.cells = rest;
            draft.assume(&electron.splits);
            draft.lineage = draft.lineage.joined(own.child(electron.lineage));
            state.derivation.note(draft, Inference::Resolution, Some(electron.record));
        }
        true
    }

    pub fn memory(&self) -> usize {
        (self.chains.capacity() + self.links.capacity()) * size_of::<Link>()
    }
}

#[cfg(test)]
mod tests {
    use crate::search::Strategy;
    use crate::search::strategy::Resolution;
    use crate::search::superposition::tests::conclusions_under;

    #[test]
    fn a_chain_resolves_all_premises_or_all_literals_but_one() {
        let clauses = ["~p(X) | ~q(X,Y) | r(Y)", "p(a)", "~r(g(a))", "q(X,g(X))"];
        let under = |resolution| conclusions_under(&clauses, &Strategy { resolution, ..Strategy::default() });
        let (mut reader, hyper) = under(Resolution::Hyper);
        assert_eq!(hyper, [reader.clause("r(g(a))")]);
        let (mut reader, unit_resulting) = under(Resolution::UnitResulting);
        assert!(["r(g(a))", "~p(a)", "~q(a,g(a))"].iter().all(|unit| unit_resulting.contains(&reader.clause(unit))));
    }
}
