//! Lemmas: where they are kept, how they are weighed, and the kernel that makes more of them.

mod crowds;
mod forward;
mod packed_rule;
mod pool;
mod resonators;
mod schemas;
mod store;
mod weights;

pub use crowds::Crowds;
pub use forward::{Forward, Harvest, Partners};
pub use packed_rule::{Bench, Overflow, PackedRule, Premise};
pub use pool::{Candidate, Pool};
pub use schemas::Schemas;
pub use store::{LemmaId, Store};
