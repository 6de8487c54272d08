//! SGCD: an axiom-driven search fills a cache of lemmas, and after each level a goal-driven pass enumerates
//! proof structures on top of them. Without a lookahead only the first half runs; without a cache, the second.

use super::backward::{Backward, Bounds, Leaves, Outcome, Subgoal};
use crate::search::{Forward, Kind, LemmaId, Order, Partners, Progress, STEP, Search, Store, Strategy, Ticks};
use crate::term::{Flat, Term, TermBuf, Unifier};

const MAX_SUBGOAL: usize = 1 << 16;
/// The most rule applications of a purely goal-driven proof, which bounds the recursion.
const MAX_DEPTH: u32 = 500;
/// A dry search with more lemmas than this is not tested for saturation.
const MAX_SATURATED: usize = 500_000;
const SATURATION_WORK: Ticks = 5_000_000;
const OFFERED: usize = 40;

pub enum Yield {
    More,
    /// A good moment for a goal-driven pass.
    Level,
    Dry,
}

/// An axiom-driven search.
pub trait Generator<'a>: Send {
    fn forward(&self) -> &Forward<'a>;

    fn forward_mut(&mut self) -> &mut Forward<'a>;

    fn generate(&mut self) -> Yield;
}

/// Where a goal-driven pass stands.
struct Pass {
    targets: Vec<usize>,
    next: usize,
    depth: u32,
    was_cut: bool,
}

pub struct Sgcd<'a, G> {
    generator: G,
    backward: Option<Backward<'a>>,
    pass: Option<Pass>,
    /// The lemmas from here on have not been offered to other searches.
    unshared: LemmaId,
}

impl<'a, G: Generator<'a>> Sgcd<'a, G> {
    pub fn new(generator: G) -> Self {
        let Forward { board, strategy, .. } = generator.forward();
        let clauses = Forward::clauses(strategy, board).map(|(id, _)| id);
        let is_wanted = strategy.lookahead > 0 || is_pure(strategy);
        let backward = is_wanted.then(|| Backward::new(&board.system, clauses, board.valuation()));
        let mut search = Self { generator, backward, pass: None, unshared: 0 };
        search.start_pass();
        search
    }

    fn start_pass(&mut self) {
        let Forward { board, strategy, store, .. } = self.generator.forward();
        self.pass = self.backward.as_mut().map(|backward| {
            backward.use_schemas(&store.schemas);
            backward.restart();
            Pass { targets: board.open_targets(strategy.basis).collect(), next: 0, depth: 1, was_cut: false }
        });
    }

    /// Goes on with the pass. Says false when it is over: all depths are done, or its share of the work is used.
    fn look_ahead(&mut self) -> bool {
        let (Some(pass), Some(backward)) = (&mut self.pass, &mut self.backward) else { return false };
        let Forward { board, strategy, store, work, .. } = self.generator.forward_mut();
        if pass.next == pass.targets.len() {
            if !std::mem::take(&mut pass.was_cut) {
                return false;
            }
            (pass.next, pass.depth) = (0, pass.depth + 1);
        }
        let is_over = if is_pure(strategy) {
            pass.depth > MAX_DEPTH
        } else {
            pass.depth > strategy.lookahead || backward.work as f64 > *work as f64 * strategy.lookahead_share + 5_000.0
        };
        if is_over {
            return false;
        }
        backward.work += store.update_index();
        let target = pass.targets[pass.next];
        let bounds = match strategy.deepen_by {
            Order::Height => Bounds { size: MAX_DEPTH, height: pass.depth },
            _ => Bounds { size: pass.depth, height: pass.depth },
        };
        let outcome = backward.run(&[&board.targets[target]], bounds, &mut Cache::new(store), STEP / 10);
        if outcome == Outcome::Found {
            let roots = backward.export(&mut board.dag(), |lemma, dag| store.export(lemma, dag));
            board.report(target, roots[0], &strategy.name);
        }
        if board.proof(target).is_some() {
            pass.targets.remove(pass.next);
        } else if outcome == Outcome::Paused {
            return true;
        } else {
            (pass.next, pass.was_cut) = (pass.next + 1, pass.was_cut || backward.was_cut);
        }
        backward.restart();
        true
    }

    /// What is left to say of a search that has run dry.
    fn conclude(&mut self) -> Progress {
        let forward = self.generator.forward_mut();
        if forward.has_discarded || forward.store.ids().len() > MAX_SATURATED {
            return Progress::Dry;
        }
        // No hash and no choice of partners is trusted: every rule is applied once more to all lemmas.
        let system = &forward.board.system;
        let uses_all = Forward::clauses(&forward.strategy, forward.board).count() >= system.own_clauses().count();
        (forward.strategy.duplicates, forward.strategy.subsumption) = (false, true);
        forward.pool.clear();
        forward.unpack();
        let deadline = forward.work * 4 + SATURATION_WORK;
        for lemma in forward.store.ids() {
            forward.combine(lemma, Partners::All, true);
            if forward.has_discarded || forward.pool.count() > 0 || forward.work > deadline || !uses_all {
                return Progress::Dry;
            }
        }
        // A goal may have been reached by a proof that was too large to keep.
        let mut unifier = Unifier::default();
        let mut is_reached = |target: &TermBuf| {
            forward
                .store
                .index()
                .any_unifiable(target, &mut 0, |lemma| unifier.unifiable(forward.store.theorem(lemma), target))
        };
        if system.goals.iter().any(|goal| system.targets[goal.targets.clone()].iter().all(&mut is_reached)) {
            return Progress::Finished;
        }
        Progress::Saturated(forward.store.ids().map(|lemma| forward.store.theorem(lemma).to_vec()).collect())
    }
}

