//! Natural deduction for intuitionistic and minimal logic, with all connectives.
//!
//! What is known only grows on a path, so no step that adds to it is ever taken back. The search deepens in how often
//! one antecedent is sought on the way to another.

use super::Law;
use super::combinators::{Combination, Combinators, Premise};
use super::tableau::{Entry, Form, Tableau};
use crate::term::{Flat, Term, mix};
use rustc_hash::FxHashMap;

const MAX_DEPTH: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Aim<'a> {
    Formula(&'a Term),
    /// A proof of this proves any formula.
    Absurdity,
}

/// A known implication, negation, or direction of an equivalence.
#[derive(Clone, Copy)]
struct Conditional<'a> {
    antecedent: &'a Term,
    consequent: Aim<'a>,
    proof: Combination,
}

struct Sequents<'a, 'c, 'b> {
    /// Its branch holds what is known.
    context: Tableau<'a, 'c, 'b>,
    /// For a fingerprint of what is known, and an aim, the greatest depth at which the search has failed.
    failures: FxHashMap<(u64, Aim<'a>), u32>,
}

pub fn prove(combinators: &mut Combinators, premises: &[Premise], goal: &Term) -> Option<Combination> {
    if !(combinators.has(Law::K) && (combinators.has(Law::S) || combinators.has(Law::W))) {
        return None;
    }
    let mut search = Sequents { context: Tableau::new(combinators, premises), failures: FxHashMap::default() };
    (0..=MAX_DEPTH).find_map(|depth| search.given(premises.to_vec(), Aim::Formula(goal), depth))
}

impl<'a> Sequents<'a, '_, '_> {
    fn known(&self, formula: &'a Term) -> Option<Combination> {
        self.context.proof_of((formula, true))
    }

    /// Proves an aim with more formulas, and with the conjuncts of those.
    fn given(&mut self, mut new: Vec<Premise<'a>>, aim: Aim<'a>, depth: u32) -> Option<Combination> {
        let before = self.context.branch.len();
        while let Some((formula, proof)) = new.pop() {
            if self.known(formula).is_some() {
                continue;
            }
            self.context.branch.push(Entry { formula, is_true: true, proof });
            if let Some(Form::And(a, b, [_, left, right])) = self.context.form(formula) {
                for (part, law) in [(a, left), (b, right)] {
                    new.extend(self.context.combinators.by(law, &[proof]).map(|proof| (part, proof)));
                }
            }
        }
        let proof = self.prove(aim, depth);
        self.context.branch.truncate(before);
        proof
    }

    fn prove(&mut self, aim: Aim<'a>, depth: u32) -> Option<Combination> {
        self.context.tick()?;
        if let Aim::Formula(goal) = aim
            && let Some(proof) = self.known(goal).or_else(|| self.context.combinators.known(goal))
        {
            return Some(proof);
        }
        let fingerprints = self.context.branch.iter().map(|entry| mix(entry.formula.fingerprint(), 0));
        let key = (fingerprints.fold(0, u64::wrapping_add), aim);
        if self.failures.get(&key).is_some_and(|&failed| failed >= depth) {
            return None;
        }
        let proof = self.by_any_rule(aim, depth);
        if proof.is_none() {
            self.failures.insert(key, depth);
        }
        proof
    }

    fn by_any_rule(&mut self, aim: Aim<'a>, depth: u32) -> Option<Combination> {
        let conditionals = self.conditionals()?;
        for conditional in &conditionals {
            if let Some(minor) = self.known(conditional.antecedent) {
                return self.detach(conditional, minor, aim, depth);
            }
        }
        if let Aim::Formula(goal) = aim {
            let symbol = goal[0].symbol()?;
            match self.context.form(goal) {
                Some(Form::Implies(a, b)) => return self.implication(a, Aim::Formula(b), depth),
                Some(Form::Not(a)) => return self.all(Law::Reductio(symbol), &[(Some(a), Aim::Absurdity)], depth),
                Some(Form::And(a, b, [law, ..])) => {
                    return self.all(law, &[(None, Aim::Formula(a)), (None, Aim::Formula(b))], depth);
                }
                Some(Form::Iff(a, b)) => {
                    let directions = [(Some(a), Aim::Formula(b)), (Some(b), Aim::Formula(a))];
                    return self.all(Law::IffIntroduction(symbol), &directions, depth);
                }
                Some(Form::Or(a, b)) => {
                    let mut sides = [(Law::OrLeft(symbol), a), (Law::OrRight(symbol), b)].into_iter();
                    if let Some(proof) =
                        sides.find_map(|(law, side)| self.all(law, &[(None, Aim::Formula(side))], depth))
                    {
                        return Some(proof);
                    }
                }
                _ => {}
            }
        }
        self.by_explosion().or_else(|| self.by_elimination(&conditionals, aim, depth))
    }

