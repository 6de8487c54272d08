//! `ponens check`

use super::flags::{Context, Limits, ProofFile};
use super::session::Output;
use crate::format::{Hilbert, comment, remarks, show_theorem};
use crate::problem::notation::Notation;
use crate::problem::text::excerpt;
use crate::proof::{Checked, Proof};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    proof: ProofFile,
    /// Also check that the proof's axioms and goal are this TPTP problem's
    #[arg(long, value_name = "FILE")]
    problem: Option<PathBuf>,
    /// How to show propositional formulas
    #[arg(long, value_enum, default_value_t)]
    notation: Notation,
    #[command(flatten)]
    limits: Limits,
}

impl Check {
    pub fn run(self, context: &Context) -> ! {
        self.limits.session(context, self.proof.name(), None).run(move |_| {
            let reading = self.proof.read_any(self.problem.as_deref())?;
            let mut remarks = match &reading.proof {
                Checked::DTerm(proof) => self.describe(proof, reading.format),
                Checked::Refutation(refutation) => {
                    vec![format!("a valid proof ({}): {}", reading.format, refutation.size())]
                }
            };
            remarks.extend(reading.remarks.iter().cloned().chain(reading.assumptions(self.notation)));
            let remarks: String = remarks.iter().map(|remark| comment(remark)).collect();
            Ok(Output { text: format!("% SZS status Verified for {}\n{remarks}", self.proof.name()), code: 0 })
        })
    }

    /// The sizes of a proof, and then of each goal's.
    fn describe(&self, proof: &Proof, format: &str) -> Vec<String> {
        let hilbert = Hilbert::of(&proof.system, self.notation);
        let goals = if proof.roots.len() == 1 { "1 goal".into() } else { format!("{} goals", proof.roots.len()) };
        let mut remarks = vec![format!("a valid proof of {goals} ({format}): {}", proof.sizes())];
        let written = hilbert.as_ref().map(|hilbert| hilbert.show_goals(proof, self.notation));
        for (number, &root) in proof.roots.iter().enumerate() {
            let goal = match &written {
                Some(goals) => goals[number].clone(),
                None => excerpt(&show_theorem(proof, None, root)),
            };
            remarks.push(format!("{goal}: {}", proof.dag.sizes(&[root])));
        }
        remarks.extend(hilbert.and_then(|hilbert| remarks::on_necessitation(&hilbert, proof)));
        remarks
    }
}
