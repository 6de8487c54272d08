//! The kernel for the one rule that most searches spend their time in, on a packed copy of the lemmas.
//!
//! An attempt only reads the search, and what it gives is taken in afterwards. So attempts can be made ahead of time on
//! other threads: what is taken does not depend on when they were made.

use super::Forward;
use crate::problem::{Clause, ClauseId};
use crate::search::{LemmaId, Ticks};
use crate::term::packed::{Alphabet, Detached, Detacher, Form, Forms, MAX_CELLS, Matcher, Packed, Trie};
use crate::term::{Flat, Term, TermBuf, Unifier};
use std::cell::RefCell;

const TICKS_PER_ATTEMPT: Ticks = 5;
const TICKS_PER_RESULT: Ticks = 25;

/// A rule with two premises, as a major whose consequent is the second premise and the conclusion. Detaching a lemma
/// from it gives that lemma as a major.
pub struct PackedRule {
    pub id: ClauseId,
    pub alphabet: Alphabet,
    forms: Forms,
    form: Form,
}

impl PackedRule {
    pub fn new<'c>(id: ClauseId, rule: &Clause, clauses: impl Iterator<Item = &'c Clause>) -> Option<Self> {
        let alphabet = Alphabet::of(clauses.flat_map(|clause| clause.cells.terms()))?;
        let (mut forms, mut packed) = (Forms::default(), Packed::default());
        let cells = [rule.premise(0), rule.premise(1), rule.conclusion()].concat().normalized();
        alphabet.pack(&cells, &mut packed).then(|| Self { id, alphabet, form: forms.add_major(&packed), forms })
    }

    /// Leaves in `out` what the rule asks for and gives once its first premise is a lemma.
    pub fn major_of(&self, lemma: (&Forms, &Form), detacher: &mut Detacher, out: &mut Packed) -> Detached {
        match detacher.detach((&self.forms, &self.form), lemma, MAX_CELLS) {
            Detached::Clash => Detached::Clash,
            _ if !detacher.is_acyclic() => Detached::Clash,
            Detached::TooLarge => Detached::TooLarge,
            Detached::Result => {
                out.set(detacher.result());
                Detached::Result
            }
        }
    }
}

/// What one thread works in.
#[derive(Default)]
pub struct Bench {
    pub detacher: Detacher,
    pub matcher: Matcher,
    pub packed: Packed,
    unifier: Unifier,
}

thread_local! {
    static BENCH: RefCell<Bench> = RefCell::default();
}

impl Bench {
    pub fn with<T>(job: impl FnOnce(&mut Self) -> T) -> T {
        BENCH.with_borrow_mut(job)
    }
}

#[derive(Clone, Copy, Default)]
struct Entry {
    minor: Option<Form>,
    /// Nothing also for a spent major: one whose consequent a lemma subsumes, and so all that it can give.
    major: Option<Form>,
    /// The most cells of a target that the major's consequent fits.
    largest_target: u16,
}

pub struct PackedLemmas {
    pub rule: PackedRule,
    forms: Forms,
    entries: Vec<Entry>,
    /// The lemmas that are in the store's index.
    pub trie: Trie,
}

impl PackedLemmas {
    pub fn new(rule: PackedRule) -> Self {
        Self { rule, forms: Forms::default(), entries: Vec::new(), trie: Trie::default() }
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
    has_discarded: bool,
}

impl Forward<'_> {
    /// Packs the search, if its symbols and limits allow.
    pub(super) fn packed_lemmas(&self) -> Option<PackedLemmas> {
        let clauses = || Self::clauses(&self.strategy, self.board);
        let main = self.board.system.main_rule()?;
        let (id, rule) = clauses().find(|&(id, _)| id == main)?;
        if self.weights.size_limit > MAX_CELLS / 4 || !self.strategy.duplicates || !self.strategy.subsumption {
            return None;
        }
        PackedRule::new(id, rule, clauses().map(|(_, clause)| clause)).map(PackedLemmas::new)
    }

