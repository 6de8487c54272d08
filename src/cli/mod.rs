//! The command line: a file for each command.

mod allocator;
mod analyze;
mod arguments;
mod batch;
mod check;
mod convert;
mod enumerate;
mod flags;
mod prove;
mod report;
mod screen;
mod session;
mod shorten;
mod systems;

pub use allocator::Allocator;

use crate::portfolio::Status;
use clap::{CommandFactory, Parser, Subcommand};
use flags::Context;
use session::{Output, Signals};
use std::ffi::OsString;
use std::time::Instant;

const EXAMPLES: &str = "\
Examples:
  ponens problem.p --time-limit 300
  ponens prove --premise 'A -> B' --premise '~B' --goal '~A' --format steps
  ponens prove --system S4 --goal '<>p -> []<>p'
  ponens prove --axiom CCCpqrCCrpCsp --goal CCpqCCqrCpr
  ponens prove --axiom CpCqp --axiom CCpCqrCCpqCpr --goal '((p -> q) -> p) -> p'
  ponens prove --axiom CCCpqrCCrpCsp --goal CCCpqpp --minimize tree > peirce.proof
  ponens analyze peirce.proof
  ponens convert peirce.proof --format svg > peirce.svg
  ponens enumerate --axiom CCCpqrCCrpCsp --by psp --max 6 --count
  ponens screen candidates.txt --goal CCpqCCqrCpr CCNppp CpCNpq --time-limit 2
  ponens batch LCL --time-limit 10 --out runs/lcl && ponens report runs/lcl --out lcl.html

Exit codes: 0 an answer, 1 none found or a bad proof, 2 bad input or usage.";

/// A first-order theorem prover, and a workbench for Hilbert systems
#[derive(Parser)]
#[command(name = "ponens", version, after_help = EXAMPLES, args_override_self = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Log to standard error; repeat for more
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    /// Prove a TPTP problem or typed formulas (the default command)
    Prove(prove::Prove),
    /// Replay a proof, and name its first bad step
    Check(check::Check),
    /// Rewrite a proof in another format
    Convert(convert::Convert),
    /// Show the properties of each distinct subproof
    Analyze(analyze::Analyze),
    /// Find a smaller proof of the same theorems
    Shorten(shorten::Shorten),
    /// List or count theorems, level by level
    Enumerate(enumerate::Enumerate),
    /// List the built-in Hilbert systems, or print one
    Systems(systems::Systems),
    /// Evaluate a prover over a set of problems
    Batch(batch::Batch),
    /// Try each formula of a list as an axiom for some goals
    Screen(screen::Screen),
    /// Compare batch runs in a summary and an HTML page
    Report(report::Report),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// The arguments, with `prove` put in where no command is named.
fn arguments() -> Vec<OsString> {
    let mut arguments = arguments::with_formulas_joined(std::env::args_os().collect());
    let is_verbose = |word: &str| {
        word == "--verbose" || word.strip_prefix("-v").is_some_and(|rest| rest.bytes().all(|byte| byte == b'v'))
    };
    let first = arguments.iter().skip(1).map(|word| word.to_string_lossy()).find(|word| !is_verbose(word));
    if first.is_some_and(|word| {
        !Command::has_subcommand(&word) && !["help", "-h", "--help", "-V", "--version"].contains(&&*word)
    }) {
        arguments.insert(1, "prove".into());
    }
    arguments
}

/// The whole program.
pub fn main() -> ! {
    let context = Context { start: Instant::now(), signals: Signals::catch() };
    let cli = Cli::try_parse_from(arguments()).unwrap_or_else(|error| {
        _ = error.print();
        let text =
            if error.use_stderr() { crate::format::heading(Status::UsageError, "ponens", &[]) } else { String::new() };
        Output { text, code: error.exit_code() as u8 }.finish()
    });
    let level = log::LevelFilter::iter().nth(2 + usize::from(cli.verbose)).unwrap_or(log::LevelFilter::Trace);
    env_logger::Builder::new().filter_module("ponens", level).parse_default_env().format_target(false).init();
    match cli.command {
        Command::Prove(command) => command.run(&context),
        Command::Check(command) => command.run(&context),
        Command::Convert(command) => command.run(&context),
        Command::Analyze(command) => command.run(&context),
        Command::Shorten(command) => command.run(&context),
        Command::Enumerate(command) => command.run(&context),
        Command::Systems(command) => command.run(),
        Command::Batch(command) => command.run(&context),
        Command::Screen(command) => command.run(&context),
        Command::Report(command) => command.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "ponens", &mut script);
            Output { text: String::from_utf8_lossy(&script).into(), code: 0 }.finish()
        }
    }
}
