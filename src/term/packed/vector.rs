//! Detachment inside vector registers, for two graphs with 63 nodes between them.
//!
//! Each lane is a node, so one permutation follows an argument or a link from all nodes at once. That takes AVX-512
//! VBMI, and makes detachment two to three times as fast as in `scalar.rs`.

use super::detacher::{Conclusion, Detached};
use super::forms::Graph;
use super::processor::{from_bytes, to_bytes};
use super::{FIRST_CONSTANT, FIRST_UNARY};
use std::arch::x86_64::*;

const LANES: usize = 64;
/// The size of a node that is too large to count, or is not counted yet.
const UNKNOWN: u8 = u8::MAX;

type Lanes = __m512i;

#[inline(always)]
fn load(bytes: &[u8]) -> Lanes {
    from_bytes(*bytes.first_chunk().expect("a margin"))
}

#[inline(always)]
fn numbers() -> Lanes {
    from_bytes(std::array::from_fn(|lane| lane as u8))
}

#[inline(always)]
fn first_lanes(count: usize) -> u64 {
    if count >= LANES { u64::MAX } else { (1 << count) - 1 }
}

/// The unified premises. The arguments of a node stand for their classes.
#[derive(Clone, Copy)]
struct Nodes {
    codes: Lanes,
    left: Lanes,
    right: Lanes,
    used: u64,
}

#[inline]
#[target_feature(enable = "avx512vbmi,bmi1")]
fn all(byte: u8) -> Lanes {
    _mm512_set1_epi8(byte as i8)
}

/// What a table has for each lane's node. The two top bits of a node are ignored.
#[inline]
#[target_feature(enable = "avx512vbmi,bmi1")]
fn look_up(table: Lanes, nodes: Lanes) -> Lanes {
    _mm512_permutexvar_epi8(nodes, table)
}

/// Joins the classes of two nodes, each of which fills all lanes. The greater stands for the class.
#[inline]
#[target_feature(enable = "avx512vbmi,bmi1")]
fn join(classes: Lanes, a: Lanes, b: Lanes) -> Lanes {
    let (a, b) = (look_up(classes, a), look_up(classes, b));
    _mm512_mask_mov_epi8(classes, _mm512_cmpeq_epi8_mask(classes, _mm512_min_epu8(a, b)), _mm512_max_epu8(a, b))
}

#[inline]
#[target_feature(enable = "avx512vbmi,bmi1")]
pub fn detach(major: Graph, minor: Graph, limit: usize, out: &mut Conclusion) -> Option<Detached> {
    if usize::from(major.form.nodes) + usize::from(minor.form.nodes) >= LANES {
        return None;
    }
    let Some(nodes) = unify(major, minor) else { return Some(Detached::Clash) };
    let sizes = settle(nodes, |left, right| _mm512_adds_epu8(_mm512_adds_epu8(left, all(1)), right));
    let size = to_bytes(sizes)[usize::from(major.form.consequent) % LANES];
    let has_unknown = |values| _mm512_cmpeq_epi8_mask(values, all(UNKNOWN)) != 0;
    if usize::from(size) > limit {
        return Some(Detached::TooLarge);
    }
    if has_unknown(sizes) && has_unknown(settle(nodes, |left, right| _mm512_or_si512(left, right))) {
        return Some(Detached::Clash);
    }
    if size == UNKNOWN {
        return None;
    }
    write(nodes, sizes, major.form.consequent, size.into(), out);
    Some(Detached::Result)
}

