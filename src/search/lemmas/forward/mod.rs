//! What the axiom-driven searches share: lemmas, candidates for more, and the filters between the two.

mod kernel;
mod packed;
mod selection;

pub use kernel::Partners;
pub use packed::Harvest;

use super::Bench;
use super::pool::{Candidate, Pool};
use super::schemas::Learner;
use super::weights::Weights;
use crate::problem::{Clause, ClauseId};
use crate::proof::NodeId;
use crate::search::strategy::Context;
use crate::search::{Board, LemmaId, Store, Strategy, Ticks};
use crate::term::{Flat, Loaded, Mark, Symbol, Term, TermBuf, Unifier};
use packed::PackedLemmas;
use rustc_hash::{FxHashMap, FxHashSet};
use selection::Verdict;
use std::collections::VecDeque;

/// With at most this many open targets, every result is tried against them, not only the lemmas.
const FEW_TARGETS: usize = 3;

/// One of a few targets, against which every result is tried. It stays on the unifier's stack.
#[derive(Clone, Copy)]
struct Target {
    number: usize,
    loaded: Loaded,
    /// The most cells that a lemma for it can have.
    largest: usize,
    is_ground: bool,
}

impl Target {
    #[inline]
    fn fits(&self, atom: &Term, board: &Board, unifier: &mut Unifier) -> bool {
        let target = &board.targets[self.number];
        atom.len() <= self.largest
            && if self.is_ground { atom.subsumes(target) } else { unifier.unifiable(atom, target) }
    }
}

pub struct Forward<'a> {
    pub board: &'a Board,
    pub strategy: Strategy,
    pub store: Store,
    pub pool: Pool<ClauseId>,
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
    /// Work is counted by this one, so that it is the same however far ahead attempts are made.
    untrimmed_size_ceiling: usize,
    /// Each premise of each rule, by its predicate.
    premises: FxHashMap<Symbol, Vec<(ClauseId, usize)>>,
    detachment: Option<ClauseId>,
    /// The lemmas before this one are the axioms.
    axioms: LemmaId,
    reports: bool,
    unifier: Unifier,
    targets: Vec<Target>,
    base: Mark,
    chosen: Vec<LemmaId>,
    result: TermBuf,
    candidate: Candidate<ClauseId>,
    seen: FxHashSet<u64>,
    packed: Option<PackedLemmas>,
    /// Those for the next candidates of the pool, where they have been judged ahead.
    verdicts: VecDeque<Verdict>,
    /// The strategy's schemas whose laws are not proved yet.
    waiting_schemas: Vec<Context>,
    learner: Learner,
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
            untrimmed_size_ceiling: weights.size_limit,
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
            packed: None,
            verdicts: VecDeque::new(),
            waiting_schemas: strategy.schemas.clone(),
            learner: Learner::default(),
        };
        forward.packed = forward.packed_lemmas();
        forward.load_targets();
        forward.load_clauses();
        forward.add_schemas();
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
            let is_ground = atom.is_ground();
            let largest = if is_ground { atom.len() } else { self.weights.size_limit };
            self.targets.push(Target { number: target, loaded: self.unifier.load(atom), largest, is_ground });
        }
        self.base = self.unifier.mark();
    }

    fn load_clauses(&mut self) {
        for (id, clause) in Self::clauses(&self.strategy, self.board) {
            self.load_premises(id);
            if clause.is_axiom() {
                let lemma = self.store.add(&clause.cells, self.weight(&clause.cells), id, &[]);
                self.inputs.push(lemma);
                self.note(lemma);
            }
        }
    }

    fn load_premises(&mut self, id: ClauseId) {
        let atoms = self.store.schemas.clause(&self.board.system, id).cells.terms();
        for (number, predicate) in atoms.skip(1).filter_map(|atom| atom[0].symbol()).enumerate() {
            self.premises.entry(predicate).or_default().push((id, number));
        }
    }

    /// Takes up the schemas whose laws have been proved, and one more that the new lemmas suggest.
    pub fn add_schemas(&mut self) {
        let known = self.store.schemas.ids().len();
        self.store.schemas.add_ready(&mut self.waiting_schemas, self.board);
        if self.learner.taken() < self.strategy.learnt_schemas
            && let Some(pieces) = self.learner.learn(&mut self.store, self.board)
        {
            self.store.schemas.add(&self.board.system, pieces);
        }
        self.store.schemas.ids().skip(known).for_each(|id| self.load_premises(id));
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

    fn note(&mut self, lemma: LemmaId) {
        self.weights.note(self.store.theorem(lemma));
        let is_filed = |lemmas: &mut PackedLemmas| {
            Bench::with(|Bench { packed, .. }| {
                let fits = lemmas.rule.alphabet.pack(self.store.theorem(lemma), packed);
                if fits {
                    lemmas.trie.insert(packed.codes());
                }
                if fits && !self.verdicts.is_empty() {
                    lemmas.recent.insert(packed.codes());
                }
                fits
            })
        };
        if !self.packed.as_mut().is_some_and(is_filed) {
            self.unpack();
        } else if !self.reports {
            // Whoever has a silent search reads its store.
            self.work += self.store.update_index();
        }
        if self.board.system.calculus.as_ref().is_some_and(|calculus| calculus.is_vacuous(self.store.theorem(lemma))) {
            self.store.mark_vacuous(lemma);
        }
        // A few targets have met the lemma as a result already.
        let has_met_goals = !self.targets.is_empty() && !self.store.premises(lemma).is_empty();
        if self.reports && (!has_met_goals || self.store.theorem(lemma).len() <= self.board.largest_law) {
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
        self.move_ceilings(weight.saturating_sub(1).min(self.weight_ceiling), size.min(self.size_ceiling));
        self.has_discarded = true;
    }

    /// From now on, results that are heavier or larger than this are not written down.
    pub fn set_ceilings(&mut self, weight: u32, size: usize) {
        self.move_ceilings(weight, size);
        self.untrimmed_size_ceiling = self.size_ceiling;
    }

    fn move_ceilings(&mut self, weight: u32, size: usize) {
        self.weight_ceiling = weight;
        self.size_ceiling = size.min(self.weights.largest_within(weight)).max(self.weights.largest_hint);
    }

    pub fn ceilings(&self) -> (u32, usize) {
        (self.weight_ceiling, self.size_ceiling)
    }

    pub fn memory(&self) -> usize {
        let packed = self.packed.as_ref().map_or(0, PackedLemmas::memory);
        self.store.memory() + self.pool.memory() + self.seen.capacity() * 9 + packed
    }
}