fn is_pure(strategy: &Strategy) -> bool {
    strategy.search == Kind::GoalDriven && strategy.cache == 0
}

impl<'a, G: Generator<'a>> Search for Sgcd<'a, G> {
    fn step(&mut self) -> Progress {
        if self.look_ahead() {
            return Progress::Working;
        }
        self.pass = None;
        if is_pure(&self.generator.forward().strategy) {
            return Progress::Finished;
        }
        match self.generator.generate() {
            Yield::More => {}
            Yield::Level => {
                self.generator.forward_mut().add_schemas();
                self.start_pass();
            }
            Yield::Dry => return self.conclude(),
        }
        Progress::Working
    }

    fn work(&self) -> Ticks {
        self.generator.forward().work + self.backward.as_ref().map_or(0, |backward| backward.work)
    }

    fn memory(&self) -> usize {
        self.generator.forward().memory()
    }

    fn share(&mut self) {
        let Forward { board, store, attempts, strategy, .. } = self.generator.forward_mut();
        log::trace!("{}: {} lemmas, {attempts} attempts", strategy.name, store.ids().end);
        let mut new: Vec<LemmaId> = (self.unshared..store.ids().end).collect();
        self.unshared = store.ids().end;
        let rank = |&lemma: &LemmaId| (store.theorem(lemma).len(), lemma);
        if new.len() > OFFERED {
            new.select_nth_unstable_by_key(OFFERED, rank);
            new.truncate(OFFERED);
        }
        new.sort_unstable_by_key(rank);
        for lemma in new {
            board.offer(store.theorem(lemma).to_vec(), || store.export(lemma, &mut board.dag()));
        }
    }
}

/// The lemmas of a store as leaves.
pub struct Cache<'s> {
    store: &'s Store,
    query: TermBuf,
}

impl<'s> Cache<'s> {
    pub fn new(store: &'s Store) -> Self {
        Self { store, query: Vec::new() }
    }
}

impl Leaves for Cache<'_> {
    fn candidates(&mut self, subgoal: Subgoal, unifier: &mut Unifier, out: &mut Vec<u32>, work: &mut Ticks) -> bool {
        let Some(size) = unifier.size_within(subgoal.atom, MAX_SUBGOAL) else { return false };
        *work += size as Ticks;
        unifier.write(&[subgoal.atom], &mut self.query);
        // A lemma that binds nothing in the subgoal is as good as any other proof.
        if self.store.index().any_generalization(&self.query, work, |lemma| {
            out.push(lemma);
            true
        }) {
            return false;
        }
        if !self.query.is_ground() {
            self.store.index().each_unifiable(&self.query, work, |lemma| out.push(lemma));
        }
        true
    }

    fn theorem(&self, lemma: u32) -> (&Term, u32) {
        (self.store.theorem(lemma), self.store[lemma].variables)
    }
}
