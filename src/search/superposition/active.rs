//! The active clauses, between which all inferences have been drawn, and their indexes.

use super::clause::{ATOM, Copier, LEFT, Signed, literals, mirror, readings};
use super::derivation::{Draft, Lineage, RecordId};
use super::index::{Sieve, Trie};
use super::order::Order;
use super::signature::Usage;
use super::simplify::Summary;
use super::split::Split;
use super::substitution::are_equal;
use crate::search::Ticks;
use crate::term::{Cell, Flat, Term, TermBuf};
use std::cmp::{Ordering, Reverse};
use std::ops::Range;

/// Repeated subterms are filed once, except in spans longer than this, where finding them would be quadratic.
const SHORT: usize = 150;

/// A clause that becomes active again gets a new id.
pub type ClauseId = u32;

/// A position in an active clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub clause: ClauseId,
    pub at: u32,
}

impl Place {
    pub fn new(clause: ClauseId, at: usize) -> Self {
        Self { clause, at: at as u32 }
    }

    pub fn at(self) -> usize {
        self.at as usize
    }
}

/// What is known of one literal.
#[derive(Clone, Copy)]
pub struct Part {
    pub start: usize,
    /// Whether it is an equation whose left side is greater.
    pub is_oriented: bool,
    /// Whether inferences are drawn on it.
    pub is_eligible: bool,
}

#[derive(Clone, Default)]
pub struct Active {
    /// Normalized, with the longest literal first. Empty once the clause has been removed.
    pub cells: TermBuf,
    pub parts: Vec<Part>,
    pub variables: u32,
    pub splits: Vec<Split>,
    pub lineage: Lineage,
    pub record: RecordId,
    /// Whether the eligible literals are so for being maximal, not for being selected.
    pub is_ordered: bool,
    /// Whether it is redundant, and only kept to subsume its like.
    pub is_witness: bool,
}

impl Active {
    /// No literal is eligible yet.
    pub fn new(draft: &Draft, order: &mut Order) -> Self {
        let mut sorted: Vec<&Term> = draft.cells.terms().collect();
        sorted.sort_by_key(|literal| Reverse(literal.len()));
        let (mut cells, mut parts) = (Vec::with_capacity(draft.cells.len()), Vec::new());
        for literal in sorted {
            let (start, sides) = (cells.len(), literal.equation().and_then(|(left, right)| order.compare(left, right)));
            cells.extend_from_slice(literal);
            if sides == Some(Ordering::Less) {
                mirror(&mut cells[start + ATOM..]);
            }
            parts.push(Part { start, is_oriented: sides.is_some(), is_eligible: false });
        }
        let variables = Copier::default().renumber(&mut cells);
        let record = draft.record.expect("the steps to a given clause are recorded");
        Self {
            cells,
            parts,
            variables,
            splits: draft.splits.clone(),
            lineage: draft.lineage,
            record,
            ..Self::default()
        }
    }

    pub fn is_live(&self) -> bool {
        !self.cells.is_empty()
    }

    pub fn is_unit(&self) -> bool {
        self.parts.len() == 1
    }

    pub fn literal(&self, part: &Part) -> &Term {
        self.cells.at(part.start)
    }

    /// The literal in which a position lies.
    pub fn part_at(&self, at: usize) -> &Part {
        &self.parts[self.parts.partition_point(|part| part.start <= at) - 1]
    }

    pub fn eligible(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| part.is_eligible)
    }

    /// The sides of an equation that may be the greater in some instance; for another literal, its arguments together.
    pub fn large_sides(&self, part: &Part) -> impl Iterator<Item = Range<usize>> + use<> {
        let (literal, left) = (self.literal(part), part.start + LEFT);
        let end = part.start + literal.len();
        let middle = literal.equation().map_or(end, |(side, _)| left + side.len());
        std::iter::once(left..middle).chain((middle < end && !part.is_oriented).then_some(middle..end))
    }

    /// Where each distinct subterm that is no variable first starts, within a range of terms.
    pub fn subterms(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let (first, is_short) = (range.start, range.len() <= SHORT);
        let is_repeated = move |at: usize| is_short && (first..at).any(|earlier| are_equal(&self.cells, earlier, at));
        range.filter(move |&at| !self.cells[at].is_variable() && !is_repeated(at))
    }

    /// The ways in which a positive unit equation rewrites: both sides, normalized together.
    pub fn rules(&self) -> impl Iterator<Item = TermBuf> {
        let is_equation = self.is_unit() && self.cells.is_positive() && self.cells.equation().is_some();
        let count = if !is_equation || self.is_witness {
            0
        } else if self.parts[0].is_oriented {
            1
        } else {
            2
        };
        let mut rules: Vec<_> = readings(self.cells.atom()).take(count).map(|atom| atom[1..].normalized()).collect();
        rules.dedup();
        rules
            .into_iter()
            .filter(|sides| !sides[0].is_variable() && sides.at(0).variable_count() == sides.variable_count())
    }
}

