//! Checks the inferences of the superposition calculus. A step carries no hints: each way of drawing it is tried,
//! until one gives a clause that subsumes the conclusion.

use super::covering::{End, Matcher, cover};
use crate::problem::{Inference, Literal};
use crate::term::{Cell, Flat, Symbol, Term, TermBuf, apply};
use rustc_hash::FxHashMap;

/// A unifier can be exponentially large, so no instance may have more cells than this.
const MAX_CELLS: usize = 1 << 23;

/// The symbols above a subterm of an atom, each with the number of the argument that leads there.
pub type Path = Vec<(Symbol, usize)>;

/// Bindings that are applied one after the other.
type Bindings = Vec<(u32, TermBuf)>;

/// How a step follows. The literals of all its parents are numbered in one row.
pub struct Explanation {
    pub ends: Vec<End>,
    /// Where the equation has been applied: the literal, and the path in it.
    pub rewrites: Vec<(usize, Path)>,
    bindings: Bindings,
    values: FxHashMap<u32, TermBuf>,
}

impl Explanation {
    /// Terms over a parent's variables, in those of the conclusion. `open` names each variable that is left open.
    pub fn instance(&self, parent: u32, terms: &Term, mut open: impl FnMut(u32) -> u32) -> Option<TermBuf> {
        let terms = instance(&renamed(terms, parent), &self.bindings)?;
        let mut values = self.values.clone();
        for variable in terms.variables() {
            values.entry(variable).or_insert_with(|| vec![Cell::variable(open(variable))]);
        }
        Some(terms.substitute(|variable| values.get(&variable).map(Vec::as_slice)))
    }
}

/// The first parent gets the even variables, and the second the odd ones.
fn renamed(terms: &Term, parent: u32) -> TermBuf {
    terms.map_leaves(|cell| cell.as_variable().map_or(cell, |variable| Cell::variable(2 * variable + parent)))
}

fn instance(terms: &Term, bindings: &[(u32, TermBuf)]) -> Option<TermBuf> {
    let mut terms = terms.to_vec();
    for (variable, value) in bindings {
        let copies = terms.variables().filter(|other| other == variable).count();
        if copies * value.len() > MAX_CELLS {
            return None;
        }
        if copies > 0 {
            terms = terms.substitute(|other| (other == *variable).then_some(value));
        }
    }
    Some(terms)
}

/// Robinson's algorithm.
fn unifier(left: &Term, right: &Term) -> Option<Bindings> {
    if left[0].symbol().zip(right[0].symbol()).is_some_and(|(f, g)| f != g) {
        return None;
    }
    let (mut left, mut right, mut bindings) = (left.to_vec(), right.to_vec(), Vec::new());
    while let Some(at) = left.iter().zip(&right).position(|(a, b)| a.head() != b.head()) {
        let (variable, value) = match (left[at].as_variable(), right[at].as_variable()) {
            (Some(variable), _) => (variable, right.at(at)),
            (_, Some(variable)) => (variable, left.at(at)),
            _ => return None,
        };
        if value.variables().any(|other| other == variable) {
            return None;
        }
        let binding = [(variable, value.to_vec())];
        (left, right) = (instance(&left, &binding)?, instance(&right, &binding)?);
        bindings.extend(binding);
    }
    Some(bindings)
}

/// One way of drawing an inference.
#[derive(Clone)]
struct Attempt {
    literals: Vec<Literal>,
    ends: Vec<Option<End>>,
    rewrites: Vec<(usize, Path)>,
    bindings: Bindings,
}

impl Attempt {
    fn bound(&self, bindings: Bindings) -> Option<Self> {
        let bind = |literal: &Literal| Some(Literal::new(literal.positive, instance(&literal.atom, &bindings)?));
        let literals = self.literals.iter().map(bind).collect::<Option<_>>()?;
        let bindings = self.bindings.iter().cloned().chain(bindings).collect();
        Some(Self { literals, ends: self.ends.clone(), rewrites: self.rewrites.clone(), bindings })
    }

    fn ending(mut self, literal: usize, end: End) -> Self {
        self.ends[literal] = Some(end);
        self
    }

