//! Checks rewriting steps and axioms of equality by congruence closure.
//!
//! The variables of the conclusion are taken as constants, and its literals as false. The first parent, with
//! the same constants, must then be false too. The other parents are units, and may be used at any instance.

use crate::problem::Literal;
use crate::term::{Flat, Head, Symbol, Term, leaf};
use rustc_hash::{FxHashMap, FxHashSet};

/// Instances of the units may add this many terms.
const MAX_NEW_TERMS: usize = 200_000;

pub fn follows(conclusion: &[Literal], parents: &[&[Literal]]) -> bool {
    let mut terms = Terms::default();
    let (truth, mut false_atoms) = (terms.add(&leaf(Symbol::TRUE), None), Vec::new());
    let mut units = Vec::new();
    let mut assume = |terms: &mut Terms, atom: &Term, value: bool| match (terms.add(atom, None), value) {
        (atom, true) => terms.assert(atom, truth),
        (atom, false) => false_atoms.push(atom),
    };
    conclusion.iter().for_each(|literal| assume(&mut terms, &literal.atom, !literal.positive));
    for parent in parents.iter().skip(1) {
        let [unit] = parent else { return false };
        match unit.atom.sides() {
            Some((left, right)) if unit.positive => units.extend([(left, right), (right, left)]),
            _ => assume(&mut terms, &unit.atom, unit.positive),
        }
    }
    let main =
        parents.first().map(|main| main.iter().map(|l| (l.positive, terms.add(&l.atom, None))).collect::<Vec<_>>());
    let (limit, mut used) = (terms.nodes.len() + MAX_NEW_TERMS, FxHashSet::default());
    loop {
        terms.close();
        let is_true = |atom| terms.class(atom) == terms.class(truth) || terms.sides(atom).is_some_and(|(a, b)| a == b);
        let false_keys: FxHashSet<_> = false_atoms.iter().map(|&atom| terms.unordered(atom)).collect();
        let is_false = |&(positive, atom): &(bool, usize)| {
            if positive { false_keys.contains(&terms.unordered(atom)) } else { is_true(atom) }
        };
        if false_atoms.iter().any(|&atom| is_true(atom)) || main.as_ref().is_some_and(|main| main.iter().all(is_false))
        {
            return true;
        }
        if !terms.instantiate(&units, &mut used) || terms.nodes.len() > limit {
            return false;
        }
    }
}

#[derive(Default)]
struct Terms {
    nodes: Vec<(Head, Vec<usize>)>,
    lookup: FxHashMap<(Head, Vec<usize>), usize>,
    merged_into: Vec<usize>,
}

type Values = FxHashMap<u32, usize>;

impl Terms {
    fn add(&mut self, term: &Term, values: Option<&Values>) -> usize {
        let (mut done, mut open) = (Vec::new(), Vec::new());
        for (position, cell) in term.iter().enumerate() {
            match (cell.head(), values) {
                (Head::Variable(variable), Some(values)) => done.push(values[&variable]),
                (head, _) => open.push((head, position + cell.span(), done.len())),
            }
            while let Some((head, _, first)) = open.pop_if(|(_, end, _)| *end == position + 1) {
                let arguments = done.split_off(first);
                done.push(self.intern((head, arguments)));
            }
        }
        done[0]
    }

    fn intern(&mut self, node: (Head, Vec<usize>)) -> usize {
        *self.lookup.entry(node).or_insert_with_key(|node| {
            self.merged_into.push(self.nodes.len());
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    fn class(&self, mut node: usize) -> usize {
        while self.merged_into[node] != node {
            node = self.merged_into[node];
        }
        node
    }

    fn merge(&mut self, left: usize, right: usize) -> bool {
        let (left, right) = (self.class(left), self.class(right));
        self.merged_into[left.max(right)] = left.min(right);
        left != right
    }

    fn sides(&self, atom: usize) -> Option<(usize, usize)> {
        let (head, arguments) = &self.nodes[atom];
        (*head == Head::Symbol(Symbol::EQUAL)).then(|| (self.class(arguments[0]), self.class(arguments[1])))
    }

    /// The same for two atoms that mean the same, an equation and its mirror image among them.
    fn unordered(&self, atom: usize) -> (usize, Option<usize>) {
        self.sides(atom).map_or((self.class(atom), None), |(a, b)| (a.min(b), Some(a.max(b))))
    }

    fn assert(&mut self, atom: usize, truth: usize) {
        let (left, right) = self.sides(atom).unwrap_or((atom, truth));
        self.merge(left, right);
    }

    fn close(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            let mut signatures = FxHashMap::default();
            for node in 0..self.nodes.len() {
                let (head, arguments) = &self.nodes[node];
                let signature = (*head, arguments.iter().map(|&argument| self.class(argument)).collect::<Vec<_>>());
                let twin = *signatures.entry(signature).or_insert(node);
                changed |= self.merge(node, twin);
            }
        }
    }

    fn matches(&self, pattern: &Term, node: usize, values: &mut Values) -> bool {
        if pattern[0].symbol().is_some() && pattern[0].head() != self.nodes[node].0 {
            return false;
        }
        let mut pending = vec![node];
        pattern.iter().all(|cell| {
            let Some(node) = pending.pop() else { return false };
            let (head, arguments) = &self.nodes[node];
            match cell.head() {
                Head::Variable(variable) => self.class(*values.entry(variable).or_insert(node)) == self.class(node),
                symbol => {
                    pending.extend(arguments.iter().rev());
                    symbol == *head
                }
            }
        })
    }

    /// Applies each equation to each term once, and says whether any applied.
    fn instantiate(&mut self, equations: &[(&Term, &Term)], used: &mut FxHashSet<(usize, usize)>) -> bool {
        let before = used.len();
        for node in 0..self.nodes.len() {
            for (number, (left, right)) in
                equations.iter().enumerate().filter(|(_, (left, _))| left[0].symbol().is_some())
            {
                let mut values = Values::default();
                let fits = self.matches(left, node, &mut values) && right.variables().all(|v| values.contains_key(&v));
                if fits && used.insert((node, number)) {
                    let result = self.add(right, Some(&values));
                    self.merge(node, result);
                }
            }
        }
        used.len() > before
    }
}
