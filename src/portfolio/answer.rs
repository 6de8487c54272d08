//! What a run comes to.

use crate::error::ErrorKind;
use crate::problem::System;
use crate::proof::{Checked, Model, Proof, Refutation, Saturation};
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
    Refutation(Arc<Refutation>),
    Model(Model),
    Saturation(Saturation),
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

    pub(crate) fn of_refutation(refutation: Arc<Refutation>, remarks: Vec<String>) -> Self {
        let system = Arc::new(System::without_clauses(refutation.problem.with_steps(Vec::new())));
        Self { status: Status::proved(&system), system, evidence: Evidence::Refutation(refutation), remarks }
    }

    /// The proof's size comes first among the remarks.
    pub(crate) fn of_checked(proof: Checked, mut remarks: Vec<String>) -> Self {
        match proof {
            Checked::DTerm(proof) => {
                remarks.insert(0, proof.sizes().to_string());
                Self::of_proof(proof, remarks)
            }
            Checked::Refutation(refutation) => {
                remarks.insert(0, refutation.size());
                Self::of_refutation(refutation, remarks)
            }
        }
    }

    /// The SZS status.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The proof, if one was found that is a D-term. Any other can be had from [`Self::write`].
    pub fn proof(&self) -> Option<&Proof> {
        match &self.evidence {
            Evidence::Proof(proof) => Some(proof),
            _ => None,
        }
    }
}
