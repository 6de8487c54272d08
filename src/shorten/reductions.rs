//! The paper's reductions, which replace subproofs, and the regularities that say that they do not apply.

use crate::error::Result;
use crate::proof::{Model, Node, NodeId, Occurrence, Occurrences, Proof, Subproofs, Theorems};
use crate::term::{Flat, Term, TermBuf, Unifier};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::time::Instant;

/// The most distinct IPTs, with their subterms, that are computed for one proof.
pub const MAX_IPTS: usize = 3_000_000;
/// The sets of subproofs take space that is quadratic in a proof's size.
pub const MAX_SUBPROOFS: usize = 20_000;
/// The most D-terms that are tried in place of one subproof.
const MAX_REPLACEMENTS: usize = 1_000_000;
const MAX_CELLS: usize = 2_000;

/// The reductions of the paper. Each keeps the theorem and lowers (compacted size, SC size, tree size).
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Reduction {
    /// n-simplification: an axiom for each irrelevant minor premise
    N,
    /// An occurrence gives way to a subproof with the same IPT
    Is,
    /// An occurrence gives way to a subproof whose MGT subsumes its MGT
    Ms,
    /// An occurrence gives way to a subproof whose MGT subsumes its IPT
    S,
    /// All occurrences give way to a proof lower in the compaction ordering whose MGT subsumes their MGT
    Mc,
    /// The same, if its MGT subsumes all their IPTs
    C,
}

pub struct Reduced {
    pub proof: Proof,
    /// Why some reductions could not be taken to the end.
    pub obstacle: Option<&'static str>,
}

/// Applies reductions until none makes the proof smaller. The result is not yet checked.
pub fn exhaust(
    proof: &Proof,
    reductions: &[Reduction],
    max_ipts: usize,
    deadline: Option<Instant>,
    improved: &dyn Fn(&Proof),
) -> Reduced {
    let (mut proof, mut obstacle) = (proof.clone(), None);
    let is_late = || deadline.is_some_and(|deadline| Instant::now() >= deadline);
    // The cheap ones come first, and the next is tried only when all before it have failed.
    let order = [Reduction::N, Reduction::Ms, Reduction::C, Reduction::Mc, Reduction::S, Reduction::Is];
    let order: Vec<_> = order.into_iter().filter(|reduction| reductions.contains(reduction)).collect();
    loop {
        let attempt = |&reduction: &Reduction| {
            step(&proof, reduction, max_ipts, &is_late).unwrap_or_else(|why| obstacle.replace(why).and(None))
        };
        let Some(smaller) = order.iter().find_map(attempt) else { return Reduced { proof, obstacle } };
        (proof, obstacle) = (smaller, None);
        improved(&proof);
    }
}

/// The triple that every reduction lowers.
pub fn rank(proof: &Proof) -> (usize, usize, u64) {
    let sizes = proof.sizes();
    (sizes.compacted, Subproofs::of(&proof.dag).sc_size(&proof.roots), sizes.tree)
}

fn step(
    proof: &Proof,
    reduction: Reduction,
    max_ipts: usize,
    is_late: &dyn Fn() -> bool,
) -> std::result::Result<Option<Proof>, &'static str> {
    if reduction == Reduction::N {
        return Ok(proof.dag.ids().any(|node| lacks_n(proof, node)).then(|| proof.n_simplified().ok()).flatten());
    }
    if proof.dag.count() > MAX_SUBPROOFS {
        return Err("the proof has too many subproofs for anything but n-simplification");
    }
    let ipts = match reduction {
        Reduction::Ms | Reduction::Mc => None,
        _ => Some(
            Occurrences::of_roots(proof, &proof.roots, max_ipts)
                .ok_or("the IPTs of this tree are out of reach, so IS-, S- and C-reduction were not finished")?,
        ),
    };
    let (mut finder, before) = (Finder::new(proof), rank(proof));
    // One replacement may split a shared subproof that later ones join again, so first try them all together.
    if let (Reduction::Is | Reduction::S, Some(ipts)) = (reduction, &ipts) {
        let again = |proof: &Proof| {
            let ipts = Occurrences::of_roots(proof, &proof.roots, max_ipts)
                .filter(|_| !is_late() && proof.dag.count() <= MAX_SUBPROOFS)?;
            Finder::new(proof).replace_occurrences(proof.dag.ids(), reduction, &ipts)?.ok()
        };
        let Some(first) = finder.replace_occurrences(proof.dag.ids(), reduction, ipts) else { return Ok(None) };
        if let Some(smaller) = std::iter::successors(first.ok(), again).last().filter(|last| rank(last) < before) {
            return Ok(Some(smaller));
        }
    }
    for node in proof.dag.ids() {
        if is_late() {
            return Err("the time limit came before the reductions were exhausted");
        }
        let reduced = match (reduction, &ipts) {
            (Reduction::Is | Reduction::S, Some(ipts)) => finder.replace_occurrences(node..node + 1, reduction, ipts),
            _ => finder.replacement(node, reduction, ipts.as_ref()).map(|new| finder.replace_all(node, &new)),
        };

        if let Some(smaller) = reduced.and_then(Result::ok).filter(|reduced| rank(reduced) < before) {
            return Ok(Some(smaller));
        }
    }
    Ok(None)
}

