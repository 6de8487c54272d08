//! Packed terms in a trie, which finds those that subsume a query.
//!
//! A node has a bit for each kind of cell that can come next, so one mask gives all the children that fit. The search
//! goes breadth first and hardly branches, which lets the processor work on many paths at once. For that, a path
//! carries only a byte's hash of each variable's value. So the trie proposes, and matching has the last word.

use super::{Code, FIRST_BINARY, FIRST_CONSTANT, FIRST_UNARY, MAX_CELLS, Packed, WORD, first_cells, processor, word};
use std::hint::select_unpredictable as either;

/// Only so many cells of a term are on its path.
const DEPTH: usize = 48;
/// The first bits are for variables. The last of them stands for all further ones, and fits anything.
const VARIABLES: usize = 16;
const KIND_COUNT: usize = u32::BITS as usize;
const PLACES: usize = 2 * MAX_CELLS;
const NO_TERM: u32 = u32::MAX;

/// The bit of a cell. Symbols of one arity may have to share.
const fn kind(code: Code) -> u32 {
    let code = code as u32;
    match code as Code {
        ..FIRST_CONSTANT if code < VARIABLES as u32 => code,
        ..FIRST_CONSTANT => VARIABLES as u32 - 1,
        FIRST_CONSTANT..FIRST_UNARY => 16 + code % 6,
        FIRST_UNARY..FIRST_BINARY => 22 + code % 4,
        FIRST_BINARY.. => 26 + code % 6,
    }
}

const KINDS: [u32; 256] = {
    let (mut kinds, mut code) = ([0; 256], 0);
    while code < 256 {
        kinds[code] = 1 << kind(code as Code);
        code += 1;
    }
    kinds
};

#[derive(Clone, Copy, Default)]
struct Node {
    /// The kinds of its children, which lie side by side in that order.
    kinds: u32,
    /// The first child. In a leaf, the last term.
    children: u32,
    /// The fewest cells after it in any of its terms.
    shortest: u16,
}

/// Terms are numbered in the order in which they are added.
pub struct Trie {
    text: Vec<Code>,
    starts: Vec<usize>,
    /// For each term, the one before it with the same path.
    earlier: Vec<u32>,
    nodes: Vec<Node>,
}

impl Default for Trie {
    fn default() -> Self {
        let root = Node { children: NO_TERM, ..Node::default() };
        Self { text: Vec::new(), starts: vec![0], earlier: Vec::new(), nodes: vec![root] }
    }
}

/// A node that fits the query up to a position, and the variables on the way there.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Visit {
    values: [u8; VARIABLES],
    node: u32,
    at: u32,
    bound: u32,
}

/// What the search needs of a cell of the query.
#[derive(Clone, Copy, Default)]
struct Place {
    symbol: u32,
    end: u16,
    hash: u8,
}

/// What a search of a [`Trie`] works in.
pub struct Matcher {
    /// For each variable, the first cells of its value, and where that starts. For each symbol, itself.
    words: [u64; 256],
    values: [u16; 256],
    places: Box<[Place; PLACES]>,
    visits: Vec<Visit>,
}

impl Default for Matcher {
    fn default() -> Self {
        let places = Box::new([Place::default(); _]);
        Self {
            words: std::array::from_fn(|code| code as u64),
            values: [0; 256],
            places,
            visits: vec![Visit::default(); 2 * KIND_COUNT],
        }
    }
}

impl Matcher {
    /// Whether a normalized term subsumes the subterm of `query` at a position.
    #[inline]
    pub fn matches(&mut self, term: &[Code], query: &Packed, mut at: usize) -> bool {
        if term.len() >= query.spans[at].into() && term == &query.codes[at..][..query.spans[at].into()] {
            return true;
        }
        let mut bound = 0;
        for &code in term {
            let (cells, span, slot) = (word(&query.codes[..], at), usize::from(query.spans[at]), usize::from(code));
            let is_new = (code == bound) & (code < FIRST_CONSTANT);
            self.words[slot] = either(is_new, cells, self.words[slot]);
            self.values[slot] = either(is_new, at as u16, self.values[slot]);
            let length = either(code < FIRST_CONSTANT, span, 1);
            if (self.words[slot] ^ cells) & first_cells(length) != 0
                || (length > WORD) & !is_new
                    && !query.codes[self.values[slot].into()..].starts_with(&query.codes[at..at + span])
            {
                return false;
            }
            bound += Code::from(is_new);
            at += length;
        }
        true
    }

    #[inline(always)]
    fn read(&mut self, query: &Packed, cells: std::ops::Range<usize>) {
        for at in cells {
            let (span, code) = (query.spans[at], query.codes[at]);
            let first = word(&query.codes[..], at) & first_cells(span.into());
            let hash = (first.wrapping_add(span.into()).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8;
            let symbol = KINDS[usize::from(code)] & u32::MAX << VARIABLES;
            self.places[at] = Place { symbol, end: at as u16 + span, hash };
        }
    }
}

impl Trie {
    pub fn count(&self) -> u32 {
        self.earlier.len() as u32
    }

    pub fn term(&self, number: u32) -> &[Code] {
        &self.text[self.starts[number as usize]..self.starts[number as usize + 1]]
    }

    fn terms_at(&self, leaf: Node) -> impl Iterator<Item = u32> {
        let existing = |number: u32| Some(number).filter(|&number| number != NO_TERM);
        std::iter::successors(existing(leaf.children), move |&number| existing(self.earlier[number as usize]))
    }

