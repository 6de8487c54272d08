//! The facts that completion has accepted, with their indexes, and rewriting by the equations among them.

use super::order::is_greater;
use crate::problem::{EqualityAxiom, System};
use crate::proof::{Dag, NodeId};
use crate::search::Ticks;
use crate::term::{Flat, Index, Symbol, Term, TermBuf};
use std::sync::Arc;

pub type FactId = u32;

/// An atom. An equation is read from left to right, so one that cannot be oriented is two facts.
#[derive(Clone)]
pub struct Fact {
    pub atom: TermBuf,
    pub proof: NodeId,
    pub is_oriented: bool,
    pub is_live: bool,
}

impl Fact {
    /// The positions at which equations are applied to make new facts.
    pub fn overlap_positions(&self) -> impl Iterator<Item = usize> {
        let end = self.atom.sides().map_or(self.atom.len(), |(left, _)| 1 + left.len());
        (1..end).filter(|&position| self.atom[position].symbol().is_some())
    }
}

/// The use of an equation at the end of a path in an atom.
pub type Rewrite = (FactId, Vec<(Symbol, usize)>);

/// An index in which a term may have many entries: a fact and a position in it.
#[derive(Clone, Default)]
pub struct Entries {
    index: Index,
    entries: Vec<(FactId, usize, Option<u32>)>,
}

impl Entries {
    fn insert(&mut self, term: &Term, fact: FactId, position: usize) {
        let earlier = self.index.insert(&term.normalized(), self.entries.len() as u32);
        self.entries.push((fact, position, earlier));
    }

    fn chain(&self, last: u32) -> impl Iterator<Item = (FactId, usize)> {
        let all = std::iter::successors(Some(last), |&entry| self.entries[entry as usize].2);
        all.map(|entry| (self.entries[entry as usize].0, self.entries[entry as usize].1))
    }
}

#[derive(Clone)]
pub struct Facts {
    system: Arc<System>,
    pub all: Vec<Fact>,
    pub dag: Dag,
    pub work: Ticks,
    atoms: Entries,
    left_sides: Entries,
    subterms: Entries,
}

/// Which of the indexes to ask.
#[derive(Clone, Copy)]
pub enum Among {
    Atoms,
    LeftSides,
    Subterms,
}

impl Facts {
    pub fn new(system: &Arc<System>) -> Self {
        let (all, dag, atoms, left_sides, subterms) = Default::default();
        Self { system: Arc::clone(system), all, dag, work: 0, atoms, left_sides, subterms }
    }

    pub fn get(&self, id: FactId) -> &Fact {
        &self.all[id as usize]
    }

    pub fn insert(&mut self, atom: &Term, proof: NodeId, is_oriented: bool) -> FactId {
        let (id, fact) =
            (self.all.len() as FactId, Fact { atom: atom.normalized(), proof, is_oriented, is_live: true });
        self.atoms.insert(atom, id, 0);
        if let Some((left, _)) = atom.sides().filter(|(left, _)| left[0].symbol().is_some()) {
            self.left_sides.insert(left, id, 1);
        }
        fact.overlap_positions().for_each(|position| self.subterms.insert(atom.at(position), id, position));
        self.work += 30 * atom.len() as Ticks;
        self.all.push(fact);
        id
    }

    /// The live facts, with positions in them, that may unify with a term.
    pub fn unifiable(&mut self, term: &Term, among: Among) -> Vec<(FactId, usize)> {
        let entries = [&self.atoms, &self.left_sides, &self.subterms][among as usize];
        let mut found = Vec::new();
        entries.index.any_unifiable(term, &mut self.work, |last| {
            found.extend(entries.chain(last).filter(|&(fact, _)| self.all[fact as usize].is_live));
            false
        });
        found
    }

    /// Whether an atom is trivial, or an instance of a fact, perhaps inside a context that both sides share.
    pub fn is_redundant(&mut self, atom: &Term) -> bool {
        let is_live = |last| self.atoms.chain(last).any(|(fact, _)| self.all[fact as usize].is_live);
        if self.atoms.index.any_generalization(atom, &mut self.work, is_live) {
            return true;
        }
        let Some((left, right)) = atom.sides() else { return false };
        let is_same_head = left[0].symbol().is_some_and(|symbol| right.is(symbol));
        let mut pairs = left.arguments().zip(right.arguments());
        left == right
            || is_same_head
                && pairs.all(|(a, b)| a == b || self.is_redundant(&crate::term::apply(Symbol::EQUAL, [a, b])))
    }

    /// What an equation rewrites a term to, if that is smaller.
    pub fn reduct(fact: &Fact, term: &Term) -> Option<TermBuf> {
        let (left, right) = fact.atom.sides().filter(|_| fact.is_live)?;
        let values = left.matching(term).filter(|values| right.variable_count() as usize <= values.len())?;
        Some(right.fill(&values)).filter(|reduct| fact.is_oriented || is_greater(term, reduct))
    }

    /// Rewrites an atom as far as it goes, innermost first, and notes the steps if there is a `log`.
    pub fn normalize(&mut self, atom: &mut TermBuf, mut log: Option<&mut Vec<Rewrite>>) {
        let mut position = atom.len();
        while position > 1 {
            position -= 1;
            let (term, mut found) = (atom.at(position), None);
            if term[0].symbol().is_none() {
                continue;
            }
            self.left_sides.index.any_generalization(term, &mut self.work, |last| {
                found = self
                    .left_sides
                    .chain(last)
                    .find_map(|(id, _)| Some((id, Self::reduct(&self.all[id as usize], term)?)));
                found.is_some()
            });
            self.work += 4;
            if let Some((equation, reduct)) = found {
                log.iter_mut().for_each(|log| log.push((equation, atom.path(position))));
                *atom = atom.replaced(position, &reduct);
                position += reduct.len();
                self.work += 25;
            }
        }
    }

    pub fn by(&mut self, axiom: EqualityAxiom, premises: &[NodeId]) -> Option<NodeId> {
        self.system.equality.get(&axiom).map(|&clause| self.dag.add(clause, premises))
    }

    /// The proof of an atom after an equation has been used at the end of a path in it.
    pub fn replace(&mut self, atom: NodeId, equation: NodeId, path: &[(Symbol, usize)]) -> Option<NodeId> {
        let (&(predicate, argument), inside) = path.split_first()?;
        let lift =
            |equation, &(symbol, argument): &_| self.by(EqualityAxiom::Replacement(symbol, argument), &[equation]);
        let equation = inside.iter().rev().try_fold(equation, lift)?;
        self.by(EqualityAxiom::Replacement(predicate, argument), &[equation, atom])
    }

    pub fn memory(&self) -> usize {
        self.subterms.index.memory() + self.all.len() * 1_000 + self.dag.count() * 120
    }
}
