//! `ponens enumerate`

use super::flags::{Context, Limits, Logic};
use super::session::{Output, Progress};
use crate::analysis::Level;
use crate::analysis::enumeration::{self, Sink, Spelling};
use crate::format::{Hilbert, listing};
use crate::portfolio::limits;
use crate::problem::notation::Notation;
use crate::problem::{Problem, System};
use crate::term::Term;
use crate::threads;
use clap::{Args, ValueEnum};
use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

const BUFFER: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Layout {
    /// Level, formula and D-term, separated by tabs
    Tsv,
    /// TPTP lemmas for other provers
    Tstp,
}

#[derive(Args)]
pub struct Enumerate {
    /// A TPTP problem whose Horn clauses are the axioms and rules
    #[arg(conflicts_with_all = ["axioms", "structures"], conflicts_with_all = Logic::IDS)]
    file: Option<PathBuf>,
    /// An axiom, Polish or infix
    #[arg(long = "axiom", value_name = "FORMULA", num_args = 1.., value_delimiter = ',')]
    axioms: Vec<String>,
    #[command(flatten)]
    logic: Logic,
    /// What makes a level
    #[arg(long, value_enum, default_value = "tree")]
    by: Level,
    /// The last level
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1000))]
    max: u16,
    /// Print only each level and its count
    #[arg(long)]
    count: bool,
    /// Bare D-terms, with no formulas, over as many axioms as are given, or one
    #[arg(long, conflicts_with = "format", conflicts_with_all = Logic::IDS)]
    structures: bool,
    #[arg(long, value_enum, default_value = "tsv")]
    format: Layout,
    /// How to show propositional formulas
    #[arg(long, value_enum, default_value_t)]
    notation: Notation,
    #[command(flatten)]
    limits: Limits,
}

/// Prints whole lines only, so that a status can follow at any moment.
struct Printer<'a> {
    command: &'a Enumerate,
    system: &'a System,
    hilbert: Option<Hilbert<'a>>,
    progress: &'a Progress,
    buffer: String,
    items: usize,
}

impl Printer<'_> {
    fn flush(&mut self) -> ControlFlow<()> {
        // What could not be written stays, and the main thread reports why.
        if self.progress.make_way(|| std::io::stdout().lock().write_all(self.buffer.as_bytes())).is_err() {
            return ControlFlow::Break(());
        }
        self.buffer.clear();
        ControlFlow::Continue(())
    }
}

impl Sink for Printer<'_> {
    fn wants_items(&self) -> bool {
        !self.command.count
    }

    fn item(&mut self, level: usize, theorem: Option<&Term>, spelling: Spelling) -> ControlFlow<()> {
        let dterm = listing::dterm(&spelling, self.system);
        self.items += 1;
        self.buffer += &match theorem {
            None => format!("{level}\t{dterm}\n"),
            Some(theorem) if self.command.format == Layout::Tstp => {
                format!(
                    "cnf(lemma_{}, lemma, {}). % level {level}: {dterm}\n",
                    self.items,
                    listing::formula(theorem, self.system, None)
                )
            }
            Some(theorem) => {
                format!("{level}\t{}\t{dterm}\n", listing::formula(theorem, self.system, self.hilbert.as_ref()))
            }
        };
        if self.buffer.len() > BUFFER { self.flush() } else { ControlFlow::Continue(()) }
    }

    fn count(&mut self, level: usize, count: u128) -> ControlFlow<()> {
        log::info!("level {level} has {count}, with {} MB in use", limits::resident("self") >> 20);
        if self.command.count {
            self.buffer += &format!("{level}\t{count}\n");
        }
        self.flush()
    }

    fn progress(&mut self, level: usize, part: f64) {
        self.progress.tell(&format!("level {level}, {:.0}%", 100.0 * part));
    }
}

impl Enumerate {
    pub fn run(self, context: &Context) -> ! {
        self.limits.session(context, "enumeration".into(), None).run(move |progress| {
            let problem = match &self.file {
                Some(path) => Problem::from_file(path)?,
                None => self.logic.question(&self.axioms, &[]).typed()?.into_problem("enumeration")?,
            };
            let system = Arc::new(System::new(problem));
            let hilbert = Hilbert::of(&system, self.notation);
            let mut printer =
                Printer { command: &self, system: &system, hilbert, progress, buffer: String::new(), items: 0 };
            if self.structures {
                enumeration::structures(self.by, self.max.into(), self.axioms.len().max(1), &mut printer)?;
            } else {
                let count = self.limits.threads.unwrap_or_else(limits::cores);
                threads::with_crew(count, &system, || {
                    enumeration::theorems(&system, self.by, self.max.into(), &mut printer)
                })?;
            }
            Ok(Output { text: printer.buffer, code: 0 })
        })
    }
}
