//! Frames and valuations of one size, as a SAT problem.

use super::Meanings;
use super::frame::{Frame, Worlds};
use crate::proof::Semantics;
use crate::search::Ticks;
use crate::search::conflicts::Conflicts;
use crate::term::{Flat, Head, Symbol, Term, TermBuf};
use std::collections::BTreeMap;

const TRUE: i32 = 1;
/// A size that takes the solver longer than this is passed over.
const MAX_CONFLICTS: i32 = 2_000;
const TICKS_PER_CONFLICT: Ticks = 1_000;
const BYTES_PER_VARIABLE: usize = 400;

/// A literal for each world.
type Truth = Vec<i32>;

pub struct Constraints {
    solver: cadical::Solver<Conflicts>,
    variables: i32,
    semantics: Semantics,
    meanings: Meanings,
    sees: Vec<Truth>,
    atoms: BTreeMap<Symbol, Truth>,
}

impl Constraints {
    /// World 0 is the root, and each other world is seen by an earlier one.
    pub fn new(worlds: usize, semantics: Semantics, meanings: Meanings) -> Self {
        let (solver, sees, atoms) = (cadical::Solver::new(), Vec::new(), BTreeMap::new());
        let mut this = Self { solver, variables: TRUE, semantics, meanings, sees, atoms };
        this.solver.add_clause([TRUE]);
        for world in 0..worlds {
            let edge = |other: usize| match semantics {
                Semantics::Intuitionistic if world == 0 || other == world => TRUE,
                Semantics::Intuitionistic if other < world => -TRUE,
                _ => this.choice(),
            };
            let row = (0..worlds).map(edge).collect();
            this.sees.push(row);
        }
        for world in 1..worlds {
            this.solver.add_clause(this.sees[..world].iter().map(|row| row[world]));
        }
        this.sees.clone().iter().for_each(|row| this.make_persistent(row));
        this
    }

    /// The solver tries true first, so a negative literal keeps the model sparse.
    fn choice(&mut self) -> i32 {
        self.variables += 1;
        -self.variables
    }

    fn make_persistent(&mut self, truth: &Truth) {
        if self.semantics == Semantics::Intuitionistic {
            for (row, &here) in self.sees.iter().zip(truth) {
                row.iter().zip(truth).for_each(|(&edge, &there)| self.solver.add_clause([-here, -edge, there]));
            }
        }
    }

    fn and(&mut self, mut parts: Vec<i32>) -> i32 {
        parts.retain(|&part| part != TRUE);
        match parts[..] {
            [] => TRUE,
            [only] => only,
            _ if parts.contains(&-TRUE) => -TRUE,
            _ => {
                let whole = self.choice();
                parts.iter().for_each(|&part| self.solver.add_clause([-whole, part]));
                self.solver.add_clause(parts.iter().map(|part| -part).chain([whole]));
                whole
            }
        }
    }

    fn implies(&mut self, a: i32, b: i32) -> i32 {
        -self.and(vec![a, -b])
    }

    fn necessarily(&mut self, truth: &Truth) -> Truth {
        let rows = self.sees.clone();
        let at = |row: Truth| {
            let cases = row.into_iter().zip(truth).map(|(edge, &there)| self.implies(edge, there)).collect();
            self.and(cases)
        };
        rows.into_iter().map(at).collect()
    }

    fn truth(&mut self, formula: &Term, values: &[Truth]) -> Truth {
        let symbol = match formula[0].head() {
            Head::Variable(variable) => return values[variable as usize].clone(),
            Head::Symbol(symbol) => symbol,
        };
        let Some(&letter) = self.meanings.get(&symbol) else { return self.atom(symbol) };
        let parts: Vec<Truth> = formula.arguments().map(|argument| self.truth(argument, values)).collect();
        let negated = |truth: &Truth| truth.iter().map(|literal| -literal).collect::<Truth>();
        match letter {
            'L' => return self.necessarily(&parts[0]),
            'M' => return negated(&self.necessarily(&negated(&parts[0]))),
            _ => {}
        }
        let worlds = 0..self.sees.len();
        let local: Truth = worlds.map(|w| self.gate(letter, &Vec::from_iter(parts.iter().map(|it| it[w])))).collect();
        let looks_ahead = self.semantics == Semantics::Intuitionistic && "CEND".contains(letter);
        if looks_ahead { self.necessarily(&local) } else { local }
    }

