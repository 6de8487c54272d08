//! The clauses over sorts of given sizes, as propositional clauses.
//!
//! A ground term that is not an element gets a variable for each value that it may have. Terms are flattened
//! once for all clauses and instances that share them, so a clause costs a power of the size in its own
//! variables only, not in its subterms.

use super::sorts::{Signature, SortId, Sorts};
use crate::problem::Literal;
use crate::proof::Model;
use crate::search::Board;
use crate::term::{Flat, Head, Symbol, Term};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MAX_LITERALS: usize = 12_000_000;
const MAX_SIZE: usize = 64;
/// So many table entries take part in breaking symmetry.
const ORDERED_ENTRIES: usize = 100;
/// Grounding pauses after this many literals.
const PORTION: usize = 5_000;
/// The solver's first variable, which is true.
const TRUE: i32 = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    Element(usize),
    /// The first of a variable for each element; for an atom, its one variable.
    Unknown(i32),
}

/// Counts conflicts, and ends the solver's work with the run.
struct Watch<'a> {
    conflicts: usize,
    board: &'a Board,
}

impl cadical::Callbacks for Watch<'_> {
    fn terminate(&mut self) -> bool {
        self.board.is_stopped()
    }

    fn max_length(&self) -> i32 {
        i32::MAX
    }

    fn learn(&mut self, _: &[i32]) {
        self.conflicts += 1;
    }
}

/// An entry of a function's table that takes part in breaking symmetry.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// How many elements of its sort the arguments have named by then.
    named: usize,
    arity: usize,
    first: i32,
}

pub struct Encoding<'a> {
    sorts: Arc<Sorts>,
    sizes: Vec<usize>,
    /// For each sort, the assumption that its terms have no values beyond its size. Those that fail tell which sorts
    /// must grow. Where there is no choice, it is `TRUE`.
    closures: Vec<i32>,
    solver: cadical::Solver<Watch<'a>>,
    variables: i32,
    /// The length of all clauses so far.
    pub literals: usize,
    /// The first variable of each symbol's table.
    tables: FxHashMap<Symbol, i32>,
    flattened: FxHashMap<(Symbol, Vec<Value>), Value>,
    /// The clause being grounded, and its instances that are left.
    next_clause: usize,
    instances: Option<Box<dyn Iterator<Item = Vec<usize>> + Send>>,
}

impl<'a> Encoding<'a> {
    /// Nothing if the encoding would be too large.
    pub fn new(sorts: &Arc<Sorts>, sizes: &[usize]) -> Option<Self> {
        let product = |sorts: &[SortId]| sorts.iter().map(|&sort| sizes[sort]).fold(1, usize::saturating_mul);
        let instances = sorts.variables.iter().map(|variables| product(variables));
        let entries =
            sorts.signatures.values().map(|own| product(&own.arguments).saturating_mul(product(own.result.as_slice())));
        if sizes.iter().any(|&size| size > MAX_SIZE)
            || instances.chain(entries).fold(0, usize::saturating_add) > MAX_LITERALS / 8
        {
            return None;
        }
        let mut encoding = Self {
            sorts: Arc::clone(sorts),
            sizes: sizes.to_vec(),
            closures: vec![TRUE; sizes.len()],
            // Simplifying these encodings costs more than it saves.
            solver: cadical::Solver::with_config("plain").ok()?,
            variables: TRUE,
            literals: 0,
            tables: FxHashMap::default(),
            flattened: FxHashMap::default(),
            next_clause: 0,
            instances: None,
        };
        encoding.solver.add_clause([TRUE]);
        let growing = encoding.growing();
        for &sort in growing.iter().filter(|_| growing.len() > 1) {
            encoding.closures[sort] = encoding.unknown(None);
        }
        encoding.make_tables(sorts);
        Some(encoding)
    }

    fn growing(&self) -> Vec<SortId> {
        (0..self.sizes.len()).filter(|&sort| self.sizes[sort] < self.sorts.all[sort].bound()).collect()
    }

    fn sizes_of(&self, sorts: &[SortId]) -> Vec<usize> {
        sorts.iter().map(|&sort| self.sizes[sort]).collect()
    }

