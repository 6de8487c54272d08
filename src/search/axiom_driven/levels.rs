//! Axiom-driven enumeration level by level: by PSP level, prime level, tree size or height.

use super::pairing::Pairing;
use super::partners::Subproofs;
use crate::search::goal_driven::{Generator, Yield};
use crate::search::lemmas::Harvest;
use crate::search::{Forward, LemmaId, Order, Partners, crew};
use std::collections::VecDeque;

/// The lemmas or candidates for each thread of a crew in one go. With more, too much would be stale.
const AHEAD: usize = 128;

/// The partners of one lemma.
enum Choice {
    Listed(Vec<LemmaId>),
    InUse,
    Sized { total: usize, quota: usize },
    Indexed,
}

impl Choice {
    fn partners<'p>(&'p self, lemmas: &'p [LemmaId], starts: &'p [usize]) -> Partners<'p> {
        match *self {
            Self::Listed(ref listed) => Partners::These(listed),
            Self::InUse => Partners::These(lemmas),
            Self::Sized { total, quota } => Partners::Sized { lemmas, starts, total, quota },
            Self::Indexed => Partners::All,
        }
    }
}

pub struct Levels<'a> {
    pub forward: Forward<'a>,
    order: Order,
    /// The lemmas in use, by level: level `n` is `lemmas[starts[n]..starts[n + 1]]`.
    lemmas: Vec<LemmaId>,
    starts: Vec<usize>,
    /// The lemmas to expand for the level that is being made, each with its quota, and how many have been.
    agenda: Vec<(LemmaId, usize)>,
    next: usize,
    ahead: VecDeque<(Choice, Harvest)>,
    /// The candidates that were seen, and the lemmas that were made of them, when the pool was last emptied.
    yield_rate: (usize, usize),
    subproofs: Subproofs,
    pairing: Pairing,
}

impl<'a> Levels<'a> {
    pub fn new(forward: Forward<'a>, order: Order) -> Self {
        let lemmas = forward.inputs.clone();
        let starts = vec![0, lemmas.len()];
        Self {
            forward,
            order,
            lemmas,
            starts,
            agenda: Vec::new(),
            next: 0,
            ahead: VecDeque::new(),
            yield_rate: (4, 1),
            subproofs: Subproofs::default(),
            pairing: Pairing::default(),
        }
    }

    /// The number of the last complete level.
    pub fn level(&self) -> usize {
        self.starts.len() - 2
    }

    pub fn lemmas_of(&self, level: usize) -> &[LemmaId] {
        &self.lemmas[self.starts[level]..self.starts[level + 1]]
    }

    /// The part of the next level's agenda that has been done.
    pub fn progress(&self) -> f64 {
        self.next as f64 / self.agenda.len().max(1) as f64
    }

    /// Puts a lemma from elsewhere into the last complete level, at the rank of its weight.
    pub fn adopt(&mut self, lemma: LemmaId) {
        let (level, store) = (self.level(), &self.forward.store);
        let rank = self.lemmas_of(level).partition_point(|&other| store[other].weight <= store[lemma].weight);
        self.lemmas.insert(self.starts[level] + rank, lemma);
        self.starts[level + 1] += 1;
    }

    /// Ranks a lemma first of its tree size, however heavy it is.
    pub fn favour(&mut self, lemma: LemmaId) {
        let level = self.forward.store[lemma].tree_size as usize;
        if let Some(rank) = self.lemmas_of(level).iter().position(|&other| other == lemma) {
            self.lemmas[self.starts[level]..][..=rank].rotate_right(1);
            self.pairing.favour(lemma);
        }
    }

    /// Expands one lemma, or closes the level if all have been. Says whether a level was closed.
    pub fn advance(&mut self) -> bool {
        if self.next == 0 {
            self.plan();
            self.forward.pack_lemmas();
        }
        let Some(&(lemma, _)) = self.agenda.get(self.next) else {
            self.close_level();
            return true;
        };
        let (choice, harvest) = self.next_attempts();
        self.next += 1;
        self.forward.take(harvest);
        self.forward.combine_unpacked(lemma, choice.partners(&self.lemmas, &self.starts), self.tries_all_pairs());
        self.trim_pool();
        false
    }

    /// Then each lemma need only be tried as the first premise.
    fn tries_all_pairs(&self) -> bool {
        self.order == Order::TreeSize && self.forward.strategy.partners == 0
    }

    /// What the packed kernel makes of the next lemma on the agenda. A crew does many lemmas at once.
    fn next_attempts(&mut self) -> (Choice, Harvest) {
        if crew::size() == 1 {
            return self.attempt(self.agenda[self.next]);
        }
        if self.ahead.is_empty() {
            let agenda = &self.agenda[self.next..];
            self.ahead =
                crew::map(&agenda[..agenda.len().min(AHEAD * crew::size())], |&entry| self.attempt(entry)).into();
        }
        self.ahead.pop_front().expect("one for each lemma that is left, or more")
    }

