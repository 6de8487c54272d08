//! Proofs as textbooks have them: numbered formulas, each with its justification.

mod instances;
mod justification;
mod read;

pub use instances::Textbook;
pub use read::{is_steps, read};

use super::{Hilbert, comment, preamble};
use crate::error::Result;
use crate::problem::notation::{self, Notation};
use crate::proof::Proof;
use crate::term::TermBuf;

/// A longer formula pushes its own justification aside.
const WIDEST: usize = 90;

/// Why a line holds. Lines are counted from 0, and axioms, premises and rules by their places in the system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Axiom(usize),
    Premise(usize),
    /// With a line for each premise of the rule, in its order.
    Rule(usize, Vec<usize>),
    /// The same formula as a line's, but for abbreviations.
    Definition(usize),
}

impl Reason {
    pub fn cited(&self) -> &[usize] {
        match self {
            Self::Axiom(_) | Self::Premise(_) => &[],
            Self::Rule(_, lines) => lines,
            Self::Definition(line) => std::slice::from_ref(line),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Line {
    pub formula: TermBuf,
    pub reason: Reason,
}

pub fn write(proof: &Proof, hilbert: &Hilbert) -> Result<String> {
    let textbook = Textbook::of(proof, hilbert)?;
    let show = |formula: &TermBuf| notation::show_named(formula, &hilbert.letters, Notation::Infix, &textbook.names);
    let mut out = head(&textbook, hilbert);
    if let goals @ [_, _, ..] = &textbook.goals[..] {
        out.extend(goals.iter().map(|&goal| format!("goal {}\n", show(&textbook.lines[goal].formula))));
    }
    let formulas: Vec<String> = textbook.lines.iter().map(|line| show(&line.formula)).collect();
    let widths = formulas.iter().map(|formula| formula.chars().count());
    let (width, digits) =
        (widths.filter(|&width| width <= WIDEST).max().unwrap_or(0), formulas.len().to_string().len());
    for (line, formula) in formulas.iter().enumerate() {
        let reason = textbook.justification(line, hilbert, str::to_string, |operator| operator.sign().into());
        out += &format!("{:>digits$}. {formula:<width$}   {reason}\n", line + 1);
    }
    Ok(out)
}

/// A built-in system is named, and the parts of it that the proof uses are recalled. Any other is spelt out.
fn head(textbook: &Textbook, hilbert: &Hilbert) -> String {
    let typed = &hilbert.typed;
    let axiom =
        |number: usize| format!("{}: {}", typed.axioms[number].name, hilbert.infix(&typed.axioms[number].formula));
    if let Some(name) = typed.system {
        let definitions = typed.definitions.used_in(textbook.lines.iter().map(|line| &line.formula[..]));
        let definitions = definitions.into_iter().map(|used| preamble::definition(hilbert, used, Notation::Infix));
        let recalled = textbook.axioms().into_iter().map(axiom).chain(definitions);
        return recalled.fold(format!("system {name}\n"), |out, line| out + &comment(&line));
    }
    let mut out = hilbert.legend().map_or(String::new(), |legend| comment(&legend));
    out.extend((0..typed.axioms.len()).map(|number| format!("axiom {}\n", axiom(number))));
    for rule in &typed.rules {
        out += &format!("rule {}: {}\n", rule.name, preamble::sequent(hilbert, rule, Notation::Infix));
    }
    out.extend(preamble::definitions(hilbert, Notation::Infix).iter().map(|text| format!("define {text}\n")));
    out
}
