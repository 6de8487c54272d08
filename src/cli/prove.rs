//! `ponens prove`

use super::flags::{Context, Limits, Logic, Style};
use super::session::{Output, Progress};
use crate::error::Result;
use crate::format::steps::Textbook;
use crate::format::{Format, Hilbert, hints};
use crate::portfolio::{Answer, Observer, Options, Run};
use crate::problem::notation::Notation;
use crate::problem::{Problem, text, tptp};
use crate::proof::Proof;
use crate::shorten::Measure;
use clap::Args;
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// What is spent on making a textbook proof short.
const MOMENT: Duration = Duration::from_millis(400);

#[derive(Args)]
#[command(mut_arg("premises", |premises| premises.num_args(1..)))]
pub struct Prove {
    /// A TPTP problem in CNF or FOF, or - for standard input
    #[arg(required_unless_present_any = ["axioms", "goals"], required_unless_present_any = Logic::IDS)]
    #[arg(conflicts_with_all = ["axioms", "goals"], conflicts_with_all = Logic::IDS)]
    file: Option<PathBuf>,
    /// An axiom schema, Polish (CpCqp) or infix ("p -> (q -> p)")
    #[arg(long = "axiom", value_name = "FORMULA", num_args = 1.., value_delimiter = ',', requires = "goals")]
    axioms: Vec<String>,
    /// A formula to prove; several goals give one shared proof
    #[arg(long = "goal", value_name = "FORMULA", num_args = 1.., value_delimiter = ',', required_unless_present = "file")]
    goals: Vec<String>,
    #[command(flatten)]
    logic: Logic,
    /// Run one search alone: psp, goal-driven, compacted-size, tree-size, height, prime, best-first, construct,
    /// rewriting, superposition, models, kripke, or a name from the schedule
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
        self.offer(answer, self.style.output(answer, self.default));
    }
}

impl Reporter<'_> {
    /// Tells of an answer, and keeps its output for the case that the run is cut short.
    pub fn offer(&self, answer: &Answer, output: Result<Output>) {
        let news = answer.proof().map_or(String::new(), |proof| format!("best so far: {}", proof.sizes()));
        log::info!("{news}");
        self.progress.tell(&news);
        output.into_iter().for_each(|output| self.progress.offer(output));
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
            let problem = match self.file {
                Some(path) => Problem::from_file(path)?,
                None => self.logic.question(&self.axioms, &self.goals).typed()?.into_problem("goals")?,
            };
            let system = run.system_of(problem);
            let hints = match self.hints {
                Some(path) => hints::read(&text::read(&path)?, &path.display().to_string(), &system)?,
                None => Vec::new(),
            };
            let answer = run.prove(&system, hints)?;
            if self.style.is_textbook()
                && self.minimize.is_none()
                && answer.proof().is_some_and(|proof| proof.sizes().tree > 1)
            {
                reporter.improvement(&answer);
                return self.style.output(&in_fewer_lines(answer, &options, start)?, default);
            }
            self.style.output(&answer, default)
        })
    }
}

/// Lines allow no substitution, so a lemma is proved anew for each instance, and their number goes with tree size.
fn in_fewer_lines(answer: Answer, options: &Options, start: Instant) -> Result<Answer> {
    let (Some(proof), Some(hilbert)) = (answer.proof(), Hilbert::of(&answer.system, Notation::Infix)) else {
        return Ok(answer);
    };
    let time_limit = Some((start.elapsed() + MOMENT).min(options.time_limit.unwrap_or(Duration::MAX)));
    let options = Options { time_limit, ..options.clone() };
    let shortened = Run::new(&options, start, &())?.minimize(proof, Measure::Tree, &[], "")?;
    let lines = |proof: &Proof| Textbook::of(proof, &hilbert).map_or(usize::MAX, |textbook| textbook.lines.len());
    let best = shortened.proof().into_iter().chain([proof]).min_by_key(|proof| lines(proof)).unwrap_or(proof);
    Ok(Answer::of_proof(best.clone(), vec![format!("{:.3} s, {}", start.elapsed().as_secs_f64(), best.sizes())]))
}
