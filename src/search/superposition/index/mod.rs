//! Two indexes with deletion: an exact one for generalizations, and a filter for instances and unifiable terms.

mod sieve;
mod trie;

pub use sieve::{Fingerprint, Sieve, Wanted};
pub use trie::{Trie, Walk};
