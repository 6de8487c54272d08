//! A best-first search backward from a formula, for proofs that are a spine of detachments with known lemmas
//! on its sides. A state is the one subgoal that is still open, and it is judged by its size and its cost so far.

use crate::problem::Calculus;
use crate::proof::{NodeId, Theorems};
use crate::search::{Board, Candidate, LemmaId, Pool, Store, Ticks};
use crate::term::{Cell, Flat, Index, Loaded, Term, TermBuf, Unifier};
use rustc_hash::FxHashMap;

const MAX_SIDE_CELLS: usize = 120;
const MAX_AXIOMS: usize = 6;
const MAX_WAITING: usize = 100_000;
const NO_LEMMA: LemmaId = LemmaId::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// What a cell of a subgoal weighs, where a detachment weighs 2.
    pub per_cell: u32,
    /// The most states of one cost that are expanded.
    pub quota: u32,
    /// The cheapest lemmas, which may take the subgoal as the first of two minor premises.
    pub connectors: usize,
    /// The most variables of a subgoal.
    pub free_variables: u32,
}

/// How a state follows from its subgoal: `D(D(major, subgoal), minor)`, of which either lemma may be absent.
#[derive(Clone, Copy, Default)]
struct Link {
    state: u32,
    major: LemmaId,
    minor: LemmaId,
}

pub struct Spine<'a> {
    board: &'a Board,
    calculus: &'a Calculus,
    pub store: &'a mut Store,
    /// The lemmas that may stand on the sides. Any lemma of the store may end the spine.
    sides: Index,
    connectors: Vec<LemmaId>,
    /// Theorems that are parts of the goal, and may be minor premises whatever the major is.
    parts: Vec<LemmaId>,
    settings: Settings,
    pub work: Ticks,
    unifier: Unifier,
    /// Each waiting state has its cost so far, and its link.
    pool: Pool<(u32, Link)>,
    /// For each state that has been expanded, the way to its parent.
    links: Vec<Link>,
    costs: FxHashMap<u64, u64>,
    bound: u64,
    best: Option<(Link, LemmaId)>,
    size_limit: usize,
    subgoal: TermBuf,
}

impl<'a> Spine<'a> {
    /// The sides are the given lemmas, and what axioms make of them in one or two steps.
    pub fn new(
        board: &'a Board,
        calculus: &'a Calculus,
        store: &'a mut Store,
        mut sides: Vec<LemmaId>,
        settings: Settings,
    ) -> Self {
        let (mut unifier, mut work, mut start) = (Unifier::default(), 0, 0);
        let axioms: Vec<LemmaId> =
            store.ids().take_while(|&lemma| store[lemma].tree_size == 0).take(MAX_AXIOMS).collect();
        for _ in 0..2 {
            for minor in std::mem::replace(&mut start, sides.len())..sides.len() {
                for premises in axioms.iter().map(|&axiom| [axiom, sides[minor]]).collect::<Vec<_>>() {
                    let (rule, theorems) =
                        (board.system.clause(calculus.detachment), premises.map(|lemma| store.theorem(lemma)));
                    let Ok(theorem) = Theorems::apply(&mut unifier, rule, &theorems, MAX_SIDE_CELLS) else { continue };
                    let known = store
                        .cheapest_subsuming(&theorem, &mut work)
                        .filter(|&l| store[l].tree_size <= store[premises[1]].tree_size.saturating_add(1));
                    sides.push(known.unwrap_or_else(|| store.add(&theorem, u32::MAX, calculus.detachment, &premises)));
                }
            }
        }
        sides.sort_unstable_by_key(|&lemma| std::cmp::Reverse((store[lemma].tree_size, lemma)));
        sides.dedup();
        let mut index = Index::default();
        sides.iter().for_each(|&lemma| _ = index.insert(store.theorem(lemma), lemma));
        let is_connector = |lemma: &&LemmaId| !store[**lemma].is_vacuous;
        let connectors = sides.iter().rev().filter(is_connector).take(settings.connectors).copied().collect();
        let (parts, pool, links, costs, subgoal) = Default::default();
        Self {
            board,
            calculus,
            store,
            sides: index,
            connectors,
            parts,
            settings,
            work,
            unifier,
            pool,
            links,
            costs,
            bound: 0,
            best: None,
            size_limit: 0,
            subgoal,
        }
    }

    pub fn add_part(&mut self, lemma: LemmaId) {
        self.parts.push(lemma);
    }

    /// A proof of a ground atom with a tree size below `bound`, and that size.
    pub fn prove(&mut self, goal: &Term, bound: u64, budget: Ticks) -> Option<(u64, NodeId)> {
        (self.bound, self.best, self.size_limit) = (bound, None, goal.len() * 3 / 2 + 14);
        self.pool.clear();
        self.links.clear();
        self.costs.clear();
        self.pool.push(goal, 0, (0, Link { state: u32::MAX, major: NO_LEMMA, minor: NO_LEMMA }), &[]);
        let (deadline, mut state, mut expanded) = (self.work + budget, Candidate::default(), FxHashMap::default());
        while self.work < deadline && self.pool.pop(&mut state) {
            let (cost, link) = state.origin;
            let turns: &mut u32 = expanded.entry(cost).or_default();
            *turns += 1;
            if u64::from(cost) + 1 < self.bound && *turns <= self.settings.quota {
                self.links.push(link);
                self.expand(&state.theorem, cost.into());
            }
            if self.pool.count() > 2 * MAX_WAITING {
                self.pool.trim(MAX_WAITING);
            }
        }
        self.best.map(|(link, lemma)| (self.bound, self.export(link, lemma)))
    }

