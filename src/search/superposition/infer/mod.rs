//! The generating inferences.
//!
//! An inference is first a recipe: its premises and positions. The conclusion is made from that once to be weighed,
//! and again if it is ever selected, so a waiting clause takes a few words whatever its size.

mod chains;
mod factoring;
mod resolution;
mod superposition;

use super::active::{Active, ActiveSet, ClauseId, Part, Place};
use super::derivation::{Derivation, Draft, RecordId};
use super::index::Walk;
use super::order::Order;
use super::substitution::Substitution;
use crate::problem::Inference;
use crate::search::Strategy;
use crate::search::strategy::Resolution;
use crate::term::{Term, TermBuf};
use chains::Chains;
use std::cmp::Ordering;

#[derive(Clone, Copy)]
pub enum Recipe {
    /// A clause that exists already: an input, a component, or one that has been active.
    Stored(RecordId),
    Resolution(Place, Place),
    Superposition {
        from: Place,
        into: Place,
    },
    /// The eligible literal, and the start of the other.
    Factoring(Place, u32),
    EqualityResolution(Place),
    /// The sides that are unified.
    EqualityFactoring(Place, u32),
    /// Several resolutions on one nucleus.
    Chain(u32),
}

/// What inferences and simplifications look at, and write their steps to.
#[derive(Clone)]
pub struct State {
    pub active: ActiveSet,
    pub order: Order,
    pub derivation: Derivation,
    pub substitution: Substitution,
}

/// Whether the steps to a conclusion go into the derivation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steps {
    Recorded,
    Forgotten,
}

#[derive(Clone, Default)]
pub struct Generator {
    /// Room for instances.
    instance: TermBuf,
    other: TermBuf,
    sides: TermBuf,
    positions: Vec<usize>,
    pub walk: Walk,
    /// If the last conclusion was an overlap in an equation, and `needs_peak`, the side that it was in.
    pub peak: TermBuf,
    needs_peak: bool,
    pub chains: Chains,
    /// Whether overlaps are dropped whose overlapped term has a reducible proper subterm.
    only_prime: bool,
}

impl Generator {
    pub fn new(strategy: &Strategy) -> Self {
        Self { only_prime: strategy.prime, needs_peak: strategy.connectedness, ..Self::default() }
    }

    /// The inferences that a new active clause may have with itself and those of the others that `meets` admits.
    pub fn recipes(
        &mut self,
        given: ClauseId,
        resolution: Resolution,
        meets: &impl Fn(&ActiveSet, ClauseId) -> bool,
        state: &mut State,
        out: &mut Vec<Recipe>,
    ) {
        if resolution != Resolution::Hyper {
            resolution::recipes(given, meets, state, out);
        }
        if resolution != Resolution::Binary {
            self.chains.recipes(given, resolution, state, out);
        }
        superposition::recipes(given, meets, state, out);
        factoring::recipes(given, &state.active, out);
    }

    /// Whether all premises of an inference are still active. If one is not, the inference is redundant.
    pub fn has_premises(&self, recipe: Recipe, active: &ActiveSet) -> bool {
        match recipe {
            Recipe::Stored(_) => true,
            Recipe::Resolution(first, second) | Recipe::Superposition { from: first, into: second } => {
                active[first.clause].is_live() && active[second.clause].is_live()
            }
            Recipe::Factoring(place, _) | Recipe::EqualityResolution(place) | Recipe::EqualityFactoring(place, _) => {
                active[place.clause].is_live()
            }
            Recipe::Chain(chain) => self.chains.premises(chain).all(|premise| active[premise].is_live()),
        }
    }

    /// Makes the conclusion, unless the terms do not unify or the ordering forbids it.
    pub fn conclude(&mut self, recipe: Recipe, steps: Steps, state: &mut State, draft: &mut Draft) -> bool {
        draft.cells.clear();
        draft.splits.clear();
        draft.borrowed.clear();
        self.peak.clear();
        let (holds, inference, first, second) = match recipe {
            Recipe::Stored(id) => {
                let record = &state.derivation[id];
                draft.cells.extend_from_slice(&record.cells);
                draft.splits.extend_from_slice(&record.splits);
                draft.lineage = record.lineage;
                draft.record = (steps == Steps::Recorded).then_some(id);
                return true;
            }
            Recipe::Chain(chain) => return self.chains.conclude(chain, steps, state, draft),
            Recipe::Resolution(left, right) => {
                (self.resolve(left, right, state, &mut draft.cells), Inference::Resolution, left, Some(right))
            }
            Recipe::Superposition { from, into } => {
                (self.superpose(from, into, state, &mut draft.cells), Inference::Superposition, into, Some(from))
            }
            Recipe::Factoring(place, other) => {
                (factoring::factor(place, other as usize, state, &mut draft.cells), Inference::Factoring, place, None)
            }
            Recipe::EqualityResolution(place) => (
                factoring::resolve_equation(place, state, &mut draft.cells),
                Inference::EqualityResolution,
                place,
                None,
            ),
            Recipe::EqualityFactoring(place, other) => {
                let holds = self.factor_equations(place, other as usize, state, &mut draft.cells);
                (holds, Inference::EqualityFactoring, place, None)
            }
        };
        if holds {
            let (first, second) = (&state.active[first.clause], second.map(|second| &state.active[second.clause]));
            // The peak is numbered with the conclusion, so that the two can be compared.
            let length = draft.cells.len();
            draft.cells.append(&mut self.peak);
            state.substitution.copier.renumber(&mut draft.cells);
            self.peak.extend(draft.cells.drain(length..));
            draft.splits.extend_from_slice(&first.splits);
            draft.assume(second.map_or(&[], |second| &second.splits));
            draft.lineage = first.lineage.child(second.unwrap_or(first).lineage);
            draft.record = (steps == Steps::Recorded).then_some(first.record);
            state.derivation.note(draft, inference, second.map(|second| second.record));
        }
        holds
    }
}

/// Appends the instance of a clause without the literal at `start`.
fn apply_to_rest(substitution: &mut Substitution, bank: usize, clause: &Term, start: usize, out: &mut TermBuf) -> bool {
    let (before, after) = (&clause[..start], &clause[start + clause[start].span()..]);
    [before, after].iter().all(|literals| literals.is_empty() || substitution.apply(bank, literals, out))
}

/// Whether a literal that was maximal still is under the unifier. Only the other maximal ones can have overtaken it.
fn stays_maximal(
    clause: &Active,
    part: &Part,
    bank: usize,
    substitution: &mut Substitution,
    order: &mut Order,
    room: &mut TermBuf,
) -> bool {
    let mut rivals = clause.eligible().filter(|rival| rival.start != part.start).peekable();
    if !clause.is_ordered || rivals.peek().is_none() {
        return true;
    }
    room.clear();
    if !substitution.apply(bank, clause.literal(part), room) {
        return false;
    }
    let length = room.len();
    rivals.all(|rival| {
        room.truncate(length);
        substitution.apply(bank, clause.literal(rival), room)
            && order.compare_literals(&room[..length], &room[length..]) != Some(Ordering::Less)
    })
}
