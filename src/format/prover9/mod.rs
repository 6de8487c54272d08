//! Prover9's proofs, as it prints them and as `prooftrans` does: `4 P(i(x,x)).  [hyper(1,a,2,a,b,3,a)].`
//!
//! Each step is done again by binary resolution, with axioms of equality for its equational parts. The
//! refutation is then unfolded into detachments, and it is those that the checker sees.

mod clauses;
mod clausification;
mod dialect;
mod justification;
mod parser;
mod reconstruction;
mod steps;
mod unfolding;

pub use steps::is_output;

use super::derivation::Line;
use crate::error::{Error, ErrorKind, Result};
use crate::problem::text::excerpt;
use crate::problem::{Formula, Literal};
use crate::term::{Flat, Symbol, Symbols};
use clauses::{ClauseId, Clauses};
use clausification::Verdict;
use dialect::{Dialect, Variables};
use justification::Justification;
use rustc_hash::FxHashMap;
use steps::Step;

pub struct Refutation {
    pub lines: Vec<Line>,
    pub remarks: Vec<String>,
}

/// Reads the first proof in a text, which may be all of Prover9's output.
pub fn read(source: &str, origin: &str) -> Result<Refutation> {
    let (steps, mut dialect) = (steps::read(source, origin)?, Dialect::declared_in(source));
    let mut outcome = replay(&steps.all, &dialect, origin);
    // A proof that is cut out of its output does not say which words are variables. The first variable of a clause
    // is `x`, or else `A`.
    let lines_with = |word| steps.all.iter().filter(|step| parser::has_leaf(&step.formula, word)).count();
    if outcome.is_err() && dialect.variables == Variables::Standard && lines_with("A") > 0 {
        dialect.variables = Variables::Prolog;
        let as_prolog = replay(&steps.all, &dialect, origin);
        if as_prolog.is_ok() || lines_with("A") > lines_with("x") {
            outcome = as_prolog;
        }
    }
    let mut refutation = outcome?;
    if steps.proofs > 1 {
        refutation.remarks.push(format!("only the first of {} proofs was read", steps.proofs));
    }
    Ok(refutation)
}

/// A step with its meaning.
struct Parsed<'a> {
    step: &'a Step,
    formula: Formula,
    /// Nothing if the formula is no clause.
    literals: Option<Vec<Literal>>,
    justification: Justification<'a>,
    is_goal: bool,
}

impl Parsed<'_> {
    fn is_input(&self) -> bool {
        matches!(self.justification, Justification::Assumption | Justification::Goal | Justification::Expansion(_))
    }

    fn locate(&self, error: Error) -> Error {
        let verdict = if error.kind() == ErrorKind::BadProof { " is wrong" } else { "" };
        error.at(format!("{}: step {}{verdict}", self.step.place, excerpt(&self.step.name)))
    }
}

fn replay(steps: &[Step], dialect: &Dialect, origin: &str) -> Result<Refutation> {
    let (mut symbols, mut parsed, mut guess) = (Symbols::default(), Vec::new(), None);
    for step in steps {
        let at_step = |error: Error| error.at(&step.place);
        let statement = parser::statement(&step.formula, dialect).map_err(at_step)?;
        let formula = dialect.formula(&statement.tree, &mut symbols);
        let justification = Justification::parse(&step.justification).map_err(at_step)?;
        let is_labelled = step.justification.is_empty() && step.formula.contains("label(goal)");
        let is_goal = match justification {
            Justification::Goal => true,
            Justification::Expansion(of) => parsed.iter().any(|line: &Parsed| line.is_goal && line.step.name == of),
            _ => is_labelled,
        };
        guess = guess.or(statement.guessed_operator);
        parsed.push(Parsed { step, literals: dialect::literals(&formula), formula, justification, is_goal });
    }
    let outcome = Replay::new(&parsed, &symbols).and_then(|replay| replay.run(origin));
    match (outcome, guess) {
        (Err(error), Some(operator)) if error.kind() == ErrorKind::BadProof => {
            Err(parser::undeclared(operator).at(origin))
        }
        (outcome, _) => outcome,
    }
}

struct Replay<'a> {
    parsed: &'a [Parsed<'a>],
    symbols: &'a Symbols,
    numbers: FxHashMap<&'a str, usize>,
    remarks: Vec<String>,
}

