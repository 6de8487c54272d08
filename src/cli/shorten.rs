//! `ponens shorten`

use super::flags::{Context, Limits, ProofFile, Style};
use super::prove::Reporter;
use super::session::Output;
use crate::error::{Error, Result};
use crate::format::{self, Basis, Format, Hilbert, meredith, pmproofs};
use crate::portfolio::{Answer, Observer, Run, Status};
use crate::problem::logic::Question;
use crate::problem::{Problem, System, text};
use crate::proof::Proof;
use crate::shorten::reductions::{self, MAX_IPTS};
use crate::shorten::{Compressed, Measure, Reduction};
use clap::Args;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

#[derive(Args)]
pub struct Shorten {
    #[command(flatten)]
    proof: ProofFile,
    /// The TPTP problem that the proof must be of; all its clauses may be used
    #[arg(long, value_name = "FILE")]
    problem: Option<PathBuf>,
    /// What to minimize by search, for the time limit (10 s by default). With --format pmproofs the default is tree
    #[arg(long, value_enum, default_value = "compacted", default_value_if("format", "pmproofs", "tree"))]
    measure: Measure,
    /// Apply only these of the paper's reductions, to exhaustion
    #[arg(
        long,
        value_enum,
        value_delimiter = ',',
        value_name = "REDUCTIONS",
        conflicts_with = "measure",
        ignore_case = true
    )]
    only: Vec<Reduction>,
    /// Factor repeated contexts into combinator terms, after any reductions of --only
    #[arg(long, conflicts_with_all = ["measure", "format"])]
    combinators: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    style: Style,
}

/// What limits the claims about a proof that was read.
struct Scope {
    /// Whether the search sees only the clauses that the proof uses.
    is_partial: bool,
    assumptions: Vec<String>,
    /// The text of the input, if it is a collection and the output is to be its revision.
    collection: Option<String>,
}

impl Scope {
    fn qualified(&self, answer: &Answer) -> Answer {
        let mut answer = answer.clone();
        for verdict in answer.remarks.iter_mut().filter(|remark| self.is_partial && remark.starts_with("minimized ")) {
            *verdict += " only among the proof's own clauses";
        }
        answer.remarks.extend_from_slice(&self.assumptions);
        answer
    }
}

/// Qualifies the answer that is printed if the run is cut short.
struct Qualifier<'a> {
    scope: Scope,
    reporter: Reporter<'a>,
}

impl Qualifier<'_> {
    fn output(&self, answer: &Answer) -> Result<Output> {
        match (&self.scope.collection, answer.proof()) {
            (Some(source), Some(proof)) => Ok(Output { text: pmproofs::revise(source, proof)?, code: 0 }),
            _ => self.reporter.style.output(&self.scope.qualified(answer), Format::Meredith),
        }
    }
}

impl Observer for Qualifier<'_> {
    fn progress(&self, doing: &str) {
        self.reporter.progress(doing);
    }

    fn improvement(&self, answer: &Answer) {
        self.reporter.offer(answer, self.output(answer));
    }
}

impl Shorten {
    pub fn run(mut self, context: &Context) -> ! {
        self.limits.time_limit.get_or_insert(Duration::from_secs(10));
        let (options, start) = (self.limits.options(), context.start);
        self.limits.session(context, self.proof.name(), self.style.format).run(move |progress| {
            let (proof, scope) = self.read()?;
            let reporter =
                Qualifier { scope, reporter: Reporter { progress, style: self.style, default: Format::Meredith } };
            let answer = |after: &Proof| {
                Answer::of_proof(
                    after.clone(),
                    vec![format!("before: {}", proof.sizes()), format!("after: {}", after.sizes())],
                )
            };
            reporter.improvement(&answer(&proof));
            if self.only.is_empty() && !self.combinators {
                let before = format!("before: {}", proof.sizes());
                let best =
                    Run::new(&options, start, &reporter)?.minimize(&proof, self.measure, &[before], "after: ")?;
                return reporter.output(&best);
            }
            let deadline = options.time_limit.and_then(|limit| start.checked_add(limit));
            let improved =
                |better: &Proof| better.check().into_iter().for_each(|()| reporter.improvement(&answer(better)));
            let reduced = reductions::exhaust(&proof, &self.only, MAX_IPTS, deadline, &improved);
            reduced.proof.check()?;
            let mut answer = answer(&reduced.proof);
            answer.remarks.extend(reduced.obstacle.map(String::from));
            if self.combinators {
                self.compress(&reduced.proof, reporter.scope.qualified(&answer).remarks, deadline)
            } else {
                reporter.output(&answer)
            }
        })
    }

    /// The proof, among all clauses of the problem if there is one.
    fn read(&self) -> Result<(Proof, Scope)> {
        let (problem, origin) = (self.problem.as_ref().map(Problem::from_file).transpose()?, self.proof.path.display());
        let source = text::read(&self.proof.path)?;
        let reading = format::read_any(&source, &origin.to_string(), &self.proof.question(), problem.clone())?;
        let basis = reading.basis;
        let is_revised = reading.format == "pmproofs" && self.style.format == Some(Format::Pmproofs);
        let assumptions = if basis == Basis::Leaves { reading.assumptions(self.style.notation) } else { Vec::new() };
        let proof = reading.into_dterm().map_err(|error| error.at(origin))?.proof;
        let moved = problem.and_then(|problem| format::transplant(&proof, &Arc::new(System::new(problem))));
        let is_partial = basis != Basis::Axioms && moved.is_none();
        let scope = Scope { is_partial, assumptions, collection: is_revised.then_some(source) };
        Ok((moved.unwrap_or(proof), scope))
    }

    fn compress(&self, proof: &Proof, mut remarks: Vec<String>, deadline: Option<Instant>) -> Result<Output> {
        let mut steps = proof.dag.ids().map(|node| &proof.dag[node]).filter(|step| !step.is_primitive());
        let calculus = proof.system.calculus.as_ref().filter(|it| steps.all(|step| step.clause == it.detachment));
        let (hilbert, calculus) = Hilbert::of(&proof.system, self.style.notation)
            .zip(calculus)
            .ok_or_else(|| Error::usage("combinators need a proof by detachment alone"))?;
        let compressed = Compressed::of(proof, calculus.detachment, &|| {
            deadline.is_some_and(|deadline| Instant::now() >= deadline)
        })?;
        let lines = meredith::write_compressed(proof, &compressed, &hilbert);
        // What is printed has been expanded again and checked.
        format::read(&lines, "the compressed proof", &Question::default(), None)?;
        remarks[1] = format!("after: compacted size {} with combinators; expanded, {}", compressed.size, proof.sizes());
        remarks.push("Bxyz = x(yz), Cxyz = xzy, Ix = x; _ marks a context".into());
        let name = &proof.system.problem.name;
        Ok(Output {
            text: format::heading(Status::proved(&proof.system), name, &remarks)
                + &format::delimited("Proof", name, &lines),
            code: 0,
        })
    }
}
