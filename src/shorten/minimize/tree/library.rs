//! The cheapest known proofs of small formulas, which all attempts share.

use super::ascent::{Guide, HOLE};
use super::rules::Rules;
use crate::proof::{NodeId, Proof};
use crate::search::{Board, Store};
use crate::term::TermBuf;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// At least so many of an attempt's smallest lemmas are looked at, or this part of them.
const LEAST_HARVEST: usize = 1_500;
const HARVESTED_PART: usize = 16;
const USES_OF_A_LAW: u32 = 10;
const MAX_SEED_CELLS: usize = 400;

#[derive(Clone, Copy)]
struct Entry {
    tree_size: u32,
    /// The proof on the board.
    node: NodeId,
}

#[derive(Default)]
pub struct Library {
    entries: FxHashMap<TermBuf, Entry>,
    capacity: usize,
    pub rules: Option<Arc<Rules>>,
    /// That of the last ascent for rules, which may still be under way.
    pub breadth_of_rules: usize,
}

pub struct Seed {
    pub tree_size: u32,
    pub theorem: TermBuf,
    pub node: NodeId,
    pub is_in_proof: bool,
}

impl Library {
    pub fn harvest(&mut self, board: &Board, store: &mut Store) {
        let count = LEAST_HARVEST.max(store.ids().len() / HARVESTED_PART);
        let mut lemmas: Vec<_> = store.ids().collect();
        lemmas.sort_by_key(|&lemma| store.theorem(lemma).len());
        for &lemma in lemmas.iter().take(count) {
            let tree_size = store[lemma].tree_size;
            if self.entries.get(store.theorem(lemma)).is_none_or(|known| tree_size < known.tree_size) {
                let node = store.export(lemma, &mut board.dag());
                self.entries.insert(store.theorem(lemma).to_vec(), Entry { tree_size, node });
            }
        }
        self.capacity = self.capacity.max(2 * count);
        if self.entries.len() > self.capacity {
            let cut = *self.ranks().select_nth_unstable(self.capacity).1;
            self.entries.retain(|theorem, entry| (theorem.len(), entry.tree_size, entry.node) < cut);
        }
    }

    fn ranks(&self) -> Vec<(usize, u32, NodeId)> {
        self.entries.iter().map(|(theorem, entry)| (theorem.len(), entry.tree_size, entry.node)).collect()
    }

    fn smallest(&self, count: usize) -> Vec<NodeId> {
        let mut ranks = self.ranks();
        ranks.sort_unstable();
        ranks.iter().take(count).map(|&(.., node)| node).collect()
    }

    /// So many of the smallest formulas and rules, and the laws of a store. Each formula comes as a rule too.
    pub fn guide_for_rules(&self, board: &Board, count: usize, store: &mut Store) -> Guide {
        let laws = board.targets[board.system.targets.len()..].iter();
        let laws: Vec<_> = laws.filter_map(|law| store.cheapest_subsuming(law, &mut 0)).collect();
        let mut roots = self.smallest(count);
        roots.extend(laws.iter().map(|&law| store.export(law, &mut board.dag())));
        let (mut dag, roots) = board.dag().extract(&roots);
        let hole = dag.add(HOLE, &[]);
        if let Some(calculus) = &board.system.calculus {
            for &root in &roots {
                let rule = dag.add(calculus.detachment, &[root, hole]);
                dag.add(calculus.detachment, &[rule, hole]);
            }
        }
        self.rules.iter().for_each(|rules| rules.export(count, &mut dag));
        let mut guide = Guide::new(dag);
        guide.favour(&roots[roots.len() - laws.len()..], USES_OF_A_LAW);
        guide
    }

    /// The proofs of so many of the smallest formulas, and a proof whose steps are credited with some uses.
    pub fn guide(&self, board: &Board, count: usize, proof: Option<(&Proof, u32)>) -> Guide {
        let (mut dag, _) = board.dag().extract(&self.smallest(count));
        let Some((proof, uses)) = proof else { return Guide::new(dag) };
        let roots = dag.import(&proof.dag, &proof.roots);
        let mut guide = Guide::new(dag);
        guide.favour(&roots, uses);
        guide
    }

    /// Its lemmas and those of a proof, the cheapest last.
    pub fn seeds(&self, board: &Board, proof: Option<&Proof>) -> Vec<Seed> {
        let seed = |(theorem, &Entry { tree_size, node }): (&TermBuf, _)| Seed {
            tree_size,
            theorem: theorem.clone(),
            node,
            is_in_proof: false,
        };
        let mut seeds: Vec<_> = self.entries.iter().map(seed).collect();
        if let Some(proof) = proof {
            let nodes = board.dag().import(&proof.dag, &proof.dag.ids().collect::<Vec<_>>());
            for ((id, node), tree_size) in proof.dag.ids().zip(nodes).zip(proof.dag.tree_sizes()) {
                if let (Ok(tree_size), ..=MAX_SEED_CELLS) = (tree_size.try_into(), proof.theorem(id).len()) {
                    seeds.push(Seed { tree_size, theorem: proof.theorem(id).to_vec(), node, is_in_proof: true });
                }
            }
        }
        seeds.sort_by_key(|seed| std::cmp::Reverse((seed.tree_size, seed.theorem.len())));
        seeds
    }
}