    fn cost(&self, lemma: LemmaId) -> u64 {
        if lemma == NO_LEMMA { 0 } else { u64::from(self.store[lemma].tree_size) + 1 }
    }

    fn expand(&mut self, atom: &Term, cost: u64) -> Option<()> {
        let (calculus, state) = (self.calculus, self.links.len() as u32 - 1);
        let (goal, free) = (calculus.formula(atom)?, atom.variable_count());
        let [x, y] = [free, free + 1].map(|number| [Cell::variable(number)]);
        let link = |major, minor| Link { state, major, minor };
        let by_major = calculus.assertion(&calculus.implication(&x, goal));
        let pattern = [&calculus.assertion(&x)[..], &by_major].concat();
        self.unifier.clear();
        let subgoal = self.unifier.load(&pattern);
        self.with_each_side(subgoal.offset(pattern[0].span()), cost, |this, major| {
            this.reach(subgoal, cost, link(major, NO_LEMMA))
        });

        let by_connector = calculus.assertion(&calculus.implication(&x, &calculus.implication(&y, goal)));
        let pattern = [calculus.assertion(&x), calculus.assertion(&y), by_connector].concat();
        for major in self.connectors.clone() {
            self.unifier.clear();
            let (subgoal, connector) = (self.unifier.load(&pattern), self.unifier.load(self.store.theorem(major)));
            if self.unifier.unify(subgoal.offset(2 * pattern[0].span()), connector) {
                let spent = cost + self.cost(major);
                self.with_each_side(subgoal.offset(pattern[0].span()), spent, |this, minor| {
                    this.reach(subgoal, cost, link(major, minor))
                });
            }
        }
        for minor in self.parts.clone() {
            self.unifier.clear();
            let part = calculus.formula(self.store.theorem(minor))?;
            let subgoal = self.unifier.load(&calculus.assertion(&calculus.implication(part, goal)));
            self.reach(subgoal, cost, link(NO_LEMMA, minor));
        }
        Some(())
    }

    /// Unifies an atom with each side that is cheap enough, unless it would do with any.
    fn with_each_side(&mut self, atom: Loaded, spent: u64, then: impl Fn(&mut Self, LemmaId) -> Option<()>) {
        let query =
            self.unifier.resolve(atom, 4 * self.size_limit).filter(|query| query.len() > self.calculus.wrapper.len());
        let (mut sides, mark) = (Vec::new(), self.unifier.mark());
        query.iter().for_each(|query| self.sides.each_unifiable(query, &mut self.work, |side| sides.push(side)));
        for side in sides {
            if spent + self.cost(side) < self.bound {
                self.work += 12;
                let loaded = self.unifier.load_counted(self.store.theorem(side), self.store[side].variables);
                if self.unifier.unify(atom, loaded) {
                    then(self, side);
                }
                self.unifier.undo(mark);
            }
        }
    }

    /// Takes a subgoal as a new state, and sees whether a lemma closes it.
    fn reach(&mut self, subgoal: Loaded, cost: u64, link: Link) -> Option<()> {
        let (cost, size) =
            (cost + self.cost(link.major) + self.cost(link.minor), self.unifier.size_within(subgoal, self.size_limit)?);
        self.work += size as Ticks;
        let free = self.unifier.write(&[subgoal], &mut self.subgoal);
        let known = self
            .costs
            .entry(Some(self.subgoal.fingerprint()).filter(|_| free <= self.settings.free_variables)?)
            .or_insert(u64::MAX);
        (cost < (*known).min(self.bound)).then(|| *known = cost)?;
        self.work += 2 * size as Ticks;
        if self.board.valuation().is_some_and(|valuation| valuation.refutes(&self.unifier, subgoal)) {
            *known = 0;
            return None;
        }
        let mut closers = Vec::from_iter(self.store.cheapest_subsuming(&self.subgoal, &mut self.work));
        if free > 0 {
            self.sides.each_unifiable(&self.subgoal, &mut self.work, |side| closers.push(side));
        }
        for lemma in closers {
            let total = cost + u64::from(self.store[lemma].tree_size);
            if total < self.bound && self.unifier.unifiable(self.store.theorem(lemma), &self.subgoal) {
                (self.bound, self.best) = (total, Some((link, lemma)));
            }
        }
        let cost = u32::try_from(cost).ok()?;
        self.pool.push(
            &self.subgoal,
            cost.saturating_mul(2).saturating_add(self.settings.per_cell * (size as u32 + 3 * free)),
            (cost, link),
            &[],
        );
        Some(())
    }

    fn export(&mut self, last: Link, closer: LemmaId) -> NodeId {
        let (mut dag, rule) = (self.board.dag(), self.calculus.detachment);
        let mut node = self.store.export(closer, &mut dag);
        for link in std::iter::successors(Some(last), |link| self.links.get(link.state as usize).copied()) {
            let [major, minor] =
                [link.major, link.minor].map(|side| (side != NO_LEMMA).then(|| self.store.export(side, &mut dag)));
            node = major.map_or(node, |major| dag.add(rule, &[major, node]));
            node = minor.map_or(node, |minor| dag.add(rule, &[node, minor]));
        }
        node
    }
}
