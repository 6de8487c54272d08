//! Clauses as rows of flat terms.
//!
//! A literal is its atom under one more cell, `$true` or `$false`, for its sign. So whatever works on terms in a
//! row, such as instantiating or rewriting, works on a whole clause.

use crate::problem::Literal;
use crate::term::{Cell, Flat, Symbol, Term, TermBuf};

/// Where a literal's atom starts, and where an equation's left side does.
pub const ATOM: usize = 1;
pub const LEFT: usize = 2;

pub fn sign(positive: bool, span: usize) -> Cell {
    Cell::new(if positive { Symbol::TRUE } else { Symbol::FALSE }, span)
}

/// What can be asked of a literal.
pub trait Signed: Flat {
    fn is_positive(&self) -> bool {
        self.is(Symbol::TRUE)
    }

    fn atom(&self) -> &Term {
        &self.as_ref()[ATOM..]
    }

    fn equation(&self) -> Option<(&Term, &Term)> {
        self.atom().sides()
    }

    /// Whether the atoms of two literals are the same, or mirror images.
    fn has_atom_of(&self, other: &Term) -> bool {
        if self.as_ref()[ATOM] != other[ATOM] {
            return false;
        }
        self.atom() == other.atom()
            || self.equation().is_some_and(|(left, right)| other.equation() == Some((right, left)))
    }
}

impl Signed for Term {}

/// Each literal of a clause, with the position where it starts.
pub fn literals(clause: &Term) -> impl Iterator<Item = (usize, &Term)> {
    let mut start = 0;
    clause.terms().map(move |literal| {
        start += literal.len();
        (start - literal.len(), literal)
    })
}

pub fn is_unit(clause: &Term) -> bool {
    clause.first().is_some_and(|first| first.span() == clause.len())
}

pub fn remove_literal(clause: &mut TermBuf, start: usize) {
    clause.drain(start..start + clause[start].span());
}

pub fn push_equation(clause: &mut TermBuf, positive: bool, left: &Term, right: &Term) {
    let span = 1 + left.len() + right.len();
    clause.extend([sign(positive, span + 1), Cell::new(Symbol::EQUAL, span)]);
    clause.extend_from_slice(left);
    clause.extend_from_slice(right);
}

/// Swaps the sides of an equation.
pub fn mirror(atom: &mut Term) {
    let left = atom[1].span();
    atom[1..].rotate_left(left);
}

/// An atom, and its mirror image if it is an equation.
pub fn readings(atom: &Term) -> impl Iterator<Item = TermBuf> {
    let mirrored = atom.sides().map(|(left, right)| [&atom[..1], right, left].concat());
    [atom.to_vec()].into_iter().chain(mirrored)
}

/// Nothing if a literal is `$true`.
pub fn from_literals(literals: &[Literal]) -> Option<TermBuf> {
    let mut clause = Vec::new();
    for literal in literals {
        match literal.constant_value() {
            Some(true) => return None,
            Some(false) => {}
            None => {
                clause.push(sign(literal.positive, 1 + literal.atom.len()));
                clause.extend_from_slice(&literal.atom);
            }
        }
    }
    Some(clause.normalized())
}

pub fn to_literals(clause: &Term) -> Vec<Literal> {
    clause.terms().map(|literal| Literal::new(literal.is_positive(), literal.atom().to_vec())).collect()
}

/// Copies and renumbers terms, with room of its own so that nothing is allocated.
#[derive(Clone, Default)]
pub struct Copier {
    starts: Vec<u32>,
    numbers: Vec<u32>,
}

impl Copier {
    /// Appends terms, with what `put` appends for each variable.
    #[inline]
    pub fn fill(&mut self, pattern: &Term, out: &mut TermBuf, mut put: impl FnMut(u32, &mut TermBuf)) {
        let first = out.len();
        self.starts.clear();
        for &cell in pattern {
            self.starts.push(out.len() as u32);
            match cell.as_variable() {
                Some(variable) => put(variable, out),
                None => out.push(cell),
            }
        }
        if out.len() - first == pattern.len() {
            return;
        }
        self.starts.push(out.len() as u32);
        for (at, cell) in pattern.iter().enumerate().filter(|(_, cell)| cell.span() > 1) {
            let start = self.starts[at];
            out[start as usize] = cell.with_span((self.starts[at + cell.span()] - start) as usize);
        }
    }

    /// Where each cell of the last pattern went.
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// Numbers the variables in order of appearance, and returns how many there are.
    pub fn renumber(&mut self, cells: &mut Term) -> u32 {
        const UNSEEN: u32 = u32::MAX;
        self.numbers.clear();
        self.numbers.resize(cells.variable_count() as usize, UNSEEN);
        let mut count = 0;
        for cell in cells {
            if let Some(variable) = cell.as_variable() {
                let number = &mut self.numbers[variable as usize];
                if *number == UNSEEN {
                    *number = count;
                    count += 1;
                }
                *cell = Cell::variable(*number);
            }
        }
        count
    }
}

/// Puts `new` for the subterm at a position.
#[inline]
pub fn replace(cells: &mut TermBuf, position: usize, new: &Term) {
    let (old, length) = (cells[position].span(), cells.len());
    if new.len() != old {
        let mut at = 0;
        while at < position {
            let cell = cells[at];
            if at + cell.span() > position {
                cells[at] = cell.with_span(cell.span() + new.len() - old);
                at += 1;
            } else {
                at += cell.span();
            }
        }
        cells.resize(length.max(length + new.len() - old), new[0]);
        cells.copy_within(position + old..length, position + new.len());
        cells.truncate(length + new.len() - old);
    }
    cells[position..position + new.len()].copy_from_slice(new);
}

#[cfg(test)]
mod tests {
    use super::super::tests::Reader;
    use super::*;

    #[test]
    fn replacing_in_place_agrees_with_copying() {
        let mut reader = Reader::default();
        let clause = reader.clause("p(f(X,g(a)),Y) | g(Y) != a");
        for new in ["a", "g(X)", "f(g(X),f(a,a))"].map(|text| reader.term(text)) {
            for position in [2, 3, 4, 5, 6, 9, 10, 11] {
                let mut replaced = clause.clone();
                replace(&mut replaced, position, &new);
                assert_eq!(replaced, clause.replaced(position, &new));
            }
        }
    }

    #[test]
    fn filling_agrees_with_substitution() {
        let mut reader = Reader::default();
        let (clause, value) = (reader.clause("p(f(X,g(a)),Y) | g(Y) != X"), reader.term("f(a,g(a))"));
        let mut filled = Vec::new();
        Copier::default().fill(&clause, &mut filled, |_, out| out.extend(&value));
        assert_eq!(filled, clause.fill(&[&value, &value]));
    }
}
