//! From formulas to clauses: negate the conjectures, miniscope, take the negation normal form, Skolemize, name
//! subformulas and distribute. Each stage is a step of the derivation.

mod definitions;
mod distinct;
mod miniscope;
mod naming;
pub mod relevance;
mod simplify;
mod unused;

pub use simplify::Unfolding;

use super::formula::union;
use crate::problem::{Body, Connective, Formula, Inference, Literal, Problem, Quantifier, StepId};
use crate::term::{Cell, Flat, Sort, Symbols, Term, TermBuf, apply};
use naming::{name_disjuncts, name_equivalences};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clausifier {
    /// The most clauses that a product may have. With 0, quantified parts of a disjunction are named too.
    pub naming: u32,
    pub miniscope: bool,
}

impl Clausifier {
    /// The D-term searches and the model finder want few new symbols.
    pub const PLAIN: Self = Self { naming: 32, miniscope: false };
}

impl Problem {
    /// The clauses of the problem, each with the input or negated conjecture that it comes from.
    pub(crate) fn clausify(&mut self, clausifier: Clausifier) -> Vec<(StepId, StepId)> {
        let (conjectures, mut sources): (Vec<_>, Vec<_>) =
            (0..self.steps.len()).partition(|&step| self.steps[step].is_conjecture());
        if !conjectures.is_empty() {
            let claims = conjectures.iter().map(|&step| self.steps[step].body.formula().into_owned()).collect();
            let claim = Formula::conjunction(claims);
            sources.push(self.derive(Body::Formula(claim.signed(false)), Inference::Negation, conjectures));
        }
        sources.extend(self.distinctness_axioms());
        let mut clauses = Vec::new();
        for source in sources {
            clauses.extend(self.clauses_of(source, clausifier).into_iter().map(|clause| (clause, source)));
        }
        clauses
    }

    fn clauses_of(&mut self, mut step: StepId, clausifier: Clausifier) -> Vec<StepId> {
        let mut formula = match &self.steps[step].body {
            Body::Formula(formula) => formula.clone(),
            // Typed goals stay as they are, since two of them may be the same.
            Body::Clause(_) if self.letters.is_some() => return vec![step],
            Body::Clause(literals) => {
                return match tidied(literals.clone()) {
                    Some(tidy) if tidy.len() == literals.len() => vec![step],
                    Some(tidy) => vec![self.derive(Body::Clause(tidy), Inference::Clausification, vec![step])],
                    None => Vec::new(),
                };
            }
        };
        if clausifier.miniscope
            && let Some(miniscoped) = miniscope::miniscoped(&formula)
        {
            step = self.derive(Body::Formula(miniscoped.clone()), Inference::Miniscoping, vec![step]);
            formula = miniscoped;
        }
        let (mut clauses, mut parents, mut definitions) = (Vec::new(), vec![step], Vec::new());
        name_equivalences(&mut formula, &mut self.symbols, &mut definitions);
        for definition in definitions {
            let step = self.derive(Body::Formula(definition.clone()), Inference::Definition, Vec::new());
            parents.push(step);
            self.distribute(step, &definition, clausifier, &mut clauses);
        }
        if parents.len() > 1 {
            step = self.derive(Body::Formula(formula.clone()), Inference::Folding, parents);
        }
        self.distribute(step, &formula, clausifier, &mut clauses);
        clauses
    }

    fn distribute(&mut self, mut step: StepId, formula: &Formula, clausifier: Clausifier, clauses: &mut Vec<StepId>) {
        let mut normal = normal_form(formula, true).0;
        if normal != *formula {
            step = self.derive(Body::Formula(normal.clone()), Inference::NormalForm, vec![step]);
        }
        let mut skolemizer = Skolemizer { symbols: &mut self.symbols, scope: FxHashMap::default(), made: Vec::new() };
        skolemizer.visit(&mut normal);
        let made = skolemizer.made;
        if !made.is_empty() {
            step = self.derive(Body::Formula(normal.clone()), Inference::Skolemization(made), vec![step]);
        }
        name_disjuncts(&mut normal, clausifier.naming, &mut self.symbols);
        let mut sets = Vec::new();
        let own = clause_set(&normal, &mut sets);
        if !sets.is_empty() {
            step = self.derive(Body::Formula(normal), Inference::NamedParts, vec![step]);
        }
        for literals in sets.into_iter().chain(own).filter_map(tidied) {
            clauses.push(self.derive(Body::Clause(literals), Inference::Clausification, vec![step]));
        }
    }
}

/// A clause without repeated and false literals, or nothing for a tautology.
pub(super) fn tidied(mut literals: Vec<Literal>) -> Option<Vec<Literal>> {
    literals.retain(|literal| literal.constant_value() != Some(false));
    if literals.len() > 1 {
        let mut seen = FxHashSet::default();
        literals.retain(|literal| seen.insert(literal.clone()));
        let is_opposed = |literal: &Literal| seen.contains(&Literal::new(false, literal.atom.clone()));
        if literals.iter().any(|literal| literal.positive && is_opposed(literal)) {
            return None;
        }
    }
    literals.iter().all(|literal| literal.constant_value().is_none()).then_some(literals)
}

