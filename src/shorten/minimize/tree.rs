//! One attempt at a smaller tree: tree-size levels that keep only light formulas, seeded with the cheapest
//! known proofs of lemmas, and then subproof replacement from all that they found.

use super::{Minimizer, fresh, pick, random_strategy, replacement};
use crate::proof::{NodeId, Proof};
use crate::search::{Forward, Levels, Order, Store, Strategy, Ticks};
use crate::term::TermBuf;
use fastrand::Rng;
use rustc_hash::FxHashMap;
use std::sync::PoisonError;

/// The smallest lemmas of each attempt go into the library, which keeps twice as many.
const HARVEST: usize = 1_500;
const MAX_LEVEL: u64 = 4_000;
/// A larger proof may stem from dear laws, so every attempt constructs it again from the cheapest.
const LARGE_TREE: u64 = 250;
const MAX_SEED_CELLS: usize = 400;
const MAX_REPLACEMENT: Ticks = 15_000_000;
/// What a lemma of the beam costs, and as much again for each unit of `partners`.
const TICKS_PER_LEMMA: Ticks = 300;

/// For each small lemma, the least tree size known and a proof of that size on the board.
pub type Library = FxHashMap<TermBuf, (u32, NodeId)>;

struct Seed {
    tree_size: u32,
    theorem: TermBuf,
    node: NodeId,
    is_in_proof: bool,
}

pub fn attempt(minimizer: &Minimizer, rng: &mut Rng) {
    let (proof, effort) = (minimizer.proof(), minimizer.effort() / pick(rng, &[1, 2, 4, 10]));
    let mut seeds = seeds(minimizer, &proof, rng.u32(..4) > 0);
    // Single axioms need long chains of large formulas, which PSP levels find and tree-size levels miss.
    let is_by_psp = rng.usize(..4 * proof.system.axioms().count().pow(2).max(1)) == 0;
    let mut store = if is_by_psp {
        fresh::from_axioms(minimizer, &proof, rng)
    } else {
        by_levels(minimizer, &proof, &mut seeds, effort, rng)
    };
    for seed in seeds.iter().rev() {
        if store.cheapest_subsuming(&seed.theorem, &mut 0).is_none_or(|lemma| store[lemma].tree_size > seed.tree_size) {
            store.add_proved(&seed.theorem, u32::MAX, seed.node, seed.tree_size);
        }
    }
    harvest(minimizer, &mut store);
    // Now and then even a larger proof is worth working on, for its other shape.
    let (slack, tree_size) = (pick(rng, &[1, 1, 1, 3]), minimizer.proof().sizes().tree);
    let is_due = slack > 1 || tree_size > LARGE_TREE;
    let constructed = is_due.then(|| fresh::constructed(minimizer, &proof, &mut store)).flatten();
    let mut current =
        constructed.filter(|new| new.sizes().tree / slack < tree_size).unwrap_or_else(|| minimizer.proof());
    // A change of structure opens the way to more, so a store is used for as long as it helps.
    while let Some(smaller) =
        replacement::cheapest(minimizer, &current, &mut store, effort.min(MAX_REPLACEMENT) * pick(rng, &[1, 2, 3]), rng)
    {
        let is_smaller = smaller.sizes().tree < current.sizes().tree;
        current = crate::shorten::quickly_tidied(&smaller);
        minimizer.offer(&current, if is_by_psp { "PSP levels" } else { "tree-size levels" });
        if !is_smaller && rng.bool() || minimizer.is_over() {
            break;
        }
    }
}

