//! From a checked derivation back to a Horn system and its D-terms.

use super::{Dag, NodeId, Proof, check};
use crate::error::Result;
use crate::problem::{ClauseId, Inference, Problem, Step, StepId, System};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Proof {
    /// The steps of the problem must be a refutation that has passed the checker.
    pub(crate) fn of_refutation(problem: Problem) -> Result<Self> {
        Rebuilder { system: System::without_clauses(problem), ..Rebuilder::default() }.proof()
    }
}

#[derive(Default)]
struct Rebuilder {
    system: System,
    clauses: FxHashMap<(StepId, Option<usize>), ClauseId>,
    dag: Dag,
    nodes: FxHashMap<StepId, NodeId>,
}

impl Rebuilder {
    fn proof(mut self) -> Result<Proof> {
        let steps = self.system.problem.steps.clone();
        let is_derived = |id: StepId| steps[id].inference == Inference::Detachment;
        let mut units: Vec<StepId> =
            (0..steps.len()).filter(|&id| is_derived(id)).flat_map(|id| steps[id].parents[1..].to_vec()).collect();
        units.sort_unstable();
        for unit in units.into_iter().filter(|&unit| !is_derived(unit)) {
            let axiom = self.clause(unit, Some(0));
            self.nodes.insert(unit, self.dag.add(axiom, &[]));
        }
        let last = steps.len() - 1;
        for id in (0..last).filter(|&id| is_derived(id)) {
            self.add_step(&steps, id);
        }
        let (goal, units) =
            if is_derived(last) { (steps[last].parents[0], &steps[last].parents[1..]) } else { (last, &[][..]) };
        let roots = if self.system.add_independent_goal(goal) {
            units.iter().map(|unit| self.nodes[unit]).collect()
        } else {
            self.add_step(&steps, last);
            vec![self.nodes[&last]]
        };
        self.system.complete();
        Proof::new(&Arc::new(self.system), 0, &self.dag, &roots)
    }

    fn clause(&mut self, source: StepId, head: Option<usize>) -> ClauseId {
        *self.clauses.entry((source, head)).or_insert_with(|| self.system.add_clause(source, head, 0, true))
    }

    fn add_step(&mut self, steps: &[Step], id: StepId) {
        let (nucleus, units) = (steps[id].parents[0], &steps[id].parents[1..]);
        let head = check::resolved_place(
            &steps[id],
            &steps[id].parents.iter().map(|&parent| &steps[parent]).collect::<Vec<_>>(),
        );
        let rule = self.clause(nucleus, head);
        let unit = |&place: &usize| self.nodes[&units[place - usize::from(head.is_some_and(|head| head < place))]];
        let premises: Vec<NodeId> = self.system.clause(rule).places.iter().map(unit).collect();
        self.nodes.insert(id, self.dag.add(rule, &premises));
    }
}
