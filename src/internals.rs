//! Entry points for the benchmarks and the fuzzer. Nothing here is stable.

use crate::format::{self, Format};
use crate::portfolio::{Answer, schedule};
use crate::problem::notation::Notation;
use crate::problem::{Problem, System, text};
use crate::search::{Board, Forward, Levels, Order, Store, Strategy};
use std::sync::Arc;

/// Reads bytes as a problem, a formula, a strategy file, results and a proof. A proof must survive being
/// written and read again.
pub fn read_as_everything(bytes: &[u8]) {
    let source = text::decode(bytes);
    // An include would read whatever file the fuzzer happens to name.
    if !source.contains("include") {
        _ = Problem::from_tptp(&source).map(System::new);
    }
    _ = Problem::from_formulas(&[&source], &[&source]).map(System::new);
    _ = schedule::parse(&source, "fuzz");
    _ = crate::batch::results::parse(&source, "fuzz");
    if let Ok(reading) = format::read(&source, "fuzz", &["CpCqp".into()], None) {
        let answer = Answer::of_proof(reading.proof, Vec::new());
        for format in [Format::Tstp, Format::Json, Format::Meredith] {
            let written = format::write(&answer, format, Notation::Polish)
                .ok()
                .filter(|_| !answer.proof().is_some_and(|p| p.roots.is_empty()));
            written.iter().for_each(|written| _ = format::read(written, "written", &[], None).expect(written));
        }
    }
}

/// The lemmas of the first PSP levels of an axiom.
pub struct Lemmas {
    store: Store,
    /// The detachments that were attempted for them.
    pub attempts: u64,
}

impl Lemmas {
    /// Enumerates `levels` levels with a beam.
    pub fn by_psp(axiom: &str, beam: usize, levels: usize) -> Self {
        let problem = Problem::from_formulas(&[axiom], &[""; 0]).expect("a well-formed axiom");
        let board = Board::new(&Arc::new(System::new(problem)), Vec::new());
        let mut search = Levels::new(Forward::silent(&Strategy { beam, ..Strategy::default() }, &board), Order::Psp);
        while search.level() < levels {
            search.advance();
        }
        Self { store: search.forward.store, attempts: search.forward.attempts }
    }

    /// How many there are.
    pub fn count(&self) -> u64 {
        self.store.ids().end.into()
    }

    /// How many of these lemmas the others subsume.
    pub fn subsumed_by(&self, others: &Self) -> usize {
        self.store.ids().filter(|&lemma| others.store.subsumes(self.store.theorem(lemma), &mut 0)).count()
    }
}
