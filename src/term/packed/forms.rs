//! Packed terms as graphs with shared subterms, for a [`Detacher`](super::Detacher), and a summary of their top.

use super::{Code, FIRST_BINARY, FIRST_CONSTANT, FIRST_UNARY, MARGIN, Packed};

/// A node's number in its graph, from 1. A missing argument is 0.
pub type Node = u8;

/// The positions in a summary. The root is 0, and from the formula below it they are numbered as in a heap.
pub const TOP: usize = 32;
/// With these limits a sum of products fits in 16 bits.
const MOST_OCCURRENCES: u8 = 15;
const MOST_CELLS: u16 = 127;
const SHARING_BITS: u32 = 10;

/// A minor premise; or a major, which is an antecedent and what follows from it.
#[derive(Clone, Copy)]
pub struct Form {
    /// Where its bytes start: the node at each position of the top, and then the codes, left and right arguments.
    start: u32,
    pub(super) nodes: Node,
    pub(super) consequent: Node,
    consequent_size: u16,
    /// Sets of positions: all, those with one and two arguments, and those whose arguments are in the top too.
    present: u32,
    unary: u32,
    binary: u32,
    inner: u32,
    /// In a minor, the cells below each position. In a major, how often the variable there occurs in the consequent.
    growth: [u8; TOP],
}

impl Form {
    /// Its distinct subterms.
    pub fn nodes(&self) -> usize {
        self.nodes.into()
    }

    /// The two tops show that a result has at least so many cells. If they clash, it is more than any limit.
    #[inline(always)]
    pub fn least_result(&self, minor: &Self) -> usize {
        let mut size = 0_u16;
        for position in 0..TOP {
            size += u16::from(self.growth[position]) * u16::from(minor.growth[position]);
        }
        let clashes = self.unary & minor.binary | self.binary & minor.unary;
        if clashes == 0 { usize::from(self.consequent_size) + usize::from(size) } else { usize::MAX }
    }

    /// The positions where two tops must have the same symbol, and those below where they must be unified.
    #[inline(always)]
    pub(super) fn overlap(&self, other: &Self) -> (u32, u32) {
        let inner = self.inner & other.inner;
        (inner, self.present & other.present & !inner)
    }
}

/// A form with the place where its graph is.
#[derive(Clone, Copy)]
pub struct Graph<'f> {
    pub(super) form: &'f Form,
    bytes: &'f [u8],
}

impl<'f> Graph<'f> {
    #[inline(always)]
    pub(super) fn top(self) -> &'f [Node; TOP] {
        self.bytes[self.form.start as usize..].first_chunk().expect("a whole top")
    }

    #[inline(always)]
    pub(super) fn top_and_margin(self) -> &'f [u8] {
        &self.bytes[self.form.start as usize..]
    }

    /// The codes, left arguments and right arguments, each with node 1 at `first`, and with anything around them.
    #[inline(always)]
    pub(super) fn columns(self, first: usize) -> [&'f [u8]; 3] {
        let (start, length) = (self.form.start as usize + TOP - first, usize::from(self.form.nodes));
        [&self.bytes[start..], &self.bytes[start + length..], &self.bytes[start + 2 * length..]]
    }
}

pub struct Forms {
    bytes: Vec<u8>,
    /// The node of each cell of the last term.
    cells: Vec<Node>,
    /// By a hash, the last node with some contents. A miss only costs a node more.
    sharing: Box<[Node; 1 << SHARING_BITS]>,
}

impl Default for Forms {
    fn default() -> Self {
        Self { bytes: vec![0; 2 * MARGIN], cells: Vec::new(), sharing: Box::new([0; 1 << SHARING_BITS]) }
    }
}

impl Forms {
    #[inline(always)]
    pub fn graph<'f>(&'f self, form: &'f Form) -> Graph<'f> {
        Graph { form, bytes: &self.bytes }
    }

    /// Nothing if it has too many distinct subterms.
    pub fn add_minor(&mut self, minor: &Packed) -> Option<Form> {
        self.add(minor, |at| (minor.spans[at] - 1).min(MOST_CELLS) as u8)
    }

