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
const TICKS_PER_LEMMA: Ticks = 1_200;
const MAX_RULES: usize = 60_000;

pub fn attempt(minimizer: &Minimizer, rng: &mut Rng) {
    let (board, best) = (&minimizer.board, minimizer.proof());
    if std::env::var_os("EXP").is_some() {
        return experiment(minimizer, &best, rng);
    }
    if std::env::var_os("EXP2").is_some() {
        return experiment2(minimizer, &best, rng);
    }
    let effort = minimizer.effort() / knob(rng, "effort", &[1, 2, 4]);
    // A proof of another shape is only found by one who does not know the best.
    let known = Some(&best).filter(|_| knob(rng, "known", &[0, 1]) == 1);
    let start = std::time::Instant::now();
    let mut store = lemmas(minimizer, known, effort, rng);
    minimizer.library().harvest(board, &mut store);
    log::trace!("{} lemmas in {:?} for {effort}", store.ids().len(), start.elapsed());
    renew_rules(minimizer, &mut store, effort, rng);
    for _ in 0..knob(rng, "starts", &[3]) {
        let start = fresh_start(minimizer, known.is_some(), &mut store, effort, rng);
        improve(minimizer, start.unwrap_or_else(|| minimizer.proof()), &mut store, effort, rng);
    }
    minimizer.library().harvest(board, &mut store);
}

/// A change of structure opens the way to more, so a store is used for as long as it helps.
fn improve(minimizer: &Minimizer, mut current: Proof, store: &mut Store, effort: Ticks, rng: &mut Rng) {
    while !minimizer.is_over() {
        let (effort, rules) = (effort.min(MAX_REPLACEMENT * knob(rng, "maxr", &[1])) / pick(rng, &[1, 2]), minimizer.library().rules.clone());
        let start = std::time::Instant::now();
        let (smaller, origin) = match rules.filter(|_| knob(rng, "descent", &[0, 1, 1]) == 1) {
            Some(rules) => (replacement::by_rules(minimizer, &current, store, &rules, effort, rng), "rules"),
            None => (replacement::by_spines(minimizer, &current, store, effort, rng), "spines"),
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
}

/// A proof to work on in place of the best. Even a larger one is worth it, for its other shape.
fn fresh_start(minimizer: &Minimizer, knows_best: bool, store: &mut Store, effort: Ticks, rng: &mut Rng) -> Option<Proof> {
    let (best, rules) = (minimizer.proof(), minimizer.library().rules.clone());
    let bound = best.sizes().tree.saturating_mul(if knows_best { 2 } else { 3 }) / 2;
    let start = std::time::Instant::now();
    let by_rules = rules.and_then(|rules| {
        replacement::from_goals(minimizer, &best, store, &rules, bound, effort.min(2 * MAX_REPLACEMENT), rng)
    });
    log::trace!("fresh {:?} in {:?} for {effort}, known {}", by_rules.as_ref().map(|p| p.sizes().tree), start.elapsed(), knows_best);
    let constructed = if by_rules.is_none() && (!knows_best || bound > LARGE_TREE) {
        fresh::constructed(minimizer, &best, store).filter(|new| new.sizes().tree < bound.saturating_mul(2))
    } else {
        None
    };
    let start = by_rules.or(constructed)?;
    minimizer.offer(&start, "a fresh start");
    Some(start)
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
            let last = (largest_root(&best) / knob(rng, "last", &[1, 1, 2, 4])).clamp(1, knob(rng, "maxlast", &[MAX_TREE_SIZE, 2000, 500]));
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

fn experiment2(minimizer: &Minimizer, best: &Proof, rng: &mut Rng) {
    let rule = PackedRule::only_rule_of(&best.system).unwrap();
    let settings = ascent::Settings::random(knob(rng, "n", &[20000]), knob(rng, "last", &[60]), rng);
    static STORE: std::sync::OnceLock<Store> = std::sync::OnceLock::new();
    let store = STORE.get_or_init(|| ascend(minimizer, &rule, ascent::Guide::default(), settings));
    let rs = ascent::Settings { knee: knob(rng, "rknee", &[40]), partners: knob(rng, "rpartners", &[30]), ..ascent::Settings::random(knob(rng, "rn", &[10000]), knob(rng, "rl", &[40]), rng) };
    let start = std::time::Instant::now();
    let rules = Rules::learn(&minimizer.board, ascent::Guide::default(), rs, &|| false).unwrap();
    let prep = start.elapsed().as_secs_f64();
    let sizes = best.dag.tree_sizes();
    let goals: Vec<_> = best.targets().iter().zip(&best.roots).filter(|(_, r)| sizes[**r as usize] >= 70).step_by(knob(rng, "every", &[6])).collect();
    for _ in 0..1 {
        let (ds, width) = (descent::Settings::random(rng), knob(rng, "width", &[2, 6]));
        let (mut store, start, mut out) = (store.clone(), std::time::Instant::now(), Vec::new());
        let mut work = 0;
        for &(goal, &root) in &goals {
            let over = |w| w > 30_000_000;
            let mut d = descent::Descent::new(&minimizer.board, &rules, &mut store, ds, &over);
            let r = sizes[root as usize];
            let l = d.prove(goal, 3 * r, width);
            work += d.work;
            out.push(l.map_or(3.0, |l| (store[l].tree_size as f64 / r as f64).min(3.0)));
        }
        let geo = (out.iter().map(|x| x.ln()).sum::<f64>() / out.len() as f64).exp();
        eprintln!("EXP {rs:?} rules: {} prep: {prep:.2} {ds:?} width: {width} t={:.2} work={work} geo={geo:.3} {out:.1?}", rules.families.iter().map(|f| f.rules.len()).sum::<usize>(), start.elapsed().as_secs_f64());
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

/// Learns the rules again, if the effort buys many more than there are.
fn renew_rules(minimizer: &Minimizer, store: &mut Store, effort: Ticks, rng: &mut Rng) {
    let count = (affordable(minimizer, effort) * 2 / knob(rng, "rpart", &[2])).clamp(knob(rng, "rmin", &[3000]), MAX_RULES);
    let last = (largest_root(&minimizer.proof()) / knob(rng, "rlast", &[3])).clamp(8, knob(rng, "rmax", &[80]));
    let mut library = minimizer.library();
    if 2 * count < library.breadth_of_rules * knob(rng, "renew", &[4]) && (count < library.breadth_of_rules / 2 || knob(rng, "again", &[0]) == 0) {
        return;
    }
    library.breadth_of_rules = count;
    let guide = library.guide_for_rules(&minimizer.board, count / knob(rng, "rguide", &[10]), store);
    drop(library);
    let start = std::time::Instant::now();
    let settings = ascent::Settings::for_rules(count, last as u32, rng);
    let rules = Rules::learn(&minimizer.board, guide, settings, &|| minimizer.is_over());
    log::trace!("{count} rules in {:?}", start.elapsed());
    minimizer.library().rules = rules.map(std::sync::Arc::new);
}
