//! Schulz's fingerprint index, with short lists in place of the lower levels.
//!
//! A fingerprint has the symbols at a few fixed positions of a term. Terms whose fingerprints clash cannot unify.
//! A list is scanned with a byte for each position, which takes a few vector instructions for each entry, and one
//! that grows too long bursts into a list for each symbol at the next position.

use crate::search::Ticks;
use crate::term::Term;
use rustc_hash::FxHashMap;

const WIDTH: usize = 16;
/// Each position but the root, as an earlier position and the number of its argument.
const POSITIONS: [(usize, usize); WIDTH - 1] = [
    (0, 0),
    (0, 1),
    (1, 0),
    (0, 2),
    (2, 0),
    (1, 1),
    (2, 1),
    (3, 0),
    (3, 1),
    (6, 0),
    (6, 1),
    (0, 3),
    (5, 0),
    (7, 0),
    (4, 0),
];
/// Lists burst at this length, as long as one of the first `LEVELS` positions is left to part them by.
const BURST: usize = 96;
const LEVELS: usize = 9;

/// A variable is at the position or above it.
const OPEN: u32 = 0;
/// No instance has the position.
const ABSENT: u32 = 1;
const FIRST_SYMBOL: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Unifiable,
    Instances,
}

#[derive(Clone, Copy)]
pub struct Fingerprint([u32; WIDTH]);

impl Fingerprint {
    pub fn of(term: &Term) -> Self {
        let feature = |at: usize| if term[at].is_variable() { OPEN } else { FIRST_SYMBOL + term[at].code() as u32 };
        let (mut features, mut starts) = ([feature(0); WIDTH], [0; WIDTH]);
        for (position, &(parent, argument)) in (1..).zip(&POSITIONS) {
            if features[parent] < FIRST_SYMBOL {
                features[position] = features[parent];
                continue;
            }
            let (mut at, end) = (starts[parent] + 1, starts[parent] + term[starts[parent]].span());
            for _ in 0..argument {
                at += if at < end { term[at].span() } else { 0 };
            }
            starts[position] = at;
            features[position] = if at < end { feature(at) } else { ABSENT };
        }
        Self(features)
    }

    fn bytes(&self) -> [u8; WIDTH] {
        self.0.map(|feature| if feature == OPEN { 0 } else { 1 + (feature % 255) as u8 })
    }
}

#[derive(Clone)]
struct Node<T> {
    /// What is scanned, and beside it the values with what they would burst by.
    bytes: Vec<[u8; WIDTH]>,
    entries: Vec<(T, [u32; LEVELS])>,
    children: Vec<u32>,
}

impl<T> Default for Node<T> {
    fn default() -> Self {
        Self { bytes: Vec::new(), entries: Vec::new(), children: Vec::new() }
    }
}

#[derive(Clone)]
pub struct Sieve<T> {
    nodes: Vec<Node<T>>,
    edges: FxHashMap<(u32, u32), u32>,
    count: usize,
}

impl<T> Default for Sieve<T> {
    fn default() -> Self {
        Self { nodes: vec![Node::default()], edges: FxHashMap::default(), count: 0 }
    }
}

impl<T: Copy + PartialEq> Sieve<T> {
    fn child(&mut self, parent: u32, feature: u32) -> u32 {
        *self.edges.entry((parent, feature)).or_insert_with(|| {
            let child = self.nodes.len() as u32;
            self.nodes.push(Node::default());
            self.nodes[parent as usize].children.push(child);
            child
        })
    }

    /// The list for a fingerprint, and its level.
    fn list(&mut self, fingerprint: &Fingerprint) -> (u32, usize) {
        let (mut node, mut level) = (0, 0);
        while level == 0 || !self.nodes[node as usize].children.is_empty() {
            node = self.child(node, fingerprint.0[level]);
            level += 1;
        }
        (node, level)
    }

