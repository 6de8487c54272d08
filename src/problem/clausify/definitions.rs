//! Gets rid of equations that only encode or define something.

use crate::problem::{Literal, Problem, StepId};
use crate::term::{Cell, Flat, Symbol, Term, TermBuf, apply};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

const MAX_DEFINITIONS: usize = 256;
/// Unfolding may add this many cells to a term. If one grows more, nothing is unfolded.
const MAX_GROWTH: usize = 4_000;

/// `symbol(X0, ..., Xn) = meaning`, as the step says.
#[derive(Clone)]
struct Definition {
    symbol: Symbol,
    meaning: TermBuf,
    step: StepId,
}

type Definitions = FxHashMap<Symbol, Definition>;

impl Problem {
    /// Both readings of a positive unit equation.
    fn orientations(&self, clause: StepId) -> impl Iterator<Item = (&Term, &Term)> {
        let sides = match self.literals(clause) {
            [Literal { positive: true, atom }] => atom.sides(),
            _ => None,
        };
        sides.into_iter().flat_map(|(left, right)| [(left, right), (right, left)])
    }

    /// How often each symbol occurs in the literals that `counted` picks.
    fn occurrences(&self, clauses: &[StepId], counted: impl Fn(&Literal) -> bool) -> Vec<usize> {
        let mut counts = vec![0; self.symbols.count()];
        for literal in clauses.iter().flat_map(|&clause| self.literals(clause)).filter(|literal| counted(literal)) {
            literal.atom.symbols().for_each(|symbol| counts[symbol.index()] += 1);
        }
        counts
    }

    /// Undoes the encoding of Horn clauses as unit equations: given `if(X,X,Y,Z) = Y`, the equation
    /// `if(a,b,c,d) = d` says that `a = b` implies `c = d`. Returns the clauses and the symbols like `if` that
    /// are gone, or the same clauses if one would stay.
    pub(crate) fn without_conditionals(&mut self, clauses: Vec<StepId>) -> (Vec<StepId>, Vec<Symbol>) {
        let mut conditionals = FxHashMap::default();
        for &clause in &clauses {
            let found = self.orientations(clause).find_map(|(left, right)| as_conditional(left, right));
            conditionals.extend(found.map(|symbol| (symbol, clause)));
        }
        let axioms: FxHashSet<StepId> = conditionals.values().copied().collect();
        let mut decoded = Vec::new();
        for &clause in clauses.iter().filter(|clause| !axioms.contains(clause)) {
            let found = self.conditional_clause(clause, &conditionals);
            decoded.extend(found.map_or(Some(clause), |(literals, parents)| self.rewritten(literals, parents)));
        }
        let counts = self.occurrences(&decoded, |_| true);
        let are_gone = conditionals.keys().all(|symbol| counts[symbol.index()] == 0);
        if are_gone { (decoded, conditionals.into_keys().collect()) } else { (clauses, Vec::new()) }
    }

    /// The same encoding packs several goals as `tuple(a,b) != tuple(c,d)`. That loses no model of Horn clauses, which
    /// have an infinite one and so room for an injective `tuple`.
    pub(super) fn unpack_tuples(&mut self, clauses: Vec<StepId>) -> Vec<StepId> {
        if !self.are_horn(&clauses) {
            return clauses;
        }
        let counts = self.occurrences(&clauses, |_| true);
        let unpack = |clause| {
            self.tuple_clause(clause, &counts).map_or(Some(clause), |literals| self.rewritten(literals, vec![clause]))
        };
        clauses.into_iter().filter_map(unpack).collect()
    }

    fn conditional_clause(&self, clause: StepId, conditionals: &FxHashMap<Symbol, StepId>) -> Option<Decoded> {
        self.orientations(clause).find_map(|(mut left, right)| {
            let (mut literals, mut parents) = (Vec::new(), vec![clause]);
            while let Some(&axiom) = left[0].symbol().and_then(|symbol| conditionals.get(&symbol)) {
                let parts: Vec<&Term> = left.arguments().collect();
                if parts[3] != right {
                    break;
                }
                literals.push(Literal::new(false, apply(Symbol::EQUAL, &parts[..2])));
                parents.extend((!parents.contains(&axiom)).then_some(axiom));
                left = parts[2];
            }
            literals.push(Literal::new(true, apply(Symbol::EQUAL, [left, right])));
            (literals.len() > 1).then_some((literals, parents))
        })
    }

