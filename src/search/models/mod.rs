//! Finite models, by a SAT solver on domains of growing size.

mod encoding;
mod splitting;

use super::{Progress, Search, Ticks};
use crate::problem::{Literal, System};
use crate::term::Symbols;
use encoding::Encoding;

/// Conflicts that the solver may have in one step, if the encoding is small.
const CONFLICTS: usize = 500;

pub struct Models<'a> {
    system: &'a System,
    symbols: Symbols,
    clauses: Vec<Vec<Literal>>,
    encoding: Option<Encoding>,
    size: usize,
    work: Ticks,
}

impl<'a> Models<'a> {
    pub fn new(system: &'a System) -> Self {
        let mut symbols = system.problem.symbols.clone();
        let clauses = system.unsimplified.iter().map(|&step| system.problem.literals(step).to_vec());
        let clauses = splitting::split(clauses, &mut symbols);
        Self { system, work: 100 * clauses.len() as Ticks, symbols, clauses, encoding: None, size: 0 }
    }
}

impl Search for Models<'_> {
    fn step(&mut self) -> Progress {
        let Some(encoding) = &mut self.encoding else {
            self.size += 1;
            self.encoding = Encoding::new(self.size, &self.symbols, &self.clauses);
            let is_possible = self.encoding.is_some() && !self.system.problem.has_distinct_constants;
            return if is_possible { Progress::Working } else { Progress::Finished };
        };
        let before = encoding.literals;
        if encoding.ground_some(&self.clauses) {
            self.work += 8 * (encoding.literals - before) as Ticks + 10;
            return if encoding.is_too_large() { Progress::Finished } else { Progress::Working };
        }
        let (outcome, conflicts) = encoding.solve(CONFLICTS);
        self.work += (conflicts * (1_500 + encoding.literals / 40) + encoding.literals) as Ticks;
        match outcome {
            Some(true) => return Progress::Model(encoding.model(&self.system.problem.symbols)),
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