    /// The variables for one value of a term, or of an atom.
    fn width(&self, sort: Option<SortId>) -> usize {
        sort.map_or(1, |sort| self.sizes[sort])
    }

    fn make_tables(&mut self, sorts: &Sorts) {
        let mut entries = vec![Vec::new(); self.sizes.len()];
        for (&symbol, Signature { arguments, result }) in &sorts.signatures {
            self.tables.insert(symbol, self.variables + 1);
            for tuple in Model::sorted_tuples(self.sizes_of(arguments)) {
                let first = self.unknown(*result);
                // A sort's elements are numbered once those of the earlier sorts have been.
                if let Some(result) = result.filter(|&result| arguments.iter().all(|&sort| sort <= result)) {
                    let own = tuple.iter().zip(arguments).filter(|&(_, &sort)| sort == result);
                    let named = own.map(|(element, _)| element + 1).max().unwrap_or(0);
                    entries[result].push(Entry { named, arity: arguments.len(), first });
                }
            }
        }
        for (sort, mut entries) in entries.into_iter().enumerate() {
            entries.sort_unstable();
            entries.truncate(ORDERED_ENTRIES);
            self.break_symmetry(&entries, self.sizes[sort]);
        }
    }

    /// Variables for a term that has exactly one value of its sort, or for an atom.
    fn unknown(&mut self, sort: Option<SortId>) -> i32 {
        let first = self.variables + 1;
        self.variables += self.width(sort) as i32;
        if let Some(sort) = sort {
            self.add(&(first..=self.variables).chain([-self.closures[sort]]).collect::<Vec<_>>());
            for one in first..=self.variables {
                (first..one).for_each(|other| self.add(&[-one, -other]));
            }
        }
        first
    }

    /// Elements are numbered as they first appear, when the entries are read in order of their highest argument.
    fn break_symmetry(&mut self, entries: &[Entry], size: usize) {
        for (number, entry) in entries.iter().enumerate() {
            for value in entry.named as i32 + 1..size as i32 {
                let earlier = entries[..number].iter().map(|earlier| earlier.first + value - 1);
                self.add(&earlier.chain([-(entry.first + value)]).collect::<Vec<_>>());
            }
        }
    }

    fn add(&mut self, clause: &[i32]) {
        self.literals += clause.len();
        self.solver.add_clause(clause.iter().copied());
    }

    pub fn is_too_large(&self) -> bool {
        self.literals > MAX_LITERALS
    }

    /// Grounds a portion of the clauses. Says false if none was left.
    pub fn ground_some(&mut self, clauses: &[Vec<Literal>]) -> bool {
        let Some(clause) = clauses.get(self.next_clause) else { return false };
        let sizes = self.sizes_of(&self.sorts.variables[self.next_clause]);
        let mut instances = self.instances.take().unwrap_or_else(|| Box::new(Model::sorted_tuples(sizes)));
        let pause = self.literals + PORTION;
        while let Some(elements) = instances.next() {
            let ground: Vec<i32> = clause.iter().map(|literal| self.literal(literal, &elements)).collect();
            self.add(&ground);
            if self.literals > pause {
                self.instances = Some(instances);
                return true;
            }
        }
        self.next_clause += 1;
        true
    }

    fn literal(&mut self, literal: &Literal, elements: &[usize]) -> i32 {
        let Value::Unknown(variable) = self.value(&literal.atom, elements) else {
            unreachable!("atoms are not elements")
        };
        if literal.positive { variable } else { -variable }
    }

    /// The literal that says that a term has a value.
    fn is(value: Value, element: usize) -> i32 {
        match value {
            Value::Element(own) => {
                if own == element {
                    TRUE
                } else {
                    -TRUE
                }
            }
            Value::Unknown(first) => first + element as i32,
        }
    }

    fn value(&mut self, term: &Term, elements: &[usize]) -> Value {
        let symbol = match term[0].head() {
            Head::Variable(variable) => return Value::Element(elements[variable as usize]),
            Head::Symbol(symbol) => symbol,
        };
        let key = (symbol, term.arguments().map(|argument| self.value(argument, elements)).collect::<Vec<_>>());
        if let Some(&known) = self.flattened.get(&key) {
            return known;
        }
        let value = Value::Unknown(match key.1[..] {
            [left, right] if symbol == Symbol::EQUAL => self.equation(left, right, &term[1..]),
            _ => self.application(symbol, &key.1),
        });
        self.flattened.insert(key, value);
        value
    }

