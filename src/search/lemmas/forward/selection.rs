//! The filters between candidates and lemmas.

use super::{Bench, Forward};
use crate::search::{Candidate, LemmaId, Ticks};
use crate::term::packed::Trie;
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
            let Candidate { theorem, weight, origin: clause, premises } = &self.candidate;
            let mut work = 6;
            let verdict = match &self.packed {
                Some(lemmas) => self.judge_packed(theorem, *weight, &lemmas.trie),
                None => None,
            };
            if verdict.is_some() {
                work += theorem.len() as Ticks;
            }
            let verdict = verdict.unwrap_or_else(|| self.judge(theorem, *weight, &mut work));
            self.work += work;
            self.has_discarded |= verdict == Verdict::Unwanted;
            if verdict == Verdict::New {
                self.work += 30 + 3 * theorem.len() as Ticks;
                let lemma = self.store.add(theorem, *weight, *clause, premises);
                self.note(lemma);
                return Some(lemma);
            }
        }
        None
    }

    fn judge(&self, theorem: &Term, weight: u32, work: &mut Ticks) -> Verdict {
        if self.strategy.subsumption && self.store.subsumes(theorem, work) {
            return Verdict::Subsumed;
        }
        let is_theorem = |part| {
            let calculus = self.board.system.calculus.as_ref();
            calculus.is_some_and(|calculus| self.store.subsumes(&calculus.assertion(theorem.at(part)), &mut 0))
        };
        self.judge_new(theorem, weight, is_theorem)
    }

    /// The same by the lemmas of a trie, if the theorem can be packed.
    fn judge_packed(&self, theorem: &Term, weight: u32, trie: &Trie) -> Option<Verdict> {
        let alphabet = &self.packed.as_ref()?.rule.alphabet;
        let wrapper = self.board.system.calculus.as_ref().map_or(0, |calculus| calculus.wrapper.len());
        // Only below a bare predicate is a part of the formula looked up in place.
        if self.strategy.organic && wrapper > 2 {
            return None;
        }
        Bench::with(|Bench { matcher, packed, .. }| {
            if !alphabet.pack(theorem, packed) {
                None
            } else if trie.subsumes(packed, 0, matcher) {
                Some(Verdict::Subsumed)
            } else {
                Some(self.judge_new(theorem, weight, |part| trie.subsumes_under_head(packed, part, matcher)))
            }
        })
    }

    /// `is_theorem` says whether a lemma subsumes the subformula at a position.
    fn judge_new(&self, theorem: &Term, weight: u32, is_theorem: impl FnMut(usize) -> bool) -> Verdict {
        let is_wanted = weight == 0 || self.weights.allows(theorem) && !self.organic_parts(theorem).any(is_theorem);
        if is_wanted { Verdict::New } else { Verdict::Unwanted }
    }

    /// Where the subformulas start that must be no theorems. A weakly organic formula has none, but for `B` in `x -> B`.
    fn organic_parts(&self, theorem: &Term) -> impl Iterator<Item = usize> {
        let calculus = self.board.system.calculus.as_ref().filter(|_| self.strategy.organic);
        let formula = calculus.and_then(|calculus| {
            let formula = calculus.formula(theorem)?;
            Some(if calculus.is_vacuous(theorem) { calculus.split(formula)?.1 } else { formula })
        });
        let parts = formula.map_or(0..0, |formula| {
            let start = (formula.as_ptr().addr() - theorem.as_ptr().addr()) / size_of_val(&theorem[0]);
            start + 1..start + formula.len()
        });
        parts.filter(|&part| theorem[part].span() > 2)
    }
}
