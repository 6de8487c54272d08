//! The folder of a run: its settings, its results so far, and each problem's output.

use super::results::{self, HEADER, Row};
use crate::error::{Error, Result};
use crate::problem::text;
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

const VERSION: u32 = 1;
pub const RESULTS: &str = "results.tsv";
const SETTINGS: &str = "settings.json";
const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub of: usize,
}

impl Shard {
    pub fn has(self, problem: usize) -> bool {
        problem % self.of + 1 == self.index
    }
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, of)| Some(Self { index: index.parse().ok()?, of: of.parse().ok()? }));
        numbers
            .filter(|shard| (1..=shard.of).contains(&shard.index))
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

/// All that makes two rows comparable.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub version: u32,
    pub time_limit: f64,
    pub threads: usize,
    pub memory_limit: Option<usize>,
    pub strategy: Option<String>,
    /// The text of the strategy file.
    pub schedule: Option<String>,
    pub command: Option<Vec<String>>,
    /// What `screen` asks of each candidate.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub question: Option<Vec<String>>,
    pub shard: Option<Shard>,
    /// The whole set, whatever the shard.
    pub problems: Vec<String>,
}

impl Settings {
    pub fn new(problems: Vec<String>) -> Self {
        Self { version: VERSION, problems, ..Self::default() }
    }

    /// Those of the shard's problems.
    pub fn numbers(&self) -> impl Iterator<Item = usize> {
        (0..self.problems.len()).filter(|&number| self.shard.is_none_or(|shard| shard.has(number)))
    }

    /// Those of a folder, if it has any.
    pub fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(SETTINGS);
        if !path.exists() {
            return Ok(None);
        }
        let settings: Self = serde_json::from_str(&text::read(&path)?).map_err(|cause| Error::io(&path, cause))?;
        if settings.version != VERSION {
            return Err(Error::io(
                &path,
                format!("`version` is {}, and this Ponens reads version {VERSION}", settings.version),
            ));
        }
        Ok(Some(settings))
    }

    /// The keys in which two differ.
    fn differences(&self, other: &Self) -> Vec<String> {
        let [own, other] = [self, other].map(|settings| serde_json::json!(settings));
        own.as_object()
            .into_iter()
            .flatten()
            .filter(|&(key, value)| other[key] != *value)
            .map(|(key, _)| key.clone())
            .collect()
    }
}

pub fn schedule_file(folder: &Path) -> PathBuf {
    folder.join("schedule.toml")
}

/// A file name that no other problem's has, whatever characters the name holds.
pub fn output_file(folder: &Path, problem: &str) -> PathBuf {
    let is_safe = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-_.^=".contains(byte);
    let mut name: String = problem
        .bytes()
        .map(|byte| if is_safe(&byte) { char::from(byte).into() } else { format!("%{byte:02x}") })
        .collect();
    if name.len() > LONGEST_NAME {
        let hash = std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, problem);
        name = format!("{hash:016x}{}", &name[name.len() - LONGEST_NAME..]);
    }
    folder.join("outputs").join(name + ".out")
}

pub struct Folder {
    path: PathBuf,
    /// Locked for as long as the run lasts.
    results: File,
}

impl Folder {
    /// Starts or resumes a run, and returns the rows so far.
    pub fn open(folder: &Path, settings: &Settings) -> Result<(Self, Vec<Row>)> {
        let path = folder.join(RESULTS);
        let fail = |cause| Error::io(&path, cause);
        fs::create_dir_all(folder.join("outputs")).map_err(|cause| Error::io(folder, cause))?;
        let mut results = File::options().append(true).create(true).open(&path).map_err(fail)?;
        // Some cluster file systems have no locks, which is no reason to refuse them.
        if let Err(fs::TryLockError::WouldBlock) = results.try_lock() {
            return Err(Error::usage(format!("{}: another batch is running in this folder", folder.display())));
        }
        let bytes = fs::read(&path).map_err(fail)?;
        // The outputs are worth keeping only beside their rows, so a run without rows may change its mind.
        let has_rows = !HEADER.as_bytes().starts_with(&bytes);
        match Settings::read(folder)?.map(|old| old.differences(settings)) {
            Some(keys) if keys.is_empty() => {}
            Some(keys) if has_rows => {
                return Err(Error::usage(format!(
                    "{} holds a run with different settings ({}); choose another --out",
                    folder.display(),
                    keys.join(", ")
                )));
            }
            None if has_rows => {
                return Err(Error::usage(format!(
                    "{} exists, but its {SETTINGS} does not; choose another --out",
                    path.display()
                )));
            }
            _ => write_whole(&folder.join(SETTINGS), &format!("{:#}\n", serde_json::json!(settings)))?,
        }
        settings.schedule.iter().try_for_each(|schedule| write_whole(&schedule_file(folder), schedule))?;
        // A row that a kill has cut short is run again.
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let old = if whole == 0 { HEADER.into() } else { text::decode(&bytes[..whole]) };
        let rows = results::parse(&old, &path.display().to_string())?;
        if whole > 0 && !bytes.starts_with(HEADER.trim_end().as_bytes()) {
            return Err(Error::io(&path, "its columns or encoding have been changed, so rows cannot be added"));
        }
        results
            .set_len(whole as u64)
            .and_then(|()| results.write_all(if whole == 0 { HEADER.as_bytes() } else { b"" }))
            .map_err(fail)?;
        Ok((Self { path, results }, rows))
    }

    pub fn append(&mut self, row: &Row) -> Result<()> {
        self.results.write_all(row.line().as_bytes()).map_err(|cause| Error::io(&self.path, cause))
    }

    /// Replaces all rows at once.
    pub fn rewrite(self, rows: &[Row]) -> Result<()> {
        write_whole(&self.path, &rows.iter().fold(HEADER.to_string(), |text, row| text + &row.line()))
    }

    pub fn results(&self) -> &Path {
        &self.path
    }
}

pub fn write_whole(path: &Path, content: &str) -> Result<()> {
    let draft = path.with_extension("draft");
    fs::write(&draft, content).and_then(|()| fs::rename(&draft, path)).map_err(|cause| Error::io(path, cause))
}
