//! Unification between two clauses, which are renamed apart without being copied, and matching.

use super::clause::Copier;
use crate::search::Ticks;
use crate::term::{Cell, Flat, Term, TermBuf};

const UNBOUND: u32 = u32::MAX;
/// Unifiers can be exponentially large. One is given up after so many cells for each that the limit allows.
const EFFORT_PER_CELL: usize = 50;

/// The two clauses.
pub type Banks<'a> = [&'a Term; 2];

/// A position in one of the two clauses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct At(u32);

impl At {
    pub fn new(bank: usize, position: usize) -> Self {
        Self((2 * position + bank) as u32)
    }

    fn bank(self) -> usize {
        self.0 as usize % 2
    }

    fn position(self) -> usize {
        self.0 as usize / 2
    }

    fn term<'a>(self, banks: Banks<'a>) -> &'a Term {
        banks[self.bank()].at(self.position())
    }
}

/// A variable's number among those of both clauses.
fn slot(bank: usize, variable: u32) -> usize {
    2 * variable as usize + bank
}

#[derive(Clone, Copy)]
struct Binding {
    value: u32,
    /// The value under the whole unifier, within `values`. It is empty until it has been worked out.
    start: u32,
    end: u32,
}

const FREE: Binding = Binding { value: UNBOUND, start: 0, end: 0 };

#[derive(Clone)]
pub struct Substitution {
    bindings: Vec<Binding>,
    trail: Vec<usize>,
    pairs: Vec<(At, At)>,
    pending: Vec<usize>,
    values: TermBuf,
    value: TermBuf,
    pub copier: Copier,
    /// The most cells of an instance.
    pub limit: usize,
    /// Whether a unifier or an instance has been given up for its size.
    pub has_overflowed: bool,
    pub work: Ticks,
}

impl Substitution {
    pub fn new(limit: usize) -> Self {
        let (bindings, trail, pairs, pending, values, value, copier) = Default::default();
        Self { bindings, trail, pairs, pending, values, value, copier, limit, has_overflowed: false, work: 0 }
    }

    /// Finds the most general unifier of two subterms. Neither clause has more than so many `variables`.
    pub fn unify(&mut self, banks: Banks, variables: u32, left: At, right: At) -> bool {
        for slot in self.trail.drain(..) {
            self.bindings[slot] = FREE;
        }
        if self.bindings.len() < slot(0, variables) {
            self.bindings.resize(slot(0, variables), FREE);
        }
        self.pairs.clear();
        self.pairs.push((left, right));
        let give_up = self.work + (EFFORT_PER_CELL * self.limit) as Ticks;
        while let Some((left, right)) = self.pairs.pop() {
            if !self.unify_cells(banks, left, right) {
                return false;
            }
            if self.work > give_up {
                return self.overflow();
            }
        }
        self.work_out_values(banks)
    }

    fn overflow(&mut self) -> bool {
        self.has_overflowed = true;
        false
    }

    /// Where the bindings lead, and the slot of the variable there if it is one.
    #[inline]
    fn follow(&self, banks: Banks, mut at: At) -> (At, Option<usize>) {
        while let Some(variable) = banks[at.bank()][at.position()].as_variable() {
            let slot = slot(at.bank(), variable);
            match self.bindings[slot].value {
                UNBOUND => return (at, Some(slot)),
                value => at = At(value),
            }
        }
        (at, None)
    }

    fn unify_cells(&mut self, banks: Banks, left: At, right: At) -> bool {
        let (these, those) = (left.term(banks), right.term(banks));
        let (mut i, mut j) = (0, 0);
        self.work += 2 + these.len().min(those.len()) as Ticks / 2;
        while i < these.len() {
            let (a, b) = (these[i], those[j]);
            if !a.is_variable() && !b.is_variable() {
                if a.code() != b.code() {
                    return false;
                }
                (i, j) = (i + 1, j + 1);
                continue;
            }
            let s = self.follow(banks, At::new(left.bank(), left.position() + i));
            let t = self.follow(banks, At::new(right.bank(), right.position() + j));
            match (s, t) {
                ((_, Some(x)), (_, Some(y))) if x == y => {}
                ((_, Some(slot)), (value, _)) | ((value, _), (_, Some(slot))) => {
                    if self.occurs(banks, slot, value) {
                        return false;
                    }
                    self.bindings[slot].value = value.0;
                    self.trail.push(slot);
                }
                ((s, None), (t, None)) if s == t => {}
                ((s, None), (t, None)) => self.pairs.push((s, t)),
            }
            (i, j) = (i + a.span(), j + b.span());
        }
        true
    }

    fn occurs(&mut self, banks: Banks, wanted: usize, mut within: At) -> bool {
        self.pending.clear();
        for next in 0.. {
            let term = within.term(banks);
            if term.len() == 1 && next == 0 {
                break;
            }
            self.work += 1 + term.len() as Ticks / 4;
            for slot in term.variables().map(|variable| slot(within.bank(), variable)) {
                if slot == wanted {
                    return true;
                }
                if self.bindings[slot].value != UNBOUND && !self.pending.contains(&slot) {
                    self.pending.push(slot);
                }
            }
            let Some(&slot) = self.pending.get(next) else { break };
            within = At(self.bindings[slot].value);
        }
        false
    }

