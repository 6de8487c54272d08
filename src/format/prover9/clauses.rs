//! Clauses that remember how they were made. There are two ways only: binary resolution, and rearranging the
//! literals of an instance. Equational steps resolve with an axiom of equality.

use crate::error::{Error, Result};
use crate::problem::Literal;
use crate::term::{Cell, Flat, Loaded, Symbol, Symbols, Term, TermBuf, Unifier, apply};
use rustc_hash::FxHashMap;

/// The most cells of one literal, and of all clauses.
const MAX_CELLS: usize = 1 << 20;
const MAX_TOTAL_CELLS: usize = 1 << 27;
/// What a clause takes beside its literals, in cells.
const OVERHEAD: usize = 16;
/// The most partial matches that are tried between two clauses.
const MAX_MATCHES: usize = 100_000;

pub type ClauseId = usize;

/// A literal of a clause.
#[derive(Clone, Copy)]
pub struct Place {
    pub clause: ClauseId,
    pub literal: usize,
}

pub enum Origin {
    /// The number of its step.
    Input(usize),
    Equality,
    /// It has the other literals of the first clause, and then those of the second.
    Resolvent([Place; 2]),
    /// Where each literal of the parent has gone. Several may have merged.
    Instance {
        parent: ClauseId,
        places: Vec<usize>,
    },
}

pub struct Clauses<'a> {
    pub symbols: &'a Symbols,
    all: Vec<(Vec<Literal>, Origin)>,
    axioms: FxHashMap<Vec<Literal>, ClauseId>,
    unifier: Unifier,
    cells: usize,
}

fn equation(positive: bool, left: &Term, right: &Term) -> Literal {
    Literal::new(positive, apply(Symbol::EQUAL, [left, right]))
}

/// The same equation with its sides exchanged.
pub fn mirrored(atom: &Term) -> Option<TermBuf> {
    atom.sides().map(|(left, right)| apply(Symbol::EQUAL, [right, left]))
}

impl<'a> Clauses<'a> {
    pub fn new(symbols: &'a Symbols) -> Self {
        Self { symbols, all: Vec::new(), axioms: FxHashMap::default(), unifier: Unifier::default(), cells: 0 }
    }

    pub fn literals(&self, clause: ClauseId) -> &[Literal] {
        &self.all[clause].0
    }

    pub fn origin(&self, clause: ClauseId) -> &Origin {
        &self.all[clause].1
    }

    pub fn literal(&self, place: Place) -> Option<&Literal> {
        self.literals(place.clause).get(place.literal)
    }

    pub fn places(&self, clause: ClauseId) -> impl Iterator<Item = Place> + use<> {
        (0..self.literals(clause).len()).map(move |literal| Place { clause, literal })
    }

    pub fn are_horn(&self) -> bool {
        self.all.iter().all(|(literals, _)| literals.iter().filter(|literal| literal.positive).count() <= 1)
    }

    /// An error once an inference has been refused for its size, which is no fault of the proof.
    pub fn within_limits(&self) -> Result<()> {
        if self.cells > MAX_TOTAL_CELLS {
            let limits = format!("{MAX_CELLS} symbols in one, or {MAX_TOTAL_CELLS} in all");
            return Err(Error::input(format!("formulas grow past the limit of {limits}")));
        }
        Ok(())
    }

    fn push(&mut self, literals: Vec<Literal>, origin: Origin) -> ClauseId {
        self.cells += literals.iter().map(|literal| OVERHEAD + literal.atom.len()).sum::<usize>() + OVERHEAD;
        self.all.push((literals, origin));
        self.all.len() - 1
    }

    pub fn input(&mut self, literals: Vec<Literal>, step: usize) -> ClauseId {
        self.push(literals, Origin::Input(step))
    }

    fn axiom(&mut self, literals: Vec<Literal>) -> ClauseId {
        if let Some(&known) = self.axioms.get(&literals) {
            return known;
        }
        let axiom = self.push(literals.clone(), Origin::Equality);
        *self.axioms.entry(literals).or_insert(axiom)
    }

