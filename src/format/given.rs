//! What the user gives beside a proof, and whether the proof keeps to it.

use super::{Hilbert, pmgenerator, preamble};
use crate::error::{Error, Result};
use crate::problem::Typed;
use crate::problem::logic::{NECESSITATION, Question, Rule};
use crate::problem::notation::{self, Notation, OPERATORS};
use crate::problem::text::excerpt;
use crate::proof::{Checked, Proof};
use crate::term::{Cell, Flat, Term, TermBuf};

pub struct Given {
    question: Question,
    /// Only as much as the question says: there is no default system here.
    pub typed: Typed,
    /// For plain D-strings, in Polish notation.
    pub axioms: Vec<String>,
}

impl Given {
    pub fn of(question: &Question) -> Result<Self> {
        let axioms = question.axioms.iter().map(|axiom| pmgenerator::plain(axiom)).collect::<Result<_>>()?;
        let question = Question { axioms, ..question.clone() };
        let mut typed = Typed::default();
        if question.has_axioms() {
            typed = question.typed()?;
        } else {
            typed.declare(&question.statements())?;
        }
        let mut symbols = typed.symbols.clone();
        let letters = OPERATORS.iter().map(|operator| (operator.symbol(&mut symbols), operator.letter)).collect();
        let axioms = typed.axioms.iter().map(|axiom| notation::show(&axiom.formula, &letters, Notation::Polish));
        Ok(Self { axioms: axioms.collect(), question, typed })
    }

    /// Refuses a proof that assumes more than is given, or that misses a goal. `places` are where its axioms and
    /// premises stand.
    pub fn admit(&self, proof: &Checked, places: &[String]) -> Result<()> {
        if !self.question.has_axioms() && !self.question.has_all_premises() {
            return Ok(());
        }
        let no_hilbert_proof = || {
            let flags = if self.question.axioms.is_empty() { "--system, --premise or --goal" } else { "--axiom" };
            Error::usage(format!("{flags} needs a proof by condensed detachment; use --problem for this one"))
        };
        let Checked::DTerm(proof) = proof else { return Err(no_hilbert_proof()) };
        let own = Hilbert::of(&proof.system, Notation::Polish).ok_or_else(no_hilbert_proof)?;
        let mut comparison = Comparison { own: &own, given: self.typed.clone() };
        if self.question.system.is_some() {
            comparison.definitions()?;
        } else {
            comparison.adopt_definitions()?;
        }
        for number in 0..own.axioms.len() {
            let is_premise = own.is_premise(own.axioms[number]);
            if is_premise && self.question.has_all_premises() || !is_premise && self.question.has_axioms() {
                comparison.leaf(number).map_err(|error| places.get(number).into_iter().fold(error, Error::at))?;
            }
        }
        if self.question.has_axioms() {
            comparison.rules()?;
        }
        comparison.goals(proof)
    }
}

struct Comparison<'a> {
    own: &'a Hilbert<'a>,
    given: Typed,
}

