//! From text to problems: TPTP files, typed formulas and Hilbert systems.

mod convert;
mod definitions;
pub mod notation;
mod parser;
mod question;
mod rules;
mod scan;
mod signs;
mod statements;
mod systems;
pub mod text;
pub mod tptp;
mod typed;

pub use typed::Typed;

/// The parts of a Hilbert system, for those who read and write its proofs.
pub mod logic {
    pub use super::definitions::Definition;
    pub use super::parser::{Dialect, read_start};
    pub use super::question::Question;
    pub use super::rules::{MODUS_PONENS, NECESSITATION, NICOD, Rule};
    pub use super::statements::{Keyword, Statement, uncommented};
    #[cfg(feature = "internals")]
    pub use super::systems::statements;
    pub use super::systems::{built_in, systems};
    pub use super::typed::{Axiom, ascii_name};
}
