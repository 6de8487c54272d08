//! Packed terms in a radix tree, which finds those that subsume a query.
//!
//! A node stands for a run of cells without a fork, and points into the text of the first term that had them. Its
//! children lie side by side. So a term costs its text and two nodes at most.

use super::{Code, FIRST_CONSTANT, FIRST_UNARY, Packed, first_cells, word};
use std::hint::select_unpredictable as either;

#[derive(Clone, Copy, Default)]
struct Node {
    /// Where its cells start in the text.
    start: usize,
    /// The first child. In a leaf, the term's number.
    children: u32,
    length: u16,
    /// The fewest cells from its first to the end of a term.
    shortest: u16,
    child_count: u16,
    first: Code,
}

/// Terms are numbered in the order in which they are added.
pub struct Trie {
    text: Vec<Code>,
    starts: Vec<usize>,
    nodes: Vec<Node>,
}

impl Default for Trie {
    fn default() -> Self {
        Self { text: Vec::new(), starts: vec![0], nodes: vec![Node::default()] }
    }
}

/// A node to enter, with the position in the query and the number of variables on the path.
#[derive(Clone, Copy, Default)]
struct Visit {
    node: u32,
    at: u16,
    bound: Code,
}

/// What a search of a [`Trie`] works in.
pub struct Matcher {
    /// For each variable on the path, the first cells of its value. For each symbol, itself.
    words: [u64; 256],
    values: [u16; 256],
    visits: Vec<Visit>,
}

impl Default for Matcher {
    fn default() -> Self {
        Self { words: std::array::from_fn(|code| code as u64), values: [0; 256], visits: Vec::new() }
    }
}

impl Matcher {
    /// Whether a cell fits the query at a position, as far as one word shows. A new variable always does.
    #[inline(always)]
    fn may_fit(&self, code: Code, cells: u64, span: usize, bound: Code) -> bool {
        let is_variable = code < FIRST_CONSTANT;
        let mask = either(is_variable, first_cells(span), 0xff);
        is_variable & (code == bound) | ((self.words[usize::from(code)] ^ cells) & mask == 0)
    }

    /// Whether a normalized term subsumes the query.
    #[inline]
    pub fn matches(&mut self, term: &[Code], query: &Packed) -> bool {
        term.len() <= query.codes().len() && self.pass(term, query, 0, 0).is_some()
    }

    /// Matches a node's cells, and returns the position and the number of variables after them.
    #[inline(always)]
    fn pass(&mut self, codes: &[Code], query: &Packed, mut at: usize, mut bound: Code) -> Option<(usize, Code)> {
        for &code in codes {
            let (cells, span, slot) = (word(&query.codes[..], at), usize::from(query.spans[at]), usize::from(code));
            if !self.may_fit(code, cells, span, bound) {
                return None;
            }
            let is_new = (code == bound) & (code < FIRST_CONSTANT);
            self.words[slot] = either(is_new, cells, self.words[slot]);
            self.values[slot] = either(is_new, at as u16, self.values[slot]);
            if (span > super::WORD) & (code < bound)
                && !query.codes[self.values[slot].into()..].starts_with(&query.codes[at..at + span])
            {
                return None;
            }
            bound += Code::from(is_new);
            at += either(code < FIRST_UNARY, span, 1);
        }
        Some((at, bound))
    }
}

impl Trie {
    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn term(&self, number: u32) -> &[Code] {
        &self.text[self.starts[number as usize]..self.starts[number as usize + 1]]
    }

    /// Adds a normalized term, unless it is there. Says whether it was new.
    pub fn insert(&mut self, term: &[Code]) -> bool {
        let (mut place, mut at) = (0, 0);
        loop {
            let node = self.nodes[place];
            let own = &self.text[node.start..][..node.length.into()];
            let common = own.iter().zip(&term[at..]).take_while(|(a, b)| a == b).count();
            if common < own.len() {
                self.fork(place, common);
            }
            self.nodes[place].shortest = node.shortest.min((term.len() - at) as u16);
            at += common;
            let Some(&next) = term.get(at) else { return false };
            let Node { children, child_count, .. } = self.nodes[place];
            let mut children = children as usize..children as usize + usize::from(child_count);
            let Some(child) = children.find(|&child| self.nodes[child].first == next) else { break };
            place = child;
        }
        let (start, length) = (self.text.len() + at, (term.len() - at) as u16);
        self.adopt(
            place,
            Node { start, children: self.count(), length, shortest: length, child_count: 0, first: term[at] },
        );
        self.text.extend_from_slice(term);
        self.starts.push(self.text.len());
        true
    }

