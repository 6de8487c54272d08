//! A self-contained Metamath database, with a theorem and a compressed proof for each subproof.

use super::Hilbert;
use crate::error::Result;
use crate::problem::notation::{OPERATORS, variable_name};
use crate::proof::{Failure, NodeId, Proof};
use crate::term::{Cell, Flat, Ground, GroundTerms, Term, Unifier};
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_CELLS: usize = 1 << 22;
const LINE: usize = 76;

/// The label of the syntax axiom and the token of each connective, as `set.mm` has them where it has one.
fn syntax(letter: char) -> (&'static str, &'static str) {
    match letter {
        'C' => ("wi", "->"),
        'E' => ("wb", "<->"),
        'A' => ("wo", "\\/"),
        'K' => ("wa", "/\\"),
        'N' => ("wn", "-."),
        'L' => ("wbox", "[]"),
        'M' => ("wdiamond", "<>"),
        _ => ("wfal", "F."),
    }
}

struct Writer<'a> {
    proof: &'a Proof,
    hilbert: &'a Hilbert<'a>,
    variables: u32,
    /// No label may be spelt like one of these.
    variable_names: FxHashSet<String>,
}

pub fn write(proof: &Proof, hilbert: &Hilbert, heading: &str) -> Result<String> {
    let axioms = hilbert.axioms.iter().map(|&axiom| &hilbert.system.clause(axiom).cells[..]);
    let atoms = proof.dag.ids().map(|node| proof.theorem(node)).chain(proof.targets().iter().map(Vec::as_slice));
    let most = atoms.chain(axioms).map(|atom| hilbert.formula(atom).variable_count()).max().unwrap_or(0);
    let mut writer = Writer { proof, hilbert, variables: 2, variable_names: (0..most).map(variable_name).collect() };
    let mut body = String::new();
    for (number, &axiom) in (1..).zip(&hilbert.axioms) {
        body += &wrapped(&format!(
            "ax-{number} $a |- {} $.",
            writer.statement(&hilbert.formula(&hilbert.system.clause(axiom).cells))
        ));
    }
    for node in proof.dag.ids().filter(|&node| !proof.dag[node].is_primitive()) {
        body += &writer.lemma(node)?;
    }
    for (number, (&root, target)) in (1..).zip(proof.roots.iter().zip(proof.targets())) {
        let goal = hilbert.formula(target);
        let mut steps = Steps::new(&goal, hilbert);
        steps.cite(&writer.label(root), &hilbert.formula(proof.theorem(root)), &goal);
        body += &writer.theorem(&format!("goal-{number}"), &goal, &steps);
    }
    let heading: String =
        heading.chars().map(|c| if c != '$' && (c == '\n' || matches!(c, ' '..='~')) { c } else { '?' }).collect();
    Ok(format!("$(\n{heading}$)\n\n{}\n{body}", writer.language()))
}

