//! Properties of a subproof as a D-term: DC to DKR.

use super::{count, yes_no};
use crate::proof::{NodeId, Proof, Subproofs};

pub struct Structure<'a> {
    proof: &'a Proof,
    pub labels: Vec<usize>,
    tree_sizes: Vec<u64>,
    heights: Vec<u64>,
    incoming: Vec<u64>,
    repeats: Vec<u64>,
    /// To the left and to the right: the run of edges from the node itself, and the longest run below it.
    runs: Vec<[(u64, u64); 2]>,
}

impl<'a> Structure<'a> {
    pub fn of(proof: &'a Proof) -> Self {
        let nodes = proof.dag.count();
        let (mut heights, mut runs) = (Vec::<u64>::new(), Vec::<[(u64, u64); 2]>::new());
        for premises in proof.dag.ids().map(|node| &proof.dag[node].premises) {
            heights.push(premises.iter().map(|&premise| heights[premise as usize] + 1).max().unwrap_or(0));
            runs.push([0, 1].map(|side| {
                let next = [premises.first(), premises.last()][side];
                let own = next.map_or(0, |&next| runs[next as usize][side].0 + 1);
                (own, premises.iter().map(|&premise| runs[premise as usize][side].1).fold(own, u64::max))
            }));
        }
        let (mut incoming, mut repeats) = (vec![0; nodes], vec![0_u64; nodes]);
        proof.roots.iter().for_each(|&root| repeats[root as usize] += 1);
        for node in proof.dag.ids().rev() {
            for &premise in proof.relevant_premises(node) {
                incoming[premise as usize] += 1;
                repeats[premise as usize] = repeats[premise as usize].saturating_add(repeats[node as usize]);
            }
        }
        Self { proof, labels: proof.labels(), tree_sizes: proof.dag.tree_sizes(), heights, incoming, repeats, runs }
    }

    pub fn cells(&self, node: NodeId, subproofs: &Subproofs) -> Vec<String> {
        let at = node as usize;
        let (compacted, tree) = (subproofs.compacted_size(node) as u64, self.tree_sizes[at]);
        let sizes =
            [compacted, tree, self.heights[at], subproofs.sc_size(&[node]) as u64, self.incoming[at], self.repeats[at]];
        let rest = [self.relation(node, subproofs), yes_no(compacted == tree)];
        sizes.map(count).into_iter().chain(rest).chain(self.runs[at].map(|(_, longest)| count(longest))).collect()
    }

    fn relation(&self, node: NodeId, subproofs: &Subproofs) -> String {
        let dag = &self.proof.dag;
        let [major, minor] = dag[node].premises[..] else { return "-".into() };
        let is_within = |inner: NodeId, outer: NodeId| match dag[inner].is_primitive() {
            true => dag.subproofs(&[outer]).contains(&inner),
            false => subproofs.contains(outer, inner),
        };
        let is_n = self.proof.is_n(node, 1);
        let relation = match () {
            () if major == minor => "=",
            () if is_n || is_within(minor, major) => "|>",
            () if is_within(major, minor) => "<|",
            () if subproofs.greater(major, &dag[minor].premises) => ">c",
            () if subproofs.greater(minor, &dag[major].premises) => "<c",
            () => return "-".into(),
        };
        let label = |premise: NodeId| {
            if dag[premise].is_primitive() { self.labels[premise as usize].to_string() } else { String::new() }
        };
        format!("{}{relation}{}", label(major), if is_n { "n".into() } else { label(minor) })
    }
}
