//! Combinator schemas: D-terms with holes, used as derived rules.
//!
//! A schema's rule has a premise for each hole. A search counts it as one step, and never sees the formulas inside
//! it. It is expanded when a proof leaves the search.

mod learning;

pub use learning::Learner;

use crate::problem::{Clause, ClauseId, System};
use crate::proof::{Dag, NodeId};
use crate::search::Board;
use crate::search::board::Shared;
use crate::search::strategy::{Context, Part};
use crate::term::Unifier;
use std::sync::Arc;

/// The ids of schemas follow on from this, well past those of a system's clauses.
const FIRST_ID: ClauseId = 1 << 31;
/// The most cells of a premise or of the conclusion.
const MAX_CELLS: usize = 1000;

pub enum Piece {
    /// An axiom, a rule or an earlier schema.
    Step(ClauseId),
    Proved(Shared),
    Hole(usize),
}

pub struct Schema {
    pub rule: Clause,
    /// The number of each premise's hole. An axiom-driven search puts one lemma into all holes with a number.
    pub holes: Vec<usize>,
    /// In prefix order, each with its number of premises.
    pieces: Vec<(Piece, usize)>,
}

#[derive(Clone, Default)]
pub struct Schemas(Vec<Arc<Schema>>);

impl Schemas {
    pub fn ids(&self) -> std::ops::Range<ClauseId> {
        FIRST_ID..FIRST_ID + self.0.len() as ClauseId
    }

    pub fn get(&self, id: ClauseId) -> Option<&Arc<Schema>> {
        self.0.get(id.checked_sub(FIRST_ID)? as usize)
    }

    /// The system's clause with an id, or the schema's.
    pub fn clause<'s>(&'s self, system: &'s System, id: ClauseId) -> &'s Clause {
        self.get(id).map_or_else(|| system.clause(id), |schema| &schema.rule)
    }

    /// Adds a schema, unless nothing could fill its holes or its formulas are large.
    pub fn add(&mut self, system: &System, pieces: Vec<Piece>) -> Option<ClauseId> {
        let Some(&Piece::Step(root)) = pieces.first() else { return None };
        let (root, mut unifier) = (self.clause(system, root), Unifier::default());
        let conclusion = unifier.load(root.conclusion());
        let (mut open, mut atoms, mut holes, mut counted) =
            (vec![conclusion], vec![conclusion], Vec::new(), Vec::new());
        for piece in pieces {
            let atom = open.pop()?;
            let (cells, premises) = match &piece {
                &Piece::Step(id) => (&self.clause(system, id).cells, &self.clause(system, id).premises[..]),
                Piece::Proved(lemma) => (&lemma.theorem, &[][..]),
                &Piece::Hole(number) => {
                    atoms.push(atom);
                    holes.push(number);
                    counted.push((piece, 0));
                    continue;
                }
            };
            let (loaded, arity) = (unifier.load(cells), premises.len());
            if !unifier.unify(atom, loaded) {
                return None;
            }
            open.extend(premises.iter().rev().map(|&start| loaded.offset(start)));
            counted.push((piece, arity));
        }
        let sizes: Vec<_> = atoms.iter().map(|&atom| unifier.size_within(atom, MAX_CELLS)).collect::<Option<_>>()?;
        let premises = (1..sizes.len()).map(|count| sizes[..count].iter().sum()).collect();
        let mut cells = Vec::new();
        let variables = unifier.write(&atoms, &mut cells);
        let rule = Clause { cells, variables, premises, places: Vec::new(), ..*root };
        self.0.push(Arc::new(Schema { rule, holes, pieces: counted }));
        self.ids().last()
    }

    /// Adds those of the contexts whose axioms and laws are there, and takes them off the list.
    pub fn add_ready(&mut self, contexts: &mut Vec<Context>, board: &Board) {
        let system = &*board.system;
        let piece = |part: &Part| match *part {
            Part::Detachment => system.main_rule().map(Piece::Step),
            Part::Axiom(number) => system.axioms().nth(number).map(|(id, _)| Piece::Step(id)),
            Part::Law(law) => board.proved_law(board.law_target(law)?).map(Piece::Proved),
            Part::Hole(number) => Some(Piece::Hole(number)),
        };
        contexts.retain(|context| {
            let Some(pieces) = context.0.iter().map(piece).collect() else { return true };
            if self.add(system, pieces).is_none() {
                log::info!("the schema {context:?} has no use in this system");
            }
            false
        });
    }

    /// The proof that a clause or a schema makes of some proofs.
    pub fn apply(&self, id: ClauseId, mut premises: &[NodeId], dag: &mut Dag) -> NodeId {
        let Some(schema) = self.get(id) else { return dag.add(id, premises) };
        let mut done = Vec::new();
        for (piece, arity) in schema.pieces.iter().rev() {
            let node = match piece {
                &Piece::Step(id) => self.apply(id, &done.drain(done.len() - arity..).rev().collect::<Vec<_>>(), dag),
                Piece::Proved(lemma) => lemma.node,
                Piece::Hole(_) => *premises.split_off_last().expect("a premise for each hole"),
            };
            done.push(node);
        }
        done[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;
    use crate::proof::Theorems;
    use crate::term::Term;

    #[test]
    fn a_schema_gives_the_theorem_of_its_expansion() {
        let problem = Problem::from_formulas(&["CpCqp", "CCpCqrCCpqCpr"], &["Cpp"]).unwrap();
        let board = Board::new(&Arc::new(System::new(problem)), Vec::new());
        let (system, mut schemas, mut dag) = (&*board.system, Schemas::default(), Dag::default());
        let texts = ["D(D(2, D(1, _)), _)", "D(2, D(1, _))", "B", "C", "S", "D(3, _)", "D(W, _)"];
        let mut contexts = texts.map(|text| Context::try_from(text.to_string()).unwrap()).to_vec();
        schemas.add_ready(&mut contexts, &board);
        assert_eq!((schemas.ids().len(), contexts.len()), (5, 2));
        let (axioms, mut rng, mut agreed): (Vec<_>, _, _) = (system.axioms().collect(), fastrand::Rng::with_seed(0), 0);
        for id in schemas.ids().flat_map(|id| [id; 8]) {
            let rule = schemas.clause(system, id);
            let chosen: Vec<_> = rule.premises.iter().map(|_| axioms[rng.usize(..2)]).collect();
            let premises: Vec<&Term> = chosen.iter().map(|(_, axiom)| &axiom.cells[..]).collect();
            let Ok(theorem) = Theorems::apply(&mut Unifier::default(), rule, &premises, 1000) else { continue };
            let leaves: Vec<_> = chosen.iter().map(|&(axiom, _)| dag.add(axiom, &[])).collect();
            let root = schemas.apply(id, &leaves, &mut dag);
            assert_eq!(Theorems::of(system, &dag).unwrap().get(root), theorem);
            agreed += 1;
        }
        assert!(agreed > 25, "{agreed}");
    }
}
