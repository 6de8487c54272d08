//! Checks `clausify` and `deny`: each clause must follow from the Skolemized formula, or from its negation.
//!
//! Prover9 does not say which Skolem symbol stands for which variable, so that is sought for all clauses of a
//! formula together.

use super::clauses::mirrored;
use crate::problem::{Connective, Formula, Literal, Quantifier};
use crate::term::{Cell, Flat, Head, Symbol, Symbols, Term, TermBuf, apply};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// The most subformulas of a normal form, and the most states of the search.
const MAX_PARTS: usize = 5_000;
const MAX_STATES: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Follows,
    /// The first clause that does not.
    Fails(usize),
    /// The formula is too large, or has several normal forms.
    Unknown,
}

/// A formula in negation normal form, without quantifiers. Its Skolem symbols are frozen variables.
enum Matrix {
    Literal(Literal),
    And(Vec<Matrix>),
    Or(Vec<Matrix>),
}

#[derive(Default)]
struct Skolemizer {
    values: FxHashMap<u32, TermBuf>,
    /// The universal variables in scope.
    scope: Vec<[Cell; 1]>,
    variables: u32,
    /// The arity of each Skolem symbol.
    arities: Vec<usize>,
    parts: usize,
    literals: FxHashSet<Literal>,
    /// Whether Prover9 may have clauses other than ours: it simplifies where an atom has both signs.
    is_ambiguous: bool,
}

impl Skolemizer {
    fn matrix(&mut self, formula: &Formula, positive: bool) -> Option<Matrix> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return None;
        }
        let join = |is_and: bool, parts| if is_and { Matrix::And(parts) } else { Matrix::Or(parts) };
        Some(match formula {
            Formula::Atom(atom) => {
                let literal =
                    Literal::new(positive, atom.substitute(|variable| self.values.get(&variable).map(Vec::as_slice)));
                let mut forms = mirrored(&literal.atom).into_iter().chain([literal.atom.clone()]);
                self.is_ambiguous |= forms.any(|atom| self.literals.contains(&Literal::new(!positive, atom)));
                self.literals.insert(literal.clone());
                literal.constant_value().map_or(Matrix::Literal(literal), |value| join(value, Vec::new()))
            }
            Formula::Not(inner) => self.matrix(inner, !positive)?,
            Formula::And(parts) => join(positive, self.all(parts, [positive; 2])?),
            Formula::Or(parts) => join(!positive, self.all(parts, [positive; 2])?),
            Formula::Binary(Connective::Implies, parts) => {
                join(!positive, self.all(&parts[..], [!positive, positive])?)
            }
            Formula::Binary(Connective::ImpliedBy, parts) => {
                join(!positive, self.all(&parts[..], [positive, !positive])?)
            }
            Formula::Binary(Connective::Iff, parts) => {
                self.is_ambiguous = true;
                let clauses = [self.all(&parts[..], [false, positive])?, self.all(&parts[..], [true, !positive])?];
                Matrix::And(clauses.map(Matrix::Or).into())
            }
            Formula::Binary(..) => return None,
            Formula::Quantified(quantifier, variables, body) => {
                let outer = self.scope.len();
                variables
                    .iter()
                    .for_each(|&variable| self.bind(variable, (*quantifier == Quantifier::All) == positive));
                let body = self.matrix(body, positive)?;
                self.scope.truncate(outer);
                body
            }
        })
    }

    /// Prover9's connectives have two parts.
    fn all(&mut self, parts: &[Formula], signs: [bool; 2]) -> Option<Vec<Matrix>> {
        parts.iter().zip(signs).map(|(part, positive)| self.matrix(part, positive)).collect()
    }

    fn bind(&mut self, variable: u32, is_universal: bool) {
        if is_universal {
            self.scope.push([Cell::variable(self.variables)]);
            self.values.insert(variable, vec![Cell::variable(self.variables)]);
            self.variables += 1;
        } else {
            self.values.insert(variable, apply(Symbol::frozen(self.arities.len() as u32), &self.scope));
            self.arities.push(self.scope.len());
        }
    }
}

/// A way to show that the formula is false wherever a clause is.
#[derive(Clone)]
struct State<'a> {
    clause: usize,
    /// The parts that are still to be shown false.
    pending: Vec<&'a Matrix>,
    values: BTreeMap<u32, &'a Term>,
    skolems: BTreeMap<u32, Symbol>,
}

impl<'a> State<'a> {
    fn matches(&mut self, pattern: &Term, atom: &'a Term, can_stand_for: &dyn Fn(Symbol, u32) -> bool) -> bool {
        let mut at = 0;
        pattern.iter().all(|cell| {
            let term = atom.at(at);
            at += if cell.is_variable() { term.len() } else { 1 };
            match (cell.head(), term[0].symbol()) {
                (Head::Variable(variable), _) => *self.values.entry(variable).or_insert(term) == term,
                (Head::Symbol(own), Some(symbol)) => match own.as_frozen() {
                    Some(skolem) if self.skolems.contains_key(&skolem) => self.skolems[&skolem] == symbol,
                    Some(skolem) => {
                        let is_free = !self.skolems.values().any(|&taken| taken == symbol);
                        self.skolems.insert(skolem, symbol);
                        is_free && can_stand_for(symbol, skolem)
                    }
                    None => own == symbol,
                },
                _ => false,
            }
        })
    }
}

/// Free variables are universal. Only symbols that are new may be Skolem symbols.
pub fn compare(
    formula: &Formula,
    positive: bool,
    clauses: &[&[Literal]],
    symbols: &Symbols,
    is_new: &dyn Fn(Symbol) -> bool,
) -> Verdict {
    let mut skolemizer = Skolemizer::default();
    let free = formula.free_variables();
    free.iter().for_each(|&variable| skolemizer.bind(variable, positive));
    let Some(matrix) = skolemizer.matrix(formula, positive) else { return Verdict::Unknown };
    let can_stand_for =
        |symbol, skolem: u32| is_new(symbol) && symbols.arity(symbol) == skolemizer.arities[skolem as usize];
    let start = |clause, skolems| State { clause, pending: vec![&matrix], values: BTreeMap::new(), skolems };
    let (mut states, mut started, mut furthest) = (vec![start(0, BTreeMap::new())], FxHashSet::default(), 0);
    for _ in 0..MAX_STATES {
        let Some(mut state) = states.pop() else {
            return if skolemizer.is_ambiguous { Verdict::Unknown } else { Verdict::Fails(furthest) };
        };
        match state.pending.pop() {
            None if state.clause + 1 == clauses.len() => return Verdict::Follows,
            None => {
                furthest = furthest.max(state.clause + 1);
                if started.insert((state.clause, state.skolems.clone())) {
                    states.push(start(state.clause + 1, state.skolems));
                }
            }
            Some(Matrix::Or(parts)) => {
                state.pending.extend(parts);
                states.push(state);
            }
            Some(Matrix::And(parts)) => {
                for part in parts {
                    let mut branch = state.clone();
                    branch.pending.push(part);
                    states.push(branch);
                }
            }
            Some(Matrix::Literal(literal)) => {
                let mirror = mirrored(&literal.atom);
                for other in clauses[state.clause].iter().filter(|other| other.positive == literal.positive) {
                    for pattern in mirror.iter().chain([&literal.atom]) {
                        let mut branch = state.clone();
                        if branch.matches(pattern, &other.atom, &can_stand_for) {
                            states.push(branch);
                        }
                    }
                }
            }
        }
    }
    Verdict::Unknown
}
