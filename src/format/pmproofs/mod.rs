//! Metamath's `pmproofs.txt`: after the last line of dashes, each theorem is a statement, the result of its
//! proof and a D-string, each ended by a semicolon. `!` starts a comment.

mod write;

pub use write::{revise, write};

use super::given::Given;
use super::pmgenerator::{self, tokens};
use super::script::{Line, Script};
use crate::error::{Error, Result};

/// The axioms that the D-strings of Metamath's own file number 1, 2 and 3.
const AXIOMS: [&str; 3] = ["CpCqp", "CCpCqrCCpqCpr", "CCNpNqCqp"];

pub fn is_result(line: &str) -> bool {
    line.ends_with("! Result of proof")
}

/// A file for other axioms names them in its header, in a command like `pmGenerator -c -n -s CpCqp,CLpp`.
fn configured_axioms(line: &str) -> Option<Vec<String>> {
    let (_, options) = line.split_once("pmGenerator -c ")?;
    let axioms = options.split_whitespace().skip_while(|&word| word != "-s").nth(1)?;
    Some(axioms.split(',').map(String::from).collect())
}

fn header_lines(lines: &[&str]) -> usize {
    lines.iter().rposition(|line| line.starts_with("-----")).map_or(0, |dashes| dashes + 1)
}

pub fn read<'a>(source: &str, origin: &str, given: &'a Given) -> Result<Script<'a>> {
    let lines: Vec<&str> = source.lines().collect();
    let start = header_lines(&lines);
    let (mut fields, mut field) = (Vec::new(), String::new());
    for (number, line) in (1..).zip(&lines).skip(start) {
        let (code, remark) = line.split_once('!').unwrap_or((line, ""));
        for piece in code.split_inclusive(';') {
            field += piece.trim_end_matches(';');
            if piece.ends_with(';') {
                fields.push((std::mem::take(&mut field), remark.trim(), format!("{origin}:{number}")));
            }
        }
    }
    if fields.len() % 3 != 0 || !field.trim().is_empty() {
        return Err(Error::syntax(format!("{origin}:{}: the last theorem is cut off", lines.len())));
    }
    let mut script = Script::new(given, &[])?;
    let axioms = match lines[..start].iter().find_map(|line| configured_axioms(line)) {
        Some(axioms) => axioms,
        None if given.axioms.is_empty() => AXIOMS.map(String::from).into(),
        None => given.axioms.clone(),
    };
    pmgenerator::add_axioms(&mut script, &axioms).map_err(|error| error.at(origin))?;
    script.lines.iter_mut().for_each(|axiom| axiom.place = origin.into());
    for (number, theorem) in (1..).zip(fields.chunks(3)) {
        let [(_, name, _), (result, _, result_place), (dterm, _, place)] = theorem else { continue };
        let formula = Some(script.typed.parse(result).map_err(|error| error.at(result_place))?);
        let dterm = tokens(dterm).map_err(|error| error.at(place))?;
        script.lines.push(Line {
            label: format!("#{number} {name}"),
            formula,
            dterm,
            is_goal: true,
            is_premise: false,
            place: place.clone(),
        });
    }
    pmgenerator::resolve_n(&mut script);
    Ok(script)
}
