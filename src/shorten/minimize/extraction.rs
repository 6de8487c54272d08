//! The smallest DAG among all derivations seen.
//!
//! The lemmas of many proofs form a hypergraph, with an edge wherever a rule gives one of them from others.
//! Choosing an edge for each lemma so that the goals need the fewest is NP-hard, so the choice is annealed.

use crate::problem::ClauseId;
use crate::proof::{Dag, Proof, Theorems};
use crate::term::{Flat, Index, Term, TermBuf, Unifier};
use fastrand::Rng;
use rustc_hash::FxHashMap;

/// Each new lemma is tried with all others, so the graph starts afresh past this many.
const MAX_LEMMAS: usize = 900;
const MAX_CELLS: usize = 300;
const MAX_EDGES: usize = 40;
const MOVES: usize = 150_000;

#[derive(Clone, PartialEq)]
struct Edge {
    clause: ClauseId,
    premises: Vec<u32>,
}

#[derive(Default)]
pub struct Derivations {
    theorems: Vec<TermBuf>,
    numbers: FxHashMap<TermBuf, u32>,
    /// Of the theorems, frozen.
    index: Index,
    /// The ways to prove each. The first leads to earlier lemmas only.
    edges: Vec<Vec<Edge>>,
    unifier: Unifier,
}

impl Derivations {
    /// Takes in the steps of a proof. Returns, for each subproof, its lemma and which edge of that it is.
    pub fn add(&mut self, proof: &Proof, is_over: &dyn Fn() -> bool) -> Vec<(u32, usize)> {
        if self.theorems.len() > MAX_LEMMAS {
            *self = Self::default();
        }
        let mut steps: Vec<(u32, usize)> = Vec::new();
        for node in proof.dag.ids() {
            let premises = proof.dag[node].premises.iter().map(|&premise| steps[premise as usize].0).collect();
            let (edge, theorem, next) =
                (Edge { clause: proof.dag[node].clause, premises }, proof.theorem(node), self.theorems.len() as u32);
            let lemma = *self.numbers.entry(theorem.to_vec()).or_insert(next);
            if lemma == next {
                self.theorems.push(theorem.to_vec());
                self.edges.push(vec![edge.clone()]);
                self.index.insert(&theorem.frozen(), lemma);
                (0..=lemma)
                    .take(MAX_LEMMAS)
                    .take_while(|_| !is_over())
                    .for_each(|other| self.connect(proof, lemma, other));
            }
            let edges = &mut self.edges[lemma as usize];
            let place = edges.iter().position(|other| *other == edge).unwrap_or(edges.len());
            edges.extend((place == edges.len()).then_some(edge));
            steps.push((lemma, place));
        }
        steps
    }

    /// Adds the edges that detachment gives between two lemmas.
    fn connect(&mut self, proof: &Proof, first: u32, second: u32) {
        let Some(clause) = proof.system.calculus.as_ref().map(|calculus| calculus.detachment) else { return };
        for premises in [[first, second], [second, first]] {
            let theorems: [&Term; 2] = premises.map(|premise| &self.theorems[premise as usize][..]);
            let is_idle = premises[1] > 0
                && proof.system.calculus.as_ref().is_some_and(|calculus| calculus.is_vacuous(theorems[0]));
            let result = (!is_idle)
                .then(|| Theorems::apply(&mut self.unifier, proof.system.clause(clause), &theorems, MAX_CELLS).ok());
            let Some(result) = result.flatten() else { continue };
            self.index.any_unifiable(&result, &mut 0, |lemma| {
                let (edges, edge) = (&mut self.edges[lemma as usize], Edge { clause, premises: premises.to_vec() });
                let is_wanted = !premises.contains(&lemma) && edges.len() < MAX_EDGES && !edges[0].premises.is_empty();
                if is_wanted && result.subsumes(&self.theorems[lemma as usize]) && !edges.contains(&edge) {
                    edges.push(edge);
                }
                false
            });
        }
    }

