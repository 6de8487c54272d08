//! A self-contained Metamath database, with a theorem and a compressed proof for each subproof.

use super::{Hilbert, comment, preamble};
use crate::error::Result;
use crate::problem::ClauseId;
use crate::problem::logic::ascii_name;
use crate::problem::notation::{Notation, OPERATORS, variable_name};
use crate::proof::{Failure, NodeId, Proof};
use crate::term::{Cell, Flat, Ground, GroundTerms, Symbol, Term, TermBuf, Unifier};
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
        'D' => ("wnan", "-/\\"),
        'V' => ("wtru", "T."),
        _ => ("wfal", "F."),
    }
}

/// The same for any symbol. A fixed proposition is a constant, in quotes so that it is no variable's namesake.
fn spelling(symbol: Symbol, hilbert: &Hilbert) -> (String, String) {
    match hilbert.typed.constants.iter().position(|&constant| constant == symbol) {
        Some(number) => (format!("w-{}", number + 1), format!("\"{}\"", ascii_name(&hilbert.typed.names[number]))),
        None => {
            let (label, token) = syntax(hilbert.letters[&symbol]);
            (label.into(), token.into())
        }
    }
}

/// The formula of an atom, with the problem's own constants for fixed propositions.
fn formula_of(atom: &Term, hilbert: &Hilbert) -> TermBuf {
    let constant = |cell: Cell| hilbert.typed.constants.get(cell.symbol()?.as_frozen()? as usize);
    hilbert.formula(atom).map_leaves(|cell| constant(cell).map_or(cell, |&constant| Cell::new(constant, 1)))
}

/// A rule as the database has it.
struct Inference {
    label: String,
    /// Each with its label, and with its place among a step's premises.
    hypotheses: Vec<(String, TermBuf, usize)>,
    conclusion: TermBuf,
}

impl Inference {
    fn of(rule: ClauseId, hilbert: &Hilbert) -> Self {
        if let Some(calculus) = hilbert.system.calculus.as_ref().filter(|calculus| calculus.detachment == rule) {
            let hypotheses =
                vec![("minor".into(), vec![Cell::variable(0)], 1), ("major".into(), calculus.arrow.clone(), 0)];
            return Self { label: "ax-mp".into(), hypotheses, conclusion: vec![Cell::variable(1)] };
        }
        let label = format!("rule-{}", hilbert.rule_number(rule) + 1);
        let mut parts = hilbert.system.clause(rule).cells.terms().map(|atom| atom[1..].to_vec());
        let conclusion = parts.next().unwrap_or_default();
        let hypotheses =
            parts.enumerate().map(|(place, part)| (format!("{label}.{}", place + 1), part, place)).collect();
        Self { label, hypotheses, conclusion }
    }

    fn formulas(&self) -> impl Iterator<Item = &TermBuf> {
        self.hypotheses.iter().map(|(_, formula, _)| formula).chain([&self.conclusion])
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
    let in_rules = hilbert.rules.iter().map(|&rule| hilbert.system.clause(rule).variables);
    let most =
        atoms.chain(axioms).map(|atom| hilbert.formula(atom).variable_count()).chain(in_rules).max().unwrap_or(0);
    let mut writer = Writer { proof, hilbert, variables: 2, variable_names: (0..most).map(variable_name).collect() };
    let mut body = String::new();
    for &rule in &hilbert.rules {
        body += &writer.rule(&Inference::of(rule, hilbert));
    }
    body += "\n";
    for &axiom in &hilbert.axioms {
        let statement = writer.statement(&formula_of(&hilbert.system.clause(axiom).cells, hilbert));
        body += &wrapped(&format!("{} $a |- {statement} $.", writer.leaf_label(axiom)));
    }
    for node in proof.dag.ids().filter(|&node| !proof.dag[node].is_primitive()) {
        body += &writer.lemma(node)?;
    }
    for (number, (&root, target)) in (1..).zip(proof.roots.iter().zip(proof.targets())) {
        let goal = formula_of(target, hilbert);
        let mut steps = Steps::new(&goal, hilbert);
        steps.cite(&writer.label(root), &formula_of(proof.theorem(root), hilbert), &goal);
        body += &writer.theorem(&format!("goal-{number}"), &goal, &steps);
    }
    let unfolded = preamble::definitions(hilbert, Notation::Polish).into_iter();
    let heading = unfolded.fold(heading.to_string(), |heading, text| heading + &comment(&format!("unfolded: {text}")));
    let heading: String =
        heading.chars().map(|c| if c != '$' && (c == '\n' || matches!(c, ' '..='~')) { c } else { '?' }).collect();
    Ok(format!("$(\n{heading}$)\n\n{}{body}", writer.language()))
}

impl Writer<'_> {
    fn language(&self) -> String {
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
        for &constant in self.hilbert.typed.constants.iter().filter(|_| self.hilbert.has_fixed_propositions()) {
            let (label, token) = spelling(constant, self.hilbert);
            out += &format!("$c {token} $.\n{label} $a wff {token} $.\n");
        }
        out
    }

