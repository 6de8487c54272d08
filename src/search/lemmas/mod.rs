//! Lemmas: where they are kept, how they are weighed, and the kernel that makes more of them.

mod crowds;
mod forward;
mod pool;
mod store;
mod weights;

pub use crowds::Crowds;
pub use forward::{Forward, Partners};
pub use pool::{Candidate, Pool};
pub use store::{LemmaId, Store};
