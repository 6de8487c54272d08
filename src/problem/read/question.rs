//! A question about a Hilbert system, as the flags and the library put it.

use super::statements::{Keyword, Statement};
use super::systems;
use super::typed::Typed;
use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::threads::with_deep_stack;

/// A Hilbert system, with premises and goals. Start from `Question::default()` and set what you need. Formulas are
/// Polish (`CpCqp`) or infix (`p -> (q -> p)`).
///
/// ```
/// use ponens::{Format, Notation, Options, Problem, Proof, Question};
///
/// let mut question = Question::default();
/// question.system = Some("T".into());
/// question.premises = vec!["[]rain".into(), "rain -> wet".into()];
/// question.goals = vec!["wet".into()];
///
/// let answer = ponens::prove(Problem::from_question(&question)?, &Options::default())?;
/// let steps = answer.write(Format::Steps, Notation::Infix)?;
/// assert!(steps.contains("[]rain -> rain"));
/// Proof::parse_for(&steps, &question)?;
/// # Ok::<(), ponens::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Question {
    /// The name of a built-in system, or the path of a system file. With neither this nor axioms: `classical`.
    pub system: Option<String>,
    /// Axiom schemas, beside those of the system.
    pub axioms: Vec<String>,
    /// Rules such as `p, p -> q |- q` or `nec`, beside those of the system. Without any, the rule is detachment.
    pub rules: Vec<String>,
    /// Abbreviations such as `p & q := ~(p -> ~q)`.
    pub definitions: Vec<String>,
    /// Assumptions. Their letters, here and in the goals, are fixed propositions.
    pub premises: Vec<String>,
    /// What is to be proved.
    pub goals: Vec<String>,
}

impl Question {
    pub(crate) fn has_axioms(&self) -> bool {
        self.system.is_some() || !self.axioms.is_empty()
    }

    /// Whether a proof may have no premises but the question's. A goal that is assumed has not been proved.
    pub(crate) fn has_all_premises(&self) -> bool {
        !self.premises.is_empty() || !self.goals.is_empty()
    }

    pub(crate) fn statements(&self) -> Vec<Statement> {
        // An error in a formula quotes it, which is place enough.
        let lists = [
            (Keyword::Axiom, &self.axioms, ""),
            (Keyword::Rule, &self.rules, "--rule"),
            (Keyword::Define, &self.definitions, "--define"),
            (Keyword::Premise, &self.premises, ""),
            (Keyword::Goal, &self.goals, ""),
        ];
        let mut statements = Vec::new();
        for (keyword, texts, place) in lists {
            statements.extend(texts.iter().map(|text| Statement { keyword, text: text.clone(), place: place.into() }));
        }
        statements
    }

    pub(crate) fn typed(&self) -> Result<Typed> {
        Typed::of(self.system.as_deref(), self.statements())
    }
}

impl Typed {
    /// A system with more statements. Where neither gives an axiom, the system is the default one.
    pub fn of(system: Option<&str>, statements: Vec<Statement>) -> Result<Self> {
        let has_axioms = statements.iter().any(|s| matches!(s.keyword, Keyword::Axiom | Keyword::System));
        let system = system.or((!has_axioms).then_some(systems::DEFAULT));
        let mut typed = Self::default();
        let logical: Vec<&Statement> = statements.iter().filter(|statement| statement.is_logical()).collect();
        let name = match logical[..] {
            [] => system,
            [only] if only.keyword == Keyword::System && system.is_none() => Some(only.text.as_str()),
            _ => None,
        };
        typed.system = name.and_then(|name| systems::built_in(name).ok()).map(|(name, _)| name);
        let own = system.map(systems::load).transpose()?.unwrap_or_default();
        typed.declare(&[own, systems::expanded(statements)?].concat())?;
        Ok(typed)
    }
}

impl Problem {
    /// The problem of deriving all `goals` from `axioms` by condensed detachment. Formulas are Polish
    /// (`CpCqp`) or infix (`p -> (q -> p)`).
    pub fn from_formulas(axioms: &[impl AsRef<str>], goals: &[impl AsRef<str>]) -> Result<Self> {
        if axioms.is_empty() {
            return Err(Error::usage("at least one axiom is needed"));
        }
        let axioms = axioms.iter().map(|axiom| axiom.as_ref().into()).collect();
        let goals = goals.iter().map(|goal| goal.as_ref().into()).collect();
        Self::from_question(&Question { axioms, goals, ..Question::default() })
    }

    /// The problem of deriving all goals of a question in its Hilbert system.
    pub fn from_question(question: &Question) -> Result<Self> {
        with_deep_stack(|| question.typed()?.into_problem("goals"))?
    }
}
