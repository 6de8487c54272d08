//! The given-clause loop. Only active clauses simplify, so a waiting clause costs next to nothing.

use super::active::{Active, ActiveSet, ClauseId};
use super::branch::Branch;
use super::clause::{Signed, from_literals, is_unit, to_literals};
use super::derivation::{Derivation, Draft, Lineage, Origin, Record, RecordId};
use super::infer::{Generator, Recipe, State, Steps};
use super::order::Order;
use super::partners::Partners;
use super::passive::Passive;
use super::selection::select;
use super::signature::usages;
use super::simplify::{By, Permutative, Simplifier, Verdict, Victim};
use super::split::{Choice, Splitter, is_splittable};
use super::substitution::Substitution;
use super::weights::Weights;
use crate::problem::{ClauseSet, Literal, Problem, StepId};
use crate::search::strategy::{Resolution, Splitting, Support};
use crate::search::{Strategy, Ticks};
use crate::term::Flat;

/// `size_limit` is a multiple of the largest input clause, or of this many cells if that is more.
const SMALL_INPUT: usize = 300;
/// A clause that is further from the goal, or cannot be reached from it, counts as this far.
const MAX_DISTANCE: u32 = 5;
/// Waiting clauses for each unit of `beam`.
const WAITING: usize = 2_000;
/// New recipes are weighed so many at a time.
const PORTION: usize = 30;
const FIRST_REWEIGHING: Ticks = 500_000;
/// With less growth between them, reweighings would leave no time for anything else.
const MIN_REWEIGH: f64 = 2.5;

pub enum Outcome {
    Working,
    /// The record of the empty clause.
    Refuted(RecordId),
    /// No clause waits.
    Exhausted,
}

pub struct Saturation {
    strategy: Strategy,
    state: State,
    generator: Generator,
    simplifier: Simplifier,
    permutative: Permutative,
    partners: Partners,
    weights: Weights,
    splitter: Splitter,
    branch: Branch,
    /// Recipes that are still to be weighed, the next one last.
    fresh: Vec<Recipe>,
    passive: Passive,
    /// The most recipes that may wait.
    capacity: usize,
    /// When the waiting clauses are next weighed again, since newer rules may have made some much lighter.
    next_reweighing: Ticks,
    draft: Draft,
    empty_clause: Option<RecordId>,
    /// Whether a clause has been dropped that is not known to be redundant.
    has_discarded: bool,
    /// The clauses that have been selected, and those that have been weighed.
    pub selected: u64,
    pub generated: u64,
    work: Ticks,
}

impl Saturation {
    pub fn new(set: &ClauseSet, strategy: &Strategy) -> Self {
        let (usages, mut derivation) = (usages(set), Derivation::default());
        let (mut largest, mut has_equations, mut work) = (SMALL_INPUT, false, 40 * usages.len() as Ticks);
        let distances = if strategy.distance_cost > 0.0 { set.distances() } else { vec![0; set.clauses.len()] };
        for ((&step, &is_goal), distance) in set.clauses.iter().zip(&set.is_goal).zip(distances) {
            let Some(cells) = from_literals(set.problem.literals(step)) else { continue };
            largest = largest.max(cells.len());
            has_equations |= cells.terms().any(|literal| literal.is_positive() && literal.equation().is_some());
            work += 40 + 3 * cells.len() as Ticks;
            let lineage = Lineage { depth: 0, is_goal, distance: distance.min(MAX_DISTANCE) as u8 };
            derivation.add(Record { cells: cells.into(), splits: [].into(), lineage, origin: Origin::Input(step) });
        }
        Self {
            weights: Weights::new(set, &usages, strategy),
            fresh: (0..derivation.mark()).rev().map(Recipe::Stored).collect(),
            state: State {
                order: Order::new(&usages, strategy),
                active: ActiveSet::new(usages, has_equations),
                derivation,
                substitution: Substitution::new(largest.max((largest as f64 * strategy.size_limit) as usize)),
            },
            generator: Generator::new(strategy),
            simplifier: Simplifier::default(),
            permutative: Permutative::default(),
            partners: Partners::default(),
            splitter: Splitter::default(),
            branch: Branch::default(),
            passive: Passive::new(Weights::picks(strategy)),
            capacity: strategy.beam.saturating_mul(WAITING),
            next_reweighing: if strategy.reweigh > 0.0 { work + FIRST_REWEIGHING } else { Ticks::MAX },
            draft: Draft::default(),
            empty_clause: None,
            has_discarded: false,
            selected: 0,
            generated: 0,
            work,
            strategy: strategy.clone(),
        }
    }

