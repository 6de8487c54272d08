//! Lemmas: where they are kept, how they are weighed, and the kernel that makes more of them.

mod crowds;
mod forward;
mod pool;
mod resonators;
mod schemas;
mod store;
mod weights;

pub use crowds::Crowds;
pub use forward::{Bench, Forward, Harvest, PackedRule, Partners};
pub use pool::{Candidate, Pool};
pub use schemas::Schemas;
pub use store::{LemmaId, Store};
