//! Prover9's proofs by hyperresolution: `4 P(i(x,x)).  [hyper(1,a,2,a,b,3,a)].`

use super::derivation::Line;
use crate::error::{Error, Result};
use crate::problem::text::excerpt;
use crate::problem::tptp::quoted;
use rustc_hash::FxHashMap;

/// Its number, its clause with any attributes, and its justification.
fn split(line: &str) -> Option<(&str, &str, &str)> {
    let (number, rest) = line.split_once(' ').filter(|(number, _)| number.parse::<u64>().is_ok())?;
    let (clause, justification) = rest.strip_suffix("].")?.rsplit_once('[')?;
    Some((number, clause.trim().strip_suffix('.')?, justification))
}

pub fn is_step(line: &str) -> bool {
    split(line).is_some()
}

/// Reads the first proof in a text, which may be all of Prover9's output.
pub fn read(source: &str, origin: &str) -> Result<Vec<Line>> {
    let start = source.lines().position(|line| line.contains("= PROOF =")).map_or(0, |banner| banner + 1);
    let proof =
        (1..).zip(source.lines().map(str::trim)).skip(start).take_while(|(_, line)| !line.contains("= end of proof ="));
    let mut lines = Vec::<Line>::new();
    let mut lengths = FxHashMap::default();
    for (number, line) in
        proof.filter(|(_, line)| !line.is_empty() && !line.starts_with('%') && !line.contains("label(non_clause)"))
    {
        let place = format!("{origin}:{number}");
        let fail = |what: &str| Error::syntax(format!("{place}: {what}: `{}`", excerpt(line)));
        let (name, clause, justification) = split(line).ok_or_else(|| fail("this is no step of Prover9"))?;
        let clause = clause.split('#').next().unwrap_or_default();
        lengths.insert(name, clause.split('|').count());
        let parents =
            parents(justification, &lengths).ok_or_else(|| fail("only hyper, resolve and copy steps are read"))?;
        let is_input = parents.is_empty();
        let is_goal = clause.split('|').all(|literal| literal.trim_start().starts_with('-'));
        lines.push(Line {
            name: name.into(),
            language: "cnf".into(),
            role: if !is_input {
                "plain"
            } else if is_goal {
                "negated_conjecture"
            } else {
                "axiom"
            }
            .into(),
            formula: to_tptp(clause),
            rule: if is_input {
                "input"
            } else if parents.len() == 1 {
                "clausify"
            } else {
                "detachment"
            }
            .into(),
            source: None,
            parents,
            place,
        });
    }
    Ok(lines)
}

/// The nucleus, and then the units in the order of its literals. An assumption has no parents.
fn parents(justification: &str, lengths: &FxHashMap<&str, usize>) -> Option<Vec<String>> {
    let (rule, arguments) =
        justification.strip_suffix(')').and_then(|call| call.split_once('(')).unwrap_or((justification, ""));
    let arguments: Vec<&str> = arguments.split(',').collect();
    let names = match (rule, &arguments[..]) {
        ("assumption", _) | ("deny" | "clausify", [_]) => Vec::new(),
        ("copy", &[parent]) => vec![parent],
        ("resolve", &[first, _, second, _]) if lengths.get(first) > lengths.get(second) => vec![first, second],
        ("resolve", &[first, _, second, _]) => vec![second, first],
        ("hyper" | "ur", [nucleus, clashes @ ..]) if clashes.len() % 3 == 0 => {
            let mut clashes: Vec<_> = clashes.chunks(3).collect();
            clashes.sort_by_key(|clash| clash[0]);
            [*nucleus].into_iter().chain(clashes.iter().map(|clash| clash[1])).collect()
        }
        _ => return None,
    };
    Some(names.into_iter().map(String::from).collect())
}

/// In Prover9, words that start with `u` to `z` and have no arguments are variables.
fn to_tptp(clause: &str) -> String {
    let (mut out, mut rest, mut variables) = (String::new(), clause, FxHashMap::default());
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !c.is_ascii_alphanumeric() && !"_$".contains(c)).unwrap_or(rest.len());
        let token;
        (token, rest) = rest.split_at(word.max(first.len_utf8()));
        let next = variables.len();
        out += &match first {
            '-' => "~".into(),
            _ if token == "$F" => "$false".into(),
            'u'..='z' if !rest.starts_with('(') => format!("X{}", variables.entry(token).or_insert(next)),
            _ if word > 0 => quoted(token),
            _ => token.into(),
        };
    }
    out
}
