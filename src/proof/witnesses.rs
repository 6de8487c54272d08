//! The answer to a question: the values that a refutation gives to its outer existential variables.
//!
//! Each clause is followed with the tuples for which it holds unless one of them is an answer.

use super::check;
use crate::problem::{Formula, Inference, Literal, Quantifier, Step};
use crate::term::{Cell, Flat, Term, TermBuf, Unifier};
use rustc_hash::FxHashMap;

/// A longer disjunction answers nothing.
const MAX_TUPLES: usize = 100;
const MAX_CELLS: usize = 100_000;

/// Tuples of terms in a row, of which at least one is an answer. Nothing if there is no one question, if the axioms
/// contradict each other, or if a step does not show its substitution.
pub fn witnesses(steps: &[Step]) -> Option<Vec<TermBuf>> {
    let mut conjectures = steps.iter().filter(|step| step.is_conjecture());
    let (Some(question), None) = (conjectures.next(), conjectures.next()) else { return None };
    let (formula, mut variables) = (question.body.formula(), Vec::new());
    let mut rest = &*formula;
    while let Formula::Quantified(Quantifier::Exists, bound, body) = rest {
        variables.extend(bound.iter().map(|&variable| Cell::variable(variable)));
        rest = body;
    }
    if !question.has_role("question") || variables.is_empty() {
        return None;
    }
    let mut tuples: Vec<Vec<TermBuf>> = Vec::new();
    for step in steps {
        let mut own = if step.is_conjecture() { vec![variables.clone()] } else { inherited(step, steps, &tuples)? };
        own.sort();
        own.dedup();
        if own.len() > MAX_TUPLES {
            return None;
        }
        tuples.push(own);
    }
    tuples.pop().filter(|last| !last.is_empty())
}

fn inherited(step: &Step, steps: &[Step], tuples: &[Vec<TermBuf>]) -> Option<Vec<TermBuf>> {
    let parents: Vec<&Step> = step.parents.iter().map(|&parent| &steps[parent]).collect();
    let of_parents: Vec<&[TermBuf]> = step.parents.iter().map(|&parent| &tuples[parent][..]).collect();
    if of_parents.iter().all(|tuples| tuples.is_empty()) {
        return Some(Vec::new());
    }
    match step.inference {
        Inference::Detachment => after_detachment(step, &parents, &of_parents),
        // All parents but the definitions come from one formula, and keep its variables.
        Inference::Naming | Inference::Weakening => Some(of_parents.concat()),
        Inference::Negation
        | Inference::Miniscoping
        | Inference::Folding
        | Inference::NormalForm
        | Inference::Skolemization(_)
        | Inference::Clausification
        | Inference::Rewriting => {
            // These keep their first parent's variables, and may use the others at any instance.
            let is_open = |number: usize| parents[number].body.atoms().iter().any(|atom| !atom.is_ground());
            let is_lost = (1..parents.len()).any(|number| !of_parents[number].is_empty() && is_open(number));
            (!is_lost).then(|| of_parents.concat())
        }
        _ => {
            let (explanation, mut names) = (check::explanation(step, &parents)?, FxHashMap::default());
            let taken = step.body.atoms().iter().map(|atom| atom.variable_count()).max().unwrap_or(0);
            let mut open = |variable| {
                let next = taken + names.len() as u32;
                *names.entry(variable).or_insert(next)
            };
            let all = (0..).zip(of_parents).flat_map(|(parent, own)| own.iter().map(move |tuple| (parent, tuple)));
            all.map(|(parent, tuple)| explanation.instance(parent, tuple, &mut open)).collect()
        }
    }
}

fn after_detachment(step: &Step, parents: &[&Step], tuples: &[&[TermBuf]]) -> Option<Vec<TermBuf>> {
    let mut unifier = Unifier::default();
    let (mut atoms, mut values) = (Vec::new(), Vec::new());
    for (parent, own) in parents.iter().zip(tuples) {
        let literals = parent.body.literals()?;
        let row: Vec<&Term> =
            parent.body.atoms().into_iter().chain(own.iter().flat_map(|tuple| tuple.terms())).collect();
        let mut next = unifier.load(&row.concat().normalized());
        for (number, term) in row.iter().enumerate() {
            if number < literals.len() { &mut atoms } else { &mut values }.push(next);
            next = next.offset(term.len());
        }
    }
    let mut units = atoms.split_off(parents[0].body.literals()?.len());
    let conclusion: Option<&Literal> = step.body.literals()?.first();
    if let Some(literal) = conclusion {
        units.insert(check::resolved_place(step, parents)?, unifier.load(&literal.atom.frozen()));
    }
    let unifies = atoms.iter().zip(units).all(|(&atom, unit)| unifier.unify(atom, unit));
    if !unifies || values.iter().any(|&value| unifier.size_within(value, MAX_CELLS).is_none()) {
        return None;
    }
    let (taken, mut row) = (conclusion.map_or(0, |literal| literal.atom.variable_count()), Vec::new());
    unifier.write(&values, &mut row);
    let row = row.map_leaves(|cell| match (cell.as_variable(), cell.symbol().and_then(|symbol| symbol.as_frozen())) {
        (Some(open), _) => Cell::variable(taken + open),
        (_, Some(own)) => Cell::variable(own),
        _ => cell,
    });
    let width = tuples.iter().find_map(|own| own.first())?.terms().count();
    Some(row.terms().collect::<Vec<_>>().chunks(width).map(<[_]>::concat).collect())
}

#[cfg(test)]
mod tests {
    use crate::{Format, Notation, Options, Problem};

    #[test]
    fn every_search_gives_the_values_that_its_proof_uses() {
        let horn = "fof(a,axiom,likes(cat,milk)). fof(b,axiom,![X,Y]: (likes(X,Y) => wants(X,cup(Y)))).
            fof(q,question,?[X,Y]: wants(X,Y)).";
        let cases = "fof(a,axiom,p(a) | p(b)). fof(b,axiom,![X]: (p(X) <=> ~q(X))). fof(c,axiom,q(a) | q(b) | q(c)).
            fof(q,question,?[X]: p(X)).";
        for (text, strategy, expected) in [
            (horn, "psp", "[[cat,cup(milk)]|_]"),
            (horn, "superposition", "[[cat,cup(milk)]|_]"),
            (cases, "superposition", "[([a]|[b])|_]"),
        ] {
            let options = Options { strategy: Some(strategy.into()), threads: Some(1), ..Options::default() };
            let answer = crate::prove(Problem::from_tptp(text).unwrap(), &options).unwrap();
            let output = answer.write(Format::Tstp, Notation::Polish).unwrap();
            assert!(output.contains(&format!("% SZS answers Tuple {expected} for problem\n")), "{output}");
        }
    }
}
