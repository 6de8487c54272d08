//! A two-valued model of the axioms and rules, in which every predicate means "is true".
//!
//! Whatever can be derived is true in it, so a goal-driven search may drop subgoals that are not. Sixty-four
//! assignments are evaluated at once, one in each bit of a word.

use crate::problem::System;
use crate::term::{Flat, Head, Loaded, Sort, Symbol, Term, Unifier, mix};
use std::collections::BTreeSet;

/// The truth tables of six atoms.
const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];
/// The most entries of all tables together, and the most variables of a clause.
const MAX_ENTRIES: u32 = 16;
const MAX_VARIABLES: u32 = 16;

/// The assignments under which a formula may be false, and those under which it may be true.
type Values = [u64; 2];

pub struct Valuation {
    /// Bit `2a + b` of a table is the value at `(a, b)`. A constant without a table is an atom of a goal.
    tables: Vec<Option<u8>>,
}

impl Valuation {
    pub fn find(system: &System) -> Option<Self> {
        let symbols = &system.problem.symbols;
        let used: BTreeSet<Symbol> = system.clauses.iter().flat_map(|clause| clause.cells.symbols()).collect();
        let (predicates, functions): (Vec<_>, Vec<_>) = used.iter().partition(|&&s| symbols.sort(s) == Sort::Predicate);
        let entries = |&symbol: &Symbol| 1_u32 << symbols.arity(symbol).min(8);
        let total = functions.iter().map(entries).fold(0, u32::saturating_add);
        let is_simple = predicates.iter().all(|&predicate| symbols.arity(predicate) == 1)
            && functions.iter().all(|&function| symbols.arity(function) <= 2)
            && system.clauses.iter().all(|clause| clause.variables <= MAX_VARIABLES);
        if !is_simple || total > MAX_ENTRIES || system.has_many_clauses() {
            return None;
        }
        let mut valuation = Self { tables: vec![None; symbols.count()] };
        predicates.iter().for_each(|predicate| valuation.tables[predicate.index()] = Some(0b10));
        for mut bits in 0..1_u32 << total {
            for function in &functions {
                valuation.tables[function.index()] = Some((bits & ((1 << entries(function)) - 1)) as u8);
                bits >>= entries(function);
            }
            if system.clauses.iter().all(|clause| valuation.holds(&clause.cells)) {
                return Some(valuation);
            }
        }
        None
    }

    /// Whether a conclusion is true wherever the premises after it are. For one formula: is it a tautology?
    pub fn holds(&self, clause: &Term) -> bool {
        (0..1_u64 << clause.variable_count().saturating_sub(6)).all(|rest| {
            let mut atoms = clause.terms().map(|atom| self.truth(atom, rest));
            atoms.next().is_some_and(|conclusion| atoms.fold(!conclusion, |all, premise| all & premise) == 0)
        })
    }

    /// Whether an atom is true under the assignments that [`Self::sample`] takes.
    pub fn seems_to_hold(&self, atom: &Term) -> bool {
        self.truth_under(atom, &sampled) == u64::MAX
    }

    /// Variables past the sixth take their values from the bits of `rest`.
    fn truth(&self, term: &Term, rest: u64) -> u64 {
        let value = |v: u32| COLUMNS.get(v as usize).copied().unwrap_or_else(|| (rest >> (v - 6) & 1).wrapping_neg());
        self.truth_under(term, &value)
    }

    pub fn truth_under(&self, term: &Term, value: &impl Fn(u32) -> u64) -> u64 {
        match term[0].head() {
            Head::Variable(variable) => value(variable),
            Head::Symbol(symbol) => {
                let arguments = term.arguments().map(|argument| self.truth_under(argument, value));
                lookup(self.table(symbol).unwrap_or(0), arguments.map(|truth| [!truth, truth]))[1]
            }
        }
    }

    /// The values of each subterm under sixty-four assignments, which are all if there are six variables at most.
    #[inline]
    pub fn sample(&self, term: &Term, truths: &mut Vec<u64>) {
        truths.resize(term.len() + 1, 0);
        for (at, cell) in term.iter().enumerate().rev() {
            truths[at] = match cell.head() {
                Head::Variable(variable) => sampled(variable),
                Head::Symbol(symbol) => {
                    let second = at + 1 + term.get(at + 1).map_or(0, |first| first.span());
                    let arguments = [at + 1, second].into_iter().take_while(|&start| start < at + cell.span());
                    lookup(self.table(symbol).unwrap_or(0), arguments.map(|start| [!truths[start], truths[start]]))[1]
                }
            };
        }
    }

    fn table(&self, symbol: Symbol) -> Option<u8> {
        self.tables.get(symbol.index()).copied().flatten()
    }

    /// Whether some values of the goal's atoms make a subgoal false, whatever its variables are.
    pub fn refutes(&self, unifier: &Unifier, atom: Loaded) -> bool {
        let mut leaves = Leaves { heads: [Head::Variable(0); 6], count: 0 };
        let mut possible = self.values(unifier, atom, &mut leaves)[1];
        for (column, head) in leaves.heads[..leaves.count].iter().enumerate() {
            if let Head::Variable(_) = head {
                possible |=
                    (possible & COLUMNS[column]) >> (1 << column) | (possible & !COLUMNS[column]) << (1 << column);
            }
        }
        possible != u64::MAX
    }

    pub fn refutes_atom(&self, atom: &Term) -> bool {
        let mut unifier = Unifier::default();
        let loaded = unifier.load(atom);
        self.refutes(&unifier, loaded)
    }

    fn values(&self, unifier: &Unifier, term: Loaded, leaves: &mut Leaves) -> Values {
        let (head, arguments) = unifier.open(term);
        let mut arguments = arguments.peekable();
        match (head, arguments.peek().is_some()) {
            (Head::Symbol(symbol), is_compound) => match self.table(symbol) {
                Some(table) => lookup(table, arguments.map(|argument| self.values(unifier, argument, leaves))),
                None if is_compound => [u64::MAX; 2],
                None => leaves.values(head),
            },
            _ => leaves.values(head),
        }
    }
}

#[inline]
fn sampled(variable: u32) -> u64 {
    COLUMNS.get(variable as usize).copied().unwrap_or_else(|| mix(1, variable.into()))
}

struct Leaves {
    heads: [Head; 6],
    count: usize,
}

impl Leaves {
    /// A leaf for which there is no column may be either.
    fn values(&mut self, head: Head) -> Values {
        let column = self.heads[..self.count].iter().position(|&other| other == head).unwrap_or(self.count);
        let Some(&truth) = COLUMNS.get(column) else { return [u64::MAX; 2] };
        (self.heads[column], self.count) = (head, self.count.max(column + 1));
        [!truth, truth]
    }
}

#[inline]
fn lookup(table: u8, mut arguments: impl Iterator<Item = Values>) -> Values {
    const FALSE: Values = [u64::MAX, 0];
    let (first, second) = (arguments.next().unwrap_or(FALSE), arguments.next());
    let (high, low) = second.map_or((FALSE, first), |second| (first, second));
    let mut result = [0; 2];
    for entry in 0..4 {
        result[usize::from(table >> entry & 1)] |= high[entry >> 1] & low[entry & 1];
    }
    result
}
