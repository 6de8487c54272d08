//! What a proof takes for granted.

use super::reading::{Basis, Reading};
use super::{Hilbert, preamble, syntax};
use crate::problem::logic::NECESSITATION;
use crate::problem::notation::{self, Notation};
use crate::problem::{Inference, Problem};
use crate::proof::Checked;

impl Reading<Checked> {
    /// Remarks that say all that the proof rests on.
    pub fn assumptions(&self, notation: Notation) -> Vec<String> {
        let (problem, hilbert) = match &self.proof {
            Checked::DTerm(proof) => (&proof.system.problem, Hilbert::of(&proof.system, notation)),
            Checked::Refutation(refutation) => (&refutation.problem, None),
        };
        match (self.basis, hilbert) {
            (Basis::Problem, _) => vec![format!("assumed: only formulas of the problem {}", problem.name)],
            (Basis::Axioms, Some(hilbert)) => axioms_and_rules(&hilbert),
            _ => leaves(problem),
        }
    }
}

fn axioms_and_rules(hilbert: &Hilbert) -> Vec<String> {
    let leaf = |(formula, is_premise)| format!("the {} {formula}", if is_premise { "premise" } else { "axiom" });
    let mut assumed: Vec<String> = hilbert.leaves(hilbert.notation).into_iter().map(leaf).collect();
    for (rule, &clause) in hilbert.typed.rules.iter().zip(&hilbert.rules) {
        assumed.push(match (&hilbert.system.calculus, hilbert.typed.standard_of(rule)) {
            (Some(calculus), _) if calculus.detachment == clause => {
                format!(
                    "the rule of detachment from {}",
                    notation::show(&calculus.arrow, &hilbert.letters, hilbert.notation)
                )
            }
            (_, Some(standard)) if standard.name == NECESSITATION.name => "the rule of necessitation".into(),
            _ => format!("the rule {}", preamble::sequent(hilbert, rule, hilbert.notation)),
        });
    }
    assumed
        .extend(preamble::definitions(hilbert, hilbert.notation).iter().map(|text| format!("the definition {text}")));
    assumed.iter().map(|what| format!("assumed: {what}")).collect()
}

fn leaves(problem: &Problem) -> Vec<String> {
    let mut remarks =
        vec!["no problem was compared: this is a proof from the following leaves, whatever their source".into()];
    for step in problem.inputs() {
        if let Inference::Input { name, role } = &step.inference {
            let verb = if step.is_conjecture() { "proved" } else { "assumed" };
            remarks.push(format!("{verb}: {name}, {role}, {}", syntax::body(&step.body, &problem.symbols).1));
        }
    }
    remarks
}
