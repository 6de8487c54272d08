//! Reads a proof in steps, and checks it line by line. An abbreviation counts as what it stands for.

use super::justification::{Claim, Vocabulary, cited_name};
use super::{Line, Reason};
use crate::error::{Error, Result};
use crate::format::Hilbert;
use crate::problem::logic::{Dialect, Keyword, Question, Rule, Statement, read_start, uncommented};
use crate::problem::notation::{self, Notation};
use crate::problem::text::excerpt;
use crate::problem::{System, Typed, tptp};
use crate::proof::{Dag, NodeId, Proof};
use crate::term::{Flat, Symbols, Term, TermBuf};
use rustc_hash::FxHashMap;
use std::path::Path;
use std::sync::Arc;

/// Lines that only open or close a proof.
const ORNAMENTS: [&str; 6] = ["proof", "qed", "q.e.d", "∎", "□", "■"];

/// `3.`, `3)`, `3:`, `(3)`, `[3]` or `3`, and the rest of the line.
fn split_label(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start_matches(['(', '[']);
    let (label, rest) = line.split_at(line.find(|c: char| !c.is_ascii_digit())?);
    let after = rest.trim_start_matches([')', ']']);
    let after = after.strip_prefix(['.', ':']).unwrap_or(after);
    let is_set_off = after.len() < rest.len() || rest.starts_with(char::is_whitespace);
    (!label.is_empty() && is_set_off).then_some((label, after.trim()))
}

/// Whether some numbered line has a justification after its formula, and no line has a D-term.
pub fn is_steps(source: &str) -> bool {
    let is_justified = |line: &str| {
        let Some((_, rest)) = split_label(line) else { return false };
        let mut symbols = Symbols::default();
        let tail = read_start(rest, &mut symbols, Dialect::default()).map_or("", |(_, tail)| tail);
        tail.contains(char::is_alphabetic) && notation::parse(rest, &mut symbols).is_err()
    };
    let lines = || source.lines().map(uncommented);
    !lines().any(has_dterm) && lines().any(is_justified)
}

/// Whether a line is one of Meredith's or pmGenerator's that is no axiom.
fn has_dterm(line: &str) -> bool {
    let Some((_, rest)) = split_label(line.trim_start_matches(['*', ' '])) else { return false };
    // As in `1:C0C1.0`, which is pmGenerator's first axiom.
    if line.contains(":C") && !line.contains(char::is_whitespace) {
        return true;
    }
    let Some((formula, end)) = rest.rsplit_once(['=', ':']).filter(|(_, end)| !end.starts_with('>')) else {
        return false;
    };
    let is_word = |text: &str| !text.trim().contains(char::is_whitespace);
    if line.starts_with('[') && is_word(formula) && is_word(end) {
        return true;
    }
    !rest[formula.len()..].starts_with(':')
        && (formula.trim() == "_" || notation::parse(formula, &mut Symbols::default()).is_ok())
}

/// A numbered line that has not been read yet.
struct Entry<'a> {
    place: String,
    label: &'a str,
    text: &'a str,
}

/// The question's system, premises and goals stand in the place of the proof's own.
pub fn read(source: &str, origin: &str, question: &Question) -> Result<(Proof, Vec<String>)> {
    let (mut statements, entries) = sort_lines(source, origin)?;
    statements.retain(|statement| match statement.keyword {
        Keyword::Premise => !question.has_all_premises(),
        Keyword::Goal => question.goals.is_empty(),
        _ => !question.has_axioms(),
    });
    statements.extend(question.statements());
    let system = Typed::of(question.system.as_deref(), statements)?;
    let mut checker = Checker::new(system, &entries)?;
    checker.has_all_premises |= question.has_all_premises();
    let spelt_out = checker.typed.clone();
    let vocabulary = Vocabulary::of(&spelt_out);
    for entry in &entries {
        let at_line = |error: Error| error.at(format!("{}: line {}", entry.place, excerpt(entry.label)));
        checker.take(entry, &vocabulary).map_err(at_line)?;
    }
    let goals = checker.goals().map_err(|error| error.at(origin))?;
    let proof = checker.proof(&goals, &tptp::problem_name(&Path::new(origin).with_extension("")))?;
    Ok((proof, vec![format!("all {} lines are right", entries.len())]))
}

