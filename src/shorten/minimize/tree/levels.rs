//! Tree-size levels that keep only light formulas. Unlike an ascent, they take any system.

use super::library::Seed;
use super::stock::largest_root;
use crate::proof::Proof;
use crate::search::{Forward, Levels, Order, Store, Strategy, Ticks};
use crate::shorten::minimize::{Minimizer, fresh, pick, random_strategy};
use fastrand::Rng;

const MAX_LEVEL: u64 = 4_000;
/// What a lemma of the beam costs, and as much again for each unit of `partners`.
const TICKS_PER_LEMMA: Ticks = 300;

/// Takes the seeds that the levels reach.
pub fn lemmas(minimizer: &Minimizer, proof: &Proof, seeds: &mut Vec<Seed>, effort: Ticks, rng: &mut Rng) -> Store {
    let last_level = largest_root(proof).min(pick(rng, &[MAX_LEVEL, 1000, 400, 200, 100, 50, 25])).max(1);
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
