//! Theorems, or bare D-terms, level by level.

use super::bare_dterms::{self, Flow, Stack, Visitor};
use crate::error::{Error, Result};
use crate::problem::{ClauseId, System};
use crate::proof::{Failure, Theorems};
use crate::search::{Board, Exhaustive, Forward, LemmaId, Levels, Order, Strategy};
use crate::term::{Flat, Index, Term, TermBuf, Unifier};
use std::ops::ControlFlow;
use std::sync::Arc;

const MAX_CELLS: usize = 20_000;
/// By height, a level with more D-terms than this is counted from the levels below, as all pairs of them.
const MAX_VISITED: u128 = 1 << 28;

/// The ways of sorting D-terms into levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Level {
    /// Tree size
    Tree,
    /// Height
    Height,
    /// Compacted size
    Compacted,
    /// PSP level: one premise is a subproof of the other, or an axiom
    Psp,
    /// Prime level: one premise is an axiom
    Prime,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Rule(ClauseId),
    /// Numbered from 1.
    Axiom(usize),
}

/// A D-term in prefix order.
pub type Spelling = Vec<Piece>;

/// Takes what an enumeration finds. Either method may stop it.
pub trait Sink {
    /// Whether it wants more than counts.
    fn wants_items(&self) -> bool;

    fn item(&mut self, level: usize, theorem: Option<&Term>, dterm: Spelling) -> Flow;

    fn count(&mut self, level: usize, count: u128) -> Flow;

    /// The part of a level's pairs that has been tried.
    fn progress(&mut self, _level: usize, _part: f64) {}
}

fn spell(stack: &Stack, root: usize) -> Spelling {
    let (mut spelling, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        let premises = node.checked_sub(stack.axioms).map(|compound| stack.nodes[compound]);
        // There is one rule, and if it is typed it is the first clause.
        spelling.push(if premises.is_some() { Piece::Rule(0) } else { Piece::Axiom(node + 1) });
        pending.extend(premises.into_iter().flat_map(|[major, minor]| [minor, major]));
    }
    spelling
}

struct Bare<'s, S> {
    sink: &'s mut S,
    level: usize,
    count: u128,
}

impl<S: Sink> Visitor for Bare<'_, S> {
    fn visit(&mut self, stack: &Stack, root: usize) -> Flow {
        self.count += 1;
        if self.sink.wants_items() { self.sink.item(self.level, None, spell(stack, root)) } else { Flow::Continue(()) }
    }
}

pub fn structures(by: Level, max: usize, axioms: usize, sink: &mut impl Sink) -> Result<()> {
    let (mut so_far, mut before) = (0_u128, 0);
    for level in 0..=max {
        let pairs = so_far.checked_mul(so_far).map(|all| all - before * before);
        let mut bare = Bare { sink, level, count: 0 };
        if by == Level::Height && pairs.is_none_or(|pairs| pairs > MAX_VISITED) && !bare.sink.wants_items() {
            bare.count =
                pairs.ok_or_else(|| Error::input(format!("the count at height {level} has more than 128 bits")))?;
        } else if bare_dterms::enumerate(by, level, axioms, &mut bare).is_break() {
            break;
        }
        let count = bare.count;
        (before, so_far) = (so_far, so_far.saturating_add(count));
        if sink.count(level, count).is_break() {
            break;
        }
    }
    Ok(())
}

/// The theorems of each level that no theorem of that or a lower level subsumes.
pub fn theorems(system: &Arc<System>, by: Level, max: usize, sink: &mut impl Sink) -> Result<()> {
    let order = match by {
        Level::Tree => Order::TreeSize,
        Level::Height => Order::Height,
        Level::Prime => Order::Prime,
        // Here a subproof counts by its own subproofs too, so one with a subsumed theorem is not redundant.
        Level::Compacted | Level::Psp => return by_structure(system, by, max, sink),
    };
    let mut first = 0;
    if order == Order::TreeSize {
        let ControlFlow::Continue(level) = packed_levels(system, max, sink) else { return Ok(()) };
        first = level;
    }
    let board = Board::new(system, Vec::new());
    let mut levels = Levels::new(Forward::silent(&Strategy::exhaustive(), &board), order);
    for level in first..=max {
        while levels.level() < level {
            levels.advance();
            sink.progress(level, levels.progress());
        }
        if levels.forward.has_discarded {
            return Err(too_large(level));
        }
        let (store, lemmas) = (&levels.forward.store, levels.lemmas_of(level).to_vec());
        let last_step = |lemma| (store[lemma].clause, store.premises(lemma));
        if hand_over(level, lemmas, |lemma| store.theorem(lemma).to_vec(), last_step, sink).is_break() {
            break;
        }
    }
    Ok(())
}

