//! Small Kripke models for modal and intuitionistic systems.
//!
//! A SAT solver proposes a frame and a valuation that refute the goal. If an axiom or a rule then fails somewhere on
//! that frame, the failing instance becomes a constraint and the solver tries again. So no axiom's frame condition
//! has to be known.

mod constraints;
mod frame;

use super::{Board, Progress, Search, Ticks};
use crate::problem::System;
use crate::proof::Semantics;
use crate::term::{Flat, Symbol};
use constraints::Constraints;
use frame::Validity;
use rustc_hash::FxHashMap;

/// The checker evaluates each axiom on all sets of worlds, which takes a fraction of a second for so many.
const MAX_WORLDS: usize = 6;
const MAX_CELLS: usize = 5_000;
/// Frames that are proposed and refused, at one size.
const MAX_PROPOSALS: usize = 400;

/// The Polish letters of the symbols that have their usual meaning. Any other constant may hold anywhere.
type Meanings = FxHashMap<Symbol, char>;

pub struct KripkeModels<'a> {
    system: &'a System,
    meanings: Meanings,
    semantics: Semantics,
    constraints: Option<Constraints>,
    worlds: usize,
    proposals: usize,
    work: Ticks,
}

impl<'a> KripkeModels<'a> {
    pub fn new(board: &'a Board) -> Self {
        let system = &*board.system;
        let mut meanings = system.problem.letters.clone().unwrap_or_default();
        let in_clauses = |symbol| system.clauses.iter().any(|clause| clause.cells.symbols().any(|s| s == symbol));
        let in_schemas =
            |symbol| system.clauses.iter().any(|it| it.variables > 0 && it.cells.symbols().any(|s| s == symbol));
        let in_goals = |symbol| system.targets.iter().any(|goal| goal.symbols().any(|s| s == symbol));
        // In minimal logic, falsum is a proposition like any other.
        meanings.retain(|&symbol, letter| match letter {
            'O' | 'V' => in_schemas(symbol),
            _ => in_clauses(symbol) || in_goals(symbol),
        });
        let is_modal = meanings.values().any(|letter| matches!(letter, 'L' | 'M'));
        let semantics = if is_modal { Semantics::Modal } else { Semantics::Intuitionistic };
        Self { system, meanings, semantics, constraints: None, worlds: 0, proposals: 0, work: 0 }
    }

    /// Axioms and goals alone are a question about matrices, as are TPTP problems.
    fn applies(&self) -> bool {
        let formulas = self.system.clauses.iter().map(|clause| &clause.cells).chain(&self.system.targets);
        self.system.problem.typed.as_ref().is_some_and(|typed| !typed.is_plain)
            && !self.system.targets.is_empty()
            && formulas.map(Vec::len).sum::<usize>() <= MAX_CELLS
    }

    fn add_world(&mut self) -> Progress {
        if self.worlds == MAX_WORLDS || !self.applies() {
            return Progress::Finished;
        }
        (self.worlds, self.proposals) = (self.worlds + 1, 0);
        let mut constraints = Constraints::new(self.worlds, self.semantics, self.meanings.clone());
        constraints.refute_one_of(&self.system.targets);
        for premise in self.system.clauses.iter().filter(|clause| clause.variables == 0) {
            constraints.require(&premise.cells, &[]);
        }
        self.constraints = Some(constraints);
        Progress::Working
    }
}

impl Search for KripkeModels<'_> {
    fn step(&mut self) -> Progress {
        let Some(mut constraints) = self.constraints.take().filter(|_| self.proposals < MAX_PROPOSALS) else {
            return self.add_world();
        };
        self.proposals += 1;
        let Some(frame) = constraints.solve(&self.meanings, &mut self.work) else { return Progress::Working };
        // Schemas with few variables are the cheapest to try, and are the ones that shape a frame.
        let mut schemas: Vec<_> = self.system.clauses.iter().filter(|clause| clause.variables > 0).collect();
        schemas.sort_by_key(|clause| clause.variables);
        for schema in schemas {
            match frame.validity(&schema.cells, &mut self.work) {
                Validity::Valid => {}
                Validity::TooManyCases => return Progress::Finished,
                Validity::FailsAt(values) => {
                    constraints.require(&schema.cells, &values);
                    self.constraints = Some(constraints);
                    return Progress::Working;
                }
            }
        }
        Progress::Model(frame.model(self.system))
    }

    fn work(&self) -> Ticks {
        self.work
    }

    fn memory(&self) -> usize {
        self.constraints.as_ref().map_or(0, Constraints::memory)
    }
}
