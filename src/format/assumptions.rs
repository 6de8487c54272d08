//! What a proof takes for granted.

use super::reading::{Basis, Reading};
use super::{Hilbert, necessitation, syntax};
use crate::error::{Error, Result};
use crate::problem::notation::{self, Notation};
use crate::problem::text::excerpt;
use crate::problem::{Inference, Problem, System};
use crate::proof::Checked;
use crate::term::{Flat, Symbols};

impl Reading<Checked> {
    /// Remarks that say all that the proof rests on.
    pub fn assumptions(&self, notation: Notation) -> Vec<String> {
        let (problem, hilbert) = match &self.proof {
            Checked::DTerm(proof) => (&proof.system.problem, necessitation::hilbert(&proof.system, notation)),
            Checked::Refutation(refutation) => (&refutation.problem, None),
        };
        match (self.basis, hilbert) {
            (Basis::Problem, _) => vec![format!("assumed: only formulas of the problem {}", problem.name)],
            (Basis::Axioms, Some(hilbert)) => axioms_and_rules(&hilbert),
            _ => leaves(problem),
        }
    }
}

fn arrow(hilbert: &Hilbert) -> String {
    hilbert.show(&hilbert.calculus.assertion(&hilbert.calculus.arrow))
}

fn axioms_and_rules(hilbert: &Hilbert) -> Vec<String> {
    let axiom = |&axiom| format!("assumed: the axiom {}", hilbert.show(&hilbert.system.clause(axiom).cells));
    let mut remarks: Vec<_> = hilbert.axioms.iter().map(axiom).collect();
    remarks.push(format!("assumed: the rule of detachment from {}", arrow(hilbert)));
    if necessitation::rule(hilbert.system).is_some() {
        remarks.push("assumed: the rule of necessitation".into());
    }
    remarks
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

/// If axioms are given, each of the proof's must be one of them or an instance. `places` are where those stand.
pub(super) fn require(proof: &Checked, given: &[String], places: &[String]) -> Result<()> {
    if given.is_empty() {
        return Ok(());
    }
    let no_hilbert_proof = || Error::usage("--axiom needs a proof by condensed detachment; use --problem for this one");
    let Checked::DTerm(proof) = proof else { return Err(no_hilbert_proof()) };
    let own = necessitation::hilbert(&proof.system, Notation::Polish).ok_or_else(no_hilbert_proof)?;
    let mut symbols = Symbols::default();
    let schemas = given.iter().map(|axiom| notation::parse(axiom, &mut symbols)).collect::<Result<Vec<_>>>()?;
    for (number, &axiom) in own.axioms.iter().enumerate() {
        let polish = own.polish(&proof.system.clause(axiom).cells);
        let formula = notation::parse(&polish, &mut symbols)?;
        if !schemas.iter().any(|schema| schema.subsumes(&formula)) {
            let error = Error::bad_proof(format!("{} is none of the given axioms", excerpt(&polish)));
            return Err(places.get(number).into_iter().fold(error, Error::at));
        }
    }
    // The axioms decide what is detached from, so some of them may have another rule than all.
    let system = System::new(Problem::from_formulas(given, &[""; 0])?);
    match Hilbert::of(&system, Notation::Polish).map(|theirs| arrow(&theirs)) {
        Some(theirs) if theirs != arrow(&own) => {
            Err(Error::bad_proof(format!("it detaches from {}, and the given axioms from {theirs}", arrow(&own))))
        }
        _ => Ok(()),
    }
}
