//! In-place theorems.
//!
//! The IPT of a premise is fixed by the IPT of its conclusion and the MGTs of all the premises. So IPTs can be
//! passed down from the roots by matching, with constants for their variables, and all positions that have the
//! same subproof and the same IPT are handled as one.

use super::{NodeId, Proof, Theorems};
use crate::term::{Flat, Ground, GroundTerms, Symbol, Term, TermBuf, Unifier};
use rustc_hash::FxHashMap;

/// The most cells of a step's premises under their most general unifier.
const MAX_STEP_CELLS: usize = 1 << 20;

/// Positions of a proof that have the same subproof and the same IPT.
#[derive(Clone, Debug)]
pub struct Occurrence {
    pub node: NodeId,
    pub ipt: Ground,
    /// How many positions these are. It saturates.
    pub count: u64,
    /// The occurrences of the premises other than `n`.
    pub premises: Vec<u32>,
}

pub struct Occurrences {
    pub terms: GroundTerms,
    pub all: Vec<Occurrence>,
    pub roots: Vec<u32>,
    by_node: Vec<Vec<u32>>,
    lookup: FxHashMap<(NodeId, Ground), u32>,
    next_constant: u32,
}

impl Occurrences {
    /// The IPTs below `roots`, each of which is to prove the formula beside it. Nothing if they take more than
    /// `limit` occurrences and term nodes.
    fn of(proof: &Proof, roots: &[(NodeId, &Term)], limit: usize) -> Option<Self> {
        let mut found = Self {
            terms: GroundTerms::default(),
            all: Vec::new(),
            roots: Vec::new(),
            by_node: vec![Vec::new(); proof.dag.count()],
            lookup: FxHashMap::default(),
            next_constant: roots.iter().map(|(_, theorem)| theorem.variable_count()).max().unwrap_or(0),
        };
        for &(root, theorem) in roots {
            let ipt = found.terms.intern(theorem);
            let occurrence = found.add(root, ipt, 1);
            found.roots.push(occurrence);
        }
        let mut unifier = Unifier::default();
        for node in proof.dag.ids().rev().filter(|&node| !proof.dag[node].is_primitive()) {
            if !found.by_node[node as usize].is_empty() {
                found.pass_down(node, &scheme(proof, node, &mut unifier)?, limit)?;
            }
        }
        Some(found)
    }

    /// The IPTs of a whole proof, as the paper defines them: each root proves its MGT.
    pub fn of_roots(proof: &Proof, roots: &[NodeId], limit: usize) -> Option<Self> {
        Self::of(proof, &roots.iter().map(|&root| (root, proof.theorem(root))).collect::<Vec<_>>(), limit)
    }

    /// The IPTs where each root need prove no more than its goal.
    pub fn of_goals(proof: &Proof, limit: usize) -> Option<Self> {
        let goals = proof.roots.iter().zip(proof.targets());
        let roots = goals.map(|(&root, goal)| (root, if goal.is_ground() { &goal[..] } else { proof.theorem(root) }));
        Self::of(proof, &roots.collect::<Vec<_>>(), limit)
    }

    pub fn of_node(&self, node: NodeId) -> impl Iterator<Item = &Occurrence> {
        self.by_node[node as usize].iter().map(|&occurrence| &self.all[occurrence as usize])
    }

    /// Whether a theorem could stand at every position of a subproof.
    pub fn all_instances_of(&self, node: NodeId, theorem: &Term) -> bool {
        self.of_node(node).all(|occurrence| self.terms.is_instance(occurrence.ipt, theorem))
    }

    fn add(&mut self, node: NodeId, ipt: Ground, count: u64) -> u32 {
        let id = *self.lookup.entry((node, ipt)).or_insert_with(|| {
            self.by_node[node as usize].push(self.all.len() as u32);
            self.all.push(Occurrence { node, ipt, count: 0, premises: Vec::new() });
            self.all.len() as u32 - 1
        });
        self.all[id as usize].count = self.all[id as usize].count.saturating_add(count);
        id
    }

    fn pass_down(&mut self, node: NodeId, (scheme, premises): &(TermBuf, &[NodeId]), limit: usize) -> Option<()> {
        // No subproof lies below itself, so constants of its own are new at each of its positions.
        let first = self.next_constant;
        self.next_constant += scheme.variable_count();
        let fresh: Vec<_> =
            (first..self.next_constant).map(|n| self.terms.apply(Symbol::frozen(n), Box::new([]))).collect();
        for id in self.by_node[node as usize].clone() {
            let Occurrence { ipt, count, .. } = self.all[id as usize];
            let mut values = vec![None; fresh.len()];
            self.terms.match_into(scheme.at(0), ipt, &mut values).then_some(())?;
            let values: Vec<_> = values.iter().zip(&fresh).map(|(value, &fresh)| value.unwrap_or(fresh)).collect();
            for (pattern, &premise) in scheme.terms().skip(1).zip(*premises) {
                let ipt = self.terms.fill(pattern, &values);
                let below = self.add(premise, ipt, count);
                self.all[id as usize].premises.push(below);
            }
            (self.all.len() + self.terms.count() <= limit).then_some(())?;
        }
        Some(())
    }
}

/// A step's conclusion and relevant premises under their most general unifier, and those premises' proofs.
fn scheme<'a>(proof: &'a Proof, node: NodeId, unifier: &mut Unifier) -> Option<(TermBuf, &'a [NodeId])> {
    let (rule, premises) = (proof.system.clause(proof.dag[node].clause), proof.relevant_premises(node));
    let theorems: Vec<_> = premises.iter().map(|&premise| proof.theorem(premise)).collect();
    let loaded = Theorems::connect(unifier, rule, &theorems)?;
    let atoms: Vec<_> = [0].iter().chain(&rule.premises[..premises.len()]).map(|&start| loaded.offset(start)).collect();
    atoms.iter().try_fold(MAX_STEP_CELLS, |room, &atom| {
        Some(room - unifier.size_within(atom, room)?).filter(|&room| room > 0)
    })?;
    let mut cells = Vec::new();
    unifier.write(&atoms, &mut cells);
    Some((cells, premises))
}
