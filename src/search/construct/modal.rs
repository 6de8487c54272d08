//! The modal rules of the tableau, for K with any of the axioms T, 4 and 5.
//!
//! To prove `[]B`, go to another world: prove `B` from nothing but the premises and the `A` of each `[]A` on the
//! branch. That gives a theorem `A1 -> ... -> B`, and necessitation and distribution put the boxes back. With 4 the
//! `[]A` come along too, and with 5 so does each `~[]A`.

use super::Law;
use super::combinators::{Combination, Combinators, Premise};
use super::laws::Necessitation;
use super::tableau::{Entry, Form, Tableau};
use crate::term::{Flat, Symbol, Term};
use std::collections::BTreeSet;

/// Worlds may lie this far from the first, which bounds the recursion.
const MAX_DISTANCE: usize = 40;

#[derive(Default)]
pub struct Modality<'a> {
    /// Only once the box is known to distribute over implication.
    necessitation: Option<Necessitation>,
    euclidean: Option<Euclidean<'a>>,
    /// Each `[]A` that has been supposed false, with its proof of `~[]A`.
    denials: Vec<Premise<'a>>,
    /// The worlds on the way here, and those where the search has failed.
    tried: Vec<World<'a>>,
    distance: usize,
}

/// With 5, all worlds agree on what is necessary. So that is settled by cases in the first world, and one step
/// from there is enough.
struct Euclidean<'a> {
    not: Symbol,
    boxes: Vec<&'a Term>,
}

#[derive(PartialEq)]
struct World<'a> {
    given: BTreeSet<(&'a Term, bool)>,
    goal: &'a Term,
    chain: Option<u32>,
}

/// What comes along to another world.
#[derive(Clone, Copy)]
struct Carried<'a> {
    formula: &'a Term,
    /// If not, it is the formula's negation that comes along.
    is_true: bool,
    /// The proof that this is necessary.
    necessity: Combination,
}

impl Modality<'_> {
    pub fn of(combinators: &Combinators) -> Self {
        if !combinators.has(Law::Distribution) {
            return Self::default();
        }
        Self { necessitation: Necessitation::find(&combinators.board.system, combinators.calculus), ..Self::default() }
    }

    pub fn is_necessity(&self, symbol: Symbol) -> bool {
        self.necessitation.is_some_and(|necessitation| necessitation.symbol == symbol)
    }
}

impl<'a> Tableau<'a, '_, '_> {
    /// Turns on the rules for the axiom 5, if it has been proved.
    pub fn use_euclidean_law(&mut self, goal: &'a Term) -> Option<()> {
        let necessity = self.modality.necessitation?.symbol;
        let not = self.combinators.board.laws.iter().find_map(|&law| match law {
            Law::Euclidean(not) if self.combinators.has(law) => Some(not),
            _ => None,
        })?;
        let formulas = self.premises.iter().map(|&(formula, _)| formula).chain([goal]);
        let boxes = formulas.flat_map(|formula| formula.subterms().rev()).filter(|part| part.is(necessity));
        self.modality.euclidean = Some(Euclidean { not, boxes: boxes.collect() });
        Some(())
    }

    /// Closes a branch to which no propositional rule applies.
    pub fn close_by_another_world(&mut self) -> Option<Combination> {
        for entry in self.branch.clone().into_iter().rev().filter(|entry| !entry.is_true) {
            if let Some(Form::Necessarily(inner)) = self.form(entry.formula)
                && let Some(proof) = self.necessarily(inner, None)
            {
                return Some(self.combinators.apply(entry.proof, proof));
            }
        }
        let euclidean = self.modality.euclidean.as_ref().filter(|_| self.modality.distance == 0)?;
        let denials = self.denials();
        let is_open = |formula: &&&Term| {
            self.proof_of((formula, true)).is_none() && denials.iter().all(|(denied, _)| denied != *formula)
        };
        // A case that the branch has already ruled out costs nothing.
        let open = euclidean.boxes.iter().filter(is_open).min_by_key(|&&it| self.proof_of((it, false)).is_none())?;
        self.by_cases(open, euclidean.not)
    }