impl Writer<'_> {
    fn language(&mut self) -> String {
        let names: Vec<_> = (0..self.variables).map(variable_name).collect();
        let connectives: Vec<_> =
            OPERATORS.iter().filter(|o| self.hilbert.letters.values().any(|&letter| letter == o.letter)).collect();
        let tokens: Vec<_> = connectives.iter().map(|operator| syntax(operator.letter).1).collect();
        let mut out =
            format!("$c wff |- ( ) {} $.\n", tokens.join(" ")) + &wrapped(&format!("$v {} $.", names.join(" ")));
        out.extend(names.iter().map(|name| format!("v{name} $f wff {name} $.\n")));
        for operator in connectives {
            let (label, token) = syntax(operator.letter);
            let form = [token.into(), format!("{token} p"), format!("( p {token} q )")];
            out += &format!("{label} $a wff {} $.\n", form[operator.arity]);
        }
        let arrow = self.statement(&self.hilbert.calculus.arrow);
        out + &format!("\n${{\n  minor $e |- p $.\n  major $e |- {arrow} $.\n  ax-mp $a |- q $.\n$}}\n")
    }

    fn statement(&mut self, formula: &Term) -> String {
        self.variables = self.variables.max(formula.variable_count());
        let mut out = String::new();
        self.spell(formula, &mut out);
        out.trim_end().into()
    }

    fn spell(&self, formula: &Term, out: &mut String) {
        // What is to be said once the cells before a position have been.
        let mut due: Vec<(usize, &str)> = Vec::new();
        for (position, term) in formula.subterms().enumerate() {
            let token = term[0].symbol().map_or("", |symbol| syntax(self.hilbert.letters[&symbol]).1);
            if let Some(number) = term[0].as_variable() {
                *out += &variable_name(number);
            } else if term.arguments().count() == 2 {
                due.extend([(position + term.len(), ")"), (position + 1 + term[1].span(), token)]);
                out.push('(');
            } else {
                *out += token;
            }
            out.push(' ');
            while let Some((_, token)) = due.pop_if(|(end, _)| *end == position + 1) {
                out.extend([token, " "]);
            }
        }
    }

    fn label(&self, node: NodeId) -> String {
        let (step, label) = (&self.proof.dag[node], format!("d{node}"));
        if step.is_primitive() {
            format!("ax-{}", self.hilbert.label(step.clause))
        } else if self.variable_names.contains(&label) {
            format!("d-{node}")
        } else {
            label
        }
    }

    fn lemma(&mut self, node: NodeId) -> Result<String> {
        let (hilbert, premises) = (self.hilbert, &self.proof.dag[node].premises);
        let [major, minor] = [0, 1].map(|number| hilbert.formula(self.proof.theorem(premises[number])));
        let mut unifier = Unifier::default();
        let arrow = unifier.load(&[&[Cell::variable(1), Cell::variable(0)], &hilbert.calculus.arrow[..]].concat());
        let (loaded_major, loaded_minor) = (unifier.load(&major), unifier.load(&minor));
        let is_unified = unifier.unify(arrow.offset(2), loaded_major) && unifier.unify(arrow.offset(1), loaded_minor);
        unifier.size_within(loaded_major, MAX_CELLS).filter(|_| is_unified).ok_or(Failure::TooLarge)?;
        let mut both = Vec::new();
        unifier.write(&[arrow, arrow.offset(1)], &mut both);
        let (theorem, antecedent) = both.split_at(both[0].span());
        // Variables that the theorem lacks may be anything.
        let own = theorem.variable_count();
        let antecedent =
            antecedent.map_leaves(|cell| if cell.as_variable() >= Some(own) { Cell::variable(0) } else { cell });
        let mut steps = Steps::new(theorem, hilbert);
        steps.formula(&antecedent);
        steps.formula(theorem);
        steps.cite(&self.label(premises[1]), &minor, &antecedent);
        steps.cite(&self.label(premises[0]), &major, &hilbert.calculus.implication(&antecedent, theorem));
        steps.label("ax-mp");
        Ok(self.theorem(&self.label(node), theorem, &steps))
    }

    fn theorem(&mut self, label: &str, formula: &Term, steps: &Steps) -> String {
        let head =
            format!("{label} $p |- {} $= ( {} )", self.statement(formula), steps.labels[steps.mandatory..].join(" "));
        let code = steps.code();
        let chunks: Vec<_> = code.as_bytes().chunks(LINE - 4).map(String::from_utf8_lossy).collect();
        format!("\n{}", wrapped(&format!("{head} {} $.", chunks.join(" "))))
    }
}

#[derive(Clone, Copy)]
enum Step {
    Label(usize),
    /// The formula that an earlier step completed.
    Again(usize),
}

/// A proof in reverse Polish notation.
struct Steps<'a> {
    hilbert: &'a Hilbert<'a>,
    /// The hypotheses of the theorem, and then the other labels that the proof uses.
    labels: Vec<String>,
    mandatory: usize,
    steps: Vec<Step>,
    formulas: GroundTerms,
    built: FxHashMap<Ground, usize>,
}

