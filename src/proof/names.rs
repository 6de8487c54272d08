//! Spells out how clauses with names follow from their formula, in steps that any first-order prover can redo.
//!
//! To put a name for a part, a prover must find that part equal to itself, and under nested quantifiers even a small
//! one can defeat it. So such a name is defined clause by clause, and put in for one clause at a time. That takes a
//! step for each clause that the formula would have without the name. Where those are too many, the name stands for the
//! part as it is.

use super::pruning::{Origin, Usage};
use crate::problem::{Body, Connective, Formula, Inference, Literal, Quantifier, Step, StepId};
use crate::term::{Flat, Sort, Symbol, Symbols, Term, apply};
use rustc_hash::FxHashMap;

/// The most clauses that are spelt out for one formula.
const MAX_CLAUSES: usize = 600;

#[derive(Clone)]
struct Definition {
    step: StepId,
    /// If the name is defined clause by clause, and has several: the atom and the definition of each.
    conjuncts: Vec<(Formula, StepId)>,
}

pub struct Speller<'a> {
    usage: &'a Usage<'a>,
    steps: &'a mut Vec<Step>,
    /// Without a table for new symbols, no name is defined clause by clause.
    symbols: Option<&'a mut Symbols>,
    outlines: FxHashMap<Symbol, Vec<&'a Formula>>,
    /// The clauses of each name's part, were it and all within it defined clause by clause.
    counts: FxHashMap<Symbol, usize>,
    /// Names with more are not defined so.
    limit: usize,
    definitions: FxHashMap<Symbol, Definition>,
}

fn has_quantifier(formula: &Formula) -> bool {
    matches!(formula, Formula::Quantified(..)) || formula.parts().iter().any(has_quantifier)
}

fn literals(outline: &Formula) -> Vec<Literal> {
    match outline {
        Formula::Atom(atom) => vec![Literal::new(true, atom.clone())],
        Formula::Not(inner) => vec![Literal::new(false, inner.atoms()[0].to_vec())],
        _ => outline.parts().iter().flat_map(literals).collect(),
    }
}

fn replaced(outline: &Formula, name: Symbol, part: &Formula) -> Formula {
    fn replace(formula: &mut Formula, name: Symbol, part: &Formula) {
        match formula {
            Formula::Atom(atom) if atom.is(name) => *formula = part.clone(),
            _ => formula.parts_mut().iter_mut().for_each(|inner| replace(inner, name, part)),
        }
    }
    let mut result = outline.clone();
    replace(&mut result, name, part);
    result
}

fn joined(name: &Term, connective: Connective, meaning: Formula) -> Body {
    let sides = Box::new([Formula::Atom(name.to_vec()), meaning]);
    Body::Formula(Formula::Binary(connective, sides).quantified(Quantifier::All, name.variables().collect()))
}

impl<'a> Speller<'a> {
    pub fn new(usage: &'a Usage<'a>, steps: &'a mut Vec<Step>, symbols: Option<&'a mut Symbols>) -> Self {
        let (mut outlines, counts, definitions): (FxHashMap<_, Vec<_>>, _, _) = Default::default();
        for Origin { name, outline } in &usage.origins {
            name.iter().for_each(|&name| outlines.entry(name).or_default().push(outline));
        }
        let limit = if symbols.is_some() { MAX_CLAUSES } else { 0 };
        let mut speller = Self { usage, steps, symbols, outlines, counts, limit, definitions };
        // Inner names were made first.
        let mut names: Vec<Symbol> = speller.outlines.keys().copied().collect();
        names.sort_unstable();
        loop {
            for &name in &names {
                let count = speller.outlines[&name].iter().map(|outline| speller.count(outline));
                speller.counts.insert(name, count.fold(0, usize::saturating_add));
            }
            let spelt =
                usage.origins.iter().filter(|origin| origin.name.is_none_or(|name| !speller.is_by_clause(name)));
            let total = spelt.map(|origin| speller.count(&origin.outline) - 1).fold(0, usize::saturating_add);
            if total <= MAX_CLAUSES {
                return speller;
            }
            speller.limit /= 2;
        }
    }

    fn names_in(&self, outline: &Formula) -> Vec<Symbol> {
        literals(outline).iter().map(Literal::predicate).filter(|name| self.usage.names.contains_key(name)).collect()
    }

