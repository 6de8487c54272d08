//! What the searches have come to, other than a proof.

use crate::proof::{Model, Saturation};
use crate::search::Ticks;
use std::collections::BTreeSet;

/// Why a strategy has left the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    Finished,
    Dry,
    /// Its lemmas, or another's, are closed under rules that do not say all that the problem does.
    Closed,
    WorkLimit,
    Memory,
    Failed,
}

impl Ending {
    fn reason(self) -> &'static str {
        match self {
            Self::Finished => "has tried all that it can",
            Self::Dry => "has run dry under its widest limits",
            Self::Closed => "has run dry, and is incomplete for this problem",
            Self::WorkLimit => "has reached its `work_limit`",
            Self::Memory => "does not fit the memory limit",
            Self::Failed => "has failed",
        }
    }
}

#[derive(Default)]
pub struct Findings {
    /// Each with the name of its strategy.
    pub model: Option<(Model, String)>,
    pub saturation: Option<(Saturation, String)>,
    pub endings: BTreeSet<(Ending, String)>,
    pub work: Ticks,
}

impl Findings {
    pub fn is_out_of_memory(&self) -> bool {
        self.endings.iter().any(|(ending, _)| *ending == Ending::Memory)
    }

    /// Why nothing is left to run.
    pub fn reasons(&self) -> Vec<String> {
        if self.endings.is_empty() {
            return vec!["no strategy of the schedule is for this kind of problem".into()];
        }
        self.endings.iter().map(|(ending, name)| format!("strategy {name} {}", ending.reason())).collect()
    }
}
