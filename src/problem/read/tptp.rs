//! Reads TPTP problems, with their includes.

use super::convert::Converter;
use super::scan::{self, Fault};
use super::text::{self, excerpt, place};
use crate::error::{Error, ErrorKind, Result};
use crate::problem::{Body, Inference, Problem};
use rustc_hash::FxHashSet;
use std::cell::Cell;
use std::path::{Path, PathBuf};
use tptp::top::{Annotated, GeneralTerm, Include};
use tptp::{Parse, fof};

pub use super::convert::{name_of, quoted};

const ROLES: [&str; 11] = [
    "axiom",
    "hypothesis",
    "definition",
    "assumption",
    "lemma",
    "theorem",
    "corollary",
    "conjecture",
    "question",
    "negated_conjecture",
    "plain",
];
const OTHER_ROLES: [&str; 7] =
    ["type", "interpretation", "logic", "unknown", "fi_domain", "fi_functors", "fi_predicates"];
const MAX_INCLUDES: usize = 100_000;
const MAX_INCLUDE_DEPTH: usize = 200;

pub enum Statement<'a> {
    Formula { name: String, role: &'a str, body: Body, source: Option<&'a GeneralTerm<'a>> },
    Include { file: String, selection: Option<Vec<String>> },
}

thread_local! {
    static LEAST_REMAINING: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// A parser error that records the furthest point reached, since the parser backs up before it reports.
struct Furthest;

impl nom::error::ParseError<&[u8]> for Furthest {
    fn from_error_kind(remaining: &[u8], _: nom::error::ErrorKind) -> Self {
        LEAST_REMAINING.set(LEAST_REMAINING.get().min(remaining.len()));
        Self
    }

    fn append(_: &[u8], _: nom::error::ErrorKind, other: Self) -> Self {
        other
    }
}

/// Parses the end of a statement, from `from` on.
fn parse<'a, T: Parse<'a, Furthest>>(statement: &'a [u8], from: usize) -> std::result::Result<T, Fault> {
    LEAST_REMAINING.set(statement.len() - from);
    match T::parse(&statement[from..]) {
        Ok((_, parsed)) => Ok(parsed),
        Err(nom::Err::Incomplete(_)) => {
            Err((statement.trim_ascii_end().len(), Error::syntax("the text ends inside a formula, before its `).`")))
        }
        Err(_) => {
            let at = statement.len() - LEAST_REMAINING.get();
            Err((at, Error::syntax(format!("unexpected `{}`", excerpt(&String::from_utf8_lossy(&statement[at..]))))))
        }
    }
}

/// Calls `take` with each statement of a text and its offset. In a `proof`, variable `X7` keeps the number 7.
pub fn for_each_statement(
    text: &str,
    origin: &str,
    problem: &mut Problem,
    proof: bool,
    mut take: impl FnMut(&mut Problem, Statement, usize) -> Result<()>,
) -> Result<()> {
    let locate = |(at, error): Fault| error.at(format!("{origin}:{}", place(text, at)));
    let mut at = 0;
    while let Some(range) = scan::next_statement(text.as_bytes(), at).map_err(locate)? {
        at = range.end;
        let locate = |(at, error): Fault| locate((range.start + at, error));
        let mut plain = scan::without_comments(&text.as_bytes()[range.clone()]);
        let keyword = plain.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        scan::blank_subrole(&mut plain);
        match &plain[..keyword] {
            // Clauses go through the FOF parser too, because the CNF parser refuses the valid `~(p)`.
            language @ (b"cnf" | b"fof") => {
                let from = plain.len() - plain[keyword..].trim_ascii_start().len();
                let parsed: Annotated<fof::Formula> = parse(&plain, from).map_err(locate)?;
                let body = Converter::new(problem, proof).body(&parsed.formula, language == b"cnf");
                let (name, role) = (name_of(&parsed.name), parsed.role.0.0);
                let body = check_role(role).and(body).map_err(|error| locate((0, error.at(excerpt(&name)))))?;
                let source = parsed.annotations.0.as_ref().map(|annotations| &annotations.0.0);
                take(problem, Statement::Formula { name, role, body, source }, range.start)?;
            }
            b"include" => take(problem, include(&mut plain).map_err(locate)?, range.start)?,
            b"tff" | b"thf" | b"tcf" | b"tpi" => {
                let message = "typed and higher-order formulas are not supported, only cnf and fof";
                return Err(locate((0, Error::new(ErrorKind::Inappropriate, message))));
            }
            _ => {
                let found = excerpt(&String::from_utf8_lossy(&plain));
                return Err(locate((0, Error::syntax(format!("expected cnf, fof or include, found `{found}`")))));
            }
        }
    }
    Ok(())
}

fn check_role(role: &str) -> Result<()> {
    if ROLES.contains(&role) {
        Ok(())
    } else if OTHER_ROLES.contains(&role) {
        Err(Error::new(ErrorKind::Inappropriate, format!("the role `{role}` is not supported")))
    } else {
        Err(Error::input(format!("unknown role `{}`", excerpt(role))))
    }
}

fn include(statement: &mut [u8]) -> std::result::Result<Statement<'static>, Fault> {
    // The crate refuses the valid `include('f',*).`, which selects everything.
    let last: Vec<usize> =
        (0..statement.len()).rev().filter(|&at| !statement[at].is_ascii_whitespace()).take(4).collect();
    if last.iter().map(|&at| statement[at]).eq(*b".)*,") {
        (statement[last[2]], statement[last[3]]) = (b' ', b' ');
    }
    let parsed: Include = parse(statement, 0)?;
    let file = parsed.file_name.0.0.replace("\\'", "'").replace("\\\\", "\\");
    Ok(Statement::Include { file, selection: parsed.selection.0.map(|names| names.0.iter().map(name_of).collect()) })
}