    /// A proof of the same goals, sought from the given one.
    pub fn smallest(&mut self, proof: &Proof, rng: &mut Rng, is_over: &dyn Fn() -> bool) -> Option<Proof> {
        let steps = self.add(proof, is_over);
        let roots: Vec<u32> = proof.roots.iter().map(|&root| steps[root as usize].0).collect();
        let mut choice = Selection {
            edges: &self.edges,
            chosen: vec![0; self.edges.len()],
            marks: vec![0; self.edges.len()],
            stamp: 0,
            path: Vec::new(),
        };
        steps.iter().rev().for_each(|&(lemma, edge)| choice.chosen[lemma as usize] = edge);
        let (mut used, mut trial) = (Vec::new(), Vec::new());
        choice.collect(&roots, &mut used).then_some(())?;
        let mut best = (used.len(), choice.chosen.clone());
        for step in (0..MOVES).take_while(|step| step % 1024 > 0 || !is_over()) {
            // A lemma that is not used may change too, so that the way to it is short when it is next tried.
            let lemma = if rng.bool() { *rng.choice(&used)? as usize } else { rng.usize(..self.edges.len()) };
            let old = std::mem::replace(&mut choice.chosen[lemma], rng.usize(..self.edges[lemma].len()));
            let temperature = 0.15 + 0.6 * (1.0 - step as f64 / MOVES as f64);
            let allowed = used.len() as f64 - temperature * rng.f64().ln();
            let is_acyclic = old != choice.chosen[lemma] && choice.collect(&[lemma as u32], &mut trial);
            if is_acyclic && choice.collect(&roots, &mut trial) && trial.len() as f64 <= allowed {
                std::mem::swap(&mut used, &mut trial);
                if used.len() < best.0 {
                    best = (used.len(), choice.chosen.clone());
                }
            } else {
                choice.chosen[lemma] = old;
            }
        }
        let edge = |lemma: u32| &self.edges[lemma as usize][best.1[lemma as usize]];
        let (mut dag, mut nodes) = (Dag::default(), vec![0; self.edges.len()]);
        for lemma in crate::proof::post_order(&roots, |lemma| &edge(lemma).premises) {
            let premises: Vec<_> = edge(lemma).premises.iter().map(|&premise| nodes[premise as usize]).collect();
            nodes[lemma as usize] = dag.add(edge(lemma).clause, &premises);
        }
        proof.with(&dag, &roots.iter().map(|&root| nodes[root as usize]).collect::<Vec<_>>()).ok()
    }
}

struct Selection<'a> {
    edges: &'a [Vec<Edge>],
    chosen: Vec<usize>,
    /// `stamp` for a lemma on the current path, and one more for one that is finished.
    marks: Vec<u32>,
    stamp: u32,
    /// The lemmas on the current path, each with the premises that are left to visit.
    path: Vec<(u32, &'a [u32])>,
}

impl Selection<'_> {
    /// Lists the derived lemmas that the roots need. Says false if the choice has a cycle.
    fn collect(&mut self, roots: &[u32], used: &mut Vec<u32>) -> bool {
        self.stamp += 2;
        used.clear();
        roots.iter().all(|&root| self.visit(root, used))
    }

    fn visit(&mut self, mut lemma: u32, used: &mut Vec<u32>) -> bool {
        self.path.clear();
        loop {
            let number = lemma as usize;
            if self.marks[number] == self.stamp {
                return false;
            }
            if self.marks[number] < self.stamp {
                self.marks[number] = self.stamp;
                let premises = &self.edges[number][self.chosen[number]].premises;
                used.extend((!premises.is_empty()).then_some(lemma));
                self.path.push((lemma, premises));
            }
            while let Some((finished, _)) = self.path.pop_if(|(_, rest)| rest.is_empty()) {
                self.marks[finished as usize] = self.stamp + 1;
            }
            let Some((_, rest)) = self.path.last_mut() else { return true };
            (lemma, *rest) = (rest[0], &rest[1..]);
        }
    }
}