    fn rule(&mut self, rule: &Inference) -> String {
        let mut out = String::from("\n${\n");
        for (label, formula, _) in &rule.hypotheses {
            out += &format!("  {label} $e |- {} $.\n", self.statement(formula));
        }
        out + &format!("  {} $a |- {} $.\n$}}\n", rule.label, self.statement(&rule.conclusion))
    }

    fn leaf_label(&self, clause: ClauseId) -> String {
        let number = self.hilbert.label(clause);
        match self.hilbert.is_premise(clause) {
            true => format!("premise-{}", number - self.hilbert.typed.axioms.len()),
            false => format!("ax-{number}"),
        }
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
            let letter = term[0].symbol().and_then(|symbol| self.hilbert.letters.get(&symbol));
            let token = letter.map_or("", |&letter| syntax(letter).1);
            if let Some(number) = term[0].as_variable() {
                *out += &variable_name(number);
            } else if let Some(constant) = term[0].symbol().filter(|_| letter.is_none()) {
                *out += &spelling(constant, self.hilbert).1;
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
            self.leaf_label(step.clause)
        } else if self.variable_names.contains(&label) {
            format!("d-{node}")
        } else {
            label
        }
    }

    fn lemma(&mut self, node: NodeId) -> Result<String> {
        let (hilbert, step) = (self.hilbert, &self.proof.dag[node]);
        let rule = Inference::of(step.clause, hilbert);
        let cited = |place: usize| formula_of(self.proof.theorem(step.premises[place]), hilbert);
        let variables = rule.formulas().map(|formula| formula.variable_count()).max().unwrap_or(0);
        // The rule's variables come first, so that their values can be read off.
        let cells: TermBuf = (0..variables).map(Cell::variable).chain(rule.formulas().flatten().copied()).collect();
        let mut unifier = Unifier::default();
        let (loaded, mut offset) = (unifier.load(&cells), variables as usize);
        for (_, hypothesis, place) in &rule.hypotheses {
            let premise = unifier.load(&cited(*place));
            let is_unified = unifier.unify(loaded.offset(offset), premise);
            unifier.size_within(premise, MAX_CELLS).filter(|_| is_unified).ok_or(Failure::TooLarge)?;
            offset += hypothesis.len();
        }
        let wanted: Vec<_> = [offset].into_iter().chain(0..variables as usize).map(|at| loaded.offset(at)).collect();
        let mut all = Vec::new();
        unifier.write(&wanted, &mut all);
        let (theorem, values) = all.split_at(all[0].span());
        // Variables that the theorem lacks may be anything.
        let own = theorem.variable_count();
        let values = values.map_leaves(|cell| if cell.as_variable() >= Some(own) { Cell::variable(0) } else { cell });
        let values: Vec<&Term> = values.terms().collect();
        let mut steps = Steps::new(theorem, hilbert);
        values.iter().for_each(|value| steps.formula(value));
        for (_, hypothesis, place) in &rule.hypotheses {
            steps.cite(&self.label(step.premises[*place]), &cited(*place), &hypothesis.fill(&values));
        }
        steps.label(&rule.label);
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
                self.label(&spelling(symbol, self.hilbert).0);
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
