//! Replaces each occurrence of a subproof by the cheapest proof of its IPT that a store of lemmas gives, with a
//! few goal-driven steps on top. Savings are passed upward, from the leaves to the roots.

use super::Minimizer;
use crate::proof::{NodeId, Occurrences, Proof, post_order};
use crate::search::{Backward, Bounds, Choice, Leaves, Outcome, Store, Subgoal, Ticks};
use crate::term::{Flat, Term, TermBuf, Unifier};

const MAX_IPTS: usize = 400_000;
/// A larger IPT gives way to the MGT, which asks for more.
const MAX_IPT_SIZE: u64 = 200;
const MAX_SUBGOAL: usize = 1_000;
const MAX_STEPS: u32 = 6;

/// A place in a proof, and what must be proved there.
struct Site {
    node: NodeId,
    atom: TermBuf,
    /// Without `n`.
    premises: Vec<u32>,
}

/// The sites, and those of the roots. If the IPTs are out of reach there is one for each subproof.
fn sites(proof: &Proof) -> (Vec<Site>, Vec<u32>) {
    let general = |node| proof.theorem(node).frozen();
    let Some(ipts) = Occurrences::of_goals(proof, MAX_IPTS) else {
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

pub fn cheapest(minimizer: &Minimizer, proof: &Proof, store: &mut Store, effort: Ticks) -> Option<Proof> {
    let (board, (sites, roots)) = (&minimizer.board, sites(proof));
    let mut backward = Backward::new(&board.system, (0..).take(board.system.clauses.len()), board.valuation());
    let order = post_order(&roots, |site| &sites[site as usize].premises);
    let mut left = order.iter().filter(|&&site| !sites[site as usize].premises.is_empty()).count() as Ticks;
    let mut best: Vec<(u64, NodeId)> = vec![(0, 0); sites.len()];
    for id in order {
        let (site, step) = (&sites[id as usize], &proof.dag[sites[id as usize].node]);
        let mut cost = site
            .premises
            .iter()
            .fold(u64::from(!step.is_primitive()), |sum, &p| sum.saturating_add(best[p as usize].0));
        let irrelevant =
            step.premises[site.premises.len()..].iter().map(|&n| board.dag().add(proof.dag[n].clause, &[]));
        let premises: Vec<_> =
            site.premises.iter().map(|&premise| best[premise as usize].1).chain(irrelevant).collect();
        let mut node = board.dag().add(step.clause, &premises);
        let deadline = backward.work + effort.saturating_sub(backward.work) / left.max(1);
        left -= Ticks::from(!site.premises.is_empty());
        let mut steps = 0;
        while u64::from(steps) < cost
            && steps <= MAX_STEPS
            && (steps == 0 || backward.work < deadline)
            && !minimizer.is_over()
        {
            let mut leaves = Priced { store, spent: steps.into(), bound: cost, query: Vec::new() };
            backward.restart();
            let budget = deadline.saturating_sub(backward.work) + 100;
            if backward.run(&[&site.atom], Bounds { size: steps, height: steps }, &mut leaves, budget) == Outcome::Found
            {
                cost = backward.choices().iter().map(|&choice| price(store, choice).unwrap_or(1)).sum();
                node = backward.export(&mut board.dag(), |lemma, dag| store.export(lemma, dag))[0];
            } else {
                steps += 1;
            }
        }
        best[id as usize] = (cost, node);
    }
    let (dag, roots) = board.dag().extract(&roots.iter().map(|&root| best[root as usize].1).collect::<Vec<_>>());
    proof.with(&dag, &roots).ok()
}

fn price(store: &Store, choice: Choice) -> Option<u64> {
    if let Choice::Lemma(lemma) = choice { Some(store[lemma].tree_size.into()) } else { None }
}

/// The lemmas of a store as leaves, as long as their tree sizes together stay below a bound.
struct Priced<'s> {
    store: &'s Store,
    spent: u64,
    bound: u64,
    query: TermBuf,
}

impl Leaves for Priced<'_> {
    fn candidates(&mut self, subgoal: Subgoal, unifier: &mut Unifier, out: &mut Vec<u32>, work: &mut Ticks) -> bool {
        let Some(size) = unifier.size_within(subgoal.atom, MAX_SUBGOAL) else { return false };
        *work += size as Ticks;
        unifier.write(&[subgoal.atom], &mut self.query);
        let (start, cost) = (out.len(), |lemma: u32| u64::from(self.store[lemma].tree_size));
        // Only a cheaper lemma can do better than one that binds nothing.
        let general =
            self.store.cheapest_subsuming(&self.query, work).filter(|&lemma| self.spent + cost(lemma) < self.bound);
        let limit = general.map_or(self.bound - self.spent, cost);
        out.extend(general);
        if limit > 0 && !self.query.is_ground() {
            self.store.index.any_unifiable(&self.query, work, |lemma| {
                (out.extend((cost(lemma) < limit).then_some(lemma)), false).1
            });
        }
        out[start..].sort_unstable_by_key(|&lemma| cost(lemma));
        limit > 0
    }

    fn theorem(&self, lemma: u32) -> (&Term, u32) {
        (self.store.theorem(lemma), self.store[lemma].variables)
    }

    fn enter(&mut self, choice: Choice, _: &mut Ticks) -> bool {
        self.spent += price(self.store, choice).unwrap_or(0);
        true
    }

    fn leave(&mut self, choice: Choice) {
        self.spent -= price(self.store, choice).unwrap_or(0);
    }
}
