//! Which pairs a tree-size level tries, when it cannot try all.
//!
//! The cheaper lemma of a pair has a quota: it meets that many of the lightest lemmas of the other level. Short
//! proofs use a few cheap lemmas again and again, however large their formulas are. So the quota falls with a
//! lemma's level and its rank there, and rises with its use in the proofs of light lemmas.

use crate::proof::post_order;
use crate::search::{LemmaId, Store, Strategy};
use rustc_hash::{FxHashMap, FxHashSet};

/// The lightest lemmas of each level, whose proofs are sampled.
const SAMPLE: usize = 30;
/// A lemma that one sampled proof in so many uses meets a whole level.
const COMMON: usize = 3;
/// A favourite meets at least this part of a level.
const FAVOURITE_PART: usize = 4;
/// A smaller quota is not worth loading the lemma for.
const LEAST_QUOTA: usize = 2;

#[derive(Default)]
pub struct Pairing {
    uses: FxHashMap<LemmaId, usize>,
    sampled: usize,
    favourites: FxHashSet<LemmaId>,
}

impl Pairing {
    pub fn favour(&mut self, lemma: LemmaId) {
        self.favourites.insert(lemma);
    }

    /// Counts the cheapest premise of each step in the proofs of a level's lightest lemmas.
    pub fn sample(&mut self, store: &Store, level: &[LemmaId]) {
        for &lemma in level.iter().take(SAMPLE) {
            self.sampled += 1;
            for step in post_order(&[lemma], |lemma| store.premises(lemma)) {
                if let Some(&cheapest) = store.premises(step).iter().min_by_key(|&&premise| store[premise].tree_size) {
                    *self.uses.entry(cheapest).or_default() += 1;
                }
            }
        }
    }

    /// The lemmas with tree sizes from 1 to `last` that have a quota, and the quotas.
    pub fn quotas<'l>(
        &self,
        strategy: &Strategy,
        store: &Store,
        last: usize,
        lemmas_of: impl Fn(usize) -> &'l [LemmaId],
    ) -> Vec<(LemmaId, usize)> {
        let (beam, pairs) = (strategy.beam, strategy.beam.saturating_mul(strategy.partners));
        let by_rank = (1..=last).flat_map(|level| {
            let ranked = (1..).zip(lemmas_of(level)).map(move |(rank, &lemma)| (lemma, pairs / (rank * (level + 1))));
            ranked.take_while(|&(_, quota)| quota >= LEAST_QUOTA)
        });
        let by_use = self.uses.iter().map(|(&lemma, uses)| (lemma, beam.saturating_mul(COMMON * uses) / self.sampled));
        let by_favour = self.favourites.iter().map(|&lemma| (lemma, beam / FAVOURITE_PART + LEAST_QUOTA));
        let is_due = |&(lemma, quota): &(LemmaId, usize)| {
            quota >= LEAST_QUOTA && (1..=last).contains(&(store[lemma].tree_size as usize))
        };
        let mut quotas: Vec<_> = by_rank.chain(by_use.chain(by_favour).filter(is_due)).collect();
        quotas.sort_unstable_by_key(|&(lemma, quota)| (lemma, std::cmp::Reverse(quota)));
        quotas.dedup_by_key(|&mut (lemma, _)| lemma);
        quotas
    }
}
