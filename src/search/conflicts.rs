//! Counts the SAT solver's conflicts, by the clauses that it learns, as the measure of its work.

use super::Ticks;

#[derive(Default)]
pub struct Conflicts(pub Ticks);

impl cadical::Callbacks for Conflicts {
    fn max_length(&self) -> i32 {
        i32::MAX
    }

    fn learn(&mut self, _: &[i32]) {
        self.0 += 1;
    }
}
