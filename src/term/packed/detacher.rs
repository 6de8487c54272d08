//! Condensed detachment on packed terms.
//!
//! The two premises are copied side by side, which renames them apart and undoes the last attempt. Cells that must be
//! equal are linked, so unification ends even on a cycle, and the occurs check can wait until a result is wanted. The
//! loops pass over runs of symbols a word at a time, and choose without branching: what they meet cannot be predicted.

use super::forms::{BLOCK, Form, Forms};
use super::{Code, FIRST_CONSTANT, FIRST_UNARY, MAX_CELLS, WORD, fingerprint, first_cells, word};
use std::hint::select_unpredictable as either;

/// The major has the first half, and the minor the second.
const CELLS: usize = 2 * MAX_CELLS;
/// A longer result is checked for cycles before it is written further.
const LARGE: usize = 150;
const COMPOUND_BITS: u64 = u64::from_le_bytes([FIRST_UNARY; WORD]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detached {
    /// It counts once [`Detacher::is_acyclic`] agrees.
    Result,
    Clash,
    /// It has too many cells or variables, unless it is none because of a cycle.
    TooLarge,
}

/// What is left to walk: from a cell up to an end, and in a unification from a cell of the other term.
#[derive(Clone, Copy, Default)]
#[repr(align(8))]
struct Task {
    at: u16,
    end: u16,
    other: u16,
}

pub struct Detacher {
    codes: Box<[Code; CELLS + WORD]>,
    spans: Box<[u16; CELLS]>,
    links: Box<[u16; CELLS]>,
    tasks: Box<[Task; CELLS]>,
    /// Notes on cells for one walk. One below `epoch` is stale, so none is ever cleared.
    notes: Box<[u64; CELLS]>,
    epoch: u64,
    result: Box<[Code; CELLS + WORD]>,
    length: usize,
    variables: u32,
}

fn zeroed<T: Clone + Default, const N: usize>() -> Box<[T; N]> {
    vec![T::default(); N].try_into().unwrap_or_else(|_| unreachable!("it has that length"))
}

impl Default for Detacher {
    fn default() -> Self {
        let (codes, spans, links, tasks, notes, result) = (zeroed(), zeroed(), zeroed(), zeroed(), zeroed(), zeroed());
        Self { codes, spans, links, tasks, notes, epoch: 0, result, length: 0, variables: 0 }
    }
}

/// No position is out of range, but only this tells the compiler so.
#[inline(always)]
fn cell(position: usize) -> usize {
    position % CELLS
}

/// How many of a word's first cells have arguments.
#[inline(always)]
fn run_length(word: u64) -> usize {
    (!word & COMPOUND_BITS).trailing_zeros() as usize / 8
}

/// The cell that stands for all that are linked with one.
#[inline(always)]
fn follow(links: &[u16; CELLS], at: usize) -> usize {
    let link = |at: usize| cell(links[at].into());
    // Two steps nearly always suffice.
    let mut at = link(link(cell(at)));
    while link(at) != at {
        at = link(at);
    }
    at
}

impl Detacher {
    /// Unifies a major's antecedent with a minor, and writes what follows if that has at most `limit` cells.
    #[inline]
    pub fn detach(&mut self, major: (&Forms, &Form), minor: (&Forms, &Form), limit: usize) -> Detached {
        self.load(major, 0);
        self.load(minor, MAX_CELLS);
        let (split, end, limit) = (major.1.split.into(), major.1.length.into(), limit.min(MAX_CELLS));
        if !self.unify(split) {
            Detached::Clash
        } else if self.write(split, end, limit.min(LARGE))
            || limit > LARGE && self.is_acyclic() && self.write(split, end, limit)
        {
            Detached::Result
        } else {
            Detached::TooLarge
        }
    }

    /// The last result, normalized.
    pub fn result(&self) -> &[Code] {
        &self.result[..self.length]
    }

    pub fn variables(&self) -> u32 {
        self.variables
    }

    #[inline]
    pub fn fingerprint(&self) -> u64 {
        fingerprint(&self.result[..], self.length)
    }

    #[inline(always)]
    fn load(&mut self, (forms, form): (&Forms, &Form), offset: usize) {
        let blocks = &forms.blocks[form.first_block as usize..][..usize::from(form.length).div_ceil(BLOCK)];
        for (number, block) in blocks.iter().enumerate() {
            let start = offset + number * BLOCK % MAX_CELLS;
            self.codes[start..start + BLOCK].copy_from_slice(&block.codes);
            self.spans[start..start + BLOCK].copy_from_slice(&block.spans);
            self.links[start..start + BLOCK].copy_from_slice(&block.links);
        }
    }

    #[inline(always)]
    fn unify(&mut self, split: usize) -> bool {
        let (codes, spans, links, tasks) = (&*self.codes, &*self.spans, &mut *self.links, &mut *self.tasks);
        let (mut left, mut right, mut end) = (0, MAX_CELLS, split);
        let (mut next, mut count) = (0, 0);
        loop {
            let words = (word(codes, cell(left)), word(codes, cell(right)));
            let run = run_length(words.0 & words.1);
            (left, right) = (cell(left + run), cell(right + run));
            let (s, t) = (follow(links, left), follow(links, right));
            let are_symbols = codes[s].min(codes[t]) >= FIRST_CONSTANT;
            if ((words.0 ^ words.1) & first_cells(run) != 0) | are_symbols & (codes[s] != codes[t]) {
                return false;
            }
            let (from, to) = either(codes[t] < FIRST_CONSTANT, (t, s), (s, t));
            links[from] = to as u16;
            tasks[cell(count)] = Task { at: s as u16, end: s as u16 + spans[s], other: t as u16 };
            count += usize::from(are_symbols & (s != t));
            (left, right) = (left + usize::from(spans[left]), right + usize::from(spans[right]));
            if left == end {
                if next == count {
                    return true;
                }
                let task = tasks[cell(next)];
                (left, right, end) = (task.at.into(), task.other.into(), task.end.into());
                next += 1;
            }
        }
    }

    fn forget_notes(&mut self) {
        self.epoch += CELLS as u64;
    }

    #[inline(always)]
    fn write(&mut self, mut at: usize, mut end: usize, limit: usize) -> bool {
        self.forget_notes();
        let (codes, spans, links, tasks) = (&*self.codes, &*self.spans, &*self.links, &mut *self.tasks);
        let (mut length, mut depth, mut fresh) = (0, 0, self.epoch);
        loop {
            let cells = word(codes, cell(at));
            let run = run_length(cells);
            self.result[cell(length)..][..WORD].copy_from_slice(&cells.to_le_bytes());
            (at, length) = (cell(at + run), length + run);
            if length >= limit {
                return false;
            }
            let value = follow(links, at);
            let code = codes[value];
            at += usize::from(spans[at]);
            if code >= FIRST_UNARY {
                tasks[cell(depth)] = Task { at: at as u16, end: end as u16, other: 0 };
                depth += usize::from(at < end);
                (at, end) = (value, value + usize::from(spans[value]));
                continue;
            }
            let (note, is_variable) = (&mut self.notes[value], code < FIRST_CONSTANT);
            let is_new = is_variable & (*note < self.epoch);
            *note = either(is_new, fresh, *note);
            fresh += u64::from(is_new);
            self.result[cell(length)] = either(is_variable, *note as Code, code);
            length += 1;
            if at == end {
                if depth == 0 {
                    break;
                }
                depth -= 1;
                (at, end) = (tasks[cell(depth)].at.into(), tasks[cell(depth)].end.into());
            }
        }
        (self.length, self.variables) = (length, (fresh - self.epoch) as u32);
        self.variables <= FIRST_CONSTANT.into()
    }

    /// The occurs check for the last unification, which is that the minor has a finite instance.
    pub fn is_acyclic(&mut self) -> bool {
        self.forget_notes();
        let (codes, spans, links, tasks) = (&*self.codes, &*self.spans, &*self.links, &mut *self.tasks);
        let (entered, left) = (self.epoch, self.epoch + 1);
        let (mut term, mut at, mut depth) = (MAX_CELLS, MAX_CELLS, 0);
        loop {
            if at == term + usize::from(spans[term]) {
                self.notes[term] = left;
                if depth == 0 {
                    return true;
                }
                depth -= 1;
                (term, at) = (cell(tasks[cell(depth)].other.into()), tasks[cell(depth)].at.into());
                continue;
            }
            at = cell(at + run_length(word(codes, cell(at))));
            let value = follow(links, at);
            at += usize::from(spans[at]);
            if (codes[value] >= FIRST_UNARY) & (self.notes[value] != left) {
                if self.notes[value] == entered {
                    return false;
                }
                self.notes[value] = entered;
                tasks[cell(depth)] = Task { at: at as u16, end: 0, other: term as u16 };
                (term, at, depth) = (value, value, depth + 1);
            }
        }
    }
}
