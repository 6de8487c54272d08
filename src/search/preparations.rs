//! The clause sets of a run. Searches that want the same one share it.

use super::Ticks;
use crate::problem::{Body, ClauseSet, Clausifier, Preparation, System, Triggers};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

/// What a cell and a step of a derivation take in memory, and in work to make.
const BYTES_PER_CELL: usize = 30;
const BYTES_PER_STEP: usize = 200;
const BYTES_PER_TICK: usize = 3;

/// A set is made by the first search that asks, and goes with the last that holds it.
pub type SharedSet = Arc<OnceLock<Prepared>>;

pub struct Prepared {
    pub set: ClauseSet,
    pub memory: usize,
}

struct Entry {
    selected: Option<Vec<usize>>,
    preparation: Preparation,
    set: Weak<OnceLock<Prepared>>,
}

#[derive(Default)]
pub struct Preparations {
    triggers: OnceLock<Triggers>,
    entries: Mutex<Vec<Entry>>,
}

impl Preparations {
    /// The set, which has been made, and the work that this has taken.
    pub fn get(&self, system: &System, mut preparation: Preparation) -> (SharedSet, Ticks) {
        let (inputs, mut work) = (system.problem.inputs().count(), 0);
        let selected = preparation.relevance.take().map(|relevance| {
            work += 10 * inputs as Ticks;
            self.triggers.get_or_init(|| ClauseSet::triggers(system)).select(relevance)
        });
        let selected =
            selected.filter(|selected| selected.len() < if system.is_horn { system.sources.len() } else { inputs });
        if system.is_horn || system.problem.inputs().all(|step| matches!(step.body, Body::Clause(_))) {
            preparation.clausifier = Clausifier::PLAIN;
        }
        let shared = self.entry(&selected, preparation);
        shared.get_or_init(|| {
            let set = ClauseSet::new(system, selected, &preparation);
            let cells: usize = set.problem.steps.iter().flat_map(|step| step.body.atoms()).map(<[_]>::len).sum();
            let memory =
                BYTES_PER_CELL * cells + BYTES_PER_STEP * (set.problem.steps.len() + set.problem.symbols.count());
            work += (memory / BYTES_PER_TICK) as Ticks;
            Prepared { set, memory }
        });
        (shared, work)
    }

    fn entry(&self, selected: &Option<Vec<usize>>, preparation: Preparation) -> SharedSet {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        entries.retain(|entry| entry.set.strong_count() > 0);
        let mut alike = entries.iter().filter(|entry| entry.preparation == preparation && entry.selected == *selected);
        alike.find_map(|entry| entry.set.upgrade()).unwrap_or_else(|| {
            let set = SharedSet::default();
            entries.push(Entry { selected: selected.clone(), preparation, set: Arc::downgrade(&set) });
            set
        })
    }
}
