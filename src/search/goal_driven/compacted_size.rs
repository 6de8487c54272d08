//! The `compacted-size` search: CCS on all goals of a problem, one size after the other.
//!
//! At each size a beam of the PSP level with that number is tried first. Its D-terms have just that compacted
//! size and are cheap to make, and one of them often spares the enumeration its last and largest round.

use crate::proof::NodeId;
use crate::search::{Board, CompactedSize, Forward, Levels, Order, Outcome, Progress, Search, Strategy, Ticks};

pub struct Minimal<'a> {
    board: &'a Board,
    psp: Levels<'a>,
    /// No goal has a smaller proof.
    size: u32,
    /// The goal whose turn it is, and the search for it.
    goal: usize,
    search: Option<CompactedSize<'a>>,
    is_exhausted: Vec<bool>,
    is_minimal: bool,
    work: Ticks,
}

impl<'a> Minimal<'a> {
    pub fn new(strategy: &Strategy, board: &'a Board) -> Self {
        let mut forward = Forward::silent(strategy, board);
        forward.watch(board.system.targets.iter().map(Vec::as_slice));
        let (psp, is_exhausted) = (Levels::new(forward, Order::Psp), vec![false; board.system.goals.len()]);
        Self { board, psp, size: 0, goal: 0, search: None, is_exhausted, is_minimal: true, work: 0 }
    }

    /// A proof of the present size among the PSP levels.
    fn by_psp(&mut self, goal: usize) -> Option<Vec<NodeId>> {
        let (system, store, mut dag) = (&self.board.system, &mut self.psp.forward.store, self.board.dag());
        let targets = system.targets[system.goals[goal].targets.clone()].iter();
        let roots =
            targets.map(|target| store.cheapest_subsuming(target, &mut 0).map(|lemma| store.export(lemma, &mut dag)));
        roots.collect::<Option<Vec<_>>>().filter(|roots| dag.sizes(roots).compacted <= self.size as usize)
    }

    fn finish(&self, goal: usize, roots: &[NodeId]) -> Progress {
        let Forward { strategy, store, .. } = &self.psp.forward;
        self.board.finish(goal, roots, &strategy.name, self.is_minimal && store.schemas.ids().is_empty());
        Progress::Finished
    }
}

impl Search for Minimal<'_> {
    fn step(&mut self) -> Progress {
        let (board, system) = (self.board, &*self.board.system);
        if self.psp.level() < self.size as usize {
            if self.psp.advance() {
                self.psp.forward.add_schemas();
            }
            return Progress::Working;
        }
        let Some(goal) = (self.goal..system.goals.len()).find(|&goal| !self.is_exhausted[goal]) else {
            let is_over = self.goal == 0;
            (self.goal, self.size) = (0, self.size + 1);
            return if is_over { Progress::Finished } else { Progress::Working };
        };
        if let Some(roots) = self.search.is_none().then(|| self.by_psp(goal)).flatten() {
            return self.finish(goal, &roots);
        }
        let search = self.search.get_or_insert_with(|| {
            self.work += 20 * system.clauses.len() as Ticks;
            let goals = system.targets[system.goals[goal].targets.clone()].iter().map(Vec::as_slice).collect();
            let mut search = CompactedSize::new(system, goals, board.valuation());
            search.size = self.size;
            search.use_schemas(&self.psp.forward.store.schemas);
            search
        });
        let before = search.work();
        let outcome = search.step();
        self.work += search.work() - before;
        if outcome == Outcome::Found {
            let roots = search.export(&mut board.dag());
            return self.finish(goal, &roots);
        }
        self.goal = goal;
        if outcome == Outcome::Exhausted || search.size > self.size {
            self.is_exhausted[goal] = outcome == Outcome::Exhausted;
            self.is_minimal &= !search.has_overflowed();
            (self.goal, self.search) = (goal + 1, None);
        }
        Progress::Working
    }

    fn work(&self) -> Ticks {
        self.work + self.psp.forward.work
    }

    fn memory(&self) -> usize {
        self.psp.forward.memory() + self.search.as_ref().map_or(0, CompactedSize::memory)
    }
}
