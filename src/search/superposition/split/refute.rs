//! A refutation of propositional clauses that are known to have one, in steps of unit propagation.
//!
//! CaDiCaL's interface does not tell how it derived its clauses, so a small solver that does solves them once more.

use super::{Split, slot};
use std::collections::BinaryHeap;

const RESTART_INTERVAL: usize = 100;
/// A long lemma stops propagating once so many more have been learnt. The span grows, so that the search ends.
const FIRST_SPAN: usize = 3_000;
const LONG: usize = 8;

/// A clause that follows by unit propagation from its reasons, which are numbered: the inputs, then the lemmas.
pub struct Lemma {
    pub literals: Vec<Split>,
    pub reasons: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    is_assigned: bool,
    /// Its value, or its last one.
    phase: bool,
    level: usize,
    /// At level 0 this is a unit clause.
    reason: Option<usize>,
    /// When it last took part in a conflict. The most recent is decided first.
    stamp: usize,
    is_queued: bool,
    is_seen: bool,
}

#[derive(Default)]
struct Solver {
    clauses: Vec<Vec<Split>>,
    inputs: usize,
    reasons: Vec<Vec<usize>>,
    watches: Vec<Vec<usize>>,
    variables: Vec<Variable>,
    trail: Vec<Split>,
    propagated: usize,
    /// Where each decision stands in the trail.
    decisions: Vec<usize>,
    queue: BinaryHeap<(usize, usize)>,
}

/// The last lemma is the empty clause. No clause may be empty or repeat a literal.
pub fn lemmas(clauses: Vec<Vec<Split>>, variables: usize) -> Vec<Lemma> {
    let mut solver = Solver {
        inputs: clauses.len(),
        clauses,
        watches: vec![Vec::new(); 2 * variables],
        variables: vec![Variable { is_queued: true, ..Variable::default() }; variables],
        queue: (1..variables).map(|variable| (0, variable)).collect(),
        ..Solver::default()
    };
    solver.solve();
    let learnt = solver.clauses.split_off(solver.inputs);
    learnt.into_iter().zip(solver.reasons).map(|(literals, reasons)| Lemma { literals, reasons }).collect()
}

fn index(literal: Split) -> usize {
    literal.unsigned_abs() as usize
}

impl Solver {
    fn value(&self, literal: Split) -> Option<bool> {
        let variable = &self.variables[index(literal)];
        variable.is_assigned.then_some(variable.phase == (literal > 0))
    }

    fn solve(&mut self) {
        let mut conflict = (0..self.inputs).find(|&clause| !self.attach(clause));
        for round in 1.. {
            conflict = conflict.or_else(|| self.propagate());
            while conflict.is_none() {
                self.decide();
                conflict = self.propagate();
            }
            let learnt = self.analyze(conflict.take().unwrap_or_default());
            let Some(&first) = self.clauses[learnt].first() else { return };
            let level = self.clauses[learnt].get(1).map_or(0, |&second| self.variables[index(second)].level);
            let restarts = round % RESTART_INTERVAL == 0 && level > 0;
            self.backtrack(if restarts { 0 } else { level });
            self.attach(learnt);
            if !restarts && level > 0 {
                self.assign(first, Some(learnt));
            }
        }
    }

    /// Says false for a unit clause that is false.
    fn attach(&mut self, clause: usize) -> bool {
        match self.clauses[clause][..] {
            [only] if self.value(only).is_none() => self.assign(only, Some(clause)),
            [only] => return self.value(only) == Some(true),
            _ => (0..2).for_each(|place| self.watches[slot(self.clauses[clause][place])].push(clause)),
        }
        true
    }

    fn learn(&mut self, literals: Vec<Split>, reasons: Vec<usize>) -> usize {
        self.clauses.push(literals);
        self.reasons.push(reasons);
        self.clauses.len() - 1
    }

    fn assign(&mut self, literal: Split, mut reason: Option<usize>) {
        if let Some(clause) = reason.filter(|&clause| self.decisions.is_empty() && self.clauses[clause].len() > 1) {
            let others = self.clauses[clause].iter().filter(|&&other| other != literal);
            let reasons = others.filter_map(|&other| self.variables[index(other)].reason).chain([clause]).collect();
            reason = Some(self.learn(vec![literal], reasons));
        }
        let variable = &mut self.variables[index(literal)];
        *variable =
            Variable { is_assigned: true, phase: literal > 0, level: self.decisions.len(), reason, ..*variable };
        self.trail.push(literal);
    }

