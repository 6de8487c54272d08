//! TSTP refutations. Those that Ponens writes can be read again.

use super::derivation::{self, Line};
use super::syntax;
use crate::error::{Error, Result};
use crate::problem::tptp::{Statement, for_each_statement, quoted};
use crate::problem::{Inference, Problem, Step};
use crate::proof::{Saturation, witnesses};
use crate::term::{Flat, Symbols};
use tptp::top::{GeneralData, GeneralTerm};

pub fn write(steps: &[Step], problem: &Problem) -> String {
    let show = |(step, line): (&Step, Line)| {
        let source = source(step, &line, &problem.symbols);
        format!("{}({}, {}, {}, {source}).\n", line.language, line.name, line.role, line.formula)
    };
    steps.iter().zip(derivation::lines(steps, problem)).map(show).collect()
}

fn source(step: &Step, line: &Line, symbols: &Symbols) -> String {
    let annotations = derivation::annotations(&step.inference, symbols).join(",");
    let head =
        |term: &[_]| term.symbols().find(|symbol| !symbol.is_builtin()).map_or("", |symbol| symbols.name(symbol));
    match (&step.inference, &line.source) {
        (_, Some((name, path))) => format!("file({},{name})", quoted(path)),
        (Inference::EqualityAxiom, _) => "introduced(tautology,[equality_axiom],[])".into(),
        (Inference::Distinctness, _) => "introduced(tautology,[distinctness],[])".into(),
        (Inference::Definition, _) => {
            format!("introduced(definition,[new_symbols(definition,[{}])],[])", head(step.body.atoms()[0]))
        }
        _ => format!("inference({},[{annotations}],[{}])", line.rule, line.parents.join(",")),
    }
}

pub fn saturation(Saturation { symbols, clauses }: &Saturation) -> String {
    let show = |(number, clause): (usize, &Vec<_>)| {
        format!("cnf(lemma_{number}, lemma, {}).\n", syntax::clause(clause, symbols))
    };
    (1..).zip(clauses).map(show).collect()
}

/// The tuples of which one answers the problem's question, if it has one.
pub fn answers(steps: &[Step], problem: &Problem) -> Option<Vec<Vec<String>>> {
    let show = |tuple: &Vec<_>| tuple.terms().map(|term| syntax::term(term, &problem.symbols)).collect();
    Some(witnesses(steps)?.iter().map(show).collect())
}

pub fn answers_line(tuples: &[Vec<String>], name: &str) -> String {
    let tuples: Vec<_> = tuples.iter().map(|tuple| format!("[{}]", tuple.join(","))).collect();
    let tuples = if let [only] = &tuples[..] { only.clone() } else { format!("({})", tuples.join("|")) };
    format!("% SZS answers Tuple [{tuples}|_] for {name}\n")
}

pub fn read(source: &str, origin: &str) -> Result<Vec<Line>> {
    let (mut lines, mut counted) = (Vec::new(), (0, 1));
    for_each_statement(source, origin, &mut Problem::default(), true, |scratch, statement, at| {
        counted = (at, counted.1 + source[counted.0..at].matches('\n').count());
        let place = format!("{origin}:{}", counted.1);
        let Statement::Formula { name, role, body, source: Some(source) } = statement else {
            return Err(Error::input(format!("{place}: a proof has only formulas with sources; is this a problem?")));
        };
        let (language, formula) = syntax::body(&body, &scratch.symbols);
        let line = Line {
            name,
            language: language.into(),
            role: role.into(),
            formula,
            place: place.clone(),
            ..Line::default()
        };
        let foreign = || Error::input(format!("{place}: unsupported: this source is not of a form that Ponens writes"));
        lines.push(annotated(line, source).ok_or_else(foreign)?);
        Ok(())
    })?;
    Ok(lines)
}

fn annotated(line: Line, source: &GeneralTerm) -> Option<Line> {
    let GeneralTerm::Data(GeneralData::Function(function)) = source else { return None };
    match (function.word.to_string().as_str(), &function.terms.0[..]) {
        ("file", [path, name]) => {
            let path = path.to_string().trim_matches('\'').replace("\\'", "'").replace("\\\\", "\\");
            Some(Line { rule: "input".into(), source: Some((name.to_string(), path)), ..line })
        }
        ("introduced", [kind, ..]) if kind.to_string() == "definition" => {
            Some(Line { rule: "definition".into(), ..line })
        }
        ("introduced", [_, why, ..]) if why.to_string() == "[distinctness]" => {
            Some(Line { rule: "distinctness".into(), ..line })
        }
        ("introduced", [kind, ..]) if kind.to_string() == "tautology" => {
            Some(Line { rule: "equality_axiom".into(), ..line })
        }
        ("inference", [rule, information, GeneralTerm::List(_)]) => {
            let (parents, annotations) = (items(&function.terms.0[2]), items(information));
            let is_nested = parents.iter().any(|parent| parent.starts_with("inference("));
            let line = Line { rule: rule.to_string(), parents, annotations, ..line };
            (line.rule != "input" && !is_nested).then_some(line)
        }
        _ => None,
    }
}

fn items(list: &GeneralTerm) -> Vec<String> {
    let GeneralTerm::List(list) = list else { return Vec::new() };
    list.0.iter().flat_map(|items| &items.0).map(ToString::to_string).collect()
}
