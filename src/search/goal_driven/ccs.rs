//! CCS: enumerates proofs as DAGs, by their number of distinct compound subproofs. Each finished subproof
//! becomes a lemma that later subgoals use for free, so the first proof found is minimal in compacted size.

use super::backward::{Backward, Bounds, Choice, Leaves, Outcome, Subgoal};
use crate::problem::{ClauseId, System};
use crate::proof::{Dag, NodeId, Theorems};
use crate::search::{STEP, Schemas, Ticks, Valuation};
use crate::term::{Flat, Term, TermBuf, Unifier};
use rustc_hash::FxHashMap;

const MAX_CELLS: usize = 100_000;
const MAX_REMEMBERED: usize = 200_000;
const MAX_SIZE: u32 = 500;

/// The search for a proof of some goals that has exactly `size` distinct compound subproofs.
pub struct CompactedSize<'a> {
    backward: Backward<'a>,
    subproofs: Finished<'a>,
    goals: Vec<&'a Term>,
    /// No proof is smaller than this.
    pub size: u32,
}

impl<'a> CompactedSize<'a> {
    pub fn new(system: &'a System, goals: Vec<&'a Term>, valuation: Option<&'a Valuation>) -> Self {
        let backward = Backward::new(system, (0..).take(system.clauses.len()), valuation);
        Self { backward, subproofs: Finished::new(system, Schemas::default()), goals, size: 0 }
    }

    /// A schema counts as one subproof, so sizes are no longer those of the expanded proofs.
    pub fn use_schemas(&mut self, schemas: &Schemas) {
        self.backward.use_schemas(schemas);
        self.subproofs.schemas = schemas.clone();
    }

    /// Searches for a moment. `Exhausted` means that no size has a proof, or that a formula was too large.
    pub fn step(&mut self) -> Outcome {
        if self.subproofs.known.len() > MAX_REMEMBERED {
            self.subproofs = Finished::new(self.subproofs.system, self.subproofs.schemas.clone());
        }
        let bounds = Bounds { size: self.size, height: self.size };
        match self.backward.run(&self.goals, bounds, &mut self.subproofs, STEP) {
            _ if self.subproofs.has_overflowed => Outcome::Exhausted,
            Outcome::Exhausted if self.backward.was_cut && self.size < MAX_SIZE => {
                self.size += 1;
                self.backward.restart();
                Outcome::Paused
            }
            outcome => outcome,
        }
    }

    /// The roots of the proof that was found.
    pub fn export(&self, dag: &mut Dag) -> Vec<NodeId> {
        let mut leaves: Vec<NodeId> = self.subproofs.axioms.iter().map(|&axiom| dag.add(axiom, &[])).collect();
        let mut done = Vec::new();
        for &choice in self.backward.choices() {
            if let Choice::Rule(rule) = choice {
                leaves.push(self.backward.apply(rule, &mut done, dag));
            }
            done.push(leaves[if let Choice::Lemma(leaf) = choice { leaf as usize } else { leaves.len() - 1 }]);
        }
        done
    }

    /// Whether a formula was too large to go on with, so that a smaller proof may have been missed.
    pub fn has_overflowed(&self) -> bool {
        self.subproofs.has_overflowed
    }

    pub fn memory(&self) -> usize {
        self.subproofs.known.len() * 400
    }

    pub fn work(&self) -> Ticks {
        self.backward.work
    }
}

struct Known {
    theorem: TermBuf,
    variables: u32,
    /// Whether any minor premise will do when this is the major.
    is_vacuous: bool,
}

/// The axioms and the finished subproofs of the proof under construction.
struct Finished<'a> {
    system: &'a System,
    schemas: Schemas,
    axioms: Vec<ClauseId>,
    /// Theorems that have come up, and what rules make of them: the same small subproofs recur endlessly.
    known: Vec<Known>,
    results: FxHashMap<Vec<u32>, Option<u32>>,
    /// The theorem of each leaf.
    leaves: Vec<u32>,
    /// The theorems of the premises that wait for their rule, and of those that rules have taken.
    waiting: Vec<u32>,
    taken: Vec<u32>,
    unifier: Unifier,
    has_overflowed: bool,
}

