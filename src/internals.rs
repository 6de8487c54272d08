//! Entry points for the benchmarks and the fuzzer. Nothing here is stable.

use crate::format::{self, Format};
use crate::portfolio::{Answer, schedule};
use crate::problem::logic::{self, Question};
use crate::problem::notation::Notation;
use crate::problem::{Problem, System, text};
use crate::search::{Board, Forward, Levels, Order, Store, Strategy};
use std::sync::Arc;

/// Reads bytes as a problem, a formula, a strategy file, a system, results, hints and a proof. A proof must survive being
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
    _ = logic::statements(&source, "fuzz");
    read_as_hints(&source);
    let texts = || vec![source.clone()];
    _ = Problem::from_question(&Question { rules: texts(), goals: vec!["p".into()], ..Question::default() });
    _ = Problem::from_question(&Question { definitions: texts(), goals: vec!["p".into()], ..Question::default() });
    _ = Problem::from_question(&Question { premises: texts(), goals: texts(), ..Question::default() });
    for axioms in [Vec::new(), vec!["CpCqp".into()]] {
        if let Ok(reading) = format::read_any(&source, "fuzz", &Question { axioms, ..Question::default() }, None) {
            _ = reading.assumptions(Notation::Infix);
            write_and_read(&Answer::of_checked(reading.proof, Vec::new()));
        }
    }
}

fn read_as_hints(source: &str) {
    let problem = Problem::from_formulas(&["CpCNqp"], &["Cpp"]).expect("well-formed");
    _ = format::hints::read(source, "fuzz", &System::new(problem));
}

fn write_and_read(answer: &Answer) {
    _ = format::write(answer, Format::Metamath, Notation::Polish);
    if answer.proof().is_some_and(|proof| proof.roots.is_empty()) {
        return;
    }
    for format in [Format::Tstp, Format::Json, Format::Meredith, Format::Pmgenerator, Format::Steps] {
        if let Ok(written) = format::write(answer, format, Notation::Polish) {
            format::read_any(&written, "written", &Default::default(), None).expect(&written);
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
