//! The Horn system that the searches work on: axioms, rules and goals over atoms.

mod calculus;
mod equality;

pub use calculus::Calculus;
pub use equality::EqualityAxiom;

use super::clausify::relevance::{MANY_CLAUSES, TOLERANCE, Triggers};
use crate::problem::{Body, Clausifier, Inference, Literal, Problem, Step, StepId, Unfolding};
use crate::term::{Cell, Flat, Sort, Symbol, Term, TermBuf, leaf};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// A longer non-Horn clause gives no contrapositives, whose size is quadratic in its length.
const MAX_CONTRAPOSITIVES: usize = 10;

pub type ClauseId = u32;

/// A constructor of proofs: an axiom if it has no premises, and otherwise a rule.
#[derive(Clone, Debug)]
pub struct Clause {
    /// The conclusion and then the premises, normalized together.
    pub cells: TermBuf,
    pub variables: u32,
    /// Where each premise starts. The most specific comes first, so the major premise precedes the minor.
    pub premises: Vec<usize>,
    /// For each premise, its place among the literals of the source.
    pub places: Vec<usize>,
    pub source: StepId,
    /// From the goal, in problems with many clauses.
    pub distance: u32,
}

impl Clause {
    pub fn conclusion(&self) -> &Term {
        self.cells.at(0)
    }

    pub fn premise(&self, number: usize) -> &Term {
        self.cells.at(self.premises[number])
    }

    pub fn is_axiom(&self) -> bool {
        self.premises.is_empty()
    }

    /// Whether it is a negative clause whose literals share variables.
    pub fn is_goal(&self) -> bool {
        self.conclusion().is(Symbol::FALSE)
    }
}

/// A negative clause, which is refuted once each of its targets unifies with a lemma.
#[derive(Clone, Debug)]
pub struct Goal {
    /// Nothing for the target `$false`, which stands for all negative clauses whose literals share variables.
    pub source: Option<StepId>,
    pub targets: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct System {
    pub problem: Problem,
    /// The problem's own clauses, and after them the axioms of equality.
    pub clauses: Vec<Clause>,
    pub equality: FxHashMap<EqualityAxiom, ClauseId>,
    pub goals: Vec<Goal>,
    pub targets: Vec<TermBuf>,
    pub calculus: Option<Calculus>,
    /// The steps that the clauses and goals come from; the same with no definition unfolded; and before any
    /// simplification.
    pub sources: Vec<StepId>,
    pub folded: Vec<StepId>,
    pub unsimplified: Vec<StepId>,
    /// Whether each source gives just one clause or goal, perhaps once the predicates in `renamed` are negated.
    pub is_horn: bool,
    renamed: FxHashSet<Symbol>,
    /// Whether nothing has been clausified, because the problem is huge and each search will select from it.
    pub is_deferred: bool,
    /// Whether the problem is satisfiable if no goal can be reached.
    pub is_complete: bool,
    /// The searches know atoms only, so a negative literal among their lemmas has a predicate of its own.
    negations: FxHashMap<Symbol, Symbol>,
    negated: FxHashMap<Symbol, Symbol>,
}

impl System {
    pub fn new(mut problem: Problem) -> Self {
        let sourced = problem.clausify(Clausifier::PLAIN);
        let propagated = problem.propagated(&sourced);
        let folded = problem.simplified(propagated.clone(), Unfolding::Nothing);
        let clauses = problem.simplified(propagated, Unfolding::Definitions);
        let unsimplified = sourced.into_iter().map(|(clause, _)| clause).collect();
        Self { folded, unsimplified, ..Self::of_clauses(problem, &clauses) }
    }

    pub fn deferred(problem: Problem) -> Self {
        Self { is_deferred: true, ..Self::without_clauses(problem) }
    }

