//! One frame with a valuation, in which formulas are evaluated at all worlds at once.

use super::Meanings;
use crate::problem::System;
use crate::proof::{Kripke, Model, Semantics};
use crate::search::Ticks;
use crate::term::{Flat, Head, Sort, Symbol, Term};
use std::collections::BTreeMap;

/// The most valuations of one schema, here and so in the checker.
const MAX_CASES: usize = 1 << 18;

/// A bit for each world.
pub type Worlds = u32;

pub struct Frame<'a> {
    pub semantics: Semantics,
    pub meanings: &'a Meanings,
    pub sees: Vec<Worlds>,
    pub atoms: BTreeMap<Symbol, Worlds>,
}

pub enum Validity {
    Valid,
    /// With these values of the variables.
    FailsAt(Vec<Worlds>),
    TooManyCases,
}

impl Frame<'_> {
    fn all(&self) -> Worlds {
        (1 << self.sees.len()) - 1
    }

    fn necessarily(&self, worlds: Worlds) -> Worlds {
        self.sees.iter().rev().fold(0, |set, seen| set << 1 | Worlds::from(seen & !worlds == 0))
    }

    /// In ascending order.
    fn propositions(&self) -> Vec<Worlds> {
        (0..=self.all()).filter(|&set| self.semantics == Semantics::Modal || self.necessarily(set) == set).collect()
    }

    fn operation(&self, symbol: Symbol, a: Worlds, b: Worlds) -> Worlds {
        let Some(&letter) = self.meanings.get(&symbol) else { return self.atoms.get(&symbol).copied().unwrap_or(0) };
        let local = self.all()
            & match letter {
                'N' => !a,
                'C' => !a | b,
                'E' => !(a ^ b),
                'K' => a & b,
                'A' => a | b,
                'D' => !(a & b),
                'L' => self.necessarily(a),
                'M' => !self.necessarily(!a),
                'V' => !0,
                _ => 0,
            };
        if self.semantics == Semantics::Intuitionistic { self.necessarily(local) } else { local }
    }

    fn value(&self, formula: &Term, values: &[Worlds]) -> Worlds {
        match formula[0].head() {
            Head::Variable(variable) => values[variable as usize],
            Head::Symbol(symbol) => {
                let mut arguments = formula.arguments().map(|argument| self.value(argument, values));
                self.operation(symbol, arguments.next().unwrap_or(0), arguments.next().unwrap_or(0))
            }
        }
    }

    /// Whether a clause's conclusion holds everywhere whenever its premises do.
    pub fn validity(&self, clause: &Term, work: &mut Ticks) -> Validity {
        let (propositions, variables) = (self.propositions(), clause.variable_count());
        if propositions.len().checked_pow(variables).is_none_or(|cases| cases > MAX_CASES) {
            return Validity::TooManyCases;
        }
        for tuple in Model::tuples(propositions.len(), variables as usize) {
            *work += clause.len() as Ticks;
            let values: Vec<Worlds> = tuple.iter().map(|&element| propositions[element]).collect();
            let mut truths = clause.terms().map(|atom| self.value(&atom[1..], &values) == self.all());
            if truths.next() == Some(false) && truths.all(|holds| holds) {
                return Validity::FailsAt(values);
            }
        }
        Validity::Valid
    }

    /// The matrix of the frame's propositions. One intuitionistic world is no more than a row of a truth table.
    pub fn model(&self, system: &System) -> Model {
        let (propositions, symbols) = (self.propositions(), &system.problem.symbols);
        let mut model = Model { size: propositions.len(), ..Model::default() };
        let formulas = system.clauses.iter().map(|clause| &clause.cells).chain(&system.targets);
        for symbol in formulas.flat_map(|formula| formula.symbols()) {
            let entry = |tuple: Vec<usize>| {
                let [a, b] = [0, 1].map(|place| tuple.get(place).map_or(0, |&element| propositions[element]));
                match symbols.sort(symbol) {
                    Sort::Predicate => usize::from(a == self.all()),
                    Sort::Function => propositions.partition_point(|&set| set < self.operation(symbol, a, b)),
                }
            };
            let table = || Model::tuples(propositions.len(), symbols.arity(symbol)).map(entry).collect();
            model.tables.entry(symbol).or_insert_with(table);
        }
        if self.semantics == Semantics::Modal || self.sees.len() > 1 {
            let spread = |set: &Worlds| (0..self.sees.len()).map(|world| set >> world & 1 == 1).collect();
            let [sees, propositions] = [&self.sees, &propositions].map(|sets| sets.iter().map(spread).collect());
            model.kripke = Some(Kripke { semantics: self.semantics, sees, propositions });
        }
        model
    }
}
