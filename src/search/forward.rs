//! The kernel of the axiom-driven searches: applies rules to lemmas, and sifts what comes out.
//!
//! A rule is unified with one lemma once, and then with each partner in turn, so a detachment costs one short
//! unification. The result is measured before it is written, and written before it is checked for cycles,
//! since most results fail the cheaper tests.

use super::pool::{Candidate, Pool};
use super::weights::Weights;
use super::{Board, LemmaId, Store, Strategy, Ticks};
use crate::problem::{Clause, ClauseId};
use crate::proof::NodeId;
use crate::term::{Flat, Loaded, Mark, Symbol, Term, TermBuf, Unifier};
use rustc_hash::{FxHashMap, FxHashSet};

/// With at most this many open targets, every result is tried against them, not only the lemmas.
const FEW_TARGETS: usize = 3;
const LARGE: usize = 150;
const MAX_SEEN: usize = 3_500_000;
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
    },
    All,
}

/// A rule on the unifier's stack.
#[derive(Clone, Copy)]
struct Application<'a> {
    id: ClauseId,
    rule: &'a Clause,
    conclusion: Loaded,
    /// The premise that is filled first.
    given: usize,
    deadline: Ticks,
}

pub struct Forward<'a> {
    pub board: &'a Board,
    pub strategy: Strategy,
    pub store: Store,
    pub pool: Pool,
    pub weights: Weights,
    /// The axioms and seeds.
    pub inputs: Vec<LemmaId>,
    pub work: Ticks,
    pub attempts: u64,
    /// Whether a result that was new has been thrown away.
    pub has_discarded: bool,
    /// Results past these would not make the beam.
    weight_ceiling: u32,
    size_ceiling: usize,
    /// Each premise of each rule, by its predicate.
    premises: FxHashMap<Symbol, Vec<(ClauseId, usize)>>,
    detachment: Option<ClauseId>,
    /// The lemmas before this one are the axioms.
    axioms: LemmaId,
    reports: bool,
    unifier: Unifier,
    /// The few targets, each with the most cells that a lemma for it can have. They stay on the stack.
    targets: Vec<(usize, Loaded, usize)>,
    base: Mark,
    chosen: Vec<LemmaId>,
    result: TermBuf,
    candidate: Candidate,
    seen: FxHashSet<u64>,
}

impl<'a> Forward<'a> {
    pub fn new(strategy: &Strategy, board: &'a Board) -> Self {
        Self::start(strategy, board, true)
    }

    /// One that only makes lemmas. The goals guide its weights, but it does not report reaching them.
    pub fn silent(strategy: &Strategy, board: &'a Board) -> Self {
        Self::start(strategy, board, false)
    }

    fn start(strategy: &Strategy, board: &'a Board, reports: bool) -> Self {
        let mut seeds = board.best_lemmas(strategy.seeds);
        seeds.extend(board.proved_laws().filter(|_| strategy.basis && strategy.seeds > 0));
        let axioms =
            Self::clauses(strategy, board).filter(|_| seeds.is_empty()).flat_map(|(_, clause)| clause.cells.terms());
        let weights = Weights::new(strategy, board, axioms.chain(seeds.iter().map(|seed| &seed.theorem[..])));
        let mut forward = Self {
            board,
            strategy: strategy.clone(),
            store: Store::default(),
            pool: Pool::default(),
            weight_ceiling: u32::MAX,
            size_ceiling: weights.size_limit.max(weights.largest_hint),
            weights,
            inputs: Vec::new(),
            axioms: 0,
            reports,
            work: 100 * board.system.clauses.len() as Ticks,
            attempts: 0,
            has_discarded: false,
            premises: FxHashMap::default(),
            detachment: board.system.calculus.as_ref().map(|calculus| calculus.detachment),
            unifier: Unifier::default(),
            targets: Vec::new(),
            base: Mark::default(),
            chosen: Vec::new(),
            result: Vec::new(),
            candidate: Candidate::default(),
            seen: FxHashSet::default(),
        };
        forward.load_targets();
        forward.load_clauses();
        forward.axioms = forward.store.ids().end;
        for seed in seeds {
            if !forward.store.subsumes(&seed.theorem, &mut forward.work) {
                let lemma = forward.add_proved(&seed.theorem, seed.node, 0);
                forward.inputs.push(lemma);
            }
        }
        forward
    }

