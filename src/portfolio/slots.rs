//! Runs the strategies of a schedule in turn, in slices of counted work that grow from round to round.

use crate::proof::{Model, check};
use crate::search::{self, Board, Kind, Progress, Search, Strategy, Ticks};
use crate::term::TermBuf;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const FIRST_SLICE: f64 = 40_000.0;
const GROWTH: f64 = 1.5;
const LONGEST_SLICE: f64 = 10_000_000.0;
/// The clock, the board and the memory are looked at after this much work.
const PULSE: Ticks = 10_000;
/// A model is a better answer than a saturation, so the model finder gets this much more work after one.
const MODEL_GRACE: Ticks = 30_000_000;
/// A search that is still dry after being widened so often has no limits left.
const MAX_WIDENINGS: u32 = 40;

/// What the searches have found, other than a proof.
#[derive(Default)]
pub struct Findings {
    pub model: Option<(Model, String)>,
    pub saturation: Option<(Vec<TermBuf>, String)>,
    pub is_out_of_memory: bool,
}

struct Slot<'a> {
    number: usize,
    strategy: Strategy,
    search: Option<Box<dyn Search + 'a>>,
    round: u32,
    widenings: u32,
    /// Work past the end of the last slice, which the next ones pay for.
    debt: Ticks,
    /// If it waits for other searches, the board's news when it last looked.
    waiting: Option<usize>,
    /// The seeds that it started from.
    seeds: u64,
}

#[derive(Default)]
struct Queue<'a> {
    idle: Vec<Slot<'a>>,
    running: usize,
    findings: Findings,
    work_since_saturation: Ticks,
}

pub struct Slots<'a> {
    board: &'a Board,
    deadline: Option<Instant>,
    memory_budget: usize,
    memory: Vec<AtomicUsize>,
    queue: Mutex<Queue<'a>>,
    changed: Condvar,
}

impl<'a> Slots<'a> {
    pub fn new(strategies: Vec<Strategy>, board: &'a Board, deadline: Option<Instant>, memory_budget: usize) -> Self {
        let memory = strategies.iter().map(|_| AtomicUsize::new(0)).collect();
        let slot = |(number, strategy): (usize, Strategy)| Slot {
            number,
            round: strategy.from_round,
            strategy,
            search: None,
            widenings: 0,
            debt: 0,
            waiting: None,
            seeds: 0,
        };
        let queue =
            Mutex::new(Queue { idle: strategies.into_iter().enumerate().map(slot).collect(), ..Queue::default() });
        Self { board, deadline, memory_budget, memory, queue, changed: Condvar::new() }
    }

    fn queue(&self) -> MutexGuard<'_, Queue<'a>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_over(&self) -> bool {
        self.board.is_stopped() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn findings(&self) -> Findings {
        std::mem::take(&mut self.queue().findings)
    }

    /// What each thread does.
    pub fn work(&self, report: &(dyn Fn(&str) + Sync)) {
        while let Some(mut slot) = self.next() {
            report(&format!("round {}, {}", slot.round, slot.strategy.name));
            let goes_on = catch_unwind(AssertUnwindSafe(|| self.run_slice(&mut slot))).unwrap_or_else(|_| {
                log::error!("strategy {} has failed; the others go on", slot.strategy.name);
                false
            });
            let mut queue = self.queue();
            queue.running -= 1;
            if goes_on {
                queue.idle.push(slot);
            } else {
                self.memory[slot.number].store(0, Relaxed);
            }
            self.changed.notify_all();
        }
    }

    /// The slot whose turn it is. One that has been waiting goes first when there is news.
    fn next(&self) -> Option<Slot<'a>> {
        let mut queue = self.queue();
        while !self.is_over() && queue.work_since_saturation < MODEL_GRACE {
            if queue.findings.saturation.is_some() {
                let has_equality = !self.board.system.equality.is_empty();
                let may_go_on =
                    |strategy: &Strategy| has_equality && (strategy.equality || strategy.search == Kind::Rewriting);
                queue.idle.retain(|slot| slot.strategy.search == Kind::Models || may_go_on(&slot.strategy));
            }
            let ready = queue.idle.iter().enumerate().filter(|(_, slot)| slot.waiting != Some(self.board.news()));
            if let Some((place, _)) = ready.min_by_key(|(_, slot)| (slot.waiting.is_none(), slot.round, slot.number)) {
                queue.running += 1;
                let round = queue.idle.iter().filter(|slot| slot.waiting.is_none()).map(|slot| slot.round).min();
                let mut slot = queue.idle.swap_remove(place);
                slot.round = slot.waiting.take().and(round).unwrap_or(slot.round);
                return Some(slot);
            } else if queue.running == 0 {
                break;
            }
            queue =
                self.changed.wait_timeout(queue, Duration::from_millis(20)).unwrap_or_else(PoisonError::into_inner).0;
        }
        None
    }

