//! `ponens prove`

use super::flags::{Context, Limits, Style};
use super::session::Progress;
use crate::format::{Format, hints};
use crate::portfolio::{Answer, Observer, Options, Run};
use crate::problem::{Problem, text, tptp};
use crate::shorten::Measure;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Prove {
    /// A TPTP problem in CNF or FOF, or - for standard input
    #[arg(required_unless_present_any = ["axioms", "goals"], conflicts_with_all = ["axioms", "goals"])]
    file: Option<PathBuf>,
    /// An axiom, Polish (CpCqp) or infix ("p -> (q -> p)")
    #[arg(long = "axiom", value_name = "FORMULA", num_args = 1.., value_delimiter = ',', requires = "goals")]
    axioms: Vec<String>,
    /// A formula to prove; several goals give one shared proof
    #[arg(long = "goal", value_name = "FORMULA", num_args = 1.., value_delimiter = ',', requires = "axioms")]
    goals: Vec<String>,
    /// Run one search alone: psp, goal-driven, compacted-size, tree-size, height, prime, best-first, construct,
    /// rewriting, superposition, models, or a name from the schedule
    #[arg(long, value_name = "NAME")]
    strategy: Option<String>,
    /// A strategy file to use in place of the built-in portfolio
    #[arg(long, value_name = "FILE")]
    schedule: Option<PathBuf>,
    /// Formulas that the searches should prefer
    #[arg(long, value_name = "FILE")]
    hints: Option<PathBuf>,
    /// Spend the time limit (or 10 s) on a smaller proof
    #[arg(long, value_enum, value_name = "MEASURE")]
    minimize: Option<Measure>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    style: Style,
}

/// Passes the news of a run on to the main thread.
pub struct Reporter<'a> {
    pub progress: &'a Progress,
    pub style: Style,
    pub default: Format,
}

impl Observer for Reporter<'_> {
    fn progress(&self, doing: &str) {
        self.progress.tell(doing);
    }

    fn is_last_run(&self) -> bool {
        true
    }

    fn improvement(&self, answer: &Answer) {
        let news = answer.proof().map_or(String::new(), |proof| format!("best so far: {}", proof.sizes()));
        log::info!("{news}");
        self.progress.tell(&news);
        self.style.output(answer, self.default).into_iter().for_each(|output| self.progress.offer(output));
    }
}

impl Prove {
    pub fn run(self, context: &Context) -> ! {
        let (name, start) = (self.file.as_deref().map_or("goals".into(), tptp::problem_name), context.start);
        self.limits.session(context, name, self.style.format).run(move |progress| {
            let default = if self.file.is_some() { Format::Tstp } else { Format::Meredith };
            let options = Options {
                strategy: self.strategy,
                schedule: self.schedule,
                minimize: self.minimize,
                ..self.limits.options()
            };
            let reporter = Reporter { progress, style: self.style, default };
            let run = Run::new(&options, start, &reporter)?;
            progress.tell("reading");
            let problem =
                self.file.map_or_else(|| Problem::from_formulas(&self.axioms, &self.goals), Problem::from_file)?;
            let system = run.system_of(problem);
            let hints = match self.hints {
                Some(path) => hints::read(&text::read(&path)?, &path.display().to_string(), &system)?,
                None => Vec::new(),
            };
            self.style.output(&run.prove(&system, hints)?, default)
        })
    }
}
