//! Finds a step again from its parents alone. They are listed as they were used: the first makes a working
//! clause, and each of the others resolves with it or rewrites it. The second may also be paramodulated into.

use super::clauses::{ClauseId, Clauses, Place};
use super::justification::innermost_first;
use crate::problem::Literal;
use crate::term::{Flat, Unifier};
use rustc_hash::FxHashSet;

/// The most working clauses that are looked at for one step.
const MAX_STATES: usize = 20_000;
/// A longer clause is not factored, since it has quadratically many factors.
const MAX_FACTORED: usize = 30;

pub fn search(parents: &[ClauseId], stated: &[Literal], clauses: &mut Clauses) -> Option<ClauseId> {
    let mut pending: Vec<(ClauseId, usize)> =
        starts(*parents.first()?, clauses).into_iter().rev().map(|start| (start, 1)).collect();
    let mut seen = FxHashSet::default();
    while let Some((working, used)) = pending.pop().filter(|_| seen.len() < MAX_STATES) {
        if !seen.insert((clauses.literals(working).to_vec(), used)) {
            continue;
        }
        let Some(&parent) = parents.get(used) else {
            match clauses.conclude(working, stated) {
                Some(clause) => return Some(clause),
                None => continue,
            }
        };
        let mut next = resolvents(working, parent, clauses);
        if used == 1 {
            next.extend(paramodulants(working, parent, false, clauses));
        }
        if clauses.literals(parent).len() == 1 {
            next.extend(paramodulants(parent, working, true, clauses));
        }
        for clause in next.into_iter().rev() {
            pending.extend([(merged(clause, clauses), used + 1), (clause, used + 1)]);
        }
    }
    None
}

/// A clause, and what the steps with one parent make of it.
fn starts(clause: ClauseId, clauses: &mut Clauses) -> Vec<ClauseId> {
    let mut starts = vec![clause];
    for place in clauses.places(clause).take(MAX_FACTORED) {
        starts.extend(clauses.reflect(place));
        starts
            .extend((0..place.literal).filter_map(|literal| clauses.factor(Place { clause, literal }, place.literal)));
    }
    starts
}

fn merged(mut clause: ClauseId, clauses: &mut Clauses) -> ClauseId {
    for literal in (1..clauses.literals(clause).len()).rev() {
        clause = clauses.merge(Place { clause, literal }).unwrap_or(clause);
    }
    clause
}

fn resolvents(working: ClauseId, parent: ClauseId, clauses: &mut Clauses) -> Vec<ClauseId> {
    let mut resolvents = Vec::new();
    for other in clauses.places(parent) {
        let flipped = clauses.flip(other).map(|clause| Place { clause, ..other });
        for own in clauses.places(working) {
            resolvents.extend([other].into_iter().chain(flipped).filter_map(|other| clauses.resolve(own, other)));
        }
    }
    resolvents
}

/// Rewriting binds no variable of the clause that it rewrites.
fn paramodulants(from: ClauseId, into: ClauseId, is_rewriting: bool, clauses: &mut Clauses) -> Vec<ClauseId> {
    let (mut unifier, mut sites) = (Unifier::default(), Vec::new());
    for (from, equation) in clauses.places(from).zip(clauses.literals(from)).filter(|(_, literal)| literal.positive) {
        let Some((left, right)) = equation.atom.sides() else { continue };
        for (is_reversed, side) in [(false, left), (true, right)] {
            for (into, literal) in clauses.places(into).zip(clauses.literals(into)) {
                let mut cells = innermost_first(&literal.atom);
                if is_rewriting {
                    cells.retain(|&cell| !side[0].is_variable() && side.subsumes(literal.atom.at(cell)));
                } else {
                    cells.extend((0..literal.atom.len()).filter(|&cell| literal.atom[cell].is_variable()));
                    cells.retain(|&cell| unifier.unifiable(side, literal.atom.at(cell)));
                }
                sites.extend(cells.into_iter().map(|cell| (from, is_reversed, into, cell)));
            }
        }
    }
    sites
        .into_iter()
        .filter_map(|(from, is_reversed, into, cell)| clauses.paramodulate(from, is_reversed, into, cell))
        .collect()
}
