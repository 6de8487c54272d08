//! Formulas that the user wants a search to prefer: TPTP unit clauses, or one typed formula to a line. The
//! lines of a proof in Meredith's notation will do.

use super::Hilbert;
use crate::error::{Error, Result};
use crate::problem::logic::Statement as Declaration;
use crate::problem::notation::{self, Notation};
use crate::problem::tptp::{Statement, for_each_statement};
use crate::problem::{Body, Problem, System};
use crate::term::{Cell, Flat, Symbols, TermBuf};

/// The hints as ground atoms.
pub fn read(source: &str, origin: &str, system: &System) -> Result<Vec<TermBuf>> {
    let lines =
        (1..).zip(source.lines()).map(|(number, line)| (number, line.split('%').next().unwrap_or_default().trim()));
    let lines: Vec<(usize, &str)> =
        lines.filter(|(_, line)| !line.is_empty() && Declaration::of_line(line, "").is_none()).collect();
    if lines.first().is_some_and(|(_, line)| line.starts_with("cnf")) {
        return clauses(source, origin, system);
    }
    let hilbert = Hilbert::of(system, Notation::Polish).ok_or_else(|| {
        Error::input(format!("{origin}: this problem is no Hilbert calculus, so hints must be cnf unit clauses"))
    })?;
    lines
        .into_iter()
        .map(|(number, line)| typed(line, &hilbert).map_err(|error| error.at(format!("{origin}:{number}"))))
        .collect()
}

fn typed(line: &str, hilbert: &Hilbert) -> Result<TermBuf> {
    let formula = line.split_once('.').map_or(line, |(_, rest)| rest.split(" = ").next().unwrap_or(rest));
    let mut scratch = Symbols::default();
    let formula = notation::parse(formula, &mut scratch)?;
    let translate = |&cell: &Cell| {
        let Some(operator) =
            notation::OPERATORS.iter().find(|o| cell.symbol().is_some_and(|s| scratch.name(s) == o.name))
        else {
            return Ok(cell);
        };
        let symbol = hilbert.letters.iter().find(|&(_, &letter)| letter == operator.letter);
        symbol
            .map(|(&symbol, _)| Cell::new(symbol, cell.span()))
            .ok_or_else(|| Error::input(format!("the problem has no {}", operator.letter)))
    };
    let formula = formula.iter().map(translate).collect::<Result<Vec<_>>>()?;
    Ok(hilbert.assertion(&hilbert.typed.primitive(&formula)?).frozen())
}

fn clauses(source: &str, origin: &str, system: &System) -> Result<Vec<TermBuf>> {
    let (mut scratch, mut hints) =
        (Problem { symbols: system.problem.symbols.clone(), ..Problem::default() }, Vec::new());
    for_each_statement(source, origin, &mut scratch, false, |_, statement, at| match statement {
        Statement::Formula { body: Body::Clause(literals), .. } if literals.len() == 1 => {
            hints.push(literals[0].atom.frozen());
            Ok(())
        }
        _ => Err(Error::input(format!(
            "{origin}:{}: a hint must be a unit clause",
            crate::problem::text::place(source, at)
        ))),
    })?;
    Ok(hints)
}