/// The tree-size levels as far as they can be packed. Goes on with the first level that is left to do.
fn packed_levels(system: &System, max: usize, sink: &mut impl Sink) -> ControlFlow<(), usize> {
    let Some(mut levels) = Exhaustive::new(system) else { return ControlFlow::Continue(0) };
    for level in 0..=max {
        while levels.level() < level {
            if levels.advance().is_err() {
                log::info!("level {level} cannot be packed; starting again with the general kernel");
                return ControlFlow::Continue(level);
            }
            sink.progress(level, levels.progress());
        }
        let lemmas = levels.lemmas_of(level).collect();
        hand_over(level, lemmas, |lemma| levels.theorem(lemma), |lemma| levels.last_step(lemma), sink)?;
    }
    ControlFlow::Break(())
}

fn hand_over<'l>(
    level: usize,
    mut lemmas: Vec<LemmaId>,
    theorem: impl Fn(LemmaId) -> TermBuf,
    last_step: impl Fn(LemmaId) -> (ClauseId, &'l [LemmaId]),
    sink: &mut impl Sink,
) -> Flow {
    if level == 0 {
        let axioms: Vec<_> = lemmas.iter().map(|&axiom| theorem(axiom)).collect();
        let beats = |a: usize, b: usize| axioms[a].subsumes(&axioms[b]) && (a < b || axioms[a] != axioms[b]);
        lemmas.retain(|&axiom| !(0..axioms.len()).any(|other| beats(other, axiom as usize)));
    }
    if sink.wants_items() {
        for &lemma in &lemmas {
            sink.item(level, Some(&theorem(lemma)), spell_lemma(lemma, &last_step))?;
        }
    }
    sink.count(level, lemmas.len() as u128)
}

fn too_large(level: usize) -> Error {
    Error::input(format!(
        "level {level} has formulas of more than {MAX_CELLS} symbols, or too many ways to apply a rule"
    ))
}

fn spell_lemma<'l>(lemma: LemmaId, last_step: impl Fn(LemmaId) -> (ClauseId, &'l [LemmaId])) -> Spelling {
    let (mut spelling, mut pending) = (Vec::new(), vec![lemma]);
    while let Some(lemma) = pending.pop() {
        let (clause, premises) = last_step(lemma);
        spelling.push(if premises.is_empty() { Piece::Axiom(lemma as usize + 1) } else { Piece::Rule(clause) });
        pending.extend(premises.iter().rev());
    }
    spelling
}

/// Computes the theorem of each D-term, and collects the new ones.
struct Collector<'a> {
    rule: &'a crate::problem::Clause,
    theorems: Vec<TermBuf>,
    unifier: Unifier,
    earlier: Index,
    new: rustc_hash::FxHashMap<TermBuf, Spelling>,
    has_overflowed: bool,
}

impl Visitor for Collector<'_> {
    fn push(&mut self, premises: [usize; 2]) -> bool {
        let result = Theorems::apply(
            &mut self.unifier,
            self.rule,
            &premises.map(|premise| &self.theorems[premise][..]),
            MAX_CELLS,
        );
        self.has_overflowed |= result == Err(Failure::TooLarge);
        result.map(|theorem| self.theorems.push(theorem)).is_ok()
    }

    fn pop(&mut self) {
        self.theorems.pop();
    }

    fn visit(&mut self, stack: &Stack, root: usize) -> Flow {
        let theorem = &self.theorems[root];
        if !self.new.contains_key(theorem) && !self.earlier.any_generalization(theorem, &mut 0, |_| true) {
            self.new.insert(theorem.clone(), spell(stack, root));
        }
        Flow::Continue(())
    }
}

fn by_structure(system: &System, by: Level, max: usize, sink: &mut impl Sink) -> Result<()> {
    let rules: Vec<_> = system.rules().map(|(_, rule)| rule).collect();
    let rule = Some(&rules).filter(|rules| rules.len() == 1 && rules[0].premises.len() == 2).map(|rules| rules[0]);
    let rule =
        rule.ok_or_else(|| Error::usage("PSP level and compacted size are enumerated for one rule with two premises"))?;
    let theorems: Vec<_> = system.axioms().map(|(_, axiom)| axiom.cells.clone()).collect();
    let (axioms, (unifier, earlier, new)) = (theorems.len(), Default::default());
    let mut collector = Collector { rule, theorems, unifier, earlier, new, has_overflowed: false };
    for level in 0..=max {
        _ = bare_dterms::enumerate(by, level, axioms, &mut collector);
        if collector.has_overflowed {
            return Err(too_large(level));
        }
        let mut new: Vec<_> = collector.new.drain().collect();
        // In this order a formula comes before its instances.
        new.sort_by_cached_key(|(theorem, dterm)| (theorem.len() - theorem.variable_count() as usize, dterm.clone()));
        let earlier = &mut collector.earlier;
        new.retain(|(theorem, _)| {
            !earlier.any_generalization(theorem, &mut 0, |_| true) && earlier.insert(theorem, 0).is_none()
        });
        let (count, listed) = (new.len() as u128, if sink.wants_items() { new } else { Vec::new() });
        let flow = listed.into_iter().try_for_each(|(theorem, dterm)| sink.item(level, Some(&theorem), dterm));
        if flow.is_break() || sink.count(level, count).is_break() {
            break;
        }
    }
    Ok(())
}