    fn gate(&mut self, letter: char, inputs: &[i32]) -> i32 {
        match (letter, inputs) {
            ('N', &[a]) => -a,
            ('C', &[a, b]) => self.implies(a, b),
            ('K', &[a, b]) => self.and(vec![a, b]),
            ('D', &[a, b]) => -self.and(vec![a, b]),
            ('A', &[a, b]) => self.implies(-a, b),
            ('E', &[a, b]) => {
                let both = vec![self.implies(a, b), self.implies(b, a)];
                self.and(both)
            }
            ('V', _) => TRUE,
            _ => -TRUE,
        }
    }

    fn atom(&mut self, symbol: Symbol) -> Truth {
        if !self.atoms.contains_key(&symbol) {
            let truth = (0..self.sees.len()).map(|_| self.choice()).collect();
            self.make_persistent(&truth);
            self.atoms.insert(symbol, truth);
        }
        self.atoms[&symbol].clone()
    }

    pub fn refute_one_of(&mut self, goals: &[TermBuf]) {
        let false_at_the_root: Vec<i32> = goals.iter().map(|atom| -self.truth(&atom[1..], &[])[0]).collect();
        self.solver.add_clause(false_at_the_root);
    }

    /// Requires a clause's conclusion to hold everywhere if its premises do, with these worlds for its variables.
    pub fn require(&mut self, clause: &Term, values: &[Worlds]) {
        let values: Vec<Truth> = values.iter().map(|&worlds| self.proposition(worlds)).collect();
        let mut literals = Vec::new();
        for atom in clause.terms() {
            let truth = self.truth(&atom[1..], &values);
            let everywhere = self.and(truth);
            literals.push(if literals.is_empty() { everywhere } else { -everywhere });
        }
        self.solver.add_clause(literals);
    }

    /// A set of worlds may not persist in the next frame that is proposed. Its interior always does.
    fn proposition(&mut self, worlds: Worlds) -> Truth {
        let truth = (0..self.sees.len()).map(|world| if worlds >> world & 1 == 1 { TRUE } else { -TRUE }).collect();
        if self.semantics == Semantics::Intuitionistic { self.necessarily(&truth) } else { truth }
    }

    pub fn solve<'a>(&mut self, meanings: &'a Meanings, work: &mut Ticks) -> Option<Frame<'a>> {
        self.solver.set_callbacks(Some(Conflicts::default()));
        self.solver.set_limit("conflicts", MAX_CONFLICTS).expect("CaDiCaL limits conflicts");
        let is_solved = self.solver.solve() == Some(true);
        let conflicts = self.solver.get_callbacks().map_or(0, |conflicts| conflicts.0);
        *work += TICKS_PER_CONFLICT * (1 + conflicts) + 20 * self.variables as Ticks;
        if !is_solved {
            return None;
        }
        // A variable that no clause mentions counts as true.
        let holds = |literal: i32| {
            let is_known = literal.abs() <= self.solver.max_variable();
            is_known.then(|| self.solver.value(literal)).flatten().unwrap_or(literal > 0)
        };
        let worlds =
            |truth: &Truth| truth.iter().rev().fold(0, |set, &literal| set << 1 | Worlds::from(holds(literal)));
        Some(Frame {
            semantics: self.semantics,
            meanings,
            sees: self.sees.iter().map(worlds).collect(),
            atoms: self.atoms.iter().map(|(&symbol, truth)| (symbol, worlds(truth))).collect(),
        })
    }

    pub fn memory(&self) -> usize {
        self.variables as usize * BYTES_PER_VARIABLE
    }
}
