//! Replaces each occurrence of a subproof by the cheapest proof of its IPT that a store of lemmas gives, by
//! itself or at the end of a search backward. Savings are passed upward, from the leaves to the roots.

use super::descent::{self, Descent};
use super::rules::Rules;
use super::spine::{Settings, Spine};
use crate::proof::{NodeId, Occurrences, Proof, post_order};
use crate::search::{LemmaId, Store, Ticks};
use crate::shorten::minimize::{Minimizer, pick};
use crate::term::{Flat, Term, TermBuf};
use fastrand::Rng;

const MAX_IPTS: usize = 400_000;
const TICKS_PER_IPT: Ticks = 100;
/// A larger IPT gives way to the MGT, which asks for more.
const MAX_IPT_SIZE: u64 = 60;
const MAX_PARTS: usize = 6;
/// Of the effort, what the roots get on top of their turn as sites.
const ROOT_SHARE: f64 = 0.3;
/// What a descent of width 1 takes for each cell of its goal.
const TICKS_PER_CELL: f64 = 4_000.0;

/// A place in a proof, and what must be proved there.
struct Site {
    node: NodeId,
    atom: TermBuf,
    /// Without `n`.
    premises: Vec<u32>,
}

/// The sites, and those of the roots. If the IPTs are out of reach there is one for each subproof.
fn sites(proof: &Proof, effort: Ticks) -> (Vec<Site>, Vec<u32>) {
    let general = |node| proof.theorem(node).frozen();
    let Some(ipts) = Occurrences::of_goals(proof, MAX_IPTS.min((effort / TICKS_PER_IPT) as usize)) else {
        let site = |node| Site { node, atom: general(node), premises: proof.relevant_premises(node).to_vec() };
        return (proof.dag.ids().map(site).collect(), proof.roots.clone());
    };
    let sites = ipts.all.into_iter().map(|occurrence| {
        let is_small =
            !proof.dag[occurrence.node].is_primitive() && ipts.terms.tree_size(occurrence.ipt) <= MAX_IPT_SIZE;
        let atom = if is_small { ipts.terms.flatten(occurrence.ipt) } else { general(occurrence.node) };
        Site { node: occurrence.node, atom, premises: occurrence.premises }
    });
    (sites.collect(), ipts.roots)
}

/// The cheapest and the smallest lemmas of a store, and those that prove a proof's own.
fn sides(store: &Store, proof: &Proof, count: usize) -> Vec<LemmaId> {
    let mut lemmas: Vec<LemmaId> = store.ids().collect();
    lemmas.sort_by_key(|&lemma| store.theorem(lemma).len() * 4 + (store[lemma].tree_size as usize).min(40));
    lemmas.truncate(count);
    lemmas.extend(store.ids().take(count / 4));
    lemmas.extend(proof.dag.ids().filter_map(|node| store.cheapest_subsuming(proof.theorem(node), &mut 0)));
    lemmas
}

/// Proves those parts of the goals that are theorems themselves, the inner ones first.
fn prove_parts(minimizer: &Minimizer, proof: &Proof, spine: &mut Spine, effort: Ticks) -> Option<()> {
    let (calculus, valuation) = (proof.system.calculus.as_ref()?, minimizer.board.valuation()?);
    let goals = proof.targets().iter().filter_map(|goal| calculus.formula(goal)).filter(|goal| goal.is_ground());
    let parts = goals.flat_map(|goal| goal.subterms().rev().take(goal.len() - 1)).map(|part| calculus.assertion(part));
    let parts: Vec<_> = parts.filter(|part| !valuation.refutes_atom(part)).take(MAX_PARTS).collect();
    for part in &parts {
        let known = spine.store.cheapest_subsuming(part, &mut 0);
        let bound = known.map_or(proof.sizes().tree, |lemma| spine.store[lemma].tree_size.into());
        let found = spine.prove(part, bound, effort / parts.len() as Ticks);
        let Some((cost, node)) =
            found.or_else(|| Some((bound, spine.store.export(known?, &mut minimizer.board.dag()))))
        else {
            continue;
        };
        let lemma = spine.store.add_proved(part, u32::MAX, node, cost.try_into().ok()?);
        spine.add_part(lemma);
    }
    Some(())
}

pub fn by_spines(
    minimizer: &Minimizer,
    proof: &Proof,
    store: &mut Store,
    effort: Ticks,
    rng: &mut Rng,
) -> Option<Proof> {
    let board = &minimizer.board;
    let Some(calculus) = &board.system.calculus else {
        return pass_upward(minimizer, proof, effort, |atom, bound, _| look_up(minimizer, store, atom, bound));
    };
    let count = pick(rng, &[30, 100, 300, 1000]).min(effort as usize / 20_000);
    let sides = sides(store, proof, count);
    let settings = Settings {
        per_cell: pick(rng, &[1, 2, 3, 5]),
        quota: pick(rng, &[2, 6, 20, u32::MAX]),
        connectors: pick(rng, &[1, 1, 2, 4, 6]),
        free_variables: pick(rng, &[0, 0, 1, 2]),
    };
    let mut spine = Spine::new(board, calculus, store, sides, settings);
    prove_parts(minimizer, proof, &mut spine, effort / 3);
    pass_upward(minimizer, proof, effort, |atom, bound, share| {
        let known = look_up(minimizer, spine.store, atom, bound);
        // A site's small share buys it a turn now and then.
        let budget = (effort as f64 * share * rng.f64() * 2.0) as Ticks;
        let is_due = spine.work < 3 * effort && budget > rng.u64(..20_000);
        is_due.then(|| spine.prove(atom, known.map_or(bound, |(cost, _)| cost), budget)).flatten().or(known)
    })
}