/// Whether a subproof has an irrelevant minor premise other than `n`.
fn lacks_n(proof: &Proof, node: NodeId) -> bool {
    proof.theorems.stand_in(node).is_some() && proof.relevant_premises(node).len() == proof.dag[node].premises.len()
}

/// Finds the places where a reduction applies.
pub struct Finder<'a> {
    proof: &'a Proof,
    pub subproofs: Subproofs,
    tree_sizes: Vec<u64>,
    /// The theorems of D-terms made of the proof's subproofs.
    theorems: FxHashMap<Node, Option<TermBuf>>,
    /// The proof's nodes, and after them the axioms that it does not use.
    dag: crate::proof::Dag,
    unifier: Unifier,
}

impl<'a> Finder<'a> {
    pub fn new(proof: &'a Proof) -> Self {
        let mut dag = proof.dag.clone();
        if !proof.system.has_many_clauses() {
            proof.system.axioms().for_each(|(axiom, _)| _ = dag.add(axiom, &[]));
        }
        let (theorems, unifier) = Default::default();
        Self { proof, subproofs: Subproofs::of(&dag), tree_sizes: dag.tree_sizes(), theorems, dag, unifier }
    }

    fn theorem(&self, node: NodeId) -> &'a Term {
        if self.dag[node].is_primitive() {
            &self.proof.system.clause(self.dag[node].clause).cells
        } else {
            self.proof.theorem(node)
        }
    }

    fn strict_subproofs(&self, node: NodeId) -> Vec<NodeId> {
        let mut below = self.dag.subproofs(&self.dag[node].premises);
        below.sort_by_key(|&inner| self.tree_sizes[inner as usize]);
        below
    }

    /// Whether a reduction applies at a subproof. IS-, S- and C-reduction need `ipts`.
    pub fn applies(&mut self, node: NodeId, reduction: Reduction, ipts: &Occurrences) -> bool {
        match reduction {
            Reduction::N => lacks_n(self.proof, node),
            Reduction::Is | Reduction::S => {
                let below = self.strict_subproofs(node);
                ipts.of_node(node).any(|occurrence| self.stand_in(occurrence, &below, reduction, ipts).is_some())
            }
            _ => self.replacement(node, reduction, Some(ipts).filter(|_| reduction == Reduction::C)).is_some(),
        }
    }

    /// The smallest of the subproofs `below` that can stand at an occurrence.
    fn stand_in(
        &self,
        occurrence: &Occurrence,
        below: &[NodeId],
        reduction: Reduction,
        ipts: &Occurrences,
    ) -> Option<NodeId> {
        let mut general =
            below.iter().copied().filter(|&inner| ipts.terms.is_instance(occurrence.ipt, self.theorem(inner)));
        if reduction == Reduction::S {
            return general.next();
        }
        general.next()?;
        let inner = crate::proof::post_order(&occurrence.premises, |id| &ipts.all[id as usize].premises);
        inner
            .into_iter()
            .map(|id| &ipts.all[id as usize])
            .find(|inner| inner.ipt == occurrence.ipt)
            .map(|inner| inner.node)
    }

    fn replace_all(&self, old: NodeId, new: &Node) -> Result<Proof> {
        // The new subproof may use an axiom that the proof does not.
        let mut dag = self.dag.clone();
        let new = dag.add(new.clause, &new.premises);
        let roots = self.proof.substituted(old, new, &mut dag);
        self.proof.with(&dag, &roots)
    }

    fn replace_occurrences(
        &self,
        nodes: Range<NodeId>,
        reduction: Reduction,
        ipts: &Occurrences,
    ) -> Option<Result<Proof>> {
        let mut stand_ins = FxHashMap::default();
        for node in nodes {
            let below = self.strict_subproofs(node);
            let found = |occurrence: &Occurrence| {
                Some(((node, occurrence.ipt), self.stand_in(occurrence, &below, reduction, ipts)?))
            };
            stand_ins.extend(ipts.of_node(node).filter_map(found));
        }
        if stand_ins.is_empty() {
            return None;
        }
        let (mut dag, mut images) = (self.dag.clone(), vec![0; ipts.all.len()]);
        for id in crate::proof::post_order(&ipts.roots, |id| &ipts.all[id as usize].premises) {
            let occurrence = &ipts.all[id as usize];
            images[id as usize] = stand_ins.get(&(occurrence.node, occurrence.ipt)).copied().unwrap_or_else(|| {
                let mut premises = self.dag[occurrence.node].premises.clone();
                premises
                    .iter_mut()
                    .zip(&occurrence.premises)
                    .for_each(|(premise, &below)| *premise = images[below as usize]);
                dag.add(self.dag[occurrence.node].clause, &premises)
            });
        }
        Some(self.proof.with(&dag, &ipts.roots.iter().map(|&root| images[root as usize]).collect::<Vec<_>>()))
    }

    /// The smallest D-term that can stand for all occurrences of a subproof, by MS-, MC- or C-reduction.
    fn replacement(&mut self, node: NodeId, reduction: Reduction, ipts: Option<&Occurrences>) -> Option<Node> {
        let own = self.theorem(node);
        let serves =
            |theorem: &Term| ipts.map_or_else(|| theorem.subsumes(own), |ipts| ipts.all_instances_of(node, theorem));
        if reduction == Reduction::Ms {
            return self
                .strict_subproofs(node)
                .into_iter()
                .find(|&inner| serves(self.theorem(inner)))
                .map(|inner| self.dag[inner].clone());
        }
        self.subproofs.greater(node, &[]).then_some(())?;
        let parts: Vec<_> = self
            .dag
            .ids()
            .filter(|&part| self.dag[part].is_primitive() || self.subproofs.contains(node, part))
            .collect();
        if let Some(&axiom) = parts.iter().find(|&&part| self.dag[part].is_primitive() && serves(self.theorem(part))) {
            return Some(self.dag[axiom].clone());
        }
        let (system, mut best) = (&*self.proof.system, None);
        let rules = system
            .rules()
            .flat_map(|(id, rule)| Model::tuples(parts.len(), rule.premises.len()).map(move |tuple| (id, tuple)));
        for (clause, tuple) in rules.take(MAX_REPLACEMENTS) {
            let new = Node { clause, premises: tuple.iter().map(|&part| parts[part]).collect() };
            if self.theorem_of(&new).is_some_and(serves) && self.subproofs.greater(node, &new.premises) {
                let sizes = self.dag.sizes(&new.premises);
                best = best
                    .filter(|(least, _)| *least <= (sizes.compacted, sizes.tree))
                    .or(Some(((sizes.compacted, sizes.tree), new)));
            }
        }
        best.map(|(_, new)| new)
    }

    fn theorem_of(&mut self, step: &Node) -> Option<&Term> {
        if !self.theorems.contains_key(step) {
            let premises: Vec<_> = step.premises.iter().map(|&premise| self.theorem(premise)).collect();
            let theorem =
                Theorems::apply(&mut self.unifier, self.proof.system.clause(step.clause), &premises, MAX_CELLS).ok();
            if self.theorems.len() > MAX_REPLACEMENTS {
                self.theorems.clear();
            }
            self.theorems.insert(step.clone(), theorem);
        }
        self.theorems[step].as_deref()
    }
}

