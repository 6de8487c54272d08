//! Tries each formula of a list as an axiom for some goals. What settles one candidate is used on the others.

mod candidates;
mod matrices;

pub use candidates::Candidates;

use super::folder::{self, Folder};
use super::results::{Row, escape};
use super::{Settings, Signal, Summary};
use crate::error::Result;
use crate::format::{self, Format, Hilbert};
use crate::portfolio::{Answer, Evidence, Observer, Options, Run, Status};
use crate::problem::logic::Question;
use crate::problem::notation::Notation;
use crate::problem::{System, text};
use crate::proof::{NodeId, Proof};
use crate::search::Board;
use crate::term::{Flat, Term};
use crate::threads::with_deep_stack;
use matrices::Matrices;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// The remark on an open candidate starts so.
const REACHED: &str = "laws reached: ";

struct Stopper<'a>(Signal<'a>);

impl Observer for Stopper<'_> {
    fn must_stop(&self) -> bool {
        self.0()
    }
}

/// A candidate that gives the goals.
#[derive(Clone)]
struct Complete {
    candidate: usize,
    proof: Arc<Proof>,
}

struct Screen<'a> {
    candidates: &'a Candidates,
    options: &'a Options,
    out: &'a Path,
    matrices: Matrices,
    complete: Mutex<Vec<Complete>>,
}

/// Screens those candidates of the shard that have no row in `out` yet.
pub fn run(
    candidates: &Candidates,
    options: &Options,
    settings: &Settings,
    out: &Path,
    jobs: usize,
    is_interrupted: Signal,
) -> Result<Summary> {
    let (mut folder, mut rows) = Folder::open(out, settings)?;
    let screen = Screen { candidates, options, out, matrices: Matrices::open(out)?, complete: Mutex::default() };
    rows.iter().filter(|row| is_complete(row)).for_each(|row| screen.recall(row));
    let attempt = |candidate: usize, must_stop: Signal| with_deep_stack(|| screen.attempt(candidate, must_stop))?;
    super::fill(&mut folder, &mut rows, settings, jobs, is_interrupted, &attempt)?;
    // A matrix may have come after a candidate's turn.
    for row in rows.iter_mut().filter(|row| !row.is_solved() && !is_interrupted()) {
        let Some(candidate) = screen.candidate_of(row) else { continue };
        if let Some(answer) = screen.by_known_matrix(&candidates.system(candidate)?) {
            *row = screen.record(candidate, &answer, row.seconds)?;
        }
    }
    let results = folder.results().display().to_string();
    folder.rewrite(&rows)?;
    screen.list_open(&rows)?;
    let (complete, solved) = (rows.iter().filter(|row| is_complete(row)).count(), super::solved(&rows));
    let text = format!(
        "{} candidates at {} s: {complete} complete, {} refuted (matrices: {}), {} open; see {results}\n",
        rows.len(),
        settings.time_limit,
        solved - complete,
        screen.matrices.count(),
        rows.len() - solved,
    );
    Ok(Summary { text, is_clean: true }.noting_gaps(&rows, settings))
}

fn is_complete(row: &Row) -> bool {
    row.status == Status::Theorem.to_string()
}

