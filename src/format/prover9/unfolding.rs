//! From resolution to detachment. A derived clause is a proof with holes: given a unit against each of its
//! literals but one, it yields that one as a unit. Filling the holes from the empty clause down leaves only
//! steps that apply an input clause to units. In a Horn proof they all conclude the positive literal.
//!
//! A proof by cases has no such form, and stays a refutation by resolution.

use super::clauses::{ClauseId, Clauses, Origin, Place};
use super::steps::Step;
use crate::error::{Error, Result};
use crate::format::derivation::Line;
use crate::format::syntax;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A clause that is used twice is unfolded twice, so a proof can grow exponentially.
const MAX_TASKS: usize = 1_000_000;

/// A clause, with a unit against each literal but the one to conclude. With all, it concludes `$false`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Task {
    clause: ClauseId,
    units: Vec<Option<ClauseId>>,
}

/// What to do with the next unit that is concluded.
enum Then {
    Fill(Task, usize),
    /// It proves this unit clause, wherever that is used.
    Remember(ClauseId),
}

enum Progress {
    Concluded(ClauseId),
    Next(Task),
    /// The literal to conclude is the merger of several.
    ByCases,
}

struct Unfolding<'a> {
    clauses: Clauses<'a>,
    steps: &'a [&'a Step],
    origin: &'a str,
    is_horn: bool,
    waiting: Vec<Then>,
    lemmas: FxHashMap<ClauseId, ClauseId>,
    detached: FxHashMap<Task, ClauseId>,
    /// Clauses are made after their parents, so these are in the order of a derivation.
    lines: BTreeMap<ClauseId, Line>,
}

pub fn lines<'a>(clauses: Clauses<'a>, empty: ClauseId, steps: &'a [&'a Step], origin: &'a str) -> Result<Vec<Line>> {
    let (waiting, lemmas, detached, lines) = Default::default();
    let mut unfolding =
        Unfolding { is_horn: clauses.are_horn(), clauses, steps, origin, waiting, lemmas, detached, lines };
    if !unfolding.unfold(empty)? {
        unfolding.keep_resolution(empty);
    }
    Ok(unfolding.lines.into_values().collect())
}

