//! Labelled D-terms with their formulas: what the notations for them have in common.

use super::Hilbert;
use super::given::Given;
use crate::error::{Error, Result};
use crate::problem::logic::{Axiom, Keyword, MODUS_PONENS, NECESSITATION, Statement};
use crate::problem::notation::Notation;
use crate::problem::text::excerpt;
use crate::problem::{ClauseId, System, Typed};
use crate::proof::{Dag, NodeId, Proof, Theorems};
use crate::shorten::{Combinator, Generalized};
use crate::term::{Flat, TermBuf};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A D-term is these in prefix order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// By its letter.
    Rule(char),
    N,
    Label(String),
    Combinator(Combinator),
}

#[derive(Default)]
pub struct Line {
    pub label: String,
    pub formula: Option<TermBuf>,
    /// Empty for an axiom or a premise.
    pub dterm: Vec<Token>,
    pub is_premise: bool,
    pub is_goal: bool,
    pub place: String,
}

pub struct Script<'a> {
    /// Its rules and definitions. The rest is in the lines.
    pub typed: Typed,
    given: &'a Given,
    pub lines: Vec<Line>,
    /// Whether lines that no other uses are goals even where some lines are marked.
    pub roots_are_goals: bool,
}

impl<'a> Script<'a> {
    /// The proof's own `head` of rules and definitions comes before what the user has given.
    pub fn new(given: &'a Given, head: &[Statement]) -> Result<Self> {
        let Typed { symbols, rules, definitions, names, dialect, .. } = given.typed.clone();
        let has_rules = head.iter().any(|statement| statement.keyword == Keyword::Rule);
        let rules = if has_rules { Vec::new() } else { rules };
        let mut typed = Typed { symbols, rules, definitions, names, dialect, ..Typed::default() };
        typed.declare(head)?;
        Ok(Self { typed, given, lines: Vec::new(), roots_are_goals: false })
    }

    /// Only an axiom's letters are variables. Another line's may be those of a premise.
    pub fn parse(&mut self, formula: &str, is_axiom: bool) -> Result<TermBuf> {
        if is_axiom { self.typed.parse(formula) } else { self.typed.parse_fixed(formula) }
    }

    /// Adds axioms from the command line and then its premises, under the labels that `label` gives their numbers.
    pub fn add_axioms(&mut self, axioms: &[String], label: impl Fn(usize) -> String) -> Result<()> {
        for (number, axiom) in (1..).zip(axioms) {
            let formula = Some(self.typed.parse(axiom)?);
            self.lines.push(Line { label: label(number), formula, place: "--axiom".into(), ..Line::default() });
        }
        for (number, premise) in (axioms.len() + 1..).zip(&self.given.typed.premises) {
            let (formula, place) = (Some(premise.clone()), "--premise".into());
            self.lines.push(Line { label: label(number), formula, is_premise: true, place, ..Line::default() });
        }
        Ok(())
    }

    /// The numbers of the lines of the axioms, and then of the premises.
    fn leaves(&self) -> Vec<usize> {
        let mut leaves: Vec<usize> = (0..self.lines.len()).filter(|&line| self.lines[line].dterm.is_empty()).collect();
        leaves.sort_by_key(|&line| self.lines[line].is_premise);
        leaves
    }

    /// Where each axiom and then each premise stands, for a message.
    pub fn places_of_axioms(&self) -> Vec<String> {
        let place = |line: &Line| format!("{}: line {}", line.place, excerpt(&line.label));
        self.leaves().into_iter().map(|line| place(&self.lines[line])).collect()
    }

    /// Takes the axioms and premises from the lines. As in pmGenerator, necessitation need not be declared.
    fn complete_system(&mut self) {
        for line in self.leaves().into_iter().map(|line| &self.lines[line]) {
            let Some(formula) = line.formula.clone() else { continue };
            let given = self.given.typed.axioms.get(self.typed.axioms.len()).filter(|given| given.formula == formula);
            match given {
                _ if line.is_premise => self.typed.premises.push(formula),
                Some(Axiom { name, .. }) => self.typed.axioms.push(Axiom { name: name.clone(), formula }),
                None => self.typed.add_axiom(formula),
            }
        }
        let necessitation = Token::Rule(NECESSITATION.letter);
        if self.typed.rules.is_empty() && self.lines.iter().any(|line| line.dterm.contains(&necessitation)) {
            self.typed.rules = vec![self.typed.implicit_rule(), self.typed.standard(&NECESSITATION)];
        }
    }

