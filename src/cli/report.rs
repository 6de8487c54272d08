//! `ponens report`

use super::session::{Output, complain};
use crate::batch::{Comparison, page, plot};
use crate::error::{Error, Result};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Report {
    /// Folders of batch runs, or their results.tsv; shards of one run are merged
    #[arg(required = true, value_name = "RUN")]
    runs: Vec<PathBuf>,
    /// The page to write; a name that ends in .svg gets the plot alone
    #[arg(long, value_name = "FILE.html")]
    out: Option<PathBuf>,
}

impl Report {
    pub fn run(self) -> ! {
        self.compare().unwrap_or_else(|error| super::batch::failure(&error)).finish()
    }

    fn compare(&self) -> Result<Output> {
        let comparison = Comparison::read(&self.runs)?;
        for warning in comparison.unknown_statuses() {
            complain(&format!("warning: {warning}"));
        }
        if let Some(path) = &self.out {
            let content = match path.extension().and_then(|extension| extension.to_str()) {
                Some("svg") => plot::cactus(&comparison)?,
                Some("tsv" | "json") => {
                    return Err(Error::usage("--out names the page to write, and would overwrite results"));
                }
                _ => page::write(&comparison)?,
            };
            std::fs::write(path, content).map_err(|cause| Error::io(path, cause))?;
        }
        Ok(Output { text: comparison.summary(), code: 0 })
    }
}
