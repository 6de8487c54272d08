//! A perfect discrimination tree with deletion.
//!
//! It is a trie over the cells of normalized terms. A walk binds a variable where it first meets it, and compares
//! where it meets it again, so what it reaches subsumes the query, and the bindings are at hand.

use crate::search::Ticks;
use crate::search::superposition::substitution::are_equal;
use crate::term::{Cell, Flat, Term};
use rustc_hash::FxHashMap;

/// The root is no node's child.
const NONE: u32 = 0;
/// Longer terms are left out, so that a node's numbers fit in 16 bits. Simplifying by them is optional.
const MAX_LENGTH: usize = u16::MAX as usize;

#[derive(Clone, Copy, Default)]
struct Node {
    /// The first two children under a symbol, each with the symbol's code.
    symbols: [(i32, u32); 2],
    /// A bit for each symbol whose child is in the hash table.
    wide: u32,
    /// The first child under a variable. In a leaf, the number of its values' list.
    first_variable: u32,
    /// For a child under a variable, the next one, and the variable.
    sibling: u32,
    variable: u16,
    /// No term has fewer cells after this one.
    shortest: u16,
}

#[derive(Clone)]
pub struct Trie<T> {
    nodes: Vec<Node>,
    /// How many values lie below each node.
    counts: Vec<u32>,
    wide: FxHashMap<(u32, i32), u32>,
    leaves: Vec<Vec<T>>,
    free_nodes: Vec<u32>,
    free_leaves: Vec<u32>,
    most_variables: usize,
}

impl<T> Default for Trie<T> {
    fn default() -> Self {
        let (wide, free_nodes, free_leaves) = Default::default();
        let (nodes, counts, leaves) = (vec![Node::default()], vec![0], vec![Vec::new()]);
        Self { nodes, counts, wide, leaves, free_nodes, free_leaves, most_variables: 0 }
    }
}

/// Room for walks.
#[derive(Clone, Default)]
pub struct Walk {
    /// The position in the query of each variable's value.
    values: Vec<u32>,
    choices: Vec<Choice>,
    pub work: Ticks,
}

/// A child under a variable that is still to be tried.
#[derive(Clone, Copy)]
struct Choice {
    child: u32,
    at: u32,
    bound: u32,
}

fn bit(code: i32) -> u32 {
    1 << (code & 31)
}

impl<T> Trie<T> {
    #[inline]
    fn symbol_child(&self, parent: u32, code: i32) -> u32 {
        let Node { symbols: [first, second], wide, .. } = self.nodes[parent as usize];
        if first.0 == code && first.1 != NONE {
            first.1
        } else if second.0 == code && second.1 != NONE {
            second.1
        } else if wide & bit(code) != 0 {
            self.wide.get(&(parent, code)).copied().unwrap_or(NONE)
        } else {
            NONE
        }
    }

    fn child(&self, parent: u32, cell: Cell) -> u32 {
        let Some(variable) = cell.as_variable() else { return self.symbol_child(parent, cell.code()) };
        let mut child = self.nodes[parent as usize].first_variable;
        while child != NONE && u32::from(self.nodes[child as usize].variable) != variable {
            child = self.nodes[child as usize].sibling;
        }
        child
    }

    fn add_child(&mut self, parent: u32, cell: Cell) -> u32 {
        let child = self.free_nodes.pop().unwrap_or_else(|| {
            self.nodes.push(Node::default());
            self.counts.push(0);
            self.nodes.len() as u32 - 1
        });
        let (above, mut node) = (&mut self.nodes[parent as usize], Node { shortest: u16::MAX, ..Node::default() });
        if let Some(variable) = cell.as_variable() {
            node.variable = variable as u16;
            node.sibling = std::mem::replace(&mut above.first_variable, child);
        } else if let Some(edge) = above.symbols.iter_mut().find(|(_, child)| *child == NONE) {
            *edge = (cell.code(), child);
        } else {
            above.wide |= bit(cell.code());
            self.wide.insert((parent, cell.code()), child);
        }
        self.nodes[child as usize] = node;
        child
    }

    fn remove_child(&mut self, parent: u32, cell: Cell, child: u32) {
        self.free_nodes.push(child);
        let next = self.nodes[child as usize].sibling;
        let above = &mut self.nodes[parent as usize];
        if !cell.is_variable() {
            match above.symbols.iter_mut().find(|edge| edge.1 == child) {
                Some(edge) => edge.1 = NONE,
                None => _ = self.wide.remove(&(parent, cell.code())),
            }
        } else if above.first_variable == child {
            above.first_variable = next;
        } else {
            let mut before = above.first_variable as usize;
            while self.nodes[before].sibling != child {
                before = self.nodes[before].sibling as usize;
            }
            self.nodes[before].sibling = next;
        }
    }

