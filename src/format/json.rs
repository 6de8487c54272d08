//! JSON. A proof from typed formulas has `lines` as in Meredith's notation; any other has the `derivation`
//! that TSTP would show.

use super::derivation;
use super::given::Given;
use super::script::{Line, Script, Token};
use super::{Hilbert, Parsed, preamble, syntax};
use crate::error::{Error, Result};
use crate::portfolio::{Answer, Evidence, Status};
use crate::problem::logic::{Keyword, MODUS_PONENS, Statement};
use crate::problem::notation::Notation;
use crate::proof::{Proof, Saturation};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

const VERSION: u64 = 1;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Numbered {
    label: usize,
    formula: String,
    /// The labels of the major and the minor premise. One label restates a line, and none makes an axiom.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    premises: Vec<usize>,
    /// The letter of the rule, unless that is `D` with two premises.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    rule: Option<char>,
    /// Whether it is a premise of the question, and no axiom.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    assumed: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    goal: bool,
}

#[derive(Deserialize)]
struct Document {
    #[serde(default)]
    rules: Vec<String>,
    #[serde(default)]
    definitions: Vec<String>,
    #[serde(default)]
    lines: Vec<Numbered>,
    #[serde(default)]
    derivation: Vec<derivation::Line>,
}

fn head(status: Status, name: &str, remarks: &[String]) -> Value {
    json!({ "version": VERSION, "status": status.to_string(), "problem": name, "remarks": remarks })
}

pub fn bare(status: Status, name: &str, remarks: &[String]) -> String {
    format!("{:#}\n", head(status, name, remarks))
}

pub fn write(answer: &Answer) -> String {
    let (system, symbols) = (&answer.system, &answer.system.problem.symbols);
    let mut document = head(answer.status, &system.problem.name, &answer.remarks);
    match &answer.evidence {
        Evidence::None => {}
        Evidence::Proof(proof) => {
            let sizes = proof.sizes();
            document["sizes"] = json!({ "compacted": sizes.compacted, "tree": sizes.tree, "steps": sizes.steps, "height": sizes.height });
            match Hilbert::of(system, Notation::Polish).filter(|_| system.problem.letters.is_some()) {
                Some(hilbert) => {
                    document["lines"] = json!(numbered(proof, &hilbert));
                    let rules = ("rules", preamble::lettered_rules(&hilbert, Notation::Polish));
                    let definitions = ("definitions", preamble::definitions(&hilbert, Notation::Polish));
                    for (key, texts) in [rules, definitions].into_iter().filter(|(_, texts)| !texts.is_empty()) {
                        document[key] = json!(texts);
                    }
                }
                None => document["derivation"] = json!(derivation::lines(&proof.refutation(), &system.problem)),
            }
        }
        Evidence::Refutation(refutation) => {
            document["derivation"] = json!(derivation::lines(&refutation.problem.steps, &refutation.problem));
        }
        Evidence::Model(model) => {
            let table = |symbol| json!({ "symbol": symbols.name(symbol), "arity": symbols.arity(symbol), "values": model.tables[&symbol] });
            let tables: Vec<_> = super::model::input_symbols(system).into_iter().map(table).collect();
            document["model"] = json!({ "size": model.size, "tables": tables });
            if let Some(kripke) = super::model::kripke_json(model, system) {
                document["kripke"] = kripke;
            }
        }
        Evidence::Saturation(Saturation { symbols, clauses }) => {
            document["saturation"] = clauses.iter().map(|clause| syntax::clause(clause, symbols)).collect();
        }
    }
    if let Some(tuples) = super::answers(answer) {
        document["answers"] = json!(tuples);
    }
    format!("{document:#}\n")
}

fn numbered(proof: &Proof, hilbert: &Hilbert) -> Vec<Numbered> {
    let mut lines = Vec::new();
    let mut add = |line: Numbered| {
        lines.push(Numbered { label: lines.len() + 1, ..line });
        lines.len()
    };
    for (formula, assumed) in hilbert.leaves(Notation::Polish) {
        add(Numbered { formula, assumed, ..Numbered::default() });
    }
    let roots = proof.dag.translate(&proof.roots, |node, premises| {
        if premises.is_empty() {
            return hilbert.label(proof.dag[node].clause);
        }
        let letter = hilbert.rule_letter(proof.dag[node].clause);
        let rule = (letter != MODUS_PONENS.letter || premises.len() != 2).then_some(letter);
        add(Numbered {
            formula: hilbert.polish(proof.theorem(node)),
            premises: premises.to_vec(),
            rule,
            ..Numbered::default()
        })
    });
    for (root, formula) in roots.into_iter().zip(hilbert.show_goals(proof, Notation::Polish)) {
        add(Numbered { formula, premises: vec![root], goal: true, ..Numbered::default() });
    }
    lines
}

pub(super) fn read<'a>(source: &str, origin: &str, given: &'a Given) -> Result<Parsed<'a>> {
    let fail = |error: serde_json::Error| Error::syntax(format!("{origin}: {error}"));
    let version = serde_json::from_str::<Value>(source).map_err(fail)?["version"].take();
    if version != VERSION {
        return Err(Error::input(format!("{origin}: `version` is {version}, and this Ponens reads version {VERSION}")));
    }
    let Document { rules, definitions, lines, mut derivation } = serde_json::from_str(source).map_err(fail)?;
    if lines.is_empty() {
        derivation
            .iter_mut()
            .enumerate()
            .for_each(|(number, line)| line.place = format!("{origin}: derivation[{number}]"));
        return Ok(Parsed::Derivation(derivation));
    }
    let mut head = Vec::new();
    for (keyword, key, texts) in [(Keyword::Rule, "rules", rules), (Keyword::Define, "definitions", definitions)] {
        let statement = |(number, text)| Statement { keyword, text, place: format!("{origin}: {key}[{number}]") };
        head.extend(texts.into_iter().enumerate().map(statement));
    }
    let mut script = Script::new(given, &head)?;
    for (number, line) in lines.iter().enumerate() {
        let place = format!("{origin}: lines[{number}]");
        let rule = line.rule.or((line.premises.len() > 1).then_some(MODUS_PONENS.letter));
        let labels = line.premises.iter().map(|label| Token::Label(label.to_string()));
        let dterm: Vec<Token> = rule.map(Token::Rule).into_iter().chain(labels).collect();
        let (is_premise, is_axiom) = (dterm.is_empty() && line.assumed, dterm.is_empty() && !line.assumed);
        let formula = Some(script.parse(&line.formula, is_axiom).map_err(|error| error.at(&place))?);
        script.lines.push(Line {
            label: line.label.to_string(),
            formula,
            dterm,
            is_premise,
            is_goal: line.goal,
            place,
        });
    }
    Ok(Parsed::Script(script.into()))
}
