//! Candidates for lemmas, in a bucket for each weight: the lightest come out first, oldest first.

use crate::search::LemmaId;
use crate::term::{Cell, Flat, Term, TermBuf};

/// Heavier candidates share the last bucket.
const MAX_WEIGHT: u32 = 4095;
/// An empty bucket gives back the memory beyond this.
const KEPT_CELLS: usize = 1 << 17;

/// A theorem, and how it comes from some lemmas.
#[derive(Default)]
pub struct Candidate<Origin> {
    pub theorem: TermBuf,
    pub weight: u32,
    pub origin: Origin,
    pub premises: Vec<LemmaId>,
}

#[derive(Default)]
struct Bucket<Origin> {
    cells: Vec<Cell>,
    /// For each candidate its origin and its number of premises.
    steps: Vec<(Origin, u32)>,
    premises: Vec<LemmaId>,
    next_cell: usize,
    next_step: usize,
    next_premise: usize,
    largest: usize,
}

#[derive(Default)]
pub struct Pool<Origin> {
    buckets: Vec<Bucket<Origin>>,
    lightest: usize,
    count: usize,
}

impl<Origin: Copy + Default> Pool<Origin> {
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn push(&mut self, theorem: &Term, weight: u32, origin: Origin, premises: &[LemmaId]) {
        let weight = weight.min(MAX_WEIGHT) as usize;
        if weight >= self.buckets.len() {
            self.buckets.resize_with(weight + 1, Bucket::default);
        }
        let bucket = &mut self.buckets[weight];
        bucket.cells.extend_from_slice(theorem);
        bucket.steps.push((origin, premises.len() as u32));
        bucket.premises.extend_from_slice(premises);
        bucket.largest = bucket.largest.max(theorem.len());
        self.count += 1;
        self.lightest = self.lightest.min(weight);
    }

    /// The theorems and weights of the candidates, in the order in which they will come out.
    pub fn peek(&self) -> impl Iterator<Item = (&Term, u32)> {
        let buckets = (0..).zip(&self.buckets);
        buckets.flat_map(|(weight, bucket)| bucket.cells[bucket.next_cell..].terms().map(move |term| (term, weight)))
    }

    /// Moves the next candidate into `out`, if there is one.
    pub fn pop(&mut self, out: &mut Candidate<Origin>) -> bool {
        let Some(skipped) = self.buckets[self.lightest..].iter().position(|bucket| bucket.count() > 0) else {
            return false;
        };
        self.lightest += skipped;
        let bucket = &mut self.buckets[self.lightest];
        let (origin, arity) = bucket.steps[bucket.next_step];
        bucket.cells.at(bucket.next_cell).clone_into(&mut out.theorem);
        bucket.premises[bucket.next_premise..][..arity as usize].clone_into(&mut out.premises);
        (out.weight, out.origin) = (self.lightest as u32, origin);
        bucket.next_cell += out.theorem.len();
        bucket.next_premise += out.premises.len();
        bucket.next_step += 1;
        self.count -= 1;
        if bucket.count() == 0 {
            bucket.clear();
        }
        true
    }

    pub fn clear(&mut self) {
        self.buckets.iter_mut().for_each(Bucket::clear);
        self.count = 0;
    }

    /// Drops the heaviest buckets while `keep` candidates remain. Returns the greatest weight and size left.
    pub fn trim(&mut self, keep: usize) -> (u32, usize) {
        while let Some(dropped) = self.buckets.pop_if(|last| self.count - last.count() >= keep) {
            self.count -= dropped.count();
        }
        self.lightest = self.lightest.min(self.buckets.len());
        let largest = self.buckets.iter().map(|bucket| bucket.largest).max().unwrap_or(0);
        (self.buckets.len().saturating_sub(1) as u32, largest)
    }

    pub fn memory(&self) -> usize {
        self.buckets.iter().map(Bucket::memory).sum()
    }
}

impl<Origin> Bucket<Origin> {
    fn count(&self) -> usize {
        self.steps.len() - self.next_step
    }

    fn memory(&self) -> usize {
        self.cells.capacity() * size_of::<Cell>()
            + self.steps.capacity() * size_of::<(Origin, u32)>()
            + self.premises.capacity() * size_of::<LemmaId>()
    }

    fn clear(&mut self) {
        self.cells.clear();
        self.steps.clear();
        self.premises.clear();
        self.cells.shrink_to(KEPT_CELLS);
        (self.next_cell, self.next_step, self.next_premise, self.largest) = (0, 0, 0, 0);
    }
}
