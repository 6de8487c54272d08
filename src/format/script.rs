//! Labelled D-terms with their formulas: what the notations for condensed detachment have in common.

use super::{Hilbert, necessitation};
use crate::error::{Error, Result};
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
    D,
    N,
    Necessitation,
    Label(String),
    Combinator(Combinator),
}

#[derive(Default)]
pub struct Line {
    pub label: String,
    pub formula: Option<TermBuf>,
    /// Empty for an axiom.
    pub dterm: Vec<Token>,
    pub is_goal: bool,
    pub place: String,
}

#[derive(Default)]
pub struct Script {
    pub typed: Typed,
    pub lines: Vec<Line>,
    /// Whether lines that no other uses are goals even where some lines are marked.
    pub roots_are_goals: bool,
}

impl Script {
    /// Adds axioms from the command line, under the labels that `label` gives their numbers.
    pub fn add_axioms(&mut self, axioms: &[String], label: impl Fn(usize) -> String) -> Result<()> {
        for (number, axiom) in (1..).zip(axioms) {
            let formula = Some(self.typed.parse(axiom)?);
            self.lines.push(Line { label: label(number), formula, place: "--axiom".into(), ..Line::default() });
        }
        Ok(())
    }

    /// Where each axiom stands, for a message.
    pub fn places_of_axioms(&self) -> Vec<String> {
        let axioms = self.lines.iter().filter(|line| line.dterm.is_empty());
        axioms.map(|line| format!("{}: line {}", line.place, excerpt(&line.label))).collect()
    }

    fn system(&self, name: &str) -> System {
        let mut problem = self.typed.clone().into_problem(name);
        if self.lines.iter().any(|line| line.dterm.contains(&Token::Necessitation)) {
            necessitation::add_to(&mut problem);
        }
        System::new(problem)
    }

