//! Runs the strategies of a schedule in turn, in slices of counted work that grow from round to round.

use super::explore::Explorer;
use super::findings::{Ending, Findings};
use super::slot::Slot;
use crate::proof::Saturation;
use crate::search::{Board, Kind, Progress, Strategy, Ticks};
use crate::term::TermBuf;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A model is a better answer than a saturation, so the model finder gets this much more work after one. A reader of
/// typed formulas wants a matrix even more. A smaller proof gets the same after a short one that cannot be printed.
const GRACE: Ticks = 30_000_000;
const MATRIX_GRACE: Ticks = 150_000_000;

#[derive(Default)]
struct Queue<'a> {
    idle: Vec<Slot<'a>>,
    running: usize,
    findings: Findings,
    /// Whether some lemmas are closed under the Horn rules, so that no search by those rules can find more.
    is_closed: bool,
    work_in_grace: Ticks,
}

pub struct Slots<'a> {
    board: &'a Board,
    explorer: Explorer,
    deadline: Option<Instant>,
    memory_budget: usize,
    memory: Vec<AtomicUsize>,
    queue: Mutex<Queue<'a>>,
    changed: Condvar,
}

impl<'a> Slots<'a> {
    pub fn new(
        strategies: Vec<Strategy>,
        explorer: Explorer,
        board: &'a Board,
        deadline: Option<Instant>,
        memory_budget: usize,
    ) -> Self {
        let memory = strategies.iter().map(|_| AtomicUsize::new(0)).collect();
        let cells = board.system.problem.inputs().flat_map(|step| step.body.atoms()).map(<[_]>::len).sum();
        let idle =
            (0..).zip(strategies).map(|(number, strategy)| Slot::new(number, strategy, cells, &explorer)).collect();
        let queue = Mutex::new(Queue { idle, ..Queue::default() });
        Self { board, explorer, deadline, memory_budget, memory, queue, changed: Condvar::new() }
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
            let outcome = catch_unwind(AssertUnwindSafe(|| self.run_slice(&mut slot))).unwrap_or_else(|_| {
                log::error!("strategy {} has failed; the others go on", slot.strategy.name);
                Err(Ending::Failed)
            });
            let mut queue = self.queue();
            queue.running -= 1;
            self.put_back(slot, outcome, &mut queue);
            self.changed.notify_all();
        }
    }

    fn put_back(&self, mut slot: Slot<'a>, outcome: Result<(), Ending>, queue: &mut Queue<'a>) {
        // What is freed after the end only delays the answer.
        let goes_on = match outcome {
            Err(ending) if !self.is_over() => ending != Ending::Failed && slot.draw(&self.explorer),
            _ => true,
        };
        self.memory[slot.number].store(if goes_on { slot.memory() } else { 0 }, Relaxed);
        match outcome {
            Err(ending) if !goes_on => _ = queue.findings.endings.insert((ending, slot.strategy.name)),
            _ => queue.idle.push(slot),
        }
    }

    /// Drops the strategies that can no longer improve on what has been found.
    fn drop_needless(&self, queue: &mut Queue<'a>) {
        let has_equality = !self.board.system.equality.is_empty();
        let goes_beyond_rules = |slot: &Slot| match slot.strategy.search {
            Kind::Models | Kind::Superposition => true,
            search => slot.explores() || has_equality && (slot.strategy.equality || search == Kind::Rewriting),
        };
        let is_needless = |slot: &mut Slot| match queue.findings.saturation {
            Some(_) => slot.strategy.search != Kind::Models,
            None => queue.is_closed && !goes_beyond_rules(slot),
        };
        for slot in queue.idle.extract_if(.., is_needless) {
            self.memory[slot.number].store(0, Relaxed);
            queue.findings.endings.insert((Ending::Closed, slot.strategy.name));
        }
    }

    /// The slot whose turn it is. One that has been waiting goes first when there is news.
    fn next(&self) -> Option<Slot<'a>> {
        let grace = if self.board.system.problem.letters.is_some() { MATRIX_GRACE } else { GRACE };
        let mut queue = self.queue();
        while !self.is_over() {
            self.drop_needless(&mut queue);
            let ready = queue.idle.iter().enumerate().filter(|(_, slot)| slot.waiting != Some(self.board.news()));
            let next = ready.min_by_key(|(_, slot)| (slot.waiting.is_none(), slot.round, slot.number));
            if queue.work_in_grace >= grace || next.is_none() && queue.running == 0 {
                let waiting: Vec<_> =
                    queue.idle.iter().map(|slot| (Ending::Finished, slot.strategy.name.clone())).collect();
                queue.findings.endings.extend(waiting);
                self.board.stop();
            } else if let Some((place, _)) = next {
                queue.running += 1;
                let round = queue.idle.iter().filter(|slot| slot.waiting.is_none()).map(|slot| slot.round).min();
                let mut slot = queue.idle.swap_remove(place);
                slot.round = slot.waiting.take().and(round).unwrap_or(slot.round);
                return Some(slot);
            } else {
                let woken = self.changed.wait_timeout(queue, Duration::from_millis(20));
                queue = woken.unwrap_or_else(PoisonError::into_inner).0;
            }
        }
        None
    }

    fn run_slice(&self, slot: &mut Slot<'a>) -> Result<(), Ending> {
        let slice = slot.next_slice();
        while slot.debt < slice && slot.waiting.is_none() && !self.is_over() {
            let news = self.board.news();
            let (progress, work) = slot.pulse(self.board);
            let mut queue = self.queue();
            queue.findings.work += work;
            let is_settled = queue.findings.saturation.is_some();
            if is_settled || self.board.obstacle().is_some_and(|obstacle| obstacle.is_final) {
                queue.work_in_grace += work;
            }
            let must_pause = is_settled && (slot.strategy.search != Kind::Models || queue.work_in_grace >= GRACE);
            drop(queue);
            self.handle(slot, progress, news)?;
            slot.check_work()?;
            self.make_room(slot)?;
            if must_pause {
                break;
            }
        }
        slot.debt = slot.debt.saturating_sub(slice);
        if let Some(search) = &mut slot.search
            && !self.is_over()
        {
            search.share();
        }
        Ok(())
    }

    fn handle(&self, slot: &mut Slot<'a>, progress: Progress, news: usize) -> Result<(), Ending> {
        let name = slot.strategy.name.as_str();
        match progress {
            Progress::Working => return Ok(()),
            Progress::Waiting => {
                slot.waiting = Some(news);
                return Ok(());
            }
            Progress::Dry => return slot.widen(self.board),
            Progress::Finished => {}
            Progress::Saturated(lemmas) if self.board.system.is_complete => {
                self.queue().findings.saturation.get_or_insert((self.saturation_of(&lemmas), name.into()));
            }
            Progress::Saturated(_) => {
                self.queue().is_closed = true;
                return Err(Ending::Closed);
            }
            Progress::Satisfiable(saturation) => {
                self.queue().findings.saturation.get_or_insert((saturation, name.into()));
            }
            Progress::Model(model) => {
                self.queue().findings.model.get_or_insert((model, name.into()));
                self.board.stop();
            }
            Progress::Failed => return Err(Ending::Failed),
        }
        Err(Ending::Finished)
    }

    fn saturation_of(&self, lemmas: &[TermBuf]) -> Saturation {
        let system = &self.board.system;
        let inputs =
            system.unsimplified.iter().chain(&system.sources).map(|&step| system.problem.literals(step).to_vec());
        Saturation::new(&system.problem.symbols, inputs.chain(lemmas.iter().map(|lemma| system.literals_of(lemma))))
    }

    /// While the searches hold too much, the largest sheds.
    fn make_room(&self, slot: &mut Slot<'a>) -> Result<(), Ending> {
        let own = slot.memory();
        self.memory[slot.number].store(own, Relaxed);
        let held = |slot: &Slot| self.memory[slot.number].load(Relaxed);
        while self.memory.iter().map(|bytes| bytes.load(Relaxed)).sum::<usize>() > self.memory_budget {
            let mut queue = self.queue();
            let largest = (0..queue.idle.len()).max_by_key(|&place| held(&queue.idle[place]));
            let Some(place) = largest.filter(|&place| held(&queue.idle[place]) > own) else {
                drop(queue);
                let is_largest = own > 0 && self.memory.iter().all(|bytes| bytes.load(Relaxed) <= own);
                return if is_largest { slot.shed() } else { Ok(()) };
            };
            let mut other = queue.idle.swap_remove(place);
            let outcome = other.shed();
            self.put_back(other, outcome, &mut queue);
        }
        Ok(())
    }
}
