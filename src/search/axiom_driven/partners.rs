//! The partners of a lemma under the proof-subproof rule: its subproofs, the axioms, and a few light lemmas.

use crate::search::{Forward, LemmaId};
use std::cell::RefCell;

/// With more axioms than this, partners are found through the index.
const MAX_LISTED: usize = 300;
/// Of a very long proof, only so many of the last steps are partners.
const MAX_SUBPROOFS: usize = 500;
const USUAL_SUBPROOFS: usize = 64;

#[derive(Default)]
pub struct Subproofs {
    /// The lightest lemmas, lightest first.
    lightest: Vec<LemmaId>,
}

/// A set of lemmas that is emptied at no cost.
#[derive(Default)]
struct Marks {
    stamps: Vec<u64>,
    stamp: u64,
}

thread_local! {
    static MARKS: RefCell<Marks> = RefCell::default();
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

    /// Nothing if all lemmas are partners.
    pub fn of(&self, forward: &Forward, lemma: LemmaId) -> Option<Vec<LemmaId>> {
        if forward.strategy.all_partners || forward.inputs.len() > MAX_LISTED {
            return None;
        }
        let mut partners = Vec::with_capacity(USUAL_SUBPROOFS + self.lightest.len());
        MARKS.with_borrow_mut(|Marks { stamps, stamp }| {
            *stamp += 1;
            stamps.resize(stamps.len().max(forward.store.ids().len()), 0);
            let mut add = |lemmas: &[LemmaId], partners: &mut Vec<LemmaId>| {
                for &lemma in lemmas {
                    // Whether it is new cannot be predicted.
                    partners.push(lemma);
                    let is_old = std::mem::replace(&mut stamps[lemma as usize], *stamp) == *stamp;
                    partners.truncate(partners.len() - usize::from(is_old));
                }
            };
            // The axioms come first, so that an irrelevant minor premise is the first axiom.
            add(&forward.inputs, &mut partners);
            add(&[lemma], &mut partners);
            let mut next = 0;
            while next < partners.len().min(MAX_SUBPROOFS) {
                add(forward.store.premises(partners[next]), &mut partners);
                next += 1;
            }
            add(&self.lightest, &mut partners);
        });
        Some(partners)
    }
}
