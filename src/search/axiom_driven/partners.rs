//! The partners of a lemma under the proof-subproof rule: its subproofs, the axioms, and a few light lemmas.

use crate::search::{Forward, LemmaId, Partners};

/// With more axioms than this, partners are found through the index.
const MAX_LISTED: usize = 300;
/// Of a very long proof, only so many of the last steps are partners.
const MAX_SUBPROOFS: usize = 500;

#[derive(Default)]
pub struct Subproofs {
    /// The lightest lemmas, lightest first.
    lightest: Vec<LemmaId>,
    partners: Vec<LemmaId>,
    stamps: Vec<u32>,
    stamp: u32,
}

impl Subproofs {
    /// Considers a new lemma as everybody's partner.
    pub fn note(&mut self, forward: &Forward, lemma: LemmaId) {
        let wanted = forward.strategy.partners;
        let weight = |lemma: LemmaId| forward.store[lemma].weight;
        if self.lightest.len() < wanted || self.lightest.last().is_some_and(|&last| weight(last) > weight(lemma)) {
            self.lightest.insert(self.lightest.partition_point(|&other| weight(other) <= weight(lemma)), lemma);
            self.lightest.truncate(wanted);
        }
    }

    pub fn lightest(&self) -> &[LemmaId] {
        &self.lightest
    }

    /// Applies the rules to a lemma and its partners.
    pub fn expand(&mut self, forward: &mut Forward, lemma: LemmaId) {
        if forward.strategy.all_partners || forward.inputs.len() > MAX_LISTED {
            return forward.combine(lemma, Partners::All, false);
        }
        self.stamp += 1;
        self.stamps.resize(forward.store.ids().len(), 0);
        self.partners.clear();
        // The axioms come first, so that an irrelevant minor premise is the first axiom.
        forward.inputs.iter().chain([&lemma]).for_each(|&partner| self.add(partner));
        let mut next = 0;
        while let Some(&subproof) = self.partners.get(next).filter(|_| next < MAX_SUBPROOFS) {
            forward.store.premises(subproof).iter().for_each(|&premise| self.add(premise));
            next += 1;
        }
        forward.work += 2 * next as u64;
        (0..self.lightest.len()).for_each(|entry| self.add(self.lightest[entry]));
        forward.combine(lemma, Partners::These(&self.partners), false);
    }

    fn add(&mut self, partner: LemmaId) {
        if std::mem::replace(&mut self.stamps[partner as usize], self.stamp) != self.stamp {
            self.partners.push(partner);
        }
    }
}
