//! Splitting under a SAT solver, after Voronkov's AVATAR.
//!
//! A clause whose literals fall into groups without common variables is a disjunction of those components. Each
//! component is named by a split, the solver chooses which hold, and every clause notes the splits that it rests on.
//! An empty clause under splits tells the solver to choose again.

mod components;
mod refute;

pub use components::is_splittable;

use super::clause::{Signed, is_unit, sign};
use super::derivation::{Derivation, Draft, Lineage, Origin, Record, RecordId};
use crate::problem::Inference;
use crate::search::Ticks;
use crate::search::conflicts::Conflicts;
use crate::term::{Flat, Term, TermBuf};
use rustc_hash::FxHashMap;

/// A literal of the solver. Only the split of a ground literal has a complement that means a clause.
pub type Split = i32;

/// The solver pauses after so many conflicts.
const CONFLICTS: i32 = 500;
/// A variable that is true. Assuming it keeps the solver from guessing models far from its last one.
const ANCHOR: Split = 1;

/// A place in tables that have an entry for each split.
pub fn slot(split: Split) -> usize {
    2 * split.unsigned_abs() as usize + usize::from(split < 0)
}

#[derive(Default)]
struct Component {
    definition: RecordId,
    /// The clause that says it, once a disjunction has had it.
    clause: Option<RecordId>,
    is_asserted: bool,
    /// The disjunctions that it is part of, and those that rest on it.
    offered_in: Vec<u32>,
    assumed_in: Vec<u32>,
}

/// Where all that is assumed holds, one of the components does.
struct Disjunction {
    record: RecordId,
    assumed: Box<[Split]>,
    components: Box<[Split]>,
}

/// What has come of asking the solver.
pub enum Choice {
    Undecided,
    /// The empty clause.
    Impossible(RecordId),
    /// With the clause of each component that is newly asserted.
    Made {
        retracted: Vec<Split>,
        asserted: Vec<RecordId>,
    },
}

pub struct Splitter {
    solver: cadical::Solver<Conflicts>,
    /// The split of each component, in a canonical form in which a ground literal is positive.
    names: FxHashMap<TermBuf, Split>,
    components: Vec<Component>,
    disjunctions: Vec<Disjunction>,
    /// By variable. All asserted splits are true in it, but only as many are asserted as the disjunctions need.
    model: Vec<bool>,
    is_model_stale: bool,
    /// Disjunctions that may lack an asserted component.
    due: Vec<u32>,
    literals: usize,
    pub work: Ticks,
}

impl Default for Splitter {
    fn default() -> Self {
        let mut solver = cadical::Solver::with_config("plain").expect("CaDiCaL has this configuration");
        solver.set_callbacks(Some(Conflicts::default()));
        let (names, disjunctions, due) = Default::default();
        let components = (0..=slot(-ANCHOR)).map(|_| Component::default()).collect();
        Self {
            solver,
            names,
            components,
            disjunctions,
            model: vec![true; 2],
            is_model_stale: false,
            due,
            literals: 0,
            work: 0,
        }
    }
}

impl Splitter {
    pub fn all_asserted(&self, splits: &[Split]) -> bool {
        splits.iter().all(|&split| self.components[slot(split)].is_asserted)
    }

    fn is_true(&self, split: Split) -> bool {
        self.model[split.unsigned_abs() as usize] == (split > 0)
    }

    pub fn is_due(&self) -> bool {
        self.is_model_stale || !self.due.is_empty()
    }

    /// Whether the solver has a name for a ground unit clause's atom, and should hear of the clause.
    pub fn knows(&self, draft: &Draft) -> bool {
        if !is_unit(&draft.cells) || !draft.cells.is_ground() {
            return false;
        }
        let (name, is_negated) = canonical(&draft.cells);
        self.names.get(&name).is_some_and(|&split| draft.splits != [if is_negated { -split } else { split }])
    }

    /// Hands the solver a recorded clause, as the disjunction of its components. It may be empty.
    pub fn add(&mut self, draft: &Draft, derivation: &mut Derivation) {
        self.work += 100 + 8 * draft.cells.len() as Ticks;
        let mut parts = components::of(&draft.cells);
        parts.sort_by_key(Vec::len);
        let splits: Vec<Split> = parts.iter().map(|part| self.split_of(part, draft.lineage, derivation)).collect();
        if splits.iter().any(|split| draft.splits.contains(split) || splits.contains(&-split)) {
            return;
        }
        let mut record = draft.record.expect("the steps to a split clause are recorded");
        let mut refuted = Draft { splits: draft.splits.clone(), ..Draft::default() };
        refuted.assume(&splits.iter().map(|split| -split).collect::<Vec<_>>());
        if !splits.is_empty() {
            let mut definitions: Vec<_> = splits.iter().map(|&split| self.components[slot(split)].definition).collect();
            definitions.sort_unstable();
            definitions.dedup();
            let origin = Origin::Inferred(Inference::Splitting, [record].into_iter().chain(definitions).collect());
            record = derivation.add(Record {
                cells: [].into(),
                splits: refuted.splits[..].into(),
                lineage: draft.lineage,
                origin,
            });
        }
        self.solver.add_clause(refuted.splits.iter().map(|split| -split));
        self.literals += refuted.splits.len();
        self.is_model_stale |= refuted.splits.iter().all(|&split| self.is_true(split));
        let number = self.disjunctions.len() as u32;
        if !splits.is_empty() {
            splits.iter().for_each(|&split| self.components[slot(split)].offered_in.push(number));
            draft.splits.iter().for_each(|&split| self.components[slot(split)].assumed_in.push(number));
            self.due.push(number);
        }
        self.disjunctions.push(Disjunction { record, assumed: draft.splits[..].into(), components: splits.into() });
    }

