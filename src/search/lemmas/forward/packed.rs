//! The kernel for the one rule that most searches spend their time in, on a packed copy of the lemmas.
//!
//! An attempt only reads the search, and what it gives is taken in afterwards. So attempts can be made ahead of time on
//! other threads: while the ceilings only fall, what is taken does not depend on when they were made.

use super::Forward;
use crate::problem::ClauseId;
use crate::search::lemmas::weights::Measures;
use crate::search::lemmas::{Bench, Overflow, PackedRule, Premise};
use crate::search::{LemmaId, Ticks, crew};
use crate::term::packed::{Detached, Forms, MAX_CELLS, Trie};
use crate::term::{Flat, Term, TermBuf};

const LEMMAS_PER_PIECE: usize = 32;
const TICKS_PER_LEMMA: Ticks = 100;
const TICKS_PER_ATTEMPT: Ticks = 4;
const TICKS_PER_RESULT: Ticks = 25;

#[derive(Clone, Copy)]
struct Entry {
    premise: Premise,
    /// The most cells of a target that the major's consequent fits.
    largest_target: u16,
    is_vacuous: bool,
}

pub struct PackedLemmas {
    pub rule: PackedRule,
    forms: Forms,
    entries: Vec<Entry>,
    /// All lemmas but the hidden ones.
    pub trie: Trie,
    /// While candidates have been judged ahead, the lemmas that are newer than their verdicts.
    pub recent: Trie,
}

impl PackedLemmas {
    fn append(&mut self, mut entries: Vec<Entry>, forms: &Forms) -> Result<(), Overflow> {
        let premises = entries.iter_mut().map(|entry| &mut entry.premise);
        let moved = premises.flat_map(|Premise { minor, major }| major.iter_mut().chain([minor]));
        self.forms.append(forms, moved).ok_or(Overflow)?;
        self.entries.extend(entries);
        Ok(())
    }

    pub fn memory(&self) -> usize {
        self.forms.memory() + self.trie.memory() + size_of_val(&self.entries[..])
    }
}

struct Fruit {
    premises: [LemmaId; 2],
    weight: u32,
    fingerprint: u64,
    is_for_target: bool,
}

/// What some attempts have given.
#[derive(Default)]
pub struct Harvest {
    theorems: TermBuf,
    fruits: Vec<Fruit>,
    attempts: u64,
    /// Those of the premises that passed the filter, or would have before the pool was trimmed.
    nodes: usize,
    has_discarded: bool,
}