    /// The sides of a positive equation.
    fn equation(&self, literal: usize, is_mirrored: bool) -> Option<(&Term, &Term)> {
        let Literal { positive: true, atom } = &self.literals[literal] else { return None };
        atom.sides().map(|(left, right)| if is_mirrored { (right, left) } else { (left, right) })
    }

    fn rewrite(&mut self, literal: usize, at: usize, new: &Term) {
        let atom = &mut self.literals[literal].atom;
        self.rewrites.push((literal, atom.path(at)));
        *atom = atom.replaced(at, new);
    }

    fn resolving_equation(&self, literal: usize) -> Option<Self> {
        let Literal { positive: false, atom } = &self.literals[literal] else { return None };
        let (left, right) = atom.sides()?;
        Some(self.bound(unifier(left, right)?)?.ending(literal, End::Trivial))
    }

    fn explains(&self, conclusion: &[Literal]) -> Option<Explanation> {
        let mut ends = self.ends.clone();
        let values = cover(&self.literals, &mut ends, conclusion)?.values;
        Some(Explanation {
            ends: ends.into_iter().collect::<Option<_>>()?,
            rewrites: self.rewrites.clone(),
            bindings: self.bindings.clone(),
            values: values.into_iter().map(|(variable, value)| (variable, value.to_vec())).collect(),
        })
    }
}

/// The premises of a step, in one row, and its conclusion.
struct Claim<'a> {
    premises: Attempt,
    /// The literals of the first parent.
    first: usize,
    conclusion: &'a [Literal],
}

pub fn explain(inference: &Inference, conclusion: &[Literal], parents: &[&[Literal]]) -> Option<Explanation> {
    let apart = |(number, parent): (u32, &&[Literal])| -> Vec<Literal> {
        parent.iter().map(|literal| Literal::new(literal.positive, renamed(&literal.atom, number))).collect()
    };
    let literals: Vec<_> = (0..).zip(parents).flat_map(apart).collect();
    let premises = Attempt { ends: vec![None; literals.len()], literals, rewrites: Vec::new(), bindings: Vec::new() };
    let claim = Claim { premises, first: parents.first()?.len(), conclusion };
    match (inference, parents.len()) {
        // A factor is subsumed by its parent.
        (Inference::Factoring, 1) => claim.premises.explains(conclusion),
        (Inference::EqualityResolution, 1) => {
            (0..claim.first).find_map(|literal| claim.premises.resolving_equation(literal)?.explains(conclusion))
        }
        (Inference::EqualityFactoring, 1) => {
            readings(0..claim.first).find_map(|one| readings(0..claim.first).find_map(|other| claim.factor(one, other)))
        }
        (Inference::Resolution, 2) => claim.with_each_pair(Claim::resolve),
        (Inference::Superposition, 2) => claim.with_each_pair(Claim::superpose),
        (Inference::Demodulation, 2) => claim.with_each_pair(Claim::demodulate),
        _ => None,
    }
}

/// A literal's number, and whether it is read from right to left.
type Reading = (usize, bool);

fn readings(literals: std::ops::Range<usize>) -> impl Iterator<Item = Reading> {
    literals.flat_map(|literal| [(literal, false), (literal, true)])
}

