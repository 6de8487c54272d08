//! A proof as a derivation of `$false` from the input: what the checker reads and TSTP shows.

use super::pruning::prune;
use super::{Proof, post_order};
use crate::problem::{Body, Inference, Step, StepId, skolemize_first};
use crate::term::Flat;
use rustc_hash::{FxHashMap, FxHashSet};

/// A formula with more Skolem terms than this is pruned.
const FEW_TERMS: usize = 4;

impl Proof {
    pub(crate) fn refutation(&self) -> Vec<Step> {
        let goal = self.system.goals[self.goal].source;
        let sources: Vec<_> =
            self.dag.ids().map(|node| self.system.clause(self.dag[node].clause).source).chain(goal).collect();
        let (mut steps, copies) = self.preparation(&sources);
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

    /// The steps from the input to some clauses, and where each of the problem's steps is among them.
    fn preparation(&self, clauses: &[StepId]) -> (Vec<Step>, FxHashMap<StepId, StepId>) {
        let all = &self.system.problem.steps;
        let mut needed = post_order(clauses, |step| &all[step].parents);
        needed.sort_unstable();
        let (mut steps, mut copies) = (Vec::<Step>::new(), FxHashMap::default());
        for (place, &id) in needed.iter().enumerate() {
            let mut parents: Vec<StepId> = all[id].parents.iter().map(|parent| copies[parent]).collect();
            if let Inference::Skolemization(terms) = &all[id].inference {
                let (mut formula, mut terms) = (steps[parents[0]].body.formula().into_owned(), Vec::from_iter(terms));
                if terms.len() > FEW_TERMS && steps[parents[0]].inference == Inference::NormalForm {
                    let children =
                        needed[place + 1..].iter().map(|&step| &all[step]).take_while(|step| step.parents == [id]);
                    let (clauses, mut left) =
                        (Vec::from_iter(children.filter_map(|step| step.body.literals())), FxHashSet::default());
                    prune(&mut formula, &all[id].body.formula(), &clauses, &mut left);
                    terms.retain(|(_, term)| term.symbols().all(|symbol| left.contains(&symbol)));
                    steps[parents[0]].body = Body::Formula(formula.clone());
                }
                // Spelt out only now: a step for each variable is quadratic in the formula's size.
                for term in terms {
                    skolemize_first(&mut formula, &term.1);
                    let parents = std::mem::replace(&mut parents, vec![steps.len()]);
                    let inference = Inference::Skolemization(vec![term.clone()]);
                    steps.push(Step { body: Body::Formula(formula.clone()), inference, parents });
                }
            } else {
                steps.push(Step { parents, ..all[id].clone() });
            }
            copies.insert(id, steps.len() - 1);
        }
        (steps, copies)
    }
}