    /// Closes the branch with a formula, and with its negation.
    fn by_cases(&mut self, formula: &'a Term, not: Symbol) -> Option<Combination> {
        self.refuting(formula, &[], |this, if_true| {
            let if_false = this.suppose(|this, denial| {
                let refutation = this.combinators.by(Law::Explosion(not), &[denial])?;
                this.modality.denials.push((formula, denial));
                let proof = this.close_with(&[(formula, false, refutation)]);
                this.modality.denials.pop();
                proof
            })?;
            let Ok(if_false) = if_false else { return if_false.err() };
            this.classically(|c, escape| {
                let absurd = c.compose(escape, if_true)?;
                c.by(Law::Reductio(not), &[absurd]).map(|denial| c.apply(if_false, denial))
            })
        })
    }

    /// Each `[]A` whose negation is at hand, with the proof of that.
    fn denials(&self) -> Vec<Premise<'a>> {
        let mut denials = self.modality.denials.clone();
        for entry in self.branch.iter().filter(|entry| entry.is_true) {
            if let Some(Form::Not(inner)) = self.form(entry.formula)
                && let Some(Form::Necessarily(_)) = self.form(inner)
            {
                denials.push((inner, entry.proof));
            }
        }
        denials
    }

    fn carried(&mut self) -> Option<Vec<Carried<'a>>> {
        let (mut carried, mut boxes) = (Vec::new(), Vec::new());
        for entry in self.branch.iter().filter(|entry| entry.is_true) {
            if let Some(Form::Necessarily(formula)) = self.form(entry.formula) {
                carried.push(Carried { formula, is_true: true, necessity: entry.proof });
                boxes.push(*entry);
            }
        }
        for entry in boxes {
            if let Some(necessity) = self.combinators.by(Law::Transitivity, &[entry.proof]) {
                carried.push(Carried { formula: entry.formula, is_true: true, necessity });
            }
        }
        if let Some(Euclidean { not, .. }) = self.modality.euclidean {
            for (formula, denial) in self.denials() {
                let necessity = self.combinators.by(Law::Euclidean(not), &[denial])?;
                carried.push(Carried { formula, is_true: false, necessity });
            }
        }
        Some(carried)
    }

    /// Proves that a formula is necessary. `chain` is as for [`Self::directly`].
    pub fn necessarily(&mut self, goal: &'a Term, chain: Option<u32>) -> Option<Combination> {
        let rule = self.modality.necessitation?.rule;
        let farthest = if self.modality.euclidean.is_some() { 1 } else { MAX_DISTANCE };
        if self.modality.distance >= farthest {
            return None;
        }
        let carried = self.carried()?;
        let world = World { given: carried.iter().map(|it| (it.formula, it.is_true)).collect(), goal, chain };
        self.combinators.work += self.modality.tried.len() as u64;
        if self.modality.tried.contains(&world) {
            return None;
        }
        let earlier = self.modality.tried.len();
        self.modality.tried.push(world);

        let hypotheses: Vec<Combination> = carried.iter().map(|_| self.combinators.open()).collect();
        let mut theorem = self.in_another_world(&carried, &hypotheses, goal, chain);
        let mut needed = Vec::new();
        for carried in carried.iter().rev() {
            let closed = self.combinators.close(theorem);
            needed.extend(matches!(closed, Some(Ok(_))).then_some(carried.necessity));
            theorem = closed.map(|(Ok(proof) | Err(proof))| proof);
        }
        let necessary = self.combinators.infer(rule, &[theorem?])?;
        // A failure further on may have been due to a loop back to this world.
        self.modality.tried.truncate(earlier);
        needed.into_iter().try_rfold(necessary, |major, minor| self.combinators.by(Law::Distribution, &[major, minor]))
    }

    fn in_another_world(
        &mut self,
        carried: &[Carried<'a>],
        hypotheses: &[Combination],
        goal: &'a Term,
        chain: Option<u32>,
    ) -> Option<Combination> {
        let (mut true_ones, mut false_ones) = (self.premises.to_vec(), Vec::new());
        for (carried, &hypothesis) in carried.iter().zip(hypotheses) {
            match &self.modality.euclidean {
                Some(Euclidean { not, .. }) if !carried.is_true => {
                    let proof = self.combinators.by(Law::Explosion(*not), &[hypothesis])?;
                    false_ones.push(Entry { formula: carried.formula, is_true: false, proof });
                }
                _ => true_ones.push((carried.formula, hypothesis)),
            }
        }
        let here = (std::mem::take(&mut self.branch), std::mem::take(&mut self.is_used));
        self.modality.distance += 1;
        let proof = self.with(&false_ones, |this| this.given_all(&true_ones, &mut |this| this.directly(goal, chain)));
        self.modality.distance -= 1;
        (self.branch, self.is_used) = here;
        proof
    }
}
