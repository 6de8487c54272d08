//! Attempts at a smaller DAG. A thread walks from proof to proof: it cuts a part out, searches by PSP level with
//! the rest as free lemmas, and takes whatever replacement is no worse. When a walk stalls, the smallest DAG is
//! extracted from all that it has seen, and a new walk starts from the best proof or from a fresh one.

use super::extraction::Derivations;
use super::{Minimizer, fresh, pick, random_strategy};
use crate::proof::{NodeId, Occurrences, Proof};
use crate::search::{LemmaId, Store, Strategy, Ticks};
use crate::term::{Flat, Term, TermBuf};
use fastrand::Rng;

const PATIENCE: usize = 30;
const MAX_IPTS: usize = 100_000;
const MAX_IPT_SIZE: u64 = 2_000;
/// Lemmas tried in place of one subproof.
const MAX_TRIALS: usize = 8;

#[derive(Default)]
pub struct Explorer {
    current: Option<Proof>,
    /// Attempts since the current proof last shrank.
    stalled: usize,
    walks: usize,
    derivations: Derivations,
}

impl Explorer {
    pub fn attempt(&mut self, minimizer: &Minimizer, rng: &mut Rng) {
        let current = self.current.take().unwrap_or_else(|| self.new_start(minimizer, rng));
        minimizer.offer(&current, "a fresh search");
        let size = |proof: &Proof| proof.sizes().compacted;
        let next = Self::rework(minimizer, &current, rng).filter(|next| size(next) <= size(&current));
        self.stalled = if next.as_ref().is_some_and(|next| size(next) < size(&current)) { 0 } else { self.stalled + 1 };
        let current = next.map_or(current, |next| if self.stalled == 0 { minimizer.reduced(&next) } else { next });
        minimizer.offer(&current, "reworking");
        self.derivations.add(&current, &|| minimizer.is_over());
        // A walk that is far behind gets less patience.
        if self.stalled * (1 + size(&current).saturating_sub(size(&minimizer.proof())) / 2) < PATIENCE {
            self.current = Some(current);
            return;
        }
        self.stalled = 0;
        let extracted = self.derivations.smallest(&minimizer.proof(), rng, &|| minimizer.is_over());
        self.walks += 1;
        self.current =
            extracted.map(|proof| minimizer.reduced(&proof)).filter(|proof| minimizer.offer(proof, "extraction"));
    }

    fn new_start(&self, minimizer: &Minimizer, rng: &mut Rng) -> Proof {
        let best = minimizer.proof();
        if self.walks % 4 == 3 {
            return minimizer.reduced(&best);
        }
        let mut store = fresh::from_axioms(minimizer, &best, rng);
        let mut roots = minimizer.board.dag().import(&best.dag, &best.roots);
        for (root, target) in roots.iter_mut().zip(best.targets()) {
            if let Some(&first) = subsuming(&store, &target.frozen()).first() {
                *root = store.export(first, &mut minimizer.board.dag());
            }
        }
        let (dag, roots) = minimizer.board.dag().extract(&roots);
        let fresh = best.with(&dag, &roots).unwrap_or(best);
        minimizer.reduced(&replaced(minimizer, &fresh, &mut store, rng).unwrap_or(fresh))
    }

    /// Forgets a subproof, some steps below it and all above, and seeks another way from what is left.
    fn rework(minimizer: &Minimizer, proof: &Proof, rng: &mut Rng) -> Option<Proof> {
        let compound: Vec<NodeId> = proof.dag.ids().filter(|&node| !proof.dag[node].is_primitive()).collect();
        let mut is_cut = vec![false; proof.dag.count()];
        is_cut[*rng.choice(&compound)? as usize] = true;
        for node in proof.dag.ids() {
            is_cut[node as usize] |= proof.dag[node].premises.iter().any(|&premise| is_cut[premise as usize]);
        }
        let kept: Vec<NodeId> = compound.iter().copied().filter(|&node| !is_cut[node as usize]).collect();
        let depth = pick(rng, &[2, 3, 4, 6, 9, 14]).min(compound.len() - kept.len() + 1);
        let effort = (minimizer.effort() / 8).min(pick(rng, &[500_000, 2_000_000, 8_000_000]));
        let beam = (effort / (60 * depth * (kept.len() + depth + 4)) as Ticks).max(10) as usize;
        let mut store = fresh::from_subproofs(
            minimizer,
            &Strategy { beam, levels: depth, ..random_strategy(rng) },
            proof,
            &kept,
            2 * effort,
        );
        replaced(minimizer, proof, &mut store, rng)
    }
}

/// The lemmas that subsume an atom, those of the lowest levels first.
fn subsuming(store: &Store, atom: &Term) -> Vec<LemmaId> {
    let mut lemmas = Vec::new();
    store.index().each_generalization(atom, &mut 0, |lemma| lemmas.push(lemma));
    lemmas.sort_unstable();
    lemmas
}

/// The smallest other proof in which a lemma of the store stands for all occurrences of one subproof.
fn replaced(minimizer: &Minimizer, proof: &Proof, store: &mut Store, rng: &mut Rng) -> Option<Proof> {
    let (ipts, mut dag) = (Occurrences::of_goals(proof, MAX_IPTS), minimizer.board.dag());
    let (own, mut best) = (dag.import(&proof.dag, &proof.dag.ids().collect::<Vec<_>>()), None);
    for old in proof.dag.ids().filter(|&node| !proof.dag[node].is_primitive()) {
        let smallest = |ipts: &Occurrences| -> Option<TermBuf> {
            let ipt =
                ipts.of_node(old).map(|occurrence| occurrence.ipt).min_by_key(|&ipt| ipts.terms.tree_size(ipt))?;
            (ipts.terms.tree_size(ipt) <= MAX_IPT_SIZE).then(|| ipts.terms.flatten(ipt))
        };
        let mut lemmas =
            subsuming(store, &ipts.as_ref().and_then(smallest).unwrap_or_else(|| proof.theorem(old).frozen()));
        lemmas.retain(|&lemma| ipts.as_ref().is_none_or(|ipts| ipts.all_instances_of(old, store.theorem(lemma))));
        for &lemma in lemmas.iter().take(MAX_TRIALS) {
            let new = store.export(lemma, &mut dag);
            if new != own[old as usize] {
                let roots = proof.substituted(old, new, &mut dag);
                let rank = (dag.sizes(&roots).compacted, rng.u32(..));
                best = best.filter(|(least, _)| *least <= rank).or(Some((rank, roots)));
            }
        }
    }
    let (dag, roots) = dag.extract(&best?.1);
    proof.with(&dag, &roots).ok()
}