impl Proof {
    /// The proof after these reductions have been applied to exhaustion, as far as its IPTs are within reach.
    pub fn reduced(&self, reductions: &[Reduction]) -> Result<Self> {
        crate::threads::with_deep_stack(|| {
            let proof = exhaust(self, reductions, MAX_IPTS, None, &|_| ()).proof;
            proof.check().map(|()| proof)
        })?
    }

    /// Whether a reduction applies nowhere in this proof. Nothing if the proof is too large to tell.
    pub fn is_regular(&self, reduction: Reduction) -> Option<bool> {
        let ipts = Occurrences::of_roots(self, &self.roots, MAX_IPTS).filter(|_| self.dag.count() <= MAX_SUBPROOFS)?;
        let mut finder = Finder::new(self);
        Some(!self.dag.ids().any(|node| finder.applies(node, reduction, &ipts)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replacement_may_bring_in_an_unused_axiom() {
        let axioms = ["CCpqCCqrCpr", "CpCqp", "CCpCqpCrCsCtr"].map(String::from);
        let question = crate::Question { axioms: axioms.into(), ..Default::default() };
        let proof = crate::format::read("DD122", "test", &question, None).unwrap().proof;
        assert_eq!(proof.reduced(&[Reduction::Mc]).unwrap().sizes().compacted, 1);
    }
}
