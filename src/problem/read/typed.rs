//! Problems made of propositional formulas: a Hilbert system, with premises and goals.

use super::definitions::Definitions;
use super::notation::{OPERATORS, variable_name};
use super::parser::{self, Dialect, Lettered};
use super::rules::{MODUS_PONENS, NECESSITATION, NICOD, Rule};
use crate::error::Result;
use crate::problem::{Body, Inference, Literal, Problem};
use crate::term::{Cell, Flat, Sort, Symbol, Symbols, Term, TermBuf, apply};
use std::sync::Arc;

const PREDICATE: &str = "is_a_theorem";

#[derive(Clone, Debug)]
pub struct Axiom {
    pub name: String,
    pub formula: TermBuf,
}

/// A Hilbert system and a question about it, as they were written: defined connectives are still there.
///
/// The letters of axioms and rules are variables. A fixed proposition is the frozen constant whose number is its
/// place in `names`.
#[derive(Clone, Debug, Default)]
pub struct Typed {
    pub symbols: Symbols,
    /// The built-in system, if the axioms, rules and definitions are exactly its own.
    pub system: Option<&'static str>,
    pub axioms: Vec<Axiom>,
    /// Without any, the rule is detachment.
    pub rules: Vec<Rule>,
    pub definitions: Definitions,
    pub premises: Vec<TermBuf>,
    pub goals: Vec<TermBuf>,
    pub names: Vec<String>,
    pub dialect: Dialect,
    /// Once this is part of a problem, and unless it is plain, the problem's constant for each of `names`.
    pub constants: Vec<Symbol>,
    /// Once this is part of a problem, the letter of each rule in D-terms.
    pub rule_letters: Vec<char>,
    /// Whether there is nothing but axioms and goals, under the rule that goes without saying.
    pub is_plain: bool,
}

impl Typed {
    /// Reads a formula whose letters are variables.
    pub fn parse(&mut self, formula: &str) -> Result<TermBuf> {
        self.read(formula).map(|lettered| lettered.formula)
    }

    pub fn read(&mut self, formula: &str) -> Result<Lettered> {
        parser::read(formula, &mut self.symbols, self.dialect)
    }

    /// Reads a formula whose letters are fixed propositions.
    pub fn parse_fixed(&mut self, formula: &str) -> Result<TermBuf> {
        self.read(formula).map(|lettered| self.fix(&lettered))
    }

    pub fn fix(&mut self, Lettered { formula, names }: &Lettered) -> TermBuf {
        let fixed: Vec<Cell> = names.iter().map(|name| self.proposition(name)).collect();
        formula.map_leaves(|cell| cell.as_variable().map_or(cell, |variable| fixed[variable as usize]))
    }

    pub fn proposition(&mut self, name: &str) -> Cell {
        let number = self.names.iter().position(|known| known == name).unwrap_or_else(|| {
            self.names.push(name.into());
            self.names.len() - 1
        });
        Cell::new(Symbol::frozen(number as u32), 1)
    }

    pub fn add_axiom(&mut self, formula: TermBuf) {
        self.axioms.push(Axiom { name: format!("Ax{}", self.axioms.len() + 1), formula });
    }

    /// The formulas of the axioms and the rules.
    pub fn schemas(&self) -> impl Iterator<Item = &Term> {
        self.axioms.iter().map(|axiom| &axiom.formula[..]).chain(self.rules.iter().flat_map(Rule::formulas))
    }

    /// All formulas but those of the definitions.
    pub fn formulas(&self) -> impl Iterator<Item = &Term> {
        self.schemas().chain(self.premises.iter().chain(&self.goals).map(Vec::as_slice))
    }

    /// The Polish letter of a connective.
    pub fn letter(&self, symbol: Symbol) -> Option<char> {
        if symbol.as_frozen().is_some() {
            return None;
        }
        OPERATORS.iter().find(|operator| operator.name == self.symbols.name(symbol)).map(|operator| operator.letter)
    }