    fn system(&self, name: &str) -> Result<System> {
        self.typed.clone().into_problem(name).map(System::new)
    }

    /// Gives the standard rules their names in place of their letters.
    fn name_rules(&mut self) {
        for number in 0..self.typed.rules.len() {
            let rule = &self.typed.rules[number];
            let standard = self.typed.standard_of(rule).filter(|_| rule.name.chars().count() == 1);
            if let Some(standard) = standard.filter(|it| self.typed.rules.iter().all(|other| other.name != it.name)) {
                self.typed.rules[number].name = standard.name.into();
            }
        }
    }

    /// Checks every line. Returns the proof of the goals, and remarks.
    pub fn replay(mut self, origin: &str) -> Result<(Proof, Vec<String>)> {
        let name = crate::problem::tptp::problem_name(std::path::Path::new(origin).with_extension("").as_path());
        self.complete_system();
        if self.typed.axioms.is_empty() && self.typed.premises.is_empty() {
            return Err(Error::input(format!("{origin}: the proof has no axioms; give them with --axiom")));
        }
        let system = self.system(&name)?;
        let hilbert =
            Hilbert::of(&system, Notation::Polish).ok_or_else(|| Error::input("these axioms are no Hilbert system"))?;
        let (order, references) = self.order()?;
        let mut replay = Replay {
            hilbert: &hilbert,
            terms: Generalized::default(),
            dag: Dag::default(),
            theorems: Theorems::default(),
        };
        let (mut terms, mut nodes) = (vec![0; self.lines.len()], vec![None; self.lines.len()]);
        let axioms: FxHashMap<usize, ClauseId> = self.leaves().into_iter().zip(hilbert.axioms.clone()).collect();
        for number in order {
            let line = &self.lines[number];
            let at_line = |error: Error| error.at(format!("{}: line {}", line.place, excerpt(&line.label)));
            terms[number] = match axioms.get(&number) {
                Some(&axiom) => replay.terms.axiom(axiom),
                None => {
                    replay.term(&line.dterm, references[number].iter().map(|&other| terms[other])).map_err(at_line)?
                }
            };
            nodes[number] = replay.check(terms[number], line).map_err(at_line)?;
        }
        let mut is_root: Vec<bool> = self.lines.iter().map(|line| !line.dterm.is_empty()).collect();
        references.iter().flatten().for_each(|&used| is_root[used] = false);
        let takes_roots = self.roots_are_goals || !self.lines.iter().any(|line| line.is_goal);
        let (mut roots, mut remarks) = (Vec::new(), Vec::new());
        for ((line, node), is_root) in self.lines.iter().zip(nodes).zip(is_root) {
            if line.is_goal || is_root && takes_roots {
                let node =
                    node.ok_or_else(|| Error::bad_proof(format!("{}: a combinator lacks arguments", line.place)))?;
                self.typed
                    .goals
                    .push(line.formula.clone().unwrap_or_else(|| hilbert.formula(replay.theorems.get(node))));
                roots.push(node);
            } else if is_root {
                remarks.push(format!("line {} is right, but no goal needs it", excerpt(&line.label)));
            }
        }
        if roots.is_empty() {
            return Err(Error::input(format!("{origin}: there are axioms in it, but no proof")));
        }
        self.name_rules();
        Ok((Proof::new(&Arc::new(self.system(&name)?), 0, &replay.dag, &roots)?, remarks))
    }

