//! The paper's properties of the subproofs of a proof, and its enumerations of D-terms.

mod bare_dterms;
pub mod enumeration;
mod formulas;
mod minima;
mod structure;

pub use enumeration::Level;

use crate::error::{Error, Result};
use crate::proof::{NodeId, Occurrence, Occurrences, Proof};
use crate::search::Board;
use crate::shorten::Reduction;
use crate::shorten::reductions::{Finder, MAX_IPTS, MAX_SUBPROOFS};
use std::time::{Duration, Instant};

/// The regularities of larger subproofs are left open once they have taken this long.
const TIME_FOR_REGULARITY: Duration = Duration::from_secs(4);
/// What a cell says when its value is out of reach.
pub const UNKNOWN: &str = "?";

/// The columns, with their meanings.
pub const PROPERTIES: [(&str, &str); 23] = [
    ("DC", "compacted size"),
    ("DT", "tree size"),
    ("DH", "height"),
    ("DX", "SC size"),
    ("DI", "incoming edges in the DAG"),
    ("DR", "occurrences in the trees"),
    ("DS", "major to minor: = same, <| |> subproof, <c >c compaction ordering"),
    ("DP", "prime"),
    ("DKL", "most successive edges to the left"),
    ("DKR", "most successive edges to the right"),
    ("FC", "compacted size of the formula"),
    ("FT", "its tree size"),
    ("FH", "its height"),
    ("FV", "its variables"),
    ("FO", "organic, or weakly so"),
    ("MC", "least compacted size of any proof of the formula"),
    ("MT", "least tree size of any proof of it"),
    ("RS", "S-regular"),
    ("RC", "C-regular"),
    ("ITU", "greatest tree size of an IPT"),
    ("ITM", "median tree size of the IPTs"),
    ("IHU", "greatest height of an IPT"),
    ("IHM", "median height of the IPTs"),
];

pub struct Row {
    pub node: NodeId,
    /// In the order of [`PROPERTIES`].
    pub cells: Vec<String>,
    /// The customary names of a well-known formula.
    pub names: &'static str,
}

fn yes_no(holds: bool) -> String {
    if holds { "yes" } else { "no" }.into()
}

/// A count that may have saturated.
fn count(number: u64) -> String {
    if number == u64::MAX { format!("{number}..") } else { number.to_string() }
}

/// A row for each distinct subproof, in the order of their labels. MC and MT are narrowed for `time_limit`.
pub fn rows(proof: &Proof, time_limit: Duration, memory: usize) -> Result<Vec<Row>> {
    if proof.dag.count() > MAX_SUBPROOFS {
        return Err(Error::input(format!(
            "{} subproofs are more than the {MAX_SUBPROOFS} that can be analyzed",
            proof.dag.count()
        )));
    }
    let (board, mut finder) = (Board::new(&proof.system, Vec::new()), Finder::new(proof));
    let structure = structure::Structure::of(proof);
    let minima = minima::narrow(proof, &board, &finder.subproofs, time_limit, memory);
    let ipts = Occurrences::of_roots(proof, &proof.roots, MAX_IPTS);
    let (formulas, deadline) = (formulas::Formulas::new(proof, &board), Instant::now() + TIME_FOR_REGULARITY);
    let mut rows = Vec::new();
    for node in proof.dag.ids() {
        let mut cells = structure.cells(node, &finder.subproofs);
        cells.extend(formulas.cells(node));
        cells.extend(minima[node as usize].map(|interval| interval.to_string()));
        cells.extend(regularities(proof, node, &mut finder, deadline));
        cells.extend(ipt_dimensions(node, ipts.as_ref()));
        rows.push(Row { node, cells, names: formulas.names(node) });
    }
    rows.sort_by_key(|row| structure.labels[row.node as usize]);
    Ok(rows)
}

/// Whether a subproof, taken as a proof of its own, is S-regular and C-regular.
fn regularities(proof: &Proof, node: NodeId, finder: &mut Finder, deadline: Instant) -> [String; 2] {
    let ipts = (Instant::now() < deadline).then(|| Occurrences::of_roots(proof, &[node], MAX_IPTS)).flatten();
    [Reduction::S, Reduction::C].map(|reduction| {
        let Some(ipts) = &ipts else { return UNKNOWN.into() };
        let mut inner = proof.dag.subproofs(&[node]).into_iter().filter(|&inner| ipts.of_node(inner).next().is_some());
        let verdict = inner.find_map(|inner| match Instant::now() < deadline {
            true => finder.applies(inner, reduction, ipts).then(|| yes_no(false)),
            false => Some(UNKNOWN.into()),
        });
        verdict.unwrap_or_else(|| yes_no(true))
    })
}

fn ipt_dimensions(node: NodeId, ipts: Option<&Occurrences>) -> Vec<String> {
    let Some(ipts) = ipts else { return vec![UNKNOWN.into(); 4] };
    // The paper measures the formula inside the predicate.
    let tree_size = |occurrence: &Occurrence| match ipts.terms.tree_size(occurrence.ipt) {
        u64::MAX => u64::MAX,
        size => size.saturating_sub(1),
    };
    let height = |occurrence: &Occurrence| u64::from(ipts.terms.height(occurrence.ipt).saturating_sub(1));
    let summary = |measure: &dyn Fn(&Occurrence) -> u64| {
        let mut values: Vec<(u64, u128)> = ipts.of_node(node).map(|o| (measure(o), o.count.into())).collect();
        values.sort_unstable();
        let total: u128 = values.iter().map(|&(_, times)| times).sum();
        let nth = |rank: u128| {
            let running = values.iter().scan(0, |passed, &(value, times)| {
                *passed += times;
                Some((value, *passed))
            });
            running.filter(|&(_, passed)| passed > rank).map(|(value, _)| value).next()
        };
        let median =
            nth(total.saturating_sub(1) / 2).zip(nth(total / 2)).map(|(low, high)| low + (high - low).div_ceil(2));
        [values.last().map(|&(value, _)| value), median].map(|value| value.map_or("-".into(), count))
    };
    [summary(&tree_size), summary(&height)].concat()
}
