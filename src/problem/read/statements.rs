//! The statements that describe a Hilbert system. System files, flags and the heads of proofs all come to these.

use super::definitions::Definition;
use super::parser::{self, Dialect, Lettered};
use super::rules::{MODUS_PONENS, NICOD, Rule, STANDARD_RULES, Standard};
use super::signs::TURNSTILES;
use super::text::excerpt;
use super::typed::{Axiom, Typed};
use crate::error::{Error, Result};
use crate::term::{Cell, Flat, TermBuf};

/// A step's premises may be cited in any order, and all orders are tried.
const MAX_PREMISES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    System,
    Axiom,
    Rule,
    Define,
    Premise,
    Goal,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub keyword: Keyword,
    pub text: String,
    /// A file and line, or a flag. It is empty where the text itself tells.
    pub place: String,
}

impl Statement {
    /// The statement on a line without comments, if the line starts with a keyword.
    pub fn of_line(line: &str, place: &str) -> Option<Self> {
        let (word, text) = line.split_once(|c: char| c.is_whitespace() || c == ':').unwrap_or((line, ""));
        let keyword = match word.to_lowercase().as_str() {
            "system" => Keyword::System,
            "axiom" => Keyword::Axiom,
            "rule" => Keyword::Rule,
            "define" => Keyword::Define,
            "premise" => Keyword::Premise,
            "goal" => Keyword::Goal,
            _ => return None,
        };
        Some(Self { keyword, text: text.trim().into(), place: place.into() })
    }

    /// Whether it belongs to the system, and not to a question about it.
    pub fn is_logical(&self) -> bool {
        !matches!(self.keyword, Keyword::Premise | Keyword::Goal)
    }

    pub fn locate(&self, error: Error) -> Error {
        if self.place.is_empty() { error } else { error.at(&self.place) }
    }
}

/// A line without its comment, which starts with `%` or `#`.
pub fn uncommented(line: &str) -> &str {
    line.split(['%', '#']).next().unwrap_or_default().trim()
}

/// `NAME: REST`, or the rest alone.
fn split_name(text: &str) -> Result<(Option<&str>, &str)> {
    let Some((name, rest)) = text.split_once(':').filter(|(name, _)| !name.ends_with('\\')) else {
        return Ok((None, text));
    };
    let name = name.trim();
    let is_allowed = |c: char| c.is_alphanumeric() || "*._-'".contains(c);
    if !name.contains(char::is_alphanumeric) || !name.chars().all(is_allowed) {
        let expected = "a name before `:`, of letters, digits and `* . _ - '`";
        return Err(Error::syntax(format!("expected {expected}, found `{}`", excerpt(name))));
    }
    Ok((Some(name), rest.trim()))
}

impl Typed {
    /// Takes statements in any order. Those that name a system must have been replaced by the system's own.
    pub fn declare(&mut self, statements: &[Statement]) -> Result<()> {
        let of = |keyword| statements.iter().filter(move |statement| statement.keyword == keyword);
        self.dialect.bar_is_stroke |= of(Keyword::Rule).any(|rule| has_stroke(&rule.text));
        of(Keyword::Define).try_for_each(|s| self.define(&s.text).map_err(|error| s.locate(error)))?;
        of(Keyword::Axiom).try_for_each(|s| self.declare_axiom(&s.text).map_err(|error| s.locate(error)))?;
        of(Keyword::Rule).try_for_each(|s| self.declare_rule(&s.text).map_err(|error| s.locate(error)))?;
        if self.rules.is_empty() {
            self.dialect.bar_is_stroke |= self.clone().implicit_rule().name == NICOD.name;
        }
        let asked: Vec<&Statement> = of(Keyword::Premise).chain(of(Keyword::Goal)).collect();
        let words = if of(Keyword::Premise).next().is_some() { self.words_in(&asked) } else { Vec::new() };
        for statement in asked {
            let is_infix = words.iter().any(|word| word == statement.text.trim());
            let read = parser::read(&statement.text, &mut self.symbols, Dialect { is_infix, ..self.dialect });
            let formula = self.fix(&read.map_err(|error| statement.locate(error))?);
            if statement.keyword == Keyword::Goal { self.goals.push(formula) } else { self.premises.push(formula) }
        }
        Ok(())
    }

    /// The letters inside compound formulas. Beside `Cat -> Dog`, the premise `Cat` is that letter and not Polish.
    fn words_in(&self, statements: &[&Statement]) -> Vec<String> {
        let (mut scratch, dialect) = (self.symbols.clone(), Dialect { is_infix: true, ..self.dialect });
        let formulas = statements.iter().filter_map(|s| parser::read(&s.text, &mut scratch, dialect).ok());
        formulas.filter(|read| read.formula.len() > 1).flat_map(|read| read.names).collect()
    }

    fn declare_axiom(&mut self, text: &str) -> Result<()> {
        let (name, text) = split_name(text)?;
        let formula = self.parse(text)?;
        match name {
            Some(name) if self.axioms.iter().any(|axiom| axiom.name == name) => {
                return Err(Error::input(format!("there is already an axiom {}", excerpt(name))));
            }
            Some(name) => self.axioms.push(Axiom { name: name.into(), formula }),
            None => self.add_axiom(formula),
        }
        Ok(())
    }

    /// One of the rules that have a name.
    pub fn standard(&mut self, standard: &Standard) -> Rule {
        if standard.name == MODUS_PONENS.name {
            return self.detachment();
        }
        Rule { name: standard.name.into(), ..self.sequent(standard.text).expect("well-formed") }
    }

