//! Detects the format of a proof, reads it, and holds it against what the user has given.

use super::given::Given;
use super::script::Script;
use super::{Hilbert, Parsed, derivation, hilbert, json, meredith, pmgenerator, pmproofs, prover9, steps, tstp};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::Problem;
use crate::problem::logic::Question;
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
pub fn read(source: &str, origin: &str, question: &Question, problem: Option<Problem>) -> Result<Reading> {
    read_any(source, origin, question, problem)?.into_dterm().map_err(|error| error.at(origin))
}

/// Reads a proof and checks it. It may assume no more than the `question` gives, and plain D-strings refer to that.
/// With a `problem`, it must be a proof of that problem.
pub fn read_any(source: &str, origin: &str, question: &Question, problem: Option<Problem>) -> Result<Reading<Checked>> {
    // Other tools' files have prose, in which a numbered list can look like steps.
    let marks_another_format =
        |line: &str| prover9::is_output(line) || pmproofs::is_result(line) || line.starts_with("/*");
    if !source.lines().map(str::trim).any(marks_another_format) && steps::is_steps(source) {
        let (proof, remarks) = steps::read(source, origin, question)?;
        let basis = if problem.is_some() { Basis::Problem } else { Basis::Axioms };
        return Ok(Reading { proof: onto(Checked::DTerm(proof), problem)?, format: "steps", basis, remarks });
    }
    let given = &Given::of(question)?;
    let (format, parsed) = parse(source, origin, given)?;
    let basis = match (&parsed, &problem) {
        (_, Some(_)) => Basis::Problem,
        (Parsed::Script(_), None) => Basis::Axioms,
        (_, None) => Basis::Leaves,
    };
    let within_axioms = |proof: Checked| given.admit(&proof, &[]).map(|()| proof);
    let (proof, remarks) = match parsed {
        Parsed::Script(script) => of_script(*script, origin, given, problem)?,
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

fn parse<'a>(source: &str, origin: &str, given: &'a Given) -> Result<(&'static str, Parsed<'a>)> {
    let lines = || source.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%'));
    let first = lines().next().ok_or_else(|| Error::input(format!("{origin}: there is no proof in it")))?;
    let starts_statement =
        |keyword| first.strip_prefix(keyword).is_some_and(|rest: &str| rest.trim_start().starts_with('('));
    Ok(if first.starts_with('{') {
        ("JSON", json::read(source, origin, given)?)
    } else if starts_statement("cnf") || starts_statement("fof") || first.starts_with("/*") {
        ("TSTP", Parsed::Derivation(tstp::read(source, origin)?))
    } else if lines().any(prover9::is_output) {
        ("Prover9", Parsed::Foreign(prover9::read(source, origin)?))
    } else if lines().any(pmproofs::is_result) {
        ("pmproofs", Parsed::Script(pmproofs::read(source, origin, given)?.into()))
    } else if meredith::is_line(first) {
        ("Meredith", Parsed::Script(meredith::read(source, origin, given)?.into()))
    } else {
        ("pmGenerator", Parsed::Script(pmgenerator::read(source, origin, given)?.into()))
    })
}

fn of_script(script: Script, origin: &str, given: &Given, problem: Option<Problem>) -> Result<(Checked, Vec<String>)> {
    let places = script.places_of_axioms();
    let (proof, remarks) = script.replay(origin)?;
    let proof = Checked::DTerm(proof);
    given.admit(&proof, &places)?;
    Ok((onto(proof, problem)?, remarks))
}

/// A proof of typed formulas as one of a problem, if there is one.
fn onto(proof: Checked, problem: Option<Problem>) -> Result<Checked> {
    let Some(problem) = problem else { return Ok(proof) };
    let hilbert_proof = by_detachment(&proof).ok_or_else(|| {
        Error::unsupported("comparing a proof that has premises or other rules than detachment with a problem")
    })?;
    hilbert::transfer(hilbert_proof, problem).map(Checked::DTerm)
}

fn by_detachment(proof: &Checked) -> Option<&Proof> {
    let Checked::DTerm(proof) = proof else { return None };
    let hilbert = Hilbert::of(&proof.system, Notation::Polish)?;
    (hilbert.calculus().is_some() && hilbert.typed.premises.is_empty()).then_some(proof)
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
