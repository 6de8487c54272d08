//! System files: the built-in ones in `systems/`, and the user's own.

use super::statements::{Keyword, Statement, uncommented};
use super::text::{self, excerpt};
use crate::error::{Error, Result};
use std::path::Path;

macro_rules! built_in {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../systems/", $name, ".system")))),*]
    };
}

const BUILT_IN: &[(&str, &str)] = built_in![
    "classical",
    "lukasiewicz",
    "mendelson",
    "kleene",
    "principia",
    "meredith",
    "nicod",
    "intuitionistic",
    "minimal",
    "BCI",
    "BCK",
    "R",
    "many-valued",
    "equivalential",
    "K",
    "T",
    "S4",
    "S5",
];

pub const DEFAULT: &str = "classical";

/// The built-in Hilbert systems, each as its name and its file.
pub fn systems() -> impl Iterator<Item = (&'static str, &'static str)> {
    BUILT_IN.iter().copied()
}

/// The name and the file of a built-in system. Capitals make no difference.
pub fn built_in(name: &str) -> Result<(&'static str, &'static str)> {
    let plain = name.replace(['Ł', 'ł'], "l");
    systems().find(|(known, _)| known.eq_ignore_ascii_case(&plain)).ok_or_else(|| {
        let names: Vec<_> = systems().map(|(name, _)| name).collect();
        Error::usage(format!("there is no system `{}`; choose from {}", excerpt(name), names.join(", ")))
    })
}

/// The statements of a built-in system, or else of a file.
pub fn load(name: &str) -> Result<Vec<Statement>> {
    match built_in(name) {
        Ok((name, source)) => statements(source, name),
        Err(_) if Path::new(name).exists() || name.contains(['/', '.']) => {
            statements(&text::read(Path::new(name))?, name)
        }
        Err(error) => Err(Error::usage(format!("{error}, or give a file"))),
    }
}

pub fn statements(source: &str, origin: &str) -> Result<Vec<Statement>> {
    let mut statements = Vec::new();
    for (number, line) in (1..).zip(source.lines().map(uncommented)).filter(|(_, line)| !line.is_empty()) {
        let place = format!("{origin}:{number}");
        let Some(statement) = Statement::of_line(line, &place).filter(Statement::is_logical) else {
            let expected = "a line that starts with `axiom`, `rule`, `define` or `system`";
            return Err(Error::syntax(format!("{place}: expected {expected}, found `{}`", excerpt(line))));
        };
        statements.push(statement);
    }
    let mut statements = expanded(statements)?;
    let has = |keyword| statements.iter().any(|statement| statement.keyword == keyword);
    if !has(Keyword::Axiom) && !has(Keyword::Rule) {
        return Err(Error::input(format!("{origin}: there is no axiom and no rule in it")));
    }
    if !has(Keyword::Rule) {
        // Spelt out, so that further rules add to it.
        let mut typed = super::Typed::default();
        typed.declare(&statements)?;
        statements.push(Statement { keyword: Keyword::Rule, text: typed.implicit_rule().name, place: origin.into() });
    }
    Ok(statements)
}

/// Puts the statements of a built-in system in the place of each `system NAME`.
pub fn expanded(statements: Vec<Statement>) -> Result<Vec<Statement>> {
    let mut all = Vec::new();
    for statement in statements {
        if statement.keyword == Keyword::System {
            let (name, _) = built_in(&statement.text).map_err(|error| statement.locate(error))?;
            all.extend(load(name)?);
        } else {
            all.push(statement);
        }
    }
    Ok(all)
}
