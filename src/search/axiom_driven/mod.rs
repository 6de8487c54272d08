//! Searches that go from the axioms to ever more lemmas: by levels, or lightest first.

mod best_first;
mod exhaustive;
mod levels;
mod pairing;
mod partners;

pub use best_first::BestFirst;
pub use exhaustive::Exhaustive;
pub use levels::Levels;
