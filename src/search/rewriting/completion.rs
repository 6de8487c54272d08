//! The given-fact loop of completion: critical pairs, rule applications, and rewriting of the goals.

use super::facts::{Among, FactId, Facts, Rewrite};
use super::order::is_greater;
use crate::problem::{ClauseId, EqualityAxiom, System};
use crate::proof::NodeId;
use crate::search::{Candidate, Pool};
use crate::search::{Progress, Strategy, Ticks};
use crate::term::{Flat, Loaded, Symbol, Term, TermBuf, Unifier, apply};
use std::sync::Arc;

const WAITING: usize = 200;
const MAX_JOIN: Ticks = 500_000;

/// How a candidate comes from its premises.
#[derive(Clone, Copy)]
enum Origin {
    Clause(ClauseId),
    /// A critical pair of an equation and a fact, at this position of the fact.
    Overlap(u32),
    /// A fact that a newer equation rewrites, with its proof.
    Revised(NodeId),
}

impl Default for Origin {
    fn default() -> Self {
        Self::Clause(0)
    }
}

/// A target, as far as it has been rewritten.
#[derive(Clone)]
struct Goal {
    target: usize,
    atom: TermBuf,
    log: Vec<Rewrite>,
}

pub struct Completion {
    system: Arc<System>,
    strategy: Strategy,
    pub facts: Facts,
    /// Targets and their proofs, for the caller to take.
    pub proved: Vec<(usize, NodeId)>,
    goals: Vec<Goal>,
    pool: Pool<Origin>,
    unifier: Unifier,
    size_limit: usize,
    weight_ceiling: u32,
}

impl Completion {
    /// Starts from so many of the system's axioms.
    pub fn new(system: &Arc<System>, strategy: &Strategy, axioms: usize) -> Self {
        let atoms = system.own_clauses().flat_map(|(_, clause)| clause.cells.terms());
        let largest = atoms.chain(system.targets.iter().map(Vec::as_slice)).map(<[_]>::len).max().unwrap_or(0);
        let goal = |(target, atom): (usize, &TermBuf)| Goal { target, atom: atom.clone(), log: Vec::new() };
        let mut completion = Self {
            system: Arc::clone(system),
            strategy: strategy.clone(),
            facts: Facts::new(system),
            proved: Vec::new(),
            goals: system.targets.iter().enumerate().map(goal).collect(),
            pool: Pool::default(),
            unifier: Unifier::default(),
            size_limit: (largest.max(16) as f64 * strategy.size_limit).min(20_000.0) as usize,
            weight_ceiling: u32::MAX,
        };
        for (id, axiom) in system.axioms().take(axioms).filter(|(_, axiom)| axiom.distance <= strategy.relevance) {
            completion.pool.push(&axiom.cells, axiom.cells.len() as u32, Origin::Clause(id), &[]);
        }
        completion.facts.work += 30 * system.clauses.len() as Ticks;
        completion.try_goals();
        completion
    }

    /// A completion of one target that starts from these facts and one more axiom, and draws on the axiom's
    /// consequences alone.
    pub fn supposing(&self, axiom: ClauseId, target: usize) -> Self {
        let mut completion = Self {
            system: Arc::clone(&self.system),
            strategy: self.strategy.clone(),
            facts: self.facts.clone(),
            proved: Vec::new(),
            goals: self.goals.iter().filter(|goal| goal.target == target).cloned().collect(),
            pool: Pool::default(),
            unifier: Unifier::default(),
            size_limit: self.size_limit,
            weight_ceiling: u32::MAX,
        };
        completion.facts.work = 0;
        completion.pool.push(&self.system.clause(axiom).cells, 0, Origin::Clause(axiom), &[]);
        completion
    }

    pub fn step(&mut self) -> Progress {
        let mut candidate = Candidate::default();
        if !self.pool.pop(&mut candidate) {
            return Progress::Dry;
        }
        let accepted = self.accept(&candidate).unwrap_or_default();
        for &fact in &accepted {
            self.revise_others(fact, accepted[0]);
        }
        for &fact in &accepted {
            self.overlap(fact);
            self.apply_rules(fact);
        }
        if !accepted.is_empty() {
            self.try_goals();
        }
        let enough = self.strategy.beam.saturating_mul(WAITING);
        if self.pool.count() / 2 > enough {
            self.weight_ceiling = self.pool.trim(enough).0;
        }
        Progress::Working
    }

