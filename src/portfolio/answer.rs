//! What a run comes to.

use crate::error::ErrorKind;
use crate::problem::System;
use crate::proof::{Model, Proof};
use crate::term::TermBuf;
use std::fmt;
use std::sync::Arc;

/// A status of the SZS ontology.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The conjecture follows.
    Theorem,
    /// The formulas, none of them a conjecture, contradict each other.
    Unsatisfiable,
    /// The conjecture does not follow.
    CounterSatisfiable,
    /// The formulas, none of them a conjecture, have a model.
    Satisfiable,
    /// Every search has ended without an answer.
    GaveUp,
    /// The time is up.
    Timeout,
    /// No search fits the memory limit.
    MemoryOut,
    /// The user interrupted the run.
    User,
    /// Valid input in a language that Ponens does not read.
    Inappropriate,
    /// Bad syntax.
    SyntaxError,
    /// Any other bad input.
    InputError,
    /// Bad flags or a bad strategy file.
    UsageError,
}

impl Status {
    /// 0 for an answer, 1 for none, and 2 for bad input or usage.
    pub(crate) fn exit_code(self) -> u8 {
        match self {
            Self::Theorem | Self::Unsatisfiable | Self::CounterSatisfiable | Self::Satisfiable => 0,
            Self::GaveUp | Self::Timeout | Self::MemoryOut | Self::User => 1,
            Self::Inappropriate | Self::SyntaxError | Self::InputError | Self::UsageError => 2,
        }
    }

    pub(crate) fn proved(system: &System) -> Self {
        if system.problem.has_conjecture { Self::Theorem } else { Self::Unsatisfiable }
    }

    pub(crate) fn disproved(system: &System) -> Self {
        if system.problem.has_conjecture { Self::CounterSatisfiable } else { Self::Satisfiable }
    }

    pub(crate) fn of_error(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::Syntax => Self::SyntaxError,
            ErrorKind::Input | ErrorKind::BadProof => Self::InputError,
            ErrorKind::Inappropriate => Self::Inappropriate,
            ErrorKind::Usage => Self::UsageError,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

#[derive(Clone, Debug)]
pub enum Evidence {
    None,
    Proof(Proof),
    Model(Model),
    Saturation(Vec<TermBuf>),
}

/// A status, with the proof or model that bears it out.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) system: Arc<System>,
    pub(crate) status: Status,
    pub(crate) evidence: Evidence,
    /// Lines for the comments of the output.
    pub(crate) remarks: Vec<String>,
}

impl Answer {
    pub(crate) fn of_proof(proof: Proof, remarks: Vec<String>) -> Self {
        Self {
            system: Arc::clone(&proof.system),
            status: Status::proved(&proof.system),
            evidence: Evidence::Proof(proof),
            remarks,
        }
    }

    /// The SZS status.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The proof, if one was found.
    pub fn proof(&self) -> Option<&Proof> {
        match &self.evidence {
            Evidence::Proof(proof) => Some(proof),
            _ => None,
        }
    }
}
