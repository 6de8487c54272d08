//! The lines of an enumeration.

use super::{Hilbert, meredith, syntax};
use crate::analysis::Level;
use crate::analysis::enumeration::{self, Piece, Sink, Spelling};
use crate::error::Result;
use crate::problem::notation::Notation;
use crate::problem::{Problem, System};
use crate::term::Term;
use std::ops::ControlFlow;
use std::sync::Arc;

pub fn dterm(spelling: &Spelling, system: &System) -> String {
    let word = |piece: &Piece| match *piece {
        Piece::Rule(rule) => meredith::rule_letter(system, rule).unwrap_or('D').to_string(),
        Piece::Axiom(number) => number.to_string(),
    };
    meredith::dterm(&spelling.iter().map(word).collect::<Vec<_>>())
}

/// In a notation, or in TPTP syntax if there is no Hilbert calculus.
pub fn formula(theorem: &Term, system: &System, hilbert: Option<&Hilbert>) -> String {
    hilbert.map_or_else(
        || syntax::clause(&system.literals_of(theorem), &system.problem.symbols),
        |hilbert| hilbert.show(theorem),
    )
}

struct Callback<'a, F> {
    system: &'a System,
    hilbert: Option<Hilbert<'a>>,
    visit: F,
}

impl<F: FnMut(usize, &str, &str) -> ControlFlow<()>> Sink for Callback<'_, F> {
    fn wants_items(&self) -> bool {
        true
    }

    fn item(&mut self, level: usize, theorem: Option<&Term>, spelling: Spelling) -> ControlFlow<()> {
        let formula = theorem.map_or(String::new(), |theorem| formula(theorem, self.system, self.hilbert.as_ref()));
        (self.visit)(level, &formula, &dterm(&spelling, self.system))
    }

    fn count(&mut self, _: usize, _: u128) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// Calls `visit` with the level, the formula and the D-term of each theorem up to level `max` that no theorem
/// of its own or a lower level subsumes.
pub fn enumerate(
    problem: Problem,
    by: Level,
    max: usize,
    visit: impl FnMut(usize, &str, &str) -> ControlFlow<()> + Send,
) -> Result<()> {
    crate::threads::with_deep_stack(|| {
        let system = Arc::new(System::new(problem));
        enumeration::theorems(
            &system,
            by,
            max,
            &mut Callback { system: &system, hilbert: Hilbert::of(&system, Notation::Polish), visit },
        )
    })?
}