    pub fn add_major(&mut self, major: &Packed) -> Option<Form> {
        let mut counts = [0_u8; 256];
        for &code in &major.codes()[major.split()..] {
            counts[usize::from(code)] = counts[usize::from(code)].saturating_add(Code::from(code < FIRST_CONSTANT));
        }
        let mut form =
            self.add(major, |at| std::mem::take(&mut counts[usize::from(major.codes[at])]).min(MOST_OCCURRENCES))?;
        (form.consequent, form.consequent_size) = (self.cells[major.split()], major.spans[major.split()]);
        Some(form)
    }

    fn add(&mut self, packed: &Packed, mut growth: impl FnMut(usize) -> u8) -> Option<Form> {
        let mut contents = [[0; 4]; 257];
        let nodes = self.share(packed, &mut contents)?;
        let start = u32::try_from(self.bytes.len() - MARGIN).ok()?;
        let mut form = Form {
            start,
            nodes,
            consequent: 0,
            consequent_size: 0,
            present: 1,
            unary: 0,
            binary: 0,
            inner: 1,
            growth: [0; TOP],
        };
        let (mut top, mut cells, mut pending) = ([self.cells[0]; TOP], [0; 2 * TOP], 1_u64 << 1);
        cells[1] = usize::from((FIRST_UNARY..FIRST_BINARY).contains(&packed.codes[0]));
        while let position @ ..TOP = pending.trailing_zeros() as usize {
            let at = cells[position];
            let (is_compound, is_binary) = (packed.codes[at] >= FIRST_UNARY, packed.codes[at] >= FIRST_BINARY);
            (top[position], form.growth[position]) = (self.cells[at], growth(at));
            form.present |= 1 << position;
            form.unary |= u32::from(is_compound & !is_binary) << position;
            form.binary |= u32::from(is_binary) << position;
            (cells[2 * position], cells[2 * position + 1]) = (at + 1, at + 1 + usize::from(packed.spans[at + 1]));
            pending = pending & (pending - 1) | (u64::from(is_compound) | u64::from(is_binary) << 1) << (2 * position);
        }
        form.inner |= (form.unary | form.binary) & ((1 << (TOP / 2)) - 1);
        self.bytes.truncate(start as usize);
        self.bytes.extend_from_slice(&top);
        for column in 0..3 {
            self.bytes.extend(contents[1..=nodes.into()].iter().map(|node| node[column]));
        }
        self.bytes.extend_from_slice(&[0; MARGIN]);
        Some(form)
    }

    /// Gives each cell a node, whose contents are its code and arguments. Returns the number of nodes.
    fn share(&mut self, packed: &Packed, contents: &mut [[u8; 4]; 257]) -> Option<Node> {
        let (mut variables, mut count) = ([0; 256], 0);
        self.cells.clear();
        self.cells.resize(packed.length + 1, 0);
        for (at, &code) in packed.codes().iter().enumerate().rev() {
            let left = self.cells[at + 1] * Node::from(code >= FIRST_UNARY);
            let right = self.cells[at + 1 + usize::from(packed.spans[at + 1])] * Node::from(code >= FIRST_BINARY);
            let content = [code, left, right, 1];
            let hash = u32::from_le_bytes(content).wrapping_mul(0x9e37_79b1) >> (u32::BITS - SHARING_BITS);
            // A variable must never get a second node.
            let last = std::hint::select_unpredictable(
                code < FIRST_UNARY,
                &mut variables[usize::from(code)],
                &mut self.sharing[hash as usize],
            );
            let is_new = (usize::from(*last) > count) | (contents[usize::from(*last)] != content);
            contents[count + 1] = content;
            count += usize::from(is_new);
            *last = std::hint::select_unpredictable(is_new, Node::try_from(count).ok()?, *last);
            self.cells[at] = *last;
        }
        Some(count as Node)
    }

    /// Takes over other graphs, and points their forms here. Nothing if that makes too many.
    pub fn append<'f>(&mut self, other: &Self, forms: impl Iterator<Item = &'f mut Form>) -> Option<()> {
        u32::try_from(self.bytes.len() + other.bytes.len()).ok()?;
        self.bytes.truncate(self.bytes.len() - MARGIN);
        forms.for_each(|form| form.start += (self.bytes.len() - MARGIN) as u32);
        self.bytes.extend_from_slice(&other.bytes[MARGIN..]);
        Some(())
    }

    pub fn clear(&mut self) {
        self.bytes.truncate(2 * MARGIN);
    }

    pub fn memory(&self) -> usize {
        self.bytes.capacity()
    }
}
