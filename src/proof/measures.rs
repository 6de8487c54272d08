//! The paper's measures and orderings of D-terms.

use super::{Dag, NodeId};
use std::fmt;

/// The dimensions of a proof. With several roots, tree sizes add up and the greatest height counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// The number of distinct compound subproofs.
    pub compacted: usize,
    /// The number of rule applications when nothing is shared. It saturates at `u64::MAX`.
    pub tree: u64,
    /// The number of nodes of the trees, as records count: 2 × tree size + 1 for one proof by detachment.
    pub steps: u64,
    /// The number of edges on the longest path from a root to an axiom.
    pub height: u32,
}

impl fmt::Display for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { compacted, tree, steps, height } = *self;
        let at_least = |count| if count == u64::MAX { "at least " } else { "" };
        let (tree, steps) = (format!("{}{tree}", at_least(tree)), format!("{}{steps}", at_least(steps)));
        write!(f, "compacted size {compacted}, tree size {tree} ({steps} steps), height {height}")
    }
}

impl Dag {
    pub fn sizes(&self, roots: &[NodeId]) -> Sizes {
        let join = |all: Sizes, one: &Sizes| Sizes {
            compacted: 0,
            tree: all.tree.saturating_add(one.tree),
            steps: all.steps.saturating_add(one.steps),
            height: all.height.max(one.height),
        };
        let mut compacted = 0;
        let each = self.translate(roots, |_, premises: &mut [Sizes]| {
            let inner = u32::from(!premises.is_empty());
            compacted += inner as usize;
            let below = premises.iter().fold(Sizes { tree: inner.into(), steps: 1, ..Sizes::default() }, join);
            Sizes { height: below.height + inner, ..below }
        });
        Sizes { compacted, ..each.iter().fold(Sizes::default(), join) }
    }

    /// The tree size of each node.
    pub fn tree_sizes(&self) -> Vec<u64> {
        let mut sizes: Vec<u64> = Vec::with_capacity(self.count());
        for premises in self.ids().map(|node| &self[node].premises) {
            let own = u64::from(!premises.is_empty());
            sizes.push(premises.iter().fold(own, |sum, &premise| sum.saturating_add(sizes[premise as usize])));
        }
        sizes
    }
}

/// For each node of a DAG, the set of its strict compound subproofs, as bits.
pub struct Subproofs {
    is_compound: Vec<bool>,
    strict: Vec<Vec<u64>>,
}

impl Subproofs {
    pub fn of(dag: &Dag) -> Self {
        let is_compound = dag.ids().map(|node| !dag[node].is_primitive()).collect();
        let mut subproofs = Self { is_compound, strict: Vec::with_capacity(dag.count()) };
        for node in dag.ids() {
            subproofs.strict.push(subproofs.below(&dag[node].premises));
        }
        subproofs
    }

    /// The strict compound subproofs of any D-term with these premises.
    fn below(&self, premises: &[NodeId]) -> Vec<u64> {
        let mut bits = vec![0; self.is_compound.len().div_ceil(64)];
        for &premise in premises {
            bits.iter_mut().zip(&self.strict[premise as usize]).for_each(|(bits, more)| *bits |= more);
            bits[premise as usize / 64] |= u64::from(self.is_compound[premise as usize]) << (premise % 64);
        }
        bits
    }

    /// Whether `inner` is compound and a strict subproof of `outer`.
    pub fn contains(&self, outer: NodeId, inner: NodeId) -> bool {
        self.strict[outer as usize][inner as usize / 64] >> (inner % 64) & 1 == 1
    }

    pub fn compacted_size(&self, node: NodeId) -> usize {
        let strict: u32 = self.strict[node as usize].iter().map(|bits| bits.count_ones()).sum();
        strict as usize + usize::from(self.is_compound[node as usize])
    }

    /// The sum of the compacted sizes of all distinct subproofs.
    pub fn sc_size(&self, roots: &[NodeId]) -> usize {
        let bits = self.below(roots);
        let nodes = (0..self.strict.len()).filter(|node| bits[node / 64] >> (node % 64) & 1 == 1);
        nodes.map(|node| self.compacted_size(node as NodeId)).sum()
    }

    /// The compaction ordering `d ≥c e`, for an `e` with these premises.
    pub fn at_least(&self, d: NodeId, premises: &[NodeId]) -> bool {
        self.below(premises).iter().zip(&self.strict[d as usize]).all(|(of_e, of_d)| of_e & !of_d == 0)
    }

    /// The strict compaction ordering `d >c e`, for an `e` with these premises.
    pub fn greater(&self, d: NodeId, premises: &[NodeId]) -> bool {
        self.at_least(d, premises) && self.below(premises) != self.strict[d as usize]
    }
}