    fn split_of(&mut self, component: &Term, lineage: Lineage, derivation: &mut Derivation) -> Split {
        let (name, is_negated) = canonical(component);
        let signed = |split: Split| if is_negated { -split } else { split };
        let split = signed(*self.names.entry(name).or_insert_with_key(|name| {
            // The solver tries true first, so a new variable stands for the component as it came.
            let split = signed(self.model.len() as Split);
            let definition = derivation.add(Record {
                cells: name[..].into(),
                splits: [split].into(),
                lineage,
                origin: Origin::Definition,
            });
            self.model.push(true);
            self.components.extend([(); 2].map(|()| Component { definition, ..Component::default() }));
            split
        }));
        let Component { definition, clause, .. } = &mut self.components[slot(split)];
        clause.get_or_insert_with(|| {
            let origin = Origin::Inferred(Inference::Component, [*definition].into());
            derivation.add(Record { cells: component.normalized().into(), splits: [split].into(), lineage, origin })
        });
        split
    }

    pub fn choose(&mut self, derivation: &mut Derivation) -> Choice {
        let mut retracted = Vec::new();
        if self.is_model_stale {
            self.solver.set_limit("conflicts", CONFLICTS).expect("CaDiCaL limits conflicts");
            let outcome = self.solver.solve_with([ANCHOR]);
            let conflicts = self.solver.get_callbacks().map_or(0, |conflicts| std::mem::take(&mut conflicts.0));
            self.work += 300
                + (12 * self.model.len() + self.literals / 4) as Ticks
                + conflicts * (500 + self.literals as Ticks / 100);
            match outcome {
                None => return Choice::Undecided,
                Some(false) => return Choice::Impossible(self.refutation(derivation)),
                Some(true) => retracted = self.take_model(),
            }
        }
        let mut asserted = Vec::new();
        while let Some(number) = self.due.pop() {
            let Disjunction { assumed, components, .. } = &self.disjunctions[number as usize];
            self.work += 4;
            if components.iter().any(|&split| self.all_asserted(&[split])) || !self.all_asserted(assumed) {
                continue;
            }
            let chosen =
                components.iter().find(|&&split| self.is_true(split)).expect("the model satisfies each disjunction");
            let component = &mut self.components[slot(*chosen)];
            component.is_asserted = true;
            asserted.extend(component.clause);
            self.due.extend(&component.assumed_in);
        }
        Choice::Made { retracted, asserted }
    }

    /// Returns the asserted splits that the solver's new model makes false.
    fn take_model(&mut self) -> Vec<Split> {
        self.is_model_stale = false;
        let mut retracted = Vec::new();
        for variable in ANCHOR + 1..=self.solver.max_variable() {
            let value = self.solver.value(variable) != Some(false);
            if std::mem::replace(&mut self.model[variable as usize], value) != value {
                let split = if value { -variable } else { variable };
                let component = &mut self.components[slot(split)];
                if std::mem::take(&mut component.is_asserted) {
                    self.due.extend(&component.offered_in);
                    retracted.push(split);
                }
            }
        }
        retracted
    }

    fn refutation(&self, derivation: &mut Derivation) -> RecordId {
        let mut records: Vec<RecordId> = self.disjunctions.iter().map(|disjunction| disjunction.record).collect();
        let clauses =
            records.iter().map(|&record| derivation[record].splits.iter().map(|split| -split).collect()).collect();
        for lemma in refute::lemmas(clauses, self.model.len()) {
            let origin =
                Origin::Inferred(Inference::Propagation, lemma.reasons.iter().map(|&reason| records[reason]).collect());
            let splits = lemma.literals.iter().map(|literal| -literal).collect();
            records.push(derivation.add(Record { cells: [].into(), splits, lineage: Lineage::default(), origin }));
        }
        derivation.mark() - 1
    }

    pub fn memory(&self) -> usize {
        600 * self.model.len() + 150 * self.disjunctions.len() + 20 * self.literals
    }
}

/// What a component is filed under, and whether that is its complement.
fn canonical(component: &Term) -> (TermBuf, bool) {
    let mut name = components::sorted(component);
    let is_negated = is_unit(&name) && !name.is_positive() && name.is_ground();
    if is_negated {
        name[0] = sign(true, name.len());
    }
    (name, is_negated)
}
