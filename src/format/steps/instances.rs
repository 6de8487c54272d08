//! From a D-term to lines without substitution. Each subproof is instantiated as its place in the proof requires, and
//! each formula gets one line.

use super::{Line, Reason};
use crate::error::{Error, Result};
use crate::format::Hilbert;
use crate::problem::logic::Definition;
use crate::problem::notation::{OPERATORS, Operator, variable_name};
use crate::proof::{NodeId, Proof, post_order};
use crate::term::{Cell, Flat, Symbol, Term, TermBuf, Unifier};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The most symbols of all lines together.
const MAX_CELLS: usize = 1 << 22;

pub struct Textbook {
    /// The premises come first, and with one goal that is the last line.
    pub lines: Vec<Line>,
    pub goals: Vec<usize>,
    /// The name of each frozen constant.
    pub names: Vec<String>,
}

impl Textbook {
    pub fn of(proof: &Proof, hilbert: &Hilbert) -> Result<Self> {
        let typed = &hilbert.typed;
        let mut names = typed.names.clone();
        let goals: Vec<TermBuf> = hilbert.goals(proof).iter().map(|goal| named(goal, &mut names)).collect();
        let letters = goals.iter().chain(&typed.premises).flatten();
        let filler = letters.copied().find(|cell| cell.symbol().is_some_and(|symbol| symbol.as_frozen().is_some()));
        let filler = filler.unwrap_or_else(|| named(&[Cell::variable(0)], &mut names)[0]);
        let in_rules = |definition: &&Definition| {
            typed.rules.iter().flat_map(|rule| rule.formulas()).flat_map(Flat::symbols).any(|s| definition.defines(s))
        };
        let mut writer = Writer {
            proof,
            hilbert,
            filler,
            kept: typed.definitions.all().iter().filter(in_rules).collect(),
            lines: Vec::new(),
            known: FxHashMap::default(),
            room: MAX_CELLS,
        };
        let goals = proof.roots.iter().zip(&goals).map(|(&root, goal)| writer.goal(root, goal));
        let goals = goals.collect::<Result<Vec<usize>>>()?;
        Ok(Self { lines: writer.lines, goals, names }.pruned())
    }

    fn pruned(self) -> Self {
        let mut order = post_order(&self.goals, |line| self.lines[line].reason.cited());
        order.sort_by_key(|&line| match self.lines[line].reason {
            Reason::Premise(number) => (0, number),
            _ => (1, line),
        });
        let places: FxHashMap<usize, usize> = order.iter().enumerate().map(|(new, &old)| (old, new)).collect();
        let renumbered = |&old: &usize| {
            let Line { formula, reason } = self.lines[old].clone();
            let reason = match reason {
                Reason::Rule(rule, lines) => Reason::Rule(rule, lines.iter().map(|line| places[line]).collect()),
                Reason::Definition(line) => Reason::Definition(places[&line]),
                leaf => leaf,
            };
            Line { formula, reason }
        };
        let (lines, goals) =
            (order.iter().map(renumbered).collect(), self.goals.iter().map(|goal| places[goal]).collect());
        Self { lines, goals, names: self.names }
    }

    /// The axioms that are used.
    pub fn axioms(&self) -> BTreeSet<usize> {
        self.lines
            .iter()
            .filter_map(|line| if let Reason::Axiom(axiom) = line.reason { Some(axiom) } else { None })
            .collect()
    }

    /// Such as `Ax1` or `MP 3, 5`. `text` is given each name of the user's, and `sign` each connective.
    pub fn justification(
        &self,
        line: usize,
        hilbert: &Hilbert,
        text: impl Fn(&str) -> String,
        sign: impl Fn(&Operator) -> String,
    ) -> String {
        let (typed, reason) = (&hilbert.typed, &self.lines[line].reason);
        let mut cited = reason.cited().to_vec();
        cited.sort_unstable();
        let cited = cited.iter().map(|line| (line + 1).to_string()).collect::<Vec<_>>().join(", ");
        match *reason {
            Reason::Axiom(axiom) => text(&super::justification::cited_name(&typed.axioms[axiom].name)),
            Reason::Premise(_) => "Premise".into(),
            Reason::Rule(rule, _) => format!("{} {cited}", text(&typed.rules[rule].name)),
            Reason::Definition(other) => {
                let is_changed = |operator: &&Operator| {
                    let is_it = |symbol: &Symbol| {
                        hilbert.letters.get(symbol) == Some(&operator.letter) && typed.definitions.of(*symbol).is_some()
                    };
                    let count = |line: usize| self.lines[line].formula.symbols().filter(is_it).count();
                    count(line) != count(other)
                };
                let signs: String = OPERATORS.iter().filter(is_changed).map(|operator| sign(operator) + " ").collect();
                format!("Def {signs}{cited}")
            }
        }
    }
}

/// A formula with a named proposition for each variable.
fn named(formula: &Term, names: &mut Vec<String>) -> TermBuf {
    let first = names.len() as u32;
    let unused = (0..).map(variable_name).filter(|name| !names.contains(name));
    let new: Vec<String> = unused.take(formula.variable_count() as usize).collect();
    names.extend(new);
    formula.map_leaves(|cell| cell.as_variable().map_or(cell, |number| Cell::new(Symbol::frozen(first + number), 1)))
}

struct Writer<'a> {
    proof: &'a Proof,
    hilbert: &'a Hilbert<'a>,
    /// The letter that stands wherever any formula would do.
    filler: Cell,
    /// The abbreviations that the rules are written in. They stay in every line.
    kept: Vec<&'a Definition>,
    lines: Vec<Line>,
    /// The line of each unfolded formula.
    known: FxHashMap<TermBuf, usize>,
    room: usize,
}

