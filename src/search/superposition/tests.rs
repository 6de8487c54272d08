//! What the tests beside the code share.

use super::active::{Active, ActiveSet};
use super::clause::{from_literals, literals};
use super::derivation::{Derivation, Draft};
use super::infer::{Generator, State, Steps};
use super::order::Order;
use super::selection::select;
use super::signature::{Usage, usages};
use super::simplify::{By, Simplifier, Verdict};
use super::substitution::Substitution;
use crate::problem::tptp::{Statement, for_each_statement};
use crate::problem::{Body, ClauseSet, Inference, Problem, Step};
use crate::search::Strategy;
use crate::search::strategy::Select;
use crate::term::{Flat, TermBuf};
use fastrand::Rng;

/// Reads clauses and terms over one table of symbols, in which `a < b < g < f`.
pub struct Reader {
    problem: Problem,
    pub rng: Rng,
}

impl Default for Reader {
    fn default() -> Self {
        let mut reader = Self { problem: Problem::default(), rng: Rng::with_seed(11) };
        reader.clause("r(a) | q(b) | p(g(a)) | q(f(a,a),a) | p(a,a) | p(a,a,a)");
        reader
    }
}

impl Reader {
    fn body(&mut self, clause: &str) -> Body {
        let mut bodies = Vec::new();
        for_each_statement(&format!("cnf(c,axiom,{clause})."), "test", &mut self.problem, false, |_, statement, _| {
            bodies.extend(if let Statement::Formula { body, .. } = statement { Some(body) } else { None });
            Ok(())
        })
        .unwrap();
        bodies.remove(0)
    }

    pub fn clause(&mut self, text: &str) -> TermBuf {
        from_literals(self.body(text).literals().unwrap()).unwrap()
    }

    pub fn term(&mut self, text: &str) -> TermBuf {
        self.clause(&format!("p({text})"))[2..].to_vec()
    }

    pub fn draft(&mut self, text: &str) -> Draft {
        Draft { cells: self.clause(text), record: Some(0), ..Draft::default() }
    }

    fn random_text(&mut self, depth: u32, leaves: &[&str]) -> String {
        match self.rng.u32(if depth == 0 { 0..1 } else { 0..4 }) {
            0 => leaves[self.rng.usize(..leaves.len())].into(),
            1 => format!("g({})", self.random_text(depth - 1, leaves)),
            _ => format!("f({},{})", self.random_text(depth - 1, leaves), self.random_text(depth - 1, leaves)),
        }
    }

    /// Over the variables 0 to 3, in any order.
    pub fn random_term(&mut self, depth: u32) -> TermBuf {
        let text = self.random_text(depth, &["a", "b", "W", "X", "Y", "Z"]);
        self.clause(&format!("p(W,X,Y,Z,{text})"))[6..].to_vec()
    }

    pub fn random_ground_term(&mut self) -> TermBuf {
        let text = self.random_text(2, &["a", "b"]);
        self.term(&text)
    }

    pub fn clause_set(&mut self, axioms: &[&str], goals: &[&str]) -> ClauseSet {
        let step =
            |text: &&str| Step { body: self.body(text), inference: Inference::Clausification, parents: Vec::new() };
        let steps: Vec<_> = axioms.iter().chain(goals).map(step).collect();
        let clauses: Vec<_> = (0..steps.len()).collect();
        let is_goal = clauses.iter().map(|&clause| clause >= axioms.len()).collect();
        ClauseSet { problem: Problem { steps, ..self.problem.clone() }, clauses, is_goal, ..ClauseSet::default() }
    }

    /// With room for the symbols that a test has yet to read.
    fn usages(&mut self) -> Vec<Usage> {
        let mut usages = usages(&self.clause_set(&["f(g(a),g(a)) = f(b,b)"], &[]));
        usages.resize(100, Usage::default());
        usages
    }

    pub fn order(&mut self, strategy: &Strategy) -> Order {
        Order::new(&self.usages(), strategy)
    }

    pub fn state(&mut self, clauses: &[&str], strategy: &Strategy) -> State {
        let (mut order, mut active) = (self.order(strategy), ActiveSet::new(self.usages(), true));
        for clause in clauses {
            let mut clause = Active::new(&self.draft(clause), &mut order);
            select(&mut clause, strategy, &mut order, &active);
            active.insert(clause);
        }
        State { active, order, derivation: Derivation::default(), substitution: Substitution::new(1_000) }
    }
}

/// All that can be inferred from these clauses in one step.
pub fn conclusions_under(clauses: &[&str], strategy: &Strategy) -> (Reader, Vec<TermBuf>) {
    let (mut reader, mut generator, mut recipes) = (Reader::default(), Generator::default(), Vec::new());
    let (mut state, mut draft, mut all) = (reader.state(clauses, strategy), Draft::default(), Vec::new());
    for given in 0..clauses.len() as u32 {
        generator.recipes(given, strategy.resolution, &|_, _| true, &mut state, &mut recipes);
    }
    for recipe in recipes {
        let is_made = generator.conclude(recipe, Steps::Forgotten, &mut state, &mut draft);
        if is_made
            && !all.contains(&draft.cells)
            && Simplifier::default().forward(&mut draft.clone(), By::Units, &mut Reader::default().state(&[], strategy))
                == Verdict::Kept
        {
            all.push(draft.cells.clone());
        }
    }
    (reader, all)
}

pub fn conclusions(clauses: &[&str]) -> (Reader, Vec<TermBuf>) {
    conclusions_under(clauses, &Strategy { select: Select::None, ..Strategy::default() })
}

/// From these clauses, expect just these, and tautologies.
pub fn concludes(clauses: &[&str], expected: &[&str]) {
    let (mut reader, all) = conclusions(clauses);
    assert_eq!(all, expected.iter().map(|clause| reader.clause(clause)).collect::<Vec<_>>(), "{clauses:?}");
}

/// With these active clauses, expect a clause to become another, or to be redundant.
pub fn simplifies(active: &[&str], clause: &str, expected: Option<&str>) {
    let mut reader = Reader::default();
    let (mut state, mut draft) = (reader.state(active, &Strategy::default()), reader.draft(clause));
    let is_kept = Simplifier::default().forward(&mut draft, By::All, &mut state) == Verdict::Kept;
    assert!(literals(&draft.cells).all(|(_, literal)| literal.len() > 1));
    assert_eq!(is_kept.then(|| draft.cells.normalized()), expected.map(|clause| reader.clause(clause)), "{clause}");
}
