//! Finds the steps of a proof in Prover9's output, and in the plain, XML and Ivy output of `prooftrans`.

use crate::error::{Error, Result};
use crate::problem::text::excerpt;

pub const IVY_BANNER: &str = ";; BEGINNING OF PROOF OBJECT";
/// Marks the variables of an Ivy proof, where any word may be a constant.
pub const IVY_VARIABLE: &str = "$ivy_";
const BANNER: &str = "= PROOF =";

pub struct Step {
    pub name: String,
    /// With any attributes.
    pub formula: String,
    /// Without its brackets.
    pub justification: String,
    pub place: String,
}

pub struct Steps {
    /// Those of the first proof.
    pub all: Vec<Step>,
    pub proofs: usize,
}

/// Whether a line shows that its text comes from Prover9.
pub fn is_output(line: &str) -> bool {
    let is_banner = line.starts_with("====") && (line.contains("= Prover9 =") || line.contains("= prooftrans ="));
    is_banner
        || line == IVY_BANNER
        || line == "formulas(hints)."
        || line.starts_with("<proofs ")
        || split(line).is_some()
}

pub fn read(source: &str, origin: &str) -> Result<Steps> {
    let has_line = |wanted: fn(&str) -> bool| source.lines().map(str::trim).any(wanted);
    if source.trim_start().starts_with('<') {
        xml(source, origin)
    } else if source.contains(IVY_BANNER) {
        ivy(source, origin)
    } else if source.contains(BANNER) {
        plain(source, origin)
    } else if has_line(|line| line.contains("= Prover9 =")) {
        Err(Error::input(format!("{origin}: there is no proof in this output of Prover9")))
    } else if has_line(|line| split(line).is_some()) {
        plain(source, origin)
    } else {
        Err(Error::unsupported("this output of prooftrans, which has no steps with justifications").at(origin))
    }
}

/// Its name, its formula and its justification. `prooftrans expand` adds letters to the numbers.
fn split(line: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = line.split_once([' ', '\t'])?;
    name.trim_end_matches(|c: char| c.is_ascii_uppercase()).parse::<u64>().ok()?;
    let rest = rest.strip_suffix("].")?;
    let (formula, justification) = rest.rsplit_once('.')?;
    Some((name, formula.trim(), justification.trim_start().strip_prefix('[')?))
}

fn plain(source: &str, origin: &str) -> Result<Steps> {
    let start = source.lines().position(|line| line.contains(BANNER)).map_or(0, |banner| banner + 1);
    let mut all = Vec::new();
    for (number, line) in (1..).zip(source.lines().map(str::trim)).skip(start) {
        if line.contains("= end of proof =") {
            break;
        }
        if line.is_empty() || ["%", "op(", "redeclare(", "set("].iter().any(|start| line.starts_with(start)) {
            continue;
        }
        let place = format!("{origin}:{number}");
        let Some((name, formula, justification)) = split(line) else {
            return Err(Error::syntax(format!("{place}: this is no step of Prover9: `{}`", excerpt(line))));
        };
        all.push(Step { name: name.into(), formula: formula.into(), justification: justification.into(), place });
    }
    Ok(Steps { all, proofs: source.matches(BANNER).count() })
}

fn xml(source: &str, origin: &str) -> Result<Steps> {
    // The parser recurses, and a proof is five elements deep.
    const DEEPEST: isize = 1000;
    let mut depth = 0;
    for tag in source.split('<').skip(1) {
        let is_empty = tag.split_once('>').is_some_and(|(inside, _)| inside.ends_with('/'));
        depth += isize::from(tag.starts_with(char::is_alphabetic) && !is_empty) - isize::from(tag.starts_with('/'));
        if depth > DEEPEST {
            return Err(Error::input(format!("{origin}: XML nested deeper than {DEEPEST} levels is no proof")));
        }
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(source.trim_start(), options)
        .map_err(|cause| Error::syntax(format!("{origin}: {cause}")))?;
    let proofs: Vec<_> = document.descendants().filter(|node| node.has_tag_name("proof")).collect();
    let mut all = Vec::new();
    for clause in proofs.iter().take(1).flat_map(|proof| proof.children()).filter(|node| node.has_tag_name("clause")) {
        let children = |tag| clause.children().filter(move |node| node.has_tag_name(tag));
        let name = clause.attribute("id").unwrap_or_default();
        let place = format!("{origin}: clause {}", excerpt(name));
        let justification = children("justification").find_map(|node| node.attribute("jstring"));
        let Some(justification) = justification.and_then(|text| text.strip_prefix('[')?.strip_suffix("].")) else {
            return Err(Error::syntax(format!("{place}: it has no justification with a `jstring`")));
        };
        let literals: Vec<_> = children("literal").filter_map(|node| node.text()).map(str::trim).collect();
        let formula = if literals.is_empty() { "$F".into() } else { literals.join(" | ") };
        all.push(Step { name: name.into(), formula, justification: justification.into(), place });
    }
    Ok(Steps { all, proofs: proofs.len() })
}

/// A step is `(NAME (RULE ARGUMENT...) CLAUSE NIL)`, and is read as one that names its parents only.
fn ivy(source: &str, origin: &str) -> Result<Steps> {
    let mut all = Vec::new();
    let lines = (1..).zip(source.lines().map(str::trim)).skip_while(|(_, line)| !line.contains(IVY_BANNER));
    for (number, line) in lines.take_while(|&(_, line)| line != ")") {
        if line.is_empty() || line == "(" || line.starts_with(';') {
            continue;
        }
        let place = format!("{origin}:{number}");
        let malformed = || Error::syntax(format!("{place}: this is no step of Ivy: `{}`", excerpt(line)));
        let Some(&[name, rule, clause, ..]) = items(line).as_deref() else { return Err(malformed()) };
        let justification = match items(rule).ok_or_else(malformed)?[..] {
            ["input"] => "assumption".into(),
            ["instantiate" | "flip" | "propositional", parent, ..] => parent.into(),
            ["resolve" | "paramod", first, _, second, _] => format!("{first},{second}"),
            _ => return Err(Error::unsupported(format!("Ivy's step `{}`", excerpt(rule))).at(&place)),
        };
        all.push(Step { name: name.into(), formula: prefix_form(clause), justification, place });
    }
    Ok(Steps { all, proofs: source.matches(IVY_BANNER).count() })
}

/// The items of a list of Lisp.
fn items(list: &str) -> Option<Vec<&str>> {
    let mut depth = 0;
    let items = list.strip_prefix('(')?.strip_suffix(')')?.split(|c| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        c == ' ' && depth == 0
    });
    Some(items.filter(|item| !item.is_empty()).collect())
}

/// `(or (not (p v0)) (q (a)))` as `|(-(p($ivy_v0)),q(a))`.
fn prefix_form(clause: &str) -> String {
    let spaced = clause.replace('(', " ( ").replace(')', " ) ");
    let (mut words, mut out) = (spaced.split_whitespace().peekable(), String::new());
    while let Some(word) = words.next() {
        if word != ")" && !out.is_empty() && !out.ends_with('(') {
            out.push(',');
        }
        match word {
            "(" => {
                out += match words.next().unwrap_or_default() {
                    "or" => "|",
                    "not" => "-",
                    symbol => symbol,
                };
                if words.next_if_eq(&")").is_none() {
                    out.push('(');
                }
            }
            ")" => out.push(')'),
            "false" => out += "$F",
            variable => out.extend([IVY_VARIABLE, variable]),
        }
    }
    out
}
