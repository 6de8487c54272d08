//! The subgoals of one descent.

use crate::search::LemmaId;
use crate::shorten::minimize::tree::rules::Rule;
use crate::term::TermBuf;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub struct Subgoal<'a> {
    pub atom: TermBuf,
    pub spent: u64,
    pub step: Option<Step<'a>>,
}

/// How a subgoal's parent follows from it.
pub struct Step<'a> {
    pub parent: usize,
    pub rule: &'a Rule,
    pub side: Option<Side>,
}

/// The other premise of a rule.
pub struct Side {
    pub place: usize,
    pub atom: TermBuf,
    pub proof: Option<LemmaId>,
}

/// The subgoals of one size.
#[derive(Clone, Default)]
pub struct Class {
    /// The least costs with which they have been queued.
    pub queued: BinaryHeap<u64>,
    pub expanded: usize,
}

/// The search for one goal.
pub struct Beam<'a> {
    pub width: usize,
    pub bound: u64,
    pub goal_size: u32,
    pub subgoals: Vec<Subgoal<'a>>,
    /// Each with its cost, in which an open side is guessed, and its class.
    pub queue: BinaryHeap<Reverse<(u64, usize, usize)>>,
    /// Two for each size: without an open side, and with one.
    pub classes: Vec<Class>,
    pub costs: FxHashMap<u64, u64>,
    /// The subgoal that the best proof ends in, and the lemma that closes it.
    pub best: Option<(usize, LemmaId)>,
}

impl Beam<'_> {
    pub fn admits(&self, class: usize, cost: u64, lookups: usize) -> bool {
        let Some(Class { queued, .. }) = self.classes.get(class) else { return false };
        cost < self.bound && (queued.len() < lookups * self.width || queued.peek().is_some_and(|&worst| cost < worst))
    }

    /// Queues the subgoal that is added next.
    pub fn enqueue(&mut self, class: usize, cost: u64, lookups: usize) {
        let queued = &mut self.classes[class].queued;
        queued.push(cost);
        if queued.len() > lookups * self.width {
            queued.pop();
        }
        self.queue.push(Reverse((cost, class, self.subgoals.len())));
    }
}
