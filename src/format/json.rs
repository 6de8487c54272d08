//! JSON. A proof from typed formulas has `lines` as in Meredith's notation; any other has the `derivation`
//! that TSTP would show.

use super::derivation;
use super::script::{Line, Script, Token};
use super::{Hilbert, Parsed, syntax};
use crate::error::{Error, Result};
use crate::portfolio::{Answer, Evidence, Status};
use crate::problem::notation::Notation;
use crate::proof::{Proof, Saturation};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Numbered {
    label: usize,
    formula: String,
    /// The labels of the major and the minor premise. One label restates a line, and none makes an axiom.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    premises: Vec<usize>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    goal: bool,
}

#[derive(Deserialize)]
struct Document {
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
                Some(hilbert) => document["lines"] = json!(numbered(proof, &hilbert)),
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
    let mut add = |atom: &[_], premises, goal| {
        lines.push(Numbered { label: lines.len() + 1, formula: hilbert.polish(atom), premises, goal });
        lines.len()
    };
    hilbert.axioms.iter().for_each(|&axiom| _ = add(&hilbert.system.clause(axiom).cells, Vec::new(), false));
    let roots = proof.dag.translate(&proof.roots, |node, premises| match premises {
        [] => hilbert.label(proof.dag[node].clause),
        _ => add(proof.theorem(node), premises.to_vec(), false),
    });
    roots.into_iter().zip(proof.targets()).for_each(|(root, target)| _ = add(target, vec![root], true));
    lines
}

pub(super) fn read(source: &str, origin: &str) -> Result<Parsed> {
    let fail = |error: serde_json::Error| Error::syntax(format!("{origin}: {error}"));
    let version = serde_json::from_str::<Value>(source).map_err(fail)?["version"].take();
    if version != VERSION {
        return Err(Error::input(format!("{origin}: `version` is {version}, and this Ponens reads version {VERSION}")));
    }
    let Document { lines, mut derivation } = serde_json::from_str(source).map_err(fail)?;
    if lines.is_empty() {
        derivation
            .iter_mut()
            .enumerate()
            .for_each(|(number, line)| line.place = format!("{origin}: derivation[{number}]"));
        return Ok(Parsed::Derivation(derivation));
    }
    let mut script = Script::default();
    for (number, line) in lines.iter().enumerate() {
        let place = format!("{origin}: lines[{number}]");
        let formula = Some(script.typed.parse(&line.formula).map_err(|error| error.at(&place))?);
        let labels = line.premises.iter().map(|label| Token::Label(label.to_string()));
        let dterm = (line.premises.len() > 1).then_some(Token::D).into_iter().chain(labels).collect();
        script.lines.push(Line { label: line.label.to_string(), formula, dterm, is_goal: line.goal, place });
    }
    Ok(Parsed::Script(script))
}
