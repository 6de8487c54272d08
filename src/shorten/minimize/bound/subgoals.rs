//! All subgoals of a goal by the tree size spent on the way to them.
//!
//! A step leaves one premise open, and gives the other to a lemma. A subgoal is left out only if it is false, or an
//! instance of one that costs no more.

use super::levels::{IndexedLevels, MAX_SUBGOAL_CELLS};
use crate::problem::{Clause, ClauseId};
use crate::proof::{Dag, NodeId};
use crate::search::{LemmaId, Overflow, Valuation, crew};
use crate::term::{Flat, Index, Loaded, Term, TermBuf, Unifier};
use std::ops::Range;

/// The one rule, which has two premises, and what prunes its use.
#[derive(Clone, Copy)]
pub struct Inverse<'a> {
    pub id: ClauseId,
    pub rule: &'a Clause,
    pub valuation: Option<&'a Valuation>,
}

impl Inverse<'_> {
    fn is_false(&self, atom: Loaded, unifier: &Unifier) -> Result<bool, Overflow> {
        unifier.size_within(atom, MAX_SUBGOAL_CELLS).ok_or(Overflow)?;
        Ok(self.valuation.is_some_and(|valuation| valuation.refutes(unifier, atom)))
    }

    /// A lemma of a level that unifies with an atom.
    pub fn lemma_for(
        &self,
        atom: Loaded,
        level: usize,
        levels: &IndexedLevels,
        unifier: &mut Unifier,
    ) -> Result<Option<LemmaId>, Overflow> {
        if !levels.is_small(level) && self.is_false(atom, unifier)? {
            return Ok(None);
        }
        levels.find_map(level, atom, unifier, |lemma, _| Ok(Some(lemma)))
    }

    /// What is left of a subgoal when the premise in one place goes to each lemma of a level.
    fn expand(
        &self,
        subgoal: &Term,
        (place, level): (usize, usize),
        levels: &IndexedLevels,
    ) -> Result<Vec<(TermBuf, LemmaId)>, Overflow> {
        let (mut unifier, mut found) = (Unifier::default(), Vec::new());
        let (conclusion, subgoal) = (unifier.load(&self.rule.cells), unifier.load(subgoal));
        let [given, open] = [place, 1 - place].map(|place| conclusion.offset(self.rule.premises[place]));
        if unifier.unify(conclusion, subgoal) {
            levels.find_map::<()>(level, given, &mut unifier, |lemma, unifier| {
                if !self.is_false(open, unifier)? {
                    found.push((unifier.resolve(open, MAX_SUBGOAL_CELLS).ok_or(Overflow)?, lemma));
                }
                Ok(None)
            })?;
        }
        Ok(found)
    }
}

/// How a subgoal follows from a later one: this lemma is the premise in this place.
#[derive(Clone, Copy)]
pub struct Step {
    pub parent: usize,
    pub place: usize,
    pub lemma: LemmaId,
}

pub struct Subgoals {
    pub atoms: Vec<TermBuf>,
    /// For each but the goal.
    steps: Vec<Step>,
    /// Those that cost `n` are `starts[n]..starts[n + 1]`.
    starts: Vec<usize>,
    index: Index,
}

impl Subgoals {
    pub fn new(goal: &Term) -> Self {
        let (goal, mut index) = (goal.normalized(), Index::default());
        index.insert(&goal, 0);
        Self { atoms: vec![goal], steps: Vec::new(), starts: vec![0, 1], index }
    }

    /// The highest cost that is complete.
    pub fn last(&self) -> usize {
        self.starts.len() - 2
    }

    pub fn of_cost(&self, cost: usize) -> Range<usize> {
        self.starts[cost]..self.starts[cost + 1]
    }

    pub fn memory(&self) -> usize {
        2 * self.index.memory()
    }

    /// Adds those of the next cost. The levels must reach the last.
    pub fn extend(&mut self, inverse: Inverse, levels: &IndexedLevels) -> Result<(), Overflow> {
        let last = self.last();
        let of_cost =
            |cost| self.of_cost(cost).flat_map(move |parent| [0, 1].map(|place| (parent, place, last - cost)));
        let tasks: Vec<_> = (0..=last).flat_map(of_cost).collect();
        let results = crew::map(&tasks, |&(parent, place, level)| {
            let found = inverse.expand(&self.atoms[parent], (place, level), levels)?.into_iter();
            let new = found.filter(|(atom, _)| !self.subsumes(atom));
            Ok(new.map(|(atom, lemma)| (atom, Step { parent, place, lemma })).collect::<Vec<_>>())
        });
        let mut found: Vec<_> = results.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        // In this order a formula comes before its proper instances.
        found.sort_by_cached_key(|(atom, _)| atom.len() - atom.variable_count() as usize);
        for (atom, step) in found {
            if !self.subsumes(&atom) {
                self.index.insert(&atom, 0);
                self.atoms.push(atom);
                self.steps.push(step);
            }
        }
        self.starts.push(self.atoms.len());
        Ok(())
    }

    fn subsumes(&self, atom: &Term) -> bool {
        self.index.any_generalization(atom, &mut 0, |_| true)
    }

    /// The proof of the goal, from a step whose open premise has a proof.
    pub fn export(&self, last: Step, open: NodeId, rule: ClauseId, levels: &IndexedLevels, dag: &mut Dag) -> NodeId {
        let steps = std::iter::successors(Some(last), |step| Some(self.steps[step.parent.checked_sub(1)?]));
        steps.fold(open, |open, step| {
            let mut premises = [open; 2];
            premises[step.place] = levels.export(step.lemma, dag);
            dag.add(rule, &premises)
        })
    }
}
