//! The lemmas of one search, with their proofs and an index.

use super::Schemas;
use crate::problem::ClauseId;
use crate::proof::{Dag, NodeId, post_order};
use crate::search::Ticks;
use crate::term::{Cell, Flat, Index, Term};

pub type LemmaId = u32;

#[derive(Clone, Copy)]
pub struct Lemma {
    start: u32,
    length: u32,
    pub variables: u32,
    pub weight: u32,
    /// Whether it makes the minor premise irrelevant when it is the major.
    pub is_vacuous: bool,
    /// It saturates.
    pub tree_size: u32,
    pub clause: ClauseId,
    first_premise: u32,
    arity: u32,
    /// The proof in the shared DAG, once it has been there.
    node: Option<NodeId>,
}

#[derive(Default)]
pub struct Store {
    cells: Vec<Cell>,
    lemmas: Vec<Lemma>,
    premises: Vec<LemmaId>,
    index: Index,
    /// The lemmas that are yet to go into the index.
    unindexed: Vec<LemmaId>,
    /// The derived rules that its proofs may use. Each counts as one step.
    pub schemas: Schemas,
}

impl std::ops::Index<LemmaId> for Store {
    type Output = Lemma;

    fn index(&self, id: LemmaId) -> &Lemma {
        &self.lemmas[id as usize]
    }
}

impl Store {
    pub fn ids(&self) -> std::ops::Range<LemmaId> {
        0..self.lemmas.len() as LemmaId
    }

    #[inline]
    pub fn theorem(&self, id: LemmaId) -> &Term {
        &self.cells[self[id].start as usize..][..self[id].length as usize]
    }

    pub fn premises(&self, id: LemmaId) -> &[LemmaId] {
        &self.premises[self[id].first_premise as usize..][..self[id].arity as usize]
    }

    /// Adds a normalized theorem with its last step.
    pub fn add(&mut self, theorem: &Term, weight: u32, clause: ClauseId, premises: &[LemmaId]) -> LemmaId {
        let id = self.add_unindexed(theorem, weight, clause, premises);
        self.update_index();
        id
    }

    /// The same for a search with an index of its own. It must call [`Self::update_index`] before it asks this one.
    pub fn add_unindexed(&mut self, theorem: &Term, weight: u32, clause: ClauseId, premises: &[LemmaId]) -> LemmaId {
        let id = self.add_hidden(theorem, clause, premises);
        self.lemmas[id as usize].weight = weight;
        self.unindexed.push(id);
        id
    }

    /// Of two lemmas with one theorem, the index holds the one with the smaller tree. Returns the work.
    pub fn update_index(&mut self) -> Ticks {
        let mut work = 0;
        for id in self.unindexed.drain(..) {
            let Lemma { start, length, tree_size, .. } = self.lemmas[id as usize];
            let theorem = &self.cells[start as usize..][..length as usize];
            if let Some(earlier) = self.index.insert(theorem, id)
                && self.lemmas[earlier as usize].tree_size <= tree_size
            {
                self.index.insert(theorem, earlier);
            }
            work += 3 * Ticks::from(length);
        }
        work
    }

    pub fn index(&self) -> &Index {
        assert!(self.unindexed.is_empty(), "the index is up to date");
        &self.index
    }

    /// Adds a theorem for the sake of its proof, and leaves it out of the index.
    pub fn add_hidden(&mut self, theorem: &Term, clause: ClauseId, premises: &[LemmaId]) -> LemmaId {
        let (id, own) = (self.ids().end, u32::from(!premises.is_empty()));
        self.lemmas.push(Lemma {
            start: u32::try_from(self.cells.len()).expect("fewer than 2^32 cells in one store"),
            length: theorem.len() as u32,
            variables: theorem.variable_count(),
            weight: u32::MAX,
            is_vacuous: false,
            tree_size: premises.iter().fold(own, |size, &premise| size.saturating_add(self[premise].tree_size)),
            clause,
            first_premise: self.premises.len() as u32,
            arity: premises.len() as u32,
            node: None,
        });
        self.cells.extend_from_slice(theorem);
        self.premises.extend_from_slice(premises);
        id
    }

    /// Adds a theorem that is proved in the shared DAG. Here it has no subproofs.
    pub fn add_proved(&mut self, theorem: &Term, weight: u32, node: NodeId, tree_size: u32) -> LemmaId {
        let id = self.add_unindexed(theorem, weight, ClauseId::MAX, &[]);
        self.lemmas[id as usize] = Lemma { node: Some(node), tree_size, ..self[id] };
        self.update_index();
        id
    }

    pub fn mark_vacuous(&mut self, id: LemmaId) {
        self.lemmas[id as usize].is_vacuous = true;
    }

    #[inline]
    pub fn subsumes(&self, theorem: &Term, work: &mut u64) -> bool {
        self.index().any_generalization(theorem, work, |_| true)
    }

    /// Of the lemmas that subsume a theorem, one with the least tree size.
    pub fn cheapest_subsuming(&self, theorem: &Term, work: &mut u64) -> Option<LemmaId> {
        let mut best: Option<LemmaId> = None;
        self.index().any_generalization(theorem, work, |id| {
            best = best.filter(|&best| self[best].tree_size <= self[id].tree_size).or(Some(id));
            false
        });
        best
    }

    /// Copies a lemma's proof into the shared DAG.
    pub fn export(&mut self, id: LemmaId, dag: &mut Dag) -> NodeId {
        let unexported = |id| if self[id].node.is_some() { &[][..] } else { self.premises(id) };
        let mut node = 0;
        for id in post_order(&[id], unexported) {
            node = self[id].node.unwrap_or_else(|| {
                let premises: Vec<_> = self.premises(id).iter().filter_map(|&premise| self[premise].node).collect();
                self.schemas.apply(self[id].clause, &premises, dag)
            });
            self.lemmas[id as usize].node = Some(node);
        }
        node
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.cells[..])
            + size_of_val(&self.lemmas[..])
            + size_of_val(&self.premises[..])
            + self.index.memory()
    }
}
