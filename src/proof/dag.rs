//! The minimal DAG of a set of D-terms. Nothing here walks a proof as a tree, or recurses.

use crate::problem::ClauseId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;

/// Premises have lower ids than their conclusions, and equal D-terms have equal ids.
pub type NodeId = u32;

/// An axiom, or a rule with proofs of its premises. For detachment these are the major and the minor.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub clause: ClauseId,
    pub premises: Box<[NodeId]>,
}

impl Node {
    pub fn is_primitive(&self) -> bool {
        self.premises.is_empty()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Dag {
    nodes: Vec<Node>,
    lookup: FxHashMap<Node, NodeId>,
}

impl std::ops::Index<NodeId> for Dag {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

impl Dag {
    pub fn add(&mut self, clause: ClauseId, premises: &[NodeId]) -> NodeId {
        *self.lookup.entry(Node { clause, premises: premises.into() }).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() as NodeId - 1
        })
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn ids(&self) -> std::ops::Range<NodeId> {
        0..self.nodes.len() as NodeId
    }

    /// The distinct subproofs of the roots, each after its premises, majors first.
    pub fn subproofs(&self, roots: &[NodeId]) -> Vec<NodeId> {
        post_order(roots, |node| &self[node].premises)
    }

    /// Copies subproofs of another DAG into this one.
    pub fn import(&mut self, other: &Self, roots: &[NodeId]) -> Vec<NodeId> {
        other.translate(roots, |node, premises| self.add(other[node].clause, premises))
    }

    /// A DAG of just these subproofs, and their ids in it.
    pub fn extract(&self, roots: &[NodeId]) -> (Self, Vec<NodeId>) {
        let mut dag = Self::default();
        let roots = dag.import(self, roots);
        (dag, roots)
    }

    /// Builds a new DAG from the leaves up. `image` gets an old node and its premises' images.
    pub fn rebuild(
        &self,
        roots: &[NodeId],
        mut image: impl FnMut(&mut Self, NodeId, &mut [NodeId]) -> NodeId,
    ) -> (Self, Vec<NodeId>) {
        let mut dag = Self::default();
        let roots = self.translate(roots, |node, premises| image(&mut dag, node, premises));
        (dag, roots)
    }

    /// Folds from the leaves up, once for each distinct subproof.
    pub fn translate<T: Copy>(&self, roots: &[NodeId], mut image: impl FnMut(NodeId, &mut [T]) -> T) -> Vec<T> {
        let (mut images, mut premises) = (FxHashMap::default(), Vec::new());
        for node in self.subproofs(roots) {
            premises.clear();
            premises.extend(self[node].premises.iter().map(|premise| images[premise]));
            images.insert(node, image(node, &mut premises));
        }
        roots.iter().map(|root| images[root]).collect()
    }
}

/// Everything that can be reached from the roots of an acyclic graph, each node after its successors.
pub fn post_order<'a, T: Copy + Eq + Hash + 'a>(roots: &[T], successors: impl Fn(T) -> &'a [T]) -> Vec<T> {
    let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<(T, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
    while let Some((node, is_finished)) = pending.pop() {
        if is_finished {
            order.push(node);
        } else if seen.insert(node) {
            pending.push((node, true));
            pending.extend(successors(node).iter().rev().map(|&next| (next, false)));
        }
    }
    order
}
