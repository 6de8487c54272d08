//! `ponens check`

use super::flags::{Context, Limits, ProofFile};
use super::session::Output;
use crate::format::{Hilbert, comment, show_theorem};
use crate::problem::notation::Notation;
use crate::problem::text::excerpt;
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
            let reading = self.proof.read(self.problem.as_deref())?;
            let (proof, hilbert) = (&reading.proof, Hilbert::of(&reading.proof.system, self.notation));
            let goals = if proof.roots.len() == 1 { "1 goal".into() } else { format!("{} goals", proof.roots.len()) };
            let mut remarks = vec![format!("a valid proof of {goals} ({}): {}", reading.format, proof.sizes())];
            for (&root, target) in proof.roots.iter().zip(proof.targets()) {
                let goal = hilbert
                    .as_ref()
                    .map_or_else(|| excerpt(&show_theorem(proof, None, root)), |hilbert| hilbert.show(target));
                remarks.push(format!("{goal}: {}", proof.dag.sizes(&[root])));
            }
            let remarks: String = remarks.iter().chain(&reading.remarks).map(|remark| comment(remark)).collect();
            Ok(Output { text: format!("% SZS status Verified for {}\n{remarks}", self.proof.name()), code: 0 })
        })
    }
}