    /// The clauses that a strategy works with.
    pub fn clauses(strategy: &Strategy, board: &'a Board) -> impl Iterator<Item = (ClauseId, &'a Clause)> + use<'a> {
        let (system, relevance) = (&*board.system, strategy.relevance);
        let count = system.clauses.len() - if strategy.equality { 0 } else { system.equality.len() };
        (0..).zip(&system.clauses[..count]).filter(move |(_, clause)| clause.distance <= relevance)
    }

    fn load_targets(&mut self) {
        let open: Vec<usize> = self.board.open_targets(false).take(FEW_TARGETS + 1).collect();
        for &target in open.iter().filter(|_| open.len() <= FEW_TARGETS && self.reports) {
            let atom = &self.board.targets[target];
            let largest = if atom.is_ground() { atom.len() } else { self.weights.size_limit };
            self.targets.push((target, self.unifier.load(atom), largest));
        }
        self.base = self.unifier.mark();
    }

    fn load_clauses(&mut self) {
        for (id, clause) in Self::clauses(&self.strategy, self.board) {
            for (number, predicate) in clause.cells.terms().skip(1).filter_map(|atom| atom[0].symbol()).enumerate() {
                self.premises.entry(predicate).or_default().push((id, number));
            }
            if clause.is_axiom() {
                let lemma = self.store.add(&clause.cells, self.weight(&clause.cells), id, &[]);
                self.inputs.push(lemma);
                self.note(lemma);
            }
        }
    }

    fn weight(&self, theorem: &Term) -> u32 {
        self.weights.weigh(theorem, theorem.variable_count(), &mut 0).unwrap_or(u32::MAX)
    }

    /// Keeps a theorem whose proof is on the board, whatever its size.
    pub fn add_proved(&mut self, theorem: &Term, node: NodeId, tree_size: u32) -> LemmaId {
        let lemma = self.store.add_proved(theorem, self.weight(theorem), node, tree_size);
        self.note(lemma);
        lemma
    }

    /// Keeps any result that subsumes one of these theorems, however heavy it is.
    pub fn watch<'t>(&mut self, theorems: impl Iterator<Item = &'t Term>) {
        const MAX_WATCHED: usize = 60;
        self.weights.add_hints(theorems.filter(|theorem| theorem.len() <= MAX_WATCHED).map(Flat::frozen));
        self.set_ceilings(self.weight_ceiling, self.size_ceiling);
    }

    /// Applies every rule with a lemma as each premise in turn, or as the first only.
    pub fn combine(&mut self, lemma: LemmaId, partners: Partners, first_only: bool) {
        let Some(predicate) = self.store.theorem(lemma)[0].symbol() else { return };
        for entry in 0..self.premises.get(&predicate).map_or(0, Vec::len) {
            let (id, given) = self.premises[&predicate][entry];
            if first_only && given > 0 {
                continue;
            }
            let rule = self.board.system.clause(id);
            let conclusion = self.unifier.load_counted(&rule.cells, rule.variables);
            let deadline = if rule.premises.len() > 2 { self.work + MAX_JOIN } else { Ticks::MAX };
            self.chosen.resize(rule.premises.len(), 0);
            // A goal is worth any partner.
            let is_goal = rule.conclusion().is(Symbol::FALSE) && !matches!(partners, Partners::Sized { .. });
            let application = Application { id, rule, conclusion, given, deadline };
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
        let lemmas = match partners {
            Partners::These(lemmas) => lemmas,
            Partners::Sized { lemmas, starts, total } => {
                &lemmas[if is_last { starts[total] } else { 0 }..starts[total + 1]]
            }
            Partners::All => {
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
                    Partners::Sized { lemmas, starts, total } => {
                        Partners::Sized { lemmas, starts, total: total - self.store[lemma].tree_size as usize }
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
        match self.unifier.resolve(premise, 4 * self.weights.size_limit) {
            Some(query) => {
                _ = self.store.index.any_unifiable(&query, &mut self.work, |lemma| (found.push(lemma), false).1)
            }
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
        let inherited = self.inherited_weight(id);
        let size_ceiling = if inherited < u32::MAX { self.weights.size_limit } else { self.size_ceiling };
        let limit = self.targets.iter().fold(size_ceiling, |limit, target| limit.max(target.2));
        self.work += 3;
        // A cycle would be followed all the way to a generous limit.
        let size = self.unifier.size_within(conclusion, limit.min(LARGE)).or_else(|| {
            (limit > LARGE && self.unifier.is_acyclic(self.base))
                .then(|| self.unifier.size_within(conclusion, limit))?
        });
        let Some(size) = size else { return self.discard() };
        for entry in 0..self.targets.len() {
            if size <= self.targets[entry].2 && self.reaches(conclusion, self.targets[entry].1) {
                return self.keep_for_target(id, conclusion, entry);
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
    fn inherited_weight(&self, rule: ClauseId) -> u32 {
        match self.chosen[..] {
            [major, minor] if self.strategy.axiom_step > 0 && Some(rule) == self.detachment && major < self.axioms => {
                let weight = self.store[minor].weight.saturating_add(self.strategy.axiom_step);
                if weight <= self.weight_ceiling { weight } else { u32::MAX }
            }
            _ => u32::MAX,
        }
    }

    #[inline]
    fn reaches(&mut self, conclusion: Loaded, target: Loaded) -> bool {
        let mark = self.unifier.mark();
        let reaches = self.unifier.unify_rational(conclusion, target) && self.unifier.is_acyclic(self.base);
        self.unifier.undo(mark);
        reaches
    }

    #[cold]
    fn keep_for_target(&mut self, rule: ClauseId, conclusion: Loaded, entry: usize) {
        self.targets.remove(entry);
        self.unifier.write(&[conclusion], &mut self.result);
        self.pool.push(&self.result, 0, rule, &self.chosen);
        let lemma = self.store.add_hidden(&self.result, rule, &self.chosen);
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

    /// Makes a lemma of the lightest candidate that passes the filters.
    pub fn select(&mut self) -> Option<LemmaId> {
        if self.seen.len() > MAX_SEEN {
            self.seen.clear();
        }
        while self.pool.pop(&mut self.candidate) {
            let Candidate { theorem, weight, clause, premises } = &self.candidate;
            self.work += 6;
            if self.strategy.subsumption && self.store.subsumes(theorem, &mut self.work) {
                continue;
            }
            if *weight > 0 && (!self.weights.allows(theorem) || self.strategy.organic && !self.is_organic(theorem)) {
                self.has_discarded = true;
                continue;
            }
            self.work += 30 + 3 * theorem.len() as Ticks;
            let lemma = self.store.add(theorem, *weight, *clause, premises);
            self.note(lemma);
            return Some(lemma);
        }
        None
    }

    /// Weakly organic, as far as the lemmas can tell: no subformula is a theorem, but for `B` in `x -> B`.
    fn is_organic(&self, theorem: &Term) -> bool {
        let Some((calculus, mut formula)) =
            self.board.system.calculus.as_ref().and_then(|c| Some((c, c.formula(theorem)?)))
        else {
            return true;
        };
        if let Some((_, consequent)) = calculus.split(formula).filter(|_| calculus.is_vacuous(theorem)) {
            formula = consequent;
        }
        let mut parts = formula.subterms().skip(1).filter(|part| part.len() > 2);
        !parts.any(|part| self.store.subsumes(&calculus.assertion(part), &mut 0))
    }

    fn note(&mut self, lemma: LemmaId) {
        if self.board.system.calculus.as_ref().is_some_and(|calculus| calculus.is_vacuous(self.store.theorem(lemma))) {
            self.store.mark_vacuous(lemma);
        }
        if self.reports {
            self.try_targets(lemma);
        }
    }

    fn try_targets(&mut self, lemma: LemmaId) {
        for target in self.board.targets_near(self.store.theorem(lemma), &mut self.work) {
            if self.unifier.unifiable(self.store.theorem(lemma), &self.board.targets[target]) {
                let node = self.store.export(lemma, &mut self.board.dag());
                self.board.report(target, node, &self.strategy.name);
            }
        }
    }

    /// Drops the heaviest candidates but for `enough`. A later result must be lighter than all that is left to
    /// come before any of it.
    pub fn trim_pool(&mut self, enough: usize) {
        let (weight, size) = self.pool.trim(enough);
        self.set_ceilings(weight.saturating_sub(1), size);
        self.has_discarded = true;
    }

    /// From now on, results that are heavier or larger than this are not written down.
    pub fn set_ceilings(&mut self, weight: u32, size: usize) {
        self.weight_ceiling = weight;
        self.size_ceiling = size.min(self.weights.largest_within(weight)).max(self.weights.largest_hint);
    }

    pub fn ceilings(&self) -> (u32, usize) {
        (self.weight_ceiling, self.size_ceiling)
    }

    pub fn memory(&self) -> usize {
        self.store.memory() + self.pool.memory() + self.seen.capacity() * 9
    }
}
