//! Writes a collection anew, or puts shorter proofs into one.

use super::header_lines;
use crate::error::{Error, Result};
use crate::format::Hilbert;
use crate::format::pmgenerator::axiom_label;
use crate::problem::notation::{self, Notation};
use crate::proof::{NodeId, Proof};
use crate::term::{Flat, Head, Term};

const WIDTH: usize = 69;
/// The layout has no lemmas, so a proof is as long as its tree.
const MAX_TREE_SIZE: u64 = 10_000_000;
const VARIABLES: &[u8] = b"PQRSTUVWXYZABCDEFGHIJKLMNO";

pub fn write(proof: &Proof, hilbert: &Hilbert, head: &str) -> Result<String> {
    check_fit(proof, hilbert)?;
    let polish = |&axiom| hilbert.polish(&hilbert.system.clause(axiom).cells);
    let axioms: Vec<_> = hilbert.axioms.iter().map(polish).collect();
    let mut out = format!("{}\nAxioms: pmGenerator -c -n -s {}\n", head.replace(';', ","), axioms.join(","));
    out += &format!("{}\n", "-".repeat(WIDTH));
    for (number, (goal, &root)) in (1..).zip(proof.targets().iter().zip(&proof.roots)) {
        let statement = ended(formula_lines(goal, hilbert), &format!("goal {number}"));
        out += &format!("\n{statement}\n{}\n", result_and_proof(proof, root, hilbert));
    }
    Ok(out)
}

/// The collection that `proof` was read from, changed only where a theorem's proof is now shorter.
pub fn revise(source: &str, proof: &Proof) -> Result<String> {
    let hilbert = Hilbert::of(&proof.system, Notation::Infix).ok_or_else(misfit)?;
    check_fit(proof, &hilbert)?;
    let lines: Vec<&str> = source.split_inclusive('\n').collect();
    let (header, body) = lines.split_at(header_lines(&lines));
    let code = |line: &str| line.split('!').next().unwrap_or_default().to_string();
    let fields: Vec<&[&str]> = body.split_inclusive(|line| code(line).contains(';')).collect();
    let (theorems, rest) = fields.as_chunks::<3>();
    if theorems.len() != proof.roots.len() {
        return Err(Error::usage("a collection can be revised only if no line ends two fields"));
    }
    let (mut out, tree_sizes) = (header.concat(), proof.dag.tree_sizes());
    for ([statement, result, dterm], &root) in theorems.iter().zip(&proof.roots) {
        out += &statement.concat();
        let steps: usize = dterm.iter().map(|line| code(line).matches(char::is_alphanumeric).count()).sum();
        if 2 * tree_sizes[root as usize] + 1 < steps as u64 {
            let ending = if statement.concat().ends_with("\r\n") { "\r\n" } else { "\n" };
            out += &(result_and_proof(proof, root, &hilbert) + "\n").replace('\n', ending);
        } else {
            out += &(result.concat() + &dterm.concat());
        }
    }
    Ok(out + &rest.concat().concat())
}

fn misfit() -> Error {
    Error::usage("the layout of pmproofs.txt takes up to 35 axioms in C and N, with detachment and without premises")
}

fn check_fit(proof: &Proof, hilbert: &Hilbert) -> Result<()> {
    let mut atoms = hilbert.axioms.iter().map(|&axiom| &hilbert.system.clause(axiom).cells).chain(proof.targets());
    let is_spelt =
        |atom: &Term| hilbert.formula(atom).symbols().all(|it| matches!(hilbert.letters.get(&it), Some('C' | 'N')));
    let is_by_implication = hilbert.calculus().is_some_and(|calculus| calculus.arrow.len() == 3);
    if !is_by_implication || axiom_label(hilbert.axioms.len()).is_none() || !atoms.all(|atom| is_spelt(atom)) {
        return Err(misfit());
    }
    if proof.sizes().tree > MAX_TREE_SIZE {
        return Err(Error::usage("the proof is too long to be written without lemmas"));
    }
    Ok(())
}

fn result_and_proof(proof: &Proof, root: NodeId, hilbert: &Hilbert) -> String {
    let (mut dterm, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        let step = &proof.dag[node];
        dterm.extend(if step.is_primitive() { axiom_label(hilbert.label(step.clause)) } else { Some('D') });
        pending.extend(step.premises.iter().rev());
    }
    let steps = format!("{} step{}", dterm.len(), if dterm.len() == 1 { "" } else { "s" });
    let result = ended(formula_lines(proof.theorem(root), hilbert), "Result of proof");
    format!("{result}\n{}", ended(dterm.chunks(WIDTH).map(String::from_iter).collect(), &steps))
}

/// Lines after the first start with a space.
fn formula_lines(atom: &Term, hilbert: &Hilbert) -> Vec<String> {
    let formula = hilbert.formula(atom);
    let name = |number: usize| match (VARIABLES[number % VARIABLES.len()] as char, number / VARIABLES.len()) {
        (letter, 0) => letter.to_string(),
        (letter, round) => format!("{letter}{round}"),
    };
    let names: Vec<String> = (0..formula.variable_count() as usize).map(name).collect();
    let text = notation::infix(&formula, &|head| match head {
        Head::Variable(number) => names[number as usize].as_str(),
        Head::Symbol(symbol) if hilbert.letters.get(&symbol) == Some(&'C') => "->",
        Head::Symbol(_) => "~ ",
    });
    let text = if formula.arguments().count() == 2 { format!("({text})") } else { text };
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= WIDTH => *line += &format!(" {word}"),
            Some(_) => lines.push(format!(" {word}")),
            None => lines.push(word.into()),
        }
    }
    lines
}

/// A field with its semicolon and comment, which get a line of their own if need be.
fn ended(lines: Vec<String>, comment: &str) -> String {
    let end = format!("; ! {comment}");
    let fits = lines.last().is_some_and(|line| line.len() + end.len() <= WIDTH);
    format!("{}{}{end}", lines.join("\n"), if fits { "" } else { "\n" })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::Format;

    #[test]
    fn only_shorter_proofs_are_replaced() {
        let entry = |name: &str, dterm: &str| format!("(P -> P); ! {name}\n(P -> P); ! Result of proof\n{dterm}\n");
        let file =
            |first: &str| format!("Header\n-----\n\n{}\n{}\n! end", entry("a", first), entry("b", "DD2\n11; ! ours"));
        let (old, new) = (file("DD1DD2111; ! 9 steps"), file("DD211; ! 5 steps"));
        let proof = Proof::parse(&new).unwrap();
        assert_eq!(revise(&old, &proof).unwrap(), new);
        assert_eq!(revise(&old.replace('\n', "\r\n"), &proof).unwrap(), new.replace('\n', "\r\n"));
        assert_eq!(revise(&old, &Proof::parse(&old).unwrap()).unwrap(), old);
    }

    #[test]
    fn a_new_collection_names_its_axioms_and_wraps_its_lines() {
        let dterm = format!("{}3", "D1".repeat(40));
        let proof = Proof::parse(&format!("CpCqp = 1\nCCNppp = 2\nCpCNpq = 3\n{dterm}")).unwrap();
        let text = proof.write(Format::Pmproofs, Notation::Polish).unwrap();
        assert!(text.lines().skip_while(|line| !line.starts_with('-')).all(|line| line.len() <= WIDTH));
        assert!(text.ends_with("; ! 81 steps\n"));
        assert_eq!(Proof::parse(&text).unwrap().sizes(), proof.sizes());
    }
}