    /// Checks every line. Returns the proof of the goals, and remarks.
    pub fn replay(mut self, origin: &str) -> Result<(Proof, Vec<String>)> {
        let name = crate::problem::tptp::problem_name(std::path::Path::new(origin).with_extension("").as_path());
        self.typed.axioms =
            self.lines.iter().filter(|line| line.dterm.is_empty()).filter_map(|line| line.formula.clone()).collect();
        if self.typed.axioms.is_empty() {
            return Err(Error::input(format!("{origin}: the proof has no axioms; give them with --axiom")));
        }
        let system = self.system(&name);
        let hilbert = necessitation::hilbert(&system, Notation::Polish)
            .ok_or_else(|| Error::input("these axioms are no Hilbert system"))?;
        let (order, references) = self.order()?;
        let mut replay = Replay {
            hilbert: &hilbert,
            necessitation: necessitation::rule(&system),
            terms: Generalized::default(),
            dag: Dag::default(),
            theorems: Theorems::default(),
        };
        let (mut terms, mut nodes) = (vec![0; self.lines.len()], vec![None; self.lines.len()]);
        let mut axioms = hilbert.axioms.iter();
        let axioms: Vec<_> =
            self.lines.iter().map(|line| line.dterm.is_empty().then(|| axioms.next()).flatten()).collect();
        for number in order {
            let line = &self.lines[number];
            let at_line = |error: Error| error.at(format!("{}: line {}", line.place, excerpt(&line.label)));
            terms[number] = match axioms[number] {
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
        Ok((Proof::new(&Arc::new(self.system(&name)), 0, &replay.dag, &roots)?, remarks))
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
    necessitation: Option<ClauseId>,
    terms: Generalized,
    dag: Dag,
    theorems: Theorems,
}

impl Replay<'_> {
    fn term(&mut self, tokens: &[Token], mut labelled: impl DoubleEndedIterator<Item = u32>) -> Result<u32> {
        let malformed = || Error::syntax("the D-term is malformed: each D takes exactly two proofs, and each N one");
        let mut done = Vec::new();
        for token in tokens.iter().rev() {
            let term = match token {
                Token::D => {
                    done.pop().zip(done.pop()).map(|(major, minor)| self.terms.apply(major, minor)).transpose()?
                }
                Token::N => Some(self.terms.axiom(self.hilbert.axioms[0])),
                Token::Necessitation => {
                    self.necessitation.zip(done.pop()).map(|(rule, premise)| self.terms.rule(rule, premise))
                }
                Token::Label(_) => labelled.next_back(),
                Token::Combinator(combinator) => Some(self.terms.combinator(*combinator)),
            };
            done.push(term.ok_or_else(malformed)?);
        }
        if let [term] = done[..] { Ok(term) } else { Err(malformed()) }
    }

    /// The line's proof, unless it is a context that still waits for arguments.
    fn check(&mut self, term: u32, line: &Line) -> Result<Option<NodeId>> {
        let Some(node) = self.terms.expand(term, self.hilbert.calculus.detachment, &mut self.dag) else {
            return line.formula.as_ref().map_or(Ok(None), |_| Err(Error::bad_proof("a combinator lacks arguments")));
        };
        self.theorems.extend(self.hilbert.system, &self.dag).map_err(|(_, failure)| Error::from(failure))?;
        let theorem = self.theorems.get(node);
        match &line.formula {
            Some(claim) if !theorem.subsumes(&self.hilbert.calculus.assertion(claim)) => Err(Error::bad_proof(
                format!("it proves {}, which does not give its formula", excerpt(&self.hilbert.show(theorem))),
            )),
            _ => Ok(Some(node)),
        }
    }
}

/// A line to be written: a subproof, with the formula to show for it.
pub struct Labelled<'a> {
    pub atom: &'a [crate::term::Cell],
    pub dterm: Vec<Part>,
    pub is_goal: bool,
}

#[derive(Clone, Copy)]
pub enum Part {
    D,
    /// An irrelevant minor premise, which is the first axiom.
    N,
    Necessitation,
    /// Numbered from 1.
    Axiom(usize),
    /// Numbered from 0.
    Line(usize),
    Combinator(Combinator),
}

/// D-terms longer than this get a line of their own even if they are used once.
const LONGEST_INLINE: usize = 48;

/// A line for each goal and each compound subproof that is used more than once.
pub fn labelled<'a>(proof: &'a Proof, hilbert: &Hilbert) -> Vec<Labelled<'a>> {
    let mut uses = vec![0; proof.dag.count()];
    proof.dag.ids().flat_map(|node| proof.dag[node].premises.iter()).for_each(|&premise| uses[premise as usize] += 1);
    let mut goals: FxHashMap<NodeId, Vec<&TermBuf>> = FxHashMap::default();
    proof.roots.iter().zip(proof.targets()).for_each(|(&root, target)| goals.entry(root).or_default().push(target));
    let (mut lines, mut parts) = (Vec::new(), Vec::<Vec<Part>>::new());
    for node in proof.dag.ids() {
        let mut dterm = match proof.dag[node].premises[..] {
            [major, _] if proof.is_n(node, 1) => [&[Part::D], &parts[major as usize][..], &[Part::N]].concat(),
            [major, minor] => [&[Part::D], &parts[major as usize][..], &parts[minor as usize][..]].concat(),
            [premise] => [&[Part::Necessitation], &parts[premise as usize][..]].concat(),
            _ => vec![Part::Axiom(hilbert.label(proof.dag[node].clause))],
        };
        let (is_shared, theorem) = (dterm.len() > 1 && uses[node as usize] > 1, proof.theorem(node));
        let goals = goals.remove(&node).unwrap_or_default();
        // Other lines may need more than a goal says, so they refer to the most general theorem.
        let is_general = goals.first().is_some_and(|goal| hilbert.formula(goal) == hilbert.formula(theorem));
        let needs_own = is_shared
            || dterm.len() > LONGEST_INLINE && goals.is_empty()
            || dterm.len() > 1 && !goals.is_empty() && uses[node as usize] > 0;
        let shown = (needs_own && !is_general)
            .then_some((theorem, false))
            .into_iter()
            .chain(goals.iter().map(|goal| (&goal[..], true)));
        for (atom, is_goal) in shown {
            let reference = if dterm.len() > 1 { vec![Part::Line(lines.len())] } else { dterm.clone() };
            lines.push(Labelled { atom, dterm: std::mem::replace(&mut dterm, reference), is_goal });
        }
        parts.push(dterm);
    }
    lines
}
