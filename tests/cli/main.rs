//! The `ponens` command, as its users run it.

mod batch;
mod claims;
mod first_order;
mod hilbert;
mod lemmas;
mod limits;
mod prove;
mod records;
mod screen;
mod steps;
mod stored;
mod systems;
mod workbench;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PONENS: &str = env!("CARGO_BIN_EXE_ponens");
const LUKASIEWICZ: &str = "CCCpqrCCrpCsp";
const SYLL: &str = "CCpqCCqrCpr";
const P2: &str = "CpCqp,CCpCqrCCpqCpr,CCNpNqCqp";
/// Only infinite models satisfy this, and no saturation ends.
const ENDLESS: &str =
    "cnf(step,axiom,less(X,f(X,Y))). cnf(chain,axiom,~less(X,Y)|~less(Y,Z)|less(X,Z)). cnf(strict,axiom,~less(X,X)).";

struct Outcome {
    code: i32,
    out: String,
    err: String,
}

impl Outcome {
    fn of(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
    }

    /// The one status.
    fn status(&self) -> &str {
        let statuses: Vec<_> = self.out.lines().filter_map(|line| line.strip_prefix("% SZS status ")).collect();
        assert_eq!(statuses.len(), 1, "{}{}", self.out, self.err);
        statuses[0].split(' ').next().unwrap()
    }

    #[track_caller]
    fn expect(self, code: i32, text: &str) -> Self {
        assert!(
            self.code == code && (self.out.contains(text) || self.err.contains(text)),
            "{}: {:.3000}{}",
            self.code,
            self.out,
            self.err
        );
        self
    }
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    feed(Command::new(PONENS).args(arguments), input)
}

/// As [`ponens`], within so many kilobytes of address space.
fn under_cap(kilobytes: usize, line: &str, input: impl AsRef<[u8]>) -> Outcome {
    feed(Command::new("sh").args(["-c", &format!("ulimit -v {kilobytes} && exec \"$0\" {line}"), PONENS]), input)
}

fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    Outcome::of(child.wait_with_output().unwrap())
}

/// Runs a command line whose arguments have no spaces.
fn ponens(line: &str, input: impl AsRef<[u8]>) -> Outcome {
    run(&line.split(' ').collect::<Vec<_>>(), input)
}

fn bundled(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tptp-problems").join(name)
}

fn write(folder: &Path, name: &str, content: &str) -> String {
    let path = folder.join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().into()
}

/// Does nothing where `metamath` is not installed, unless it is asked for.
fn verify_with_metamath(database: &str) {
    let folder = tempfile::tempdir().unwrap();
    let read = format!("read \"{}\"", write(folder.path(), "proof.mm", database));
    match Command::new("metamath").args([&read, "verify proof *", "exit"]).output() {
        Ok(output) => {
            let log = Outcome::of(output).expect(0, "All proofs in the database were verified").out;
            assert!(!log.contains("?Error"), "{log}");
        }
        Err(cause) => assert!(std::env::var_os("PONENS_NEEDS_METAMATH").is_none(), "{cause}"),
    }
}