pub fn by_rules(
    minimizer: &Minimizer,
    proof: &Proof,
    store: &mut Store,
    rules: &Rules,
    effort: Ticks,
    rng: &mut Rng,
) -> Option<Proof> {
    let is_over = |work| work > 3 * effort || minimizer.is_over();
    let mut descent = Descent::new(&minimizer.board, rules, store, descent::Settings::random(rng), &is_over);
    pass_upward(minimizer, proof, effort, |atom, bound, share| {
        // A site's small share buys it a turn now and then.
        let width = width_for(atom, effort as f64 * share) + rng.f64();
        descent.prove(atom, bound, if is_over(descent.work) { 0 } else { width as usize });
        look_up(minimizer, descent.store, atom, bound)
    })
}

fn width_for(atom: &Term, effort: f64) -> f64 {
    effort / (TICKS_PER_CELL * atom.len() as f64)
}

/// A proof of the same goals with a tree size below `bound`, by descents from the goals alone.
pub fn from_goals(
    minimizer: &Minimizer,
    proof: &Proof,
    store: &mut Store,
    rules: &Rules,
    bound: u64,
    effort: Ticks,
    rng: &mut Rng,
) -> Option<Proof> {
    let is_over = |work| work > 3 * effort || minimizer.is_over();
    let mut descent = Descent::new(&minimizer.board, rules, store, descent::Settings::random(rng), &is_over);
    let (mut roots, each) = (Vec::new(), ROOT_SHARE * effort as f64 / proof.roots.len() as f64);
    for goal in proof.targets() {
        descent.prove(goal, bound, width_for(goal, each).ceil() as usize);
        roots.push(look_up(minimizer, descent.store, goal, bound)?.1);
    }
    let (dag, roots) = minimizer.board.dag().extract(&roots);
    proof.with(&dag, &roots).ok()
}

fn look_up(minimizer: &Minimizer, store: &mut Store, atom: &Term, bound: u64) -> Option<(u64, NodeId)> {
    let lemma = store
        .cheapest_subsuming(atom, &mut 0)
        .filter(|&lemma| u64::from(store[lemma].tree_size) < bound.min(u32::MAX.into()))?;
    Some((store[lemma].tree_size.into(), store.export(lemma, &mut minimizer.board.dag())))
}

/// `improve` gets an atom, the tree size to beat, and the site's share of the effort.
fn pass_upward(
    minimizer: &Minimizer,
    proof: &Proof,
    effort: Ticks,
    mut improve: impl FnMut(&Term, u64, f64) -> Option<(u64, NodeId)>,
) -> Option<Proof> {
    let (board, (sites, roots), tree_sizes) = (&minimizer.board, sites(proof, effort), proof.dag.tree_sizes());
    let order = post_order(&roots, |site| &sites[site as usize].premises);
    let mut uses = vec![0.0; sites.len()];
    roots.iter().for_each(|&root| uses[root as usize] += 1.0);
    for &id in order.iter().rev() {
        sites[id as usize].premises.iter().for_each(|&premise| uses[premise as usize] += uses[id as usize]);
    }
    // Large subproofs of small formulas have the most to gain, and those that are used most.
    let promise = |id: u32| {
        let (site, uses): (_, f64) = (&sites[id as usize], uses[id as usize]);
        (tree_sizes[site.node as usize] as f64).min(300.0) * uses.min(100.0).sqrt() / (site.atom.len() as f64).powi(2)
    };
    let total: f64 = order.iter().copied().map(promise).sum();
    let mut best: Vec<(u64, NodeId)> = vec![(0, 0); sites.len()];
    for id in order {
        let (site, step) = (&sites[id as usize], &proof.dag[sites[id as usize].node]);
        let cost = site
            .premises
            .iter()
            .fold(u64::from(!step.is_primitive()), |sum, &p| sum.saturating_add(best[p as usize].0));
        let share = promise(id) / total * (1.0 - ROOT_SHARE)
            + if roots.contains(&id) { ROOT_SHARE / roots.len() as f64 } else { 0.0 };
        let better = (cost > 0 && !minimizer.is_over()).then(|| improve(&site.atom, cost, share)).flatten();
        best[id as usize] = better.unwrap_or_else(|| {
            let mut dag = board.dag();
            let irrelevant = step.premises[site.premises.len()..].iter().map(|&n| dag.add(proof.dag[n].clause, &[]));
            let premises: Vec<_> =
                site.premises.iter().map(|&premise| best[premise as usize].1).chain(irrelevant).collect();
            (cost, dag.add(step.clause, &premises))
        });
    }
    let (dag, roots) = board.dag().extract(&roots.iter().map(|&root| best[root as usize].1).collect::<Vec<_>>());
    proof.with(&dag, &roots).ok()
}
