//! `ponens shorten`

use super::flags::{Context, Limits, ProofFile, Style};
use super::prove::Reporter;
use super::session::Output;
use crate::error::{Error, Result};
use crate::format::{self, Format, Hilbert, meredith};
use crate::portfolio::{Answer, Observer, Run, Status};
use crate::proof::Proof;
use crate::shorten::reductions::{self, MAX_IPTS};
use crate::shorten::{Compressed, Measure, Reduction};
use clap::Args;
use std::time::{Duration, Instant};

#[derive(Args)]
pub struct Shorten {
    #[command(flatten)]
    proof: ProofFile,
    /// What to minimize by search, for the time limit (10 s by default)
    #[arg(long, value_enum, default_value = "compacted")]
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

impl Shorten {
    pub fn run(mut self, context: &Context) -> ! {
        self.limits.time_limit.get_or_insert(Duration::from_secs(10));
        let (options, start) = (self.limits.options(), context.start);
        self.limits.session(context, self.proof.name(), self.style.format).run(move |progress| {
            let proof = self.proof.read(None)?.proof;
            let reporter = Reporter { progress, style: self.style, default: Format::Meredith };
            let answer = |after: &Proof| {
                Answer::of_proof(
                    after.clone(),
                    vec![format!("before: {}", proof.sizes()), format!("after: {}", after.sizes())],
                )
            };
            reporter.improvement(&answer(&proof));
            if self.only.is_empty() && !self.combinators {
                let before = format!("before: {}", proof.sizes());
                return self.style.output(
                    &Run::new(&options, start, &reporter)?.minimize(&proof, self.measure, &[before], "after: ")?,
                    Format::Meredith,
                );
            }
            let deadline = options.time_limit.and_then(|limit| start.checked_add(limit));
            let improved =
                |better: &Proof| better.check().into_iter().for_each(|()| reporter.improvement(&answer(better)));
            let reduced = reductions::exhaust(&proof, &self.only, MAX_IPTS, deadline, &improved);
            reduced.proof.check()?;
            let mut answer = answer(&reduced.proof);
            answer.remarks.extend(reduced.obstacle.map(String::from));
            if self.combinators {
                self.compress(&reduced.proof, answer.remarks, deadline)
            } else {
                self.style.output(&answer, Format::Meredith)
            }
        })
    }

    fn compress(&self, proof: &Proof, mut remarks: Vec<String>, deadline: Option<Instant>) -> Result<Output> {
        let hilbert = Hilbert::of(&proof.system, self.style.notation)
            .ok_or_else(|| Error::usage("combinators need a proof by detachment alone"))?;
        let compressed = Compressed::of(proof, hilbert.calculus.detachment, &|| {
            deadline.is_some_and(|deadline| Instant::now() >= deadline)
        })?;
        let lines = meredith::write_compressed(proof, &compressed, &hilbert);
        // What is printed has been expanded again and checked.
        format::read(&lines, "the compressed proof", &[], None)?;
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
