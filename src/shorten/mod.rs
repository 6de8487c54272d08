//! Smaller proofs of the same theorems.

mod combinatory;
mod minimize;
pub mod reductions;

pub use combinatory::{Combinator, Compressed, Factor, Generalized, Leaf};
pub use minimize::{Best, Measure, Minimizer, TreeBound};
pub use reductions::Reduction;

use crate::error::Result;
use crate::proof::{Dag, NodeId, Proof};
use crate::term::Index;

/// Proofs with more subproofs than this are not worth C-reducing unasked.
const SMALL: usize = 70;
/// Nor are those for whose subproofs the rules could make more replacements.
const FEW_REPLACEMENTS: usize = 20_000;
const FEW_IPTS: usize = 20_000;

/// The cheap reductions that every proof gets. The result is checked.
pub fn tidy(proof: &Proof) -> Result<Proof> {
    let mut tidy = quickly_tidied(proof);
    let tuples = proof.system.rules().map(|(_, rule)| tidy.dag.count().saturating_pow(rule.premises.len() as u32));
    let replacements = tuples.fold(0, usize::saturating_add);
    if tidy.dag.count() <= SMALL && replacements <= FEW_REPLACEMENTS {
        tidy = reductions::exhaust(&tidy, &[Reduction::N, Reduction::C], FEW_IPTS, None, &|_| ()).proof;
    }
    tidy.check().map(|()| tidy)
}

/// n-simplifies, and proves no lemma twice.
fn quickly_tidied(proof: &Proof) -> Proof {
    let mut best = proof.n_simplified().unwrap_or_else(|_| proof.clone());
    while let Some(better) =
        merged(&best).and_then(|merged| merged.n_simplified()).ok().filter(|new| new.dag.count() < best.dag.count())
    {
        best = better;
    }
    best
}

/// Replaces each subproof by one with a smaller tree that proves as much.
fn merged(proof: &Proof) -> Result<Proof> {
    let (tree_sizes, mut order): (_, Vec<NodeId>) = (proof.dag.tree_sizes(), proof.dag.ids().collect());
    order.sort_by_key(|&node| tree_sizes[node as usize]);
    let (mut dag, mut index, mut images) = (Dag::default(), Index::default(), vec![0; order.len()]);
    for node in order {
        let mut earliest: Option<NodeId> = None;
        index.each_generalization(proof.theorem(node), &mut 0, |image| {
            earliest = Some(earliest.map_or(image, |other| other.min(image)))
        });
        images[node as usize] = earliest.unwrap_or_else(|| {
            let premises: Vec<_> = proof.dag[node].premises.iter().map(|&premise| images[premise as usize]).collect();
            let image = dag.add(proof.dag[node].clause, &premises);
            index.insert(proof.theorem(node), image);
            image
        });
    }
    proof.with(&dag, &proof.roots.iter().map(|&root| images[root as usize]).collect::<Vec<_>>())
}