    /// The system of some steps that are clauses, as they stand.
    pub fn of_clauses(problem: Problem, clauses: &[StepId]) -> Self {
        let mut distances = vec![0; clauses.len()];
        if clauses.len() >= MANY_CLAUSES {
            let from_goal = problem.descend_from(Step::is_goal);
            distances = Triggers::new(&problem, clauses, |clause| from_goal[clause]).distances(TOLERANCE);
        }
        let renaming = horn_renaming(&problem, clauses);
        let has_equations =
            clauses.iter().flat_map(|&clause| problem.literals(clause)).any(|l| l.atom.is(Symbol::EQUAL));
        let is_complete = renaming.is_some() && !has_equations && !problem.has_distinct_constants;
        let axioms = problem.equality_axioms(clauses);
        let (is_horn, renamed) = (renaming.is_some(), renaming.unwrap_or_default());
        let mut system =
            Self { is_complete, is_horn, renamed, sources: clauses.to_vec(), ..Self::without_clauses(problem) };
        for (&clause, distance) in clauses.iter().zip(distances) {
            system.add(clause, distance);
        }
        system.complete();
        for axiom in axioms {
            let literals = axiom.literals(&system.problem.symbols);
            let (last, body) = (literals.len() - 1, Body::Clause(literals));
            let source = system.problem.derive(body, Inference::EqualityAxiom, Vec::new());
            let clause = system.add_clause(source, Some(last), 0, false);
            system.equality.insert(axiom, clause);
        }
        system
    }

    pub fn without_clauses(problem: Problem) -> Self {
        Self { problem, ..Self::default() }
    }

    /// To be called once the problem's own clauses are all there.
    pub fn complete(&mut self) {
        if self.clauses.iter().any(Clause::is_goal) {
            self.add_goal(None, vec![leaf(Symbol::FALSE)]);
        }
        self.calculus = Calculus::find(&self.clauses);
    }

    /// Whether a literal is what its clause concludes.
    pub fn is_head(&self, literal: &Literal) -> bool {
        literal.positive != self.renamed.contains(&literal.predicate())
    }

    fn add(&mut self, source: StepId, distance: u32) {
        let literals = self.problem.literals(source);
        let is_head = |&place: &usize| self.is_head(&literals[place]);
        let (heads, length): (Vec<usize>, _) = ((0..literals.len()).filter(is_head).collect(), literals.len());
        if heads.len() == 1 || heads.is_empty() && !self.add_independent_goal(source) {
            self.add_clause(source, heads.first().copied(), distance, true);
        }
        // In a non-Horn problem the Horn clauses need contrapositives too, to pass negative literals on.
        if !self.is_horn && length <= MAX_CONTRAPOSITIVES {
            for place in (0..length).filter(|&place| heads != [place]) {
                self.add_clause(source, Some(place), distance, true);
            }
        }
    }

    /// Makes a goal of a clause, unless its literals share variables and so cannot be refuted one by one.
    pub fn add_independent_goal(&mut self, source: StepId) -> bool {
        let literals = self.problem.literals(source);
        if shares_variables(literals) {
            return false;
        }
        let targets = (0..literals.len()).map(|place| self.atom(source, place, false).normalized()).collect();
        self.add_goal(Some(source), targets);
        true
    }

    fn add_goal(&mut self, source: Option<StepId>, targets: Vec<TermBuf>) {
        self.goals.push(Goal { source, targets: self.targets.len()..self.targets.len() + targets.len() });
        self.targets.extend(targets);
    }

    /// Adds the axiom or rule that concludes one literal of a clause, or else `$false`.
    pub fn add_clause(&mut self, source: StepId, head: Option<usize>, distance: u32, specific_first: bool) -> ClauseId {
        let mut cells = head.map_or(leaf(Symbol::FALSE), |head| self.atom(source, head, true));
        let literals = self.problem.literals(source);
        let mut places: Vec<usize> = (0..literals.len()).filter(|&place| Some(place) != head).collect();
        if specific_first {
            places.sort_by_key(|&place| std::cmp::Reverse(literals[place].atom.len()));
        }
        let mut premises = Vec::new();
        for &place in &places {
            premises.push(cells.len());
            cells.extend(self.atom(source, place, false));
        }
        let cells = cells.normalized();
        self.clauses.push(Clause { variables: cells.variable_count(), cells, premises, places, source, distance });
        self.clauses.len() as ClauseId - 1
    }

