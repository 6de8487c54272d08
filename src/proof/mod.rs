//! Proofs as D-terms or refutations, models, and the checker that all must pass.

pub mod check;
mod dag;
pub mod horn;
mod ipt;
mod kripke;
mod measures;
mod mgt;
mod model;
mod names;
mod pruning;
mod rebuild;
mod refutation;
mod saturation;
mod witnesses;

pub use dag::{Dag, Node, NodeId, post_order};
pub use ipt::{Occurrence, Occurrences};
pub use kripke::{Kripke, Semantics};
pub use measures::{Sizes, Subproofs};
pub use mgt::{Failure, Theorems};
pub use model::Model;
pub use refutation::Refutation;
pub use saturation::Saturation;
pub use witnesses::witnesses;

use crate::error::{Error, Result};
use crate::problem::System;
use crate::term::{Term, TermBuf, Unifier};
use std::sync::Arc;

/// A compacted D-term with a root for each goal. Every proof has passed the checker.
#[derive(Clone, Debug)]
pub struct Proof {
    pub(crate) system: Arc<System>,
    /// Which of the system's goals is refuted.
    pub(crate) goal: usize,
    /// Exactly the subproofs of the roots, in the order in which a walk from the roots finishes them.
    pub(crate) dag: Dag,
    pub(crate) roots: Vec<NodeId>,
    pub(crate) theorems: Theorems,
}

/// A proof of either kind.
#[derive(Clone, Debug)]
pub enum Checked {
    DTerm(Proof),
    Refutation(Arc<Refutation>),
}

impl Proof {
    /// Takes the subproofs of `roots` out of a DAG, and checks that they refute the goal.
    pub(crate) fn new(system: &Arc<System>, goal: usize, dag: &Dag, roots: &[NodeId]) -> Result<Self> {
        let proof = Self::unchecked(system, goal, dag, roots)?;
        proof.check()?;
        Ok(proof)
    }

    /// For proofs on the way to a result, which is checked in the end.
    pub(crate) fn unchecked(system: &Arc<System>, goal: usize, dag: &Dag, roots: &[NodeId]) -> Result<Self> {
        let (dag, roots) = dag.extract(roots);
        let theorems = Theorems::of(system, &dag).map_err(|(_, failure)| Error::from(failure))?;
        let proof = Self { system: Arc::clone(system), goal, dag, roots, theorems };
        let mut unifier = Unifier::default();
        let reaches = |(&root, target): (&NodeId, &TermBuf)| unifier.unifiable(proof.theorem(root), target);
        if proof.roots.iter().zip(proof.targets()).all(reaches) {
            Ok(proof)
        } else {
            Err(Error::bad_proof("the proof does not prove its goal"))
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        refutation::checked(&self.refutation(), &self.system.problem)
    }

    /// Another proof of the same goal, not yet checked.
    pub(crate) fn with(&self, dag: &Dag, roots: &[NodeId]) -> Result<Self> {
        Self::unchecked(&self.system, self.goal, dag, roots)
    }

    /// The roots in another DAG, with `new` for every occurrence of the subproof `old`.
    pub(crate) fn substituted(&self, old: NodeId, new: NodeId, dag: &mut Dag) -> Vec<NodeId> {
        self.dag.translate(
            &self.roots,
            |node, premises| if node == old { new } else { dag.add(self.dag[node].clause, premises) },
        )
    }

    /// What the roots must prove.
    pub(crate) fn targets(&self) -> &[TermBuf] {
        &self.system.targets[self.system.goals[self.goal].targets.clone()]
    }

    /// The MGT of a subproof.
    pub(crate) fn theorem(&self, node: NodeId) -> &Term {
        self.theorems.get(node)
    }

    /// The sizes of all roots together.
    pub fn sizes(&self) -> Sizes {
        self.dag.sizes(&self.roots)
    }

    /// The same proof with the first axiom that fits for each irrelevant minor premise.
    pub(crate) fn n_simplified(&self) -> Result<Self> {
        let (dag, roots) = self.dag.rebuild(&self.roots, |dag, node, premises| {
            if let (Some(axiom), Some(minor)) = (self.theorems.stand_in(node), premises.last_mut()) {
                *minor = dag.add(axiom, &[]);
            }
            dag.add(self.dag[node].clause, premises)
        });
        self.with(&dag, &roots)
    }

    /// A number from 1 for each subproof, as in the paper's tables: the axioms first, and then the subproofs
    /// of one root after the other, the largest root first.
    pub(crate) fn labels(&self) -> Vec<usize> {
        let (mut roots, tree_sizes) = (self.roots.clone(), self.dag.tree_sizes());
        roots.sort_by_key(|&root| std::cmp::Reverse(tree_sizes[root as usize]));
        let mut order = self.dag.subproofs(&roots);
        order.sort_by_key(|&node| if self.dag[node].is_primitive() { self.dag[node].clause } else { u32::MAX });
        let mut labels = vec![0; order.len()];
        (1..).zip(order).for_each(|(label, node)| labels[node as usize] = label);
        labels
    }

    /// Whether a premise of a subproof is what Meredith writes as `n`.
    pub(crate) fn is_n(&self, node: NodeId, premise: usize) -> bool {
        let premises = &self.dag[node].premises;
        premise + 1 == premises.len() && self.theorems.stand_in(node) == Some(self.dag[premises[premise]].clause)
    }

    /// The premises of a subproof, without `n`.
    pub(crate) fn relevant_premises(&self, node: NodeId) -> &[NodeId] {
        let premises = &self.dag[node].premises;
        let has_n = !premises.is_empty() && self.is_n(node, premises.len() - 1);
        &premises[..premises.len() - usize::from(has_n)]
    }
}

#[cfg(test)]
mod tests;
