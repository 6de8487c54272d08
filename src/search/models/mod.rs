//! Finite models, by a SAT solver on sorts of growing size.

mod encoding;
mod sorts;
mod splitting;

use super::{Board, Progress, Search, Ticks};
use crate::problem::{Clausifier, Literal};
use crate::proof::{Model, check};
use crate::term::{Flat, Symbol};
use encoding::Encoding;
use sorts::Sorts;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The solver's conflicts in one step. They grow, since each new step sets it back a little.
const FEWEST_CONFLICTS: usize = 300;
const MOST_CONFLICTS: usize = 3_000;
const FIRST_CHECK: Ticks = 5_000_000;
/// A model with more table entries is too large to check and print.
const MAX_ENTRIES: usize = 1_500_000;

pub struct Models<'a> {
    board: &'a Board,
    clauses: Vec<Vec<Literal>>,
    sorts: Arc<Sorts>,
    /// The symbols of the input, and those among them that mean if-then-else.
    shown: BTreeSet<Symbol>,
    conditionals: Vec<Symbol>,
    sizes: Vec<usize>,
    encoding: Option<Encoding<'a>>,
    /// A model that has not passed the checker yet, and the work that its next try gets.
    unchecked: Option<(Model, Ticks)>,
    /// At these sizes.
    conflicts: usize,
    work: Ticks,
}

impl<'a> Models<'a> {
    pub fn new(board: &'a Board) -> Self {
        let original = &board.system.problem;
        let mut problem = original.with_steps(original.inputs().cloned().collect());
        let clauses = problem.clausify(Clausifier::PLAIN).into_iter().map(|(clause, _)| clause).collect();
        let (clauses, conditionals) = problem.without_conditionals(clauses);
        let clauses: Vec<_> = clauses.into_iter().map(|step| problem.literals(step).to_vec()).collect();
        let clauses = splitting::split(clauses.into_iter(), &mut problem.symbols);
        let sorts = Arc::new(Sorts::infer(&clauses, &problem.symbols));
        let symbols = original.inputs().flat_map(|step| step.body.atoms()).flat_map(Flat::symbols);
        let shown = symbols.filter(|symbol| !symbol.is_builtin()).collect();
        let (sizes, work) = (vec![1; sorts.all.len()], 600 * clauses.len() as Ticks);
        Self { board, clauses, sorts, shown, conditionals, sizes, encoding: None, unchecked: None, conflicts: 0, work }
    }

    fn domain(&self) -> usize {
        self.sizes.iter().copied().max().unwrap_or(1)
    }

    fn encode(&mut self) -> Progress {
        let problem = &self.board.system.problem;
        let entries =
            self.shown.iter().map(|&symbol| self.domain().saturating_pow(problem.symbols.arity(symbol) as u32));
        if problem.has_distinct_constants || entries.fold(0, usize::saturating_add) > MAX_ENTRIES {
            return Progress::Finished;
        }
        log::debug!("models of sizes {:?}", self.sizes);
        self.conflicts = 0;
        self.encoding = Encoding::new(&self.sorts, &self.sizes);
        self.work +=
            100 * self.clauses.len() as Ticks + self.encoding.as_ref().map_or(0, |new| 8 * new.literals as Ticks);
        if self.encoding.is_some() { Progress::Working } else { Progress::Finished }
    }

    /// A check can take longer than another search needs for an answer, so it too gives way, and starts again later.
    fn check(&mut self, model: Model, work: Ticks) -> Progress {
        self.work += work;
        match check::model(&model, &self.board.system.problem, work) {
            Some(true) => return Progress::Model(model),
            Some(false) => {
                log::error!("a model is dropped: the checker refuses it");
                return Progress::Failed;
            }
            None => self.unchecked = Some((model, work.saturating_mul(4))),
        }
        Progress::Working
    }

    /// All sorts over one domain, in which a small sort's first element has copies.
    fn model(&self, encoding: &Encoding) -> Model {
        let (size, symbols, mut tables) = (self.domain(), &self.board.system.problem.symbols, BTreeMap::new());
        for &symbol in &self.shown {
            let value = |entry: Vec<usize>| {
                if self.conditionals.contains(&symbol) {
                    entry[if entry[0] == entry[1] { 2 } else { 3 }]
                } else {
                    encoding.entry(symbol, &entry)
                }
            };
            tables.insert(symbol, Model::tuples(size, symbols.arity(symbol)).map(value).collect());
        }
        Model { size, tables, kripke: None }
    }
}

impl Search for Models<'_> {
    fn step(&mut self) -> Progress {
        if let Some((model, work)) = self.unchecked.take() {
            return self.check(model, work);
        }
        let Some(mut encoding) = self.encoding.take() else { return self.encode() };
        let before = encoding.literals;
        if encoding.ground_some(&self.clauses) {
            self.work += 8 * (encoding.literals - before) as Ticks + 10;
            if encoding.is_too_large() {
                return Progress::Finished;
            }
        } else {
            let (outcome, conflicts) =
                encoding.solve((self.conflicts / 3).clamp(FEWEST_CONFLICTS, MOST_CONFLICTS), self.board);
            self.conflicts += conflicts;
            self.work += (conflicts * (1_000 + encoding.literals / 40) + encoding.literals) as Ticks;
            match outcome {
                Some(true) => return self.check(self.model(&encoding), FIRST_CHECK),
                Some(false) if self.sorts.grow(&mut self.sizes, &encoding.lacking()) => return Progress::Working,
                Some(false) => return Progress::Finished,
                None => {}
            }
        }
        self.encoding = Some(encoding);
        Progress::Working
    }

    fn work(&self) -> Ticks {
        self.work
    }

    fn memory(&self) -> usize {
        self.encoding.as_ref().map_or(0, |encoding| encoding.literals * 40)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Options, Problem, Status};

    #[test]
    fn a_small_sort_keeps_a_wide_clause_cheap() {
        let many: Vec<_> = (0..12).flat_map(|i| (0..i).map(move |j| format!("c{i} != c{j}"))).collect();
        let text = format!(
            "fof(a,axiom,{}). cnf(b,axiom,p(f(A,B,C),f(D,E,F),f(G,H,I)) | q(A,B,C,D) | q(E,F,G,H)). cnf(c,axiom,~q(X,X,X,X)).",
            many.join(" & ")
        );
        let options = Options { strategy: Some("models".into()), ..Options::default() };
        assert_eq!(crate::prove(Problem::from_tptp(&text).unwrap(), &options).unwrap().status(), Status::Satisfiable);
    }
}