    fn by_explosion(&mut self) -> Option<Combination> {
        let falsum =
            *self.context.branch.iter().find(|entry| matches!(self.context.form(entry.formula), Some(Form::Falsum)))?;
        self.context.combinators.by(Law::Falsum(falsum.formula[0].symbol()?), &[falsum.proof])
    }

    fn by_elimination(&mut self, conditionals: &[Conditional<'a>], aim: Aim<'a>, depth: u32) -> Option<Combination> {
        if depth > 0 {
            for conditional in conditionals {
                if let Some(minor) = self.prove(Aim::Formula(conditional.antecedent), depth - 1) {
                    return self.detach(conditional, minor, aim, depth);
                }
            }
        }
        let (either, sides) =
            self.context.branch.iter().find_map(|entry| match self.context.form(entry.formula)? {
                Form::Or(a, b) if self.known(a).is_none() && self.known(b).is_none() => Some((*entry, [a, b])),
                _ => None,
            })?;
        let mut cases = Vec::new();
        for side in sides {
            let hypothesis = self.context.combinators.open();
            let body = self.given(vec![(side, hypothesis)], aim, depth);
            match self.context.combinators.close(body)? {
                Ok(case) => cases.push(case),
                Err(without_the_case) => return Some(without_the_case),
            }
        }
        cases.push(either.proof);
        self.context.combinators.by(Law::OrCases(either.formula[0].symbol()?), &cases)
    }

    /// Those whose consequents are not known yet, the newest first.
    fn conditionals(&mut self) -> Option<Vec<Conditional<'a>>> {
        let mut conditionals = Vec::new();
        for Entry { formula, proof, .. } in self.context.branch.clone().into_iter().rev() {
            let symbol = formula[0].symbol()?;
            let uses = match self.context.form(formula) {
                Some(Form::Implies(a, b)) => vec![(a, Aim::Formula(b), None)],
                Some(Form::Not(a)) => vec![(a, Aim::Absurdity, Some(Law::Explosion(symbol)))],
                Some(Form::Iff(a, b)) => vec![
                    (a, Aim::Formula(b), Some(Law::IffForward(symbol))),
                    (b, Aim::Formula(a), Some(Law::IffBackward(symbol))),
                ],
                _ => Vec::new(),
            };
            for (antecedent, consequent, law) in uses {
                if !matches!(consequent, Aim::Formula(formula) if self.known(formula).is_some()) {
                    let proof = law.map_or(Some(proof), |law| self.context.combinators.by(law, &[proof]))?;
                    conditionals.push(Conditional { antecedent, consequent, proof });
                }
            }
        }
        Some(conditionals)
    }

    fn detach(&mut self, major: &Conditional<'a>, minor: Combination, aim: Aim<'a>, depth: u32) -> Option<Combination> {
        let proof = self.context.combinators.apply(major.proof, minor);
        match major.consequent {
            Aim::Formula(consequent) => self.given(vec![(consequent, proof)], aim, depth),
            Aim::Absurdity => Some(proof),
        }
    }

    fn implication(&mut self, antecedent: &'a Term, aim: Aim<'a>, depth: u32) -> Option<Combination> {
        let hypothesis = self.context.combinators.open();
        let body = self.given(vec![(antecedent, hypothesis)], aim, depth);
        self.context.combinators.discharge(body)
    }

    /// A law of introduction, detached from proofs of some aims, each perhaps under a hypothesis.
    fn all(&mut self, law: Law, parts: &[(Option<&'a Term>, Aim<'a>)], depth: u32) -> Option<Combination> {
        let proofs = parts.iter().map(|&(hypothesis, aim)| match hypothesis {
            Some(hypothesis) => self.implication(hypothesis, aim, depth),
            None => self.prove(aim, depth),
        });
        let proofs = proofs.collect::<Option<Vec<_>>>()?;
        self.context.combinators.by(law, &proofs)
    }
}
