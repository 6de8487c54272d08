//! The DAG of a proof in Graphviz's language, and the labels that pictures of it share.

use super::{Hilbert, meredith, show_theorem};
use crate::problem::notation::Notation;
use crate::proof::{NodeId, Proof};

/// A subproof as a picture shows it.
pub struct Vertex {
    pub label: usize,
    pub formula: String,
    /// Such as `D1.12`. Empty for an axiom.
    pub step: String,
    pub is_goal: bool,
}

/// A vertex for each node. Axioms have the lowest labels.
pub fn vertices(proof: &Proof, notation: Notation) -> Vec<Vertex> {
    let hilbert = Hilbert::of(&proof.system, notation);
    let labels = proof.labels();
    let vertex = |node: NodeId| Vertex {
        label: labels[node as usize],
        formula: show_theorem(proof, hilbert.as_ref(), node),
        step: if proof.dag[node].is_primitive() { String::new() } else { meredith::step(proof, &labels, node) },
        is_goal: proof.roots.contains(&node),
    };
    proof.dag.ids().map(vertex).collect()
}

pub fn write(proof: &Proof, notation: Notation, heading: &str) -> String {
    let mut out =
        format!("/*\n{}*/\ndigraph proof {{\n  node [shape=box, style=rounded];\n", heading.replace("*/", "* /"));
    for (node, Vertex { label, formula, step, is_goal }) in (0..).zip(vertices(proof, notation)) {
        let text = format!("{label}. {formula}{}{step}", if step.is_empty() { "" } else { " = " });
        let text = text.replace('\\', "\\\\").replace('"', "\\\"");
        out += &format!("  n{node} [label=\"{text}\"{}];\n", if is_goal { ", penwidth=2" } else { "" });
        for (number, premise) in proof.relevant_premises(node).iter().enumerate() {
            out += &format!("  n{premise} -> n{node}{};\n", if number == 0 { "" } else { " [style=dashed]" });
        }
    }
    out + "}\n"
}