    /// The signs and atoms of a clause, with variables of its own.
    fn load(&mut self, clause: ClauseId) -> Vec<(bool, Loaded)> {
        let literals = &self.all[clause].0;
        let cells: TermBuf = literals.iter().flat_map(|literal| &literal.atom).copied().collect();
        let (mut next, mut loaded) = (self.unifier.load(&cells), Vec::new());
        for literal in literals {
            loaded.push((literal.positive, next));
            next = next.offset(literal.atom.len());
        }
        loaded
    }

    fn write(&mut self, literals: &[(bool, Loaded)], origin: Origin) -> Option<ClauseId> {
        let (atoms, mut cells): (Vec<_>, _) = (literals.iter().map(|&(_, atom)| atom).collect(), Vec::new());
        if atoms.iter().any(|&atom| self.unifier.size_within(atom, MAX_CELLS).is_none()) {
            self.cells += MAX_TOTAL_CELLS;
        }
        self.within_limits().ok()?;
        self.unifier.write(&atoms, &mut cells);
        let written =
            literals.iter().zip(cells.terms()).map(|(&(positive, _), atom)| Literal::new(positive, atom.into()));
        Some(self.push(written.collect(), origin))
    }

    pub fn resolve(&mut self, first: Place, second: Place) -> Option<ClauseId> {
        if self.literal(first)?.positive == self.literal(second)?.positive {
            return None;
        }
        self.unifier.clear();
        let (mut these, mut those) = (self.load(first.clause), self.load(second.clause));
        if !self.unifier.unify(these.remove(first.literal).1, those.remove(second.literal).1) {
            return None;
        }
        self.write(&[these, those].concat(), Origin::Resolvent([first, second]))
    }

    /// Unifies a literal with another, and drops the other.
    pub fn factor(&mut self, kept: Place, dropped: usize) -> Option<ClauseId> {
        self.unifier.clear();
        let mut literals = self.load(kept.clause);
        let (&(sign, atom), &(other_sign, other)) = (literals.get(kept.literal)?, literals.get(dropped)?);
        if kept.literal == dropped || sign != other_sign || !self.unifier.unify(atom, other) {
            return None;
        }
        let merged = (0..literals.len()).map(|place| if place == dropped { kept.literal } else { place });
        let places = merged.map(|place| place - usize::from(place > dropped)).collect();
        literals.remove(dropped);
        self.write(&literals, Origin::Instance { parent: kept.clause, places })
    }

    /// Drops a literal that repeats an earlier one.
    pub fn merge(&mut self, place: Place) -> Option<ClauseId> {
        let repeated = self.literal(place)?;
        let literal = self.literals(place.clause)[..place.literal].iter().position(|earlier| earlier == repeated)?;
        self.factor(Place { literal, ..place }, place.literal)
    }

    /// Resolves with `x = x`.
    pub fn reflect(&mut self, place: Place) -> Option<ClauseId> {
        let clause = self.axiom(vec![equation(true, &[Cell::variable(0)], &[Cell::variable(0)])]);
        self.resolve(place, Place { clause, literal: 0 })
    }

    fn with_last_at(&mut self, parent: ClauseId, place: usize) -> ClauseId {
        let mut literals = self.literals(parent).to_vec();
        if place + 1 == literals.len() {
            return parent;
        }
        literals[place..].rotate_right(1);
        let places = (0..place).chain(place + 1..literals.len()).chain([place]).collect();
        self.push(literals, Origin::Instance { parent, places })
    }

    pub fn flip(&mut self, place: Place) -> Option<ClauseId> {
        let [x, y] = [0, 1].map(|number| [Cell::variable(number)]);
        let symmetry = self.axiom(vec![equation(false, &x, &y), equation(true, &y, &x)]);
        let literal = usize::from(!self.literal(place)?.positive);
        let flipped = self.resolve(place, Place { clause: symmetry, literal })?;
        Some(self.with_last_at(flipped, place.literal))
    }