    /// A search that starts from the positive clauses that are active here, and draws only the inferences that involve
    /// some more clauses of the set. There must be no splitting.
    pub fn supposing(&self, set: &ClauseSet, more: &[StepId]) -> Self {
        let mut state = self.state.clone();
        for id in 0..state.active.count() as ClauseId {
            if state.active[id].cells.terms().any(|literal| !literal.is_positive()) {
                state.active.remove(id);
            }
        }
        let mut fresh = Vec::new();
        for (&step, cells) in more.iter().filter_map(|step| Some((step, from_literals(set.problem.literals(*step))?))) {
            let (lineage, origin) = (Lineage { is_goal: true, ..Lineage::default() }, Origin::Input(step));
            fresh.push(Recipe::Stored(state.derivation.add(Record {
                cells: cells.into(),
                splits: [].into(),
                lineage,
                origin,
            })));
        }
        Self {
            state,
            fresh,
            weights: self.weights.clone(),
            permutative: self.permutative.clone(),
            ..Self::new(&ClauseSet::default(), &self.strategy)
        }
    }

    pub fn step(&mut self) -> Outcome {
        let mut draft = std::mem::take(&mut self.draft);
        if !self.fresh.is_empty() {
            self.weigh_portion(&mut draft);
        } else if self.splitter.is_due() {
            self.follow_solver();
        } else if self.passive.count() > self.capacity {
            self.trim();
        } else if self.work() > self.next_reweighing {
            self.next_reweighing = (self.work() as f64 * self.strategy.reweigh.max(MIN_REWEIGH)) as Ticks;
            self.fresh.extend(self.passive.drain());
        } else if let Some(recipe) = self.next_recipe() {
            self.selected += 1;
            if self.admit(recipe, &mut draft) {
                self.activate(recipe, &draft);
            }
        } else {
            return Outcome::Exhausted;
        }
        self.draft = draft;
        self.empty_clause.take().map_or(Outcome::Working, Outcome::Refuted)
    }

    fn next_recipe(&mut self) -> Option<Recipe> {
        self.passive.pop(|recipe| {
            self.work += 25;
            is_current(recipe, &self.generator, &self.splitter, &self.state)
        })
    }

    fn weigh_portion(&mut self, draft: &mut Draft) {
        for _ in 0..PORTION {
            let Some(recipe) = self.fresh.pop() else { return };
            self.work += 4;
            if is_current(recipe, &self.generator, &self.splitter, &self.state) {
                self.weigh(recipe, draft);
            }
            if self.empty_clause.is_some() {
                return;
            }
        }
    }

    /// Puts a recipe into the queues by what its conclusion simplifies to, unless that calls for action at once.
    fn weigh(&mut self, mut recipe: Recipe, draft: &mut Draft) {
        if !self.generator.conclude(recipe, Steps::Forgotten, &mut self.state, draft) {
            return;
        }
        self.generated += 1;
        if !self.simplify(draft, if self.strategy.eager_subsumption { By::All } else { By::Units }) {
            return self.branch.freeze(recipe, &draft.borrowed);
        }
        let is_input = self.state.active.count() == 0;
        if is_input
            || draft.cells.is_empty()
            || self.strategy.splitting == Splitting::Eager && is_splittable(&draft.cells)
        {
            if !self.admit(recipe, draft) {
                return;
            }
            recipe = draft.record.map_or(recipe, Recipe::Stored);
        }
        let is_urgent = self.strategy.inputs_first && draft.lineage.depth == 0;
        let ranks = self.weights.ranks(draft);
        self.passive.push(recipe, if is_urgent { ranks.map(|_| 0) } else { ranks });
    }

