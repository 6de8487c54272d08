//! Kripke models. A frame's propositions form a matrix, in which only the proposition that holds everywhere is
//! designated. So a Kripke model is a finite model with a frame beside it.

/// How connectives are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    /// Classically at each world, with the box for "at all worlds that it sees".
    Modal,
    /// The worlds are ordered, what holds at one holds at all later ones, and implication and negation look ahead.
    Intuitionistic,
}

#[derive(Clone, Debug)]
pub struct Kripke {
    pub semantics: Semantics,
    /// `sees[w][v]` says whether `v` is accessible from `w`.
    pub sees: Vec<Vec<bool>>,
    /// For each element of the matrix, whether it holds at each world.
    pub propositions: Vec<Vec<bool>>,
}