impl Comparison<'_> {
    /// A formula of the proof's in the given symbols.
    fn translated(&mut self, formula: &Term) -> TermBuf {
        let translate = |&cell: &Cell| {
            let Some(symbol) = cell.symbol() else { return cell };
            match (symbol.as_frozen(), self.own.letters.get(&symbol).and_then(|&letter| notation::operator(letter))) {
                (Some(number), _) => self.given.proposition(&self.own.typed.names[number as usize]),
                (_, Some(operator)) => Cell::new(operator.symbol(&mut self.given.symbols), cell.span()),
                _ => cell,
            }
        };
        formula.iter().map(translate).collect()
    }

    fn definitions(&mut self) -> Result<()> {
        let typed = &self.own.typed;
        for definition in typed.definitions.used_in(typed.formulas()) {
            let defined = self.translated(&definition.defined);
            let meaning = self.translated(&typed.definitions.unfold(&definition.meaning)?);
            if self.given.definitions.unfold(&defined)? != meaning {
                let shown = preamble::definition(self.own, definition, Notation::Polish);
                return Err(Error::bad_proof(format!("{} is no definition of the given system", excerpt(&shown))));
            }
        }
        Ok(())
    }

    /// Where no system is given, a connective that the user has not defined means what the proof says.
    fn adopt_definitions(&mut self) -> Result<()> {
        let typed = &self.own.typed;
        for definition in typed.definitions.used_in(typed.formulas()) {
            let mut definition = definition.clone();
            (definition.defined, definition.meaning) =
                (self.translated(&definition.defined), self.translated(&definition.meaning));
            let is_given = |formula: &Term| formula.symbols().any(|symbol| definition.defines(symbol));
            if !self.given.definitions.all().iter().any(|other| is_given(&other.defined))
                && !self.given.schemas().any(is_given)
            {
                self.given.definitions.add(definition)?;
            }
        }
        Ok(())
    }

    /// An axiom must be an instance of a given one, and a premise must be a given one.
    fn leaf(&mut self, number: usize) -> Result<()> {
        let (own, clause) = (self.own, self.own.axioms[number]);
        let atom = &own.system.clause(clause).cells;
        let formula = self.translated(&own.formula(atom));
        let (kind, given): (_, Vec<&TermBuf>) = match own.is_premise(clause) {
            true => ("premises", self.given.premises.iter().collect()),
            false => ("axioms", self.given.axioms.iter().map(|axiom| &axiom.formula).collect()),
        };
        if given.iter().any(|given| self.given.definitions.unfold(given).is_ok_and(|given| given.subsumes(&formula))) {
            return Ok(());
        }
        Err(Error::bad_proof(format!(
            "{} is none of the given {kind}",
            excerpt(&own.leaves(Notation::Polish)[number].0)
        )))
    }

    fn rules(&mut self) -> Result<()> {
        let is_implicit = self.given.rules.is_empty();
        if is_implicit {
            // pmGenerator's users give axioms only, and necessitation is then listed among the assumptions.
            self.given.rules = vec![self.given.implicit_rule(), self.given.standard(&NECESSITATION)];
        }
        let given = self.given.rules.iter().map(|rule| self.given.unfolded(rule)).collect::<Result<Vec<_>>>()?;
        for written in &self.own.typed.rules {
            let Rule { name, premises, conclusion } = self.own.typed.unfolded(written)?;
            let premises = premises.iter().map(|premise| self.translated(premise)).collect();
            let rule = Rule { name, premises, conclusion: self.translated(&conclusion) };
            if !given.iter().any(|given| given.subsumes(&rule)) {
                return Err(Error::bad_proof(self.foreign_rule(written, &given[0], is_implicit)));
            }
        }
        Ok(())
    }

    fn foreign_rule(&mut self, own: &Rule, first_given: &Rule, is_implicit: bool) -> String {
        // The axioms decide what is detached from, so some of them may have another rule than all.
        if let Some(calculus) = self.own.calculus().filter(|_| is_implicit) {
            let letters = OPERATORS.iter().map(|it| (it.symbol(&mut self.given.symbols), it.letter)).collect();
            let major = first_given.premises.iter().max_by_key(|premise| premise.len());
            let theirs = major.map(|major| notation::show_named(major, &letters, Notation::Polish, &self.given.names));
            let ours = notation::show(&calculus.arrow, &self.own.letters, Notation::Polish);
            return format!("it detaches from {ours}, and the given axioms from {}", theirs.unwrap_or_default());
        }
        format!("{} is none of the given rules", excerpt(&preamble::sequent(self.own, own, Notation::Polish)))
    }

    fn goals(&mut self, proof: &Proof) -> Result<()> {
        let theorems: Vec<TermBuf> =
            proof.roots.iter().map(|&root| self.translated(&self.own.formula(proof.theorem(root)))).collect();
        for (number, goal) in (1..).zip(&self.given.goals) {
            let goal = self.given.definitions.unfold(goal)?;
            if !theorems.iter().any(|theorem| theorem.subsumes(&goal)) {
                return Err(Error::bad_proof(format!("the proof is right, but not one of goal {number}")));
            }
        }
        Ok(())
    }
}