    /// Moves all but the first cells of a node into its only child.
    fn fork(&mut self, place: usize, kept: usize) {
        let node = self.nodes[place];
        let (start, length) = (node.start + kept, kept as u16);
        self.nodes[place] = Node { length, child_count: 0, ..node };
        let first = self.text[start];
        self.adopt(
            place,
            Node { start, length: node.length - length, shortest: node.shortest - length, first, ..node },
        );
    }

    /// There is room for a power of two of children, and for two at least.
    fn adopt(&mut self, parent: usize, child: Node) {
        let (first, count) = (self.nodes[parent].children as usize, usize::from(self.nodes[parent].child_count));
        if count == 0 || count > 1 && count.is_power_of_two() {
            let moved = self.nodes.len();
            if count > 0 {
                self.nodes.extend_from_within(first..first + count);
            }
            self.nodes.resize(moved + 2 * count.max(1), Node::default());
            self.nodes[parent].children = u32::try_from(moved).expect("fewer than 2^32 nodes");
        }
        let place = self.nodes[parent].children as usize + count;
        self.nodes[place] = child;
        self.nodes[parent].child_count += 1;
    }

    /// Whether a term subsumes the subterm of `query` at a position.
    #[inline]
    pub fn subsumes(&self, query: &Packed, start: usize, matcher: &mut Matcher) -> bool {
        self.any_generalization(query, start, matcher, |_| true)
    }

    /// Whether a term subsumes the first cell of `query`, which is unary, over the subterm at a position.
    pub fn subsumes_under_head(&self, query: &mut Packed, start: usize, matcher: &mut Matcher) -> bool {
        let covered = (query.codes[start - 1], query.spans[start - 1]);
        (query.codes[start - 1], query.spans[start - 1]) = (query.codes[0], query.spans[start] + 1);
        let subsumes = self.subsumes(query, start - 1, matcher);
        (query.codes[start - 1], query.spans[start - 1]) = covered;
        subsumes
    }

    /// Visits the number of each term that subsumes the subterm of `query` at a position, until `visit` says true.
    pub fn any_generalization(
        &self,
        query: &Packed,
        start: usize,
        matcher: &mut Matcher,
        mut visit: impl FnMut(u32) -> bool,
    ) -> bool {
        let end = start + usize::from(query.spans[start]);
        let (mut node, mut at, mut bound, mut waiting) = (&self.nodes[0], start, 0, 0);
        loop {
            let children = &self.nodes[node.children as usize..][..node.child_count.into()];
            if matcher.visits.len() < waiting + children.len() {
                matcher.visits.resize(2 * (waiting + children.len()), Visit::default());
            }
            let (cells, span) = (word(&query.codes[..], at), usize::from(query.spans[at]));
            // The oldest child is entered first, since early terms subsume most.
            for (number, child) in children.iter().enumerate().rev() {
                let taken = either(child.first < FIRST_UNARY, span, 1);
                let has_room = at + taken + usize::from(child.shortest) <= end + 1;
                let fits = matcher.may_fit(child.first, cells, span, bound);
                matcher.visits[waiting] = Visit { node: node.children + number as u32, at: at as u16, bound };
                waiting += usize::from(has_room & fits);
            }
            (at, bound) = loop {
                let Some(last) = waiting.checked_sub(1) else { return false };
                let next = matcher.visits[last];
                (node, waiting) = (&self.nodes[next.node as usize], last);
                let codes = &self.text[node.start..][..node.length.into()];
                match matcher.pass(codes, query, next.at.into(), next.bound) {
                    Some(after) if node.child_count > 0 => break after,
                    Some(_) if visit(node.children) => return true,
                    _ => {}
                }
            };
        }
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.text[..]) + size_of_val(&self.starts[..]) + size_of_val(&self.nodes[..])
    }
}
