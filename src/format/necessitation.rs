//! pmGenerator's rule `N`: from `p` to `Lp`.

use super::Hilbert;
use crate::problem::notation::Notation;
use crate::problem::{Body, ClauseId, Inference, Literal, Problem, Step, System};
use crate::term::{Cell, Flat, Symbol, apply};

fn necessarily(problem: &Problem) -> Option<Symbol> {
    problem.letters.as_ref()?.iter().find(|&(_, &letter)| letter == 'L').map(|(&symbol, _)| symbol)
}

/// Adds the rule to a problem of typed formulas, after its other clauses.
pub fn add_to(problem: &mut Problem) {
    let (Some(necessarily), Some(first)) = (necessarily(problem), problem.literals(0).first()) else { return };
    let (theorem, premise) = (first.predicate(), [Cell::variable(0)]);
    let conclusion = apply(necessarily, [premise]);
    let literals =
        vec![Literal::new(false, apply(theorem, [premise])), Literal::new(true, apply(theorem, [conclusion]))];
    let inference = Inference::Input { name: "necessitation".into(), role: "axiom".into() };
    problem.steps.push(Step { body: Body::Clause(literals), inference, parents: Vec::new() });
}

/// The rule, if a system of typed formulas has it.
pub fn rule(system: &System) -> Option<ClauseId> {
    let (calculus, premise) = (system.calculus.as_ref()?, [Cell::variable(0)]);
    let conclusion = calculus.assertion(&apply(necessarily(&system.problem)?, [premise]));
    let cells = [conclusion, calculus.assertion(&premise)].concat().normalized();
    system.rules().find(|(_, rule)| rule.cells == cells).map(|(id, _)| id)
}

/// As [`Hilbert::of`], for the notations that can spell the rule.
pub fn hilbert(system: &System, notation: Notation) -> Option<Hilbert<'_>> {
    if rule(system).is_none() || system.rules().count() != 2 {
        return Hilbert::of(system, notation);
    }
    let (calculus, letters) = (system.calculus.as_ref()?, system.problem.letters.clone()?);
    Some(Hilbert { system, calculus, letters, notation, axioms: system.axioms().map(|(id, _)| id).collect() })
}
