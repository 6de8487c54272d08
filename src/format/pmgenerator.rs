//! pmGenerator's proof summaries and proof files, and plain D-strings. Axioms are `1`...`9`, `a`...`z`, and `[7]`
//! refers to a line. A line is a goal if a comment stands right above it, or if no other line uses it.

use super::Hilbert;
use super::given::Given;
use super::labelling::{self, Part};
use super::script::{Line, Script, Token};
use crate::error::{Error, Result};
use crate::problem::Typed;
use crate::problem::logic::{MODUS_PONENS, NECESSITATION};
use crate::problem::text::excerpt;
use crate::proof::Proof;
use crate::term::{Head, Term, TermBuf};

/// After these, variables are `<26>`, `<27>`...
const VARIABLES: &[u8] = b"pqrstuvwxyzabcdefghijklmno";

pub fn axiom_label(number: usize) -> Option<char> {
    char::from_digit(number.try_into().ok()?, 36)
}

fn show(atom: &Term, hilbert: &Hilbert) -> String {
    let mut out = String::new();
    for cell in hilbert.formula(atom) {
        match cell.head() {
            Head::Symbol(symbol) => out.push(hilbert.letters[&symbol]),
            Head::Variable(number) => match VARIABLES.get(number as usize) {
                Some(&letter) => out.push(letter.into()),
                None => out += &format!("<{number}>"),
            },
        }
    }
    out
}

/// Whether a reader of the unfolded axioms alone would know the rules, and no proposition is fixed.
fn can_hold(hilbert: &Hilbert) -> bool {
    let (system, typed) = (hilbert.system, &hilbert.typed);
    let mut bare = Typed { symbols: typed.symbols.clone(), ..Typed::default() };
    hilbert.axioms.iter().for_each(|&axiom| bare.add_axiom(hilbert.asserted(&system.clause(axiom).cells)));
    let known = [(bare.detachment(), MODUS_PONENS.letter), (bare.standard(&NECESSITATION), NECESSITATION.letter)];
    let is_known = |(rule, letter)| {
        typed
            .unfolded(rule)
            .is_ok_and(|rule| known.iter().any(|known| known.0.is_variant_of(&rule) && known.1 == letter))
    };
    typed.is_plain && typed.rules[0].name == MODUS_PONENS.name
        || !hilbert.has_fixed_propositions() && typed.rules.iter().zip(typed.rule_letters.iter().copied()).all(is_known)
}

pub fn write(proof: &Proof, hilbert: &Hilbert) -> Result<String> {
    if !can_hold(hilbert) {
        return Err(Error::usage(
            "pmGenerator's format has no premises, and no rules but detachment and necessitation",
        ));
    }
    let name = |number| axiom_label(number).ok_or_else(|| Error::usage("pmGenerator's format has room for 35 axioms"));
    let mut out = String::new();
    for (number, &axiom) in (1..).zip(&hilbert.axioms) {
        out += &format!("    {} = {}\n", show(&hilbert.system.clause(axiom).cells, hilbert), name(number)?);
    }
    for (number, line) in labelling::labelled(proof, hilbert).iter().enumerate() {
        out +=
            &format!("{}[{number}] {} = ", if line.goal.is_some() { "% goal\n" } else { "" }, show(line.atom, hilbert));
        for &part in &line.dterm {
            match part {
                Part::Line(number) => out += &format!("[{number}]"),
                Part::Axiom(number) => out.push(name(number)?),
                Part::N => out.push('1'),
                Part::Rule(letter) => out.push(letter),
                Part::Combinator(_) => out.push('D'),
            }
        }
        out.push('\n');
    }
    Ok(out)
}

pub fn read<'a>(source: &str, origin: &str, given: &'a Given) -> Result<Script<'a>> {
    let (mut script, mut after_comment) = (Script::new(given, &[])?, false);
    script.roots_are_goals = true;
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
        add_axioms(&mut script, &given.axioms)?;
    }
    resolve_n(&mut script);
    Ok(script)
}