impl Screen<'_> {
    fn complete(&self) -> MutexGuard<'_, Vec<Complete>> {
        self.complete.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn candidate_of(&self, row: &Row) -> Option<usize> {
        self.candidates.names.iter().position(|name| *name == row.problem)
    }

    fn output_of(&self, row: &Row) -> Result<String> {
        text::read(&folder::output_file(self.out, &row.problem))
    }

    /// Takes the proof that an earlier run has left.
    fn recall(&self, row: &Row) {
        let proof = self.output_of(row).and_then(|output| Proof::parse_for(&output, &Question::default()));
        match (self.candidate_of(row), proof) {
            (Some(candidate), Ok(proof)) => self.complete().push(Complete { candidate, proof: Arc::new(proof) }),
            _ => log::warn!("the proof for {} cannot be read, and is not used again", escape(&row.problem)),
        }
    }

    fn attempt(&self, candidate: usize, must_stop: Signal) -> Result<Option<Row>> {
        let (start, system) = (Instant::now(), self.candidates.system(candidate)?);
        if let Some(answer) = self.by_known_matrix(&system) {
            return self.record(candidate, &answer, start.elapsed().as_secs_f64()).map(Some);
        }
        let answer = self.search(&system, start, must_stop)?;
        match &answer.evidence {
            Evidence::Proof(proof) => self.complete().push(Complete { candidate, proof: Arc::new(proof.clone()) }),
            Evidence::Model(model) => self.matrices.add(model, &system)?,
            Evidence::None if must_stop() => return Ok(None),
            _ => {}
        }
        self.record(candidate, &answer, start.elapsed().as_secs_f64()).map(Some)
    }

    fn by_known_matrix(&self, system: &Arc<System>) -> Option<Answer> {
        let model = self.matrices.refuting(system)?;
        Some(Answer {
            system: Arc::clone(system),
            status: Status::disproved(system),
            remarks: vec![format!("strategy known-matrix, a model of size {}", model.size)],
            evidence: Evidence::Model(model),
        })
    }

    fn search(&self, system: &Arc<System>, start: Instant, must_stop: Signal) -> Result<Answer> {
        let shortcut = |known: &Complete| {
            let atom = self.candidates.atom(known.candidate, system)?;
            have_same_rules(system, &known.proof.system).then(|| (atom, known.clone()))
        };
        let (atoms, complete): (Vec<_>, Vec<_>) = self.complete().iter().filter_map(shortcut).unzip();
        let (board, stopper) = (Board::with_shortcuts(system, Vec::new(), atoms), Stopper(must_stop));
        let run = Run::new(self.options, start, &stopper)?;
        let mut answer = run.prove_on(&board)?;
        if !matches!(answer.evidence, Evidence::None) {
            return Ok(answer);
        }
        if let Some((number, node)) = board.shortcut() {
            graft(&board, &complete[number].proof, node);
            if let Some(found) = board.found() {
                answer = run.polish(found)?;
                answer.remarks.push(format!("by way of {}", self.candidates.names[complete[number].candidate]));
                return Ok(answer);
            }
        }
        answer.remarks.push(format!("{REACHED}{}", laws_reached(&board).join(" ")));
        Ok(answer)
    }

    fn record(&self, candidate: usize, answer: &Answer, seconds: f64) -> Result<Row> {
        let write = |format| format::write(answer, format, Notation::Polish);
        let output = write(Format::Meredith).or_else(|_| write(Format::Tstp))?;
        let mut row = Row { problem: self.candidates.names[candidate].clone(), seconds, ..Row::default() };
        folder::write_whole(&folder::output_file(self.out, &row.problem), &output)?;
        output.lines().for_each(|line| row.take_from_output(line));
        Ok(row)
    }

    /// Writes `open.txt`, which is a list for another run.
    fn list_open(&self, rows: &[Row]) -> Result<()> {
        let mut list = String::new();
        for row in rows.iter().filter(|row| !row.is_solved()) {
            let output = self.output_of(row).unwrap_or_default();
            let laws = output.lines().find_map(|line| line.split_once(REACHED)).map_or("", |(_, laws)| laws.trim());
            list += &format!("{}  # reaches {}\n", row.problem, if laws.is_empty() { "no law" } else { laws });
        }
        folder::write_whole(&self.out.join("open.txt"), &list)
    }
}

/// The rule that goes without saying depends on the candidate's connectives.
fn have_same_rules(one: &System, other: &System) -> bool {
    let rules = |system: &System| -> Vec<String> {
        let spell = |cells: &Term| format::syntax::term(cells, &system.problem.symbols);
        system.rules().flat_map(|(_, rule)| rule.cells.terms().map(spell)).collect()
    };
    one.clauses.len() == other.clauses.len() && rules(one) == rules(other)
}

/// Finishes with another candidate's proof, in which a proof of that candidate takes the place of the first axiom.
fn graft(board: &Board, proof: &Proof, candidate: NodeId) {
    let first_axiom = proof.system.axioms().map(|(id, _)| id).next();
    let roots = proof.dag.translate(&proof.roots, |node, premises| {
        let clause = proof.dag[node].clause;
        if Some(clause) == first_axiom { candidate } else { board.dag().add(clause, premises) }
    });
    board.finish(proof.goal, &roots, "known-axiom", false);
}

fn laws_reached(board: &Board) -> Vec<String> {
    let Some(hilbert) = Hilbert::of(&board.system, Notation::Polish) else { return Vec::new() };
    let mut laws: Vec<_> = board.proved_laws().map(|law| hilbert.polish(&law.theorem)).collect();
    laws.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    laws
}
