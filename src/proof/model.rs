//! Finite interpretations.

use super::Kripke;
use crate::term::Symbol;
use std::collections::BTreeMap;

/// A table for each symbol over the elements `0..size`. Predicates have the values 0 and 1.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub size: usize,
    /// In the order of [`Model::tuples`].
    pub tables: BTreeMap<Symbol, Vec<usize>>,
    /// The frame, if the elements are its propositions.
    pub kripke: Option<Kripke>,
}

impl Model {
    pub fn value(&self, symbol: Symbol, arguments: impl IntoIterator<Item = usize>) -> usize {
        self.tables[&symbol][arguments.into_iter().fold(0, |entry, argument| entry * self.size + argument)]
    }

    /// All tuples of elements, the last place changing fastest.
    pub fn tuples(size: usize, length: usize) -> impl Iterator<Item = Vec<usize>> {
        Self::sorted_tuples(vec![size; length])
    }

    /// The same, with a size for each place.
    pub fn sorted_tuples(sizes: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
        std::iter::successors(Some(vec![0; sizes.len()]), move |tuple| {
            let place = (0..sizes.len()).rfind(|&place| tuple[place] + 1 < sizes[place])?;
            let mut next = tuple.clone();
            next[place] += 1;
            next[place + 1..].fill(0);
            Some(next)
        })
    }
}