    /// Files a value under a normalized term.
    pub fn insert(&mut self, term: &Term, value: T) {
        if term.len() > MAX_LENGTH {
            return;
        }
        self.most_variables = self.most_variables.max(term.variable_count() as usize);
        self.counts[0] += 1;
        let mut node = 0;
        for (following, &cell) in (0..term.len()).rev().zip(term) {
            node = match self.child(node, cell) {
                NONE => self.add_child(node, cell),
                child => child,
            };
            self.counts[node as usize] += 1;
            let shortest = &mut self.nodes[node as usize].shortest;
            *shortest = (following as u16).min(*shortest);
        }
        let leaf = &mut self.nodes[node as usize].first_variable;
        if *leaf == NONE {
            *leaf = self.free_leaves.pop().unwrap_or_else(|| {
                self.leaves.push(Vec::with_capacity(1));
                self.leaves.len() as u32 - 1
            });
        }
        self.leaves[*leaf as usize].push(value);
    }

    /// Takes out one value that was filed under this term.
    pub fn remove(&mut self, term: &Term, is_it: impl Fn(&T) -> bool) {
        if term.len() > MAX_LENGTH {
            return;
        }
        let mut path = vec![0];
        for &cell in term {
            path.push(self.child(path[path.len() - 1], cell));
        }
        let leaf = self.nodes[path[term.len()] as usize].first_variable;
        let values = &mut self.leaves[leaf as usize];
        values.remove(values.iter().position(is_it).expect("the value was filed"));
        if values.is_empty() {
            self.free_leaves.push(leaf);
        }
        self.counts[0] -= 1;
        for (edge, &cell) in path.windows(2).zip(term).rev() {
            self.counts[edge[1] as usize] -= 1;
            if self.counts[edge[1] as usize] == 0 {
                self.remove_child(edge[0], cell, edge[1]);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.counts[0] == 0
    }

    pub fn memory(&self) -> usize {
        self.nodes.capacity() * (size_of::<Node>() + 4) + self.leaves.capacity() * (32 + size_of::<T>())
    }

    /// The first value that `accept` takes among those of the terms that subsume `query`. It is given the position
    /// in the query of each variable's value.
    #[inline]
    pub fn find(&self, query: &Term, walk: &mut Walk, mut accept: impl FnMut(&T, &[u32]) -> bool) -> Option<&T> {
        if walk.values.len() < self.most_variables {
            walk.values.resize(self.most_variables, 0);
        }
        walk.choices.clear();
        let (mut node, mut at, mut bound) = (0, 0, 0);
        loop {
            // Symbols first, for as long as they lead on.
            loop {
                walk.work += 1;
                let first = self.nodes[node as usize].first_variable;
                let Some(cell) = query.get(at) else {
                    match self.leaves[first as usize].iter().find(|value| accept(value, &walk.values)) {
                        Some(value) => return Some(value),
                        None => break,
                    }
                };
                if first != NONE {
                    walk.choices.push(Choice { child: first, at: at as u32, bound });
                }
                if cell.is_variable() {
                    break;
                }
                (node, at) = (self.symbol_child(node, cell.code()), at + 1);
                if node == NONE || usize::from(self.nodes[node as usize].shortest) > query.len() - at {
                    break;
                }
            }
            (node, at, bound) = self.backtrack(query, walk)?;
        }
    }

    /// The next child under a variable that fits, with the position and the number of bound variables after it.
    #[inline]
    fn backtrack(&self, query: &Term, walk: &mut Walk) -> Option<(u32, usize, u32)> {
        loop {
            let Choice { mut child, at, bound } = walk.choices.pop()?;
            let next = at as usize + query[at as usize].span();
            while child != NONE {
                let Node { sibling, variable, shortest, .. } = self.nodes[child as usize];
                let (value, is_new) = (&mut walk.values[usize::from(variable)], u32::from(variable) == bound);
                if usize::from(shortest) <= query.len() - next
                    && (is_new || are_equal(query, *value as usize, at as usize))
                {
                    if is_new {
                        *value = at;
                    }
                    if sibling != NONE {
                        walk.choices.push(Choice { child: sibling, at, bound });
                    }
                    return Some((child, next, bound + u32::from(is_new)));
                }
                child = sibling;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::superposition::tests::Reader;

    #[test]
    fn a_node_is_half_a_cache_line() {
        assert_eq!(size_of::<Node>(), 32);
    }

    #[test]
    fn the_trie_agrees_with_a_linear_scan_as_terms_come_and_go() {
        let (mut reader, mut trie, mut filed, mut hits) = (Reader::default(), Trie::default(), Vec::new(), 0);
        for number in 0..2_000 {
            let term = reader.random_term(3).normalized();
            trie.insert(&term, number);
            filed.push((number, term));
            if number % 3 > 0 {
                let (gone, term) = filed.remove(reader.rng.usize(..filed.len()));
                trie.remove(&term, |&value| value == gone);
            }
            let (query, mut found) = (reader.random_term(4), Vec::new());
            trie.find(&query, &mut Walk::default(), |&value, _| {
                found.push(value);
                false
            });
            found.sort_unstable();
            let expected = filed.iter().filter(|(_, term)| term.subsumes(&query)).map(|&(number, _)| number);
            assert_eq!(found, expected.collect::<Vec<_>>());
            hits += found.len();
        }
        assert!(hits > 2_000);
    }
}
