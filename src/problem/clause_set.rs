//! The clauses that a search works on, as its strategy wants them prepared.

use super::clausify::relevance::{Relevance, TOLERANCE, Triggers};
use super::clausify::{Clausifier, Unfolding};
use super::{Literal, Problem, Step, StepId, System};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Preparation {
    pub relevance: Option<Relevance>,
    pub clausifier: Clausifier,
    pub unfolding: Unfolding,
}

#[derive(Clone, Debug, Default)]
pub struct ClauseSet {
    /// With the steps that lead to the clauses.
    pub problem: Problem,
    pub clauses: Vec<StepId>,
    /// For each clause, whether it comes from the goal.
    pub is_goal: Vec<bool>,
    /// The clauses before they were simplified.
    pub unsimplified: Vec<StepId>,
    /// Whether the problem is satisfiable if the clauses are.
    pub is_whole: bool,
    /// Whether a refutation is to be given as a D-term.
    pub is_horn: bool,
}

impl ClauseSet {
    /// What relevance is measured on: the clauses of a Horn system, and otherwise the input formulas.
    pub fn triggers(system: &System) -> Triggers {
        let problem = &system.problem;
        let steps = if system.is_horn { system.sources.clone() } else { (0..problem.inputs().count()).collect() };
        let from_goal = problem.descend_from(|step| step.is_goal() || step.has_role("hypothesis"));
        Triggers::new(problem, &steps, |step| from_goal[step])
    }

    /// `selected` are numbers among the formulas of [`Self::triggers`].
    pub fn new(system: &System, selected: Option<Vec<usize>>, preparation: &Preparation) -> Self {
        let mut set = if system.is_horn {
            Self::of_horn_system(system, selected, preparation.unfolding)
        } else {
            Self::of_formulas(&system.problem, selected, preparation)
        };
        let from_goal = set.problem.descend_from(Step::is_goal);
        set.is_goal = set.clauses.iter().map(|&clause| from_goal[clause]).collect();
        set.is_whole &= set.problem.has_all_distinctness_axioms();
        set.is_horn |= system.is_deferred && set.problem.are_horn(&set.clauses);
        set
    }

    /// It shares the system's steps, so that its D-terms can be the system's.
    fn of_horn_system(system: &System, selected: Option<Vec<usize>>, unfolding: Unfolding) -> Self {
        let (clauses, is_whole) = match selected {
            Some(selected) if selected.len() < system.sources.len() => {
                (selected.into_iter().map(|number| system.sources[number]).collect(), false)
            }
            _ if unfolding == Unfolding::Nothing => (system.folded.clone(), true),
            _ => (system.sources.clone(), true),
        };
        let (problem, unsimplified) = (system.problem.clone(), system.unsimplified.clone());
        Self { problem, clauses, is_goal: Vec::new(), unsimplified, is_whole, is_horn: true }
    }

    fn of_formulas(original: &Problem, selected: Option<Vec<usize>>, preparation: &Preparation) -> Self {
        let count = original.inputs().count();
        let selected = selected.unwrap_or_else(|| (0..count).collect());
        let mut problem = original.with_steps(selected.iter().map(|&step| original.steps[step].clone()).collect());
        let sourced = problem.clausify(preparation.clausifier);
        let clauses = problem.propagated(&problem.without_unused_directions(&sourced));
        let clauses = problem.simplified(clauses, preparation.unfolding);
        let unsimplified = sourced.into_iter().map(|(clause, _)| clause).collect();
        Self { problem, clauses, is_goal: Vec::new(), unsimplified, is_whole: selected.len() == count, is_horn: false }
    }

    /// For each clause, how far it is from the goal by SInE.
    pub fn distances(&self) -> Vec<u32> {
        let goals = self.clauses.iter().zip(&self.is_goal).filter(|&(_, &is_goal)| is_goal);
        let goals: FxHashSet<StepId> = goals.map(|(&clause, _)| clause).collect();
        Triggers::new(&self.problem, &self.clauses, |clause| goals.contains(&clause)).distances(TOLERANCE)
    }

    /// The clauses before and after simplification, with which a saturation starts.
    pub fn inputs(&self) -> impl Iterator<Item = Vec<Literal>> {
        self.unsimplified.iter().chain(&self.clauses).map(|&clause| self.problem.literals(clause).to_vec())
    }
}