    pub fn has(&self, formula: &Term, letter: char) -> bool {
        formula.symbols().any(|symbol| self.letter(symbol) == Some(letter))
    }

    /// Detachment from the first way of writing implication that the axioms can spell.
    pub fn detachment(&mut self) -> Rule {
        let arrows = ["Cpq", "Epq", "ANpq", "NKpNq"].map(|arrow| self.parse(arrow).expect("well-formed"));
        let is_known = |symbol| {
            self.axioms.iter().any(|axiom| axiom.formula.symbols().any(|other| other == symbol))
                || arrows[0].is(symbol) && self.definitions.of(symbol).is_some()
        };
        let arrow = arrows.iter().find(|arrow| arrow.symbols().all(is_known)).unwrap_or(&arrows[0]).clone();
        let [minor, conclusion] = [0, 1].map(|number| vec![Cell::variable(number)]);
        Rule { name: MODUS_PONENS.name.into(), premises: vec![arrow, minor], conclusion }
    }

    /// The rule that goes without saying: Nicod's if the axioms have only the stroke, and otherwise detachment.
    pub fn implicit_rule(&mut self) -> Rule {
        let mut symbols = self.axioms.iter().flat_map(|axiom| axiom.formula.symbols()).peekable();
        let has_only_stroke = symbols.peek().is_some() && symbols.all(|symbol| self.letter(symbol) == Some('D'));
        drop(symbols);
        if has_only_stroke { self.standard(&NICOD) } else { self.detachment() }
    }

    pub fn unfolded(&self, rule: &Rule) -> Result<Rule> {
        let premises = rule.premises.iter().map(|premise| self.definitions.unfold(premise)).collect::<Result<_>>()?;
        Ok(Rule { name: rule.name.clone(), premises, conclusion: self.definitions.unfold(&rule.conclusion)? })
    }

    /// A rule that is named by a capital keeps it. Others get the customary one, or else the next that is free.
    fn letters_of_rules(&self) -> Vec<char> {
        // The combinators have B, C and I.
        let is_available = |letter: &char| letter.is_uppercase() && !"BCI".contains(*letter);
        let own = |rule: &Rule| rule.name.parse::<char>().ok().filter(is_available);
        let mut letters: Vec<Option<char>> = self.rules.iter().map(own).collect();
        for (number, rule) in self.rules.iter().enumerate() {
            let customary = self.standard_of(rule).map(|standard| standard.letter);
            let others = ('R'..='Z').chain('E'..).filter(|&letter| letter != NECESSITATION.letter);
            let mut free = customary.into_iter().chain(others).filter(is_available);
            letters[number] = letters[number].or_else(|| free.find(|&letter| !letters.contains(&Some(letter))));
        }
        letters.into_iter().map(|letter| letter.unwrap_or('?')).collect()
    }

    /// The steps, and so the clauses, are the rules, the axioms and the premises in their order. After them come
    /// the goals as one clause, if there are any.
    pub fn into_problem(mut self, name: &str) -> Result<Problem> {
        self.is_plain = self.rules.is_empty() && self.premises.is_empty() && self.definitions.all().is_empty();
        if self.rules.is_empty() {
            let rule = self.implicit_rule();
            self.rules.push(rule);
        }
        self.rule_letters = self.letters_of_rules();
        let defining = self.definitions.used_in(self.formulas()).into_iter().map(|used| &used.meaning[..]);
        let written: Vec<&Term> = self.formulas().chain(defining).collect();
        let is_used = |letter| written.iter().any(|formula| self.has(formula, letter));
        let operators: Vec<_> = OPERATORS.iter().filter(|o| o.is_common() || is_used(o.letter)).collect();
        let letters = operators.iter().map(|operator| (operator.symbol(&mut self.symbols), operator.letter)).collect();
        let mut symbols = self.symbols.clone();
        let theorem = symbols.intern(PREDICATE, 1, Sort::Predicate);
        if !self.is_plain {
            self.constants =
                self.names.iter().map(|name| symbols.intern(&tptp_name(name), 0, Sort::Function)).collect();
        }
        let mut problem = Problem {
            name: name.into(),
            path: name.into(),
            has_conjecture: true,
            letters: Some(letters),
            ..Problem::default()
        };
        self.add_clauses(&mut problem, theorem)?;
        let mut goals = Vec::new();
        for goal in &self.goals {
            goals.push(Literal::new(false, apply(theorem, [self.frozen(goal, &mut symbols)?])));
        }
        if !goals.is_empty() {
            add_input(&mut problem, "goals".into(), "negated_conjecture", goals);
        }
        Ok(Problem { symbols, typed: Some(Arc::new(self)), ..problem })
    }