impl Claim<'_> {
    fn with_each_pair(&self, draw: fn(&Self, usize, Reading) -> Option<Explanation>) -> Option<Explanation> {
        readings(self.first..self.premises.literals.len())
            .find_map(|second| (0..self.first).find_map(|first| draw(self, first, second)))
    }

    fn resolve(&self, first: usize, (second, is_mirrored): Reading) -> Option<Explanation> {
        let (one, other) = (&self.premises.literals[first], &self.premises.literals[second]);
        if one.positive == other.positive {
            return None;
        }
        let bindings = if is_mirrored {
            let (left, right) = other.atom.sides()?;
            unifier(&one.atom, &apply(Symbol::EQUAL, [right, left]))?
        } else {
            unifier(&one.atom, &other.atom)?
        };
        let attempt = self.premises.bound(bindings)?.ending(first, End::Pivot { is_mirrored: false });
        attempt.ending(second, End::Pivot { is_mirrored }).explains(self.conclusion)
    }

    /// Every occurrence in the first parent is replaced.
    fn superpose(&self, into: usize, (from, is_mirrored): Reading) -> Option<Explanation> {
        let (left, _) = self.premises.equation(from, is_mirrored)?;
        let mut subterms = self.premises.literals[into].atom.subterms().skip(1).filter(|term| !term[0].is_variable());
        subterms.find_map(|subterm| {
            let mut attempt = self.premises.bound(unifier(left, subterm)?)?.ending(from, End::Pivot { is_mirrored });
            let (old, new) = attempt.equation(from, is_mirrored).map(|(old, new)| (old.to_vec(), new.to_vec()))?;
            for literal in 0..self.first {
                let atom = &attempt.literals[literal].atom;
                let found: Vec<usize> = (1..atom.len()).rev().filter(|&at| atom.at(at) == old).collect();
                found.into_iter().for_each(|at| attempt.rewrite(literal, at, &new));
            }
            attempt.explains(self.conclusion)
        })
    }

    /// One occurrence is replaced. If that makes the sides of a negative equation unify, it may go.
    fn demodulate(&self, into: usize, (from, is_mirrored): Reading) -> Option<Explanation> {
        let (left, right) = self.premises.equation(from, is_mirrored)?;
        let atom = &self.premises.literals[into].atom;
        (1..atom.len()).rev().find_map(|at| {
            let mut matcher = Matcher::default();
            if !matcher.matches(left, atom.at(at)) {
                return None;
            }
            let bindings: Bindings =
                matcher.values.iter().map(|(&variable, value)| (variable, value.to_vec())).collect();
            let new = instance(right, &bindings)?;
            let mut attempt = self.premises.bound(bindings)?.ending(from, End::Pivot { is_mirrored });
            attempt.rewrite(into, at, &new);
            attempt.explains(self.conclusion).or_else(|| attempt.resolving_equation(into)?.explains(self.conclusion))
        })
    }

    /// From `s = t | u = v`, where `s` and `u` unify, to `t != v | u = v`.
    fn factor(&self, one: Reading, other: Reading) -> Option<Explanation> {
        let ((s, t), (u, v)) = (self.premises.equation(one.0, one.1)?, self.premises.equation(other.0, other.1)?);
        if one.0 == other.0 {
            return None;
        }
        let mut attempt = self.premises.clone();
        attempt.literals[one.0] = Literal::new(false, apply(Symbol::EQUAL, [t, v]));
        attempt.bound(unifier(s, u)?)?.explains(self.conclusion)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;

    fn follows(inference: &Inference, conclusion: &str, parents: &[&str]) -> bool {
        let text: String = [&conclusion].into_iter().chain(parents).map(|c| format!("cnf(c,axiom,{c}).")).collect();
        let problem = Problem::from_tptp(&text).unwrap();
        let parents: Vec<_> = (1..problem.steps.len()).map(|step| problem.literals(step)).collect();
        explain(inference, problem.literals(0), &parents).is_some()
    }

    #[test]
    fn each_rule_takes_its_conclusion_and_refuses_a_stronger_one() {
        use Inference::*;
        for (inference, parents, right, wrong) in [
            (Resolution, &["p(X) | q(X)", "~p(f(Y)) | r(Y)"][..], "r(Z) | q(f(Z))", "r(Z) | q(f(W))"),
            (Resolution, &["a = X | q(X)", "b != a"], "q(b)", "q(c)"),
            (Resolution, &["p(X,X) | q", "~p(Y,f(Y))"], "", "q"),
            (Factoring, &["p(X) | p(a) | b != b"], "p(a)", "p(b)"),
            (EqualityResolution, &["f(X) != f(a) | p(X)"], "p(a)", "p(X)"),
            (EqualityFactoring, &["f(X) = a | f(b) = X"], "a != b | f(b) = b", "f(b) = b"),
            (Superposition, &["p(f(X),f(X))", "a = f(b) | q"], "q | p(a,a)", "p(a,a)"),
            (Superposition, &["p(f(X))", "f(a) != b"], "", "p(b)"),
            (Demodulation, &["p(f(a),f(a),X)", "f(X) = X"], "p(a,f(a),Y)", "p(b,f(a),Y)"),
            (Demodulation, &["g(f(a)) != g(f(b)) | q", "f(X) = f(Y)"], "q", "$false"),
        ] {
            assert!(right.is_empty() || follows(&inference, right, parents), "{right}");
            assert!(!follows(&inference, wrong, parents), "{wrong}");
        }
    }
}