    /// Writes each variable's value once, inner ones first, so that instances are made by copying.
    fn work_out_values(&mut self, banks: Banks) -> bool {
        self.values.clear();
        self.pending.clone_from(&self.trail);
        while let Some(&next) = self.pending.last() {
            let Binding { value, end, .. } = self.bindings[next];
            if end > 0 {
                self.pending.pop();
                continue;
            }
            let (bank, term, waiting) = (At(value).bank(), At(value).term(banks), self.pending.len());
            let is_due = |&slot: &usize| self.bindings[slot].value != UNBOUND && self.bindings[slot].end == 0;
            self.pending.extend(term.variables().map(|variable| slot(bank, variable)).filter(is_due));
            if self.pending.len() > waiting {
                continue;
            }
            let mut instance = std::mem::take(&mut self.value);
            instance.clear();
            let fits = self.apply(bank, term, &mut instance);
            let start = self.values.len() as u32;
            self.values.extend_from_slice(&instance);
            self.bindings[next] = Binding { value, start, end: self.values.len() as u32 };
            self.value = instance;
            if !fits {
                return false;
            }
        }
        true
    }

    /// Appends the instance of some terms of one clause. Says false if `out` grows past the limit.
    pub fn apply(&mut self, bank: usize, terms: &Term, out: &mut TermBuf) -> bool {
        let (bindings, values, before, limit) = (&self.bindings, &self.values, out.len(), self.limit);
        self.copier.fill(terms, out, |variable, out| match bindings[slot(bank, variable)] {
            Binding { start, end, .. } if end > 0 && out.len() <= limit => {
                match &values[start as usize..end as usize] {
                    [only] => out.push(*only),
                    value => out.extend_from_slice(value),
                }
            }
            _ => out.push(Cell::variable(slot(bank, variable) as u32)),
        });
        self.work += 2 + (out.len() - before) as Ticks / 3;
        out.len() <= limit || self.overflow()
    }
}

/// Binds the variables of patterns to positions in one row of terms.
#[derive(Clone, Default)]
pub struct Matcher {
    pub values: Vec<u32>,
    trail: Vec<u32>,
}

impl Matcher {
    pub fn reset(&mut self, variables: u32) {
        self.undo(0);
        if self.values.len() < variables as usize {
            self.values.resize(variables as usize, UNBOUND);
        }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for variable in self.trail.drain(mark..) {
            self.values[variable as usize] = UNBOUND;
        }
    }

    /// Matches the subterm of `cells` at a position. On failure some bindings may stay: undo to a mark.
    #[inline]
    pub fn matches(&mut self, pattern: &Term, cells: &Term, mut at: usize) -> bool {
        for cell in pattern {
            let Some(variable) = cell.as_variable() else {
                if cells[at].code() != cell.code() {
                    return false;
                }
                at += 1;
                continue;
            };
            match self.values[variable as usize] {
                UNBOUND => {
                    self.values[variable as usize] = at as u32;
                    self.trail.push(variable);
                }
                value if are_equal(cells, value as usize, at) => {}
                _ => return false,
            }
            at += cells[at].span();
        }
        true
    }
}

/// Whether the subterms at two positions are the same.
#[inline]
pub fn are_equal(cells: &Term, first: usize, second: usize) -> bool {
    cells[first] == cells[second] && (cells[first].span() == 1 || cells.at(first) == cells.at(second))
}

#[cfg(test)]
mod tests {
    use super::super::tests::Reader;
    use super::*;
    use crate::term::Unifier;

    #[test]
    fn unifying_and_matching_agree_with_the_detachment_kernel() {
        let (mut reader, mut unifier) = (Reader::default(), Unifier::default());
        let (mut substitution, mut matcher, mut unified) = (Substitution::new(10_000), Matcher::default(), 0);
        for _ in 0..5_000 {
            let (left, right) = (reader.random_term(4), reader.random_term(4));
            unifier.clear();
            let (a, b) = (unifier.load(&left), unifier.load(&right));
            let expected = if unifier.unify(a, b) { unifier.resolve(a, 10_000) } else { None };
            let mut instance = Vec::new();
            let unifies = substitution.unify([&left, &right], 4, At::new(0, 0), At::new(1, 0))
                && substitution.apply(1, &right, &mut instance);
            assert_eq!(unifies.then(|| instance.normalized()), expected);
            unified += usize::from(unifies);
            matcher.reset(4);
            assert_eq!(matcher.matches(&left, &right, 0), left.subsumes(&right));
        }
        assert!(unified > 500 && !substitution.has_overflowed);
    }

    #[test]
    fn an_exponential_unifier_is_given_up_and_noted() {
        let names: Vec<_> = (0..40).map(|i| format!("X{}", i + 1)).collect();
        let pairs: Vec<_> = (0..40).map(|i| format!("f(X{i},X{i})")).collect();
        let clause = Reader::default().clause(&format!("p({}) | p({})", names.join(","), pairs.join(",")));
        let mut substitution = Substitution::new(1_000);
        assert!(!substitution.unify([&clause, &[]], 41, At::new(0, 0), At::new(0, clause[0].span())));
        assert!(substitution.has_overflowed);
    }
}
