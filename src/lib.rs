//! A first-order theorem prover and a workbench for Hilbert systems. It searches over proof structures, after
//! Wernhard and Bibel's *Investigations into Proof Structures*.
//!
//! ```
//! use ponens::{Format, Notation, Options, Problem, Proof, Reduction, Status};
//!
//! let problem = Problem::from_formulas(&["CpCqp", "CCpCqrCCpqCpr"], &["p -> p"])?;
//! let mut options = Options::default();
//! options.strategy = Some("compacted-size".into());
//! options.time_limit = Some(std::time::Duration::from_secs(10));
//!
//! let answer = ponens::prove(problem, &options)?;
//! assert_eq!(answer.status(), Status::Theorem);
//! let text = answer.write(Format::Meredith, Notation::Polish)?;
//! assert!(text.contains("Cpp = DD211"));
//!
//! let proof = Proof::parse(&text)?;
//! assert_eq!(proof.sizes().compacted, 2);
//! assert_eq!(proof.is_regular(Reduction::C), Some(true));
//! # Ok::<(), ponens::Error>(())
//! ```

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
mod batch;
#[doc(hidden)]
pub mod cli;
mod error;
mod format;
#[cfg(feature = "internals")]
pub mod internals;
mod portfolio;
mod problem;
mod proof;
mod search;
mod shorten;
mod term;
mod threads;

pub use analysis::Level;
pub use error::{Error, ErrorKind};
pub use format::Format;
pub use format::listing::enumerate;
pub use format::table::Analysis;
pub use portfolio::{Answer, Options, Status, prove};
pub use problem::Problem;
pub use problem::logic::{Question, systems};
pub use problem::notation::Notation;
pub use proof::{Proof, Sizes};
pub use shorten::{Measure, Reduction};
