//! Terms with a byte for each cell, for the inner loop of detachment.
//!
//! A byte's two top bits tell a symbol's arity, so eight cells are skipped, compared or copied as one word. That
//! leaves room for few symbols, and none with more than two arguments. Other terms stay with the general kernel.

mod detacher;
mod forms;
mod processor;
mod scalar;
mod subsumers;
mod trie;
#[cfg(target_arch = "x86_64")]
mod vector;

pub use detacher::{Conclusion, Detached, Detacher};
pub use forms::{Form, Forms, Graph};
pub use subsumers::Subsumers;
pub use trie::{Matcher, Trie};

use super::{Cell, Flat, Head, Symbol, Term, TermBuf};

/// A variable's number, or a symbol.
pub type Code = u8;

/// The most cells of a packed term.
pub const MAX_CELLS: usize = 1 << 14;
const FIRST_CONSTANT: Code = 112;
const FIRST_UNARY: Code = 128;
const FIRST_BINARY: Code = 192;
/// So many bytes can be read or written at any cell or node, and up to any node.
const MARGIN: usize = 64;
const WORD: usize = size_of::<u64>();

/// The codes of some symbols.
#[derive(Clone)]
pub struct Alphabet {
    /// By a symbol's index. It is 0 for one without a code.
    codes: Vec<Code>,
    /// The first cell of a term, by its code.
    cells: [Cell; 256],
}

impl Alphabet {
    /// One for the symbols of some terms, if they fit.
    pub fn of<'t>(terms: impl Iterator<Item = &'t Term>) -> Option<Self> {
        let mut alphabet = Self { codes: Vec::new(), cells: std::array::from_fn(|code| Cell::variable(code as u32)) };
        let mut free = [FIRST_CONSTANT..=FIRST_UNARY - 1, FIRST_UNARY..=FIRST_BINARY - 1, FIRST_BINARY..=Code::MAX];
        for subterm in terms.flat_map(Flat::subterms) {
            let Some(symbol) = subterm[0].symbol() else { continue };
            if symbol.as_frozen().is_some() {
                return None;
            }
            alphabet.codes.resize(alphabet.codes.len().max(symbol.index() + 1), 0);
            if alphabet.codes[symbol.index()] == 0 {
                let code = free.get_mut(subterm.arguments().count())?.next()?;
                alphabet.codes[symbol.index()] = code;
                alphabet.cells[usize::from(code)] = Cell::new(symbol, 1);
            }
        }
        Some(alphabet)
    }

    /// Adds a binary symbol that is in no term yet.
    pub fn add_pair(&mut self) -> Option<Symbol> {
        let code = self.codes.iter().copied().fold(FIRST_BINARY - 1, Code::max).checked_add(1)?;
        let symbol = Symbol(self.codes.len() as u32);
        self.codes.push(code);
        self.cells[usize::from(code)] = Cell::new(symbol, 1);
        Some(symbol)
    }

    fn code(&self, symbol: Symbol) -> Option<Code> {
        self.codes.get(symbol.index()).copied().filter(|&code| code != 0)
    }

    /// Overwrites `out` with terms that are normalized together. Says whether they fit.
    pub fn pack(&self, terms: &Term, out: &mut Packed) -> bool {
        let code = |cell: &Cell| match cell.head() {
            Head::Variable(number) => Code::try_from(number).ok().filter(|&code| code < FIRST_CONSTANT),
            Head::Symbol(symbol) => self.code(symbol),
        };
        if terms.len() > MAX_CELLS {
            return false;
        }
        for (at, cell) in terms.iter().enumerate() {
            let Some(code) = code(cell) else { return false };
            (out.codes[at], out.spans[at]) = (code, cell.span() as u16);
        }
        out.end_at(terms.len());
        true
    }

    /// Appends the cells to `out`.
    #[inline]
    pub fn unpack(&self, packed: &Packed, out: &mut TermBuf) {
        let cell = |(&code, &span): (&Code, &u16)| self.cells[usize::from(code)].with_span(span.into());
        out.extend(packed.codes().iter().zip(&packed.spans[..]).map(cell));
    }
}

/// Terms in a row, with the length of each subterm.
pub struct Packed {
    codes: Box<[Code; MAX_CELLS + MARGIN]>,
    spans: Box<[u16; MAX_CELLS + MARGIN]>,
    length: usize,
}

impl Default for Packed {
    fn default() -> Self {
        Self { codes: Box::new([0; _]), spans: Box::new([0; _]), length: 0 }
    }
}

impl Packed {
    #[inline]
    pub fn codes(&self) -> &[Code] {
        &self.codes[..self.length]
    }

    /// Where the second term starts.
    pub fn split(&self) -> usize {
        self.spans[0].into()
    }

    #[inline]
    fn end_at(&mut self, length: usize) {
        (self.length, self.spans[length]) = (length, 0);
    }

    pub fn set(&mut self, codes: &[Code]) {
        self.codes[..codes.len()].copy_from_slice(codes);
        self.end_at(codes.len());
        self.count_spans();
    }

    pub fn set_to_arguments(&mut self, term: &Self) {
        let length = term.length - 1;
        self.codes[..length].copy_from_slice(&term.codes[1..=length]);
        self.spans[..length].copy_from_slice(&term.spans[1..=length]);
        self.end_at(length);
    }

    fn count_spans(&mut self) {
        let mut first = 0;
        for (at, &code) in self.codes[..self.length].iter().enumerate().rev() {
            let second = self.spans[at + 1 + usize::from(first)];
            first = 1 + first * u16::from(code >= FIRST_UNARY) + second * u16::from(code >= FIRST_BINARY);
            self.spans[at] = first;
        }
    }
}

/// The eight cells from a position on.
#[inline(always)]
fn word(codes: &[Code], at: usize) -> u64 {
    u64::from_le_bytes(codes[at..at + WORD].try_into().expect("eight bytes"))
}

/// A mask for so many of a word's first cells.
#[inline(always)]
fn first_cells(count: usize) -> u64 {
    const MASKS: [u64; WORD + 1] = {
        let (mut masks, mut count) = ([u64::MAX; WORD + 1], 0);
        while count < WORD {
            masks[count] = (1 << (8 * count)) - 1;
            count += 1;
        }
        masks
    };
    MASKS[count.min(WORD)]
}

#[cfg(test)]
mod tests;