    /// The lines, each after those that it refers to, and for each line those references.
    fn order(&self) -> Result<(Vec<usize>, Vec<Vec<usize>>)> {
        let fail = |line: &Line, what: String| {
            Error::bad_proof(format!("{}: line {}: {what}", line.place, excerpt(&line.label)))
        };
        let mut numbers = FxHashMap::default();
        if let Some((_, line)) =
            self.lines.iter().enumerate().find(|&(number, line)| numbers.insert(&line.label, number).is_some())
        {
            return Err(fail(line, "this label is defined twice".into()));
        }
        let mut references = Vec::new();
        for line in &self.lines {
            let labels =
                line.dterm.iter().filter_map(|token| if let Token::Label(label) = token { Some(label) } else { None });
            let find = |label: &String| {
                numbers
                    .get(label)
                    .copied()
                    .ok_or_else(|| fail(line, format!("the label {} is undefined", excerpt(label))))
            };
            references.push(labels.map(find).collect::<Result<Vec<usize>>>()?);
        }
        let order = crate::proof::post_order(&(0..self.lines.len()).collect::<Vec<_>>(), |line| &references[line]);
        let mut is_done = vec![false; order.len()];
        for &number in &order {
            if references[number].iter().any(|&other| !is_done[other]) {
                return Err(fail(&self.lines[number], "its labels form a cycle: it depends on itself".into()));
            }
            is_done[number] = true;
        }
        Ok((order, references))
    }
}

struct Replay<'a> {
    hilbert: &'a Hilbert<'a>,
    terms: Generalized,
    dag: Dag,
    theorems: Theorems,
}

impl Replay<'_> {
    fn rule(&self, letter: char) -> Option<ClauseId> {
        self.hilbert.rules.iter().copied().find(|&rule| self.hilbert.rule_letter(rule) == letter)
    }

    fn term(&mut self, tokens: &[Token], mut labelled: impl DoubleEndedIterator<Item = u32>) -> Result<u32> {
        let malformed = || {
            Error::syntax(
                "the D-term is malformed: each D takes exactly two proofs, and any other rule one for each premise",
            )
        };
        let mut done = Vec::new();
        for token in tokens.iter().rev() {
            let term = match *token {
                Token::Rule(letter) => {
                    let unknown =
                        || Error::syntax(format!("`{letter}` is no part of a D-term: no rule has this letter"));
                    let rule = self.rule(letter).ok_or_else(unknown)?;
                    let first = done.len().checked_sub(self.hilbert.system.clause(rule).premises.len());
                    let premises: Vec<u32> = done.drain(first.ok_or_else(malformed)?..).rev().collect();
                    match premises[..] {
                        [major, minor] if letter == MODUS_PONENS.letter => Some(self.terms.apply(major, minor)?),
                        _ => Some(self.terms.rule(rule, &premises)),
                    }
                }
                Token::N => Some(self.terms.axiom(self.hilbert.axioms[0])),
                Token::Label(_) => labelled.next_back(),
                Token::Combinator(combinator) => Some(self.terms.combinator(combinator)),
            };
            done.push(term.ok_or_else(malformed)?);
        }
        if let [term] = done[..] { Ok(term) } else { Err(malformed()) }
    }

    /// The line's proof, unless it is a context that still waits for arguments.
    fn check(&mut self, term: u32, line: &Line) -> Result<Option<NodeId>> {
        // Without this rule there is no application to expand.
        let detachment = self.rule(MODUS_PONENS.letter).unwrap_or_default();
        let Some(node) = self.terms.expand(term, detachment, &mut self.dag) else {
            return line.formula.as_ref().map_or(Ok(None), |_| Err(Error::bad_proof("a combinator lacks arguments")));
        };
        self.theorems.extend(self.hilbert.system, &self.dag).map_err(|(_, failure)| Error::from(failure))?;
        let theorem = self.theorems.get(node);
        let claim = line.formula.as_ref().map(|claim| self.hilbert.typed.primitive(claim)).transpose()?;
        match claim {
            Some(claim) if !theorem.subsumes(&self.hilbert.assertion(&claim)) => Err(Error::bad_proof(format!(
                "it proves {}, which does not give its formula",
                excerpt(&self.hilbert.show(theorem))
            ))),
            _ => Ok(Some(node)),
        }
    }
}
