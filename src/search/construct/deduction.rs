//! Natural deduction for implication, within the structural rules that have been proved.
//!
//! Without K every hypothesis must be used, and without W or S none twice; premises are free of both. A subgoal that is an instance of a
//! known lemma needs no proof. The search deepens in the number of hypotheses applied.

use super::Law;
use super::combinators::{Combination, Combinators, Premise};
use crate::problem::Calculus;
use crate::term::{Flat, Term};
use rustc_hash::FxHashMap;

const MAX_STEPS: u64 = 30_000;
/// Bounds the recursion.
const MAX_PROOF: usize = 2_000;

#[derive(Clone, Copy)]
enum Task<'a> {
    Prove(&'a Term, u32),
    Discharge,
}

/// A step of a proof in prefix order.
#[derive(Clone, Copy)]
enum Step {
    Lemma(Combination),
    Introduce,
    /// The hypothesis at this depth, with so many minor premises.
    Apply(usize, usize),
}

struct Deduction<'a> {
    calculus: &'a Calculus,
    /// The parts of the goal that are instances of lemmas.
    lemmas: FxHashMap<&'a Term, Combination>,
    may_drop: bool,
    may_reuse: bool,
    /// The hypotheses in scope, and how often each has been used.
    hypotheses: Vec<(&'a Term, u32)>,
    /// So many of the first hypotheses are premises.
    premises: usize,
    agenda: Vec<Task<'a>>,
    proof: Vec<Step>,
    steps: u64,
    was_cut: bool,
}

pub fn prove(combinators: &mut Combinators, premises: &[Premise], goal: &Term) -> Option<Combination> {
    let parts = premises.iter().flat_map(|(formula, _)| formula.subterms()).chain(goal.subterms());
    let mut search = Deduction {
        calculus: combinators.calculus,
        lemmas: parts.filter_map(|part| Some((part, combinators.known(part)?))).collect(),
        may_drop: combinators.has(Law::K),
        may_reuse: combinators.has(Law::W) || combinators.has(Law::S),
        hypotheses: premises.iter().map(|&(formula, _)| (formula, 0)).collect(),
        premises: premises.len(),
        agenda: Vec::new(),
        proof: Vec::new(),
        steps: 0,
        was_cut: true,
    };
    let is_found = (1..)
        .map_while(|depth| {
            search.agenda = vec![Task::Prove(goal, depth)];
            (std::mem::take(&mut search.was_cut) && search.steps < MAX_STEPS).then(|| search.solve())
        })
        .any(|is_found| is_found);
    combinators.work += search.steps * 50;
    let mut scope = premises.iter().map(|&(_, proof)| proof).collect();
    is_found.then(|| compile(&mut search.proof.iter().copied(), &mut scope, combinators))?
}

impl<'a> Deduction<'a> {
    fn solve(&mut self) -> bool {
        let Some(task) = self.agenda.pop() else { return true };
        self.steps += 1;
        let is_solved = self.steps < MAX_STEPS
            && self.proof.len() < MAX_PROOF
            && match task {
                Task::Prove(goal, depth) => {
                    self.by_lemma(goal) || self.by_hypothesis(goal, depth) || self.by_introduction(goal, depth)
                }
                Task::Discharge => self.discharge(),
            };
        self.agenda.push(task);
        is_solved
    }

    /// Takes a step with its subgoals, last first, and goes on.
    fn take(&mut self, step: Step, tasks: impl IntoIterator<Item = Task<'a>>) -> bool {
        let before = self.agenda.len();
        self.agenda.extend(tasks);
        self.proof.push(step);
        let is_solved = self.solve();
        self.agenda.truncate(before);
        if !is_solved {
            self.proof.pop();
        }
        is_solved
    }

    fn by_lemma(&mut self, goal: &Term) -> bool {
        self.lemmas.get(goal).copied().is_some_and(|lemma| self.take(Step::Lemma(lemma), []))
    }

    fn by_hypothesis(&mut self, goal: &Term, depth: u32) -> bool {
        (0..self.hypotheses.len()).rev().any(|number| {
            let ((mut rest, uses), mut minors) = (self.hypotheses[number], Vec::new());
            while let Some((minor, consequent)) = self.calculus.split(rest).filter(|_| rest.len() > goal.len()) {
                minors.push(Task::Prove(minor, depth.saturating_sub(1)));
                rest = consequent;
            }
            let fits = rest == goal && (uses == 0 || self.may_reuse || number < self.premises);
            if !fits || depth == 0 && !minors.is_empty() {
                self.was_cut |= fits;
                return false;
            }
            self.hypotheses[number].1 += 1;
            let is_solved = self.take(Step::Apply(number, minors.len()), minors.into_iter().rev());
            self.hypotheses[number].1 -= 1;
            is_solved
        })
    }

    fn by_introduction(&mut self, goal: &'a Term, depth: u32) -> bool {
        let Some((antecedent, consequent)) = self.calculus.split(goal) else { return false };
        self.hypotheses.push((antecedent, 0));
        let is_solved = self.take(Step::Introduce, [Task::Discharge, Task::Prove(consequent, depth)]);
        self.hypotheses.pop();
        is_solved
    }

    fn discharge(&mut self) -> bool {
        let Some(hypothesis) = self.hypotheses.pop() else { return false };
        let is_solved = (hypothesis.1 > 0 || self.may_drop) && self.solve();
        self.hypotheses.push(hypothesis);
        is_solved
    }
}

fn compile(
    proof: &mut impl Iterator<Item = Step>,
    scope: &mut Vec<Combination>,
    combinators: &mut Combinators,
) -> Option<Combination> {
    match proof.next()? {
        Step::Lemma(lemma) => Some(lemma),
        Step::Introduce => combinators.assume(|combinators, hypothesis| {
            scope.push(hypothesis);
            let body = compile(proof, scope, combinators);
            scope.pop();
            body
        }),
        Step::Apply(hypothesis, minors) => (0..minors).try_fold(scope[hypothesis], |major, _| {
            compile(proof, scope, combinators).map(|minor| combinators.apply(major, minor))
        }),
    }
}
