//! The kernel of the axiom-driven searches: applies rules to lemmas, and sifts what comes out.
//!
//! A rule is unified with one lemma once, and then with each partner in turn, so a detachment costs one short
//! unification. The result is measured before it is written, and written before it is checked for cycles,
//! since most results fail the cheaper tests.

use super::{Forward, Harvest};
use crate::problem::{Clause, ClauseId};
use crate::search::{LemmaId, Ticks};
use crate::term::{Flat, Loaded, Term};

/// A result with more cells than this is checked for cycles before it is measured further.
const LARGE: usize = 150;
/// One lemma may spend this much on a rule with three or more premises.
const MAX_JOIN: Ticks = 2_000_000;

/// The lemmas that may fill a rule's other premises.
#[derive(Clone, Copy)]
pub enum Partners<'p> {
    These(&'p [LemmaId]),
    /// Any whose tree sizes add up to `total`. Those of size `n` are `lemmas[starts[n]..starts[n + 1]]`.
    Sized {
        lemmas: &'p [LemmaId],
        starts: &'p [usize],
        total: usize,
        /// Only so many of the first are tried.
        quota: usize,
    },
    All,
}

impl<'p> Partners<'p> {
    /// Those for a rule's last open premise, unless they must be found through the index.
    pub fn listed(self) -> Option<&'p [LemmaId]> {
        match self {
            Self::These(lemmas) => Some(lemmas),
            Self::Sized { lemmas, starts, total, quota } => {
                Some(&lemmas[starts[total]..starts[total + 1].min(starts[total].saturating_add(quota))])
            }
            Self::All => None,
        }
    }

    fn can_afford(self, tree_size: u32, is_last: bool) -> bool {
        let Self::Sized { total, .. } = self else { return true };
        if is_last { tree_size as usize == total } else { tree_size as usize <= total }
    }
}

/// A rule on the unifier's stack.
#[derive(Clone, Copy)]
struct Application<'a> {
    id: ClauseId,
    rule: &'a Clause,
    /// In a schema, the hole of each premise.
    holes: &'a [usize],
    conclusion: Loaded,
    /// The premise that is filled first.
    given: usize,
    deadline: Ticks,
}

impl Application<'_> {
    /// A premise that is filled before another, and has the same hole.
    fn filled_twin(&self, premise: usize) -> Option<usize> {
        let hole = self.holes.get(premise)?;
        (0..premise).chain([self.given]).find(|&other| self.holes[other] == *hole)
    }
}