/// Without any that are given, the axioms are the lines like `1:C0C1.0`, as in the first of the proof files.
pub fn add_axioms(script: &mut Script, axioms: &[String]) -> Result<()> {
    for line in script.lines.iter_mut().filter(|line| axioms.is_empty() && line.formula.is_some()) {
        if let [Token::Label(name)] = &line.dterm[..]
            && name.len() == 1
        {
            (line.label, line.dterm, line.is_goal) = (name.clone(), Vec::new(), false);
        }
    }
    let axioms = axioms.iter().map(|axiom| plain(axiom)).collect::<Result<Vec<_>>>()?;
    script.add_axioms(&axioms, |number| axiom_label(number).map_or(number.to_string(), String::from))
}

/// `n` is Meredith's irrelevant premise, unless an axiom has that name.
pub fn resolve_n(script: &mut Script) {
    if script.lines.iter().any(|line| line.label == "n") {
        let uses = script.lines.iter_mut().flat_map(|line| &mut line.dterm).filter(|token| **token == Token::N);
        uses.for_each(|token| *token = Token::Label("n".into()));
    }
}

fn read_line(line: &str, follows_comment: bool, script: &mut Script) -> Result<Line> {
    let unnamed = Line { label: format!("#{}", script.lines.len() + 1), is_goal: true, ..Line::default() };
    let Some((left, right)) = line.rsplit_once(['=', ':']) else {
        let dterm = if line.contains('.') { super::meredith::tokens(line) } else { tokens(line) };
        let dterm =
            dterm.map_err(|error| error.at(format!("`{}` is in no format that Ponens reads", excerpt(line))))?;
        return Ok(Line { dterm, ..unnamed });
    };
    if let Some((label, formula)) = left.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        let formula = if formula.trim().is_empty() { None } else { Some(parse(formula, script)?) };
        Ok(Line { label: format!("[{label}]"), formula, dterm: tokens(right)?, is_goal: follows_comment, ..unnamed })
    } else if line[left.len()..].starts_with(':') {
        Ok(Line { dterm: tokens(left)?, formula: Some(parse(right, script)?), ..unnamed })
    } else if right.trim().chars().count() == 1 {
        Ok(Line { label: right.trim().into(), formula: Some(parse(left, script)?), ..Line::default() })
    } else {
        let forms = "`[N] FORMULA = DTERM`, `AXIOM = NAME` or `DTERM:FORMULA`";
        Err(Error::syntax(format!("expected {forms}, found `{}`", excerpt(line))))
    }
}

fn parse(formula: &str, script: &mut Script) -> Result<TermBuf> {
    script.typed.parse(&plain(formula)?)
}

/// A formula with letters for pmGenerator's numbered variables: `C0C1.0`, or `Cp<26>`. Others stay as they are.
pub fn plain(formula: &str) -> Result<String> {
    let formula = formula.trim();
    if formula.contains("<>") || !formula.chars().all(|c| c.is_ascii_alphanumeric() || "<>. ".contains(c)) {
        return Ok(formula.into());
    }
    if let Some(letter) =
        formula.chars().find(|&c| c.is_ascii_uppercase() && crate::problem::notation::operator(c).is_none())
    {
        return Err(Error::unsupported(format!("pmGenerator's connective `{letter}`")));
    }
    let (mut out, mut previous) = (String::new(), ' ');
    for c in formula.chars() {
        if c.is_ascii_digit() && !previous.is_ascii_digit() && !previous.is_ascii_lowercase() {
            out.push('p');
        }
        out.push(if "<>.".contains(c) { ' ' } else { c });
        previous = c;
    }
    Ok(out)
}

pub fn tokens(dterm: &str) -> Result<Vec<Token>> {
    let (mut rest, mut tokens) = (dterm.trim(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let length = if first == '[' { rest.find(']').map_or(rest.len(), |end| end + 1) } else { first.len_utf8() };
        tokens.push(match first {
            'A' | 'D'..='H' | 'J'..='Z' => Token::Rule(first),
            'n' => Token::N,
            '[' | '0'..='9' | 'a'..='z' => Token::Label(rest[..length].into()),
            _ => return Err(Error::syntax(format!("`{}` is no part of a D-term", first.escape_debug()))),
        });
        rest = rest[length..].trim_start();
    }
    if tokens.is_empty() { Err(Error::syntax("the D-term is missing")) } else { Ok(tokens) }
}
