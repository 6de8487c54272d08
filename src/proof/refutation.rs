//! Derivations of `$false` from the input: what the checker reads and TSTP shows.

use super::pruning::prune;
use super::{Proof, check, post_order};
use crate::error::{Error, Result};
use crate::problem::{Body, Inference, Problem, Step, StepId, skolemize_first};
use crate::term::Flat;
use rustc_hash::FxHashMap;

/// A formula with more atoms than this is pruned.
const FEW_ATOMS: usize = 12;

/// A proof that is no D-term. It has passed the checker.
#[derive(Clone, Debug)]
pub struct Refutation {
    /// Its steps are the refutation's.
    pub problem: Problem,
}

impl Refutation {
    /// Takes what the last step of a derivation needs, and checks it against the problem as it was read.
    pub fn new(mut derivation: Problem, original: &Problem) -> Result<Self> {
        (derivation.steps, _) = steps_to(&derivation.steps, &[derivation.steps.len() - 1]);
        checked(&derivation.steps, original).map(|()| Self { problem: derivation })
    }

    /// What remarks say of its size.
    pub fn size(&self) -> String {
        let count = self.problem.steps.iter().filter(|step| !step.parents.is_empty()).count();
        format!("a refutation of {count} {}", if count == 1 { "inference" } else { "inferences" })
    }
}

pub(super) fn checked(steps: &[Step], problem: &Problem) -> Result<()> {
    check::refutation(steps, problem).map_err(|(step, reason)| {
        Error::bad_proof(format!("the checker refuses step {}, {:?}: {reason}", step + 1, steps[step].inference))
    })
}

impl Proof {
    pub(crate) fn refutation(&self) -> Vec<Step> {
        let goal = self.system.goals[self.goal].source;
        let sources: Vec<_> =
            self.dag.ids().map(|node| self.system.clause(self.dag[node].clause).source).chain(goal).collect();
        let (mut steps, copies) = steps_to(&self.system.problem.steps, &sources);
        let mut lemmas: Vec<StepId> = Vec::new();
        for node in self.dag.ids() {
            let clause = self.system.clause(self.dag[node].clause);
            if clause.is_axiom() {
                lemmas.push(copies[&clause.source]);
                continue;
            }
            let mut premises: Vec<_> = clause.places.iter().zip(&self.dag[node].premises).collect();
            premises.sort_unstable();
            let premises = premises.iter().map(|&(_, &premise)| lemmas[premise as usize]);
            let parents = [copies[&clause.source]].into_iter().chain(premises).collect();
            let body = Body::Clause(self.system.literals_of(self.theorem(node)));
            lemmas.push(steps.len());
            steps.push(Step { body, inference: Inference::Detachment, parents });
        }
        if let Some(goal) = goal.filter(|_| !self.roots.is_empty()) {
            let parents = [copies[&goal]].into_iter().chain(self.roots.iter().map(|&root| lemmas[root as usize]));
            steps.push(Step {
                body: Body::Clause(Vec::new()),
                inference: Inference::Detachment,
                parents: parents.collect(),
            });
        }
        steps
    }
}

/// The steps from the input to some clauses, and where each of `all` is among them.
fn steps_to(all: &[Step], clauses: &[StepId]) -> (Vec<Step>, FxHashMap<StepId, StepId>) {
    let mut needed = post_order(clauses, |step| &all[step].parents);
    needed.sort_unstable();
    let (mut steps, mut copies) = (Vec::<Step>::new(), FxHashMap::default());
    for (place, &id) in needed.iter().enumerate() {
        let mut parents: Vec<StepId> = all[id].parents.iter().map(|parent| copies[parent]).collect();
        let Inference::Skolemization(terms) = &all[id].inference else {
            steps.push(Step { parents, ..all[id].clone() });
            copies.insert(id, steps.len() - 1);
            continue;
        };
        let (mut formula, mut terms) = (steps[parents[0]].body.formula().into_owned(), Vec::from_iter(terms));
        if formula.atoms().len() > FEW_ATOMS && all[all[id].parents[0]].inference == Inference::NormalForm {
            let children = needed[place + 1..].iter().map(|&step| &all[step]).take_while(|step| step.parents == [id]);
            let clauses: Vec<_> = children.filter_map(|step| step.body.literals()).collect();
            // A refutation that was read has a step for each variable already, and was pruned when it was written.
            if !clauses.is_empty() && terms.len() > 1 {
                let left = prune(&mut formula, &all[id].body.formula(), &clauses);
                terms.retain(|(_, term)| term.symbols().all(|symbol| left.contains(&symbol)));
                steps[parents[0]].body = Body::Formula(formula.clone());
            }
        }
        // Spelt out only now: a step for each variable is quadratic in the formula's size.
        for term in terms {
            skolemize_first(&mut formula, &term.1);
            let parents = std::mem::replace(&mut parents, vec![steps.len()]);
            let inference = Inference::Skolemization(vec![term.clone()]);
            steps.push(Step { body: Body::Formula(formula.clone()), inference, parents });
        }
        copies.insert(id, parents[0]);
    }
    (steps, copies)
}
