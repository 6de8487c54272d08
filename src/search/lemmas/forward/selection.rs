//! The filters between candidates and lemmas.

use super::{Bench, Forward, PackedLemmas};
use crate::search::{Candidate, LemmaId, Ticks, crew};
use crate::term::packed::Trie;
use crate::term::{Flat, Term};

const MAX_SEEN: usize = 3_500_000;

/// More lemmas can only make it greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    New,
    Unwanted,
    Subsumed,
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

    /// Has the crew judge so many of the next candidates by the lemmas so far, unless some verdicts are left. Until
    /// [`Self::clear_pool`], the pool must get no more.
    pub fn judge_ahead(&mut self, count: usize) {
        let Some(lemmas) = self.packed.as_ref().filter(|_| crew::size() > 1 && self.verdicts.is_empty()) else {
            return;
        };
        let candidates: Vec<_> = self.pool.peek().take(count).collect();
        let judge = |&(theorem, weight): &_| {
            Bench::with(|bench| self.judge_packed(theorem, weight, lemmas, &lemmas.trie, bench))
        };
        self.verdicts = crew::map(&candidates, judge).into_iter().map_while(|verdict| verdict).collect();
        self.packed.iter_mut().for_each(|lemmas| lemmas.recent = Trie::default());
    }

    pub fn clear_pool(&mut self) {
        self.has_discarded |= self.pool.count() > 0;
        self.pool.clear();
        self.verdicts.clear();
    }

    fn judge_candidate(&mut self, bench: &mut Bench) -> Verdict {
        let Candidate { theorem, weight, .. } = &self.candidate;
        let (earlier, lemmas) = (self.verdicts.pop_front(), self.packed.as_ref());
        let verdict = lemmas.and_then(|lemmas| match earlier {
            None => self.judge_packed(theorem, *weight, lemmas, &lemmas.trie, bench),
            Some(Verdict::Subsumed) => earlier,
            Some(_) => self.judge_packed(theorem, *weight, lemmas, &lemmas.recent, bench).max(earlier),
        });
        self.work += 6;
        if let Some(verdict) = verdict {
            self.work += 6 * theorem.len() as Ticks;
            return verdict;
        }
        self.work += self.store.update_index();
        if self.strategy.subsumption && self.store.subsumes(theorem, &mut self.work) {
            return Verdict::Subsumed;
        }
        let calculus = self.board.system.calculus.as_ref();
        self.judge_new(theorem, *weight, &mut bench.truths, |part| {
            calculus.is_some_and(|calculus| self.store.subsumes(&calculus.assertion(theorem.at(part)), &mut 0))
        })
    }

    /// By the lemmas of one trie. Nothing if that needs the general index.
    fn judge_packed(
        &self,
        theorem: &Term,
        weight: u32,
        lemmas: &PackedLemmas,
        trie: &Trie,
        bench: &mut Bench,
    ) -> Option<Verdict> {
        let Bench { matcher, packed, truths, .. } = bench;
        // Only below a bare predicate can a part of a packed formula be looked up in place.
        let is_bare = self.board.system.calculus.as_ref().is_none_or(|calculus| calculus.wrapper.len() == 2);
        if self.strategy.organic && !is_bare || !lemmas.rule.alphabet.pack(theorem, packed) {
            None
        } else if trie.subsumes(packed, 0, matcher) {
            Some(Verdict::Subsumed)
        } else {
            Some(self.judge_new(theorem, weight, truths, |part| trie.subsumes_under_head(packed, part, matcher)))
        }
    }

    /// `is_theorem` says whether a lemma subsumes the subformula at a position.
    fn judge_new(
        &self,
        theorem: &Term,
        weight: u32,
        truths: &mut Vec<u64>,
        is_theorem: impl FnMut(usize) -> bool,
    ) -> Verdict {
        let is_wanted = weight == 0 || self.weights.allows(theorem) && !self.suspects(theorem, truths).any(is_theorem);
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