    /// Makes facts of a candidate, unless it is redundant. Only now is its proof built.
    fn accept(&mut self, Candidate { theorem, origin, premises, .. }: &Candidate<Origin>) -> Option<Vec<FactId>> {
        let facts = &mut self.facts;
        facts.work += 20;
        // What a revised fact gave, its successor will give again.
        if matches!(origin, Origin::Overlap(_)) && !premises.iter().all(|&parent| facts.get(parent).is_live) {
            return None;
        }
        let (mut atom, mut log) = (theorem.clone(), Vec::new());
        facts.normalize(&mut atom, Some(&mut log));
        if facts.is_redundant(&atom) {
            return None;
        }
        let mut proof = match *origin {
            Origin::Overlap(position) => {
                let (equation, fact) = (premises[0], premises[1]);
                let path = facts.get(fact).atom.path(position as usize);
                facts.replace(facts.get(fact).proof, facts.get(equation).proof, &path)?
            }
            Origin::Revised(proof) => proof,
            Origin::Clause(clause) => {
                let premises: Vec<_> = premises.iter().map(|&premise| facts.get(premise).proof).collect();
                facts.dag.add(clause, &premises)
            }
        };
        for (equation, path) in log {
            proof = facts.replace(proof, facts.get(equation).proof, &path)?;
        }
        let Some((left, right)) = atom.sides() else { return Some(vec![facts.insert(&atom, proof, false)]) };
        let (mirrored, mirrored_proof) =
            (apply(Symbol::EQUAL, [right, left]), facts.by(EqualityAxiom::Symmetry, &[proof])?);
        Some(match (is_greater(left, right), is_greater(right, left)) {
            (true, _) => vec![facts.insert(&atom, proof, true)],
            (_, true) => vec![facts.insert(&mirrored, mirrored_proof, true)],
            _ if mirrored.normalized() == atom.normalized() => vec![facts.insert(&atom, proof, false)],
            _ => vec![facts.insert(&atom, proof, false), facts.insert(&mirrored, mirrored_proof, false)],
        })
    }

    /// Sends the facts before `first_new` that an equation rewrites back to the pool.
    fn revise_others(&mut self, equation: FactId, first_new: FactId) {
        let Some(head) = self.facts.get(equation).atom.sides().and_then(|(left, _)| left[0].symbol()) else { return };
        for id in 0..first_new {
            let (fact, equation) = (self.facts.get(id), self.facts.get(equation));
            let is_rewritten = |term: &Term| {
                term.is(head) && equation.atom.at(1).subsumes(term) && Facts::reduct(equation, term).is_some()
            };
            if fact.is_live && fact.atom.subterms().skip(1).any(is_rewritten) {
                self.pool.push(&fact.atom, 0, Origin::Revised(fact.proof), &[]);
                self.facts.all[id as usize].is_live = false;
            }
            self.facts.work += 8;
        }
    }

    fn overlap(&mut self, given: FactId) {
        let atom = self.facts.get(given).atom.clone();
        for position in self.facts.get(given).overlap_positions().collect::<Vec<_>>() {
            for (equation, _) in self.facts.unifiable(atom.at(position), Among::LeftSides) {
                self.critical_pair(equation, given, position);
            }
        }
        if let Some((left, _)) = atom.sides().filter(|(left, _)| left[0].symbol().is_some()) {
            for (fact, position) in self.facts.unifiable(left, Among::Subterms) {
                if fact != given && position > usize::from(self.facts.get(fact).atom.is(Symbol::EQUAL)) {
                    self.critical_pair(given, fact, position);
                }
            }
        }
    }

    fn critical_pair(&mut self, equation: FactId, fact: FactId, position: usize) -> Option<()> {
        self.facts.work += 30;
        self.unifier.clear();
        let (from, into) = (self.facts.get(equation), self.facts.get(fact));
        let (rule, atom) = (self.unifier.load(&from.atom), self.unifier.load(&into.atom));
        self.unifier.unify(rule.offset(1), atom.offset(position)).then_some(())?;
        let right = rule.offset(1 + from.atom[1].span());
        self.unifier.size_within(atom, 2 * self.size_limit).and(self.unifier.size_within(right, self.size_limit))?;
        let mut both = Vec::new();
        self.unifier.write(&[atom, right], &mut both);
        let (instance, right) = both.split_at(both[0].span());
        let path = into.atom.path(position);
        let at = path.iter().fold(0, |at, &(_, argument)| {
            at + 1 + instance.at(at).arguments().take(argument).map(<[_]>::len).sum::<usize>()
        });
        let goes_up = |is_oriented: bool, from: &Term, to: &Term| !is_oriented && (from == to || is_greater(to, from));
        if goes_up(from.is_oriented, instance.at(at), right)
            || instance.sides().is_some_and(|(l, r)| goes_up(into.is_oriented, l, r))
        {
            return None;
        }
        self.offer(&instance.replaced(at, right), Origin::Overlap(position as u32), &[equation, fact]);
        Some(())
    }

