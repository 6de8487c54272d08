//! Goal-driven enumeration of proof structures, interwoven with unification.
//!
//! A subgoal is closed by a lemma, or opened by a rule at the cost of one unit of size. What counts as a lemma
//! is up to [`Leaves`]: SGCD takes them from its cache, and CCS from the subproofs that it has finished.

use crate::problem::{Clause, ClauseId, System};
use crate::proof::{Dag, NodeId};
use crate::search::{Schemas, Ticks, Valuation};
use crate::term::{Flat, Head, Loaded, Symbol, Term, Unifier};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// Subgoals larger than this are not evaluated.
const MAX_EVALUATED: usize = 200;

pub trait Leaves {
    /// Pushes the lemmas that are worth trying on a subgoal. Says whether rules are worth trying too.
    fn candidates(&mut self, subgoal: Subgoal, unifier: &mut Unifier, out: &mut Vec<u32>, work: &mut Ticks) -> bool;

    fn theorem(&self, lemma: u32) -> (&Term, u32);

    /// A subgoal has been closed by a lemma, or all premises of a rule have been. False rejects that.
    fn enter(&mut self, _choice: Choice, _work: &mut Ticks) -> bool {
        true
    }

    /// Undoes an `enter` that said true.
    fn leave(&mut self, _choice: Choice) {}
}

#[derive(Clone, Copy)]
pub struct Subgoal {
    pub atom: Loaded,
    /// The rule whose last premise this is.
    pub last_of: Option<ClauseId>,
    height: u32,
}

#[derive(Clone, Copy)]
pub enum Choice {
    Lemma(u32),
    Rule(ClauseId),
}

#[derive(Clone, Copy)]
enum Task {
    Prove(Subgoal),
    Conclude(ClauseId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Found,
    /// There is no proof within the bounds.
    Exhausted,
    /// The work is used up. The next run with the same arguments goes on from here.
    Paused,
}

/// The most rule applications in a proof, and on one path of it.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub size: u32,
    pub height: u32,
}

pub struct Backward<'a> {
    system: &'a System,
    schemas: Schemas,
    valuation: Option<&'a Valuation>,
    rules: FxHashMap<Symbol, Vec<ClauseId>>,
    unifier: Unifier,
    agenda: Vec<Task>,
    /// The proof so far, in post-order.
    proof: Vec<Choice>,
    /// The number of the alternative taken at each open choice, and those at which to resume.
    path: Vec<usize>,
    resume: VecDeque<usize>,
    candidates: Vec<u32>,
    pub work: Ticks,
    deadline: Ticks,
    /// Whether a bound has cut the search since [`Self::restart`].
    pub was_cut: bool,
}

impl<'a> Backward<'a> {
    pub fn new(system: &'a System, clauses: impl Iterator<Item = ClauseId>, valuation: Option<&'a Valuation>) -> Self {
        let mut rules: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for id in clauses.filter(|&id| !system.clause(id).is_axiom()) {
            system
                .clause(id)
                .cells
                .symbols()
                .take(1)
                .for_each(|predicate| rules.entry(predicate).or_default().push(id));
        }
        Self {
            system,
            schemas: Schemas::default(),
            valuation,
            rules,
            unifier: Unifier::default(),
            agenda: Vec::new(),
            proof: Vec::new(),
            path: Vec::new(),
            resume: VecDeque::new(),
            candidates: Vec::new(),
            work: 0,
            deadline: 0,
            was_cut: false,
        }
    }

    /// Uses these schemas as rules too. Those that it had must be among them.
    pub fn use_schemas(&mut self, schemas: &Schemas) {
        for id in schemas.ids().skip(self.schemas.ids().len()) {
            let predicate = schemas.clause(self.system, id).cells.symbols().take(1);
            predicate.for_each(|predicate| self.rules.entry(predicate).or_default().push(id));
        }
        self.schemas = schemas.clone();
    }

    fn rule(&self, id: ClauseId) -> &Clause {
        self.schemas.clause(self.system, id)
    }

    /// The proof that a rule makes of the last proofs on a stack, which it takes off.
    pub fn apply(&self, id: ClauseId, done: &mut Vec<NodeId>, dag: &mut Dag) -> NodeId {
        self.schemas.apply(id, &done.split_off(done.len() - self.rule(id).premises.len()), dag)
    }

    pub fn restart(&mut self) {
        self.resume.clear();
        self.was_cut = false;
    }

    /// Seeks proofs of all `goals` together, for about `budget` ticks.
    pub fn run(&mut self, goals: &[&Term], bounds: Bounds, leaves: &mut impl Leaves, budget: Ticks) -> Outcome {
        self.unifier.clear();
        self.agenda.clear();
        self.proof.clear();
        for goal in goals.iter().rev() {
            self.agenda.push(Task::Prove(Subgoal {
                atom: self.unifier.load(goal),
                last_of: None,
                height: bounds.height,
            }));
        }
        // The way back to where the search paused must not use up the budget.
        self.deadline = self.work + budget + 500 * self.resume.len() as Ticks;
        let outcome = self.solve(bounds.size, leaves);
        self.resume = self.path.drain(..).filter(|_| outcome == Outcome::Paused).collect();
        outcome
    }