#[derive(Clone)]
pub struct Rule {
    pub clause: ClauseId,
    pub variables: u32,
    pub is_oriented: bool,
    /// If it permutes its variables, two whose values tell quickly that it would not rewrite downwards.
    pub decisive: Option<(u32, u32)>,
    pub right: Box<Term>,
}

/// The variables at the first difference of two terms, if all the terms above them have the same cells.
fn decisive_variables(mut left: &Term, mut right: &Term) -> Option<(u32, u32)> {
    let cells = |term: &Term| {
        let mut codes: Vec<i32> = term.iter().map(|cell| cell.code()).collect();
        codes.sort_unstable();
        codes
    };
    while left.len() <= SHORT && left[0] == right[0] && cells(left) == cells(right) {
        (left, right) = left.arguments().zip(right.arguments()).find(|(s, t)| s != t)?;
    }
    left[0].as_variable().zip(right[0].as_variable())
}

/// A clause with several literals, as the index of subsumers has it.
#[derive(Clone, Copy)]
pub struct Subsumer {
    pub clause: ClauseId,
    pub summary: Summary,
}

/// An index for negative literals and one for positive ones.
pub type BySign<T> = [T; 2];

#[derive(Clone, Default)]
pub struct Indexes {
    /// Eligible atoms that are no equations. The place of an atom is its literal's.
    pub resolvable: BySign<Sieve<Place>>,
    /// The large sides of eligible positive equations, and the subterms that superposition may replace.
    pub from: Sieve<Place>,
    pub into: Sieve<Place>,
    /// All subterms and all atoms, for backward simplification.
    pub subterms: Sieve<Place>,
    pub atoms: BySign<Sieve<Place>>,
    pub unit_atoms: BySign<Sieve<Place>>,
    pub rules: Trie<Rule>,
    /// Unit clauses, other than oriented rules.
    pub units: BySign<Trie<ClauseId>>,
    /// Other clauses, each under the one literal that is least likely to match.
    pub subsumers: BySign<Trie<Subsumer>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Insert,
    Remove,
}

#[derive(Clone, Default)]
pub struct ActiveSet {
    clauses: Vec<Active>,
    /// Apart from the clauses, so that scanning them stays in the cache.
    summaries: Vec<Summary>,
    pub indexes: Indexes,
    usages: Vec<Usage>,
    /// Without a positive equation in the input, no subterm is ever looked for.
    pub has_equations: bool,
    cells: usize,
    pub work: Ticks,
}

impl std::ops::Index<ClauseId> for ActiveSet {
    type Output = Active;

    fn index(&self, id: ClauseId) -> &Active {
        &self.clauses[id as usize]
    }
}

impl ActiveSet {
    pub fn new(usages: Vec<Usage>, has_equations: bool) -> Self {
        Self { usages, has_equations, ..Self::default() }
    }

    /// How many clauses have ever been active.
    pub fn count(&self) -> usize {
        self.clauses.len()
    }

    pub fn summary(&self, id: ClauseId) -> &Summary {
        &self.summaries[id as usize]
    }

    pub fn live(&self) -> impl Iterator<Item = &Active> {
        self.clauses.iter().filter(|clause| clause.is_live())
    }

    pub fn insert(&mut self, clause: Active) -> ClauseId {
        let id = self.clauses.len() as ClauseId;
        self.summaries.push(Summary::of(&clause.cells));
        self.file(&clause, id, Change::Insert);
        self.cells += clause.cells.len();
        self.clauses.push(clause);
        id
    }

    pub fn remove(&mut self, id: ClauseId) -> Active {
        let clause = std::mem::take(&mut self.clauses[id as usize]);
        self.file(&clause, id, Change::Remove);
        self.cells -= clause.cells.len();
        clause
    }