fn sort_lines<'a>(source: &'a str, origin: &str) -> Result<(Vec<Statement>, Vec<Entry<'a>>)> {
    let (mut statements, mut entries) = (Vec::new(), Vec::new());
    for (number, line) in (1..).zip(source.lines().map(uncommented)) {
        let place = format!("{origin}:{number}");
        if let Some((label, text)) = split_label(line) {
            entries.push(Entry { place, label, text });
        } else if let Some(statement) = Statement::of_line(line, &place) {
            statements.push(statement);
        } else if !line.is_empty() && !ORNAMENTS.contains(&line.to_lowercase().trim_end_matches(['.', ':'])) {
            let expected = "`NUMBER. FORMULA JUSTIFICATION`, a comment after `%`, or a line that starts with \
                `system`, `axiom`, `rule`, `define`, `premise` or `goal`";
            return Err(Error::syntax(format!("{place}: expected {expected}, found `{}`", excerpt(line))));
        }
    }
    Ok((statements, entries))
}

/// All its formulas but those of `typed` are unfolded.
struct Checker<'a> {
    typed: Typed,
    dialect: Dialect,
    /// Whether the premises were given beforehand, so that a line cannot bring in another.
    has_all_premises: bool,
    axioms: Vec<TermBuf>,
    rules: Vec<Rule>,
    lines: Vec<Line>,
    last_as_written: TermBuf,
    labels: FxHashMap<&'a str, usize>,
}

impl<'a> Checker<'a> {
    fn new(mut typed: Typed, entries: &[Entry]) -> Result<Self> {
        if typed.rules.is_empty() {
            let rule = typed.implicit_rule();
            typed.rules.push(rule);
        }
        let infix = Dialect { is_infix: true, ..typed.dialect };
        let is_compound = |entry: &Entry| {
            read_start(entry.text, &mut Symbols::default(), infix).is_ok_and(|(read, _)| read.formula.len() > 1)
        };
        Ok(Self {
            dialect: Dialect { is_infix: entries.iter().any(is_compound), ..infix },
            has_all_premises: !typed.premises.is_empty(),
            axioms: typed.axioms.iter().map(|axiom| typed.definitions.unfold(&axiom.formula)).collect::<Result<_>>()?,
            rules: typed.rules.iter().map(|rule| typed.unfolded(rule)).collect::<Result<_>>()?,
            lines: Vec::new(),
            last_as_written: Vec::new(),
            labels: FxHashMap::default(),
            typed,
        })
    }

    fn take(&mut self, entry: &Entry<'a>, vocabulary: &Vocabulary) -> Result<()> {
        let (read, justification) = read_start(entry.text, &mut self.typed.symbols, self.dialect)?;
        self.last_as_written = self.typed.fix(&read);
        let formula = self.typed.definitions.unfold(&self.last_as_written)?;
        let reason = match vocabulary.claim(justification).ok_or_else(|| self.unknown(justification))? {
            Claim::Axiom(named) => self.by_axiom(&formula, &named)?,
            Claim::Premise => self.by_premise(&formula)?,
            Claim::Rule(named, labels) => self.by_rule(&formula, &named, &labels)?,
            Claim::Definition(labels) => self.by_definition(&formula, &labels)?,
        };
        if self.labels.insert(entry.label, self.lines.len()).is_some() {
            return Err(Error::bad_proof("an earlier line has this number"));
        }
        self.lines.push(Line { formula, reason });
        Ok(())
    }

    fn unknown(&self, justification: &str) -> Error {
        let axioms = self.typed.axioms.iter().map(|axiom| cited_name(&axiom.name));
        let names: Vec<String> = axioms.chain(self.rules.iter().map(|rule| rule.name.clone())).collect();
        let found = if justification.is_empty() { "nothing".into() } else { format!("`{}`", excerpt(justification)) };
        if justification.contains(char::REPLACEMENT_CHARACTER) {
            return Error::syntax("it has bytes that are no UTF-8; save the file as UTF-8");
        }
        Error::bad_proof(format!("expected {}, Premise or Def after the formula, found {found}", names.join(", ")))
    }

    fn by_axiom(&self, formula: &Term, named: &[usize]) -> Result<Reason> {
        let fits = |&axiom: &usize| self.axioms[axiom].subsumes(formula);
        if let Some(axiom) = named.iter().copied().find(fits) {
            return Ok(Reason::Axiom(axiom));
        }
        let name = |axiom: usize| cited_name(&self.typed.axioms[axiom].name);
        Err(Error::bad_proof(match (named, (0..self.axioms.len()).find(fits)) {
            (&[axiom], Some(other)) => {
                format!("it is no instance of {}, but it is one of {}", name(axiom), name(other))
            }
            (&[axiom], None) => format!("it is no instance of {}", name(axiom)),
            _ => "it is no instance of an axiom".into(),
        }))
    }

