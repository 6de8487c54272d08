//! Attempts at a smaller tree. Each makes a store of cheap lemmas by a search from the axioms, and then searches
//! backward from the goals and from each place in a proof, down to those lemmas.

mod ascent;
mod descent;
mod levels;
mod library;
mod replacement;
mod rules;
mod spine;

pub use library::Library;

use super::{Minimizer, fresh, knob, pick};
use crate::proof::Proof;
use crate::search::{PackedRule, Store, Ticks};
use crate::term::Term;
use ascent::{Ascent, BYTES_PER_LEMMA, Origin, Use};
use fastrand::Rng;
use rules::Rules;

/// No ascent goes further.
const MAX_TREE_SIZE: u64 = 1 << 20;
/// A larger proof may stem from dear laws, so it is constructed again from the cheapest.
const LARGE_TREE: u64 = 250;
const MAX_REPLACEMENT: Ticks = 15_000_000;
const TICKS_PER_LEMMA: Ticks = 800;
const MAX_RULES: usize = 60_000;

/// What a thread keeps from one attempt to the next.
#[derive(Default)]
pub struct Workshop {
    rules: Option<Rules>,
}

impl Workshop {
    pub fn attempt(&mut self, minimizer: &Minimizer, rng: &mut Rng) {
        let (board, best) = (&minimizer.board, minimizer.proof());
        if std::env::var_os("EXP").is_some() {
            return experiment(minimizer, &best, rng);
        }
        let effort = minimizer.effort() / knob(rng, "effort", &[1, 2, 4, 10]);
        // A proof of another shape is only found by one who does not know the best.
        let known = Some(&best).filter(|_| knob(rng, "known", &[0, 1, 1]) == 1);
        let start = std::time::Instant::now();
        let mut store = lemmas(minimizer, known, effort, rng);
        minimizer.library().harvest(board, &mut store);
        log::trace!("{} lemmas in {:?} for {effort}", store.ids().len(), start.elapsed());
        if self.rules.is_none() || knob(rng, "renew", &[0, 1]) == 1 {
            let start = std::time::Instant::now();
            self.rules = learn_rules(minimizer, &best, effort, rng);
            log::trace!("{:?} rules in {:?}", self.rules.as_ref().map(|r| (r.families.len(), r.families.iter().map(|f| f.rules.len()).sum::<usize>(), r.families.iter().flat_map(|f| &f.rules).filter(|r| r.premises.len() == 2).count())), start.elapsed());
        }
        let mut current = self.start(minimizer, known, &mut store, effort, rng).unwrap_or_else(|| minimizer.proof());
        // A change of structure opens the way to more, so a store is used for as long as it helps.
        while !minimizer.is_over() {
            let (effort, rules) = (effort.min(MAX_REPLACEMENT * knob(rng, "maxr", &[1])) * pick(rng, &[1, 2]) / 2, self.rules.as_ref());
            let start = std::time::Instant::now();
            let (smaller, origin) = match rules.filter(|_| knob(rng, "descent", &[0, 1]) == 1) {
                Some(rules) => (replacement::by_rules(minimizer, &current, &mut store, rules, effort, rng), "rules"),
                None => (replacement::by_spines(minimizer, &current, &mut store, effort, rng), "spines"),
            };
            let Some(smaller) = smaller else { break };
            log::trace!("{origin} {} -> {} in {:?} for {effort}", current.sizes().tree, smaller.sizes().tree, start.elapsed());
            let is_smaller = smaller.sizes().tree < current.sizes().tree;
            current = crate::shorten::quickly_tidied(&smaller);
            minimizer.offer(&current, origin);
            if !is_smaller && rng.bool() {
                break;
            }
        }
        minimizer.library().harvest(board, &mut store);
    }

    /// A proof to work on in place of the best. Even a larger one is worth it, for its other shape.
    fn start(
        &self,
        minimizer: &Minimizer,
        known: Option<&Proof>,
        store: &mut Store,
        effort: Ticks,
        rng: &mut Rng,
    ) -> Option<Proof> {
        let best = minimizer.proof();
        let bound = best.sizes().tree.saturating_mul(if known.is_some() { 2 } else { 3 }) / 2;
        let start = std::time::Instant::now();
        let by_rules = self.rules.as_ref().and_then(|rules| {
            replacement::from_goals(minimizer, &best, store, rules, bound, effort.min(2 * MAX_REPLACEMENT), rng)
        });
        log::trace!("fresh {:?} in {:?} for {effort}, known {}", by_rules.as_ref().map(|p| p.sizes().tree), start.elapsed(), known.is_some());
        let constructed = if by_rules.is_none() && (known.is_none() || bound > LARGE_TREE) {
            fresh::constructed(minimizer, &best, store).filter(|new| new.sizes().tree < bound.saturating_mul(2))
        } else {
            None
        };
        let start = by_rules.or(constructed)?;
        minimizer.offer(&start, "a fresh start");
        Some(start)
    }
}

