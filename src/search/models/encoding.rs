//! The clauses over one domain, as propositional clauses.
//!
//! A ground term that is not an element gets a variable for each value that it may have. Terms are flattened
//! once for all clauses and instances that share them, so a clause costs a power of the domain size in its own
//! variables only, not in its subterms.

use crate::problem::Literal;
use crate::proof::Model;
use crate::search::Board;
use crate::term::{Flat, Head, Sort, Symbol, Symbols, Term};
use rustc_hash::{FxHashMap, FxHashSet};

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

pub struct Encoding<'a> {
    size: usize,
    solver: cadical::Solver<Watch<'a>>,
    variables: i32,
    /// The length of all clauses so far.
    pub literals: usize,
    /// For each symbol, the first variable of its table, the variables for each entry, and the entries.
    tables: Vec<(i32, usize, usize)>,
    flattened: FxHashMap<(Symbol, Vec<Value>), Value>,
    /// The clause being grounded, and its instances that are left.
    next_clause: usize,
    instances: Option<Box<dyn Iterator<Item = Vec<usize>> + Send>>,
}

impl<'a> Encoding<'a> {
    /// Nothing if the encoding would be too large.
    pub fn new(size: usize, symbols: &Symbols, clauses: &[Vec<Literal>]) -> Option<Self> {
        let power = |exponent: usize| size.saturating_pow(exponent as u32);
        let variables =
            |clause: &[Literal]| clause.iter().map(|literal| literal.atom.variable_count()).max().unwrap_or(0);
        let instances = clauses.iter().map(|clause| power(variables(clause) as usize));
        let entries = symbols.iter().map(|symbol| power(symbols.arity(symbol) + 1));
        if size > MAX_SIZE || instances.chain(entries).fold(0, usize::saturating_add) > MAX_LITERALS / 8 {
            return None;
        }
        let mut encoding = Self {
            size,
            // Simplifying these encodings costs more than it saves.
            solver: cadical::Solver::with_config("plain").ok()?,
            variables: TRUE,
            literals: 0,
            tables: vec![(0, 1, 0); symbols.count()],
            flattened: FxHashMap::default(),
            next_clause: 0,
            instances: None,
        };
        encoding.solver.add_clause([TRUE]);
        let used: FxHashSet<Symbol> = clauses.iter().flatten().flat_map(|literal| literal.atom.symbols()).collect();
        let mut entries = Vec::new();
        for symbol in symbols.iter() {
            let (sort, arity) = (symbols.sort(symbol), symbols.arity(symbol));
            let width = if sort == Sort::Function { size } else { 1 };
            encoding.tables[symbol.index()] = (encoding.variables + 1, width, power(arity));
            for tuple in Model::tuples(size, arity) {
                let (first, named) =
                    (encoding.unknown(width, sort), tuple.iter().max().map_or(0, |highest| highest + 1));
                entries.extend((sort == Sort::Function && used.contains(&symbol)).then_some((named, arity, first)));
            }
        }
        entries.sort_unstable();
        encoding.break_symmetry(&entries[..entries.len().min(ORDERED_ENTRIES)]);
        Some(encoding)
    }

    /// Variables for a term that has exactly one value, or for an atom.
    fn unknown(&mut self, width: usize, sort: Sort) -> i32 {
        let first = self.variables + 1;
        self.variables += width as i32;
        if sort == Sort::Function {
            self.add(&(first..=self.variables).collect::<Vec<_>>());
            for one in first..=self.variables {
                (first..one).for_each(|other| self.add(&[-one, -other]));
            }
        }
        first
    }

    /// Elements are numbered as they first appear, when the entries are read in order of their highest
    /// argument. Each entry comes with the number of elements that arguments have named by then.
    fn break_symmetry(&mut self, entries: &[(usize, usize, i32)]) {
        for (number, &(named, _, entry)) in entries.iter().enumerate() {
            for value in named as i32 + 1..self.size as i32 {
                let earlier = entries[..number].iter().map(|&(_, _, earlier)| earlier + value - 1);
                self.add(&earlier.chain([-(entry + value)]).collect::<Vec<_>>());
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
        let variables = clause.iter().map(|literal| literal.atom.variable_count()).max().unwrap_or(0);
        let mut instances =
            self.instances.take().unwrap_or_else(|| Box::new(Model::tuples(self.size, variables as usize)));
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
        let Value::Unknown(variable) = self.value(&literal.atom, elements, Sort::Predicate) else {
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

    fn value(&mut self, term: &Term, elements: &[usize], sort: Sort) -> Value {
        let symbol = match term[0].head() {
            Head::Variable(variable) => return Value::Element(elements[variable as usize]),
            Head::Symbol(symbol) => symbol,
        };
        let key = (
            symbol,
            term.arguments().map(|argument| self.value(argument, elements, Sort::Function)).collect::<Vec<_>>(),
        );
        if let Some(&known) = self.flattened.get(&key) {
            return known;
        }
        let value = Value::Unknown(match key.1[..] {
            [left, right] if symbol == Symbol::EQUAL => self.equation(left, right),
            _ => self.application(symbol, &key.1, sort),
        });
        self.flattened.insert(key, value);
        value
    }

    fn equation(&mut self, left: Value, right: Value) -> i32 {
        if let (Value::Element(element), other) | (other, Value::Element(element)) = (left, right) {
            return Self::is(other, element);
        }
        let equal = self.unknown(1, Sort::Predicate);
        for element in 0..self.size {
            let (left, right) = (Self::is(left, element), Self::is(right, element));
            [[-left, -right, equal], [-equal, -left, right], [-equal, left, -right]]
                .iter()
                .for_each(|clause| self.add(clause));
        }
        equal
    }

    fn application(&mut self, symbol: Symbol, arguments: &[Value], sort: Sort) -> i32 {
        let ((table, width, _), size) = (self.tables[symbol.index()], self.size);
        let unknowns = arguments.iter().filter(|argument| matches!(argument, Value::Unknown(_))).count();
        let result = (unknowns > 0).then(|| self.unknown(width, sort));
        for choice in Model::tuples(size, unknowns) {
            let (mut chosen, mut clause, mut entry) = (choice.iter(), Vec::new(), 0);
            for &argument in arguments {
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
            if sort == Sort::Predicate {
                self.add(&[&clause[..], &[entry, -result]].concat());
            }
        }
        result.unwrap_or(table)
    }

    /// Whether there is a model, if the solver can tell within so many conflicts, and how many it had.
    pub fn solve(&mut self, conflicts: usize, board: &'a Board) -> (Option<bool>, usize) {
        self.solver.set_callbacks(Some(Watch { conflicts: 0, board }));
        self.solver.set_limit("conflicts", conflicts as i32).expect("CaDiCaL limits conflicts");
        (self.solver.solve(), self.solver.get_callbacks().map_or(conflicts, |watch| watch.conflicts))
    }

    pub fn model(&self, symbols: &Symbols) -> Model {
        let is_true =
            |variable: i32| variable <= self.solver.max_variable() && self.solver.value(variable) == Some(true);
        let table = |symbol: Symbol| {
            let (first, width, entries) = self.tables[symbol.index()];
            let value = |entry: i32| match symbols.sort(symbol) {
                Sort::Predicate => usize::from(is_true(entry)),
                Sort::Function => (0..width).position(|value| is_true(entry + value as i32)).unwrap_or(0),
            };
            (symbol, (0..entries).map(|entry| value(first + (entry * width) as i32)).collect())
        };
        Model { size: self.size, tables: symbols.iter().map(table).collect() }
    }
}