    fn is_by_clause(&self, name: Symbol) -> bool {
        self.counts.get(&name).is_some_and(|&count| count <= self.limit) && has_quantifier(self.usage.names[&name].1)
    }

    fn count(&self, outline: &Formula) -> usize {
        let names = self.names_in(outline).into_iter().filter(|&name| self.is_by_clause(name));
        names.map(|name| self.counts[&name]).fold(1, usize::saturating_mul)
    }

    fn add(&mut self, body: Body, inference: Inference, parents: Vec<StepId>) -> StepId {
        self.steps.push(Step { body, inference, parents });
        self.steps.len() - 1
    }

    fn define(&mut self, name: Symbol) -> Definition {
        if let Some(known) = self.definitions.get(&name) {
            return known.clone();
        }
        let ((atom, part), mut conjuncts) = (self.usage.names[&name], Vec::new());
        let outlines = if self.is_by_clause(name) { self.outlines[&name].clone() } else { Vec::new() };
        for inner in outlines.iter().flat_map(|outline| self.names_in(outline)).collect::<Vec<_>>() {
            self.define(inner);
        }
        for outline in outlines.iter().filter(|_| outlines.len() > 1) {
            let Some(symbols) = &mut self.symbols else { break };
            let conjunct = apply(symbols.fresh("sC", atom.len() - 1, Sort::Predicate), atom.arguments());
            let step =
                self.add(joined(&conjunct, Connective::Iff, (*outline).clone()), Inference::Definition, Vec::new());
            conjuncts.push((Formula::Atom(conjunct), step));
        }
        let meaning = match outlines[..] {
            [] => self.usage.used_of(part),
            [only] => only.clone(),
            _ => Formula::And(conjuncts.iter().map(|(conjunct, _)| conjunct.clone()).collect()),
        };
        let step = self.add(joined(atom, Connective::Iff, meaning), Inference::Definition, Vec::new());
        self.definitions.insert(name, Definition { step, conjuncts: conjuncts.clone() });
        Definition { step, conjuncts }
    }

    /// The step of a clause. `formula` is that of the formula, without its names.
    pub fn derive(&mut self, clause: &[Literal], origin: &Origin, formula: StepId) -> StepId {
        let Some(name) = origin.name else { return self.fold(&origin.outline, None, formula, clause.to_vec()) };
        let Definition { step, conjuncts } = self.define(name);
        if !self.is_by_clause(name) {
            return self.fold(&origin.outline, Some(self.usage.names[&name].0), step, clause.to_vec());
        }
        let number = self.outlines[&name].iter().position(|&outline| *outline == origin.outline);
        let conjunct = number.and_then(|number| conjuncts.get(number)).map(|&(_, step)| step);
        self.add(Body::Clause(clause.to_vec()), Inference::Naming, [step].into_iter().chain(conjunct).collect())
    }

    /// Derives the clause of an outline from `source`: the formula, or the definition of the name `owner`.
    fn fold(&mut self, outline: &Formula, owner: Option<&Term>, source: StepId, clause: Vec<Literal>) -> StepId {
        let names = self.names_in(outline);
        let Some(&name) = names.iter().find(|&&name| self.is_by_clause(name)) else {
            let unfold =
                |outline, name: &Symbol| replaced(&outline, *name, &self.usage.used_of(self.usage.names[name].1));
            let unfolded = names.iter().fold(outline.clone(), unfold);
            let body = match owner {
                Some(owner) => joined(owner, Connective::Implies, unfolded),
                None => Body::Formula(unfolded),
            };
            let mut parents = vec![self.add(body, Inference::Weakening, vec![source])];
            parents.extend(names.into_iter().map(|name| self.define(name).step));
            return self.add(Body::Clause(clause), Inference::Naming, parents);
        };
        let (definition, mut parents) = (self.define(name), Vec::new());
        let with = |part: &Formula| -> Vec<Literal> {
            clause.iter().filter(|literal| literal.predicate() != name).cloned().chain(literals(part)).collect()
        };
        for (number, inner) in self.outlines[&name].clone().into_iter().enumerate() {
            let mut step = self.fold(&replaced(outline, name, inner), owner, source, with(inner));
            if let Some((conjunct, its_definition)) = definition.conjuncts.get(number) {
                step = self.add(Body::Clause(with(conjunct)), Inference::Naming, vec![step, *its_definition]);
            }
            parents.push(step);
        }
        parents.push(definition.step);
        self.add(Body::Clause(clause), Inference::Naming, parents)
    }
}