impl Forward<'_> {
    /// Packs the search, if its symbols and limits allow.
    pub(super) fn packed_lemmas(&self) -> Option<PackedLemmas> {
        let clauses = || Self::clauses(&self.strategy, self.board);
        let main = self.board.system.main_rule()?;
        let (id, rule) = clauses().find(|&(id, _)| id == main)?;
        if !self.strategy.duplicates || !self.strategy.subsumption || self.weights.size_limit > MAX_CELLS {
            return None;
        }
        let rule = PackedRule::new(id, rule, clauses().map(|(_, clause)| clause))?;
        Some(PackedLemmas {
            rule,
            forms: Forms::default(),
            entries: Vec::new(),
            trie: Trie::default(),
            recent: Trie::default(),
        })
    }

    /// Packs the lemmas that are new in the store. If one does not fit, the general kernel takes over for good.
    pub fn pack_lemmas(&mut self) {
        let Some(lemmas) = &self.packed else { return };
        let new: Vec<LemmaId> = (lemmas.entries.len() as LemmaId..self.store.ids().end).collect();
        let pieces: Vec<_> = new.chunks(LEMMAS_PER_PIECE).collect();
        let pieces = crew::map(&pieces, |piece| {
            let mut forms = Forms::default();
            let entries = piece.iter().map(|&lemma| Bench::with(|bench| self.entry(lemmas, lemma, &mut forms, bench)));
            Ok((entries.collect::<Result<Vec<_>, _>>()?, forms))
        });
        self.work += TICKS_PER_LEMMA * new.len() as Ticks;
        let Some(lemmas) = &mut self.packed else { return };
        if pieces
            .into_iter()
            .try_for_each(|piece| piece.and_then(|(entries, forms)| lemmas.append(entries, &forms)))
            .is_err()
        {
            self.unpack();
        }
    }

    /// Leaves all further work to the general kernel.
    pub fn unpack(&mut self) {
        self.packed = None;
        self.work += self.store.update_index();
    }

    fn entry(
        &self,
        lemmas: &PackedLemmas,
        lemma: LemmaId,
        forms: &mut Forms,
        bench: &mut Bench,
    ) -> Result<Entry, Overflow> {
        let PackedLemmas { rule, trie, .. } = lemmas;
        if !rule.alphabet.pack(self.store.theorem(lemma), &mut bench.packed) {
            return Err(Overflow);
        }
        let (premise, mut largest_target) = (rule.premise(Some(trie), forms, bench)?, 0);
        if premise.major.is_some() {
            let mut cells = Vec::new();
            rule.alphabet.unpack(&bench.packed, &mut cells);
            let consequent = &cells[bench.packed.split()..];
            let near = self.targets.iter().filter(|target| target.fits(consequent, self.board, &mut bench.unifier));
            largest_target = near.map(|target| target.largest.min(MAX_CELLS) as u16).max().unwrap_or(0);
        }
        Ok(Entry { premise, largest_target, is_vacuous: self.store[lemma].is_vacuous })
    }

    /// Tries a lemma as the major of each partner, and then as its minor. The lemmas must have been packed.
    pub fn attempt(&self, lemma: LemmaId, partners: &[LemmaId], first_only: bool, harvest: &mut Harvest) {
        let Some(lemmas) = &self.packed else { return };
        let entry = |lemma: LemmaId| &lemmas.entries[lemma as usize];
        Bench::with(|bench| {
            if entry(lemma).premise.major.is_some() {
                // A vacuous major gives the same with any theorem as its minor.
                let is_theorem = |&&minor: &&LemmaId| {
                    self.board.system.calculus.iter().all(|it| it.formula(self.store.theorem(minor)).is_some())
                };
                let minors = if entry(lemma).is_vacuous {
                    partners.iter().find(is_theorem).map_or(&[][..], std::slice::from_ref)
                } else {
                    partners
                };
                for &minor in minors {
                    self.detach(lemmas, [lemma, minor], bench, harvest);
                }
            }
            for &major in if first_only { &[] } else { partners } {
                if entry(major).premise.major.is_some() && !entry(major).is_vacuous {
                    self.detach(lemmas, [major, lemma], bench, harvest);
                }
            }
        });
    }

    #[inline(always)]
    fn detach(&self, lemmas: &PackedLemmas, premises: [LemmaId; 2], bench: &mut Bench, harvest: &mut Harvest) {
        let (first, second) = (&lemmas.entries[premises[0] as usize], &lemmas.entries[premises[1] as usize]);
        let (Some(major), minor) = (&first.premise.major, &second.premise.minor) else { return };
        let inherited = self.inherited_weight(lemmas.rule.id, &premises);
        let limit = self.size_ceiling_for(inherited).max(first.largest_target.into());
        let has_discarded = self.has_discarded || harvest.has_discarded;
        harvest.attempts += 1;
        let least = major.least_result(minor);
        harvest.nodes += (major.nodes() + minor.nodes()) * usize::from(least <= self.untrimmed_size_ceiling);
        if has_discarded & (least > limit) {
            return;
        }
        let (major, minor) = (lemmas.forms.graph(major), lemmas.forms.graph(minor));
        match bench.detacher.detach(major, minor, limit) {
            Detached::Clash => {}
            Detached::TooLarge => {
                harvest.has_discarded = has_discarded || bench.detacher.unifies(major, minor);
            }
            Detached::Result => {
                let result = &bench.detacher.conclusion;
                let measures = Measures {
                    cells: result.codes().len(),
                    variables: result.variables,
                    height: result.height,
                    unary: if self.weights.counts_unary() { result.unary() } else { 0 },
                };
                let may_matter = !has_discarded
                    || measures.cells <= first.largest_target.into()
                    || self.weights.least(measures).min(inherited) <= self.weight_ceiling;
                if may_matter {
                    self.sift(lemmas, premises, measures, bench, harvest);
                }
            }
        }
    }

    fn sift(
        &self,
        lemmas: &PackedLemmas,
        premises: [LemmaId; 2],
        measures: Measures,
        bench: &mut Bench,
        harvest: &mut Harvest,
    ) {
        let (start, fingerprint) = (harvest.theorems.len(), bench.detacher.conclusion.fingerprint());
        if self.seen.contains(&fingerprint) {
            return;
        }
        lemmas.rule.alphabet.unpack(bench.detacher.result(), &mut harvest.theorems);
        let theorem = &harvest.theorems[start..];
        let is_for_target = lemmas.entries[premises[0] as usize].largest_target > 0
            && self.targets.iter().any(|target| target.fits(theorem, self.board, &mut bench.unifier));
        let weight = self.weights.weigh_measured(theorem, measures, &mut 0).unwrap_or(u32::MAX);
        let is_wanted = is_for_target || self.admitted_weight(lemmas.rule.id, &premises, theorem, weight).is_some();
        if is_wanted && bench.detacher.is_acyclic() {
            return harvest.fruits.push(Fruit { premises, weight, fingerprint, is_for_target });
        }
        harvest.has_discarded = self.has_discarded || harvest.has_discarded || bench.detacher.is_acyclic();
        harvest.theorems.truncate(start);
    }

    /// What a result counts as weighing, if it is within the ceilings.
    #[inline]
    fn admitted_weight(&self, rule: ClauseId, premises: &[LemmaId], theorem: &Term, weight: u32) -> Option<u32> {
        let inherited = self.inherited_weight(rule, premises);
        let fits = weight < u32::MAX && theorem.len() <= self.size_ceiling_for(inherited);
        Some(weight.min(inherited)).filter(|&weight| fits && weight <= self.weight_ceiling)
    }

    /// Makes candidates of those results that are still new and within the ceilings.
    pub fn take(&mut self, harvest: Harvest) {
        let Some(rule) = self.packed.as_ref().map(|lemmas| lemmas.rule.id) else { return };
        self.attempts += harvest.attempts;
        self.work += TICKS_PER_ATTEMPT * harvest.attempts;
        self.work += harvest.nodes as Ticks * self.weights.effort() / 4;
        self.has_discarded |= harvest.has_discarded;
        for (fruit, theorem) in harvest.fruits.iter().zip(harvest.theorems.terms()) {
            if fruit.is_for_target
                && let Some(entry) = self.targets.iter().position(|it| it.fits(theorem, self.board, &mut self.unifier))
            {
                self.keep_for_target(theorem, rule, &fruit.premises, entry);
            } else if let Some(weight) = self.admitted_weight(rule, &fruit.premises, theorem, fruit.weight) {
                if self.seen.insert(fruit.fingerprint) {
                    self.work += TICKS_PER_RESULT;
                    self.pool.push(theorem, weight, rule, &fruit.premises);
                }
            } else {
                self.has_discarded = true;
            }
        }
    }
}
