//! Complete tree-size levels, in which the lemmas of one size can be looked up by unification.
//!
//! A subgoal tends to have its variables on the left. So terms are indexed in mirror image, last argument first.

use crate::problem::System;
use crate::proof::{Dag, NodeId};
use crate::search::{Exhaustive, LemmaId, Overflow, crew};
use crate::term::{Flat, Index, Loaded, Term, TermBuf, Unifier};
use std::borrow::Cow;
use std::ops::Range;

const LEMMAS_PER_STEP: LemmaId = 20_000;
const UNPACKED: usize = 10_000;
/// So many lemmas are tried faster than they are looked up.
const FEW_LEMMAS: usize = 4;
/// What a lemma takes outside the indexes.
const BYTES_PER_LEMMA: usize = 250;
/// Nothing is dropped for its size. A larger subgoal ends the search.
pub const MAX_SUBGOAL_CELLS: usize = 1 << 14;

pub struct IndexedLevels {
    exhaustive: Exhaustive,
    /// One for each level that is ready.
    indexes: Vec<Index>,
    /// For the next level, and the first lemma that is in no index.
    growing: Index,
    unindexed: LemmaId,
    /// The first lemmas, which are used most.
    unpacked: Vec<TermBuf>,
}

impl IndexedLevels {
    pub fn new(system: &System) -> Option<Self> {
        let exhaustive = Exhaustive::new(system).filter(|_| system.equality.is_empty())?;
        let mut levels =
            Self { exhaustive, indexes: Vec::new(), growing: Index::default(), unindexed: 0, unpacked: Vec::new() };
        while !levels.advance().ok()? {}
        Some(levels)
    }

    /// The last that is ready.
    pub fn last(&self) -> usize {
        self.indexes.len() - 1
    }

    pub fn lemmas_of(&self, level: usize) -> Range<LemmaId> {
        self.exhaustive.lemmas_of(level)
    }

    pub fn is_small(&self, level: usize) -> bool {
        self.lemmas_of(level).len() <= FEW_LEMMAS
    }

    pub fn theorem(&self, lemma: LemmaId) -> Cow<'_, Term> {
        self.unpacked.get(lemma as usize).map_or_else(|| self.exhaustive.theorem(lemma).into(), Cow::from)
    }

    /// Works for a moment. Says whether another level is ready.
    pub fn advance(&mut self) -> Result<bool, Overflow> {
        if self.exhaustive.level() < self.indexes.len() {
            return self.exhaustive.advance().map(|_| false);
        }
        let end = self.exhaustive.lemmas_of(self.indexes.len()).end;
        let lemmas: Vec<_> = (self.unindexed..end.min(self.unindexed + LEMMAS_PER_STEP)).collect();
        for image in crew::map(&lemmas, |&lemma| mirrored(&self.exhaustive.theorem(lemma)).normalized()) {
            self.growing.insert(&image, self.unindexed);
            if self.unpacked.len() < UNPACKED {
                self.unpacked.push(self.exhaustive.theorem(self.unindexed));
            }
            self.unindexed += 1;
        }
        if self.unindexed == end {
            self.indexes.push(std::mem::take(&mut self.growing));
        }
        Ok(self.unindexed == end)
    }

    /// About what it takes once it has another level.
    pub fn next_memory(&self) -> usize {
        let count = |level: usize| self.exhaustive.lemmas_of(level).end as usize;
        let now = self.indexes.iter().map(Index::memory).sum::<usize>() + BYTES_PER_LEMMA * count(self.last());
        now.saturating_mul(count(self.last())) / count(self.last().saturating_sub(1)).max(1)
    }

    /// Unifies an atom with each lemma of a level in turn, until `visit` has a result.
    pub fn find_map<T>(
        &self,
        level: usize,
        atom: Loaded,
        unifier: &mut Unifier,
        mut visit: impl FnMut(LemmaId, &mut Unifier) -> Result<Option<T>, Overflow>,
    ) -> Result<Option<T>, Overflow> {
        let (mut candidates, mark) = (Vec::new(), unifier.mark());
        let mut all = self.lemmas_of(level);
        if !self.is_small(level) {
            let query = unifier.resolve(atom, MAX_SUBGOAL_CELLS).ok_or(Overflow)?;
            self.indexes[level].each_unifiable(&mirrored(&query), &mut 0, |lemma| candidates.push(lemma));
            all = 0..0;
        }
        for lemma in all.chain(candidates) {
            let theorem = unifier.load(&self.theorem(lemma));
            let result = if unifier.unify(atom, theorem) { visit(lemma, unifier)? } else { None };
            unifier.undo(mark);
            if result.is_some() {
                return Ok(result);
            }
        }
        Ok(None)
    }

    pub fn export(&self, lemma: LemmaId, dag: &mut Dag) -> NodeId {
        let (clause, premises) = self.exhaustive.last_step(lemma);
        let premises: Vec<_> = premises.iter().map(|&premise| self.export(premise, dag)).collect();
        dag.add(clause, &premises)
    }
}

/// A term with the arguments of every symbol in reverse order.
fn mirrored(term: &Term) -> TermBuf {
    let (mut image, mut pending) = (Vec::with_capacity(term.len()), vec![term]);
    while let Some(part) = pending.pop() {
        image.push(part[0]);
        pending.extend(part.arguments());
    }
    image
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Typed;

    #[test]
    fn a_mirror_image_reads_from_the_right() {
        let mut typed = Typed::default();
        let [formula, image] = ["CCpNqCqr", "CCpqCNqr"].map(|text| typed.parse(text).unwrap());
        assert_eq!(mirrored(&formula).normalized(), image);
        assert_eq!(mirrored(&mirrored(&formula)), formula);
    }
}
