//! Finite models, by a SAT solver on domains of growing size.

mod encoding;
mod splitting;

use super::{Board, Progress, Search, Ticks};
use crate::problem::Literal;
use crate::proof::Model;
use crate::term::Symbols;
use encoding::Encoding;

/// The solver's conflicts in one step. They grow, since each new step sets it back a little.
const FEWEST_CONFLICTS: usize = 300;
const MOST_CONFLICTS: usize = 3_000;

pub struct Models<'a> {
    board: &'a Board,
    /// At this size.
    conflicts: usize,
    symbols: Symbols,
    clauses: Vec<Vec<Literal>>,
    encoding: Option<Encoding<'a>>,
    size: usize,
    work: Ticks,
}

impl<'a> Models<'a> {
    pub fn new(board: &'a Board) -> Self {
        let system = &board.system;
        let mut symbols = system.problem.symbols.clone();
        let clauses = system.for_models.iter().map(|&step| system.problem.literals(step).to_vec());
        let clauses = splitting::split(clauses, &mut symbols);
        Self { board, conflicts: 0, work: 100 * clauses.len() as Ticks, symbols, clauses, encoding: None, size: 0 }
    }
}

impl Search for Models<'_> {
    fn step(&mut self) -> Progress {
        let Some(encoding) = &mut self.encoding else {
            (self.size, self.conflicts) = (self.size + 1, 0);
            self.work += 100 * self.clauses.len() as Ticks;
            self.encoding = Encoding::new(self.size, &self.symbols, &self.clauses);
            let is_possible = self.encoding.is_some() && !self.board.system.problem.has_distinct_constants;
            return if is_possible { Progress::Working } else { Progress::Finished };
        };
        let before = encoding.literals;
        if encoding.ground_some(&self.clauses) {
            self.work += 8 * (encoding.literals - before) as Ticks + 10;
            return if encoding.is_too_large() { Progress::Finished } else { Progress::Working };
        }
        let (outcome, conflicts) =
            encoding.solve((self.conflicts / 3).clamp(FEWEST_CONFLICTS, MOST_CONFLICTS), self.board);
        self.conflicts += conflicts;
        self.work += (conflicts * (1_000 + encoding.literals / 40) + encoding.literals) as Ticks;
        match outcome {
            Some(true) => {
                let mut model = encoding.model(&self.board.system.problem.symbols);
                for &conditional in &self.board.system.conditionals {
                    let choose = |entry: Vec<usize>| entry[if entry[0] == entry[1] { 2 } else { 3 }];
                    model.tables.insert(conditional, Model::tuples(self.size, 4).map(choose).collect());
                }
                return Progress::Model(model);
            }
            Some(false) => self.encoding = None,
            None => {}
        }
        Progress::Working
    }

    fn work(&self) -> Ticks {
        self.work
    }

    fn memory(&self) -> usize {
        self.encoding.as_ref().map_or(0, |encoding| encoding.literals * 40)
    }
}
