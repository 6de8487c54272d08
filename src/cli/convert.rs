//! `ponens convert`

use super::flags::{Context, Limits, ProofFile, Style};
use super::session::Output;
use crate::format::{self, Basis, Format};
use crate::portfolio::Answer;
use crate::proof::Checked;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    proof: ProofFile,
    /// Also check that the proof's axioms and goal are this TPTP problem's
    #[arg(long, value_name = "FILE")]
    problem: Option<PathBuf>,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    limits: Limits,
}

impl Convert {
    pub fn run(self, context: &Context) -> ! {
        self.limits.session(context, self.proof.name(), self.style.format).run(move |_| {
            let mut reading = self.proof.read_any(self.problem.as_deref())?;
            if reading.basis == Basis::Leaves {
                reading.remarks.extend(reading.assumptions(self.style.notation));
            }
            let is_hilbert = matches!(&reading.proof, Checked::DTerm(proof) if format::Hilbert::of(&proof.system, self.style.notation).is_some());
            let format = self.style.format.unwrap_or(if is_hilbert { Format::Meredith } else { Format::Tstp });
            let answer = Answer::of_checked(reading.proof, reading.remarks);
            Ok(Output { text: format::write(&answer, format, self.style.notation)?, code: 0 })
        })
    }
}
