//! The proof-subproof rule on clauses: a clause meets only its own ancestors, the input, and a few light clauses.

use super::active::{ActiveSet, ClauseId};
use super::derivation::{Derivation, RecordId};
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub struct Partners {
    /// The lightest active clauses, with their lengths, the lightest first.
    light: Vec<(usize, ClauseId)>,
    /// The records of the given clause's partners.
    records: FxHashSet<RecordId>,
    /// Whether the given clause is itself one that all others meet.
    meets_all: bool,
}

impl Partners {
    /// Returns the work.
    pub fn prepare(&mut self, given: ClauseId, count: usize, active: &ActiveSet, derivation: &Derivation) -> u64 {
        let (clause, entry) = (&active[given], (active[given].cells.len(), given));
        self.light.retain(|&(_, id)| active[id].is_live());
        let place = self.light.partition_point(|&other| other < entry);
        self.light.insert(place, entry);
        self.light.truncate(count);
        self.meets_all = place < count || clause.lineage.depth == 0;
        self.records = derivation.ancestors(clause.record).into_iter().collect();
        self.records.extend(self.light.iter().map(|&(_, id)| active[id].record));
        5 * self.records.len() as u64
    }

    pub fn admit(&self, active: &ActiveSet, partner: ClauseId) -> bool {
        let clause = &active[partner];
        self.meets_all || clause.lineage.depth == 0 || self.records.contains(&clause.record)
    }
}