    fn decide(&mut self) {
        loop {
            let (stamp, number) = self.queue.pop().expect("the clauses have no model");
            let variable = &mut self.variables[number];
            variable.is_queued &= variable.stamp != stamp;
            if variable.stamp == stamp && !variable.is_assigned {
                let literal = if variable.phase { number as Split } else { -(number as Split) };
                self.decisions.push(self.trail.len());
                return self.assign(literal, None);
            }
        }
    }

    fn backtrack(&mut self, level: usize) {
        for literal in self.trail.drain(self.decisions[level]..) {
            let variable = &mut self.variables[index(literal)];
            variable.is_assigned = false;
            if !std::mem::replace(&mut variable.is_queued, true) {
                self.queue.push((variable.stamp, index(literal)));
            }
        }
        self.decisions.truncate(level);
        self.propagated = self.trail.len();
    }

    /// Returns a clause that has become false.
    fn propagate(&mut self) -> Option<usize> {
        let stale = self.inputs..self.clauses.len().saturating_sub(FIRST_SPAN + self.reasons.len() / 16);
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let (mut watchers, mut conflict) = (std::mem::take(&mut self.watches[slot(-literal)]), None);
            watchers.retain(|&clause| {
                if stale.contains(&clause) && self.clauses[clause].len() > LONG {
                    return false;
                }
                if self.clauses[clause][0] == -literal {
                    self.clauses[clause].swap(0, 1);
                }
                let other = self.clauses[clause][0];
                if conflict.is_some() || self.value(other) == Some(true) {
                    return true;
                }
                if let Some(place) = (2..self.clauses[clause].len())
                    .find(|&place| self.value(self.clauses[clause][place]) != Some(false))
                {
                    self.clauses[clause].swap(1, place);
                    self.watches[slot(self.clauses[clause][1])].push(clause);
                    return false;
                }
                match self.value(other) {
                    None => self.assign(other, Some(clause)),
                    _ => conflict = Some(clause),
                }
                true
            });
            self.watches[slot(-literal)] = watchers;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Learns the clause of the first unique implication point, with its two latest literals first.
    fn analyze(&mut self, conflict: usize) -> usize {
        let (mut literals, mut reasons, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        let (mut clause, mut open, mut at, stamp) = (conflict, 0, self.trail.len(), self.clauses.len());
        loop {
            reasons.push(clause);
            for &literal in &self.clauses[clause] {
                let variable = &mut self.variables[index(literal)];
                if std::mem::replace(&mut variable.is_seen, true) {
                    continue;
                }
                seen.push(index(literal));
                (variable.stamp, variable.is_queued) = (stamp, false);
                match variable.level {
                    0 => reasons.extend(variable.reason),
                    level if level == self.decisions.len() => open += 1,
                    _ => literals.push(literal),
                }
            }
            let latest = self.trail[..at].iter().rposition(|&literal| self.variables[index(literal)].is_seen);
            let Some(latest) = latest.filter(|_| open > 0) else { break };
            (at, open) = (latest, open - 1);
            match self.variables[index(self.trail[at])].reason {
                Some(reason) if open > 0 => clause = reason,
                _ => {
                    literals.push(-self.trail[at]);
                    break;
                }
            }
        }
        seen.iter().for_each(|&variable| self.variables[variable].is_seen = false);
        literals.sort_by_key(|&literal| std::cmp::Reverse(self.variables[index(literal)].level));
        reasons.reverse();
        self.learn(literals, reasons)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_lemma_for_the_pigeons_follows_by_propagation() {
        let (holes, pigeons) = (5, 6);
        let sits = |pigeon: Split, hole: Split| 1 + pigeon * holes + hole;
        let mut clauses: Vec<Vec<Split>> = (0..pigeons).map(|p| (0..holes).map(|h| sits(p, h)).collect()).collect();
        for (p, q) in (0..pigeons).flat_map(|p| (0..p).map(move |q| (p, q))) {
            clauses.extend((0..holes).map(|h| vec![-sits(p, h), -sits(q, h)]));
        }
        clauses.push(vec![-1]);
        for lemma in lemmas(clauses.clone(), (1 + holes * pigeons) as usize) {
            let mut false_literals = lemma.literals.clone();
            let mut is_refuted = false;
            for &reason in lemma.reasons.iter().cycle().take(2 * lemma.reasons.len()) {
                let open: Vec<_> = clauses[reason].iter().filter(|literal| !false_literals.contains(literal)).collect();
                is_refuted |= open.is_empty();
                if let [only] = open[..] {
                    false_literals.push(-only);
                }
            }
            assert!(is_refuted);
            clauses.push(lemma.literals);
        }
        assert!(clauses.last().unwrap().is_empty());
    }
}