    /// Says whether the strategy should have another slice.
    fn run_slice(&self, slot: &mut Slot<'a>) -> bool {
        let slice = ((FIRST_SLICE * GROWTH.powi(slot.round as i32)).min(LONGEST_SLICE) * slot.strategy.share) as Ticks;
        slot.round += 1;
        while slot.debt < slice && !self.is_over() {
            let news = self.board.news();
            let (progress, work) = self.pulse(slot);
            slot.debt += work;
            if !self.handle(slot, progress, news) || !self.make_room(slot) {
                return false;
            }
            if slot.waiting.is_some() {
                break;
            }
        }
        slot.debt = slot.debt.saturating_sub(slice);
        slot.search.iter_mut().filter(|_| !self.is_over()).for_each(|search| search.share());
        let mut queue = self.queue();
        if queue.findings.saturation.is_some() && self.board.system.is_complete {
            queue.work_since_saturation += slice;
        }
        true
    }

    fn pulse(&self, slot: &mut Slot<'a>) -> (Progress, Ticks) {
        let before = slot.search.as_ref().map_or(0, |search| search.work());
        let search = slot.search.get_or_insert_with(|| {
            slot.seeds = self.board.seeds_fingerprint(slot.strategy.seeds);
            search::start(&slot.strategy, self.board)
        });
        // Steps are counted too, so that even a search that claims no work gives way.
        for steps in 1.. {
            let progress = search.step();
            let work = search.work() - before + steps;
            if work >= PULSE || !matches!(progress, Progress::Working) || self.board.is_stopped() {
                return (progress, work);
            }
        }
        unreachable!("the steps add up to a pulse")
    }

    fn handle(&self, slot: &mut Slot<'a>, progress: Progress, news: usize) -> bool {
        let name = || slot.strategy.name.clone();
        match progress {
            Progress::Working => {}
            Progress::Waiting => slot.waiting = Some(news),
            Progress::Dry => {
                slot.search.take().iter_mut().for_each(|search| search.share());
                // With better seeds the same limits are worth another try.
                if slot.seeds == self.board.seeds_fingerprint(slot.strategy.seeds) {
                    (slot.strategy, slot.widenings) = (slot.strategy.widened(), slot.widenings + 1);
                    log::debug!("{} widens to a beam of {}", slot.strategy.name, slot.strategy.beam);
                }
                return slot.widenings <= MAX_WIDENINGS;
            }
            Progress::Finished => return false,
            Progress::Saturated(lemmas) => {
                self.queue().findings.saturation.get_or_insert((lemmas, name()));
                return false;
            }
            Progress::Model(model) => {
                if check::model(&model, &self.board.system.problem) {
                    self.queue().findings.model.get_or_insert((model, name()));
                    self.board.stop();
                } else {
                    log::error!("a model by {} is dropped: the checker refuses it", name());
                }
                return false;
            }
        }
        true
    }

    /// While the searches hold too much, the largest starts again with a narrower beam. Says false if that
    /// is this one, and it cannot be narrowed.
    fn make_room(&self, slot: &mut Slot<'a>) -> bool {
        let own = slot.search.as_ref().map_or(0, |search| search.memory());
        self.memory[slot.number].store(own, Relaxed);
        let held = |slot: &Slot| self.memory[slot.number].load(Relaxed);
        while self.memory.iter().map(|bytes| bytes.load(Relaxed)).sum::<usize>() > self.memory_budget {
            let mut queue = self.queue();
            let larger = (0..queue.idle.len())
                .max_by_key(|&place| held(&queue.idle[place]))
                .filter(|&place| held(&queue.idle[place]) > own);
            let Some(place) = larger else {
                let is_largest = self.memory.iter().all(|bytes| bytes.load(Relaxed) <= own);
                let goes_on = !is_largest || self.shed(slot);
                queue.findings.is_out_of_memory |= !goes_on;
                return goes_on;
            };
            if !self.shed(&mut queue.idle[place]) {
                queue.idle.swap_remove(place);
            }
        }
        true
    }

    fn shed(&self, slot: &mut Slot<'a>) -> bool {
        log::info!("{} sheds {} MB", slot.strategy.name, self.memory[slot.number].load(Relaxed) >> 20);
        self.memory[slot.number].store(0, Relaxed);
        let can_narrow = slot.strategy.beam > 1 && slot.strategy.search != Kind::Models;
        (slot.search, slot.strategy) = (None, slot.strategy.narrowed());
        can_narrow
    }
}