    /// Puts one side of an equation in place of the other at a cell of an atom. The other literals of the
    /// equation's clause come first.
    pub fn paramodulate(&mut self, from: Place, is_reversed: bool, into: Place, cell: usize) -> Option<ClauseId> {
        let target = self.literal(into).filter(|target| (1..target.atom.len()).contains(&cell))?;
        let [x, y] = [0, 1].map(|number| [Cell::variable(number)]);
        // The path to the cell, with a new variable for all that hangs beside it.
        let (mut old, mut variables) = (x.to_vec(), 2..);
        for (symbol, argument) in target.atom.path(cell).into_iter().rev() {
            let beside = variables.by_ref().take(self.symbols.arity(symbol) - 1);
            let mut arguments: Vec<TermBuf> = beside.map(|number| vec![Cell::variable(number)]).collect();
            arguments.insert(argument, old);
            old = apply(symbol, arguments);
        }
        let new = old.fill(&[&y]);
        let equal = if is_reversed { equation(false, &y, &x) } else { equation(false, &x, &y) };
        let literals = vec![equal, Literal::new(!target.positive, old), Literal::new(target.positive, new)];
        let congruence = self.axiom(literals);
        let clause = self.resolve(into, Place { clause: congruence, literal: 1 })?;
        let result = self.resolve(from, Place { clause, literal: self.literals(clause).len() - 2 })?;
        Some(self.with_last_at(result, self.literals(from.clause).len() - 1 + into.literal))
    }

    /// The stated clause, if it is an instance of the derived one, but for the order of literals and of the
    /// sides of equations, and for literals `t != t`.
    pub fn conclude(&mut self, mut derived: ClauseId, stated: &[Literal]) -> Option<ClauseId> {
        let fates = fates(self.literals(derived), stated)?;
        let mut places = Vec::new();
        for fate in fates {
            let place = Place { clause: derived, literal: places.len() };
            match fate {
                Fate::Kept(literal) => places.push(literal),
                Fate::Flipped(literal) => {
                    derived = self.flip(place)?;
                    places.push(literal);
                }
                Fate::Trivial => derived = self.reflect(place)?,
            }
        }
        Some(self.push(stated.to_vec(), Origin::Instance { parent: derived, places }))
    }
}

/// What becomes of a derived literal in the stated clause.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept(usize),
    Flipped(usize),
    Trivial,
}

fn fates(derived: &[Literal], stated: &[Literal]) -> Option<Vec<Fate>> {
    let variables = derived.iter().map(|literal| literal.atom.variable_count()).max().unwrap_or(0);
    let mut pending: Vec<(Vec<Fate>, Vec<&Term>)> = vec![(Vec::new(), vec![&[]; variables as usize])];
    for _ in 0..MAX_MATCHES {
        let (fates, values) = pending.pop()?;
        let Some(literal) = derived.get(fates.len()) else {
            if (0..stated.len())
                .all(|place| fates.contains(&Fate::Kept(place)) || fates.contains(&Fate::Flipped(place)))
            {
                return Some(fates);
            }
            continue;
        };
        let mut options = Vec::new();
        if !literal.positive && literal.atom.sides().is_some_and(|(left, right)| left == right) {
            options.push((Fate::Trivial, values.clone()));
        }
        let mirror = mirrored(&literal.atom);
        for (place, other) in stated.iter().enumerate().filter(|(_, other)| other.positive == literal.positive) {
            for (fate, atom) in [(Fate::Flipped(place), mirror.as_ref()), (Fate::Kept(place), Some(&literal.atom))] {
                let mut values = values.clone();
                if atom.is_some_and(|atom| atom.match_into(&other.atom, &mut values)) {
                    options.push((fate, values));
                }
            }
        }
        // Most often a literal stays where it is, so that is tried first.
        options.sort_by_key(|&(fate, _)| fate == Fate::Kept(fates.len()));
        pending.extend(options.into_iter().map(|(fate, values)| ([&fates[..], &[fate]].concat(), values)));
    }
    None
}
