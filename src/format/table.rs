//! The property table of a proof, aligned or as tab-separated values.

use super::{Hilbert, comment, meredith, preamble, show_theorem};
use crate::analysis::{self, PROPERTIES, UNKNOWN};
use crate::error::Result;
use crate::portfolio::limits;
use crate::problem::notation::Notation;
use crate::proof::{Proof, Subproofs};
use std::time::Duration;

/// The paper's properties of each distinct subproof of a proof.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The first row names the columns.
    rows: Vec<Vec<String>>,
    totals: String,
    rules: Vec<String>,
}

impl Analysis {
    pub(crate) fn of(proof: &Proof, notation: Notation, time_limit: Duration, memory: usize) -> Result<Self> {
        let (hilbert, labels) = (Hilbert::of(&proof.system, notation), proof.labels());
        let header = ["row", "dterm", "formula"].into_iter().chain(PROPERTIES.map(|(name, _)| name)).chain(["name"]);
        let mut rows = vec![header.map(String::from).collect()];
        for row in analysis::rows(proof, time_limit, memory)? {
            let start = [
                labels[row.node as usize].to_string(),
                meredith::step(proof, &labels, row.node),
                show_theorem(proof, hilbert.as_ref(), row.node),
            ];
            rows.push(start.into_iter().chain(row.cells).chain([row.names.into()]).collect());
        }
        Ok(Self {
            rows,
            rules: hilbert.map_or(Vec::new(), |hilbert| preamble::lettered_rules(&hilbert, notation)),
            totals: format!("{}, SC size {}", proof.sizes(), Subproofs::of(&proof.dag).sc_size(&proof.roots)),
        })
    }

    /// The cell in a row, numbered from 1, and a column such as `DC` or `formula`.
    pub fn get(&self, row: usize, column: &str) -> Option<&str> {
        let column = self.rows[0].iter().position(|name| name == column)?;
        self.rows.get(row).filter(|_| row > 0).map(|cells| cells[column].as_str())
    }

    /// A header and then a line for each subproof.
    pub fn to_tsv(&self) -> String {
        self.rows.iter().map(|row| row.join("\t") + "\n").collect()
    }

    pub(crate) fn to_table(&self) -> String {
        let is_text = |column: usize| ["dterm", "formula", "name"].contains(&self.rows[0][column].as_str());
        let mut out = aligned(&self.rows, is_text) + "\n" + &comment(&format!("total: {}", self.totals)) + "%\n";
        out.extend(self.rules.iter().map(|rule| comment(&format!("rule {rule}"))));
        out.extend(PROPERTIES.map(|(name, meaning)| comment(&format!("{name:<4}{meaning}"))));
        out += &comment("a..b is an interval that a longer --time-limit may narrow");
        if self.rows.iter().flatten().any(|cell| cell == UNKNOWN) {
            out += &comment(
                "? is out of reach: the IPTs are too many, or it is not known whether a subformula is a theorem",
            );
        }
        out
    }
}

/// Rows in columns. Text is flush left, and all else flush right.
pub fn aligned(rows: &[Vec<String>], is_text: impl Fn(usize) -> bool) -> String {
    /// A longer cell pushes the rest of its own row aside.
    const WIDEST: usize = 100;
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).filter(|&width| width <= WIDEST).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let pad = |(column, cell): (usize, &String)| match is_text(column) {
        true => format!("{cell:<0$}", widths[column]),
        false => format!("{cell:>0$}", widths[column]),
    };
    rows.iter()
        .map(|row| row.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ").trim_end().to_string() + "\n")
        .collect()
}

impl Proof {
    /// The paper's property table. MC and MT are narrowed by exhaustive search for `time_limit`.
    pub fn analyze(&self, time_limit: Duration) -> Result<Analysis> {
        crate::threads::with_deep_stack(|| {
            Analysis::of(self, Notation::Polish, time_limit, limits::search_budget(None, 1))
        })?
    }
}