    fn attempt(&self, (lemma, quota): (LemmaId, usize)) -> (Choice, Harvest) {
        let choice = match self.order {
            Order::Psp => self.subproofs.of(&self.forward, lemma).map_or(Choice::Indexed, Choice::Listed),
            Order::Prime => Choice::Listed([self.lemmas_of(0), self.subproofs.lightest()].concat()),
            Order::Height => Choice::InUse,
            Order::TreeSize => {
                Choice::Sized { total: self.level() - self.forward.store[lemma].tree_size as usize, quota }
            }
        };
        let mut harvest = Harvest::default();
        if let Some(partners) = choice.partners(&self.lemmas, &self.starts).listed() {
            self.forward.attempt(lemma, partners, self.tries_all_pairs(), &mut harvest);
        }
        (choice, harvest)
    }

    /// Lists the lemmas to expand for the next level.
    fn plan(&mut self) {
        let Forward { strategy, store, .. } = &self.forward;
        let (level, is_by_size) = (self.level(), self.order == Order::TreeSize);
        let first = if self.tries_all_pairs() { 0 } else { self.starts[level] };
        self.agenda = self.lemmas[first..].iter().map(|&lemma| (lemma, usize::MAX)).collect();
        if is_by_size && strategy.partners > 0 {
            self.pairing.sample(store, &self.lemmas[first..]);
            let quotas = self.pairing.quotas(strategy, store, level / 2, |level| self.lemmas_of(level));
            self.agenda.extend(quotas);
        }
    }

    /// Lowers the ceilings once the pool holds more candidates than it should take to fill the beam.
    fn trim_pool(&mut self) {
        let (seen, kept) = self.yield_rate;
        let enough = self.forward.strategy.beam.saturating_mul((6 * seen).div_ceil(kept).min(400)) / 4 + 50;
        if self.forward.pool.count() > enough {
            self.forward.trim_pool(enough);
        }
    }

    fn close_level(&mut self) {
        let (start, beam, waiting) = (self.lemmas.len(), self.forward.strategy.beam, self.forward.pool.count());
        let (mut heaviest, mut largest) = (0, 0);
        while self.lemmas.len() - start < beam {
            self.forward.judge_ahead(AHEAD * crew::size());
            let Some(lemma) = self.forward.select() else { break };
            heaviest = self.forward.store[lemma].weight;
            largest = largest.max(self.forward.store.theorem(lemma).len());
            self.subproofs.note(&self.forward, lemma);
            self.lemmas.push(lemma);
        }
        let (kept, stride) = (self.lemmas.len() - start, self.forward.weights.stride());
        self.yield_rate = (waiting - self.forward.pool.count() + 1, kept + 1);
        self.forward.clear_pool();
        // The next level's cut will be near this one's.
        let (weight, size) = if kept == beam { (heaviest, largest) } else { self.forward.ceilings() };
        self.forward.set_ceilings(weight.saturating_add(stride), size + 2);
        self.starts.push(self.lemmas.len());
        self.trim_cache();
        self.next = 0;
    }

    /// Keeps the axioms and the lightest lemmas of all levels in use.
    fn trim_cache(&mut self) {
        let (store, cache) = (&self.forward.store, self.forward.strategy.cache);
        if self.lemmas.len() - self.starts[1] <= cache {
            return;
        }
        let rank = |&lemma: &LemmaId| (store[lemma].weight, lemma);
        let mut ranks: Vec<_> = self.lemmas[self.starts[1]..].iter().map(rank).collect();
        let cut = *ranks.select_nth_unstable(cache).1;
        let (mut lemmas, mut starts) = (self.lemmas_of(0).to_vec(), self.starts[..2].to_vec());
        for level in 1..=self.level() {
            lemmas.extend(self.lemmas_of(level).iter().filter(|lemma| rank(lemma) < cut));
            starts.push(lemmas.len());
        }
        (self.lemmas, self.starts) = (lemmas, starts);
        self.forward.has_discarded = true;
    }

    /// Whether no later level can have a lemma. By tree size, one empty level is no sign of that.
    pub fn is_dry(&self) -> bool {
        let last = (0..=self.level()).rev().find(|&level| !self.lemmas_of(level).is_empty()).unwrap_or(0);
        let arity = || self.forward.board.system.rules().map(|(_, rule)| rule.premises.len()).max().unwrap_or(0);
        self.level() > last && (self.order != Order::TreeSize || self.level() > last * arity())
    }
}

impl<'a> Generator<'a> for Levels<'a> {
    fn forward(&self) -> &Forward<'a> {
        &self.forward
    }

    fn forward_mut(&mut self) -> &mut Forward<'a> {
        &mut self.forward
    }

    fn generate(&mut self) -> Yield {
        if self.next == 0 && (self.is_dry() || self.level() >= self.forward.strategy.levels) {
            Yield::Dry
        } else if self.advance() {
            Yield::Level
        } else {
            Yield::More
        }
    }
}