    fn equation(&mut self, left: Value, right: Value, sides: &Term) -> i32 {
        if let (Value::Element(element), other) | (other, Value::Element(element)) = (left, right) {
            return Self::is(other, element);
        }
        let (equal, sort) =
            (self.unknown(None), sides[0].symbol().and_then(|head| self.sorts.signatures[&head].result));
        for element in 0..self.width(sort) {
            let (left, right) = (Self::is(left, element), Self::is(right, element));
            [[-left, -right, equal], [-equal, -left, right], [-equal, left, -right]]
                .iter()
                .for_each(|clause| self.add(clause));
        }
        equal
    }

    fn application(&mut self, symbol: Symbol, arguments: &[Value]) -> i32 {
        let Signature { arguments: sorts, result: sort } = &self.sorts.signatures[&symbol];
        let (table, sizes, sort) = (self.tables[&symbol], self.sizes_of(sorts), *sort);
        let is_unknown = |&place: &usize| matches!(arguments[place], Value::Unknown(_));
        let unknowns: Vec<usize> = (0..sizes.len()).filter(is_unknown).map(|place| sizes[place]).collect();
        let (width, result) = (self.width(sort), (!unknowns.is_empty()).then(|| self.unknown(sort)));
        for choice in Model::sorted_tuples(unknowns) {
            let (mut chosen, mut clause, mut entry) = (choice.iter(), Vec::new(), 0);
            for (&argument, size) in arguments.iter().zip(&sizes) {
                let element =
                    if let Value::Element(own) = argument { own } else { chosen.next().copied().unwrap_or(0) };
                clause.extend(Some(-Self::is(argument, element)).filter(|&literal| literal != -TRUE));
                entry = entry * size + element;
            }
            let entry = table + (entry * width) as i32;
            let Some(result) = result else { return entry };
            for value in 0..width as i32 {
                self.add(&[&clause[..], &[-(entry + value), result + value]].concat());
            }
            // A term has exactly one value, so for it the converse follows.
            if sort.is_none() {
                self.add(&[&clause[..], &[entry, -result]].concat());
            }
        }
        result.unwrap_or(table)
    }

    /// Whether there is a model, if the solver can tell within so many conflicts, and how many it had.
    pub fn solve(&mut self, conflicts: usize, board: &'a Board) -> (Option<bool>, usize) {
        self.solver.set_callbacks(Some(Watch { conflicts: 0, board }));
        self.solver.set_limit("conflicts", conflicts as i32).expect("CaDiCaL limits conflicts");
        let outcome = self.solver.solve_with(self.closures.iter().copied().filter(|&closure| closure != TRUE));
        (outcome, self.solver.get_callbacks().map_or(conflicts, |watch| watch.conflicts))
    }

    /// Once the solver has found no model: the sorts of which more elements might help.
    pub fn lacking(&self) -> Vec<SortId> {
        let mut lacking = self.growing();
        lacking.retain(|&sort| self.closures[sort] == TRUE || self.solver.failed(self.closures[sort]));
        lacking
    }

    /// Once it has found one: a symbol's value. An element beyond its sort's size is a copy of the first.
    pub fn entry(&self, symbol: Symbol, elements: &[usize]) -> usize {
        let Some(Signature { arguments, result }) = self.sorts.signatures.get(&symbol) else { return 0 };
        let places = elements.iter().zip(self.sizes_of(arguments));
        let entry = places.fold(0, |entry, (&element, size)| entry * size + if element < size { element } else { 0 });
        let first = self.tables[&symbol] + (entry * self.width(*result)) as i32;
        let is_true =
            |variable: i32| variable <= self.solver.max_variable() && self.solver.value(variable) == Some(true);
        match result {
            None => usize::from(is_true(first)),
            Some(sort) => (0..self.sizes[*sort]).position(|value| is_true(first + value as i32)).unwrap_or(0),
        }
    }
}