    fn file(&mut self, clause: &Active, id: ClauseId, change: Change) {
        self.file_simplifier(clause, id, change);
        let (indexes, work) = (&mut self.indexes, &mut self.work);
        let mut file = |sieve: &mut Sieve<Place>, term: &Term, at: usize| {
            *work += 15;
            match change {
                Change::Insert => sieve.insert(term, Place::new(id, at)),
                Change::Remove => sieve.remove(term, Place::new(id, at)),
            }
        };
        for part in clause.parts.iter().filter(|_| !clause.is_witness) {
            let literal = clause.literal(part);
            let (sign, is_equation) = (usize::from(literal.is_positive()), literal.equation().is_some());
            file(&mut indexes.atoms[sign], literal.atom(), part.start);
            if clause.is_unit() {
                file(&mut indexes.unit_atoms[sign], literal.atom(), part.start);
            }
            if part.is_eligible && !is_equation {
                file(&mut indexes.resolvable[sign], literal.atom(), part.start);
            }
            if !self.has_equations {
                continue;
            }
            for at in clause.subterms(part.start + LEFT..part.start + literal.len()) {
                file(&mut indexes.subterms, clause.cells.at(at), at);
            }
            for side in clause.large_sides(part).filter(|_| part.is_eligible) {
                if is_equation && literal.is_positive() {
                    file(&mut indexes.from, clause.cells.at(side.start), side.start);
                }
                for at in clause.subterms(side) {
                    file(&mut indexes.into, clause.cells.at(at), at);
                }
            }
        }
    }

    fn file_simplifier(&mut self, clause: &Active, id: ClauseId, change: Change) {
        self.work += 100 + 6 * clause.cells.len() as Ticks;
        if !clause.is_unit() {
            let key = self.key_literal(&clause.cells);
            let (trie, summary) =
                (&mut self.indexes.subsumers[usize::from(key.is_positive())], self.summaries[id as usize]);
            return match change {
                Change::Insert => trie.insert(&key.atom().normalized(), Subsumer { clause: id, summary }),
                Change::Remove => trie.remove(&key.atom().normalized(), |subsumer| subsumer.clause == id),
            };
        }
        let (is_oriented, mut is_rule) = (clause.parts[0].is_oriented, false);
        for sides in clause.rules() {
            let (left, right) = sides.split_at(sides[0].span());
            let decisive = if is_oriented { None } else { decisive_variables(left, right) };
            let rule =
                Rule { clause: id, variables: left.variable_count(), is_oriented, decisive, right: right.into() };
            match change {
                Change::Insert => self.indexes.rules.insert(left, rule),
                Change::Remove => self.indexes.rules.remove(left, |rule| rule.clause == id),
            }
            is_rule = true;
        }
        let trie = &mut self.indexes.units[usize::from(clause.cells.is_positive())];
        for atom in readings(clause.cells.atom()).filter(|_| !(is_rule && is_oriented)) {
            match change {
                Change::Insert => trie.insert(&atom.normalized(), id),
                Change::Remove => trie.remove(&atom.normalized(), |&unit| unit == id),
            }
        }
    }

    /// The literal with the most symbols, and among those the one with the rarest.
    pub fn key_literal<'a>(&self, clause: &'a Term) -> &'a Term {
        let specificity = |(_, literal): &(usize, &Term)| {
            let rarest = literal.atom().symbols().map(|symbol| self.usages[symbol.index()].occurrences).min();
            (literal.symbols().count() - usize::from(literal.equation().is_some()), Reverse(rarest))
        };
        literals(clause).max_by_key(specificity).map_or(clause, |(_, literal)| literal)
    }

    pub fn memory(&self) -> usize {
        let Indexes { resolvable, from, into, subterms, atoms, unit_atoms, rules, units, subsumers } = &self.indexes;
        let sieves = [resolvable, atoms, unit_atoms].into_iter().flatten().chain([from, into, subterms]);
        sieves.map(Sieve::memory).sum::<usize>()
            + rules.memory()
            + units.iter().map(Trie::memory).sum::<usize>()
            + subsumers.iter().map(Trie::memory).sum::<usize>()
            + self.clauses.capacity() * size_of::<Active>()
            + 2 * self.cells * size_of::<Cell>()
    }
}