    fn by_premise(&mut self, formula: &Term) -> Result<Reason> {
        let is_it = |premise: &TermBuf| self.typed.definitions.unfold(premise).is_ok_and(|premise| premise == formula);
        match self.typed.premises.iter().position(is_it) {
            Some(premise) => Ok(Reason::Premise(premise)),
            None if self.has_all_premises => Err(Error::bad_proof("it is none of the given premises")),
            None => {
                self.typed.premises.push(self.last_as_written.clone());
                Ok(Reason::Premise(self.typed.premises.len() - 1))
            }
        }
    }

    fn cited(&self, labels: &[String]) -> Result<Vec<usize>> {
        let missing = |label: &str| Error::bad_proof(format!("there is no line {} above it", excerpt(label)));
        labels.iter().map(|label| self.labels.get(label.as_str()).copied().ok_or_else(|| missing(label))).collect()
    }

    fn by_rule(&self, formula: &Term, named: &[usize], labels: &[String]) -> Result<Reason> {
        let cited = self.cited(labels)?;
        let premises: Vec<&Term> = cited.iter().map(|&line| &self.lines[line].formula[..]).collect();
        for &rule in named {
            if let Some(order) = self.rules[rule].fit(&premises, formula) {
                return Ok(Reason::Rule(rule, order.iter().map(|&place| cited[place]).collect()));
            }
        }
        let Rule { name, premises, .. } = &self.rules[named[0]];
        let lines = if premises.len() == 1 { "line" } else { "lines" };
        Err(Error::bad_proof(if premises.len() == cited.len() {
            format!("it does not follow from {lines} {} by {name}", labels.join(" and "))
        } else {
            format!("{name} takes {} {lines}, and this cites {}", premises.len(), cited.len())
        }))
    }

    fn by_definition(&self, formula: &Term, labels: &[String]) -> Result<Reason> {
        match self.cited(labels)?[..] {
            [line] if self.lines[line].formula == formula => Ok(Reason::Definition(line)),
            [_] => Err(Error::bad_proof(format!("the definitions do not make it the same as line {}", labels[0]))),
            _ => Err(Error::bad_proof("a definition restates one line: cite it, as in `Def 3`")),
        }
    }

    /// The line of each goal. Where none was stated, the last line is the goal.
    fn goals(&mut self) -> Result<Vec<usize>> {
        if self.lines.is_empty() {
            return Err(Error::input("there is no numbered line in it"));
        } else if self.typed.goals.is_empty() {
            self.typed.goals.push(self.last_as_written.clone());
            return Ok(vec![self.lines.len() - 1]);
        }
        let line_of = |(number, goal): (usize, &TermBuf)| {
            let goal = self.typed.definitions.unfold(goal)?;
            let missing = || Error::bad_proof(format!("every line is right, but none is goal {}", number + 1));
            self.lines.iter().position(|line| line.formula == goal).ok_or_else(missing)
        };
        self.typed.goals.iter().enumerate().map(line_of).collect()
    }

    /// The D-term of the lines, which passes the checker as any other does.
    fn proof(self, goals: &[usize], name: &str) -> Result<Proof> {
        let system = Arc::new(System::new(self.typed.into_problem(name)?));
        let hilbert = Hilbert::of(&system, Notation::Infix).ok_or_else(|| Error::input("this is no Hilbert system"))?;
        let (mut dag, mut nodes) = (Dag::default(), Vec::<NodeId>::new());
        for line in &self.lines {
            let node = match &line.reason {
                Reason::Axiom(axiom) => dag.add(hilbert.axioms[*axiom], &[]),
                Reason::Premise(premise) => dag.add(hilbert.axioms[self.axioms.len() + premise], &[]),
                Reason::Definition(line) => nodes[*line],
                Reason::Rule(rule, cited) => {
                    let places = &system.clause(hilbert.rules[*rule]).places;
                    dag.add(hilbert.rules[*rule], &places.iter().map(|&place| nodes[cited[place]]).collect::<Vec<_>>())
                }
            };
            nodes.push(node);
        }
        Proof::new(&system, 0, &dag, &goals.iter().map(|&goal| nodes[goal]).collect::<Vec<_>>())
    }
}