    pub fn insert(&mut self, term: &Term, value: T) {
        let fingerprint = Fingerprint::of(term);
        let (node, level) = self.list(&fingerprint);
        let list = &mut self.nodes[node as usize];
        list.bytes.push(fingerprint.bytes());
        list.entries.push((value, std::array::from_fn(|position| fingerprint.0[position])));
        self.count += 1;
        if list.entries.len() > BURST && level < LEVELS {
            let Node { bytes, entries, .. } = std::mem::take(list);
            for (bytes, entry) in bytes.into_iter().zip(entries) {
                let child = self.child(node, entry.1[level]) as usize;
                self.nodes[child].bytes.push(bytes);
                self.nodes[child].entries.push(entry);
            }
        }
    }

    pub fn remove(&mut self, term: &Term, value: T) {
        let (node, _) = self.list(&Fingerprint::of(term));
        let list = &mut self.nodes[node as usize];
        let place = list.entries.iter().rposition(|entry| entry.0 == value).expect("the value was filed");
        list.bytes.swap_remove(place);
        list.entries.swap_remove(place);
        self.count -= 1;
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn memory(&self) -> usize {
        self.count * 2 * (WIDTH + size_of::<(T, [u32; LEVELS])>()) + self.nodes.capacity() * 2 * size_of::<Node<T>>()
    }

    /// Visits the values of all terms that are as wanted, and of some that only seem to be. Returns the work.
    pub fn each(&self, query: &Fingerprint, wanted: Wanted, mut visit: impl FnMut(T)) -> Ticks {
        4 + self.each_below(0, 0, query, wanted, &mut visit)
    }

    fn each_below(
        &self,
        node: u32,
        level: usize,
        query: &Fingerprint,
        wanted: Wanted,
        visit: &mut impl FnMut(T),
    ) -> Ticks {
        let Node { bytes, entries, children } = &self.nodes[node as usize];
        if !bytes.is_empty() {
            let (own, may_be_open) = (query.bytes(), wanted == Wanted::Unifiable);
            for (other, entry) in bytes.iter().zip(entries) {
                let fits = |i: usize| (own[i] == other[i]) | (own[i] == 0) | (may_be_open & (other[i] == 0));
                if (0..WIDTH).fold(true, |all, i| all & fits(i)) {
                    visit(entry.0);
                }
            }
            return 3 + bytes.len() as Ticks / 4;
        }
        if children.is_empty() {
            return 1;
        }
        let mut below = |&child: &u32| 1 + self.each_below(child, level + 1, query, wanted, visit);
        if query.0[level] == OPEN {
            return children.iter().map(below).sum();
        }
        let mut work = self.edges.get(&(node, query.0[level])).map_or(1, &mut below);
        if wanted == Wanted::Unifiable {
            work += self.edges.get(&(node, OPEN)).map_or(1, below);
        }
        work
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::superposition::tests::Reader;
    use crate::term::{Flat, Unifier};

    #[test]
    fn the_sieve_misses_nothing_that_a_linear_scan_finds() {
        let (mut reader, mut sieve, mut unifier) = (Reader::default(), Sieve::default(), Unifier::default());
        let terms: Vec<_> = (0..1_500).map(|_| reader.random_term(4)).collect();
        terms.iter().enumerate().for_each(|(number, term)| sieve.insert(term, number));
        terms.iter().enumerate().step_by(3).for_each(|(number, term)| sieve.remove(term, number));
        let mut sifted = 0;
        for wanted in [Wanted::Unifiable, Wanted::Instances].repeat(40) {
            let (query, mut found) = (reader.random_term(3), vec![false; terms.len()]);
            sieve.each(&Fingerprint::of(&query), wanted, |number| found[number] = true);
            for (number, term) in terms.iter().enumerate() {
                let fits =
                    if wanted == Wanted::Instances { query.subsumes(term) } else { unifier.unifiable(&query, term) };
                assert!(if number % 3 == 0 { !found[number] } else { found[number] || !fits });
                sifted += usize::from(number % 3 > 0 && !found[number]);
            }
        }
        assert!(sifted > 20_000);
    }
}