impl<'a> Finished<'a> {
    fn new(system: &'a System, schemas: Schemas) -> Self {
        let axioms = (0..).zip(&system.clauses).filter(|(_, clause)| clause.is_axiom()).map(|(id, _)| id).collect();
        let mut finished = Self {
            system,
            schemas,
            axioms,
            known: Vec::new(),
            results: FxHashMap::default(),
            leaves: Vec::new(),
            waiting: Vec::new(),
            taken: Vec::new(),
            unifier: Unifier::default(),
            has_overflowed: false,
        };
        finished.leaves =
            finished.axioms.clone().iter().map(|&id| finished.learn(system.clause(id).cells.clone())).collect();
        finished
    }

    fn arity(&self, rule: ClauseId) -> usize {
        self.schemas.clause(self.system, rule).premises.len()
    }

    fn learn(&mut self, theorem: TermBuf) -> u32 {
        let is_vacuous = self.system.calculus.as_ref().is_some_and(|calculus| calculus.is_vacuous(&theorem));
        self.known.push(Known { variables: theorem.variable_count(), theorem, is_vacuous });
        self.known.len() as u32 - 1
    }

    /// The theorem that a rule makes of the waiting premises from `start` on.
    fn result(&mut self, rule: ClauseId, start: usize, work: &mut Ticks) -> Option<u32> {
        self.waiting.push(rule);
        let result = self.results.get(&self.waiting[start..]).copied().unwrap_or_else(|| {
            *work += 60;
            let key = self.waiting[start..].to_vec();
            let premises: Vec<&Term> =
                key[..key.len() - 1].iter().map(|&id| &self.known[id as usize].theorem[..]).collect();
            let theorem =
                Theorems::apply(&mut self.unifier, self.schemas.clause(self.system, rule), &premises, MAX_CELLS).ok();
            self.has_overflowed |= theorem.is_none();
            let result = theorem.map(|theorem| self.learn(theorem));
            *self.results.entry(key).or_insert(result)
        });
        self.waiting.pop();
        result
    }
}

impl Leaves for Finished<'_> {
    fn candidates(&mut self, subgoal: Subgoal, _: &mut Unifier, out: &mut Vec<u32>, _: &mut Ticks) -> bool {
        if let Some(calculus) =
            self.system.calculus.as_ref().filter(|calculus| subgoal.last_of == Some(calculus.detachment))
            && self.waiting.last().is_some_and(|&major| self.known[major as usize].is_vacuous)
            && calculus.formula(self.theorem(0).0).is_some()
        {
            out.push(0);
            return false;
        }
        out.extend(0..self.leaves.len() as u32);
        true
    }

    fn theorem(&self, leaf: u32) -> (&Term, u32) {
        let known = &self.known[self.leaves[leaf as usize] as usize];
        (&known.theorem, known.variables)
    }

    fn enter(&mut self, choice: Choice, work: &mut Ticks) -> bool {
        let theorem = match choice {
            Choice::Lemma(leaf) => self.leaves[leaf as usize],
            Choice::Rule(rule) => {
                let start = self.waiting.len() - self.arity(rule);
                let Some(result) = self.result(rule, start, work) else { return false };
                *work += 4 + 2 * self.leaves.len() as Ticks;
                // An earlier subproof that is as general would do in its place, in a smaller proof.
                let new = &self.known[result as usize].theorem;
                if self.leaves.iter().any(|&old| self.known[old as usize].theorem.subsumes(new)) {
                    return false;
                }
                self.taken.extend(self.waiting.drain(start..));
                self.leaves.push(result);
                result
            }
        };
        self.waiting.push(theorem);
        true
    }

    fn leave(&mut self, choice: Choice) {
        self.waiting.pop();
        if let Choice::Rule(rule) = choice {
            self.leaves.pop();
            self.waiting.extend(self.taken.drain(self.taken.len() - self.arity(rule)..));
        }
    }
}
