//! The filters between candidates and lemmas.

use super::{Bench, Forward, PackedLemmas};
use crate::search::{Candidate, LemmaId, Ticks};
use crate::term::{Flat, Term};

const MAX_SEEN: usize = 3_500_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    New,
    Subsumed,
    Unwanted,
}

impl Forward<'_> {
    /// Makes a lemma of the lightest candidate that passes the filters.
    pub fn select(&mut self) -> Option<LemmaId> {
        if self.seen.len() > MAX_SEEN {
            self.seen.clear();
        }
        while self.pool.pop(&mut self.candidate) {
            let verdict = Bench::with(|bench| self.judge_candidate(bench));
            self.has_discarded |= verdict == Verdict::Unwanted;
            if verdict == Verdict::New {
                let Candidate { theorem, weight, origin: clause, premises } = &self.candidate;
                self.work += 30;
                let lemma = self.store.add_unindexed(theorem, *weight, *clause, premises);
                self.note(lemma);
                return Some(lemma);
            }
        }
        None
    }

    fn judge_candidate(&mut self, Bench { matcher, packed, truths, .. }: &mut Bench) -> Verdict {
        // Only below a bare predicate can a part of a packed formula be looked up in place.
        let is_bare = self.board.system.calculus.as_ref().is_none_or(|calculus| calculus.wrapper.len() == 2);
        let theorem = &self.candidate.theorem;
        self.work += 6;
        if let Some(PackedLemmas { rule, trie, .. }) = &self.packed
            && (is_bare || !self.strategy.organic)
            && rule.alphabet.pack(theorem, packed)
        {
            self.work += 6 * theorem.len() as Ticks;
            if trie.subsumes(packed, 0, matcher) {
                return Verdict::Subsumed;
            }
            return self.judge_new(truths, |part| trie.subsumes_under_head(packed, part, matcher));
        }
        self.work += self.store.update_index();
        if self.strategy.subsumption && self.store.subsumes(theorem, &mut self.work) {
            return Verdict::Subsumed;
        }
        let calculus = self.board.system.calculus.as_ref();
        self.judge_new(truths, |part| {
            calculus.is_some_and(|calculus| self.store.subsumes(&calculus.assertion(theorem.at(part)), &mut 0))
        })
    }

    /// `is_theorem` says whether a lemma subsumes the subformula at a position.
    fn judge_new(&self, truths: &mut Vec<u64>, is_theorem: impl FnMut(usize) -> bool) -> Verdict {
        let Candidate { theorem, weight, .. } = &self.candidate;
        let is_wanted = *weight == 0 || self.weights.allows(theorem) && !self.suspects(theorem, truths).any(is_theorem);
        if is_wanted { Verdict::New } else { Verdict::Unwanted }
    }

    /// Where the subformulas start that may be theorems and must not. A weakly organic formula has no theorem in it,
    /// but for `B` in `x -> B`.
    fn suspects(&self, theorem: &Term, truths: &mut Vec<u64>) -> impl Iterator<Item = usize> {
        truths.clear();
        let mut parts = 0..0;
        if self.strategy.organic
            && let Some(calculus) = &self.board.system.calculus
            && let Some(mut formula) = calculus.formula(theorem)
        {
            if let Some((_, consequent)) = calculus.split(formula).filter(|_| calculus.is_vacuous(theorem)) {
                formula = consequent;
            }
            let start = (formula.as_ptr().addr() - theorem.as_ptr().addr()) / size_of_val(&theorem[0]);
            parts = start + 1..start + formula.len();
            if let Some(valuation) = self.board.valuation().filter(|_| calculus.wrapper.len() == 2) {
                valuation.sample(theorem, truths);
            }
        }
        parts.filter(|&part| (theorem[part].span() > 2) & truths.get(part).is_none_or(|&truth| truth == u64::MAX))
    }
}
