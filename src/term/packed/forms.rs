//! Packed terms, laid out to be loaded by a [`Detacher`](super::Detacher) and with a summary of their top.

use super::{Code, FIRST_BINARY, FIRST_CONSTANT, FIRST_UNARY, MAX_CELLS, Packed};

pub const BLOCK: usize = 32;
/// The positions in a summary. They are numbered as in a heap, from 1.
const TOP: usize = 32;

#[derive(Clone)]
pub struct Block {
    pub codes: [Code; BLOCK],
    pub spans: [u16; BLOCK],
    /// Where each cell's variable first occurs, or else the cell itself, as a position in the detacher.
    pub links: [u16; BLOCK],
}

/// A minor premise; or a major, which is an antecedent and what follows from it.
#[derive(Clone, Copy)]
pub struct Form {
    pub(super) first_block: u32,
    pub(super) length: u16,
    /// The cells of the antecedent, or of the minor.
    pub(super) split: u16,
    unary: u32,
    binary: u32,
    /// In a minor, the cells below each position. In a major, how often the variable there occurs in the consequent.
    growth: [u8; TOP],
}

impl Form {
    /// The cells of a major's consequent.
    pub fn consequent_size(&self) -> usize {
        usize::from(self.length - self.split)
    }

    /// Whether the two tops leave room for a result of at most `limit` cells.
    #[inline(always)]
    pub fn may_give(&self, minor: &Self, limit: usize) -> bool {
        let products = self.growth.iter().zip(&minor.growth).map(|(&count, &size)| u32::from(count) * u32::from(size));
        let clashes = self.unary & minor.binary | self.binary & minor.unary;
        (clashes == 0) & (self.consequent_size() + products.sum::<u32>() as usize <= limit)
    }
}

#[derive(Default)]
pub struct Forms {
    pub(super) blocks: Vec<Block>,
}

impl Forms {
    pub fn add_minor(&mut self, minor: &Packed) -> Form {
        let mut form = self.add(minor, MAX_CELLS);
        summarize(minor, &mut form, |at| minor.spans[at] - 1);
        form
    }

    pub fn add_major(&mut self, major: &Packed) -> Form {
        let (mut form, mut counts) = (self.add(major, 0), [0; 256]);
        major.codes()[major.split()..].iter().for_each(|&code| counts[usize::from(code)] += 1);
        counts[FIRST_CONSTANT.into()..].fill(0);
        summarize(major, &mut form, |at| std::mem::take(&mut counts[usize::from(major.codes[at])]));
        form
    }

    fn add(&mut self, packed: &Packed, offset: usize) -> Form {
        let (codes, first_block) = (packed.codes(), self.blocks.len() as u32);
        let (mut firsts, mut variables) = ([0; 256], 0);
        for (start, (codes, spans)) in
            (offset..).step_by(BLOCK).zip(codes.chunks(BLOCK).zip(packed.spans.chunks(BLOCK)))
        {
            let mut block = Block { codes: [0; BLOCK], spans: [0; BLOCK], links: [0; BLOCK] };
            for (at, (&code, &span)) in codes.iter().zip(spans).enumerate() {
                let is_repeated = code < variables;
                let first = &mut firsts[usize::from(code)];
                *first = std::hint::select_unpredictable(is_repeated, *first, (start + at) as u16);
                variables += Code::from((code == variables) & (code < FIRST_CONSTANT));
                (block.codes[at], block.spans[at], block.links[at]) = (code, span, *first);
            }
            self.blocks.push(block);
        }
        Form { first_block, length: codes.len() as u16, split: packed.spans[0], unary: 0, binary: 0, growth: [0; TOP] }
    }

    pub fn clear(&mut self) {
        self.blocks.clear();
    }

    pub fn memory(&self) -> usize {
        self.blocks.capacity() * size_of::<Block>()
    }
}

/// Notes the top of the first term, below its predicate.
fn summarize(packed: &Packed, form: &mut Form, mut growth: impl FnMut(usize) -> u16) {
    let mut cells = [0; 2 * TOP];
    cells[1] = usize::from((FIRST_UNARY..FIRST_BINARY).contains(&packed.codes[0]));
    let mut pending = 1_u64 << 1;
    while let position @ ..TOP = pending.trailing_zeros() as usize {
        let at = cells[position];
        let (is_compound, is_binary) = (packed.codes[at] >= FIRST_UNARY, packed.codes[at] >= FIRST_BINARY);
        form.growth[position] = growth(at).min(u8::MAX.into()) as u8;
        form.unary |= u32::from(is_compound & !is_binary) << position;
        form.binary |= u32::from(is_binary) << position;
        (cells[2 * position], cells[2 * position + 1]) = (at + 1, at + 1 + usize::from(packed.spans[at + 1]));
        pending = pending & (pending - 1) | (u64::from(is_compound) | u64::from(is_binary) << 1) << (2 * position);
    }
}