impl Forward<'_> {
    /// Applies every rule with a lemma as each premise in turn, or as the first only.
    pub fn combine(&mut self, lemma: LemmaId, partners: Partners, first_only: bool) {
        if let Some(listed) = partners.listed() {
            self.pack_lemmas();
            let mut harvest = Harvest::default();
            self.attempt(lemma, listed, first_only, &mut harvest);
            self.take(harvest);
        }
        self.combine_unpacked(lemma, partners, first_only);
    }

    /// What is left of [`Self::combine`] once the packed kernel has done its part.
    pub fn combine_unpacked(&mut self, lemma: LemmaId, partners: Partners, first_only: bool) {
        let Some(predicate) = self.store.theorem(lemma)[0].symbol() else { return };
        let packed = partners.listed().and(self.packed.as_ref()).map(|lemmas| lemmas.rule.id);
        for entry in 0..self.premises.get(&predicate).map_or(0, Vec::len) {
            let (id, given) = self.premises[&predicate][entry];
            if first_only && given > 0 || Some(id) == packed {
                continue;
            }
            let schema = self.store.schemas.get(id).cloned();
            let (rule, holes) = match &schema {
                Some(schema) => (&schema.rule, &schema.holes[..]),
                None => (self.board.system.clause(id), &[][..]),
            };
            let conclusion = self.unifier.load_counted(&rule.cells, rule.variables);
            let deadline = if rule.premises.len() > 2 { self.work + MAX_JOIN } else { Ticks::MAX };
            self.chosen.resize(rule.premises.len(), 0);
            // A goal is worth any partner.
            let is_goal = rule.is_goal() && !matches!(partners, Partners::Sized { .. });
            let application = Application { id, rule, holes, conclusion, given, deadline };
            if self.fill(application, given, lemma) {
                self.join(application, 0, if is_goal { Partners::All } else { partners });
            }
            self.unifier.undo(self.base);
        }
    }

    #[inline]
    fn fill(&mut self, application: Application, premise: usize, lemma: LemmaId) -> bool {
        self.work += 5;
        self.chosen[premise] = lemma;
        let loaded = self.unifier.load_counted(self.store.theorem(lemma), self.store[lemma].variables);
        self.unifier.unify_rational(application.conclusion.offset(application.rule.premises[premise]), loaded)
    }

    /// Fills the premises from `next` on.
    fn join(&mut self, application: Application, next: usize, partners: Partners) {
        let skip_given = |premise: usize| premise + usize::from(premise == application.given);
        let (next, arity) = (skip_given(next), application.rule.premises.len());
        if next == arity {
            if !matches!(partners, Partners::Sized { total: 1.., .. }) {
                self.conclude(application);
            }
            return;
        }
        let is_last = skip_given(next + 1) == arity;
        let indexed;
        let lemmas = match (application.filled_twin(next), partners, partners.listed()) {
            (Some(twin), ..) => {
                let lemma = self.chosen[twin];
                indexed = Vec::from_iter(partners.can_afford(self.store[lemma].tree_size, is_last).then_some(lemma));
                &indexed
            }
            (_, Partners::Sized { lemmas, starts, total, quota }, _) if !is_last => {
                &lemmas[..quota.min(starts[total + 1])]
            }
            (.., Some(lemmas)) => lemmas,
            (.., None) => {
                indexed = self.unifiable(application.conclusion.offset(application.rule.premises[next]));
                &indexed
            }
        };
        if is_last {
            return self.finish(application, next, lemmas);
        }
        let mark = self.unifier.mark();
        for &lemma in lemmas {
            if self.work > application.deadline {
                self.has_discarded = true;
                return;
            }
            if self.fill(application, next, lemma) {
                let rest = match partners {
                    Partners::Sized { lemmas, starts, total, quota } => {
                        Partners::Sized { lemmas, starts, total: total - self.store[lemma].tree_size as usize, quota }
                    }
                    other => other,
                };
                self.join(application, next + 1, rest);
            }
            self.unifier.undo(mark);
        }
    }

    /// The inner loop: tries each lemma as the last premise.
    fn finish(&mut self, application: Application, last: usize, lemmas: &[LemmaId]) {
        let (mark, is_detachment) = (self.unifier.mark(), Some(application.id) == self.detachment);
        // A vacuous major gives the same with every minor, so one will do: the first axiom, where it is a partner.
        let skips_vacuous = is_detachment && last == 0 && self.strategy.duplicates;
        let is_vacuous =
            is_detachment && last == 1 && self.strategy.subsumption && self.store[self.chosen[0]].is_vacuous;
        for &lemma in lemmas {
            if skips_vacuous && self.store[lemma].is_vacuous {
                continue;
            }
            self.attempts += 1;
            let unifies = self.fill(application, last, lemma);
            if unifies {
                self.conclude(application);
            }
            self.unifier.undo(mark);
            if unifies && is_vacuous {
                break;
            }
        }
    }

    fn unifiable(&mut self, premise: Loaded) -> Vec<LemmaId> {
        let mut found = Vec::new();
        self.work += self.store.update_index();
        match self.unifier.resolve(premise, 4 * self.weights.size_limit) {
            Some(query) => self.store.index().each_unifiable(&query, &mut self.work, |lemma| found.push(lemma)),
            None => self.discard(),
        }
        found
    }

    /// Notes the loss of the result on the stack, unless it was no result because of a cycle.
    #[inline]
    fn discard(&mut self) {
        self.has_discarded = self.has_discarded || self.unifier.is_acyclic(self.base);
    }

    #[inline]
    fn conclude(&mut self, Application { id, conclusion, .. }: Application) {
        let inherited = self.inherited_weight(id, &self.chosen);
        let size_ceiling = self.size_ceiling_for(inherited);
        let limit = self.targets.iter().fold(size_ceiling, |limit, target| limit.max(target.largest));
        self.work += 3;
        // A cycle would be followed all the way to a generous limit.
        let size = self.unifier.size_within(conclusion, limit.min(LARGE)).or_else(|| {
            (limit > LARGE && self.unifier.is_acyclic(self.base))
                .then(|| self.unifier.size_within(conclusion, limit))?
        });
        let Some(size) = size else { return self.discard() };
        for entry in 0..self.targets.len() {
            if size <= self.targets[entry].largest && self.reaches(conclusion, self.targets[entry].loaded) {
                self.unifier.write(&[conclusion], &mut self.result);
                return self.keep_for_target(&self.result.clone(), id, &self.chosen.clone(), entry);
            }
        }
        if size > size_ceiling {
            return self.discard();
        }
        self.work += size as Ticks / 2;
        let variables = self.unifier.write(&[conclusion], &mut self.result);
        let weight = self.weights.weigh(&self.result, variables, &mut self.work).map(|weight| weight.min(inherited));
        let Some(weight) = weight.filter(|&weight| weight <= self.weight_ceiling) else { return self.discard() };
        if self.is_new() {
            self.work += 8;
            self.pool.push(&self.result, weight, id, &self.chosen);
        }
    }

    /// What a detachment from an axiom weighs at most, where that is within the ceiling. Chains of such steps
    /// pass through large formulas on the way from one small lemma to the next.
    #[inline]
    pub(super) fn inherited_weight(&self, rule: ClauseId, premises: &[LemmaId]) -> u32 {
        match *premises {
            [major, minor] if self.strategy.axiom_step > 0 && Some(rule) == self.detachment && major < self.axioms => {
                let weight = self.store[minor].weight.saturating_add(self.strategy.axiom_step);
                if weight <= self.weight_ceiling { weight } else { u32::MAX }
            }
            _ => u32::MAX,
        }
    }

    #[inline]
    pub(super) fn size_ceiling_for(&self, inherited_weight: u32) -> usize {
        if inherited_weight < u32::MAX { self.weights.size_limit } else { self.size_ceiling }
    }

    #[inline]
    fn reaches(&mut self, conclusion: Loaded, target: Loaded) -> bool {
        let mark = self.unifier.mark();
        let reaches = self.unifier.unify_rational(conclusion, target) && self.unifier.is_acyclic(self.base);
        self.unifier.undo(mark);
        reaches
    }

    #[cold]
    pub(super) fn keep_for_target(&mut self, theorem: &Term, rule: ClauseId, premises: &[LemmaId], entry: usize) {
        self.targets.remove(entry);
        self.pool.push(theorem, 0, rule, premises);
        let lemma = self.store.add_hidden(theorem, rule, premises);
        self.try_targets(lemma);
    }

    /// Whether the result is a theorem, and not known to be an old one.
    #[inline]
    fn is_new(&mut self) -> bool {
        if !self.strategy.duplicates {
            // An exhaustive search trusts no hash, and must keep its pool small.
            let is_subsumed = self.strategy.subsumption && self.store.subsumes(&self.result, &mut self.work);
            return !is_subsumed && self.unifier.is_acyclic(self.base);
        }
        let fingerprint = self.result.fingerprint();
        self.work += 4;
        !self.seen.contains(&fingerprint) && self.unifier.is_acyclic(self.base) && self.seen.insert(fingerprint)
    }
}
