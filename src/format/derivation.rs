//! Derivations as named lines of TPTP formulas: what TSTP, JSON and Prover9's proofs have in common.

use super::syntax;
use crate::error::{Error, Result};
use crate::problem::tptp::{Statement, for_each_statement};
use crate::problem::{Body, Formula, Inference, Problem, Step, StepId, text};
use crate::proof::{Checked, Proof, Refutation, check};
use crate::term::{Flat, Symbol, Symbols, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::sync::Arc;

/// The name of each inference.
const RULES: [(&str, Inference); 23] = [
    ("negate_conjecture", Inference::Negation),
    ("definition", Inference::Definition),
    ("fold_definitions", Inference::Folding),
    ("direction", Inference::Direction),
    ("negation_normal_form", Inference::NormalForm),
    ("skolemize", Inference::Skolemization(Vec::new())),
    ("clausify", Inference::Clausification),
    ("rewrite", Inference::Rewriting),
    ("equality_axiom", Inference::EqualityAxiom),
    ("detachment", Inference::Detachment),
    ("miniscope", Inference::Miniscoping),
    ("weaken", Inference::Weakening),
    ("name_parts", Inference::Naming),
    ("distinctness", Inference::Distinctness),
    ("resolution", Inference::Resolution),
    ("factoring", Inference::Factoring),
    ("superposition", Inference::Superposition),
    ("demodulation", Inference::Demodulation),
    ("equality_resolution", Inference::EqualityResolution),
    ("equality_factoring", Inference::EqualityFactoring),
    ("component", Inference::Component),
    ("splitting", Inference::Splitting),
    ("unit_propagation", Inference::Propagation),
];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Line {
    pub name: String,
    pub language: String,
    pub role: String,
    pub formula: String,
    /// `input`, or one of the inferences.
    pub rule: String,
    /// For an input, its name in the problem and the problem's file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<(String, String)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parents: Vec<String>,
    /// What TSTP says about the inference, such as `status(thm)`.
    #[serde(skip)]
    pub annotations: Vec<String>,
    /// Where the line was read.
    #[serde(skip)]
    pub place: String,
}

/// The lines of a refutation. Inputs keep their names where they can.
pub fn lines(steps: &[Step], problem: &Problem) -> Vec<Line> {
    let input_name =
        |step: &'_ Step| if let Inference::Input { name, .. } = &step.inference { Some(name.clone()) } else { None };
    let reserved: FxHashSet<String> = problem.inputs().filter_map(input_name).collect();
    let mut fresh = (1..).map(|number| format!("d{number}")).filter(|name| !reserved.contains(name));
    let (mut lines, mut taken) = (Vec::<Line>::new(), FxHashSet::default());
    for step in steps {
        let (language, formula) = syntax::body(&step.body, &problem.symbols);
        let is_like = |(_, inference): &&(_, Inference)| {
            std::mem::discriminant(inference) == std::mem::discriminant(&step.inference)
        };
        lines.push(Line {
            name: input_name(step)
                .filter(|name| taken.insert(name.clone()))
                .or_else(|| fresh.next())
                .unwrap_or_default(),
            language: language.into(),
            role: match &step.inference {
                // TSTP would have an assumption discharged.
                Inference::Input { role, .. } if role == "assumption" => "axiom",
                Inference::Input { role, .. } => role,
                Inference::Negation => "negated_conjecture",
                Inference::Definition => "definition",
                _ => "plain",
            }
            .into(),
            formula,
            rule: RULES.iter().find(is_like).map_or("input", |(name, _)| name).into(),
            source: input_name(step).map(|name| (name, problem.path.clone())),
            parents: step.parents.iter().map(|&parent| lines[parent].name.clone()).collect(),
            ..Line::default()
        });
    }
    lines
}

/// Checks lines, against a problem if there is one, and makes a proof of them.
pub fn replay(mut lines: Vec<Line>, origin: &str, problem: Option<Problem>) -> Result<Checked> {
    let is_given = problem.is_some();
    let path = lines.iter().find_map(|line| line.source.as_ref()).map_or(origin, |(_, path)| path);
    let stem = if path == origin { Path::new(path).with_extension("") } else { path.into() };
    let name = crate::problem::tptp::problem_name(&stem);
    let mut problem = problem.unwrap_or_else(|| Problem { name, path: path.into(), ..Problem::default() });
    let mut names = FxHashMap::default();
    lines.sort_by_key(|line| line.rule != "input");
    let mut steps = Vec::new();
    for line in &lines {
        let step = step_of(line, &names, &mut problem).map_err(|error| error.at(&line.place))?;
        if names.insert(line.name.as_str(), steps.len()).is_some() {
            return Err(refused(line, "its name is taken"));
        }
        steps.push(step);
    }
    let inputs = steps.iter().take_while(|step| matches!(step.inference, Inference::Input { .. })).count();
    if is_given {
        let given: FxHashSet<_> = problem.inputs().map(|step| identity(step, &problem)).collect();
        if let Some(stranger) = (0..inputs).find(|&id| !given.contains(&identity(&steps[id], &problem))) {
            return Err(refused(&lines[stranger], "it is no formula of the problem"));
        }
    } else {
        problem.steps = steps[..inputs].to_vec();
        problem.has_conjecture = steps.iter().any(Step::is_conjecture);
    }
    check::refutation(&steps, &problem).map_err(|(id, reason)| match lines.get(id) {
        Some(line) => refused(line, reason),
        None => Error::input(format!("{origin}: there is no proof in it")),
    })?;
    recover_skolem_terms(&mut steps);
    for (line, step) in lines.iter().zip(&steps) {
        check_annotations(line, step, &problem.symbols)?;
    }
    problem.steps = steps;
    if problem.steps.iter().any(|step| step.inference.is_of_superposition()) {
        return Ok(Checked::Refutation(Arc::new(Refutation { problem })));
    }
    Proof::of_refutation(problem).map(Checked::DTerm).map_err(|error| error.at(origin))
}

/// What TSTP says about an inference. Its status comes first.
pub fn annotations(inference: &Inference, symbols: &Symbols) -> Vec<String> {
    match inference {
        Inference::Negation => vec!["status(cth)".into()],
        Inference::Skolemization(terms) => {
            let mut annotations = vec!["status(esa)".into()];
            for (variable, term) in terms {
                let name = term[0].symbol().map_or("", |symbol| symbols.name(symbol));
                annotations.push(format!("new_symbols(skolem,[{name}])"));
                annotations.push(format!("skolemize(X{variable},{})", syntax::term(term, symbols)));
            }
            annotations
        }
        _ => vec!["status(thm)".into()],
    }
}

/// Annotations are claims too.
fn check_annotations(line: &Line, step: &Step, symbols: &Symbols) -> Result<()> {
    let right = annotations(&step.inference, symbols);
    for claim in line.annotations.iter().filter(|claim| !right.contains(claim)) {
        let Some((kind, _)) = claim.split_once('(') else { continue };
        let Some(truth) = right.iter().find(|truth| truth.split('(').next() == Some(kind)) else { continue };
        let reason = format!("it says {}, but this inference has {truth}", text::excerpt(claim));
        // Another status than `thm` may well be true, but it is not the one that was checked.
        let is_unchecked = kind == "status" && claim != "status(thm)";
        return Err(if is_unchecked { Error::unsupported(reason).at(&line.place) } else { refused(line, &reason) });
    }
    Ok(())
}

fn refused(line: &Line, reason: &str) -> Error {
    Error::bad_proof(format!("{}: step {} is wrong: {reason}", line.place, text::excerpt(&line.name)))
}

fn step_of(line: &Line, names: &FxHashMap<&str, StepId>, problem: &mut Problem) -> Result<Step> {
    let mut bodies = Vec::new();
    let statement = format!("{}(step,{},{}).", line.language, line.role, line.formula);
    for_each_statement(&statement, "formula", problem, true, |_, statement, _| {
        bodies.push(if let Statement::Formula { body, .. } = statement { Some(body) } else { None });
        Ok(())
    })?;
    let Ok([Some(body)]) = <[_; 1]>::try_from(bodies) else { return Err(Error::syntax("expected one formula")) };
    let inference = match RULES.iter().find(|(name, _)| *name == line.rule) {
        Some((_, inference)) => inference.clone(),
        None if line.rule == "input" => Inference::Input {
            name: line.source.as_ref().map_or(&line.name, |(name, _)| name).clone(),
            role: line.role.clone(),
        },
        None => {
            return Err(Error::input(format!(
                "unsupported: the inference `{}` is none of Ponens's",
                text::excerpt(&line.rule)
            )));
        }
    };
    let parent = |name: &String| {
        names
            .get(name.as_str())
            .copied()
            .ok_or_else(|| Error::bad_proof(format!("no earlier step is named {}", text::excerpt(name))))
    };
    Ok(Step { body, inference, parents: line.parents.iter().map(parent).collect::<Result<_>>()? })
}

/// What two copies of an input formula have in common: its text, with variables numbered as they appear.
fn identity(step: &Step, problem: &Problem) -> (bool, String) {
    fn renumber(formula: &mut Formula, numbers: &mut FxHashMap<u32, u32>) {
        let mut number = |variable| {
            let next = numbers.len() as u32;
            *numbers.entry(variable).or_insert(next)
        };
        match formula {
            Formula::Atom(atom) => {
                *atom = atom.map_leaves(|c| c.as_variable().map_or(c, |v| crate::term::Cell::variable(number(v))))
            }
            Formula::Quantified(_, bound, _) => bound.iter_mut().for_each(|variable| *variable = number(*variable)),
            _ => {}
        }
        formula.parts_mut().iter_mut().for_each(|part| renumber(part, numbers));
    }
    let mut formula = match &step.body {
        Body::Clause(literals) => Formula::Or(literals.iter().map(|literal| literal.to_formula()).collect()),
        Body::Formula(formula) => formula.clone(),
    };
    renumber(&mut formula, &mut FxHashMap::default());
    (step.is_conjecture(), syntax::body(&Body::Formula(formula), &problem.symbols).1)
}

/// Fills in what the annotation of each Skolemization says, from the formulas, which have been checked.
fn recover_skolem_terms(steps: &mut [Step]) {
    fn replaced_variable(mut parent: &Formula, mut child: &Formula) -> Option<u32> {
        loop {
            if let Formula::Quantified(crate::problem::Quantifier::Exists, bound, _) = parent {
                return bound.first().copied();
            }
            (parent, child) = parent.parts().iter().zip(child.parts()).find(|(old, new)| old != new)?;
        }
    }
    for id in 0..steps.len() {
        if let (Inference::Skolemization(_), &[parent]) = (&steps[id].inference, &steps[id].parents[..]) {
            let old: FxHashSet<Symbol> = steps[parent].body.atoms().into_iter().flat_map(Flat::symbols).collect();
            let is_new = |term: &&Term| term[0].symbol().is_some_and(|symbol| !old.contains(&symbol));
            let term = steps[id].body.atoms().into_iter().flat_map(Flat::subterms).find(is_new).map(<[_]>::to_vec);
            let variable = replaced_variable(&steps[parent].body.formula(), &steps[id].body.formula());
            steps[id].inference = Inference::Skolemization(variable.zip(term).into_iter().collect());
        }
    }
}
