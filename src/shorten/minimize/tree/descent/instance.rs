//! Applies rules backward to one subgoal.

use crate::shorten::minimize::tree::rules::{MAX_VARIABLES, Shape};
use crate::term::{Flat, Term, TermBuf};

/// A subgoal as an instance of a rule's conclusion.
pub struct Instance<'t> {
    pub atom: &'t Term,
    /// Of each subterm.
    pub truths: &'t [u64],
    pub sizes: &'t [u32],
    /// Where the value of each variable is.
    pub places: Vec<usize>,
    /// The size of each variable's value, and then of a symbol of each arity.
    pub parts: [u16; MAX_VARIABLES + 3],
}

impl Instance<'_> {
    pub fn fit(&mut self, conclusion: &Term) {
        self.places.clear();
        let mut at = 0;
        for cell in conclusion {
            if cell.as_variable() == Some(self.places.len() as u32) {
                self.parts[self.places.len()] = self.sizes[at].try_into().unwrap_or(u16::MAX);
                self.places.push(at);
            }
            at += if cell.is_variable() { self.atom[at].span() } else { 1 };
        }
    }

    #[inline]
    pub fn size(&self, premise: Shape) -> u32 {
        premise.counts.iter().zip(self.parts).map(|(&count, size)| u32::from(count) * u32::from(size)).sum()
    }

    pub fn of(&self, premise: &Term) -> TermBuf {
        premise.substitute(|variable| Some(self.atom.at(self.places[variable as usize]))).normalized()
    }
}
