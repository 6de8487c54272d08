//! Makes what a search backward ends in: a store of cheap lemmas, and derived rules.

use super::ascent::{Ascent, BYTES_PER_LEMMA, Guide, Judge, Origin, Settings, Use};
use super::levels;
use super::rules::Rules;
use crate::proof::Proof;
use crate::search::{Board, PackedRule, Store, Ticks};
use crate::shorten::minimize::{Minimizer, fresh, pick};
use crate::term::Term;
use fastrand::Rng;
use std::sync::Arc;

const TICKS_PER_LEMMA: Ticks = 1_200;
/// No ascent goes further.
const MAX_TREE_SIZE: u64 = 1 << 24;
const SHORT_TREE: u64 = 100;
const FEWEST_RULES: usize = 3_000;
const MOST_RULES: usize = 60_000;
const DEAREST_RULE: u64 = 120;

/// The searches that make a store.
#[derive(Clone, Copy)]
enum Source {
    /// These levels take no heed of tree size, but find other chains.
    Psp,
    Levels,
    Broad,
    Sparse,
    Deep,
}

impl Source {
    fn random(proof: &Proof, rng: &mut Rng) -> Self {
        use Source::*;
        let axioms = proof.system.axioms().count().max(1);
        if rng.usize(..8 * axioms * axioms) == 0 {
            Psp
        } else if axioms > 1 {
            pick(rng, &[Broad, Broad, Broad, Broad, Broad, Broad, Broad, Deep])
        } else if is_short(proof) {
            pick(rng, &[Levels, Levels, Levels, Sparse, Sparse, Deep])
        } else {
            pick(rng, &[Levels, Broad, Deep, Deep, Deep, Deep, Deep, Deep])
        }
    }
}

/// A store with the lemmas of the library and of a known proof among its own.
pub fn lemmas(minimizer: &Minimizer, known: Option<&Proof>, effort: Ticks, rng: &mut Rng) -> Store {
    let (best, mut seeds) = (minimizer.proof(), minimizer.library().seeds(&minimizer.board, known));
    let mut store = match (Source::random(&best, rng), PackedRule::only_rule_of(&best.system)) {
        (Source::Psp, _) => fresh::from_axioms(minimizer, &best, rng),
        (Source::Levels, _) | (_, None) => levels::lemmas(minimizer, &best, &mut seeds, effort, rng),
        (source, Some(rule)) => {
            let count = affordable(minimizer, effort);
            let last = (largest_root(&best) / pick(rng, &[1, 1, 1, 2, 4])).clamp(1, MAX_TREE_SIZE) as u32;
            let settings = match source {
                Source::Deep => Settings::deep(count, last, rng),
                Source::Sparse => Settings::sparse(2 * count, last, rng),
                _ => Settings::broad(count, last, rng),
            };
            let (guided, favour) = (count / pick(rng, &[8, 20, 100]), pick(rng, &[3, 30, 300]));
            let guide = match (source, known) {
                // What is known draws the search to its likes.
                (Source::Deep, None) if rng.bool() => Guide::default(),
                _ => minimizer.library().guide(&minimizer.board, guided, known.map(|proof| (proof, favour))),
            };
            ascend(&minimizer.board, &rule, guide, settings, &|| minimizer.is_over())
        }
    };
    for seed in seeds.iter().rev() {
        if store.cheapest_subsuming(&seed.theorem, &mut 0).is_none_or(|lemma| store[lemma].tree_size > seed.tree_size) {
            store.add_proved(&seed.theorem, u32::MAX, seed.node, seed.tree_size);
        }
    }
    store
}

/// Learns the library's rules again if the effort buys twice as many, and at times if it buys half.
pub fn renew_rules(minimizer: &Minimizer, effort: Ticks, rng: &mut Rng) {
    let count = (affordable(minimizer, effort) * pick(rng, &[1, 2])).clamp(FEWEST_RULES, MOST_RULES);
    let last = (largest_root(&minimizer.proof()) / 3).clamp(8, DEAREST_RULE);
    let mut library = minimizer.library();
    let is_due = count >= 2 * library.breadth_of_rules || 2 * count >= library.breadth_of_rules && rng.bool();
    if !is_due {
        return;
    }
    library.breadth_of_rules = count;
    let guide = library.guide_for_rules(&minimizer.board, count / 20);
    drop(library);
    let settings = Settings::for_rules(count, last as u32, rng);
    let rules = Rules::learn(&minimizer.board, guide, settings, &|| minimizer.is_over());
    minimizer.library().rules = rules.map(Arc::new);
}