    /// Says whether the clause is still needed.
    fn simplify(&mut self, draft: &mut Draft, by: By) -> bool {
        let verdict = self.simplifier.forward(draft, by, &mut self.state);
        let is_lost =
            verdict == Verdict::TooLarge || verdict == Verdict::Kept && self.permutative.is_tautology(&draft.cells);
        self.has_discarded |= is_lost;
        verdict == Verdict::Kept && !is_lost
    }

    /// Makes a conclusion for good, with its steps. Says false if it is redundant, empty, or goes to the solver.
    fn admit(&mut self, recipe: Recipe, draft: &mut Draft) -> bool {
        let mark = self.state.derivation.mark();
        self.work += 50;
        if !self.generator.conclude(recipe, Steps::Recorded, &mut self.state, draft) {
            return false;
        }
        let is_needed = self.simplify(draft, By::All);
        self.branch.freeze(recipe, &draft.borrowed);
        if !is_needed {
            self.state.derivation.undo(mark);
        } else if draft.cells.is_empty() && draft.splits.is_empty() {
            self.empty_clause = draft.record;
        } else if draft.cells.is_empty() || self.strategy.splitting != Splitting::None && is_splittable(&draft.cells) {
            self.splitter.add(draft, &mut self.state.derivation);
        } else {
            return true;
        }
        false
    }

    fn activate(&mut self, recipe: Recipe, draft: &Draft) {
        let mut clause = Active::new(draft, &mut self.state.order);
        if is_unit(&clause.cells) && clause.cells.is_positive() && clause.cells.equation().is_some() {
            if self.is_connected(recipe, draft) {
                self.has_discarded = true;
                return;
            }
            clause.is_witness =
                self.strategy.ground_joining && self.simplifier.is_ground_joinable(&clause, &mut self.state);
            self.has_discarded |= clause.is_witness;
        }
        if self.strategy.splitting != Splitting::None && self.splitter.knows(draft) {
            self.splitter.add(draft, &mut self.state.derivation);
        }
        if self.strategy.ac_tautologies {
            self.permutative.note(&clause);
        }
        select(&mut clause, &self.strategy, &mut self.state.order, &self.state.active);
        self.weights.note_active(&clause.cells);
        let given = self.state.active.insert(clause);
        self.branch.note_active(given, &draft.splits);
        if !self.state.active[given].is_witness {
            let victims = self.simplify_backward(given);
            self.generate(given);
            self.fresh.extend(victims);
        }
    }

    /// For a critical pair of unit equations that has just been made.
    fn is_connected(&mut self, recipe: Recipe, draft: &Draft) -> bool {
        let Recipe::Superposition { from, into } = recipe else { return false };
        let are_units = [from, into].iter().all(|place| self.state.active[place.clause].is_unit());
        self.strategy.connectedness
            && are_units
            && self.simplifier.is_connected(&draft.cells, &self.generator.peak, &mut self.state)
    }

    /// Removes the active clauses that a new one simplifies, and returns those that must be weighed again.
    fn simplify_backward(&mut self, given: ClauseId) -> Vec<Recipe> {
        let mut reducible = Vec::new();
        for (id, victim) in self.simplifier.backward(given, &mut self.state) {
            let Active { record, splits, .. } = self.state.active.remove(id);
            let mut borrowed = self.state.active[given].splits.clone();
            borrowed.retain(|split| !splits.contains(split));
            match victim {
                Victim::Subsumed => self.branch.freeze(Recipe::Stored(record), &borrowed),
                Victim::Reducible => reducible.push(Recipe::Stored(record)),
            }
        }
        reducible
    }

