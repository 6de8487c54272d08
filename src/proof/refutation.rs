//! Derivations of `$false` from the input: what the checker reads and TSTP shows.

use super::names::Speller;
use super::pruning::Usage;
use super::{Proof, check, post_order};
use crate::error::{Error, Result};
use crate::problem::{Body, Formula, Inference, Problem, Step, StepId, skolemize_first};
use crate::term::{Flat, Symbols, TermBuf};
use rustc_hash::{FxHashMap, FxHashSet};

/// A formula with more Skolem terms or atoms than this is pruned.
const FEW_TERMS: usize = 4;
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
        let last = derivation.steps.len() - 1;
        (derivation.steps, _) = steps_to(&derivation.steps, &[last], Some(&mut derivation.symbols));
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
        let (mut steps, copies) = steps_to(&self.system.problem.steps, &sources, None);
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

/// The steps from the input to some clauses, and where each of `all` is among them. With a table of symbols, the steps
/// that put in names can be smaller.
fn steps_to(
    all: &[Step],
    clauses: &[StepId],
    mut symbols: Option<&mut Symbols>,
) -> (Vec<Step>, FxHashMap<StepId, StepId>) {
    let mut needed = post_order(clauses, |step| &all[step].parents);
    needed.sort_unstable();
    let (mut steps, mut copies) = (Vec::<Step>::new(), FxHashMap::default());
    for (place, &id) in needed.iter().enumerate() {
        if copies.contains_key(&id) {
            continue;
        }
        let parents: Vec<StepId> = all[id].parents.iter().map(|parent| copies[parent]).collect();
        if !matches!(all[id].inference, Inference::Skolemization(_) | Inference::NamedParts) {
            copies.insert(id, steps.len());
            steps.push(Step { parents, ..all[id].clone() });
            continue;
        }
        // A formula's steps follow each other: Skolemization or names or both, and then the clauses.
        let is_named = |&&next: &&StepId| all[next].inference == Inference::NamedParts && all[next].parents == [id];
        let last = needed.get(place + 1).filter(is_named).map_or(place, |_| place + 1);
        let is_child = |&&step: &&StepId| all[step].parents == [needed[last]] && all[step].body.literals().is_some();
        let children: Vec<StepId> = needed[last + 1..].iter().take_while(is_child).copied().collect();
        let clauses: Vec<_> = children.iter().filter_map(|&child| all[child].body.literals()).collect();
        let final_form = all[needed[last]].body.formula();
        let (usage, mut source) = (Usage::of(&final_form, &clauses), parents[0]);
        match &all[id].inference {
            // A step for one variable is spelt out already, and need not be for the first existential.
            Inference::Skolemization(terms) if terms.len() <= 1 => {
                source = steps.len();
                steps.push(Step { parents, ..all[id].clone() });
            }
            Inference::Skolemization(terms) => {
                let mut terms: Vec<_> = terms.iter().collect();
                if terms.len() > FEW_TERMS || final_form.atoms().len() > FEW_ATOMS {
                    let (mut normal, mut left) = (steps[source].body.formula().into_owned(), FxHashSet::default());
                    usage.prune(&mut normal, &final_form, &mut left);
                    terms.retain(|(_, term)| term.symbols().all(|symbol| left.contains(&symbol)));
                    source = replace_normal_form(source, normal, &mut steps);
                }
                source = skolemize(source, &terms, &mut steps);
            }
            _ => {}
        }
        copies.extend([(id, source), (needed[last], source)]);
        if all[needed[last]].inference == Inference::NamedParts {
            let mut speller = Speller::new(&usage, &mut steps, symbols.as_deref_mut());
            for ((&child, clause), origin) in children.iter().zip(&clauses).zip(&usage.origins) {
                copies.insert(child, speller.derive(clause, origin, source));
            }
        }
    }
    (steps, copies)
}

/// A formula that came in normal form gets a step for it now. Returns the step.
fn replace_normal_form(source: StepId, normal: Formula, steps: &mut Vec<Step>) -> StepId {
    if steps[source].inference == Inference::NormalForm {
        steps[source].body = Body::Formula(normal);
        return source;
    }
    steps.push(Step { body: Body::Formula(normal), inference: Inference::NormalForm, parents: vec![source] });
    steps.len() - 1
}

/// Spelt out only now: a step for each variable is quadratic in the formula's size. Returns the last step.
fn skolemize(mut source: StepId, terms: &[&(u32, TermBuf)], steps: &mut Vec<Step>) -> StepId {
    let mut formula = steps[source].body.formula().into_owned();
    for &term in terms {
        skolemize_first(&mut formula, &term.1);
        let (body, inference) = (Body::Formula(formula.clone()), Inference::Skolemization(vec![term.clone()]));
        steps.push(Step { body, inference, parents: vec![source] });
        source = steps.len() - 1;
    }
    source
}