/// Whether one wide search may well find the best proof.
pub fn is_short(proof: &Proof) -> bool {
    largest_root(proof) <= SHORT_TREE
}

pub fn largest_root(proof: &Proof) -> u64 {
    let tree_sizes = proof.dag.tree_sizes();
    proof.roots.iter().map(|&root| tree_sizes[root as usize]).max().unwrap_or(0)
}

/// The lemmas that an effort buys.
fn affordable(minimizer: &Minimizer, effort: Ticks) -> usize {
    ((effort / TICKS_PER_LEMMA) as usize).min(minimizer.memory / BYTES_PER_LEMMA).max(100)
}

impl Judge for Board {
    fn use_of(&self, theorem: &Term) -> Use {
        let is_vacuous = self.system.calculus.as_ref().is_some_and(|calculus| calculus.is_vacuous(theorem));
        if is_vacuous { Use::MinorOnly } else { Use::Any }
    }

    /// Weakly so: `B` may be a tautology in `x -> B`.
    fn is_organic(&self, theorem: &Term) -> bool {
        let Some(valuation) = self.valuation() else { return true };
        let mut truths = Vec::new();
        valuation.sample(theorem, &mut truths);
        // The predicate and the whole formula come first, and in `x -> B` two more cells.
        let first_part = if self.use_of(theorem) == Use::MinorOnly { 4 } else { 2 };
        (first_part..theorem.len()).all(|at| theorem[at].span() == 1 || truths[at] != u64::MAX)
    }
}

fn ascend(board: &Board, rule: &PackedRule, guide: Guide, settings: Settings, is_over: &dyn Fn() -> bool) -> Store {
    let axioms: Vec<_> = board.system.axioms().map(|(id, axiom)| (Origin::Axiom(id), axiom.cells.clone())).collect();
    let (mut ascent, mut store) = (Ascent::new(rule, &axioms, board, guide, settings), Store::default());
    ascent.run(is_over);
    for lemma in 0..ascent.lemmas.len() as u32 {
        let origin = ascent.lemmas[lemma as usize].origin;
        let theorem = ascent.theorem(lemma);
        match origin {
            Origin::Axiom(clause) => store.add_unindexed(theorem, u32::MAX, clause, &[]),
            Origin::Step(premises) => store.add_unindexed(theorem, u32::MAX, rule.id, &premises),
            Origin::Hole => unreachable!("no leaf is a hole"),
        };
        if board.use_of(theorem) == Use::MinorOnly {
            store.mark_vacuous(lemma);
        }
    }
    store.update_index();
    store
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Problem, System};
    use crate::search::Exhaustive;

    fn ascent(system: &Arc<System>, guide: Guide, lemmas: usize, last: u32) -> Store {
        let (board, rule) = (Board::new(system, Vec::new()), PackedRule::only_rule_of(system).unwrap());
        let settings =
            Settings { per_doubling: 0, inorganic: 0, ..Settings::broad(lemmas, last, &mut Rng::with_seed(0)) };
        ascend(&board, &rule, guide, settings, &|| false)
    }

    #[test]
    fn a_wide_ascent_has_the_least_trees() {
        let axioms = ["CpCqp", "CCpCqrCCpqCpr", "CCNpNqCqp"];
        let system = Arc::new(System::new(Problem::from_formulas(&axioms, &["Cpp"]).unwrap()));
        let (store, mut all) = (ascent(&system, Guide::default(), 50_000, 4), Exhaustive::new(&system).unwrap());
        while all.level() < 4 {
            all.advance().unwrap();
        }
        for level in 0..=4 {
            for theorem in all.lemmas_of(level).map(|lemma| all.theorem(lemma)) {
                assert_eq!(store[store.cheapest_subsuming(&theorem, &mut 0).unwrap()].tree_size as usize, level);
            }
        }
    }

    #[test]
    fn a_guide_is_followed_past_the_beam_with_cheaper_lemmas() {
        let proof = Proof::parse("CpCqp = 1\nCCpCqrCCpqCpr = 2\nD2D1D2D1D2D1DDD211DD211").unwrap();
        let store = ascent(&proof.system, Guide::new(proof.dag.clone()), 100, 3);
        let lemma = store.cheapest_subsuming(&proof.targets()[0], &mut 0).unwrap();
        assert!(u64::from(store[lemma].tree_size) <= proof.sizes().tree - 3);
    }
}
