//! The steps that have led to the clauses that were kept, and the way from there to a refutation.

use super::clause::to_literals;
use super::split::Split;
use crate::problem::{Body, Connective, Formula, Inference, Literal, Problem, Step, StepId};
use crate::proof::post_order;
use crate::term::{Cell, Sort, Symbol, Term, TermBuf, leaf};
use rustc_hash::FxHashMap;

pub type RecordId = u32;

/// What a clause inherits from its premises.
#[derive(Clone, Copy, Default)]
pub struct Lineage {
    /// The generating inferences on the longest way from the input.
    pub depth: u32,
    pub is_goal: bool,
    /// That of its nearest input clause from the goal, if the strategy goes by that.
    pub distance: u8,
}

impl Lineage {
    pub fn child(self, other: Self) -> Self {
        Self { depth: self.depth.max(other.depth) + 1, ..self.joined(other) }
    }

    pub fn joined(self, other: Self) -> Self {
        let (is_goal, distance) = (self.is_goal || other.is_goal, self.distance.min(other.distance));
        Self { depth: self.depth.max(other.depth), is_goal, distance }
    }
}

#[derive(Clone)]
pub enum Origin {
    Input(StepId),
    /// The clause is the meaning of a new atom, which is true where the record's one split is.
    Definition,
    Inferred(Inference, Box<[RecordId]>),
}

/// A clause that holds wherever all its splits do.
#[derive(Clone)]
pub struct Record {
    pub cells: Box<Term>,
    pub splits: Box<[Split]>,
    pub lineage: Lineage,
    pub origin: Origin,
}

impl Record {
    fn parents(&self) -> &[RecordId] {
        match &self.origin {
            Origin::Inferred(_, parents) => parents,
            _ => &[],
        }
    }

    fn memory(&self) -> usize {
        2 * size_of::<Self>() + self.cells.len() * size_of::<Cell>() + self.splits.len() * size_of::<Split>()
    }
}

/// A clause on its way through inference and simplification.
#[derive(Clone, Default)]
pub struct Draft {
    pub cells: TermBuf,
    /// In ascending order.
    pub splits: Vec<Split>,
    /// Those of the splits that only its simplification has brought in.
    pub borrowed: Vec<Split>,
    pub lineage: Lineage,
    /// Its last step, if its steps are being recorded. Most drafts are only weighed.
    pub record: Option<RecordId>,
}

impl Draft {
    pub fn assume(&mut self, splits: &[Split]) {
        for &split in splits {
            if let Err(place) = self.splits.binary_search(&split) {
                self.splits.insert(place, split);
            }
        }
    }

    /// Notes that it is simplified by a clause under these splits.
    pub fn borrow(&mut self, splits: &[Split]) {
        self.borrowed.extend(splits.iter().filter(|split| self.splits.binary_search(split).is_err()));
        self.assume(splits);
    }
}

#[derive(Clone, Default)]
pub struct Derivation {
    records: Vec<Record>,
    memory: usize,
}

impl std::ops::Index<RecordId> for Derivation {
    type Output = Record;

    fn index(&self, id: RecordId) -> &Record {
        &self.records[id as usize]
    }
}

impl Derivation {
    pub fn add(&mut self, record: Record) -> RecordId {
        self.memory += record.memory();
        self.records.push(record);
        self.mark() - 1
    }

    /// Records that a draft has come from its last step, and perhaps one more premise.
    #[inline]
    pub fn note(&mut self, draft: &mut Draft, inference: Inference, premise: Option<RecordId>) {
        if let Some(last) = draft.record {
            let origin = Origin::Inferred(inference, [last].into_iter().chain(premise).collect());
            let (cells, splits) = (draft.cells[..].into(), draft.splits[..].into());
            draft.record = Some(self.add(Record { cells, splits, lineage: draft.lineage, origin }));
        }
    }

    pub fn mark(&self) -> RecordId {
        self.records.len() as RecordId
    }

    pub fn undo(&mut self, mark: RecordId) {
        self.memory -= self.records.drain(mark as usize..).map(|record| record.memory()).sum::<usize>();
    }

    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The record and all that it comes from, each after its parents.
    pub fn ancestors(&self, root: RecordId) -> Vec<RecordId> {
        post_order(&[root], |id| self[id].parents())
    }

    /// Appends the steps that lead to a record to those of the input clauses. Splits become literals.
    pub fn spell_out(&self, root: RecordId, problem: &mut Problem) {
        let mut steps: FxHashMap<RecordId, StepId> = FxHashMap::default();
        // For the split that each new atom stands for.
        let mut atoms: FxHashMap<Split, Symbol> = FxHashMap::default();
        for id in self.ancestors(root) {
            let record = &self[id];
            let mut literals = to_literals(&record.cells);
            let (body, inference) = match &record.origin {
                Origin::Input(step) if id != root => {
                    steps.insert(id, *step);
                    continue;
                }
                Origin::Input(step) => {
                    let parents = vec![*step];
                    problem.steps.push(Step { body: Body::Clause(literals), inference: Inference::Factoring, parents });
                    return;
                }
                Origin::Definition => {
                    let atom = problem.symbols.fresh("sS", 0, Sort::Predicate);
                    atoms.insert(record.splits[0], atom);
                    let sides = Box::new([Formula::Atom(leaf(atom)), Formula::of_clause(&literals)]);
                    (Body::Formula(Formula::Binary(Connective::Iff, sides)), Inference::Definition)
                }
                Origin::Inferred(inference, _) => {
                    literals.extend(record.splits.iter().map(|split| match atoms.get(split) {
                        Some(&atom) => Literal::new(false, leaf(atom)),
                        None => Literal::new(true, leaf(atoms[&-split])),
                    }));
                    (Body::Clause(literals), inference.clone())
                }
            };
            let parents = record.parents().iter().map(|parent| steps[parent]).collect();
            steps.insert(id, problem.steps.len());
            problem.steps.push(Step { body, inference, parents });
        }
    }
}
