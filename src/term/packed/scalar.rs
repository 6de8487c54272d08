//! Detachment on any processor, and for any two graphs.
//!
//! The graphs are copied side by side, which renames them apart and undoes the last attempt. Nodes that must be equal
//! are linked, so unification ends even on a cycle, and the occurs check can wait until a result is wanted. The loops
//! choose without branching where they can, since what they meet cannot be predicted.

use super::detacher::{Conclusion, Detached};
use super::forms::Graph;
use super::{Code, FIRST_BINARY, FIRST_CONSTANT, FIRST_UNARY, MARGIN};
use std::hint::select_unpredictable as either;

/// The major has the first half, and the minor the second.
const NODES: usize = 2 * MINOR;
const MINOR: usize = 256;
/// A link or a step down adds two entries at most.
const STACK: usize = 4 * NODES;
/// A longer or deeper result is checked for cycles before it is written further.
const LARGE: usize = 150;
const DEEP: u16 = 20;
const UNLINKED: [u16; NODES] = {
    let (mut links, mut node) = ([0; NODES], 0);
    while node < NODES {
        links[node] = node as u16;
        node += 1;
    }
    links
};

pub struct Scalar {
    /// The codes, the left arguments and the right ones.
    columns: [[u8; NODES]; 3],
    links: [u16; NODES],
    /// Each entry is two nodes, or a node and its depth.
    stack: [[u16; 2]; STACK],
    /// Notes on nodes for one walk. One below `epoch` is stale, so none is ever cleared.
    notes: [u64; NODES],
    epoch: u64,
    /// The minor's root, if the premises of the last attempt unify.
    root: Option<usize>,
}

impl Default for Scalar {
    fn default() -> Self {
        let stack = [[0; 2]; STACK];
        Self { columns: [[0; NODES]; 3], links: UNLINKED, stack, notes: [0; NODES], epoch: 0, root: None }
    }
}

impl Scalar {
    pub fn detach(&mut self, major: Graph, minor: Graph, limit: usize, out: &mut Conclusion) -> Detached {
        let root = major.form.consequent.into();
        if !self.unify(major, minor) {
            return Detached::Clash;
        }
        if limit > LARGE {
            if self.write(root, LARGE, DEEP, out) {
                return Detached::Result;
            }
            if !self.is_acyclic() {
                return Detached::Clash;
            }
        }
        if self.write(root, limit, u16::MAX, out) { Detached::Result } else { Detached::TooLarge }
    }

    #[inline(always)]
    fn load(&mut self, graph: Graph, offset: usize) {
        for start in (0..=usize::from(graph.form.nodes)).step_by(MARGIN) {
            let place = offset + start..offset + start + MARGIN;
            for (column, bytes) in self.columns.iter_mut().zip(graph.columns(1)) {
                column[place.clone()].copy_from_slice(&bytes[start..start + MARGIN]);
            }
            self.links[place.clone()].copy_from_slice(&UNLINKED[place]);
        }
    }

    /// The node that stands for all that are linked with one. The remainder tells the compiler that it is in range.
    #[inline(always)]
    fn follow(&self, node: usize) -> usize {
        let link = |node: usize| usize::from(self.links[node]) % NODES;
        // Two steps nearly always suffice.
        let mut node = link(link(node % NODES));
        while link(node) != node {
            node = link(node);
        }
        node
    }

    #[inline(always)]
    fn code(&self, node: usize) -> Code {
        self.columns[0][node]
    }

    #[inline(always)]
    fn arguments(&self, node: usize) -> [u16; 2] {
        [1, 2].map(|column| (node & MINOR) as u16 | u16::from(self.columns[column][node]))
    }

    /// Stacks an entry for each argument of a code, so that the first comes off first. Returns the new count.
    #[inline(always)]
    fn push(&mut self, mut count: usize, code: Code, [first, second]: [[u16; 2]; 2]) -> usize {
        self.stack[count % STACK] = second;
        count += usize::from(code >= FIRST_BINARY);
        self.stack[count % STACK] = first;
        count + usize::from(code >= FIRST_UNARY)
    }

