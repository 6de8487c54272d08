//! Shows propositional formulas in Polish and infix notation.

pub use super::parser::parse;
pub use super::signs::{GREEK, OPERATORS, Operator, operator};

use crate::term::{Flat, Head, Symbol, Term};
use rustc_hash::FxHashMap;

/// How propositional formulas are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Notation {
    /// `CpCqp`
    #[default]
    Polish,
    /// `p -> (q -> p)`
    Infix,
}

pub fn variable_name(number: u32) -> String {
    const NAMES: &[u8] = b"pqrstuvwxyzabcdefghijklmo";
    let (round, name) = (number as usize / NAMES.len(), NAMES[number as usize % NAMES.len()] as char);
    if round == 0 { name.into() } else { format!("{name}{round}") }
}

/// Whether a name can be written in Polish notation.
pub fn is_polish_variable(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase()) && name.bytes().skip(1).all(|byte| byte.is_ascii_digit())
}

/// Shows a formula whose symbols all have letters.
pub fn show(formula: &Term, letters: &FxHashMap<Symbol, char>, notation: Notation) -> String {
    show_named(formula, letters, notation, &[])
}

/// The same where the frozen constant `i` is the proposition `names[i]`. Variables avoid those names.
pub fn show_named(formula: &Term, letters: &FxHashMap<Symbol, char>, notation: Notation, names: &[String]) -> String {
    let unused = (0..).map(variable_name).filter(|name| !names.contains(name));
    let variables: Vec<String> = unused.take(formula.variable_count() as usize).collect();
    let name = |head: Head| match head {
        Head::Variable(number) => Some(variables[number as usize].as_str()),
        Head::Symbol(symbol) => symbol.as_frozen().map(|number| names[number as usize].as_str()),
    };
    if notation == Notation::Polish {
        let mut out = String::new();
        for cell in formula {
            match name(cell.head()) {
                Some(name) => out += name,
                None => out.push(letter_of(cell.head(), letters).unwrap_or('?')),
            }
        }
        return out;
    }
    if let Some(word) = name(formula[0].head()).filter(|word| super::parser::looks_polish(word) || *word == "_") {
        return format!("({word})");
    }
    // Where there is a stroke, a bar would be read as that.
    let has_stroke = letters.values().any(|&letter| letter == 'D');
    let spell = |head: Head| match (name(head), letter_of(head, letters)) {
        (Some(name), _) => name,
        (_, Some('A')) if has_stroke => "\\/",
        (_, letter) => letter.and_then(operator).map_or("?", |operator| operator.sign()),
    };
    infix(formula, &spell)
}

fn letter_of(head: Head, letters: &FxHashMap<Symbol, char>) -> Option<char> {
    match head {
        Head::Symbol(symbol) => letters.get(&symbol).copied(),
        Head::Variable(_) => None,
    }
}

/// A formula with brackets around each binary connective but the outermost.
pub fn infix<'a>(formula: &Term, spell: &impl Fn(Head) -> &'a str) -> String {
    enum Task<'t, 'a> {
        Formula(&'t Term),
        Text(&'a str),
    }
    let (mut out, mut pending) = (String::new(), vec![Task::Formula(formula)]);
    while let Some(task) = pending.pop() {
        let part = match task {
            Task::Formula(part) => part,
            Task::Text(text) => {
                out += text;
                continue;
            }
        };
        let (sign, mut arguments) = (spell(part[0].head()), part.arguments());
        match (arguments.next(), arguments.next()) {
            (Some(left), Some(right)) => {
                if part.len() < formula.len() {
                    out.push('(');
                    pending.push(Task::Text(")"));
                }
                let gap = || Task::Text(" ");
                pending.extend([Task::Formula(right), gap(), Task::Text(sign), gap(), Task::Formula(left)]);
            }
            (only, _) => {
                out += sign;
                pending.extend(only.map(Task::Formula));
            }
        }
    }
    out
}
