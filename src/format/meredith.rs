//! Meredith's notation: `[*] LABEL. FORMULA [= DTERM]`.

use super::script::{self, Line, Part, Script, Token};
use super::{Hilbert, comment};
use crate::error::{Error, Result};
use crate::problem::Inference;
use crate::problem::text::excerpt;
use crate::proof::{NodeId, Proof};
use crate::shorten::{Combinator, Compressed, Leaf};

/// A line to be written. A context has no formula.
struct Row {
    formula: Option<String>,
    dterm: Vec<Part>,
    is_goal: bool,
}

pub fn write(proof: &Proof, hilbert: &Hilbert) -> String {
    let row = |line: script::Labelled| Row {
        formula: Some(hilbert.show(line.atom)),
        dterm: line.dterm,
        is_goal: line.is_goal,
    };
    write_rows(script::labelled(proof, hilbert).into_iter().map(row).collect(), hilbert)
}

/// The same for a D-term with combinators, in which `_` stands for the formula of a context.
pub fn write_compressed(proof: &Proof, compressed: &Compressed, hilbert: &Hilbert) -> String {
    let part = |leaf: &Leaf| match *leaf {
        Leaf::Application => Part::D,
        Leaf::Axiom(axiom) => Part::Axiom(hilbert.label(axiom)),
        Leaf::Combinator(combinator) => Part::Combinator(combinator),
        Leaf::Factor(number) => Part::Line(number),
    };
    let row = |factor: &crate::shorten::Factor| {
        let atom = factor.goal.map(|goal| &proof.targets()[goal][..]).or(factor.proves.map(|node| proof.theorem(node)));
        Row {
            formula: atom.map(|atom| hilbert.show(atom)),
            dterm: factor.term.iter().map(part).collect(),
            is_goal: factor.goal.is_some(),
        }
    };
    write_rows(compressed.factors.iter().map(row).collect(), hilbert)
}

fn write_rows(rows: Vec<Row>, hilbert: &Hilbert) -> String {
    let axioms = hilbert.axioms.len();
    let width = (axioms + rows.len()).to_string().len();
    let mut out = hilbert.legend().map_or(String::new(), |legend| comment(&legend));
    for (label, &axiom) in (1..).zip(&hilbert.axioms) {
        out += &format!("  {label:>width$}. {}\n", hilbert.show(&hilbert.system.clause(axiom).cells));
    }
    for (label, row) in (axioms + 1..).zip(rows) {
        let word = |part: &Part| match *part {
            Part::D => "D".into(),
            Part::N => "n".into(),
            Part::Necessitation => "N".into(),
            Part::Axiom(number) => number.to_string(),
            Part::Line(number) => (axioms + 1 + number).to_string(),
            Part::Combinator(combinator) => combinator.to_string(),
        };
        let (star, dterm) =
            (if row.is_goal { '*' } else { ' ' }, dterm(&row.dterm.iter().map(word).collect::<Vec<_>>()));
        out += &format!("{star} {label:>width$}. {} = {dterm}\n", row.formula.as_deref().unwrap_or("_"));
    }
    out
}

/// Joins the words of a D-term, with dots if a label has several digits.
pub fn dterm(words: &[String]) -> String {
    let is_label = |word: &String| word.starts_with(|c: char| c.is_ascii_digit());
    let is_long = |word: &String| is_label(word) && word.len() > 1;
    if !words.iter().any(is_long) {
        return words.concat();
    }
    let mut out = String::new();
    for (word, next) in words.iter().zip(words.iter().skip(1).map(Some).chain([None])) {
        out += word;
        if next.map_or(!out.contains('.'), |next| is_long(word) || is_label(word) && is_label(next)) {
            out.push('.');
        }
    }
    out
}

/// Whether it is starred, its label, and the rest.
fn split_label(line: &str) -> Option<(bool, &str, &str)> {
    let rest = line.strip_prefix('*').map_or(line, str::trim_start);
    let (label, rest) = rest.split_once('.')?;
    (!label.is_empty() && label.bytes().all(|byte| byte.is_ascii_digit())).then_some((
        line.starts_with('*'),
        label,
        rest,
    ))
}

pub fn is_line(line: &str) -> bool {
    split_label(line).is_some()
}

pub fn read(source: &str, origin: &str, axioms: &[String]) -> Result<Script> {
    let mut script = Script::default();
    for (number, line) in (1..).zip(source.lines()) {
        let (line, place) = (line.split('%').next().unwrap_or_default().trim(), format!("{origin}:{number}"));
        if !line.is_empty() {
            let line = read_line(line, &mut script).map_err(|error| error.at(&place))?;
            script.lines.push(Line { place, ..line });
        }
    }
    if script.lines.iter().all(|line| !line.dterm.is_empty()) {
        script.add_axioms(axioms, |number| number.to_string())?;
    }
    Ok(script)
}

fn read_line(line: &str, script: &mut Script) -> Result<Line> {
    let expected = || Error::syntax(format!("expected `[*] LABEL. FORMULA [= DTERM]`, found `{}`", excerpt(line)));
    let (is_goal, label, rest) = split_label(line).ok_or_else(expected)?;
    let (formula, dterm) = match rest.rsplit_once('=').filter(|(_, after)| !after.starts_with('>')) {
        Some((formula, dterm)) => {
            (formula.trim(), Some(tokens(dterm)?).filter(|tokens| !tokens.is_empty()).ok_or_else(expected)?)
        }
        None => (rest.trim(), Vec::new()),
    };
    let formula = if formula == "_" && !dterm.is_empty() { None } else { Some(script.typed.parse(formula)?) };
    Ok(Line { label: label.into(), formula, dterm, is_goal, place: String::new() })
}

pub fn tokens(dterm: &str) -> Result<Vec<Token>> {
    let (is_dotted, mut rest, mut tokens) = (dterm.contains('.'), dterm, Vec::new());
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match first {
            'D' => tokens.push(Token::D),
            'n' => tokens.push(Token::N),
            'N' => tokens.push(Token::Necessitation),
            '0'..='9' => {
                length = if is_dotted { rest.bytes().take_while(u8::is_ascii_digit).count() } else { 1 };
                tokens.push(Token::Label(rest[..length].into()));
            }
            '.' | ' ' | '\t' => {}
            _ => {
                let combinator = Combinator::starting(rest);
                let combinator = combinator
                    .ok_or_else(|| Error::syntax(format!("`{}` is no part of a D-term", first.escape_debug())))?;
                length = combinator.to_string().len();
                tokens.push(Token::Combinator(combinator));
            }
        }
        rest = &rest[length..];
    }
    Ok(tokens)
}

/// One step over the labels of its premises: `D12` for detachment, and `rule(1,2,3)` for any other rule.
pub fn step(proof: &Proof, labels: &[usize], node: NodeId) -> String {
    let (system, step) = (&proof.system, &proof.dag[node]);
    let word = |(number, &premise): (usize, &NodeId)| {
        if proof.is_n(node, number) { "n".into() } else { labels[premise as usize].to_string() }
    };
    let premises: Vec<String> = step.premises.iter().enumerate().map(word).collect();
    if step.is_primitive() {
        labels[node as usize].to_string()
    } else if system.calculus.as_ref().is_some_and(|calculus| calculus.detachment == step.clause) {
        dterm(&[&["D".into()], &premises[..]].concat())
    } else if let Inference::Input { name, .. } = &system.problem.steps[system.clause(step.clause).source].inference {
        format!("{name}({})", premises.join(","))
    } else {
        format!("R{}({})", step.clause, premises.join(","))
    }
}
