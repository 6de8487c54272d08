//! Problems made of propositional formulas: axioms and goals under the rule of detachment.

use super::notation::{self, OPERATORS, variable_name};
use crate::error::{Error, Result};
use crate::problem::{Body, Inference, Literal, Problem};
use crate::term::{Cell, Flat, Sort, Symbols, Term, TermBuf, apply};

/// Collects the formulas of a Hilbert system.
#[derive(Clone, Default)]
pub struct Typed {
    pub symbols: Symbols,
    pub axioms: Vec<TermBuf>,
    pub goals: Vec<TermBuf>,
}

impl Typed {
    pub fn parse(&mut self, formula: &str) -> Result<TermBuf> {
        notation::parse(formula, &mut self.symbols)
    }

    fn parse_all(&mut self, formulas: &[impl AsRef<str>]) -> Result<Vec<TermBuf>> {
        formulas.iter().map(|formula| self.parse(formula.as_ref())).collect()
    }

    pub fn new(axioms: &[impl AsRef<str>], goals: &[impl AsRef<str>]) -> Result<Self> {
        let mut typed = Self::default();
        (typed.axioms, typed.goals) = (typed.parse_all(axioms)?, typed.parse_all(goals)?);
        Ok(typed)
    }

    /// What detachment detaches from: the first way of writing implication that the axioms can spell.
    fn arrow(&mut self) -> TermBuf {
        let arrows = ["Cpq", "Epq", "ANpq", "NKpNq"].map(|arrow| self.parse(arrow).expect("well-formed"));
        let is_used = |symbol| self.axioms.iter().any(|axiom| axiom.symbols().any(|other| other == symbol));
        arrows.iter().find(|arrow| arrow.symbols().all(is_used)).unwrap_or(&arrows[0]).clone()
    }

    /// The steps are the rule, the axioms in their order, and the goals as one clause if there are any.
    pub fn into_problem(mut self, name: &str) -> Problem {
        let arrow = self.arrow();
        let letters = OPERATORS.iter().map(|operator| (operator.symbol(&mut self.symbols), operator.letter)).collect();
        let theorem = self.symbols.intern("is_a_theorem", 1, Sort::Predicate);
        let literal = |positive, formula: &Term| Literal::new(positive, apply(theorem, [formula]));
        let mut freeze = |cell: Cell| match cell.as_variable() {
            Some(number) => Cell::new(self.symbols.intern(&variable_name(number), 0, Sort::Function), 1),
            None => cell,
        };
        let goals: Vec<_> = self.goals.iter().map(|goal| literal(false, &goal.map_leaves(&mut freeze))).collect();
        let mut problem = Problem {
            name: name.into(),
            path: name.into(),
            symbols: self.symbols,
            has_conjecture: true,
            letters: Some(letters),
            ..Problem::default()
        };
        let mut add = |name: String, role: &str, literals| {
            problem.derive(Body::Clause(literals), Inference::Input { name, role: role.into() }, Vec::new());
        };
        let [minor, conclusion] = [0, 1].map(|number| [Cell::variable(number)]);
        add(
            "detachment".into(),
            "axiom",
            vec![literal(false, &arrow), literal(false, &minor), literal(true, &conclusion)],
        );
        for (number, axiom) in (1..).zip(&self.axioms) {
            add(format!("axiom_{number}"), "axiom", vec![literal(true, axiom)]);
        }
        if !goals.is_empty() {
            add("goals".into(), "negated_conjecture", goals);
        }
        problem
    }
}

impl Problem {
    /// The problem of deriving all `goals` from `axioms` by condensed detachment. Formulas are Polish
    /// (`CpCqp`) or infix (`p -> (q -> p)`).
    pub fn from_formulas(axioms: &[impl AsRef<str>], goals: &[impl AsRef<str>]) -> Result<Self> {
        if axioms.is_empty() {
            return Err(Error::usage("at least one axiom is needed"));
        }
        Ok(Typed::new(axioms, goals)?.into_problem("goals"))
    }
}