    /// The standard rule that a rule is, whatever it is called.
    pub fn standard_of(&self, rule: &Rule) -> Option<&'static Standard> {
        let (mut scratch, rule) = (self.clone(), self.unfolded(rule).ok()?);
        STANDARD_RULES.into_iter().find(|standard| {
            let spelt_out = scratch.sequent(standard.text).expect("well-formed");
            let forms = [scratch.standard(standard), spelt_out];
            forms.iter().any(|form| self.unfolded(form).is_ok_and(|form| form.is_variant_of(&rule)))
        })
    }

    fn declare_rule(&mut self, text: &str) -> Result<()> {
        let (name, text) = split_name(text)?;
        let mut rule = match standard_called(text) {
            Some(standard) => self.standard(standard),
            None => self.sequent(text)?,
        };
        rule.name = match (name, self.standard_of(&rule)) {
            (Some(name), _) if !name.starts_with(char::is_alphabetic) => {
                return Err(Error::syntax(
                    "a rule's name must start with a letter, or it would pass for a line number",
                ));
            }
            (Some(name), _) if self.rules.iter().any(|other| other.name == name) => {
                return Err(Error::input(format!("there is already a rule {}", excerpt(name))));
            }
            (Some(name), _) => name.into(),
            _ if self.rules.iter().any(|other| other.is_variant_of(&rule)) => return Ok(()),
            (None, standard) => {
                let numbered = (self.rules.len() + 1..).map(|number| format!("R{number}"));
                let mut names = standard.map(|standard| standard.name.to_string()).into_iter().chain(numbered);
                names.find(|name| self.rules.iter().all(|other| other.name != *name)).unwrap_or_default()
            }
        };
        self.rules.push(rule);
        Ok(())
    }

    /// `PREMISE, PREMISE |- CONCLUSION`, as a rule without a name.
    fn sequent(&mut self, text: &str) -> Result<Rule> {
        let last = |sign: &&str| text.rsplit_once(*sign);
        let Some((premises, conclusion)) = TURNSTILES.iter().chain(&["∴", " / "]).find_map(last) else {
            let names = STANDARD_RULES.map(|standard| standard.keyword).join(", ");
            return Err(Error::syntax(format!(
                "expected a rule such as `p, p -> q |- q`, or one of {names}, found `{}`",
                excerpt(text)
            )));
        };
        let parts: Vec<&str> = premises.split([',', ';']).map(str::trim).collect();
        if premises.trim().is_empty() || parts.len() > MAX_PREMISES {
            return Err(Error::input(format!("a rule has 1 to {MAX_PREMISES} premises; one with none is an axiom")));
        }
        let mut names = Vec::new();
        let mut read = |part: &str| self.read(part).map(|lettered| shared(&lettered, &mut names));
        let premises = parts.into_iter().map(&mut read).collect::<Result<_>>()?;
        Ok(Rule { name: String::new(), premises, conclusion: read(conclusion.trim())? })
    }

    /// `CONNECTIVE := MEANING`. A letter that only the meaning has is a fixed proposition.
    fn define(&mut self, text: &str) -> Result<()> {
        let sides = [":=", "≔", "≝", "=df", "=def", " = "].iter().find_map(|sign| text.split_once(sign));
        let (left, right) = sides.ok_or_else(|| {
            Error::syntax(format!("expected a definition such as `p & q := ~(p -> ~q)`, found `{}`", excerpt(text)))
        })?;
        let (defined, meaning) = (self.read(left.trim())?, self.read(right.trim())?);
        if defined.formula[0].is_variable() || defined.formula.len() != defined.names.len() + 1 {
            return Err(Error::input(format!(
                "expected one connective on different letters before `:=`, such as `p & q` or `<>p`, found `{}`",
                excerpt(left.trim())
            )));
        }
        let mut cell = |name: &String| match defined.names.iter().position(|parameter| parameter == name) {
            Some(number) => Cell::variable(number as u32),
            None => self.proposition(name),
        };
        let cells: Vec<Cell> = meaning.names.iter().map(&mut cell).collect();
        let meaning = meaning.formula.map_leaves(|cell| cell.as_variable().map_or(cell, |v| cells[v as usize]));
        self.definitions.add(Definition { defined: defined.formula, meaning })
    }
}

fn standard_called(text: &str) -> Option<&'static Standard> {
    let word = text.to_lowercase().replace([' ', '-', '_'], "");
    STANDARD_RULES.into_iter().find(|standard| standard.keyword == word || standard.aliases.contains(&word.as_str()))
}

fn has_stroke(rule: &str) -> bool {
    let mut scratch = Typed::default();
    scratch.declare_rule(rule).is_ok() && scratch.schemas().any(|formula| scratch.has(formula, 'D'))
}

/// A formula with its variables numbered by their places in `names`, which grows as needed.
fn shared(Lettered { formula, names: own }: &Lettered, names: &mut Vec<String>) -> TermBuf {
    let mut number = |name: &String| {
        if !names.contains(name) {
            names.push(name.clone());
        }
        names.iter().position(|known| known == name).unwrap_or_default() as u32
    };
    let numbers: Vec<u32> = own.iter().map(&mut number).collect();
    formula.map_leaves(|cell| cell.as_variable().map_or(cell, |variable| Cell::variable(numbers[variable as usize])))
}