    /// Packs the lemmas that are new in the store.
    pub fn pack_lemmas(&mut self) {
        let Some(lemmas) = self.packed.as_mut().filter(|it| it.entries.len() < self.store.ids().len()) else { return };
        Bench::with(|Bench { detacher, matcher, packed, unifier }| {
            for lemma in lemmas.entries.len() as LemmaId..self.store.ids().end {
                let mut entry = Entry::default();
                self.work += 20 + 3 * self.store.theorem(lemma).len() as Ticks;
                if !lemmas.rule.alphabet.pack(self.store.theorem(lemma), packed) {
                    self.has_discarded = true;
                    lemmas.entries.push(entry);
                    continue;
                }
                let minor = *entry.minor.insert(lemmas.forms.add_minor(packed));
                match lemmas.rule.major_of((&lemmas.forms, &minor), detacher, packed) {
                    Detached::Result if !lemmas.trie.subsumes(packed, packed.split(), matcher) => {
                        entry.major = Some(lemmas.forms.add_major(packed));
                        self.result.clear();
                        lemmas.rule.alphabet.unpack(packed, &mut self.result);
                        let consequent = &self.result[packed.split()..];
                        let near = self.targets.iter().filter(|target| target.fits(consequent, self.board, unifier));
                        entry.largest_target =
                            near.map(|target| target.largest.min(MAX_CELLS)).max().unwrap_or(0) as u16;
                    }
                    Detached::TooLarge => self.has_discarded = true,
                    _ => {}
                }
                lemmas.entries.push(entry);
            }
        });
    }

    /// Tries a lemma as the major of each partner, and then as its minor. The lemmas must have been packed.
    pub fn attempt(&self, lemma: LemmaId, partners: &[LemmaId], first_only: bool, harvest: &mut Harvest) {
        let Some(lemmas) = &self.packed else { return };
        Bench::with(|bench| {
            if lemmas.entries[lemma as usize].major.is_some() {
                for &minor in partners {
                    // Any minor gives the same as the first that fits.
                    if self.detach(lemmas, [lemma, minor], bench, harvest) && self.store[lemma].is_vacuous {
                        break;
                    }
                }
            }
            for &major in partners.iter().filter(|&&major| !first_only && !self.store[major].is_vacuous) {
                self.detach(lemmas, [major, lemma], bench, harvest);
            }
        });
    }

    /// Says whether a result was written.
    #[inline(always)]
    fn detach(&self, lemmas: &PackedLemmas, premises: [LemmaId; 2], bench: &mut Bench, harvest: &mut Harvest) -> bool {
        let [first, second] = premises.map(|lemma| &lemmas.entries[lemma as usize]);
        let (Some(major), Some(minor)) = (&first.major, &second.minor) else { return false };
        let inherited = self.inherited_weight(lemmas.rule.id, &premises);
        let limit = self.size_ceiling_for(inherited).max(first.largest_target.into());
        let has_discarded = self.has_discarded || harvest.has_discarded;
        harvest.attempts += 1;
        if has_discarded & !major.may_give(minor, limit) {
            return false;
        }
        match bench.detacher.detach((&lemmas.forms, major), (&lemmas.forms, minor), limit) {
            Detached::Clash => false,
            Detached::TooLarge => {
                harvest.has_discarded = has_discarded || bench.detacher.is_acyclic();
                false
            }
            Detached::Result => {
                let fingerprint = bench.detacher.fingerprint();
                if !self.seen.contains(&fingerprint) {
                    self.sift(lemmas, premises, fingerprint, bench, harvest);
                }
                true
            }
        }
    }

    fn sift(
        &self,
        lemmas: &PackedLemmas,
        premises: [LemmaId; 2],
        fingerprint: u64,
        bench: &mut Bench,
        harvest: &mut Harvest,
    ) {
        let start = harvest.theorems.len();
        bench.packed.set(bench.detacher.result());
        lemmas.rule.alphabet.unpack(&bench.packed, &mut harvest.theorems);
        let theorem = &harvest.theorems[start..];
        let is_for_target = lemmas.entries[premises[0] as usize].largest_target > 0
            && self.targets.iter().any(|target| target.fits(theorem, self.board, &mut bench.unifier));
        let weight = self.weights.weigh(theorem, bench.detacher.variables(), &mut 0).unwrap_or(u32::MAX);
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

    /// Makes candidates of those results that are still new and within the ceilings, and empties the harvest.
    pub fn take(&mut self, harvest: &mut Harvest) {
        let Some(rule) = self.packed.as_ref().map(|lemmas| lemmas.rule.id) else { return };
        self.attempts += harvest.attempts;
        self.work += TICKS_PER_ATTEMPT * std::mem::take(&mut harvest.attempts);
        self.has_discarded |= std::mem::take(&mut harvest.has_discarded);
        for (fruit, theorem) in harvest.fruits.drain(..).zip(harvest.theorems.terms()) {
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
        harvest.theorems.clear();
    }
}
