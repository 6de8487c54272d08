//! Detects the format of a proof, reads it, and holds it against what the user has given.

use super::script::Script;
use super::{Hilbert, Parsed, assumptions, derivation, hilbert, json, meredith, pmgenerator, pmproofs, prover9, tstp};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::Problem;
use crate::problem::notation::Notation;
use crate::proof::{Checked, Proof};

/// What a proof rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    /// The axioms of a Hilbert system.
    Axioms,
    /// Leaves that nothing was compared with.
    Leaves,
    /// Formulas of the problem that was given.
    Problem,
}

/// A proof as it was read.
pub struct Reading<P = Proof> {
    pub proof: P,
    pub format: &'static str,
    pub basis: Basis,
    /// What the user should know about the way in which it was read.
    pub remarks: Vec<String>,
}

impl Reading<Checked> {
    /// For commands that work on a D-term.
    pub fn into_dterm(self) -> Result<Reading> {
        let Self { proof, format, basis, remarks } = self;
        match proof {
            Checked::DTerm(proof) => Ok(Reading { proof, format, basis, remarks }),
            Checked::Refutation(_) => Err(super::needs_dterm()),
        }
    }
}

/// As [`read_any`], for commands that work on a D-term.
pub fn read(source: &str, origin: &str, axioms: &[String], problem: Option<Problem>) -> Result<Reading> {
    read_any(source, origin, axioms, problem)?.into_dterm().map_err(|error| error.at(origin))
}

/// Reads a proof and checks it. If there are `axioms`, it may assume no others, and plain D-strings refer to them.
/// With a `problem`, it must be a proof of that problem.
pub fn read_any(source: &str, origin: &str, axioms: &[String], problem: Option<Problem>) -> Result<Reading<Checked>> {
    let axioms = &axioms.iter().map(|axiom| pmgenerator::plain(axiom)).collect::<Result<Vec<_>>>()?;
    let (format, parsed) = parse(source, origin, axioms)?;
    let basis = match (&parsed, &problem) {
        (_, Some(_)) => Basis::Problem,
        (Parsed::Script(_), None) => Basis::Axioms,
        (_, None) => Basis::Leaves,
    };
    let within_axioms = |proof: Checked| assumptions::require(&proof, axioms, &[]).map(|()| proof);
    let (proof, remarks) = match parsed {
        Parsed::Script(script) => of_script(script, origin, axioms, problem)?,
        Parsed::Derivation(lines) => (within_axioms(derivation::replay(lines, origin, problem)?)?, Vec::new()),
        Parsed::Foreign(prover9::Refutation { lines, remarks }) => {
            let proof = within_axioms(derivation::replay(lines.clone(), origin, None)?)?;
            match problem {
                Some(problem) => (foreign_onto(&proof, lines, origin, problem)?, remarks),
                None => (proof, remarks),
            }
        }
    };
    Ok(Reading { proof, format, basis, remarks })
}

fn parse(source: &str, origin: &str, axioms: &[String]) -> Result<(&'static str, Parsed)> {
    let lines = || source.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%'));
    let first = lines().next().ok_or_else(|| Error::input(format!("{origin}: there is no proof in it")))?;
    let starts_statement =
        |keyword| first.strip_prefix(keyword).is_some_and(|rest: &str| rest.trim_start().starts_with('('));
    Ok(if first.starts_with('{') {
        ("JSON", json::read(source, origin)?)
    } else if starts_statement("cnf") || starts_statement("fof") || first.starts_with("/*") {
        ("TSTP", Parsed::Derivation(tstp::read(source, origin)?))
    } else if lines().any(prover9::is_output) {
        ("Prover9", Parsed::Foreign(prover9::read(source, origin)?))
    } else if lines().any(pmproofs::is_result) {
        ("pmproofs", Parsed::Script(pmproofs::read(source, origin, axioms)?))
    } else if meredith::is_line(first) {
        ("Meredith", Parsed::Script(meredith::read(source, origin, axioms)?))
    } else {
        ("pmGenerator", Parsed::Script(pmgenerator::read(source, origin, axioms)?))
    })
}

fn of_script(
    script: Script,
    origin: &str,
    axioms: &[String],
    problem: Option<Problem>,
) -> Result<(Checked, Vec<String>)> {
    let places = script.places_of_axioms();
    let (proof, remarks) = script.replay(origin)?;
    let proof = Checked::DTerm(proof);
    assumptions::require(&proof, axioms, &places)?;
    let Some(problem) = problem else { return Ok((proof, remarks)) };
    let hilbert_proof = by_detachment(&proof)
        .ok_or_else(|| Error::unsupported("comparing a proof that has other rules than detachment with a problem"))?;
    Ok((Checked::DTerm(hilbert::transfer(hilbert_proof, problem)?), remarks))
}

fn by_detachment(proof: &Checked) -> Option<&Proof> {
    match proof {
        Checked::DTerm(proof) if Hilbert::of(&proof.system, Notation::Polish).is_some() => Some(proof),
        _ => None,
    }
}

/// Another prover's proof as one of a problem. Only a Hilbert system can be recognized under other names.
fn foreign_onto(proof: &Checked, lines: Vec<derivation::Line>, origin: &str, problem: Problem) -> Result<Checked> {
    match (derivation::replay(lines, origin, Some(problem.clone())), by_detachment(proof)) {
        (as_written, Some(proof)) => {
            hilbert::transfer(proof, problem).map(Checked::DTerm).or_else(|error| as_written.or(Err(error)))
        }
        (Err(error), None) if error.kind() == ErrorKind::BadProof => {
            let mismatch = error.to_string().replace(" is wrong:", ":");
            Err(Error::unsupported(format!(
                "comparing a proof with a problem that is written differently ({mismatch})"
            )))
        }
        (as_written, None) => as_written,
    }
}
