//! Meredith's notation: `[*] LABEL. FORMULA [= DTERM]`.
//!
//! It is extended by `= premise`, and by lines that declare a `rule` under its letter or `define` a connective.

use super::given::Given;
use super::labelling::{self, Labelled, Part};
use super::script::{Line, Script, Token};
use super::{Hilbert, comment, preamble};
use crate::error::{Error, Result};
use crate::problem::logic::{Keyword, MODUS_PONENS, Statement};
use crate::problem::text::excerpt;
use crate::problem::{ClauseId, Inference, System};
use crate::proof::{NodeId, Proof};
use crate::shorten::{Combinator, Compressed, Leaf};

const PREMISE: &str = "premise";

/// A line to be written. A context has no formula.
struct Row {
    formula: Option<String>,
    dterm: Vec<Part>,
    is_goal: bool,
}

pub fn write(proof: &Proof, hilbert: &Hilbert) -> String {
    let goals = hilbert.show_goals(proof, hilbert.notation);
    let row = |line: Labelled| Row {
        formula: Some(line.goal.map_or_else(|| hilbert.show(line.atom), |goal| goals[goal].clone())),
        dterm: line.dterm,
        is_goal: line.goal.is_some(),
    };
    write_rows(labelling::labelled(proof, hilbert).into_iter().map(row).collect(), hilbert)
}

/// The same for a D-term with combinators, in which `_` stands for the formula of a context.
pub fn write_compressed(proof: &Proof, compressed: &Compressed, hilbert: &Hilbert) -> String {
    let part = |leaf: &Leaf| match *leaf {
        Leaf::Application => Part::Rule(MODUS_PONENS.letter),
        Leaf::Axiom(axiom) => Part::Axiom(hilbert.label(axiom)),
        Leaf::Combinator(combinator) => Part::Combinator(combinator),
        Leaf::Factor(number) => Part::Line(number),
    };
    let goals = hilbert.show_goals(proof, hilbert.notation);
    let row = |factor: &crate::shorten::Factor| {
        let theorem = || factor.proves.map(|node| hilbert.show(proof.theorem(node)));
        Row {
            formula: factor.goal.map(|goal| goals[goal].clone()).or_else(theorem),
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
    out.extend(preamble::lettered_rules(hilbert, hilbert.notation).iter().map(|text| format!("rule {text}\n")));
    out.extend(preamble::definitions(hilbert, hilbert.notation).iter().map(|text| format!("define {text}\n")));
    for (label, (formula, is_premise)) in (1..).zip(hilbert.leaves(hilbert.notation)) {
        let mark = if is_premise { format!(" = {PREMISE}") } else { String::new() };
        out += &format!("  {label:>width$}. {formula}{mark}\n");
    }
    for (label, row) in (axioms + 1..).zip(rows) {
        let word = |part: &Part| match *part {
            Part::Rule(letter) => letter.into(),
            Part::N => "n".into(),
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
    split_label(line).is_some() || declaration(line, "").is_some()
}

fn declaration(line: &str, place: &str) -> Option<Statement> {
    Statement::of_line(line, place).filter(|statement| matches!(statement.keyword, Keyword::Rule | Keyword::Define))
}

pub fn read<'a>(source: &str, origin: &str, given: &'a Given) -> Result<Script<'a>> {
    let (mut head, mut lines) = (Vec::new(), Vec::new());
    for (number, line) in (1..).zip(source.lines()) {
        let (line, place) = (line.split('%').next().unwrap_or_default().trim(), format!("{origin}:{number}"));
        match declaration(line, &place) {
            Some(statement) => head.push(statement),
            None if line.is_empty() => {}
            None => lines.push((line, place)),
        }
    }
    let mut script = Script::new(given, &head)?;
    for (line, place) in lines {
        let line = read_line(line, &mut script).map_err(|error| error.at(&place))?;
        script.lines.push(Line { place, ..line });
    }
    if script.lines.iter().all(|line| !line.dterm.is_empty()) {
        script.add_axioms(&given.axioms, |number| number.to_string())?;
    }
    Ok(script)
}

fn read_line(line: &str, script: &mut Script) -> Result<Line> {
    let expected = || Error::syntax(format!("expected `[*] LABEL. FORMULA [= DTERM]`, found `{}`", excerpt(line)));
    let (is_goal, label, rest) = split_label(line).ok_or_else(expected)?;
    let sides = rest.rsplit_once('=').filter(|(_, after)| !after.starts_with('>'));
    let is_premise = sides.is_some_and(|(_, after)| after.trim() == PREMISE);
    let (formula, dterm) = match sides {
        Some((formula, _)) if is_premise => (formula.trim(), Vec::new()),
        Some((formula, dterm)) => {
            (formula.trim(), Some(tokens(dterm)?).filter(|tokens| !tokens.is_empty()).ok_or_else(expected)?)
        }
        None => (rest.trim(), Vec::new()),
    };
    let is_context = formula == "_" && !dterm.is_empty();
    let formula = if is_context { None } else { Some(script.parse(formula, sides.is_none())?) };
    Ok(Line { label: label.into(), formula, dterm, is_premise, is_goal, place: String::new() })
}

pub fn tokens(dterm: &str) -> Result<Vec<Token>> {
    let (is_dotted, mut rest, mut tokens) = (dterm.contains('.'), dterm, Vec::new());
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match first {
            'n' => tokens.push(Token::N),
            '0'..='9' => {
                length = if is_dotted { rest.bytes().take_while(u8::is_ascii_digit).count() } else { 1 };
                tokens.push(Token::Label(rest[..length].into()));
            }
            '.' | ' ' | '\t' => {}
            _ if first.is_uppercase() && Combinator::starting(rest).is_none() => tokens.push(Token::Rule(first)),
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

/// The letter of a typed rule. Those rules are the first clauses.
pub fn rule_letter(system: &System, rule: ClauseId) -> Option<char> {
    system.problem.typed.as_ref()?.rule_letters.get(rule as usize).copied()
}

/// One step over the labels of its premises: `D12` for detachment or a typed rule, and `rule(1,2,3)` for any other.
pub fn step(proof: &Proof, labels: &[usize], node: NodeId) -> String {
    let (system, step) = (&proof.system, &proof.dag[node]);
    let word = |(number, &premise): (usize, &NodeId)| {
        if proof.is_n(node, number) { "n".into() } else { labels[premise as usize].to_string() }
    };
    let premises: Vec<String> = step.premises.iter().enumerate().map(word).collect();
    if step.is_primitive() {
        labels[node as usize].to_string()
    } else if let Some(letter) = rule_letter(system, step.clause) {
        dterm(&[&[letter.into()], &premises[..]].concat())
    } else if system.calculus.as_ref().is_some_and(|calculus| calculus.detachment == step.clause) {
        dterm(&[&["D".into()], &premises[..]].concat())
    } else if let Inference::Input { name, .. } = &system.problem.steps[system.clause(step.clause).source].inference {
        format!("{name}({})", premises.join(","))
    } else {
        format!("R{}({})", step.clause, premises.join(","))
    }
}
