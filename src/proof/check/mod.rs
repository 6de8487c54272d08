//! The checker that every answer passes before it is shown.
//!
//! It reads terms through their accessors and nothing more: it has its own unification, and uses neither the
//! search kernel nor the clausifier.

mod calculus;
mod clausal;
mod congruence;
mod covering;
mod distinctness;
mod evaluation;
mod forcing;
mod naming;
mod resolution;
mod scopes;
mod splitting;

pub use calculus::{Explanation, Path};
pub use covering::End;
pub use evaluation::model;

use crate::problem::{Body, Formula, Inference, Literal, Problem, Step, StepId};
use crate::term::{Flat, Symbol, Symbols};
use rustc_hash::FxHashSet;

/// Checks that each step follows and that the last is `$false`, or says which does not and why. The caller
/// answers for the leaves being formulas of the problem.
pub fn refutation(steps: &[Step], problem: &Problem) -> Result<(), (StepId, &'static str)> {
    let symbols_of = |step: &Step| step.body.atoms().into_iter().flat_map(Flat::symbols).collect::<Vec<_>>();
    let leaves = steps.iter().filter(|step| matches!(step.inference, Inference::Input { .. }));
    let mut known: FxHashSet<Symbol> = problem.inputs().chain(leaves).flat_map(symbols_of).collect();
    known.extend([Symbol::EQUAL, Symbol::TRUE, Symbol::FALSE]);
    let conjectures: Vec<&Body> = problem.inputs().filter(|step| step.is_conjecture()).map(|step| &step.body).collect();
    for (id, step) in steps.iter().enumerate() {
        let parents = step.parents.iter().map(|&parent| steps[..id].get(parent)).collect::<Option<Vec<_>>>();
        let parents = parents.ok_or((id, "a parent does not come before it"))?;
        follows(step, &parents, &known, &conjectures, &problem.symbols).map_err(|reason| (id, reason))?;
        known.extend(symbols_of(step));
    }
    match steps.last() {
        Some(last) if last.body.literals() == Some(&[]) && !last.is_conjecture() => Ok(()),
        _ => Err((steps.len().saturating_sub(1), "the last formula is not $false")),
    }
}

/// Which literal of its first parent a detachment concludes.
pub fn resolved_place(step: &Step, parents: &[&Step]) -> Option<usize> {
    let clauses = parents.iter().map(|parent| parent.body.literals()).collect::<Option<Vec<_>>>()?;
    resolution::place(step.body.literals()?, clauses[0], &clauses[1..]).filter(|&place| place < clauses[0].len())
}

/// How a step of the superposition calculus follows, if it does.
pub fn explanation(step: &Step, parents: &[&Step]) -> Option<Explanation> {
    let clauses = parents.iter().map(|parent| parent.body.literals()).collect::<Option<Vec<_>>>()?;
    calculus::explain(&step.inference, step.body.literals()?, &clauses)
}

fn follows(
    step: &Step,
    parents: &[&Step],
    known: &FxHashSet<Symbol>,
    conjectures: &[&Body],
    symbols: &Symbols,
) -> Result<(), &'static str> {
    if step.inference != Inference::Negation && parents.iter().any(|parent| parent.is_conjecture()) {
        return Err("a conjecture is used as if it were true");
    }
    let formulas = || parents.iter().map(|parent| parent.body.formula().into_owned()).collect::<Vec<_>>();
    let clauses = || parents.iter().map(|parent| parent.body.literals()).collect::<Option<Vec<&[Literal]>>>();
    let (holds, reason) = match (&step.inference, &step.body, parents) {
        (Inference::Input { .. }, _, []) => (true, ""),
        (Inference::Negation, Body::Formula(Formula::Not(claim)), [_, ..]) => {
            let all = formulas();
            let is_all = parents.iter().all(|parent| parent.is_conjecture())
                && parents.iter().map(|parent| &parent.body).eq(conjectures.iter().copied());
            (
                is_all && (all == [(**claim).clone()] || **claim == Formula::And(all)),
                "it is not the negation of the conjectures",
            )
        }
        (Inference::Definition, Body::Formula(formula), []) => {
            (clausal::defines(formula, known), "it does not define a new predicate")
        }
        (Inference::Definition, Body::Clause(clause), []) => {
            (clausal::defines_constant(clause, known), "it does not define a new constant")
        }
        (Inference::Distinctness, Body::Clause(clause), []) => {
            (distinctness::holds(clause, symbols), "TPTP does not say so of distinct objects")
        }
        (Inference::Miniscoping, Body::Formula(formula), [parent]) => {
            (scopes::is_miniscoped(formula, &parent.body.formula()), "moving its parent's quantifiers does not give it")
        }
        (Inference::Folding, Body::Formula(formula), [_, ..]) => {
            (clausal::is_folding(formula, &formulas()), "unfolding the definitions does not give its parent")
        }
        (Inference::Weakening, Body::Formula(formula), [parent]) => {
            (naming::is_weakening(formula, &parent.body.formula()), "it is not its parent without some conjuncts")
        }
        (Inference::Naming, Body::Clause(clause), [_, ..]) => {
            (naming::follows(clause, &formulas()), "the definitions do not give it from its parents")
        }
        (Inference::Direction, Body::Formula(formula), [parent]) => {
            (clausal::is_direction(formula, &parent.body.formula()), "it is no direction of its parent")
        }
        (Inference::NormalForm, Body::Formula(formula), [parent]) => {
            (clausal::is_normal_form(formula, &parent.body.formula(), true), "it is not its parent's normal form")
        }
        (Inference::Skolemization(_), Body::Formula(formula), [parent]) => {
            (clausal::is_skolemization(formula, &parent.body.formula(), known), "it is no sound Skolemization")
        }
        (Inference::Clausification, Body::Clause(clause), [parent]) => {
            (clausal::is_clause_of(clause, &parent.body.formula()), "it is no clause of its parent")
        }
        (Inference::Rewriting, Body::Clause(clause), [_, ..])
        | (Inference::EqualityAxiom, Body::Clause(clause), []) => {
            (clauses().is_some_and(|parents| congruence::follows(clause, &parents)), "it does not follow by rewriting")
        }
        (Inference::Detachment, Body::Clause(clause), [_, ..]) => {
            let holds = clauses().is_some_and(|parents| resolution::place(clause, parents[0], &parents[1..]).is_some());
            (holds, "it cannot be detached from its parents")
        }
        (inference, ..) if inference.is_on_clauses() => {
            (explanation(step, parents).is_some(), "its rule does not give it from its parents")
        }
        (Inference::Component, Body::Clause(clause), [definition]) => {
            (splitting::is_component(clause, &definition.body.formula()), "it is not what its parent defines")
        }
        (Inference::Splitting, Body::Clause(clause), [Step { body: Body::Clause(parent), .. }, ..]) => {
            (splitting::is_split(clause, parent, &formulas()[1..]), "it does not name the components of its parent")
        }
        (Inference::Propagation, Body::Clause(clause), [_, ..]) => {
            let holds = clauses().is_some_and(|parents| splitting::propagates(clause, &parents));
            (holds, "it does not follow by unit propagation")
        }
        _ => (false, "its form or number of parents does not fit its inference"),
    };
    if holds { Ok(()) } else { Err(reason) }
}