    /// Puts a candidate into the pool, at the weight of its normal form.
    fn offer(&mut self, theorem: &Term, origin: Origin, premises: &[FactId]) {
        let mut normal = theorem.to_vec();
        self.facts.normalize(&mut normal, None);
        self.facts.work += 30 + 2 * theorem.len() as Ticks;
        if normal.len() > self.size_limit || self.facts.is_redundant(&normal) {
            return;
        }
        let larger_side = normal.sides().map_or(normal.len(), |(left, right)| left.len().max(right.len()));
        let Strategy { size_weight, variable_weight, goal_discount, .. } = self.strategy;
        let mut weight = size_weight * (normal.len() + larger_side) as i32;
        if variable_weight != 0 {
            weight += variable_weight * normal.normalized().variable_count() as i32;
        }
        if goal_discount != 0
            && self.goals.iter().any(|goal| normal.arguments().any(|side| occurs_in(side, &goal.atom)))
        {
            weight = weight * size_weight / (size_weight + goal_discount);
        }
        if weight.max(1) as u32 <= self.weight_ceiling {
            self.pool.push(theorem, weight.max(1) as u32, origin, premises);
        }
    }

    fn apply_rules(&mut self, given: FactId) {
        let (system, relevance) = (Arc::clone(&self.system), self.strategy.relevance);
        for (id, rule) in system.rules().filter(|(_, rule)| rule.distance <= relevance) {
            self.facts.work += 2;
            for (number, &start) in rule.premises.iter().enumerate() {
                let atom = &self.facts.get(given).atom;
                if rule.cells[start].head() == atom[0].head() {
                    self.unifier.clear();
                    let (loaded, atom) = (self.unifier.load(&rule.cells), self.unifier.load(atom));
                    if self.unifier.unify(loaded.offset(start), atom) {
                        self.join(id, loaded, (number, given), &mut Vec::new(), self.facts.work + MAX_JOIN);
                    }
                }
            }
        }
    }

    /// Fills the premises of a rule after those in `chosen`. One of them is `given` already.
    fn join(&mut self, id: ClauseId, rule: Loaded, given: (usize, FactId), chosen: &mut Vec<FactId>, deadline: Ticks) {
        let premise = self.system.clause(id).premises.get(chosen.len()).map(|&start| rule.offset(start));
        self.facts.work += 20;
        let Some(atom) = self.unifier.resolve(premise.unwrap_or(rule), 2 * self.size_limit) else { return };
        let Some(premise) = premise else { return self.offer(&atom, Origin::Clause(id), chosen) };
        let options =
            if chosen.len() == given.0 { vec![(given.1, 0)] } else { self.facts.unifiable(&atom, Among::Atoms) };
        let mark = self.unifier.mark();
        for (fact, _) in options {
            let loaded = self.unifier.load(&self.facts.get(fact).atom);
            self.facts.work += 10;
            if self.facts.work < deadline && self.unifier.unify(premise, loaded) {
                chosen.push(fact);
                self.join(id, rule, given, chosen, deadline);
                chosen.pop();
            }
            self.unifier.undo(mark);
        }
    }

    fn try_goals(&mut self) {
        let mut goals = std::mem::take(&mut self.goals);
        goals.retain_mut(|goal| {
            self.facts.normalize(&mut goal.atom, Some(&mut goal.log));
            let proof = self.prove(goal);
            self.proved.extend(proof.map(|proof| (goal.target, proof)));
            proof.is_none()
        });
        self.goals = goals;
    }

    /// Closes the rewritten goal, and undoes its rewrites.
    fn prove(&mut self, goal: &Goal) -> Option<NodeId> {
        let mut proof = self.close(&goal.atom).or_else(|| {
            let (left, right) = goal.atom.sides()?;
            let mirrored = self.close(&apply(Symbol::EQUAL, [right, left]))?;
            self.facts.by(EqualityAxiom::Symmetry, &[mirrored])
        })?;
        for (equation, path) in goal.log.iter().rev() {
            let backward = self.facts.by(EqualityAxiom::Symmetry, &[self.facts.get(*equation).proof])?;
            proof = self.facts.replace(proof, backward, path)?;
        }
        Some(proof)
    }

    fn close(&mut self, atom: &Term) -> Option<NodeId> {
        self.unifier.clear();
        let loaded = self.unifier.load(atom);
        if atom.sides().is_some_and(|(left, _)| self.unifier.unify(loaded.offset(1), loaded.offset(1 + left.len()))) {
            return self.facts.by(EqualityAxiom::Reflexivity, &[]);
        }
        let mut candidates = self.facts.unifiable(atom, Among::Atoms).into_iter().map(|(fact, _)| self.facts.get(fact));
        candidates.find(|fact| self.unifier.unifiable(&fact.atom, atom)).map(|fact| fact.proof)
    }

    pub fn memory(&self) -> usize {
        self.facts.memory() + self.pool.memory()
    }
}

/// Whether a pattern of some size matches a subterm of a goal.
fn occurs_in(pattern: &Term, goal: &Term) -> bool {
    pattern.len() > 4 && goal.subterms().any(|subterm| pattern.subsumes(subterm))
}
