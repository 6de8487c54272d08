//! The matrices that have refuted candidates. A run keeps them in a file, one on each line, with tables by name.

use crate::error::{Error, Result};
use crate::format::input_symbols;
use crate::problem::{System, text};
use crate::proof::{Model, check};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};

/// The values of terms that the check of one matrix may take.
const MAX_TERMS: u64 = 20_000_000;

#[derive(Serialize, Deserialize)]
struct Matrix {
    size: usize,
    tables: BTreeMap<String, Vec<usize>>,
}

impl Matrix {
    /// Nothing if a symbol of the system has no table that fits it.
    fn model(&self, system: &System) -> Option<Model> {
        let (symbols, mut tables) = (&system.problem.symbols, BTreeMap::new());
        for symbol in input_symbols(system) {
            let entries = self.size.checked_pow(symbols.arity(symbol) as u32)?;
            let table = self.tables.get(symbols.name(symbol))?;
            if entries == 0 || table.len() != entries || table.iter().any(|&value| value >= self.size) {
                return None;
            }
            tables.insert(symbol, table.clone());
        }
        Some(Model { size: self.size, tables, kripke: None })
    }
}

pub struct Matrices {
    path: PathBuf,
    /// The smallest first.
    all: RwLock<Vec<Matrix>>,
}

impl Matrices {
    /// A line that a kill has cut short is passed over. No matrix is trusted anyway.
    pub fn open(folder: &Path) -> Result<Self> {
        let path = folder.join("matrices.jsonl");
        let text = if path.exists() { text::read(&path)? } else { String::new() };
        let mut all: Vec<Matrix> = text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
        all.sort_by_key(|matrix| matrix.size);
        Ok(Self { path, all: RwLock::new(all) })
    }

    pub fn count(&self) -> usize {
        self.all.read().unwrap_or_else(PoisonError::into_inner).len()
    }

    /// One that the checker takes for a countermodel.
    pub fn refuting(&self, system: &System) -> Option<Model> {
        let all = self.all.read().unwrap_or_else(PoisonError::into_inner);
        let mut models = all.iter().filter_map(|matrix| matrix.model(system));
        models.find(|model| check::model(model, &system.problem, MAX_TERMS) == Some(true))
    }

    pub fn add(&self, model: &Model, system: &System) -> Result<()> {
        let named = |symbol| Some((system.problem.symbols.name(symbol).into(), model.tables.get(&symbol)?.clone()));
        let matrix = Matrix { size: model.size, tables: input_symbols(system).into_iter().filter_map(named).collect() };
        let mut all = self.all.write().unwrap_or_else(PoisonError::into_inner);
        let file = std::fs::File::options().append(true).create(true).open(&self.path);
        file.and_then(|mut file| file.write_all(format!("{}\n", serde_json::json!(matrix)).as_bytes()))
            .map_err(|cause| Error::io(&self.path, cause))?;
        let place = all.partition_point(|other| other.size <= matrix.size);
        all.insert(place, matrix);
        Ok(())
    }
}