    /// Adds a normalized term, unless it is there. Says whether it was new.
    pub fn insert(&mut self, term: &[Code]) -> bool {
        let next = self.count();
        self.number_of(term) == next
    }

    /// Adds it if it is not there.
    pub fn number_of(&mut self, term: &[Code]) -> u32 {
        let mut place = 0;
        for (at, &code) in term.iter().enumerate().take(DEPTH) {
            place = self.child(place, KINDS[usize::from(code)]);
            self.nodes[place].shortest = self.nodes[place].shortest.min((term.len() - at - 1) as u16);
        }
        if let Some(known) = self.terms_at(self.nodes[place]).find(|&number| self.term(number) == term) {
            return known;
        }
        let number = self.count();
        self.earlier.push(std::mem::replace(&mut self.nodes[place].children, number));
        self.text.extend_from_slice(term);
        self.starts.push(self.text.len());
        number
    }

    /// Makes it if it is not there. A node has room for a power of two of children.
    #[inline]
    fn child(&mut self, parent: usize, kind: u32) -> usize {
        let Node { kinds, children, .. } = self.nodes[parent];
        let (mut first, rank) = (children as usize, (kinds & (kind - 1)).count_ones() as usize);
        if kinds & kind != 0 {
            return first + rank;
        }
        let new = Node { kinds: 0, children: NO_TERM, shortest: u16::MAX };
        if kinds == 0 {
            first = self.nodes.len();
            self.nodes.push(new);
        } else {
            let count = kinds.count_ones() as usize;
            if count.is_power_of_two() {
                self.nodes.extend_from_within(first..first + count);
                self.nodes.resize(self.nodes.len() + count, new);
                first = self.nodes.len() - 2 * count;
            }
            self.nodes.copy_within(first + rank..first + count, first + rank + 1);
            self.nodes[first + rank] = new;
        }
        self.nodes[parent].kinds |= kind;
        self.nodes[parent].children = u32::try_from(first).expect("fewer than 2^32 nodes");
        first + rank
    }

    /// Whether a term subsumes the subterm of `query` at a position.
    #[inline]
    pub fn subsumes(&self, query: &Packed, start: usize, matcher: &mut Matcher) -> bool {
        self.generalization(query, start, matcher).is_some()
    }

    /// Whether a term subsumes the first cell of `query`, which is unary, over the subterm at a position.
    pub fn subsumes_under_head(&self, query: &mut Packed, start: usize, matcher: &mut Matcher) -> bool {
        let covered = (query.codes[start - 1], query.spans[start - 1]);
        (query.codes[start - 1], query.spans[start - 1]) = (query.codes[0], query.spans[start] + 1);
        let subsumes = self.subsumes(query, start - 1, matcher);
        (query.codes[start - 1], query.spans[start - 1]) = covered;
        subsumes
    }

    /// The number of a term that subsumes the subterm of `query` at a position.
    pub fn generalization(&self, query: &Packed, start: usize, matcher: &mut Matcher) -> Option<u32> {
        let mut visits = std::mem::take(&mut matcher.visits);
        let found = processor::at_its_best(
            #[inline(always)]
            || self.search(query, start, &mut visits, matcher),
        );
        matcher.visits = visits;
        found
    }

    #[inline(always)]
    fn search(&self, query: &Packed, start: usize, visits: &mut Vec<Visit>, matcher: &mut Matcher) -> Option<u32> {
        let end = start + usize::from(query.spans[start]);
        matcher.read(query, start..end);
        visits[0] = Visit { at: start as u32, ..Visit::default() };
        let (nodes, mut next, mut count) = (&self.nodes[..], 0, 1);
        while next < count {
            if visits.len() < count + KIND_COUNT {
                visits.resize(2 * visits.len(), Visit::default());
            }
            let Visit { values, node, at, bound } = visits[next];
            let (node, place) = (nodes[node as usize], matcher.places[at as usize % PLACES]);
            let has_room = at as usize + usize::from(node.shortest) <= end;
            next += 1;
            if (node.kinds == 0) & has_room {
                let found = self.terms_at(node).find(|&number| matcher.matches(self.term(number), query, start));
                if found.is_some() {
                    return found;
                }
            }
            // The next new variable takes this value, and so fits like any other that has it.
            let (values, variables) = processor::set_and_find(values, bound as u8, place.hash);
            let mut fitting = either(has_room, node.kinds & (variables | place.symbol), 0);
            let (room, mut added) = (&mut visits[count..count + KIND_COUNT], 0);
            let mut follow = |fitting: &mut u32| {
                let (below, kind) = (fitting.wrapping_sub(1) & !*fitting, fitting.trailing_zeros());
                let child = node.children.wrapping_add((node.kinds & below).count_ones());
                processor::prefetch(nodes, either(*fitting != 0, child as usize, 0));
                room[added % KIND_COUNT] = Visit {
                    values,
                    node: child,
                    at: either(kind < VARIABLES as u32, place.end.into(), at + 1),
                    bound: (bound + u32::from(kind == bound)).min(VARIABLES as u32 - 1),
                };
                added += usize::from(*fitting != 0);
                *fitting &= fitting.wrapping_sub(1);
            };
            follow(&mut fitting);
            follow(&mut fitting);
            while fitting != 0 {
                follow(&mut fitting);
            }
            count += added;
        }
        None
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.text[..])
            + size_of_val(&self.starts[..])
            + size_of_val(&self.earlier[..])
            + size_of_val(&self.nodes[..])
    }
}