    fn add_clauses(&self, problem: &mut Problem, theorem: Symbol) -> Result<()> {
        let literal = |positive, formula: &Term| Ok(Literal::new(positive, apply(theorem, [self.primitive(formula)?])));
        for (number, rule) in (1..).zip(&self.rules) {
            let literals = rule.premises.iter().map(|premise| literal(false, premise));
            let literals = literals.chain([literal(true, &rule.conclusion)]).collect::<Result<_>>()?;
            let name =
                if number == 1 && rule.name == MODUS_PONENS.name { "detachment" } else { &format!("rule_{number}") };
            add_input(problem, name.into(), "axiom", literals);
        }
        for (number, axiom) in (1..).zip(&self.axioms) {
            add_input(problem, format!("axiom_{number}"), "axiom", vec![literal(true, &axiom.formula)?]);
        }
        for (number, premise) in (1..).zip(&self.premises) {
            add_input(problem, format!("premise_{number}"), "hypothesis", vec![literal(true, premise)?]);
        }
        Ok(())
    }

    /// A formula as the problem has it: unfolded, and with the problem's constants.
    pub fn primitive(&self, formula: &Term) -> Result<TermBuf> {
        let constant = |cell: Cell| self.constants.get(cell.symbol()?.as_frozen()? as usize);
        Ok(self.definitions.unfold(formula)?.map_leaves(|cell| constant(cell).map_or(cell, |&c| Cell::new(c, 1))))
    }

    /// A goal with a constant for each letter that has none yet: `p`, `q` and so on, in order of appearance.
    fn frozen(&self, goal: &Term, symbols: &mut Symbols) -> Result<TermBuf> {
        let goal = self.primitive(goal)?;
        let open = goal.map_leaves(|cell| cell.symbol().and_then(Symbol::as_frozen).map_or(cell, Cell::variable));
        let open = open.normalized();
        let is_free = |name: &String| self.is_plain || !self.names.contains(name);
        let names = (0..).map(variable_name).filter(is_free).take(open.variable_count() as usize);
        let constants: Vec<Cell> = names.map(|name| Cell::new(symbols.intern(&name, 0, Sort::Function), 1)).collect();
        Ok(open.map_leaves(|cell| cell.as_variable().map_or(cell, |number| constants[number as usize])))
    }
}

fn add_input(problem: &mut Problem, name: String, role: &str, literals: Vec<Literal>) {
    problem.derive(Body::Clause(literals), Inference::Input { name, role: role.into() }, Vec::new());
}

/// A name of the user's in printable ASCII. No name has braces, so different names stay different.
pub fn ascii_name(name: &str) -> String {
    let plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
    name.chars().map(|c| if plain(c) { c.to_string() } else { format!("{{{:x}}}", u32::from(c)) }).collect()
}

fn tptp_name(name: &str) -> String {
    let ascii = ascii_name(name);
    if name == PREDICATE || OPERATORS.iter().any(|operator| operator.name == name) {
        format!("'{{{name}}}'")
    } else if ascii == name && name.starts_with(|c: char| c.is_ascii_lowercase()) {
        ascii
    } else {
        format!("'{ascii}'")
    }
}
