//! `ponens systems`

use super::session::{Output, complain};
use crate::format::{heading, table};
use crate::portfolio::Status;
use crate::problem::logic::{built_in, systems};
use clap::Args;

#[derive(Args)]
pub struct Systems {
    /// Print this system as a file, to edit and pass to --system
    name: Option<String>,
}

impl Systems {
    pub fn run(self) -> ! {
        let output = match self.name.as_deref().map(built_in) {
            None => Output { text: listing(), code: 0 },
            Some(Ok((_, file))) => Output { text: file.into(), code: 0 },
            Some(Err(error)) => {
                complain(&error.to_string());
                Output { text: heading(Status::UsageError, "systems", &[]), code: Status::UsageError.exit_code() }
            }
        };
        output.finish()
    }
}

/// A file's first line says what it is.
fn listing() -> String {
    let title = |file: &str| file.lines().next().unwrap_or_default().trim_start_matches(['#', ' ']).to_string();
    table::aligned(&systems().map(|(name, file)| vec![name.into(), title(file)]).collect::<Vec<_>>(), |_| true)
}
