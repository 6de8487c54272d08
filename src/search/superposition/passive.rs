//! The clauses that wait, as recipes in several queues that take turns.

use super::infer::Recipe;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub const QUEUES: usize = 4;

/// A clause's rank in each queue. The least comes first, and among equals the oldest.
pub type Ranks = [u32; QUEUES];

#[derive(Clone, Default)]
struct Queue {
    /// How many clauses it gives in one turn of all queues.
    picks: u32,
    credit: i64,
    /// Ranks, with the numbers of their recipes.
    heap: BinaryHeap<Reverse<(u32, u32)>>,
}

#[derive(Clone)]
pub struct Passive {
    /// Nothing for one that has been taken.
    recipes: Vec<Option<Recipe>>,
    queues: [Queue; QUEUES],
}

impl Passive {
    /// At least one queue must have picks.
    pub fn new(picks: [u32; QUEUES]) -> Self {
        Self { recipes: Vec::new(), queues: picks.map(|picks| Queue { picks, ..Queue::default() }) }
    }

    /// How many recipes take up room.
    pub fn count(&self) -> usize {
        self.recipes.len()
    }

    pub fn push(&mut self, recipe: Recipe, ranks: Ranks) {
        for (queue, rank) in self.queues.iter_mut().zip(ranks).filter(|(queue, _)| queue.picks > 0) {
            queue.heap.push(Reverse((rank, self.recipes.len() as u32)));
        }
        self.recipes.push(Some(recipe));
    }

    /// The next recipe that is still current, from the queue whose turn it is.
    pub fn pop(&mut self, mut is_current: impl FnMut(Recipe) -> bool) -> Option<Recipe> {
        self.queues.iter_mut().for_each(|queue| queue.credit += i64::from(queue.picks));
        let turn: u32 = self.queues.iter().map(|queue| queue.picks).sum();
        let queue = self.queues.iter_mut().filter(|queue| queue.picks > 0).max_by_key(|queue| queue.credit)?;
        queue.credit -= i64::from(turn);
        loop {
            let Reverse((_, number)) = queue.heap.pop()?;
            if let Some(recipe) = self.recipes[number as usize].take().filter(|&recipe| is_current(recipe)) {
                return Some(recipe);
            }
        }
    }

    /// Takes all recipes out, the newest first.
    pub fn drain(&mut self) -> impl Iterator<Item = Recipe> {
        self.queues.iter_mut().for_each(|queue| queue.heap.clear());
        self.recipes.drain(..).rev().flatten()
    }

    /// Keeps at most so many of the current recipes, the best of each queue. Says whether any was lost.
    pub fn trim(&mut self, most: usize, is_current: impl Fn(Recipe) -> bool) -> bool {
        self.recipes.iter_mut().for_each(|recipe| *recipe = recipe.filter(|&recipe| is_current(recipe)));
        let current = self.recipes.iter().flatten().count();
        let turn: usize = self.queues.iter().map(|queue| queue.picks as usize).sum();
        let mut is_kept = vec![false; self.recipes.len()];
        let mut lists = self.queues.each_mut().map(|queue| std::mem::take(&mut queue.heap).into_vec());
        for (queue, list) in self.queues.iter().zip(&mut lists) {
            list.retain(|&Reverse((_, number))| self.recipes[number as usize].is_some());
            let quota = if current <= most { current } else { most * queue.picks as usize / turn };
            if quota < list.len() {
                list.select_nth_unstable_by_key(quota, |entry| entry.0);
            }
            list.iter().take(quota).for_each(|&Reverse((_, number))| is_kept[number as usize] = true);
        }
        let (mut kept, mut numbers) = (Vec::new(), Vec::with_capacity(is_kept.len()));
        for (recipe, &is_kept) in self.recipes.iter().zip(&is_kept) {
            numbers.push(kept.len() as u32);
            if is_kept {
                kept.push(*recipe);
            }
        }
        for (queue, list) in self.queues.iter_mut().zip(lists) {
            let entries = list.iter().map(|entry| entry.0).filter(|&(_, number)| is_kept[number as usize]);
            queue.heap = entries.map(|(rank, number)| Reverse((rank, numbers[number as usize]))).collect();
        }
        self.recipes = kept;
        self.recipes.len() < current
    }

    pub fn memory(&self) -> usize {
        let entries: usize = self.queues.iter().map(|queue| queue.heap.capacity()).sum();
        self.recipes.capacity() * size_of::<Recipe>() + entries * size_of::<(u32, u32)>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled() -> Passive {
        let mut passive = Passive::new([1, 2, 0, 0]);
        (0..6).for_each(|number| passive.push(Recipe::Stored(number), [number, 9 - number, 0, 0]));
        passive
    }

    fn drained(mut passive: Passive) -> Vec<u32> {
        let numbers = std::iter::from_fn(|| passive.pop(|_| true));
        numbers.map(|recipe| if let Recipe::Stored(number) = recipe { number } else { unreachable!() }).collect()
    }

    #[test]
    fn a_waiting_clause_takes_five_words() {
        assert_eq!(size_of::<Option<Recipe>>(), 20);
    }

    #[test]
    fn queues_take_turns_and_give_each_clause_once() {
        assert_eq!(drained(filled()), [5, 0, 4, 3, 1, 2]);
    }

    #[test]
    fn trimming_keeps_the_best_of_each_queue_and_owns_up_to_a_loss() {
        let mut passive = filled();
        assert!(!passive.trim(5, |recipe| !matches!(recipe, Recipe::Stored(5))));
        assert!(passive.trim(3, |_| true));
        assert_eq!(drained(passive), [4, 0, 3]);
    }
}
