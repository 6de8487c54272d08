//! Clause sets from which nothing new follows.

use crate::problem::Literal;
use crate::term::{Flat, Symbols, TermBuf};
use rustc_hash::FxHashSet;

/// The clauses of the input and all that were kept of their consequences.
#[derive(Clone, Debug)]
pub struct Saturation {
    pub symbols: Symbols,
    pub clauses: Vec<Vec<Literal>>,
}

impl Saturation {
    /// A clause that comes again, with its literals in the same order, is left out.
    pub fn new(symbols: &Symbols, clauses: impl Iterator<Item = Vec<Literal>>) -> Self {
        let mut seen = FxHashSet::default();
        let is_new = |clause: &Vec<Literal>| {
            let atoms: TermBuf = clause.iter().flat_map(|literal| literal.atom.iter().copied()).collect();
            seen.insert((clause.iter().map(|literal| literal.positive).collect::<Vec<_>>(), atoms.normalized()))
        };
        Self { symbols: symbols.clone(), clauses: clauses.filter(is_new).collect() }
    }
}
