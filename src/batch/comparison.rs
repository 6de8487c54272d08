//! Several runs side by side, as tables.

use super::folder::{RESULTS, Settings, Shard};
use super::results::{self, Row, escape};
use crate::error::{Error, Result};
use crate::format::table::aligned;
use crate::problem::text;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The lower ends of the bands of rating.
const BANDS: [(f64, &str); 6] = [
    (0.0, "0.00"),
    (0.005, "0.01-0.24"),
    (0.245, "0.25-0.49"),
    (0.495, "0.50-0.74"),
    (0.745, "0.75-0.99"),
    (0.995, "1.00"),
];

/// The first row names the columns.
pub type Table = Vec<Vec<String>>;

pub struct Run {
    pub name: String,
    pub rows: BTreeMap<String, Row>,
    /// Without the shard.
    settings: Option<Settings>,
    shards: Vec<Shard>,
    paths: Vec<PathBuf>,
}

impl Run {
    pub fn solved(&self) -> impl Iterator<Item = &Row> {
        self.rows.values().filter(|row| row.is_solved())
    }

    fn solves(&self, problem: &str) -> bool {
        self.rows.get(problem).is_some_and(Row::is_solved)
    }

    fn read(file: &Path) -> Result<Self> {
        let rows = results::parse(&text::read(file)?, &file.display().to_string())?;
        let file = std::path::absolute(file).map_err(|cause| Error::io(file, cause))?;
        let folder = file.parent().filter(|_| file.ends_with(RESULTS));
        let mut settings = folder.map(Settings::read).transpose()?.flatten();
        let shards = settings.as_mut().and_then(|settings| settings.shard.take()).into_iter().collect();
        let paths = vec![folder.map_or_else(|| file.with_extension(""), Path::to_path_buf)];
        Ok(Self {
            name: String::new(),
            rows: rows.into_iter().map(|row| (row.problem.clone(), row)).collect(),
            settings,
            shards,
            paths,
        })
    }

    fn lacks_shard_of(&self, other: &Self) -> bool {
        let fits =
            |new: &Shard| !self.shards.is_empty() && self.shards.iter().all(|old| old.of == new.of && old != new);
        self.settings == other.settings && other.shards.first().is_some_and(fits)
    }

    /// The folder's name, or for shards that of the folder that holds them all.
    fn label(&self, components: usize) -> String {
        let common = self.paths[0].ancestors().find(|folder| self.paths.iter().all(|path| path.starts_with(folder)));
        let parts: Vec<_> = common.into_iter().flatten().map(|part| part.to_string_lossy()).collect();
        let name = parts[parts.len().saturating_sub(components)..].join("/");
        match self.shards.first().filter(|shard| shard.of > self.shards.len()) {
            Some(shard) => format!("{name} ({} of {} shards)", self.shards.len(), shard.of),
            None => name,
        }
    }
}

/// A results file, a run's folder, or a folder of runs.
fn results_files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() || path.join(RESULTS).exists() {
        return Ok(vec![if path.is_dir() { path.join(RESULTS) } else { path.into() }]);
    }
    let inside = std::fs::read_dir(path).map_err(|cause| Error::io(path, cause))?;
    let files: BTreeSet<_> =
        inside.flatten().map(|entry| entry.path().join(RESULTS)).filter(|file| file.exists()).collect();
    if files.is_empty() {
        Err(Error::io(path, format!("there is no {RESULTS} in it")))
    } else {
        Ok(files.into_iter().collect())
    }
}

pub struct Comparison {
    pub runs: Vec<Run>,
}

impl Comparison {
    pub fn read(paths: &[PathBuf]) -> Result<Self> {
        let mut runs: Vec<Run> = Vec::new();
        for file in paths.iter().map(|path| results_files(path)).collect::<Result<Vec<_>>>()?.concat() {
            let new = Run::read(&file)?;
            match runs.iter_mut().find(|run| run.lacks_shard_of(&new)) {
                Some(run) => {
                    run.rows.extend(new.rows);
                    run.shards.extend(new.shards);
                    run.paths.extend(new.paths);
                }
                None => runs.push(new),
            }
        }
        let is_clear = |&components: &usize| {
            runs.iter().map(|run| run.label(components)).collect::<BTreeSet<_>>().len() == runs.len()
        };
        let components = (1..4).find(is_clear);
        for (number, run) in (1..).zip(&mut runs) {
            run.name =
                components.map_or_else(|| format!("{} #{number}", run.label(1)), |components| run.label(components));
        }
        Ok(Self { runs })
    }

    /// Each problem of any run, with its rating.
    fn problems(&self) -> BTreeMap<&str, Option<f64>> {
        let mut problems = BTreeMap::new();
        for row in self.runs.iter().flat_map(|run| run.rows.values()) {
            let rating: &mut Option<f64> = problems.entry(row.problem.as_str()).or_default();
            *rating = rating.or(row.rating);
        }
        problems
    }