    #[inline(always)]
    pub fn unify(&mut self, major: Graph, minor: Graph) -> bool {
        self.load(major, 0);
        self.load(minor, MINOR);
        self.root = None;
        let nodes = |position: usize| [major.top()[position].into(), MINOR as u16 + u16::from(minor.top()[position])];
        let (inner, fringe) = major.form.overlap(minor.form);
        let (mut positions, mut count, mut clashes) = (inner | fringe, 0, false);
        while positions != 0 {
            let position = positions.trailing_zeros() as usize;
            let (pair @ [a, b], is_inner) = (nodes(position), inner >> position & 1 == 1);
            clashes |= is_inner & (self.code(a.into()) != self.code(b.into()));
            self.stack[count] = pair;
            count += usize::from(!is_inner);
            positions &= positions - 1;
        }
        while count > 0 && !clashes {
            count -= 1;
            let [a, b] = self.stack[count % STACK].map(|node| self.follow(node.into()));
            let (from, to) = either(self.code(b) < FIRST_CONSTANT, (b, a), (a, b));
            self.links[from] = to as u16;
            clashes = (self.code(from) >= FIRST_CONSTANT) & (self.code(a) != self.code(b));
            let ([a_left, a_right], [b_left, b_right]) = (self.arguments(a), self.arguments(b));
            count = self.push(count, either(a == b, 0, self.code(from)), [[a_left, b_left], [a_right, b_right]]);
        }
        self.root = (!clashes).then_some(nodes(0)[1].into());
        !clashes
    }

    fn forget_notes(&mut self) {
        self.epoch += NODES as u64;
    }

    #[inline(always)]
    fn write(&mut self, root: usize, limit: usize, deepest: u16, out: &mut Conclusion) -> bool {
        self.forget_notes();
        let (mut count, mut length, mut height, mut fresh) = (0, 0, 0, self.epoch);
        let (mut node, mut depth) = (root, 0);
        loop {
            if (length == limit) | (depth == deepest) {
                return false;
            }
            node = self.follow(node);
            let (code, [left, right]) = (self.code(node), self.arguments(node));
            if code >= FIRST_UNARY {
                out.term.codes[length] = code;
                (node, depth, length) = (left.into(), depth + 1, length + 1);
                self.stack[count % STACK] = [right, depth];
                count += usize::from(code >= FIRST_BINARY);
                continue;
            }
            let (note, is_variable) = (&mut self.notes[node], code < FIRST_CONSTANT);
            let is_new = is_variable & (*note < self.epoch);
            *note = either(is_new, fresh, *note);
            fresh += u64::from(is_new);
            out.term.codes[length] = either(is_variable, *note as Code, code);
            (length, height) = (length + 1, height.max(depth));
            if count == 0 {
                break;
            }
            count -= 1;
            (node, depth) = (self.stack[count % STACK][0].into(), self.stack[count % STACK][1]);
        }
        out.term.end_at(length);
        (out.variables, out.height) = ((fresh - self.epoch) as u32, height.into());
        out.variables <= FIRST_CONSTANT.into()
    }

    /// The occurs check for the last unification, which is that the minor has a finite instance.
    pub fn is_acyclic(&mut self) -> bool {
        const ENTER: u16 = 0;
        const LEAVE: u16 = 1;
        let Some(root) = self.root else { return false };
        self.forget_notes();
        let (entered, left, mut count) = (self.epoch, self.epoch + 1, 1);
        self.stack[0] = [root as u16, ENTER];
        while count > 0 {
            count -= 1;
            let [node, action] = self.stack[count];
            let node = self.follow(node.into());
            if (action == ENTER) & (self.notes[node] == entered) {
                return false;
            }
            let opens = (action == ENTER) & (self.notes[node] != left) & (self.code(node) >= FIRST_UNARY);
            self.notes[node] = either(opens, entered, left);
            self.stack[count] = [node as u16, LEAVE];
            let arguments = self.arguments(node).map(|argument| [argument, ENTER]);
            count = self.push(count + usize::from(opens), either(opens, self.code(node), 0), arguments);
        }
        true
    }
}
