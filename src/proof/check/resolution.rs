//! Checks a detachment, or any other unit-resulting step, by unification on a term graph.

use crate::problem::Literal;
use crate::term::{Flat, Head, Symbol, Term};
use rustc_hash::FxHashMap;

/// The place of the conclusion among the literals of the nucleus, such that its negation there and the units
/// around it refute the nucleus. For the empty conclusion, the place is past the end.
pub fn place(conclusion: &[Literal], nucleus: &[Literal], units: &[&[Literal]]) -> Option<usize> {
    if conclusion.len() > 1
        || units.iter().any(|unit| unit.len() != 1)
        || units.len() + conclusion.len() != nucleus.len()
    {
        return None;
    }
    let units: Vec<_> = units.iter().map(|unit| (unit[0].positive, &unit[0].atom[..], false)).collect();
    let Some(claim) = conclusion.first() else { return refutes(nucleus, &units).then_some(nucleus.len()) };
    (0..nucleus.len()).filter(|&place| nucleus[place].positive == claim.positive).find(|&place| {
        let mut units = units.clone();
        units.insert(place, (!claim.positive, &claim.atom, true));
        refutes(nucleus, &units)
    })
}

/// A unit is its sign, its atom, and whether its variables are fixed.
fn refutes(nucleus: &[Literal], units: &[(bool, &Term, bool)]) -> bool {
    let (mut graph, mut shared) = (Graph::default(), FxHashMap::default());
    let unified = nucleus.iter().zip(units).all(|(literal, &(positive, atom, fixed))| {
        let left = graph.add(&literal.atom, &mut shared, false);
        let right = graph.add(atom, &mut FxHashMap::default(), fixed);
        literal.positive != positive && graph.unify(left, right)
    });
    unified && graph.is_acyclic()
}

enum Node {
    Variable,
    /// A variable of the conclusion, which is equal to nothing but itself.
    Fixed,
    Application(Symbol, Vec<usize>),
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    merged_into: Vec<usize>,
}

impl Graph {
    fn push(&mut self, node: Node) -> usize {
        self.merged_into.push(self.nodes.len());
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn add(&mut self, term: &Term, variables: &mut FxHashMap<u32, usize>, fixed: bool) -> usize {
        let mut done = Vec::new();
        for subterm in term.subterms().rev() {
            let node = match subterm[0].head() {
                Head::Variable(name) => *variables
                    .entry(name)
                    .or_insert_with(|| self.push(if fixed { Node::Fixed } else { Node::Variable })),
                Head::Symbol(symbol) => {
                    let arguments = done.split_off(done.len() - subterm.arguments().count());
                    self.push(Node::Application(symbol, arguments))
                }
            };
            done.push(node);
        }
        done[0]
    }

    fn find(&mut self, mut node: usize) -> usize {
        while self.merged_into[node] != node {
            self.merged_into[node] = self.merged_into[self.merged_into[node]];
            node = self.merged_into[node];
        }
        node
    }

    fn unify(&mut self, left: usize, right: usize) -> bool {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.find(left), self.find(right));
            match (&self.nodes[left], &self.nodes[right]) {
                _ if left == right => {}
                (Node::Variable, _) => self.merged_into[left] = right,
                (_, Node::Variable) => self.merged_into[right] = left,
                (Node::Application(f, these), Node::Application(g, those)) if f == g => {
                    pending.extend(these.iter().copied().zip(those.iter().copied()));
                    self.merged_into[left] = right;
                }
                _ => return false,
            }
        }
        true
    }

    /// The occurs check: classes can be taken away, each once nothing is left above it, until none remains.
    fn is_acyclic(&mut self) -> bool {
        let class: Vec<usize> = (0..self.nodes.len()).map(|node| self.find(node)).collect();
        let below = |node: usize| match &self.nodes[node] {
            Node::Application(_, arguments) if class[node] == node => &arguments[..],
            _ => &[],
        };
        let mut above = vec![0_usize; class.len()];
        (0..class.len()).flat_map(below).for_each(|&argument| above[class[argument]] += 1);
        let mut free: Vec<usize> = (0..class.len()).filter(|&node| above[node] == 0).collect();
        while let Some(node) = free.pop() {
            for &argument in below(node) {
                above[class[argument]] -= 1;
                free.extend((above[class[argument]] == 0).then_some(class[argument]));
            }
        }
        above.iter().all(|&count| count == 0)
    }
}