    fn tuple_clause(&self, clause: StepId, counts: &[usize]) -> Option<Vec<Literal>> {
        let [Literal { positive: false, atom }] = self.literals(clause) else { return None };
        let (left, right) = atom.sides()?;
        left[0].symbol().filter(|&tuple| right.is(tuple) && counts[tuple.index()] == 2)?;
        let pairs = left.arguments().zip(right.arguments());
        Some(pairs.map(|(a, b)| Literal::new(false, apply(Symbol::EQUAL, [a, b]))).collect())
    }

    /// Replaces defined symbols by their meanings everywhere, and drops the definitions.
    pub(super) fn unfold_definitions(&mut self, clauses: Vec<StepId>) -> Vec<StepId> {
        let definitions = self.choose_definitions(&clauses);
        if definitions.is_empty() {
            return clauses;
        }
        let defining: FxHashSet<StepId> = definitions.values().map(|definition| definition.step).collect();
        let mut result = Vec::new();
        for &clause in clauses.iter().filter(|clause| !defining.contains(clause)) {
            let mut used = BTreeSet::new();
            let unfold = |literal: &Literal| {
                let atom = unfolded(&literal.atom, &definitions, literal.atom.len() + MAX_GROWTH, &mut used)?;
                Some(Literal::new(literal.positive, atom))
            };
            let Some(literals) = self.literals(clause).iter().map(unfold).collect::<Option<Vec<_>>>() else {
                return clauses;
            };
            if used.is_empty() {
                result.push(clause);
            } else {
                result.extend(self.rewritten(literals, [clause].into_iter().chain(used).collect()));
            }
        }
        result
    }

    /// Definitions without a cycle. Where symbols define each other, those that the axioms use stay.
    fn choose_definitions(&self, clauses: &[StepId]) -> Definitions {
        let both_ways = |&step: &StepId| self.orientations(step).filter_map(move |sides| as_definition(sides, step));
        let mut candidates: Vec<_> = clauses.iter().flat_map(both_ways).take(MAX_DEFINITIONS).collect();
        let counts = self.occurrences(clauses, |literal| literal.positive && !literal.atom.is(Symbol::EQUAL));
        candidates.sort_by_key(|candidate| (counts[candidate.symbol.index()], candidate.symbol));
        let mut chosen = Definitions::default();
        for rivals in candidates.chunk_by(|a, b| a.symbol == b.symbol) {
            let sizes = rivals.iter().filter_map(|rival| {
                let meaning = unfolded(&rival.meaning, &chosen, MAX_GROWTH, &mut BTreeSet::new())?;
                meaning.symbols().all(|symbol| symbol != rival.symbol).then_some((meaning.len(), rival))
            });
            if let Some((_, smallest)) = sizes.min_by_key(|&(size, _)| size) {
                chosen.insert(smallest.symbol, smallest.clone());
            }
        }
        chosen
    }
}

/// A clause's new literals and parents.
type Decoded = (Vec<Literal>, Vec<StepId>);

fn as_conditional(left: &Term, right: &Term) -> Option<Symbol> {
    let expected = [0, 0, 1, 2, 1].map(Cell::variable);
    left[0].symbol().filter(|_| left.len() == 5 && [&left[1..], right].concat().normalized() == expected)
}

fn as_definition((left, right): (&Term, &Term), step: StepId) -> Option<Definition> {
    let symbol = left[0].symbol().filter(|_| left[1..].symbols().next().is_none())?;
    let (both, arity) = ([left, right].concat().normalized(), left.len() as u32 - 1);
    let is_proper = both[..left.len()].variable_count() == arity && both.variable_count() == arity;
    is_proper.then(|| Definition { symbol, meaning: both[left.len()..].to_vec(), step })
}

/// Nothing if the result, or a term on the way, has more than `limit` cells.
fn unfolded(term: &Term, definitions: &Definitions, limit: usize, used: &mut BTreeSet<StepId>) -> Option<TermBuf> {
    let mut term = term.to_vec();
    let mut at = 0;
    for _ in 0..MAX_GROWTH {
        let defined = |at: usize| Some((at, definitions.get(&term[at].symbol()?)?));
        let Some((position, definition)) = (at..term.len()).find_map(defined) else { return Some(term) };
        used.insert(definition.step);
        let meaning = definition.meaning.fill(&term.at(position).arguments().collect::<Vec<_>>());
        (term, at) = (Some(term.replaced(position, &meaning)).filter(|term| term.len() <= limit)?, position);
    }
    None
}
