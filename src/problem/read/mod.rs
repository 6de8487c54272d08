//! From text to problems: TPTP files and typed formulas.

mod convert;
pub mod notation;
mod scan;
pub mod text;
pub mod tptp;
mod typed;

pub use typed::Typed;