impl<'a> Replay<'a> {
    fn new(parsed: &'a [Parsed<'a>], symbols: &'a Symbols) -> Result<Self> {
        let mut numbers = FxHashMap::default();
        for (number, line) in parsed.iter().enumerate() {
            if numbers.insert(line.step.name.as_str(), number).is_some() {
                return Err(line.locate(Error::bad_proof("its name is taken")));
            }
        }
        Ok(Self { parsed, symbols, numbers, remarks: Vec::new() })
    }

    fn run(mut self, origin: &str) -> Result<Refutation> {
        self.check_clausification()?;
        let (mut clauses, mut known) = (Clauses::new(self.symbols), FxHashMap::<&str, ClauseId>::default());
        let (leaves, derived): (Vec<_>, Vec<_>) =
            self.parsed.iter().enumerate().partition(|(_, line)| self.is_leaf(line));
        for (number, line) in leaves {
            if let Some(literals) = line.literals.as_ref().filter(|_| !line.is_goal) {
                known.insert(&line.step.name, clauses.input(literals.clone(), number));
            }
        }
        for (_, line) in derived {
            let stated = line.literals.as_ref().ok_or_else(|| line.locate(Error::bad_proof("it is no clause")))?;
            let clause = line.justification.replay(stated, &known, &mut clauses).map_err(|error| line.locate(error))?;
            known.insert(&line.step.name, clause);
        }
        let last = self.parsed.last().ok_or_else(|| Error::input(format!("{origin}: there is no proof in it")))?;
        let Some(&empty) = known.get(last.step.name.as_str()).filter(|&&id| clauses.literals(id).is_empty()) else {
            return Err(last.locate(Error::bad_proof("the last formula is not $F")));
        };
        let steps: Vec<&Step> = self.parsed.iter().map(|line| line.step).collect();
        let lines = unfolding::lines(clauses, empty, &steps, origin).map_err(|error| error.at(origin))?;
        Ok(Refutation { lines, remarks: self.remarks })
    }

    fn is_leaf(&self, line: &Parsed) -> bool {
        line.is_input() || matches!(line.justification, Justification::Clause { .. }) || self.source(line).is_some()
    }

    /// The formula that a line is a clause of, if the proof shows it.
    fn source(&self, line: &Parsed) -> Option<usize> {
        match &line.justification {
            Justification::Clause { of, .. } => self.numbers.get(of).copied(),
            Justification::Parents(parents) if parents.len() == 1 => {
                let number = *self.numbers.get(parents[0])?;
                let parent = &self.parsed[number];
                (parent.is_goal || parent.literals.is_none()).then_some(number)
            }
            _ => None,
        }
    }

    /// For each symbol, the formula in whose clauses alone it occurs, if there is one: it may be a Skolem symbol.
    fn owners(&self) -> FxHashMap<Symbol, Option<usize>> {
        let mut owners = FxHashMap::default();
        for line in self.parsed.iter().filter(|line| self.is_leaf(line)) {
            let source = self.source(line);
            for symbol in line.formula.atoms().into_iter().flat_map(Flat::symbols) {
                let owner = owners.entry(symbol).or_insert(source);
                if *owner != source {
                    *owner = None;
                }
            }
        }
        owners
    }

    fn check_clausification(&mut self) -> Result<()> {
        let mut groups = std::collections::BTreeMap::<usize, Vec<&Parsed>>::new();
        for line in self.parsed {
            if let Justification::Expansion(of) = line.justification {
                self.remarks.push(format!("not checked: that step {} expands step {of}", line.step.name));
            }
            if let Some(source) = self.source(line) {
                groups.entry(source).or_default().push(line);
            }
        }
        let owners = self.owners();
        for (source, lines) in groups {
            let remark = self.check_group(&self.parsed[source], &lines, &|symbol| owners[&symbol] == Some(source))?;
            self.remarks.push(remark);
        }
        Ok(())
    }

    /// Checks the clauses of one formula, and says what came of it.
    fn check_group(&self, source: &Parsed, lines: &[&Parsed], is_new: &dyn Fn(Symbol) -> bool) -> Result<String> {
        let (name, mut clauses) = (&source.step.name, Vec::new());
        let mut is_unlabelled = !source.is_goal;
        for line in lines {
            if let Justification::Clause { denies, .. } = line.justification {
                is_unlabelled = false;
                if denies != source.is_goal || !source.is_input() {
                    let kind = if denies { "goal" } else { "assumption" };
                    return Err(line.locate(Error::bad_proof(format!("step {} is no {kind}", excerpt(name)))));
                }
            }
            clauses.push(line.literals.as_deref().ok_or_else(|| line.locate(Error::bad_proof("it is no clause")))?);
        }
        let compare = |denies: bool| clausification::compare(&source.formula, !denies, &clauses, self.symbols, is_new);
        let (mut denies, mut verdict) = (source.is_goal, compare(source.is_goal));
        // Without labels and justifications, only its clauses tell a goal from an assumption.
        if is_unlabelled && verdict != Verdict::Follows && compare(true) == Verdict::Follows {
            (denies, verdict) = (true, Verdict::Follows);
        }
        let names = lines.iter().map(|line| line.step.name.as_str()).collect::<Vec<_>>().join(", ");
        let what = if denies { "the denial of the goal" } else { "the assumption" };
        match verdict {
            Verdict::Follows => Ok(format!("{what} in step {name}, {}, gives {names}", source.step.formula)),
            Verdict::Unknown => Ok(format!("not checked: that {what} in step {name} gives {names}")),
            Verdict::Fails(number) => {
                let verb = if denies { "does not deny" } else { "is no clause of" };
                Err(lines[number].locate(Error::bad_proof(format!("it {verb} step {}", excerpt(name)))))
            }
        }
    }
}

#[cfg(test)]
mod tests;
