//! A proof that was read knows only the clauses that it uses. This moves it among all those of its problem.

use super::syntax;
use crate::problem::{Clause, StepId, System};
use crate::proof::Proof;
use crate::term::{Flat, TermBuf};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The literals of a clause as text, since the two systems number their symbols differently.
fn spelling(system: &System, source: StepId) -> Vec<(bool, String)> {
    let literals = system.problem.literals(source);
    let cells = literals.iter().flat_map(|literal| &literal.atom).copied().collect::<TermBuf>().normalized();
    let atoms = cells.terms().map(|atom| syntax::term(atom, &system.problem.symbols));
    literals.iter().map(|literal| literal.positive).zip(atoms).collect()
}

/// Its literals, and which of them it concludes.
fn identity(system: &System, clause: &Clause) -> (Vec<(bool, String)>, Option<usize>) {
    let literals = spelling(system, clause.source);
    let head = (0..literals.len()).find(|place| !clause.places.contains(place));
    (literals, head)
}

/// The same proof in another system, if that has all its clauses.
pub fn transplant(proof: &Proof, system: &Arc<System>) -> Option<Proof> {
    let own = &*proof.system;
    let clauses: FxHashMap<_, _> =
        (0..).zip(&system.clauses).map(|(id, clause)| (identity(system, clause), id)).collect();
    let mut images = FxHashMap::default();
    for clause in proof.dag.ids().map(|node| proof.dag[node].clause) {
        if let std::collections::hash_map::Entry::Vacant(entry) = images.entry(clause) {
            entry.insert(*clauses.get(&identity(own, own.clause(clause)))?);
        }
    }
    let (dag, roots) = proof.dag.rebuild(&proof.roots, |dag, node, premises| {
        let (old, new) = (proof.dag[node].clause, images[&proof.dag[node].clause]);
        let by_place: FxHashMap<_, _> = own.clause(old).places.iter().zip(premises.iter().copied()).collect();
        dag.add(new, &system.clause(new).places.iter().map(|place| by_place[place]).collect::<Vec<_>>())
    });
    let refuted = own.goals[proof.goal].source.map(|source| spelling(own, source));
    let goal = system.goals.iter().position(|goal| goal.source.map(|source| spelling(system, source)) == refuted)?;
    Proof::new(system, goal, &dag, &roots).ok()
}