    fn generate(&mut self, given: ClauseId) {
        let Strategy { support, partners, resolution, .. } = self.strategy;
        if partners > 0 {
            self.work += self.partners.prepare(given, partners, &self.state.active, &self.state.derivation);
        }
        let is_supported = support == Support::None || self.state.active[given].lineage.is_goal;
        let meets = |active: &ActiveSet, partner: ClauseId| {
            (is_supported || active[partner].lineage.is_goal) && (partners == 0 || self.partners.admit(active, partner))
        };
        self.generator.recipes(given, resolution, &meets, &mut self.state, &mut self.fresh);
    }

    fn follow_solver(&mut self) {
        match self.splitter.choose(&mut self.state.derivation) {
            Choice::Undecided => {}
            Choice::Impossible(record) => self.empty_clause = Some(record),
            Choice::Made { retracted, asserted } => {
                for split in retracted {
                    for clause in self.branch.retract(split, &mut self.fresh) {
                        if self.state.active[clause].is_live() {
                            self.state.active.remove(clause);
                        }
                    }
                }
                self.fresh.extend(asserted.into_iter().map(Recipe::Stored));
            }
        }
    }

    fn trim(&mut self) {
        self.work += 8 * self.passive.count() as Ticks;
        let is_current = |recipe| is_current(recipe, &self.generator, &self.splitter, &self.state);
        self.has_discarded |= self.passive.trim(self.capacity / 2, is_current);
    }

    /// Halves the room of the waiting clauses, if they are what takes the memory.
    pub fn shrink(&mut self) -> bool {
        if 2 * self.passive.memory() < self.memory() {
            return false;
        }
        self.capacity = (self.passive.count() / 2).max(WAITING);
        self.trim();
        true
    }

    /// Once no clause waits: the active clauses, if that proves them satisfiable.
    pub fn saturated_set(&self) -> Option<Vec<Vec<Literal>>> {
        let has_equality =
            || self.state.active.live().any(|clause| clause.cells.terms().any(|literal| literal.equation().is_some()));
        let is_complete = self.strategy.is_complete()
            && !(self.strategy.resolution == Resolution::Hyper && has_equality())
            && !(self.has_discarded || self.generator.chains.has_discarded || self.state.substitution.has_overflowed);
        is_complete.then(|| self.state.active.live().map(|clause| to_literals(&clause.cells)).collect())
    }

    /// The set's problem, with the steps to a record after its own.
    pub fn spelt_out(&self, root: RecordId, set: &ClauseSet) -> Problem {
        let mut problem = set.problem.clone();
        self.state.derivation.spell_out(root, &mut problem);
        problem
    }

    pub fn work(&self) -> Ticks {
        let State { active, order, substitution, .. } = &self.state;
        let parts = [active.work, order.work, substitution.work, self.generator.walk.work, self.simplifier.work()];
        self.work + self.weights.work + self.splitter.work + parts.iter().sum::<Ticks>()
    }

    pub fn memory(&self) -> usize {
        let parts =
            [self.passive.memory(), self.splitter.memory(), self.branch.memory(), self.generator.chains.memory()];
        self.state.active.memory()
            + self.state.derivation.memory()
            + self.fresh.capacity() * size_of::<Recipe>()
            + parts.iter().sum::<usize>()
    }
}

/// Whether a recipe's premises are active, or the splits of a stored clause asserted.
fn is_current(recipe: Recipe, generator: &Generator, splitter: &Splitter, state: &State) -> bool {
    match recipe {
        Recipe::Stored(record) => splitter.all_asserted(&state.derivation[record].splits),
        _ => generator.has_premises(recipe, &state.active),
    }
}
