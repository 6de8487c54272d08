//! A proof in steps as LaTeX. It is a list and not a table, so that lines and pages can break.

use super::steps::Textbook;
use super::{Hilbert, comment};
use crate::error::Result;
use crate::problem::logic::ascii_name;
use crate::problem::notation::{self, GREEK, variable_name};
use crate::proof::Proof;
use crate::term::{Head, Term};
use rustc_hash::FxHashMap;

/// Keeps a justification whole and flush right, on the next line if it must.
const FLUSH_RIGHT: &str = r"\hspace*{\fill}\penalty100\hspace*{1em plus 1fill}";
/// TeX reads no line of more than 200,000 characters, and people none that long.
const LINE: usize = 100;

fn sign(letter: char) -> &'static str {
    match letter {
        'C' => r"\to",
        'E' => r"\leftrightarrow",
        'A' => r"\lor",
        'K' => r"\land",
        'D' => r"\mid",
        'N' => r"\lnot ",
        'L' => r"\Box ",
        'M' => r"\Diamond ",
        'V' => r"\top",
        _ => r"\bot",
    }
}

pub fn write(proof: &Proof, hilbert: &Hilbert) -> Result<String> {
    let textbook = Textbook::of(proof, hilbert)?;
    let names: Vec<String> = textbook.names.iter().map(|name| letter(name)).collect();
    let mut out = comment(r"needs \usepackage{amssymb}");
    for axiom in textbook.axioms().into_iter().map(|axiom| &hilbert.typed.axioms[axiom]) {
        out += &comment(&format!("{}: {}", axiom.name, formula(&axiom.formula, hilbert, &names)));
    }
    out += "\\begin{enumerate}\\raggedright\\setlength{\\itemsep}{0pt}\n";
    for (number, line) in textbook.lines.iter().enumerate() {
        let reason = textbook.justification(number, hilbert, text, |o| format!("${}$", sign(o.letter).trim_end()));
        let formula = wrapped(&formula(&line.formula, hilbert, &names));
        out += &format!("\\item[{}.] ${formula}$%\n  {FLUSH_RIGHT}\\mbox{{{reason}}}\n", number + 1);
    }
    Ok(out + "\\end{enumerate}\n")
}

fn formula(formula: &Term, hilbert: &Hilbert, names: &[String]) -> String {
    let variables = formula.iter().filter_map(|cell| cell.as_variable());
    let variables: FxHashMap<u32, String> = variables.map(|number| (number, letter(&variable_name(number)))).collect();
    notation::infix(formula, &|head| match head {
        Head::Variable(number) => variables[&number].as_str(),
        Head::Symbol(symbol) => match symbol.as_frozen() {
            Some(number) => names[number as usize].as_str(),
            None => sign(hilbert.letters[&symbol]),
        },
    })
}

fn wrapped(math: &str) -> String {
    let (mut out, mut column) = (String::new(), 0);
    for word in math.split_inclusive(' ') {
        if column > LINE {
            out.pop();
            (out, column) = (out + "\n  ", 0);
        }
        out += word;
        column += word.len();
    }
    out
}

/// A proposition's name in math mode. A character that plain LaTeX lacks is shown by its code.
fn letter(name: &str) -> String {
    let unprimed = name.trim_end_matches('\'');
    let digit =
        |c: char| "₀₁₂₃₄₅₆₇₈₉".chars().position(|low| low == c).map_or(c, |value| char::from(b'0' + value as u8));
    let plain: String = unprimed.chars().map(digit).collect();
    let stem = plain.trim_end_matches(|c: char| c.is_ascii_digit());
    let (stem, index) = if stem.is_empty() { (&plain[..], "") } else { (stem, &plain[stem.len()..]) };
    let stem = stem.strip_suffix('_').filter(|rest| !rest.is_empty() && !index.is_empty()).unwrap_or(stem);
    let stem = match GREEK.iter().find(|(_, greek)| stem == greek.to_string()) {
        Some((command, _)) => command.to_string(),
        None if stem == "false" => sign('O').into(),
        None if stem == "true" => sign('V').into(),
        None if stem.len() == 1 && stem != "_" => stem.into(),
        None => format!(r"\textit{{{}}}", text(stem)),
    };
    let index = if index.is_empty() { String::new() } else { format!("_{{{index}}}") };
    stem + &index + &name[unprimed.len()..]
}

/// A name in text mode.
fn text(name: &str) -> String {
    let escaped = |c: char| match (c, GREEK.iter().find(|(_, greek)| *greek == c)) {
        (_, Some((command, _))) => format!("${command}$"),
        ('_', _) => r"\_".into(),
        // LaTeX reads these accented letters by itself.
        (' ' | '*' | '.' | '-' | '\'' | 'À'..='Ï' | 'Ñ'..='Ý' | 'ß'..='ï' | 'ñ'..='ý' | 'Ł' | 'ł', _) => {
            c.into()
        }
        _ => ascii_name(&c.to_string()).replace('{', "[U+").replace('}', "]"),
    };
    name.chars().map(escaped).collect()
}

pub fn letters(names: &[&str]) -> String {
    format!("${}$", names.iter().map(|name| letter(name)).collect::<Vec<_>>().join(", "))
}

pub fn valuation(values: &[(&str, usize)]) -> String {
    let values: Vec<String> = values.iter().map(|(name, value)| format!("${} = {value}$", letter(name))).collect();
    values.join(", ") + "\n"
}

/// Three columns under a heading. The cells are LaTeX already.
pub fn tabular(rows: &[Vec<String>]) -> String {
    let row = |(number, row): (usize, &Vec<String>)| {
        row.join(" & ") + if number == 0 { " \\\\ \\hline\n" } else { " \\\\\n" }
    };
    format!("\\begin{{tabular}}{{lll}}\n{}\\end{{tabular}}\n", rows.iter().enumerate().map(row).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::letter;

    #[test]
    fn names_stay_text() {
        for (name, expected) in [
            ("p", "p"),
            ("p12'", "p_{12}'"),
            ("φ_1", r"\varphi_{1}"),
            ("q₂", "q_{2}"),
            ("it_rains", r"\textit{it\_rains}"),
            ("_", r"\textit{\_}"),
            ("müde", r"\textit{müde}"),
            ("雨", r"\textit{[U+96e8]}"),
        ] {
            assert_eq!(letter(name), expected);
        }
    }
}
