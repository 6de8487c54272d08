//! Searches that go from the goal to the axioms: the backward pass, and SGCD and CCS on top of it.

mod backward;
mod ccs;
mod compacted_size;
mod sgcd;
mod valuation;

pub use backward::Outcome;
pub use ccs::CompactedSize;
pub use compacted_size::Minimal;
pub use sgcd::{Generator, Sgcd, Yield};
pub use valuation::Valuation;
