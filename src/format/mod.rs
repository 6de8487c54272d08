//! Proofs and answers as text. Each format has a file, with its reader beside its writer.

mod assumptions;
mod derivation;
mod dot;
mod given;
mod hilbert;
pub mod hints;
mod json;
mod labelling;
mod latex;
pub mod listing;
pub mod meredith;
mod metamath;
mod model;
mod picture;
mod pmgenerator;
pub mod pmproofs;
pub mod preamble;
mod prover9;
mod reading;
pub mod remarks;
mod script;
pub mod steps;
mod svg;
pub mod syntax;
pub mod table;
mod transplant;
mod tstp;

pub use hilbert::{Hilbert, show_theorem};
pub use model::input_symbols;
pub use pmgenerator::plain as plain_formula;
pub use reading::{Basis, Reading, read, read_any};
pub use transplant::transplant;

use crate::error::{Error, Result};
use crate::portfolio::{Answer, Evidence, Status};
use crate::problem::logic::Question;
use crate::problem::notation::Notation;
use crate::problem::text;
use crate::proof::{Proof, Refutation};
use crate::threads::with_deep_stack;
use picture::Picture;

/// The formats in which a proof can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// A TPTP refutation
    Tstp,
    /// Numbered lines with D-terms
    Meredith,
    /// A proof summary of pmGenerator
    Pmgenerator,
    /// A database with compressed proofs
    Metamath,
    /// An object with a version field
    Json,
    /// The proof's DAG for Graphviz
    Dot,
    /// A picture of the proof's DAG
    Svg,
    /// A textbook proof: numbered formulas, each with its justification
    Steps,
    /// The same for LaTeX
    Latex,
    /// A collection like Metamath's pmproofs.txt
    Pmproofs,
}

/// A proof that has not been checked yet.
enum Parsed<'a> {
    Script(Box<script::Script<'a>>),
    /// In the symbols of its problem.
    Derivation(Vec<derivation::Line>),
    /// In symbols of its own.
    Foreign(prover9::Refutation),
}

fn needs_dterm() -> Error {
    Error::usage(
        "this needs a D-term, and the proof is a refutation by resolution or superposition; `check` takes it, and `convert` to tstp, json, dot or svg",
    )
}

/// Text as comment lines. Nothing in it can pass for a status or a formula.
pub fn comment(text: &str) -> String {
    let plain: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("% {}\n", plain.replace("SZS", "szs"))
}

/// The lines that start every answer.
pub fn heading(status: Status, name: &str, remarks: &[String]) -> String {
    remarks.iter().fold(format!("% SZS status {status} for {name}\n"), |out, remark| out + &comment(remark))
}

/// An answer that has no solution to show.
pub fn bare(status: Status, name: &str, remarks: &[String], format: Option<Format>) -> String {
    if format == Some(Format::Json) { json::bare(status, name, remarks) } else { heading(status, name, remarks) }
}

pub fn delimited(dataform: &str, name: &str, body: &str) -> String {
    format!("% SZS output start {dataform} for {name}\n{body}% SZS output end {dataform} for {name}\n")
}

pub fn write(answer: &Answer, format: Format, notation: Notation) -> Result<String> {
    let remarks = remarks::on(answer);
    if remarks.is_empty() {
        return write_as_it_is(answer, format, notation);
    }
    write_as_it_is(&Answer { remarks: [&answer.remarks[..], &remarks].concat(), ..answer.clone() }, format, notation)
}