impl<'a> Steps<'a> {
    fn new(theorem: &Term, hilbert: &'a Hilbert) -> Self {
        let labels: Vec<_> =
            (0..theorem.variable_count()).map(|number| format!("v{}", variable_name(number))).collect();
        Self {
            hilbert,
            mandatory: labels.len(),
            labels,
            steps: Vec::new(),
            formulas: GroundTerms::default(),
            built: FxHashMap::default(),
        }
    }

    fn label(&mut self, label: &str) {
        let number = self.labels.iter().position(|known| known == label).unwrap_or(self.labels.len());
        self.labels.extend((number == self.labels.len()).then(|| label.into()));
        self.steps.push(Step::Label(number));
    }

    fn formula(&mut self, formula: &Term) {
        // Hashing each subformula anew would take quadratic time in a deep one, so they get ids first.
        let mut pending = vec![(self.formulas.intern(formula), false)];
        while let Some((term, has_arguments)) = pending.pop() {
            let symbol = self.formulas.symbol(term);
            if let Some(number) = symbol.as_frozen() {
                self.label(&format!("v{}", variable_name(number)));
            } else if let Some(&step) = self.built.get(&term) {
                self.steps.push(Step::Again(step));
            } else if has_arguments {
                self.label(syntax(self.hilbert.letters[&symbol]).0);
                self.built.insert(term, self.steps.len() - 1);
            } else {
                pending.push((term, true));
                pending.extend(self.formulas.arguments(term).iter().rev().map(|&argument| (argument, false)));
            }
        }
    }

    fn cite(&mut self, label: &str, statement: &Term, instance: &Term) {
        statement.matching(instance).into_iter().flatten().for_each(|value| self.formula(value));
        self.label(label);
    }

    /// Numbers end in a digit from A to T after any from U to Y, and Z marks a step for reuse.
    fn code(&self) -> String {
        let mut reused: Vec<usize> = self
            .steps
            .iter()
            .filter_map(|step| if let Step::Again(step) = step { Some(*step) } else { None })
            .collect();
        reused.sort_unstable();
        reused.dedup();
        let mut code = String::new();
        for (position, &step) in self.steps.iter().enumerate() {
            let number = match step {
                Step::Label(number) => number,
                Step::Again(step) => self.labels.len() + reused.partition_point(|&other| other < step),
            };
            let high = std::iter::successors(Some(number / 20), |&rest| Some(rest.checked_sub(1)? / 5))
                .take_while(|&rest| rest > 0);
            code.extend(
                high.map(|rest| char::from(b'U' + ((rest - 1) % 5) as u8)).collect::<Vec<_>>().into_iter().rev(),
            );
            code.push(char::from(b'A' + (number % 20) as u8));
            code.extend(reused.binary_search(&position).is_ok().then_some('Z'));
        }
        code
    }
}

fn wrapped(statement: &str) -> String {
    let (mut out, mut column) = (String::new(), 0);
    for word in statement.split_whitespace() {
        let space = if column == 0 {
            ""
        } else if column + word.len() > LINE {
            "\n  "
        } else {
            " "
        };
        column = if space.len() > 1 { 2 } else { column + space.len() } + word.len();
        out.extend([space, word]);
    }
    out + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::notation::Notation;

    #[test]
    fn a_deep_theorem_is_written_without_recursion() {
        // Each step doubles the negations.
        let doubling: String = (3..15).map(|label| format!("{label}. _ = DD1.{0}.{0}\n", label - 1)).collect();
        let proof = Proof::parse(&format!("1. CCpqCCqrCpr\n2. CpNp\n{doubling}")).unwrap();
        let database = move || write(&proof, &Hilbert::of(&proof.system, Notation::Polish).unwrap(), "").unwrap();
        let database = std::thread::Builder::new().stack_size(128 << 10).spawn(database).unwrap().join().unwrap();
        assert_eq!(database.split_once("goal-1 $p").unwrap().1.matches("-.").count(), 1 << 12);
    }
}
