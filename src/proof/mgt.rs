//! Most general theorems.

use super::{Dag, NodeId};
use crate::error::Error;
use crate::problem::{Clause, ClauseId, System};
use crate::term::{Flat, Loaded, Term, TermBuf, Unifier};

/// The most cells of one theorem, and of all theorems of a proof.
const MAX_CELLS: usize = 1 << 20;
const MAX_TOTAL_CELLS: usize = 1 << 25;
/// An axiom to stand for an irrelevant premise is sought among this many.
const STAND_INS: usize = 64;

/// Why a D-term has no theorem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    NoUnifier,
    TooLarge,
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::NoUnifier => {
                Self::bad_proof("the premises do not unify with the rule, so nothing can be detached")
            }
            Failure::TooLarge => Self::input(format!(
                "formulas grow past the limit of {MAX_CELLS} symbols in one, or {MAX_TOTAL_CELLS} in all"
            )),
        }
    }
}

/// The MGT of each node of a DAG.
#[derive(Clone, Debug, Default)]
pub struct Theorems {
    theorems: Vec<TermBuf>,
    stand_ins: Vec<Option<ClauseId>>,
    cells: usize,
}

impl Theorems {
    pub fn of(system: &System, dag: &Dag) -> Result<Self, (NodeId, Failure)> {
        let mut theorems = Self::default();
        theorems.extend(system, dag).map(|()| theorems)
    }

    /// Catches up with a DAG that has grown.
    pub fn extend(&mut self, system: &System, dag: &Dag) -> Result<(), (NodeId, Failure)> {
        let mut unifier = Unifier::default();
        let candidates: Vec<_> = system.own_clauses().take(STAND_INS).filter(|(_, clause)| clause.is_axiom()).collect();
        for node in dag.ids().skip(self.theorems.len()) {
            let clause = system.clause(dag[node].clause);
            let premises: Vec<&Term> = dag[node].premises.iter().map(|&premise| self.get(premise)).collect();
            let room = MAX_CELLS.max(clause.cells.len()).min(MAX_TOTAL_CELLS.saturating_sub(self.cells));
            let theorem = Self::apply(&mut unifier, clause, &premises, room).map_err(|failure| (node, failure))?;
            let stand_in = free_premise(&mut unifier, clause, &premises).and_then(|premise| {
                candidates.iter().find(|(_, axiom)| unifier.unifiable(&axiom.cells, premise)).map(|&(id, _)| id)
            });
            self.cells += theorem.len();
            self.theorems.push(theorem);
            self.stand_ins.push(stand_in);
        }
        Ok(())
    }

    pub fn get(&self, node: NodeId) -> &Term {
        &self.theorems[node as usize]
    }

    /// If the last premise of a node is irrelevant, the first axiom that can stand for it.
    pub fn stand_in(&self, node: NodeId) -> Option<ClauseId> {
        self.stand_ins[node as usize]
    }

    /// Loads a rule and unifies its first premises with theorems.
    pub fn connect(unifier: &mut Unifier, rule: &Clause, premises: &[&Term]) -> Option<Loaded> {
        unifier.clear();
        let (empty, loaded) = (unifier.mark(), unifier.load(&rule.cells));
        let fits = rule.premises.iter().zip(premises).all(|(&start, premise)| {
            let premise = unifier.load(premise);
            unifier.unify_rational(loaded.offset(start), premise)
        });
        (fits && unifier.is_acyclic(empty)).then_some(loaded)
    }

    /// The most general conclusion of a rule from theorems, if it has at most `limit` cells.
    pub fn apply(unifier: &mut Unifier, rule: &Clause, premises: &[&Term], limit: usize) -> Result<TermBuf, Failure> {
        let conclusion = Self::connect(unifier, rule, premises).ok_or(Failure::NoUnifier)?;
        unifier.resolve(conclusion, limit).ok_or(Failure::TooLarge)
    }
}

/// The last premise of a rule, if the others leave it as general as it was and apart from the conclusion.
fn free_premise<'a>(unifier: &mut Unifier, rule: &'a Clause, premises: &[&Term]) -> Option<&'a Term> {
    let last = premises.len().checked_sub(1)?;
    let pattern = Some(rule.premise(last)).filter(|pattern| !pattern.is_ground())?;
    let conclusion = Theorems::connect(unifier, rule, &premises[..last])?;
    let premise = conclusion.offset(rule.premises[last]);
    unifier.size_within(premise, pattern.len())?;
    unifier.size_within(conclusion, MAX_CELLS)?;
    let mut both = Vec::new();
    unifier.write(&[premise, conclusion], &mut both);
    let (premise, conclusion) = both.split_at(pattern.len());
    let own = premise.variable_count();
    (*premise == pattern.normalized() && conclusion.variables().all(|variable| variable >= own)).then_some(pattern)
}