impl Unfolding<'_> {
    /// Says whether the proof has the form of detachments, and within reach.
    fn unfold(&mut self, empty: ClauseId) -> Result<bool> {
        let mut progress = Progress::Next(Task { clause: empty, units: Vec::new() });
        for _ in 0..MAX_TASKS {
            progress = match progress {
                Progress::Next(task) => self.work_on(task)?,
                Progress::ByCases => break,
                Progress::Concluded(unit) => match self.waiting.pop() {
                    Some(Then::Fill(mut task, literal)) => {
                        task.units[literal] = Some(unit);
                        Progress::Next(task)
                    }
                    Some(Then::Remember(clause)) => Progress::Concluded(*self.lemmas.entry(clause).or_insert(unit)),
                    None => return Ok(true),
                },
            };
        }
        Ok(false)
    }

    fn keep_resolution(&mut self, empty: ClauseId) {
        self.lines.clear();
        let (mut needed, mut pending) = (BTreeMap::new(), vec![empty]);
        while let Some(clause) = pending.pop() {
            let parents = match self.clauses.origin(clause) {
                Origin::Input(_) | Origin::Equality => Vec::new(),
                Origin::Instance { parent, .. } => vec![*parent],
                Origin::Resolvent(pivots) => pivots.iter().map(|pivot| pivot.clause).collect(),
            };
            if needed.insert(clause, parents.clone()).is_none() {
                pending.extend(parents);
            }
        }
        for (clause, parents) in needed {
            match parents.len() {
                0 => self.add_leaf(clause),
                1 => self.add_step(clause, "factoring", parents),
                _ => self.add_step(clause, "resolution", parents),
            }
        }
    }

    fn work_on(&mut self, task: Task) -> Result<Progress> {
        if task.units == [None] {
            if let Some(&lemma) = self.lemmas.get(&task.clause) {
                return Ok(Progress::Concluded(lemma));
            }
            self.waiting.push(Then::Remember(task.clause));
        }
        match self.clauses.origin(task.clause) {
            Origin::Input(_) | Origin::Equality => self.detach(task).map(Progress::Concluded),
            Origin::Instance { parent, places } => {
                let units: Vec<_> = places.iter().map(|&place| task.units[place]).collect();
                if units.iter().filter(|unit| unit.is_none()).count() > 1 {
                    return Ok(Progress::ByCases);
                }
                Ok(Progress::Next(Task { clause: *parent, units }))
            }
            &Origin::Resolvent(pivots) => Ok(Progress::Next(self.split(&task, pivots))),
        }
    }

    /// One parent concludes its pivot, and the other waits for that.
    fn split(&mut self, task: &Task, mut pivots: [Place; 2]) -> Task {
        let (these, those) = task.units.split_at(self.clauses.literals(pivots[0].clause).len() - 1);
        let mut sides = [these, those];
        let second_waits = if task.units.contains(&None) {
            those.contains(&None)
        } else if !self.is_horn && these.is_empty() != those.is_empty() {
            these.is_empty()
        } else {
            self.clauses.literal(pivots[0]).is_some_and(|literal| literal.positive)
        };
        if !second_waits {
            pivots.reverse();
            sides.reverse();
        }
        let [first, second] = [0, 1].map(|side| {
            let mut units = sides[side].to_vec();
            units.insert(pivots[side].literal, None);
            Task { clause: pivots[side].clause, units }
        });
        self.waiting.push(Then::Fill(second, pivots[1].literal));
        first
    }

    fn detach(&mut self, task: Task) -> Result<ClauseId> {
        if let Some(&known) = self.detached.get(&task) {
            return Ok(known);
        }
        self.add_leaf(task.clause);
        let mut clause = task.clause;
        for (literal, unit) in task.units.iter().enumerate().rev() {
            if let &Some(unit) = unit {
                let resolvent = self.clauses.resolve(Place { clause, literal }, Place { clause: unit, literal: 0 });
                self.clauses.within_limits()?;
                clause = resolvent.ok_or_else(|| Error::bad_proof("its steps do not unfold into detachments"))?;
            }
        }
        if clause != task.clause {
            let parents = [task.clause].into_iter().chain(task.units.iter().flatten().copied());
            self.add_step(clause, "detachment", parents.collect());
        }
        self.detached.insert(task, clause);
        Ok(clause)
    }

    fn add_step(&mut self, clause: ClauseId, rule: &str, parents: Vec<ClauseId>) {
        let parents = parents.iter().map(|parent| self.lines[parent].name.clone()).collect();
        self.lines.insert(clause, Line { parents, ..self.line(clause, rule) });
    }

    fn add_leaf(&mut self, clause: ClauseId) {
        if self.lines.contains_key(&clause) {
            return;
        }
        let line = if let &Origin::Input(number) = self.clauses.origin(clause) {
            let is_goal = self.clauses.literals(clause).iter().all(|literal| !literal.positive);
            let Step { name, place, .. } = self.steps[number];
            // A name in TPTP is a number or starts with a small letter.
            let is_number = name.parse::<u64>().is_ok_and(|number| number.to_string() == *name);
            Line {
                name: if is_number { name.clone() } else { format!("step{clause}") },
                role: if is_goal { "negated_conjecture" } else { "axiom" }.into(),
                place: place.clone(),
                ..self.line(clause, "input")
            }
        } else {
            self.line(clause, "equality_axiom")
        };
        self.lines.insert(clause, line);
    }

    fn line(&self, clause: ClauseId, rule: &str) -> Line {
        Line {
            name: format!("d{clause}"),
            language: "cnf".into(),
            role: "plain".into(),
            formula: syntax::clause(self.clauses.literals(clause), self.clauses.symbols),
            rule: rule.into(),
            place: self.origin.into(),
            ..Line::default()
        }
    }
}