/// Without the occurs check. The minor's nodes follow the major's.
#[inline]
#[target_feature(enable = "avx512vbmi,bmi1")]
fn unify(major: Graph, minor: Graph) -> Option<Nodes> {
    let offset = major.form.nodes;
    let majors = first_lanes(usize::from(offset) + 1) & !1;
    let used = first_lanes(usize::from(offset + minor.form.nodes) + 1) & !1;
    let (first, second) = (major.columns(1), minor.columns(usize::from(offset) + 1));
    let column = |number: usize| {
        _mm512_maskz_mov_epi8(used, _mm512_mask_mov_epi8(load(second[number]), majors, load(first[number])))
    };
    let shifted =
        |nodes| _mm512_mask_add_epi8(nodes, _mm512_mask_test_epi8_mask(!majors, nodes, nodes), nodes, all(offset));
    let (codes, left, right) = (column(0), shifted(column(1)), shifted(column(2)));

    // A symbol outranks every variable.
    let symbols = _mm512_cmpge_epu8_mask(codes, all(FIRST_CONSTANT));
    let mut classes = _mm512_mask_add_epi8(numbers(), symbols, numbers(), all(LANES as u8));
    let (inner, mut fringe) = major.form.overlap(minor.form);
    while fringe != 0 {
        let position = fringe.trailing_zeros() as usize;
        classes = join(classes, all(major.top()[position]), all(minor.top()[position] + offset));
        fringe &= fringe - 1;
    }

    // Nodes of one class must have their arguments in one class.
    let compounds = _mm512_cmpge_epu8_mask(codes, all(FIRST_UNARY));
    let (left, right) = loop {
        let own = (look_up(classes, left), look_up(classes, right));
        let due = (look_up(own.0, classes), look_up(own.1, classes));
        let wrong = (
            _mm512_mask_cmpneq_epi8_mask(compounds, own.0, due.0),
            _mm512_mask_cmpneq_epi8_mask(compounds, own.1, due.1),
        );
        if wrong == (0, 0) {
            break own;
        }
        // Where nothing is wrong this picks lane 0, which is no node.
        let lanes = (all(wrong.0.trailing_zeros() as u8), all(wrong.1.trailing_zeros() as u8));
        classes = join(classes, look_up(own.0, lanes.0), look_up(due.0, lanes.0));
        classes = join(classes, look_up(own.1, lanes.1), look_up(due.1, lanes.1));
    };

    let tops = (load(major.top_and_margin()), _mm512_add_epi8(load(minor.top_and_margin()), all(offset)));
    let clashes = _mm512_mask_cmpneq_epi8_mask(inner.into(), look_up(codes, tops.0), look_up(codes, tops.1))
        | _mm512_mask_cmpneq_epi8_mask(symbols, codes, look_up(codes, classes));
    (clashes == 0).then_some(Nodes { codes, left, right, used })
}

/// Works out a value for each node from those of its arguments. What lies on or above a cycle stays unknown.
#[inline]
#[target_feature(enable = "avx512vbmi,bmi1")]
fn settle(nodes: Nodes, value: impl Fn(Lanes, Lanes) -> Lanes) -> Lanes {
    let step =
        |values| _mm512_maskz_mov_epi8(nodes.used, value(look_up(values, nodes.left), look_up(values, nodes.right)));
    let mut values = _mm512_maskz_mov_epi8(nodes.used, all(UNKNOWN));
    // The end of a loop is mispredicted, so most formulas should be through at its first test.
    for _ in 0..6 {
        values = step(values);
    }
    loop {
        let before = step(step(step(values)));
        values = step(before);
        if _mm512_cmpneq_epi8_mask(before, values) == 0 {
            return values;
        }
    }
}

/// Each lane goes down from the root to the node of its own cell.
#[inline]
#[target_feature(enable = "avx512vbmi,bmi1")]
fn write(nodes: Nodes, sizes: Lanes, root: u8, length: usize, out: &mut Conclusion) {
    let (left_sizes, mut depths) = (look_up(sizes, nodes.left), all(0));
    // The number that each node has got as a variable.
    let (mut names, mut count) = (all(UNKNOWN), 0);
    for start in (0..length).step_by(LANES) {
        let cells = first_lanes(length - start);
        let (mut at, mut rest) = (all(root), _mm512_maskz_add_epi8(cells, numbers(), all(start as u8)));
        let mut depth = all(0);
        while _mm512_test_epi8_mask(rest, rest) != 0 {
            for _ in 0..4 {
                let (going, skipped) = (_mm512_test_epi8_mask(rest, rest), look_up(left_sizes, at));
                let turning = _mm512_cmpgt_epu8_mask(rest, skipped);
                let below = _mm512_mask_permutexvar_epi8(at, going, at, nodes.left);
                at = _mm512_mask_permutexvar_epi8(below, turning, at, nodes.right);
                rest = _mm512_subs_epu8(rest, all(1));
                rest = _mm512_mask_sub_epi8(rest, turning, rest, skipped);
                depth = _mm512_mask_add_epi8(depth, going, depth, all(1));
            }
        }
        let codes = look_up(nodes.codes, at);
        let variables = _mm512_mask_cmplt_epu8_mask(cells, codes, all(FIRST_CONSTANT));
        let mut unnamed = _mm512_mask_cmpeq_epi8_mask(variables, look_up(names, at), all(UNKNOWN));
        let found = to_bytes(at);
        while unnamed != 0 {
            let variable = all(found[unnamed.trailing_zeros() as usize]);
            names = _mm512_mask_mov_epi8(names, _mm512_cmpeq_epi8_mask(numbers(), variable), all(count));
            unnamed &= !_mm512_cmpeq_epi8_mask(at, variable);
            count += 1;
        }
        out.term.spans[start..start + LANES].copy_from_slice(&to_bytes(look_up(sizes, at)).map(u16::from));
        out.term.codes[start..start + LANES]
            .copy_from_slice(&to_bytes(_mm512_mask_permutexvar_epi8(codes, variables, at, names)));
        depths = _mm512_max_epu8(depths, depth);
    }
    out.term.end_at(length);
    out.variables = count.into();
    out.height = to_bytes(depths).into_iter().max().unwrap_or(0).into();
}