/// A store of cheap lemmas, with those of the library and of a known proof among them.
fn lemmas(minimizer: &Minimizer, known: Option<&Proof>, effort: Ticks, rng: &mut Rng) -> Store {
    let (best, mut seeds) = (minimizer.proof(), minimizer.library().seeds(&minimizer.board, known));
    // Single axioms need long chains of large formulas, which PSP levels find soonest.
    let odds = knob(rng, "psp", &[8]) * best.system.axioms().count().pow(2).max(1);
    let is_by_psp = rng.usize(..odds) == 0;
    let mut store = match PackedRule::only_rule_of(&best.system) {
        _ if is_by_psp => fresh::from_axioms(minimizer, &best, rng),
        Some(rule) => {
            let last = largest_root(&best).min(knob(rng, "last", &[MAX_TREE_SIZE, MAX_TREE_SIZE, 400, 150, 60]));
            let settings = ascent::Settings::random(affordable(minimizer, effort), last as u32, rng);
            let (count, favour) = (settings.lemmas / knob(rng, "guide", &[8, 20, 100]), knob(rng, "favour", &[3, 30, 300]));
            let guide = minimizer.library().guide(&minimizer.board, count, known.map(|proof| (proof, favour)));
            ascend(minimizer, &rule, guide, settings)
        }
        None => levels::lemmas(minimizer, &best, &mut seeds, effort, rng),
    };
    for seed in seeds.iter().rev() {
        if store.cheapest_subsuming(&seed.theorem, &mut 0).is_none_or(|lemma| store[lemma].tree_size > seed.tree_size) {
            store.add_proved(&seed.theorem, u32::MAX, seed.node, seed.tree_size);
        }
    }
    store
}

fn experiment(minimizer: &Minimizer, best: &Proof, rng: &mut Rng) {
    let rule = PackedRule::only_rule_of(&best.system).unwrap();
    let settings = ascent::Settings::random(knob(rng, "n", &[20000]), knob(rng, "last", &[500]), rng);
    let start = std::time::Instant::now();
    let store = ascend(minimizer, &rule, ascent::Guide::default(), settings);
    let (mut hit, mut any, mut all, mut misses) = (0, 0, 0, Vec::new());
    let sizes = best.dag.tree_sizes();
    for node in best.dag.ids().filter(|&n| sizes[n as usize] <= settings.last as u64 && best.theorem(n).len() <= 22) {
        let cost = store.cheapest_subsuming(best.theorem(node), &mut 0).map(|l| store[l].tree_size as u64);
        all += 1;
        any += cost.is_some() as u32;
        if cost.is_some_and(|c| c <= sizes[node as usize]) { hit += 1 } else { misses.push((sizes[node as usize], best.theorem(node).len() - 1)) }
    }
    misses.sort();
    misses.truncate(3);
    let cells: Vec<_> = (1..5).map(|i| { let at = store.ids().end * i / 5; (store[at].tree_size, (at..at + 100).map(|l| store.theorem(l).len()).sum::<usize>() / 100) }).collect();
    if !minimizer.is_over() {
        eprintln!("EXP {settings:?} n={} t={:.3} hit={hit} any={any} all={all} {misses:?} {cells:?}", store.ids().len(), start.elapsed().as_secs_f64());
    }
}

fn largest_root(proof: &Proof) -> u64 {
    let tree_sizes = proof.dag.tree_sizes();
    proof.roots.iter().map(|&root| tree_sizes[root as usize]).max().unwrap_or(0)
}

/// The lemmas that an effort buys.
fn affordable(minimizer: &Minimizer, effort: Ticks) -> usize {
    ((effort / knob(&mut Rng::new(), "tpl", &[TICKS_PER_LEMMA])) as usize).min(minimizer.memory / BYTES_PER_LEMMA).max(100)
}

fn ascend(minimizer: &Minimizer, rule: &PackedRule, guide: ascent::Guide, settings: ascent::Settings) -> Store {
    let system = &minimizer.board.system;
    let axioms: Vec<_> = system.axioms().map(|(id, axiom)| (Origin::Axiom(id), axiom.cells.clone())).collect();
    let is_vacuous = |theorem: &Term| system.calculus.as_ref().is_some_and(|calculus| calculus.is_vacuous(theorem));
    let judge = |theorem: &Term| if is_vacuous(theorem) { Use::MinorOnly } else { Use::Any };
    let (mut ascent, mut store) = (Ascent::new(rule, &axioms, &judge, guide, settings), Store::default());
    while !minimizer.is_over() && ascent.advance() {}
    for lemma in 0..ascent.lemmas.len() as u32 {
        let origin = ascent.lemmas[lemma as usize].origin;
        let theorem = ascent.theorem(lemma);
        match origin {
            Origin::Axiom(clause) => store.add_unindexed(theorem, u32::MAX, clause, &[]),
            Origin::Step(premises) => store.add_unindexed(theorem, u32::MAX, rule.id, &premises),
            Origin::Hole => unreachable!("no leaf is a hole"),
        };
        if is_vacuous(theorem) {
            store.mark_vacuous(lemma);
        }
    }
    store.update_index();
    store
}

fn learn_rules(minimizer: &Minimizer, best: &Proof, effort: Ticks, rng: &mut Rng) -> Option<Rules> {
    let count = (affordable(minimizer, effort) / knob(rng, "rpart", &[2])).min(MAX_RULES);
    let last = (largest_root(best) / knob(rng, "rlast", &[2, 4])).clamp(8, 1_000);
    let settings = ascent::Settings { partners: knob(rng, "rpartners", &[30, 100]), ..ascent::Settings::random(count, last as u32, rng) };
    let guide = minimizer.library().guide(&minimizer.board, count / knob(rng, "rguide", &[10, 40]), None);
    Rules::learn(&minimizer.board, guide, settings, &|| minimizer.is_over())
}