/// Takes the seeds that the levels reach.
fn by_levels(minimizer: &Minimizer, proof: &Proof, seeds: &mut Vec<Seed>, effort: Ticks, rng: &mut Rng) -> Store {
    let tree_sizes = proof.dag.tree_sizes();
    let largest = proof.roots.iter().map(|&root| tree_sizes[root as usize]).max().unwrap_or(0);
    let last_level = largest.min(pick(rng, &[MAX_LEVEL, 1000, 400, 200, 100, 50, 25])).max(1);
    let partners = pick(rng, &[1, 1, 2, 4]);
    let with_proof = rng.u32(..4) > 0;

    let beam = (effort / (TICKS_PER_LEMMA * (1 + partners as Ticks) * last_level)).max(2) as usize;
    let strategy = Strategy { beam, partners, size_limit: pick(rng, &[5.0, 20.0, 20.0]), ..random_strategy(rng) };
    let mut levels = Levels::new(Forward::silent(&strategy, &minimizer.board), Order::TreeSize);
    while (levels.level() as u64) < last_level
        && levels.forward.work < 2 * effort
        && levels.forward.memory() < minimizer.memory / 2
        && !minimizer.is_over()
    {
        if levels.advance() {
            let level = levels.level() as u32;
            let is_due = |seed: &mut Seed| seed.tree_size <= level;
            let due: Vec<_> =
                std::iter::from_fn(|| seeds.pop_if(is_due)).filter(|seed| with_proof || !seed.is_in_proof).collect();
            due.iter().filter(|seed| seed.tree_size == level).for_each(|seed| plant(&mut levels, seed));
            if fresh::has_goals(&levels.forward.store, proof) {
                break;
            }
        }
    }
    levels.forward.store
}

/// The proof's own lemmas and the library's, the cheapest last.
fn seeds(minimizer: &Minimizer, proof: &Proof, with_library: bool) -> Vec<Seed> {
    let nodes = minimizer.board.dag().import(&proof.dag, &proof.dag.ids().collect::<Vec<_>>());
    let own = proof.dag.ids().zip(nodes).zip(proof.dag.tree_sizes()).filter_map(|((id, node), tree_size)| {
        Some(Seed {
            tree_size: tree_size.try_into().ok()?,
            theorem: proof.theorem(id).to_vec(),
            node,
            is_in_proof: true,
        })
    });
    let library = minimizer.library.lock().unwrap_or_else(PoisonError::into_inner);
    let known = library.iter().filter(|_| with_library);
    let known = known.map(|(theorem, &(tree_size, node))| Seed {
        tree_size,
        theorem: theorem.clone(),
        node,
        is_in_proof: false,
    });
    let mut seeds: Vec<_> = own.chain(known).filter(|seed| seed.theorem.len() <= MAX_SEED_CELLS).collect();
    seeds.sort_by_key(|seed| std::cmp::Reverse((seed.tree_size, seed.theorem.len())));
    seeds
}

/// Puts a seed into the level just closed, unless a lemma says as much for no more.
fn plant(levels: &mut Levels, seed: &Seed) {
    let lemma = levels.forward.store.cheapest_subsuming(&seed.theorem, &mut levels.forward.work).unwrap_or_else(|| {
        let lemma = levels.forward.add_proved(&seed.theorem, seed.node, seed.tree_size);
        levels.adopt(lemma);
        lemma
    });
    if seed.is_in_proof {
        levels.favour(lemma);
    }
}

fn harvest(minimizer: &Minimizer, store: &mut Store) {
    let mut lemmas: Vec<_> = store.ids().collect();
    lemmas.sort_by_key(|&lemma| store.theorem(lemma).len());
    let mut library = minimizer.library.lock().unwrap_or_else(PoisonError::into_inner);
    for &lemma in lemmas.iter().take(HARVEST) {
        let tree_size = store[lemma].tree_size;
        if library.get(store.theorem(lemma)).is_none_or(|&(known, _)| tree_size < known) {
            let node = store.export(lemma, &mut minimizer.board.dag());
            library.insert(store.theorem(lemma).to_vec(), (tree_size, node));
        }
    }
    if library.len() > 2 * HARVEST {
        let mut ranks: Vec<_> = library.iter().map(|(theorem, &(tree_size, _))| (theorem.len(), tree_size)).collect();
        let cut = *ranks.select_nth_unstable(2 * HARVEST).1;
        library.retain(|theorem, &mut (tree_size, _)| (theorem.len(), tree_size) < cut);
    }
}
