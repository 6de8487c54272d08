//! Simplifications of a clause set that keep it satisfiable or unsatisfiable.

use super::tidied;
use crate::problem::{Body, Connective, Formula, Inference, Literal, Problem, StepId};
use crate::term::{Flat, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether equations that only define or encode something are got rid of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfolding {
    Nothing,
    Definitions,
}

impl Problem {
    /// The clauses, each given with its source, once all flags that are known have been put in.
    pub(in crate::problem) fn propagated(&mut self, clauses: &[(StepId, StepId)]) -> Vec<StepId> {
        let idle = self.idle_definitions();
        let clauses = clauses.iter().filter(|(_, source)| !idle.contains(source)).map(|&(clause, _)| clause).collect();
        self.propagate_flags(clauses)
    }

    /// What a proof search should work on.
    pub(in crate::problem) fn simplified(&mut self, mut clauses: Vec<StepId>, unfolding: Unfolding) -> Vec<StepId> {
        if unfolding == Unfolding::Definitions {
            (clauses, _) = self.without_conditionals(clauses);
            clauses = self.unpack_tuples(clauses);
            clauses = self.unfold_definitions(clauses);
        }
        self.drop_pure(clauses)
    }

    /// Derives a rewritten clause, unless it is a tautology.
    pub(super) fn rewritten(&mut self, literals: Vec<Literal>, parents: Vec<StepId>) -> Option<StepId> {
        tidied(literals).map(|literals| self.derive(Body::Clause(literals), Inference::Rewriting, parents))
    }

    /// Inputs `flag <=> F` whose flag occurs nowhere else.
    fn idle_definitions(&self) -> FxHashSet<StepId> {
        let mut occurrences = vec![0; self.symbols.count()];
        for atom in self.inputs().flat_map(|step| step.body.atoms()) {
            atom.symbols().take(1).for_each(|predicate| occurrences[predicate.index()] += 1);
        }
        let is_idle_flag = |formula: &Formula| match formula {
            Formula::Atom(atom) => {
                atom.symbols().all(|flag| atom.len() == 1 && !flag.is_builtin() && occurrences[flag.index()] == 1)
            }
            _ => false,
        };
        let is_idle = |body: &Body| matches!(body, Body::Formula(Formula::Binary(Connective::Iff, sides)) if sides.iter().any(is_idle_flag));
        self.inputs().enumerate().filter(|(_, step)| is_idle(&step.body)).map(|(id, _)| id).collect()
    }

    /// Unit propagation on predicates without arguments.
    fn propagate_flags(&mut self, clauses: Vec<StepId>) -> Vec<StepId> {
        let mut watchers: FxHashMap<(Symbol, bool), Vec<usize>> = FxHashMap::default();
        for (number, &clause) in clauses.iter().enumerate() {
            for flag in self.literals(clause).iter().filter(|literal| literal.atom.len() == 1) {
                watchers.entry((flag.predicate(), flag.positive)).or_default().push(number);
            }
        }
        let mut open: Vec<usize> = clauses.iter().map(|&clause| self.literals(clause).len()).collect();
        let mut pending: Vec<usize> = (0..clauses.len()).filter(|&number| open[number] == 1).collect();
        let mut flags = Flags::default();
        while let Some(number) = pending.pop() {
            let unit = self.under_flags(clauses[number], &flags);
            let Some((unit, literals)) = unit.map(|unit| (unit, self.literals(unit))) else { continue };
            match literals {
                [] => return vec![unit],
                [flag] if flag.atom.len() == 1 => {
                    flags.insert(flag.predicate(), (flag.positive, unit));
                    for &watcher in watchers.get(&(flag.predicate(), !flag.positive)).into_iter().flatten() {
                        open[watcher] -= 1;
                        pending.extend((open[watcher] <= 1).then_some(watcher));
                    }
                }
                _ => {}
            }
        }
        clauses.into_iter().filter_map(|clause| self.under_flags(clause, &flags)).collect()
    }

    /// A clause without its false flags, or nothing if it has a true one.
    fn under_flags(&mut self, clause: StepId, flags: &Flags) -> Option<StepId> {
        let mut parents = vec![clause];
        for literal in self.literals(clause) {
            match flags.get(&literal.predicate()) {
                Some(&(value, _)) if value == literal.positive => return None,
                Some(&(_, reason)) => parents.push(reason),
                None => {}
            }
        }
        if parents.len() == 1 {
            return Some(clause);
        }
        let rest = self.literals(clause).iter().filter(|literal| !flags.contains_key(&literal.predicate()));
        self.rewritten(rest.cloned().collect(), parents)
    }

    /// Drops clauses with a predicate that occurs under one sign only, until none is left.
    fn drop_pure(&self, clauses: Vec<StepId>) -> Vec<StepId> {
        // Hilbert systems keep their axioms, in their order, even where there is no goal.
        if self.letters.is_some() {
            return clauses;
        }
        let mut counts = vec![[0_usize; 2]; self.symbols.count()];
        let mut holders = vec![Vec::new(); self.symbols.count()];
        for (number, &clause) in clauses.iter().enumerate() {
            for literal in self.literals(clause) {
                counts[literal.predicate().index()][usize::from(literal.positive)] += 1;
                holders[literal.predicate().index()].push(number);
            }
        }
        let mut dropped = vec![false; clauses.len()];
        let mut pending: Vec<Symbol> = self.symbols.iter().collect();
        while let Some(predicate) = pending.pop() {
            if predicate.is_builtin() || !counts[predicate.index()].contains(&0) {
                continue;
            }
            for number in std::mem::take(&mut holders[predicate.index()]) {
                if !std::mem::replace(&mut dropped[number], true) {
                    for literal in self.literals(clauses[number]) {
                        counts[literal.predicate().index()][usize::from(literal.positive)] -= 1;
                        pending.push(literal.predicate());
                    }
                }
            }
        }
        clauses.into_iter().zip(dropped).filter(|&(_, dropped)| !dropped).map(|(clause, _)| clause).collect()
    }
}

/// For each flag that is decided, its value and the unit clause that says so.
type Flags = FxHashMap<Symbol, (bool, StepId)>;
