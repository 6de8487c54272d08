//! The least tree size of a goal, by complete levels from below and complete subgoals from above.
//!
//! Let the levels reach `n`, and let the least proof have the size `t <= 2n + 1`. Follow it from the root for as long
//! as a premise is larger than `n`. The other premises on the way are lemmas, so the way ends in a subgoal that costs
//! less than `t - n`, and both premises of that are lemmas. A pass looks for this meeting, with each `t` in turn.

use super::levels::IndexedLevels;
use super::subgoals::{Inverse, Step, Subgoals};
use crate::proof::{Dag, NodeId};
use crate::search::{Board, LemmaId, Overflow, crew};
use crate::term::{Term, Unifier};
use std::ops::Range;
use std::time::{Duration, Instant};

const PAIRS_PER_TASK: usize = 1_000;
const TASKS_PER_STEP: usize = 16;

/// Some lemmas of one level, to be tried as major premises for the subgoals of some costs.
struct Task {
    majors: Range<LemmaId>,
    costs: Range<usize>,
    /// What a subgoal and the minor premise cost together.
    rest: usize,
}

/// The lemma that closes a proof, and the step whose open premise that is. Without a step it proves the goal.
type Closure = (LemmaId, Option<Step>);

/// The search for one goal.
pub struct Front {
    /// No proof has a smaller tree.
    pub least: usize,
    subgoals: Subgoals,
    /// What is left of the pass for `least`.
    tasks: Vec<Task>,
    closure: Option<Closure>,
}

pub struct Meeting<'a> {
    inverse: Inverse<'a>,
    levels: IndexedLevels,
    pub fronts: Vec<Front>,
    memory: usize,
    can_grow: bool,
    /// The two sides get the same time.
    time_below: Duration,
    time_above: Duration,
}

impl<'a> Meeting<'a> {
    /// Nothing unless the system has just one rule, with two premises.
    pub fn new(board: &'a Board, goals: Vec<&Term>, memory: usize) -> Option<Self> {
        let levels = IndexedLevels::new(&board.system)?;
        let (id, rule) = board.system.rules().next()?;
        let mut fronts = Vec::new();
        for goal in goals {
            let mut unifier = Unifier::default();
            let atom = unifier.load(goal);
            let closure = levels.find_map(0, atom, &mut unifier, |axiom, _| Ok(Some((axiom, None)))).ok()?;
            let least = usize::from(closure.is_none());
            fronts.push(Front { least, subgoals: Subgoals::new(goal), tasks: Vec::new(), closure });
        }
        let (inverse, zero) = (Inverse { id, rule, valuation: board.valuation() }, Duration::ZERO);
        Some(Self { inverse, levels, fronts, memory, can_grow: true, time_below: zero, time_above: zero })
    }

    /// Says false once it cannot go on.
    pub fn work_until(&mut self, end: Instant) -> bool {
        while self.advance() {
            if Instant::now() >= end {
                return true;
            }
        }
        false
    }

    fn advance(&mut self) -> bool {
        let open = (0..self.fronts.len()).filter(|&goal| self.fronts[goal].closure.is_none());
        let Some(goal) = open.min_by_key(|&goal| self.fronts[goal].least) else { return false };
        let (start, is_in_reach) = (Instant::now(), self.fronts[goal].least <= 2 * self.levels.last() + 1);
        if self.can_grow && (!is_in_reach || self.time_below < self.time_above) {
            self.can_grow = match self.levels.advance() {
                Ok(is_ready) => !is_ready || self.levels.next_memory() < self.memory,
                Err(Overflow) => false,
            };
            self.time_below += start.elapsed();
            return true;
        }
        let has_room = self.fronts.iter().map(|front| front.subgoals.memory()).sum::<usize>() < self.memory / 8;
        let goes_on = is_in_reach && has_room && self.fronts[goal].advance(self.inverse, &self.levels).is_ok();
        self.time_above += start.elapsed();
        goes_on
    }

    /// A proof with the least tree size, once there is one.
    pub fn export(&self, goal: usize, dag: &mut Dag) -> Option<NodeId> {
        let front = &self.fronts[goal];
        let (lemma, step) = front.closure?;
        let node = self.levels.export(lemma, dag);
        Some(step.map_or(node, |step| front.subgoals.export(step, node, self.inverse.id, &self.levels, dag)))
    }
}

impl Front {
    fn advance(&mut self, inverse: Inverse, levels: &IndexedLevels) -> Result<(), Overflow> {
        if self.tasks.is_empty() {
            self.plan(inverse, levels)?;
        }
        let tasks = self.tasks.split_off(self.tasks.len().saturating_sub(TASKS_PER_STEP * crew::size()));
        let results = crew::map(&tasks, |task| self.run(task, inverse, levels));
        self.closure = results.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().next();
        if self.closure.is_none() && self.tasks.is_empty() {
            let subgoals = self.subgoals.atoms.len();
            log::debug!("no tree of size {}, by {subgoals} subgoals and {} levels", self.least, levels.last());
            self.least += 1;
        }
        Ok(())
    }