    /// The proof that was found, in post-order.
    pub fn choices(&self) -> &[Choice] {
        &self.proof
    }

    /// The proofs of the goals after [`Outcome::Found`].
    pub fn export(&self, dag: &mut Dag, mut lemma: impl FnMut(u32, &mut Dag) -> NodeId) -> Vec<NodeId> {
        let mut done = Vec::new();
        for &choice in &self.proof {
            let node = match choice {
                Choice::Lemma(id) => lemma(id, dag),
                Choice::Rule(id) => self.apply(id, &mut done, dag),
            };
            done.push(node);
        }
        done
    }

    fn solve(&mut self, size: u32, leaves: &mut impl Leaves) -> Outcome {
        let Some(task) = self.agenda.pop() else { return Outcome::Found };
        let outcome = match task {
            Task::Prove(subgoal) => self.prove(subgoal, size, leaves),
            Task::Conclude(rule) => self.choose(Choice::Rule(rule), size, leaves),
        };
        self.agenda.push(task);
        outcome
    }

    fn choose(&mut self, choice: Choice, size: u32, leaves: &mut impl Leaves) -> Outcome {
        if !leaves.enter(choice, &mut self.work) {
            return Outcome::Exhausted;
        }
        self.proof.push(choice);
        let outcome = self.solve(size, leaves);
        leaves.leave(choice);
        if outcome != Outcome::Found {
            self.proof.pop();
        }
        outcome
    }

    fn prove(&mut self, subgoal: Subgoal, size: u32, leaves: &mut impl Leaves) -> Outcome {
        let resumed = self.resume.pop_front();
        if resumed.is_none() && self.work > self.deadline {
            return Outcome::Paused;
        }
        let may_open = size > 0 && subgoal.height > 0;
        if may_open && self.is_false(subgoal.atom) {
            return Outcome::Exhausted;
        }
        let start = self.candidates.len();
        let wants_rules = leaves.candidates(subgoal, &mut self.unifier, &mut self.candidates, &mut self.work);
        let Head::Symbol(predicate) = self.unifier.open(subgoal.atom).0 else { unreachable!("an atom is no variable") };
        let rules = self.rules.get(&predicate).filter(|_| wants_rules).map_or(0, Vec::len);
        self.was_cut |= rules > 0 && !may_open;
        let (lemmas, mark, tasks) = (self.candidates.len() - start, self.unifier.mark(), self.agenda.len());
        let mut outcome = Outcome::Exhausted;
        for alternative in resumed.unwrap_or(0)..lemmas + if may_open { rules } else { 0 } {
            self.work += 8;
            self.path.push(alternative);
            outcome = match alternative.checked_sub(lemmas) {
                None => self.close(subgoal, self.candidates[start + alternative], size, leaves),
                Some(rule) => self.open(subgoal, self.rules[&predicate][rule], size, leaves),
            };
            self.unifier.undo(mark);
            self.agenda.truncate(tasks);
            if outcome != Outcome::Exhausted {
                break;
            }
            self.path.pop();
        }
        self.candidates.truncate(start);
        outcome
    }

    fn close(&mut self, subgoal: Subgoal, lemma: u32, size: u32, leaves: &mut impl Leaves) -> Outcome {
        let (theorem, variables) = leaves.theorem(lemma);
        let loaded = self.unifier.load_counted(theorem, variables);
        if self.unifier.unify(subgoal.atom, loaded) {
            self.choose(Choice::Lemma(lemma), size, leaves)
        } else {
            Outcome::Exhausted
        }
    }

    fn open(&mut self, subgoal: Subgoal, id: ClauseId, size: u32, leaves: &mut impl Leaves) -> Outcome {
        let rule = self.schemas.clause(self.system, id);
        let loaded = self.unifier.load_counted(&rule.cells, rule.variables);
        if !self.unifier.unify(subgoal.atom, loaded) {
            return Outcome::Exhausted;
        }
        self.agenda.push(Task::Conclude(id));
        for (from_last, &start) in rule.premises.iter().rev().enumerate() {
            let last_of = (from_last == 0).then_some(id);
            self.agenda.push(Task::Prove(Subgoal { atom: loaded.offset(start), last_of, height: subgoal.height - 1 }));
        }
        self.solve(size - 1, leaves)
    }

    /// Whether no instance of a subgoal is true in the two-valued model of the axioms.
    fn is_false(&mut self, atom: Loaded) -> bool {
        self.valuation.is_some_and(|valuation| {
            self.unifier.size_within(atom, MAX_EVALUATED).is_some_and(|size| {
                self.work += size as Ticks;
                valuation.refutes(&self.unifier, atom)
            })
        })
    }
}
