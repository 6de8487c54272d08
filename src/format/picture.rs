//! A proof as the graph that DOT and SVG draw.

use super::{Hilbert, derivation, meredith, preamble, show_theorem};
use crate::problem::notation::Notation;
use crate::proof::{NodeId, Proof, Refutation};

/// A subproof or a step.
pub struct Vertex {
    pub label: usize,
    pub formula: String,
    /// Such as `D1.12`. Empty for an axiom.
    pub step: String,
    pub is_goal: bool,
    /// Their places among the vertices, the main one first.
    pub premises: Vec<usize>,
}

pub struct Picture {
    pub vertices: Vec<Vertex>,
    /// The proof's size, and what the two kinds of edge mean.
    pub size: String,
    pub edges: &'static str,
    /// What the letters of the rules mean, unless that goes without saying.
    pub rules: Vec<String>,
}

impl Picture {
    /// Axioms have the lowest labels.
    pub fn of_proof(proof: &Proof, notation: Notation) -> Self {
        let hilbert = Hilbert::of(&proof.system, notation);
        let labels = proof.labels();
        let is_premise = |node| hilbert.as_ref().is_some_and(|hilbert| hilbert.is_premise(proof.dag[node].clause));
        let vertex = |node: NodeId| Vertex {
            label: labels[node as usize],
            formula: show_theorem(proof, hilbert.as_ref(), node) + if is_premise(node) { "  (premise)" } else { "" },
            step: if proof.dag[node].is_primitive() { String::new() } else { meredith::step(proof, &labels, node) },
            is_goal: proof.roots.contains(&node),
            premises: proof.relevant_premises(node).iter().map(|&premise| premise as usize).collect(),
        };
        let rules = hilbert.as_ref().map_or(Vec::new(), |hilbert| preamble::lettered_rules(hilbert, notation));
        let edges = "Solid: major premise. Dashed: minor premise. n: any premise will do.";
        Self { vertices: proof.dag.ids().map(vertex).collect(), size: proof.sizes().to_string(), edges, rules }
    }

    pub fn of_refutation(refutation: &Refutation) -> Self {
        let steps = &refutation.problem.steps;
        let vertex = |(place, line): (usize, derivation::Line)| {
            let premises = steps[place].parents.clone();
            let labels: Vec<_> = premises.iter().map(|premise| (premise + 1).to_string()).collect();
            let step = if premises.is_empty() { String::new() } else { format!("{} {}", line.rule, labels.join(",")) };
            Vertex { label: place + 1, formula: line.formula, step, is_goal: place + 1 == steps.len(), premises }
        };
        let vertices = derivation::lines(steps, &refutation.problem).into_iter().enumerate().map(vertex).collect();
        Self { vertices, size: refutation.size(), edges: "Solid: first parent. Dashed: the others.", rules: Vec::new() }
    }
}