    fn plan(&mut self, inverse: Inverse, levels: &IndexedLevels) -> Result<(), Overflow> {
        let dearest = self.least.saturating_sub(levels.last() + 1);
        while self.subgoals.last() < dearest {
            self.subgoals.extend(inverse, levels)?;
        }
        let length = PAIRS_PER_TASK.div_ceil(self.subgoals.atoms.len());
        for level in 0..=levels.last().min(self.least - 1) {
            let (rest, majors) = (self.least - 1 - level, levels.lemmas_of(level));
            self.tasks.extend(majors.clone().step_by(length).map(|first| Task {
                majors: first..majors.end.min(first + length as LemmaId),
                costs: rest.saturating_sub(levels.last())..dearest.min(rest) + 1,
                rest,
            }));
        }
        Ok(())
    }

    /// Nearly every consequent unifies with a subgoal, so the majors are gone through, and only minors are looked up.
    fn run(&self, task: &Task, inverse: Inverse, levels: &IndexedLevels) -> Result<Option<Closure>, Overflow> {
        let mut unifier = Unifier::default();
        let conclusion = unifier.load(&inverse.rule.cells);
        let [major, minor] = [0, 1].map(|place| conclusion.offset(inverse.rule.premises[place]));
        let mut subgoals = Vec::new();
        for cost in task.costs.clone() {
            let load = |subgoal: usize| (subgoal, unifier.load(&self.subgoals.atoms[subgoal]), task.rest - cost);
            subgoals.extend(self.subgoals.of_cost(cost).map(load));
        }
        let without_major = unifier.mark();
        for lemma in task.majors.clone() {
            unifier.undo(without_major);
            let theorem = unifier.load(&levels.theorem(lemma));
            if !unifier.unify(major, theorem) {
                continue;
            }
            let with_major = unifier.mark();
            for &(parent, atom, level) in &subgoals {
                if unifier.unify(conclusion, atom)
                    && let Some(closer) = inverse.lemma_for(minor, level, levels, &mut unifier)?
                {
                    return Ok(Some((closer, Some(Step { parent, place: 0, lemma }))));
                }
                unifier.undo(with_major);
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Problem, System};
    use crate::proof::Theorems;
    use crate::search::Exhaustive;
    use crate::term::Flat;
    use std::sync::Arc;

    /// With the fewest levels that will do, for a sample of the theorems of each level.
    #[test]
    fn it_finds_the_sizes_of_plain_enumeration() {
        let cases = [
            (&["CCCpqrCCrpCsp"][..], 15),
            (&["CpCqp", "CCpCqrCCpqCpr", "CCNpNqCqp"], 7),
            (&["CCpqCCqrCpr", "CCNppp", "CpCNpq"], 7),
            (&["EpEEEpqErqr"], 7),
        ];
        for (axioms, last) in cases {
            let system = Arc::new(System::new(Problem::from_formulas(axioms, &[""; 0]).unwrap()));
            let (board, mut plain) = (Board::new(&system, Vec::new()), Exhaustive::new(&system).unwrap());
            while plain.level() < last {
                plain.advance().unwrap();
            }
            for size in 0..=last {
                for lemma in plain.lemmas_of(size).step_by(1 + plain.lemmas_of(size).len() / 12) {
                    let goal = plain.theorem(lemma).frozen();
                    let mut meeting = Meeting::new(&board, vec![&goal], usize::MAX).unwrap();
                    meeting.time_below = Duration::from_secs(1_000);
                    while meeting.advance() {}
                    assert_eq!((meeting.fronts[0].least, meeting.levels.last()), (size, size / 2));
                    let mut dag = Dag::default();
                    let root = meeting.export(0, &mut dag).unwrap();
                    assert_eq!(dag.tree_sizes()[root as usize], size as u64);
                    assert!(Theorems::of(&system, &dag).ok().unwrap().get(root).subsumes(&goal));
                }
            }
        }
    }

    #[test]
    fn without_memory_it_stops_at_a_true_bound() {
        let system = Arc::new(System::new(Problem::from_formulas(&["CCCpqrCCrpCsp"], &["CCpqCCqrCpr"]).unwrap()));
        let board = Board::new(&system, Vec::new());
        let mut meeting = Meeting::new(&board, vec![&system.targets[0]], 50_000).unwrap();
        while meeting.advance() {}
        assert!((2..50).contains(&meeting.fronts[0].least) && meeting.export(0, &mut Dag::default()).is_none());
    }
}
