//! `ponens analyze`

use super::flags::{Context, Limits, ProofFile, seconds};
use super::session::Output;
use crate::format::table::Analysis;
use crate::portfolio::limits;
use crate::problem::notation::Notation;
use clap::{Args, ValueEnum};
use std::time::Duration;

#[derive(Clone, Copy, ValueEnum)]
enum Layout {
    /// Aligned, with totals and a legend
    Table,
    /// Tab-separated values under a header
    Tsv,
}

#[derive(Args)]
pub struct Analyze {
    #[command(flatten)]
    proof: ProofFile,
    #[arg(long, value_enum, default_value = "table")]
    format: Layout,
    /// How to show propositional formulas
    #[arg(long, value_enum, default_value_t)]
    notation: Notation,
    /// The time for narrowing MC and MT by exhaustive search
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, default_value = "1")]
    time_limit: Duration,
    /// [default: a safe share of what the machine allows]
    #[arg(long, value_name = "MB", value_parser = super::flags::count(1 << 40))]
    memory_limit: Option<usize>,
}

impl Analyze {
    pub fn run(self, context: &Context) -> ! {
        Limits { memory_limit: self.memory_limit, ..Limits::default() }.session(context, self.proof.name(), None).run(
            move |_| {
                let memory = limits::search_budget(self.memory_limit, 1);
                let analysis = Analysis::of(&self.proof.read(None)?.proof, self.notation, self.time_limit, memory)?;
                Ok(Output {
                    text: if matches!(self.format, Layout::Tsv) { analysis.to_tsv() } else { analysis.to_table() },
                    code: 0,
                })
            },
        )
    }
}