    /// The atom that says that a literal is true, or that it is false.
    fn atom(&mut self, source: StepId, place: usize, is_true: bool) -> TermBuf {
        let literal = &self.problem.literals(source)[place];
        let (mut atom, predicate) = (literal.atom.clone(), literal.predicate());
        if literal.positive != is_true {
            let symbols = &mut self.problem.symbols;
            let negation = *self
                .negations
                .entry(predicate)
                .or_insert_with(|| symbols.fresh("not", symbols.arity(predicate), Sort::Predicate));
            self.negated.insert(negation, predicate);
            atom[0] = Cell::new(negation, atom.len());
        }
        atom
    }

    /// What a lemma says, as a clause.
    pub fn literals_of(&self, lemma: &Term) -> Vec<Literal> {
        match lemma[0].symbol().and_then(|predicate| self.negated.get(&predicate)) {
            Some(&predicate) => vec![Literal::new(false, [&[Cell::new(predicate, lemma.len())], &lemma[1..]].concat())],
            None if lemma.is(Symbol::FALSE) => Vec::new(),
            None => vec![Literal::new(true, lemma.to_vec())],
        }
    }

    pub fn clause(&self, id: ClauseId) -> &Clause {
        &self.clauses[id as usize]
    }

    /// All clauses but the axioms of equality.
    pub fn own_clauses(&self) -> impl Iterator<Item = (ClauseId, &Clause)> + Clone {
        (0..).zip(&self.clauses[..self.clauses.len() - self.equality.len()])
    }

    pub fn axioms(&self) -> impl Iterator<Item = (ClauseId, &Clause)> + Clone {
        self.own_clauses().filter(|(_, clause)| clause.is_axiom())
    }

    pub fn rules(&self) -> impl Iterator<Item = (ClauseId, &Clause)> + Clone {
        self.own_clauses().filter(|(_, clause)| !clause.is_axiom())
    }

    /// Detachment, or else the first rule with two premises.
    pub fn main_rule(&self) -> Option<ClauseId> {
        let binary = || self.rules().find(|(_, rule)| rule.premises.len() == 2 && !rule.is_goal()).map(|(id, _)| id);
        self.calculus.as_ref().map(|calculus| calculus.detachment).or_else(binary)
    }

    pub fn has_many_clauses(&self) -> bool {
        self.own_clauses().count() >= MANY_CLAUSES
    }
}

fn shares_variables(literals: &[Literal]) -> bool {
    let mut owners = FxHashMap::default();
    (0..)
        .zip(literals)
        .any(|(place, literal)| literal.atom.variables().any(|v| *owners.entry(v).or_insert(place) != place))
}

/// Predicates to negate so that no clause has two positive literals, if there are such. Equality stays.
fn horn_renaming(problem: &Problem, clauses: &[StepId]) -> Option<FxHashSet<Symbol>> {
    if problem.are_horn(clauses) {
        return Some(FxHashSet::default());
    }
    let is_negated = |symbol: Symbol| symbol.index() as i32 + 1;
    let (mut solver, mut last) = (cadical::Solver::<cadical::Timeout>::new(), problem.symbols.count() as i32);
    solver.add_clause([-is_negated(Symbol::EQUAL)]);
    for &clause in clauses {
        // At most one is positive: variable `last` says that one of the literals so far is.
        last += 1;
        for literal in problem.literals(clause) {
            let is_positive = is_negated(literal.predicate()) * if literal.positive { -1 } else { 1 };
            [[-last, -is_positive], [-last, last + 1], [-is_positive, last + 1]]
                .into_iter()
                .for_each(|pair| solver.add_clause(pair));
            last += 1;
        }
    }
    solver
        .solve()?
        .then(|| problem.symbols.iter().filter(|&symbol| solver.value(is_negated(symbol)) == Some(true)).collect())
}