fn write_as_it_is(answer: &Answer, format: Format, notation: Notation) -> Result<String> {
    let (system, name) = (&*answer.system, &answer.system.problem.name);
    let mut head = heading(answer.status, name, &answer.remarks);
    head.extend(answers(answer).map(|tuples| tstp::answers_line(&tuples, name)));
    let hilbert = || {
        Hilbert::of(system, notation).ok_or_else(|| {
            Error::usage(
                "this format needs condensed detachment over C N K A E O L M; tstp, json, dot and svg take any proof",
            )
        })
    };
    Ok(match (&answer.evidence, format) {
        (_, Format::Json) => json::write(answer),
        (Evidence::None, _) => head,
        (Evidence::Model(model), _) => head + &model::write(model, system, format),
        (Evidence::Saturation(set), _) => head + &delimited("Saturation", name, &tstp::saturation(set)),
        (Evidence::Refutation(refutation), _) => write_refutation(refutation, format, head)?,
        (Evidence::Proof(proof), Format::Tstp) => {
            head + &delimited("CNFRefutation", name, &tstp::write(&proof.refutation(), &system.problem))
        }
        (Evidence::Proof(proof), Format::Meredith) => {
            head + &delimited("Proof", name, &meredith::write(proof, &hilbert()?))
        }
        (Evidence::Proof(proof), Format::Steps) => head + &delimited("Proof", name, &steps::write(proof, &hilbert()?)?),
        (Evidence::Proof(proof), Format::Latex) => head + &delimited("Proof", name, &latex::write(proof, &hilbert()?)?),
        (Evidence::Proof(proof), Format::Pmgenerator) => head + &pmgenerator::write(proof, &hilbert()?)?,
        (Evidence::Proof(proof), Format::Pmproofs) => pmproofs::write(proof, &hilbert()?, &head)?,
        (Evidence::Proof(proof), Format::Metamath) => metamath::write(proof, &hilbert()?, &head)?,
        (Evidence::Proof(proof), Format::Dot) => dot::write(&Picture::of_proof(proof, notation), &head),
        (Evidence::Proof(proof), Format::Svg) => svg::write(&Picture::of_proof(proof, notation), &head)?,
    })
}

fn write_refutation(refutation: &Refutation, format: Format, head: String) -> Result<String> {
    let problem = &refutation.problem;
    match format {
        Format::Tstp => Ok(head + &delimited("CNFRefutation", &problem.name, &tstp::write(&problem.steps, problem))),
        Format::Dot => Ok(dot::write(&Picture::of_refutation(refutation), &head)),
        Format::Svg => svg::write(&Picture::of_refutation(refutation), &head),
        _ => Err(needs_dterm()),
    }
}

/// What a proof says to the problem's question.
fn answers(answer: &Answer) -> Option<Vec<Vec<String>>> {
    match &answer.evidence {
        Evidence::Proof(proof) if answer.system.problem.has_question() => {
            tstp::answers(&proof.refutation(), &answer.system.problem)
        }
        Evidence::Refutation(refutation) => tstp::answers(&refutation.problem.steps, &refutation.problem),
        _ => None,
    }
}

/// Text that stays text inside HTML or XML.
pub fn escape_markup(text: &str) -> String {
    let plain: String = text.chars().map(|c| if c.is_control() && c != '\n' { ' ' } else { c }).collect();
    [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")]
        .iter()
        .fold(plain, |text, (special, entity)| text.replace(special, entity))
}

impl Answer {
    /// The status and its proof or model, as the command line prints them.
    pub fn write(&self, format: Format, notation: Notation) -> Result<String> {
        with_deep_stack(|| write(self, format, notation))?
    }
}

impl Proof {
    /// Reads a proof in any format that `ponens check` takes, and checks it.
    pub fn parse(source: &str) -> Result<Self> {
        Self::parse_for(source, &Question::default())
    }

    /// The same for a proof that must keep to whatever a question gives: its system, premises and goals.
    pub fn parse_for(source: &str, question: &Question) -> Result<Self> {
        let source = text::decode(source.as_bytes());
        with_deep_stack(|| read(&source, "proof", question, None).map(|reading| reading.proof))?
    }

    /// The proof as `ponens convert` prints it.
    pub fn write(&self, format: Format, notation: Notation) -> Result<String> {
        Answer::of_proof(self.clone(), vec![self.sizes().to_string()]).write(format, notation)
    }
}