enum Task {
    Prove(NodeId, TermBuf),
    /// The formulas of the premises, which have been proved by now, and of the conclusion.
    Conclude(usize, Vec<TermBuf>, TermBuf),
}

fn too_long() -> Error {
    Error::usage(format!("in steps, the proof has more than the limit of {MAX_CELLS} symbols; try `ponens shorten`"))
}

impl Writer<'_> {
    fn goal(&mut self, root: NodeId, goal: &Term) -> Result<usize> {
        let unfolded = self.hilbert.typed.definitions.unfold(goal)?;
        let mut pending = vec![Task::Prove(root, unfolded.clone())];
        while let Some(task) = pending.pop() {
            match task {
                Task::Prove(_, formula) | Task::Conclude(.., formula) if self.known.contains_key(&formula) => {}
                Task::Prove(node, formula) => self.prove(node, formula, &mut pending)?,
                Task::Conclude(rule, premises, formula) => {
                    let reason = Reason::Rule(rule, premises.iter().map(|premise| self.known[premise]).collect());
                    let line = self.add(self.shown(&formula), reason);
                    self.known.insert(formula, line);
                }
            }
        }
        let line = match self.lines[self.known[&unfolded]].reason {
            Reason::Definition(written) => written,
            _ => self.known[&unfolded],
        };
        Ok(self.restated(line, goal.to_vec()))
    }

    fn prove(&mut self, node: NodeId, formula: TermBuf, pending: &mut Vec<Task>) -> Result<()> {
        self.room = self.room.checked_sub(formula.len()).ok_or_else(too_long)?;
        if let Some(leaf) = self.leaf(&formula) {
            let line = self.add(leaf.formula, leaf.reason);
            let line = self.restated(line, self.shown(&formula));
            self.known.insert(formula, line);
            return Ok(());
        }
        let (step, premises) = (&self.proof.dag[node], self.premises(node, &formula).ok_or_else(too_long)?);
        let mut as_written: Vec<_> = self.hilbert.system.clause(step.clause).places.iter().zip(&premises).collect();
        as_written.sort_unstable();
        let as_written = as_written.into_iter().map(|(_, premise)| premise.clone()).collect();
        pending.push(Task::Conclude(self.hilbert.rule_number(step.clause), as_written, formula));
        // The minor premise is proved first, so that the major stands right above its conclusion.
        pending.extend(step.premises.iter().zip(premises).map(|(&premise, formula)| Task::Prove(premise, formula)));
        Ok(())
    }

    /// The line of a premise or an axiom's instance, whatever subproof the formula has.
    fn leaf(&self, formula: &Term) -> Option<Line> {
        let (typed, filler) = (&self.hilbert.typed, [self.filler]);
        let (axioms, premises) = self.hilbert.axioms.split_at(typed.axioms.len());
        let statement = |&clause| self.hilbert.asserted(&self.hilbert.system.clause(clause).cells);
        if let Some(number) = premises.iter().position(|premise| statement(premise) == formula) {
            return Some(Line { formula: typed.premises[number].clone(), reason: Reason::Premise(number) });
        }
        let number = axioms.iter().position(|axiom| statement(axiom).subsumes(formula))?;
        let written = &typed.axioms[number].formula;
        let unfolded = typed.definitions.unfold(written).ok()?;
        let values: Vec<TermBuf> = unfolded.matching(formula)?.iter().map(|value| self.shown(value)).collect();
        let value = |variable: u32| values.get(variable as usize).map(Vec::as_slice).filter(|value| !value.is_empty());
        let formula = written.substitute(|variable| value(variable).or(Some(&filler)));
        Some(Line { formula, reason: Reason::Axiom(number) })
    }

    /// What the premises of a step must be for it to give a formula.
    fn premises(&self, node: NodeId, formula: &Term) -> Option<Vec<TermBuf>> {
        let (step, mut unifier) = (&self.proof.dag[node], Unifier::default());
        let rule = self.hilbert.system.clause(step.clause);
        let parts: Vec<TermBuf> = rule.cells.terms().map(|atom| self.hilbert.asserted(atom)).collect();
        let (mut place, mut places) = (unifier.load(&parts.concat()), Vec::new());
        let theorems = step.premises.iter().map(|&premise| self.hilbert.asserted(self.proof.theorem(premise)));
        for (part, value) in parts.iter().zip([formula.to_vec()].into_iter().chain(theorems)) {
            let value = unifier.load(&value);
            unifier.unify(place, value).then_some(())?;
            places.push(place);
            place = place.offset(part.len());
        }
        let ground = |open: TermBuf| open.map_leaves(|cell| if cell.is_variable() { self.filler } else { cell });
        places[1..].iter().map(|&place| unifier.resolve(place, self.room).map(ground)).collect()
    }

    fn shown(&self, formula: &Term) -> TermBuf {
        if formula.is_empty() || self.kept.is_empty() {
            return formula.to_vec();
        }
        self.hilbert.typed.definitions.fold(formula, &self.kept)
    }

    fn add(&mut self, formula: TermBuf, reason: Reason) -> usize {
        self.lines.push(Line { formula, reason });
        self.lines.len() - 1
    }

    /// A line that has another line's formula in this spelling.
    fn restated(&mut self, line: usize, formula: TermBuf) -> usize {
        if self.lines[line].formula == formula { line } else { self.add(formula, Reason::Definition(line)) }
    }
}
