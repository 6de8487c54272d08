//! Remembers which term of a trie has subsumed a query, since most queries come again and again.
//!
//! A hash only proposes a term, which must then match. So no answer depends on the table, and threads share it freely.

use super::{Matcher, Packed, Trie};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const SLOTS_PER_TERM: usize = 4;
/// A slot has the high half of a fingerprint, and a term's number.
const TAG: u64 = u64::MAX << u32::BITS;

pub struct Subsumers {
    slots: Vec<AtomicU64>,
}

impl Default for Subsumers {
    fn default() -> Self {
        Self { slots: vec![AtomicU64::new(0)] }
    }
}

impl Subsumers {
    /// Grows with the trie.
    pub fn make_room(&mut self, trie: &Trie) {
        let wanted = (SLOTS_PER_TERM * trie.count() as usize).next_power_of_two();
        if wanted > self.slots.len() {
            let old = std::mem::replace(&mut self.slots, (0..wanted).map(|_| AtomicU64::new(0)).collect());
            for entry in old.into_iter().map(AtomicU64::into_inner).filter(|&entry| entry != 0) {
                self.slot(entry).store(entry, Relaxed);
            }
        }
    }

    #[inline]
    fn slot(&self, tagged: u64) -> &AtomicU64 {
        &self.slots[(((tagged >> u32::BITS) * self.slots.len() as u64) >> u32::BITS) as usize]
    }

    /// A term that subsumes the query. Those in `guesses` are tried before the trie is searched.
    #[inline]
    pub fn find(
        &self,
        trie: &Trie,
        query: &Packed,
        fingerprint: u64,
        guesses: [u32; 2],
        matcher: &mut Matcher,
    ) -> Option<u32> {
        let slot = self.slot(fingerprint);
        let entry = slot.load(Relaxed);
        let mut subsumes = |&number: &u32| matcher.matches(trie.term(number), query, 0);
        if (entry ^ fingerprint) & TAG == 0 && subsumes(&(entry as u32)) {
            return Some(entry as u32);
        }
        let number = guesses.into_iter().find(subsumes).or_else(|| trie.generalization(query, 0, matcher))?;
        slot.store(fingerprint & TAG | u64::from(number), Relaxed);
        Some(number)
    }
}
