//! One strategy's place in a run: its search, which starts again when it must, and its account of work.

use super::explore::Explorer;
use super::findings::Ending;
use crate::search::{self, Board, Kind, Progress, Search, Strategy, Ticks};

const FIRST_SLICE: f64 = 40_000.0;
const GROWTH: f64 = 1.5;
const LONGEST_SLICE: f64 = 10_000_000.0;
/// The clock, the board and the memory are looked at after this much work.
const PULSE: Ticks = 10_000;
/// A search that is still dry after being widened so often has no limits left.
const MAX_WIDENINGS: u32 = 40;
const TICKS_PER_WORK_LIMIT: Ticks = 1_000_000;
/// Roughly what it takes to clausify and file a cell of the input. A selection takes a fraction of that.
const START_PER_CELL: Ticks = 60;
const SELECTION_SAVING: Ticks = 40;

pub struct Slot<'a> {
    pub number: usize,
    pub strategy: Strategy,
    pub search: Option<Box<dyn Search + 'a>>,
    pub round: u32,
    /// Work past the end of the last slice, which the next ones pay for.
    pub debt: Ticks,
    /// If it waits for other searches, the board's news when it last looked.
    pub waiting: Option<usize>,
    /// A start cannot be interrupted, so a slot saves up for it. Otherwise all would start before any gets on.
    prepaid: Ticks,
    input_cells: Ticks,
    /// The work after which the strategy ends.
    work_left: Ticks,
    widenings: u32,
    /// The seeds that it started from.
    seeds: u64,
    /// If it explores, the crosses that it has had.
    trials: Option<u32>,
}

impl<'a> Slot<'a> {
    pub fn new(number: usize, strategy: Strategy, input_cells: usize, explorer: &Explorer) -> Self {
        let mut slot = Self {
            number,
            search: None,
            round: strategy.from_round,
            debt: 0,
            waiting: None,
            prepaid: 0,
            input_cells: input_cells as Ticks,
            work_left: if strategy.work_limit == 0 { Ticks::MAX } else { strategy.work_limit * TICKS_PER_WORK_LIMIT },
            widenings: 0,
            seeds: 0,
            trials: (strategy.search == Kind::Explore).then_some(0),
            strategy,
        };
        if !slot.draw(explorer) {
            slot.save_up();
        }
        slot
    }

    fn save_up(&mut self) {
        if matches!(self.strategy.search, Kind::Superposition | Kind::Models) {
            let saving = if self.strategy.tolerance > 0.0 { SELECTION_SAVING } else { 1 };
            self.prepaid = self.input_cells * START_PER_CELL / saving;
            self.debt += self.prepaid;
        }
    }

    /// Goes on with a new cross, if the slot explores.
    pub fn draw(&mut self, explorer: &Explorer) -> bool {
        let Some(trials) = &mut self.trials else { return false };
        *trials += 1;
        let (cross, work) = explorer.draw(self.number, *trials);
        log::debug!("{} tries {cross:?}", self.strategy.name);
        self.strategy = Strategy { name: self.strategy.name.clone(), share: self.strategy.share, ..cross };
        (self.search, self.widenings, self.waiting) = (None, 0, None);
        self.save_up();
        self.work_left = work + 2 * self.prepaid;
        true
    }

    pub fn explores(&self) -> bool {
        self.trials.is_some()
    }

    /// The work that it may do in its next round.
    pub fn next_slice(&mut self) -> Ticks {
        let slice = (FIRST_SLICE * GROWTH.powf(self.round.into())).min(LONGEST_SLICE) * self.strategy.share;
        self.round = self.round.saturating_add(1);
        slice as Ticks
    }

    /// Runs the search for a moment, and returns the work too.
    pub fn pulse(&mut self, board: &'a Board) -> (Progress, Ticks) {
        let before = self.search.as_ref().map_or(0, |search| search.work());
        let search = self.search.get_or_insert_with(|| {
            self.seeds = board.seeds_fingerprint(self.strategy.seeds);
            search::start(&self.strategy, board)
        });
        // Steps are counted too, so that even a search that claims no work gives way.
        let mut steps = 0;
        loop {
            let progress = search.step();
            steps += 1;
            let work = search.work() - before + steps;
            if work >= PULSE || !matches!(progress, Progress::Working) || board.is_stopped() {
                self.debt += work.saturating_sub(self.prepaid);
                self.prepaid = self.prepaid.saturating_sub(work);
                self.work_left = self.work_left.saturating_sub(work);
                return (progress, work);
            }
        }
    }

    pub fn check_work(&self) -> Result<(), Ending> {
        if self.work_left == 0 { Err(Ending::WorkLimit) } else { Ok(()) }
    }

    /// For a search that has run dry.
    pub fn widen(&mut self, board: &Board) -> Result<(), Ending> {
        self.search.take().iter_mut().for_each(|search| search.share());
        // With better seeds the same limits are worth another try.
        if self.seeds == board.seeds_fingerprint(self.strategy.seeds) {
            (self.strategy, self.widenings) = (self.strategy.widened(), self.widenings + 1);
            log::debug!("{} widens to a beam of {}", self.strategy.name, self.strategy.beam);
        }
        self.save_up();
        if self.widenings <= MAX_WIDENINGS { Ok(()) } else { Err(Ending::Dry) }
    }

    pub fn memory(&self) -> usize {
        self.search.as_ref().map_or(0, |search| search.memory())
    }

    /// Gives memory back: the search forgets candidates if it can, and otherwise starts again with a narrower beam.
    pub fn shed(&mut self) -> Result<(), Ending> {
        let before = self.memory();
        log::info!("{} sheds some of {} MB", self.strategy.name, before >> 20);
        if self.search.as_mut().is_some_and(|search| search.shrink()) && self.memory() < before {
            return Ok(());
        }
        let can_narrow = self.strategy.beam > 1 && self.strategy.search != Kind::Models && !self.explores();
        (self.search, self.strategy) = (None, self.strategy.narrowed());
        self.save_up();
        if can_narrow { Ok(()) } else { Err(Ending::Memory) }
    }
}