    /// What a run solves and no other does.
    pub fn only_by<'a>(&'a self, run: &'a Run) -> Vec<&'a str> {
        let is_alone = |problem: &&str| self.runs.iter().filter(|other| other.solves(problem)).count() == 1;
        run.solved().map(|row| row.problem.as_str()).filter(is_alone).collect()
    }

    pub fn contradictions(&self) -> Vec<String> {
        let of_run = |run: &Run| {
            run.rows
                .values()
                .filter_map(Row::contradiction)
                .map(|alarm| format!("{alarm} ({})", escape(&run.name)))
                .collect::<Vec<_>>()
        };
        self.runs.iter().flat_map(of_run).collect()
    }

    /// A warning for each run and status that is not known. It might be an answer that is misspelt.
    pub fn unknown_statuses(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for run in &self.runs {
            let mut problems: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
            for row in run.rows.values().filter(|row| !row.has_known_status()) {
                problems.entry(&row.status).or_default().push(&row.problem);
            }
            for (status, problems) in problems {
                let [name, status, first] = [&run.name, status, problems[0]].map(text::excerpt);
                let others =
                    if problems.len() > 1 { format!(" and {} more", problems.len() - 1) } else { String::new() };
                warnings.push(format!(
                    "{name}: the status `{status}` of {first}{others} is unknown, and counts as unsolved"
                ));
            }
        }
        warnings
    }

    pub fn totals(&self) -> Table {
        let header =
            ["run", "problems", "solved", "only this run", "wrong", "seconds on solved", "seconds on those all solve"];
        let row = |run: &Run| {
            let wrong = run.rows.values().filter_map(Row::contradiction).count();
            let counts =
                [run.rows.len(), run.solved().count(), self.only_by(run).len(), wrong].map(|count| count.to_string());
            let common = run.solved().filter(|row| self.runs.iter().all(|other| other.solves(&row.problem)));
            let times =
                [run.solved().fold(0.0, |sum, row| sum + row.seconds), common.fold(0.0, |sum, row| sum + row.seconds)];
            [run.name.clone()].into_iter().chain(counts).chain(times.map(|seconds| format!("{seconds:.2}"))).collect()
        };
        [header.map(String::from).to_vec()].into_iter().chain(self.runs.iter().map(row)).collect()
    }

    fn header(&self, first: &[&str]) -> Vec<String> {
        first.iter().map(|&name| name.into()).chain(self.runs.iter().map(|run| run.name.clone())).collect()
    }

    pub fn by_rating(&self) -> Table {
        let mut bands: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for (problem, rating) in self.problems() {
            let band = BANDS.iter().rfind(|(low, _)| rating >= Some(*low)).map_or("unrated", |(_, name)| name);
            bands.entry(band).or_default().push(problem);
        }
        let row = |(band, problems): (&str, Vec<&str>)| {
            let solved =
                self.runs.iter().map(|run| problems.iter().filter(|problem| run.solves(problem)).count().to_string());
            [band.into(), problems.len().to_string()].into_iter().chain(solved).collect()
        };
        [self.header(&["rating", "problems"])].into_iter().chain(bands.into_iter().map(row)).collect()
    }

    pub fn wins(&self) -> Table {
        let named =
            self.runs.iter().flat_map(Run::solved).map(|row| row.strategy.as_str()).filter(|name| !name.is_empty());
        let row = |strategy: &str| {
            let wins =
                self.runs.iter().map(|run| run.solved().filter(|row| row.strategy == strategy).count().to_string());
            [strategy.into()].into_iter().chain(wins).collect()
        };
        [self.header(&["strategy"])].into_iter().chain(named.collect::<BTreeSet<_>>().into_iter().map(row)).collect()
    }

    pub fn details(&self) -> Table {
        let columns = |run: &Run| ["status", "seconds", "proof size"].map(|column| format!("{}: {column}", run.name));
        let header =
            ["problem".into(), "rating".into()].into_iter().chain(self.runs.iter().flat_map(columns)).collect();
        let row = |(problem, rating): (&str, Option<f64>)| {
            let cells = |row: &Row| {
                [
                    row.status.clone(),
                    format!("{:.3}", row.seconds),
                    row.sizes[0].map_or(String::new(), |size| size.to_string()),
                ]
            };
            let start = [problem.into(), rating.map_or(String::new(), |rating| format!("{rating:.2}"))];
            start
                .into_iter()
                .chain(self.runs.iter().flat_map(|run| run.rows.get(problem).map(cells).unwrap_or_default()))
                .collect()
        };
        [header].into_iter().chain(self.problems().into_iter().map(row)).collect()
    }

    /// For a terminal.
    pub fn summary(&self) -> String {
        let show = |table: Table| {
            let table: Table = table.iter().map(|row| row.iter().map(|cell| escape(cell)).collect()).collect();
            aligned(&table, |column| column == 0)
        };
        let tables = [self.totals(), self.by_rating(), self.wins()].into_iter().filter(|table| table.len() > 1);
        let alarms: String = self.contradictions().iter().map(|alarm| format!("{alarm}\n")).collect();
        alarms + &tables.map(show).collect::<Vec<_>>().join("\n")
    }
}
