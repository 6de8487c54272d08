//! The proof summaries of pmGenerator, and plain D-strings. Axioms are `1`...`9`, `a`...`m`, and `[7]` refers
//! to a line. A line is a goal if a comment stands right above it, or if no other line uses it.

use super::Hilbert;
use super::script::{self, Line, Part, Script, Token};
use crate::error::{Error, Result};
use crate::problem::text::excerpt;
use crate::proof::Proof;

/// Labels stop before `n`, which is an irrelevant premise.
const RADIX: u32 = 23;

fn axiom_label(number: usize) -> Option<char> {
    char::from_digit(number.try_into().ok()?, RADIX)
}

pub fn write(proof: &Proof, hilbert: &Hilbert) -> Result<String> {
    let name =
        |number| axiom_label(number).ok_or_else(|| Error::usage("pmGenerator's format has room for 22 axioms here"));
    let mut out = String::new();
    for (number, &axiom) in (1..).zip(&hilbert.axioms) {
        out += &format!("    {} = {}\n", hilbert.polish(&hilbert.system.clause(axiom).cells), name(number)?);
    }
    for (number, line) in script::labelled(proof, hilbert).iter().enumerate() {
        out += &format!("{}[{number}] {} = ", if line.is_goal { "% goal\n" } else { "" }, hilbert.polish(line.atom));
        for &part in &line.dterm {
            match part {
                Part::Line(number) => out += &format!("[{number}]"),
                Part::Axiom(number) => out.push(name(number)?),
                Part::N => out.push('1'),
                Part::D | Part::Combinator(_) => out.push('D'),
            }
        }
        out.push('\n');
    }
    Ok(out)
}

pub fn read(source: &str, origin: &str, axioms: &[String]) -> Result<Script> {
    let (mut script, mut after_comment) = (Script { roots_are_goals: true, ..Script::default() }, false);
    for (number, line) in (1..).zip(source.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()) {
        let place = format!("{origin}:{number}");
        let follows_comment = std::mem::replace(&mut after_comment, line.starts_with('%'));
        let line = line.split('%').next().unwrap_or_default();
        // pmGenerator's own lists of D-strings are separated by commas.
        for part in line.split(',').map(str::trim).filter(|part| !part.is_empty()) {
            let line = read_line(part, follows_comment, &mut script).map_err(|error| error.at(&place))?;
            script.lines.push(Line { place: place.clone(), ..line });
        }
    }
    if script.lines.iter().all(|line| !line.dterm.is_empty()) {
        script.add_axioms(axioms, |number| axiom_label(number).map_or(number.to_string(), String::from))?;
    }
    Ok(script)
}

fn read_line(line: &str, follows_comment: bool, script: &mut Script) -> Result<Line> {
    let Some((left, right)) = line.rsplit_once('=') else {
        let dterm = if line.contains('.') { super::meredith::tokens(line) } else { tokens(line) };
        let dterm =
            dterm.map_err(|error| error.at(format!("`{}` is in no format that Ponens reads", excerpt(line))))?;
        return Ok(Line { label: format!("#{}", script.lines.len() + 1), dterm, is_goal: true, ..Line::default() });
    };
    match left.split_once(']').filter(|_| left.starts_with('[')) {
        Some((label, formula)) => {
            let (formula, dterm) = (Some(script.typed.parse(&polish(formula))?), tokens(right)?);
            Ok(Line { label: format!("{label}]"), formula, dterm, is_goal: follows_comment, ..Line::default() })
        }
        None if right.trim().chars().count() == 1 => Ok(Line {
            label: right.trim().into(),
            formula: Some(script.typed.parse(&polish(left))?),
            ..Line::default()
        }),
        None => {
            Err(Error::syntax(format!("expected `[N] FORMULA = DTERM` or `AXIOM = NAME`, found `{}`", excerpt(line))))
        }
    }
}

/// pmGenerator writes the variables after its letters as `<26>`, `<27>`...
fn polish(formula: &str) -> String {
    formula.trim().replace('<', "p").replace('>', "")
}

pub fn tokens(dterm: &str) -> Result<Vec<Token>> {
    let (mut rest, mut tokens) = (dterm.trim(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let length = if first == '[' { rest.find(']').map_or(rest.len(), |end| end + 1) } else { first.len_utf8() };
        tokens.push(match first {
            'D' => Token::D,
            'n' => Token::N,
            '[' | '0'..='9' | 'a'..='z' => Token::Label(rest[..length].into()),
            _ => return Err(Error::syntax(format!("`{}` is no part of a D-term", first.escape_debug()))),
        });
        rest = rest[length..].trim_start();
    }
    if tokens.is_empty() { Err(Error::syntax("the D-term is missing")) } else { Ok(tokens) }
}
