//! Classical proofs in direct style, for as far as that goes: introduce the goal's connectives, take hypotheses
//! apart and apply them. What is left goes to a tableau, whose proofs are far longer.

use super::Law;
use super::combinators::{Combination, Combinators, Premise};
use super::tableau::{Entry, Form, Tableau};
use crate::term::Term;

/// The most hypotheses applied on one path.
const MAX_CHAIN: u32 = 3;

pub fn prove(combinators: &mut Combinators, premises: &[Premise], goal: &Term) -> Option<Combination> {
    let has = |law| combinators.has(law);
    if !(has(Law::K) && has(Law::Peirce) && (has(Law::S) || has(Law::W))) {
        return None;
    }
    Tableau::new(combinators, premises).given_all(premises, &mut |tableau| tableau.directly(goal, None)).or_else(|| {
        let mut tableau = Tableau::new(combinators, premises);
        tableau.use_euclidean_law(goal)?;
        tableau.given_all(premises, &mut |tableau| tableau.directly(goal, None))
    })
}

impl<'a> Tableau<'a, '_, '_> {
    /// With a `chain`, this is an attempt that may apply so many hypotheses, and may not use a tableau.
    pub fn directly(&mut self, goal: &'a Term, chain: Option<u32>) -> Option<Combination> {
        self.tick()?;
        if let Some(proof) = self.proof_of((goal, true)).or_else(|| self.combinators.known(goal)) {
            return Some(proof);
        }
        match self.form(goal) {
            Some(Form::Implies(a, b)) => {
                self.implication(|this, proof| this.given(a, proof, &mut |this| this.directly(b, chain)))
            }
            Some(Form::And(a, b, [introduction, ..])) => self.by_hypothesis(goal, chain).or_else(|| {
                let parts = [self.directly(a, chain)?, self.directly(b, chain)?];
                self.combinators.by(introduction, &parts)
            }),
            form => self.by_hypothesis(goal, chain).or_else(|| match form {
                Some(Form::Not(inner)) => self.negation(goal, inner, chain),
                Some(Form::Necessarily(inner)) => {
                    self.necessarily(inner, chain).or_else(|| chain.is_none().then(|| self.by_tableau(goal))?)
                }
                _ => chain.is_none().then(|| self.by_tableau(goal))?,
            }),
        }
    }

    fn negation(&mut self, goal: &'a Term, inner: &'a Term, chain: Option<u32>) -> Option<Combination> {
        let not = goal[0].symbol()?;
        if let Some(twice) = self.doubly_negated(goal).filter(|_| self.combinators.has(Law::NegationIntroduction(not)))
        {
            return self
                .directly(twice, chain)
                .and_then(|proof| self.combinators.by(Law::NegationIntroduction(not), &[proof]));
        }
        chain.is_none().then_some(())?;
        let absurd = self.suppose(|this, proof| this.given(inner, proof, &mut |this| this.by_tableau(goal)))?;
        absurd.map_or_else(Some, |absurd| self.combinators.by(Law::Reductio(not), &[absurd]))
    }

    /// The `A` of `not not A`.
    fn doubly_negated(&self, formula: &'a Term) -> Option<&'a Term> {
        (formula.len() > 2
            && formula[0].head() == formula[1].head()
            && matches!(self.form(formula), Some(Form::Not(_))))
        .then(|| &formula[2..])
    }

    pub fn given_all(
        &mut self,
        formulas: &[Premise<'a>],
        rest: &mut dyn FnMut(&mut Self) -> Option<Combination>,
    ) -> Option<Combination> {
        match formulas {
            [] => rest(self),
            [(formula, proof), others @ ..] => self.given(formula, *proof, &mut |this| this.given_all(others, rest)),
        }
    }

    /// Goes on with a formula on the branch, or with its parts.
    fn given(
        &mut self,
        formula: &'a Term,
        proof: Combination,
        rest: &mut dyn FnMut(&mut Self) -> Option<Combination>,
    ) -> Option<Combination> {
        if self.proof_of((formula, true)).is_some() {
            return rest(self);
        }
        let unpacked = self
            .doubly_negated(formula)
            .and_then(|twice| Some((twice, self.combinators.by(Law::DoubleNegation(formula[0].symbol()?), &[proof])?)));
        self.with(&[Entry { formula, is_true: true, proof }], |this| match (this.form(formula), unpacked) {
            (_, Some((twice, proof))) => this.spent().given(twice, proof, rest),
            (Some(Form::And(a, b, [_, left, right])), _) => {
                let (left, right) = (this.combinators.by(left, &[proof])?, this.combinators.by(right, &[proof])?);
                this.spent().given(a, left, &mut |this| this.given(b, right, rest))
            }
            (Some(Form::Necessarily(a)), _) if this.combinators.has(Law::Reflexivity) => {
                let actual = this.combinators.by(Law::Reflexivity, &[proof])?;
                this.spent().given(a, actual, rest)
            }
            _ => rest(this),
        })
    }

    fn by_hypothesis(&mut self, goal: &'a Term, chain: Option<u32>) -> Option<Combination> {
        let chain = Some(chain.unwrap_or(MAX_CHAIN).checked_sub(1)?);
        let hypotheses: Vec<_> = self.branch.iter().copied().filter(|entry| entry.is_true).collect();
        hypotheses.into_iter().rev().find_map(|Entry { mut formula, proof, .. }| {
            let mut minors = Vec::new();
            while formula != goal {
                let minor;
                (minor, formula) = self.combinators.calculus.split(formula)?;
                minors.push(minor);
            }
            minors.into_iter().try_fold(proof, |major, minor| {
                self.directly(minor, chain).map(|minor| self.combinators.apply(major, minor))
            })
        })
    }
}