#[derive(Default)]
struct Reader {
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    bytes: usize,
    includes: usize,
}

impl Reader {
    fn read(&mut self, text: &str, path: &Path, problem: &mut Problem) -> Result<()> {
        self.bytes += text.len();
        if self.bytes > text::MAX_BYTES {
            return Err(text::too_large().at(path.display()));
        }
        self.open.push(path.canonicalize().unwrap_or_else(|_| path.into()));
        let origin = path.display().to_string();
        for_each_statement(text, &origin, problem, false, |problem, statement, at| match statement {
            Statement::Formula { name, role, body, .. } => {
                problem.derive(body, Inference::Input { name, role: role.into() }, Vec::new());
                Ok(())
            }
            Statement::Include { file, selection } => self
                .include(&file, selection.as_deref(), path, problem)
                .map_err(|error| error.at(format!("{origin}:{}", place(text, at)))),
        })?;
        self.open.pop();
        Ok(())
    }

    fn include(&mut self, file: &str, selection: Option<&[String]>, from: &Path, problem: &mut Problem) -> Result<()> {
        let path = self.locate(file, from)?;
        if let Some(start) = path.canonicalize().ok().and_then(|real| self.open.iter().position(|open| *open == real)) {
            let cycle: Vec<_> =
                self.open[start..].iter().chain([&path]).map(|path| path.display().to_string()).collect();
            return Err(Error::input(format!("the includes form a cycle: {}", cycle.join(" -> "))));
        }
        self.includes += 1;
        if self.includes > MAX_INCLUDES || self.open.len() > MAX_INCLUDE_DEPTH {
            return Err(Error::input(format!(
                "more than {MAX_INCLUDES} includes, or {MAX_INCLUDE_DEPTH} inside each other"
            )));
        }
        let first = problem.steps.len();
        self.read(&text::read(&path)?, &path, problem)?;
        let Some(selection) = selection else { return Ok(()) };
        let wanted: FxHashSet<&str> = selection.iter().map(String::as_str).collect();
        let mut missing = wanted.clone();
        let mut included = problem.steps.split_off(first);
        included.retain(|step| match &step.inference {
            Inference::Input { name, .. } => missing.remove(name.as_str()) || wanted.contains(name.as_str()),
            _ => false,
        });
        problem.steps.append(&mut included);
        match selection.iter().find(|name| missing.contains(name.as_str())) {
            Some(name) => Err(Error::input(format!("{} has no formula named {name}", path.display()))),
            None => Ok(()),
        }
    }

    fn locate(&self, file: &str, from: &Path) -> Result<PathBuf> {
        let beside = from.parent().map(Path::to_path_buf);
        let library = std::env::var_os("TPTP").map(PathBuf::from);
        let above = self.open[0].ancestors().nth(3).map(Path::to_path_buf);
        let sought: Vec<_> = [beside, library, above].into_iter().flatten().map(|folder| folder.join(file)).collect();
        sought.iter().find(|path| path.is_file()).cloned().ok_or_else(|| {
            let places: Vec<_> = sought.iter().map(|path| path.display().to_string()).collect();
            Error::input(format!("cannot find the included file {file}; tried {} (is $TPTP set?)", places.join(", ")))
        })
    }
}

/// What status lines call the problem in a file.
pub fn problem_name(path: &Path) -> String {
    let name = path.file_name().filter(|&name| name != "-").map_or("stdin".into(), |name| name.to_string_lossy());
    let name = name.strip_suffix(".p").unwrap_or(&name);
    name.chars().map(|c| if c.is_control() || c.is_whitespace() { '_' } else { c }).collect()
}

impl Problem {
    /// Reads a TPTP problem in CNF or FOF, with its includes. The path `-` is standard input.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_text(&text::read(path.as_ref())?, path.as_ref())
    }

    /// Reads a TPTP problem from a string. Includes are sought in the working directory and under `$TPTP`.
    pub fn from_tptp(text: &str) -> Result<Self> {
        Self::from_text(&text::decode(text.as_bytes()), Path::new("problem"))
    }

    fn from_text(text: &str, path: &Path) -> Result<Self> {
        let mut problem = Self { name: problem_name(path), path: path.display().to_string(), ..Self::default() };
        Reader::default().read(text, path, &mut problem)?;
        if problem.steps.is_empty() {
            return Err(Error::io(path, "there is no formula in it"));
        }
        problem.has_conjecture = problem.steps.iter().any(crate::problem::Step::is_conjecture);
        Ok(problem)
    }
}
