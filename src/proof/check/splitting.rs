//! Checks the steps that name the components of clauses, and those of the SAT solver.

use super::covering::subsumes;
use crate::problem::{Connective, Formula, Literal};
use crate::term::{Cell, Flat, Term};
use rustc_hash::FxHashSet;

/// What `name <=> clause` says: where each of these literals is true, so is its clause, and the other way round.
fn meanings(definition: &Formula) -> Option<Vec<(Literal, Vec<Literal>)>> {
    let Formula::Binary(Connective::Iff, sides) = definition else { return None };
    let [Formula::Atom(name), closed] = &**sides else { return None };
    let matrix = if let Formula::Quantified(_, _, matrix) = closed { matrix } else { closed };
    let parts = if let Formula::Or(parts) = matrix { parts } else { std::slice::from_ref(matrix) };
    let literal = |part: &Formula| Literal::new(matches!(part, Formula::Atom(_)), part.atoms()[0].to_vec());
    let clause: Vec<Literal> = parts.iter().map(literal).collect();
    if name.len() > 1 || Formula::of_clause(&clause) != *closed {
        return None;
    }
    let mut meanings = vec![(Literal::new(true, name.clone()), clause.clone())];
    if let [only] = &clause[..]
        && only.atom.is_ground()
    {
        meanings.push((Literal::new(false, name.clone()), vec![Literal::new(!only.positive, only.atom.clone())]));
    }
    Some(meanings)
}

/// Whether a clause says that a name implies its component.
pub fn is_component(conclusion: &[Literal], definition: &Formula) -> bool {
    meanings(definition).into_iter().flatten().any(|(name, mut clause)| {
        clause.push(Literal::new(!name.positive, name.atom));
        subsumes(&clause, conclusion)
    })
}

/// Whether the parent subsumes the conclusion once that has components, each with variables of its own, for names.
pub fn is_split(conclusion: &[Literal], parent: &[Literal], definitions: &[Formula]) -> bool {
    let mut unfolded = conclusion.to_vec();
    let count = |clause: &[Literal]| clause.iter().map(|literal| literal.atom.variable_count()).max().unwrap_or(0);
    let mut taken = count(conclusion);
    for (name, clause) in definitions.iter().filter_map(meanings).flatten() {
        let Some(next) = taken.checked_add(count(&clause)).filter(|&next| next < i32::MAX as u32) else { return false };
        if conclusion.contains(&name) {
            let apart = |cell: Cell| cell.as_variable().map_or(cell, |variable| Cell::variable(taken + variable));
            unfolded
                .extend(clause.iter().map(|literal| Literal::new(literal.positive, literal.atom.map_leaves(apart))));
            taken = next;
        }
    }
    subsumes(parent, &unfolded)
}

/// Whether unit propagation in the parents refutes the negation of the conclusion.
pub fn propagates(conclusion: &[Literal], parents: &[&[Literal]]) -> bool {
    fn key(literal: &Literal) -> (bool, &Term) {
        (literal.positive, &literal.atom)
    }
    let mut falsified: FxHashSet<_> = conclusion.iter().map(key).collect();
    loop {
        let before = falsified.len();
        for parent in parents {
            let mut open = parent.iter().map(key).filter(|literal| !falsified.contains(literal));
            match (open.next(), open.next()) {
                (None, _) => return true,
                (Some((positive, atom)), None) => _ = falsified.insert((!positive, atom)),
                _ => {}
            }
        }
        if falsified.len() == before {
            return false;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;

    const TEXT: &str = "fof(d,axiom, s <=> ![X]: p(X)). fof(d,axiom, t <=> ![X]: q(X)). fof(d,axiom, u <=> r).
        fof(d,axiom, s <=> ?[X]: p(X)). cnf(c,axiom, s | t | ~u). cnf(c,axiom, p(X) | q(Y) | ~r).
        cnf(c,axiom, p(X) | ~s). cnf(c,axiom, ~p(X) | s). cnf(c,axiom, ~r | u). cnf(c,axiom, s | t | u). cnf(c,axiom, s | t).";

    #[test]
    fn names_stand_for_their_components_and_for_nothing_stronger() {
        let problem = Problem::from_tptp(TEXT).unwrap();
        let definitions: Vec<_> = (0..4).map(|step| problem.steps[step].body.formula().into_owned()).collect();
        let clause = |step| problem.literals(step);
        assert!(is_split(clause(4), clause(5), &definitions[..3]));
        assert!(!is_split(clause(9), clause(5), &definitions[..3]));
        assert!(is_component(clause(6), &definitions[0]) && is_component(clause(8), &definitions[2]));
        assert!(!is_component(clause(7), &definitions[0]) && !is_component(clause(6), &definitions[3]));
        assert!(propagates(clause(10), &[clause(4), clause(9)]) && !propagates(clause(10), &[clause(4)]));
    }
}