/// The negation normal form of a formula or its negation, without idle quantifiers, and its free variables.
fn normal_form(formula: &Formula, positive: bool) -> (Formula, BTreeSet<u32>) {
    let join = |conjunction: bool, parts: Vec<(Formula, BTreeSet<u32>)>| {
        let (parts, free): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let free = free.into_iter().fold(BTreeSet::new(), union);
        (if conjunction { Formula::And(parts) } else { Formula::Or(parts) }, free)
    };
    let all = |parts: &[Formula]| parts.iter().map(|part| normal_form(part, positive)).collect();
    match formula {
        Formula::Atom(atom) => (formula.clone().signed(positive), atom.variables().collect()),
        Formula::Not(inner) => normal_form(inner, !positive),
        Formula::And(parts) => join(positive, all(parts)),
        Formula::Or(parts) => join(!positive, all(parts)),
        Formula::Quantified(quantifier, bound, body) => {
            let (body, mut free) = normal_form(body, positive);
            let used = bound.iter().copied().filter(|variable| free.remove(variable)).collect();
            (body.quantified(quantifier.under(positive), used), free)
        }
        Formula::Binary(connective, parts) => {
            let pair = |left, right| vec![normal_form(&parts[0], left), normal_form(&parts[1], right)];
            match connective {
                Connective::Implies => join(!positive, pair(!positive, positive)),
                Connective::ImpliedBy => join(!positive, pair(positive, !positive)),
                Connective::Nor => join(positive, pair(!positive, !positive)),
                Connective::Nand => join(!positive, pair(!positive, !positive)),
                Connective::Iff | Connective::Xor => {
                    let alike = positive == (*connective == Connective::Iff);
                    join(true, vec![join(false, pair(false, alike)), join(false, pair(true, !alike))])
                }
            }
        }
    }
}

struct Skolemizer<'a> {
    symbols: &'a mut Symbols,
    scope: FxHashMap<u32, TermBuf>,
    made: Vec<(u32, TermBuf)>,
}

impl Skolemizer<'_> {
    fn visit(&mut self, formula: &mut Formula) {
        match formula {
            Formula::Atom(atom) => *atom = atom.substitute(|variable| self.scope.get(&variable).map(Vec::as_slice)),
            Formula::Quantified(Quantifier::Exists, ..) => {
                let mut universals = BTreeSet::new();
                for variable in formula.free_variables() {
                    match self.scope.get(&variable) {
                        Some(term) => universals.extend(term.variables()),
                        None => _ = universals.insert(variable),
                    }
                }
                let Formula::Quantified(_, bound, body) = std::mem::replace(formula, Formula::And(Vec::new())) else {
                    unreachable!("matched above")
                };
                for &variable in &bound {
                    let symbol = self.symbols.fresh("sK", universals.len(), Sort::Function);
                    let term = apply(symbol, universals.iter().map(|&universal| [Cell::variable(universal)]));
                    self.made.push((variable, term.clone()));
                    self.scope.insert(variable, term);
                }
                *formula = *body;
                self.visit(formula);
                bound.iter().for_each(|variable| _ = self.scope.remove(variable));
            }
            _ => formula.parts_mut().iter_mut().for_each(|part| self.visit(part)),
        }
    }
}

/// Puts a term for the first existential variable of a formula in negation normal form, if it has one.
pub fn skolemize_first(formula: &mut Formula, term: &Term) -> bool {
    let Formula::Quantified(Quantifier::Exists, bound, body) = formula else {
        return formula.parts_mut().iter_mut().any(|part| skolemize_first(part, term));
    };
    body.instantiate(bound.remove(0), term);
    if bound.is_empty() {
        *formula = std::mem::replace(body, Formula::And(Vec::new()));
    }
    true
}

/// The clauses of its named parts go to `definitions`.
fn clause_set(formula: &Formula, definitions: &mut Vec<Vec<Literal>>) -> Vec<Vec<Literal>> {
    let unit = |positive, atom: &Formula| vec![vec![Literal::new(positive, atom.atoms()[0].to_vec())]];
    match formula {
        Formula::Atom(_) => unit(true, formula),
        Formula::Not(atom) => unit(false, atom),
        Formula::Binary(_, sides) => {
            let implied = product(unit(false, &sides[0]), clause_set(&sides[1], definitions));
            definitions.extend(implied);
            unit(true, &sides[0])
        }
        _ => {
            let combine = if matches!(formula, Formula::Or(_)) { product } else { joined };
            formula.parts().iter().map(|part| clause_set(part, definitions)).reduce(combine).unwrap_or_default()
        }
    }
}

/// Appends the shorter to the longer, so that deep nests stay linear.
fn joined<T>(left: Vec<T>, right: Vec<T>) -> Vec<T> {
    let (mut long, short) = if 8 * left.len() < right.len() { (right, left) } else { (left, right) };
    long.extend(short);
    long
}

fn product(mut left: Vec<Vec<Literal>>, mut right: Vec<Vec<Literal>>) -> Vec<Vec<Literal>> {
    if left.len() == 1 && right.len() == 1 {
        return vec![joined(left.remove(0), right.remove(0))];
    }
    left.iter().flat_map(|first| right.iter().map(move |second| [&first[..], second].concat())).collect()
}
