//! `ponens convert`

use super::flags::{Context, Limits, ProofFile, Style};
use super::session::Output;
use crate::format::{self, Format};
use crate::portfolio::Answer;
use clap::Args;

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    proof: ProofFile,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    limits: Limits,
}

impl Convert {
    pub fn run(self, context: &Context) -> ! {
        self.limits.session(context, self.proof.name(), self.style.format).run(move |_| {
            let mut reading = self.proof.read(None)?;
            reading.remarks.insert(0, reading.proof.sizes().to_string());
            let answer = Answer::of_proof(reading.proof, reading.remarks);
            Ok(Output {
                text: format::write(&answer, self.style.format.unwrap_or(Format::Meredith), self.style.notation)?,
                code: 0,
            })
        })
    }
}
