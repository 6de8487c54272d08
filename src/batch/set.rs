//! Finds the problems of a set, and reads their headers. Nothing else in Ponens reads a header.

use crate::error::{Error, Result};
use crate::problem::text;
use rustc_hash::FxHashMap;
use std::io::Read;
use std::path::{Path, PathBuf};

const HEADER_BYTES: u64 = 1 << 16;
const MAX_DEPTH: usize = 40;

pub struct Entry {
    /// The file's name without `.p`, or its whole path where two files share a name.
    pub name: String,
    pub path: PathBuf,
}

/// The problems, each once, sorted by name.
pub fn collect(sets: &[PathBuf]) -> Result<Vec<Entry>> {
    let mut paths = Vec::new();
    for set in sets {
        if set.is_file() && !is_problem(set)? {
            read_list(set, &mut paths)?;
        } else {
            add(set, Path::new(""), &mut paths)?;
        }
    }
    let absolute = |path: &PathBuf| std::path::absolute(path).map_err(|cause| Error::io(path, cause));
    let mut paths = paths.iter().map(absolute).collect::<Result<Vec<_>>>()?;
    let mut seen = rustc_hash::FxHashSet::default();
    paths.retain(|path| seen.insert((path.canonicalize().ok(), path.file_name().map(std::ffi::OsString::from))));
    let short = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.strip_suffix(".p").filter(|stem| !stem.is_empty()).unwrap_or(&name).to_string()
    };
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    paths.iter().for_each(|path| *counts.entry(short(path)).or_default() += 1);
    let entry = |path: PathBuf| Entry {
        name: if counts[&short(&path)] > 1 { path.display().to_string() } else { short(&path) },
        path,
    };
    let mut entries: Vec<_> = paths.into_iter().map(entry).collect();
    entries.sort_by(|a, b| a.name.cmp(&b.name));
    if entries.is_empty() { Err(Error::input("there are no problems (*.p) in this set")) } else { Ok(entries) }
}

fn has_problem_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("p") || extension == "tptp")
}

fn is_problem(file: &Path) -> Result<bool> {
    let starts_formula =
        |line: &str| ["cnf(", "fof(", "tff(", "thf(", "include("].iter().any(|start| line.starts_with(start));
    Ok(has_problem_extension(file) || text::read(file)?.lines().any(starts_formula))
}

fn read_list(list: &Path, paths: &mut Vec<PathBuf>) -> Result<()> {
    for (number, line) in (1..).zip(text::read(list)?.lines().map(str::trim)) {
        if !line.is_empty() && !line.starts_with(['#', '%']) {
            let beside = list.parent().unwrap_or(Path::new(""));
            add(Path::new(line.trim_matches('"')), beside, paths)
                .map_err(|error| error.at(format!("{}:{number}", list.display())))?;
        }
    }
    Ok(())
}

/// Adds a file, a folder, a TPTP name or a TPTP domain.
fn add(item: &Path, beside: &Path, paths: &mut Vec<PathBuf>) -> Result<()> {
    let mut places = vec![beside.join(item), item.into()];
    if let (Some(library), Some(name)) = (std::env::var_os("TPTP"), item.to_str()) {
        let domain = Path::new(&library).join("Problems").join(name.get(..3).unwrap_or(name));
        places.extend([domain.join(name), domain.join(format!("{name}.p"))]);
        places.extend((name.len() == 3).then_some(domain));
    }
    match places.into_iter().find(|place| place.exists()) {
        Some(folder) if folder.is_dir() => add_folder(&folder, MAX_DEPTH, paths),
        Some(file) => {
            paths.push(file);
            Ok(())
        }
        None => {
            let hint =
                if std::env::var_os("TPTP").is_some() { "or problem under $TPTP" } else { "and $TPTP is not set" };
            Err(Error::input(format!("{}: no such file or folder, {hint}", text::excerpt(&item.display().to_string()))))
        }
    }
}

fn add_folder(folder: &Path, depth: usize, paths: &mut Vec<PathBuf>) -> Result<()> {
    let entries = std::fs::read_dir(folder).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let mut entries = entries.map_err(|cause| Error::io(folder, cause))?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        // Links to folders are not followed, since they may form a loop.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) && depth > 0 {
            add_folder(&entry.path(), depth - 1, paths)?;
        } else if has_problem_extension(&entry.path()) {
            paths.push(entry.path());
        }
    }
    Ok(())
}

/// The status and the rating that a TPTP header gives.
pub fn header(path: &Path) -> (String, Option<f64>) {
    let mut bytes = Vec::new();
    _ = std::fs::File::open(path).and_then(|file| file.take(HEADER_BYTES).read_to_end(&mut bytes));
    let header = text::decode(&bytes);
    let field = |key: &str| {
        header.lines().find_map(|line| {
            line.strip_prefix('%')?
                .trim_start()
                .strip_prefix(key)?
                .trim_start()
                .strip_prefix(':')?
                .split_whitespace()
                .next()
        })
    };
    (
        field("Status").unwrap_or_default().into(),
        field("Rating").and_then(|rating| rating.parse().ok()).filter(|r| (0.0..=1.0).contains(r)),
    )
}
