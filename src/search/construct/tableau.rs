//! Turns a closed tableau for a classical tautology into a proof.
//!
//! Let `r` be the formula to prove. A formula `A` that is true on a branch comes with a proof of `A`,
//! and one that is false with a proof of `A -> r`. A closed branch is a proof of `r`. Where a rule is not
//! constructive, Peirce's law lends a proof of `r -> B` for whatever `B` it needs.

use super::Law;
use super::combinators::{Combination, Combinators, Premise};
use super::modal::Modality;
use crate::term::{Flat, Term};

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub formula: &'a Term,
    pub is_true: bool,
    pub proof: Combination,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Falsum,
    Not(&'a Term),
    Implies(&'a Term, &'a Term),
    /// With its laws of introduction and elimination.
    And(&'a Term, &'a Term, [Law; 3]),
    Or(&'a Term, &'a Term),
    Iff(&'a Term, &'a Term),
    Necessarily(&'a Term),
}

/// What a rule puts on a branch: formulas with their truth values.
pub type Assumption<'a> = (&'a Term, bool);

pub struct Tableau<'a, 'c, 'b> {
    pub combinators: &'c mut Combinators<'b>,
    pub branch: Vec<Entry<'a>>,
    pub is_used: Vec<bool>,
    pub premises: &'a [Premise<'a>],
    pub modality: Modality<'a>,
    nodes: u32,
}

impl<'a, 'c, 'b> Tableau<'a, 'c, 'b> {
    pub fn new(combinators: &'c mut Combinators<'b>, premises: &'a [Premise<'a>]) -> Self {
        let modality = Modality::of(combinators);
        Self { combinators, branch: Vec::new(), is_used: Vec::new(), premises, modality, nodes: 0 }
    }

    /// Proves `r` from the true formulas of the branch.
    pub fn by_tableau(&mut self, r: &'a Term) -> Option<Combination> {
        let proof = self.combinators.law(Law::I)?;
        self.with(&[Entry { formula: r, is_true: false, proof }], Self::close)
    }

    /// Counts a node, unless there have been too many.
    pub fn tick(&mut self) -> Option<()> {
        self.nodes += 1;
        self.combinators.work += 20 * self.branch.len() as u64;
        (self.nodes < self.combinators.max_nodes).then_some(())
    }

    /// Notes that the last entry's rule has been applied.
    pub fn spent(&mut self) -> &mut Self {
        self.is_used.last_mut().into_iter().for_each(|is_used| *is_used = true);
        self
    }

    /// What a formula is, if its symbol has been shown to obey all the laws of some connective.
    pub fn form(&self, formula: &'a Term) -> Option<Form<'a>> {
        if let Some((antecedent, consequent)) = self.combinators.calculus.split(formula) {
            return Some(Form::Implies(antecedent, consequent));
        }
        let (symbol, mut arguments) = (formula[0].symbol()?, formula.arguments());
        let obeys = |laws: &[fn(_) -> Law]| laws.iter().all(|law| self.combinators.has(law(symbol)));
        let conjunction =
            |a, b, laws: [fn(_) -> Law; 3]| obeys(&laws).then(|| Form::And(a, b, laws.map(|law| law(symbol))));
        match (arguments.next(), arguments.next()) {
            (None, _) if obeys(&[Law::Falsum]) => Some(Form::Falsum),
            (Some(a), None) if self.modality.is_necessity(symbol) => Some(Form::Necessarily(a)),
            (Some(a), None) if obeys(&[Law::Explosion, Law::Reductio]) => {
                // `not (x -> not y)` is how most calculi write a conjunction.
                let sides = self.combinators.calculus.split(a).filter(|(_, y)| y.is(symbol));
                sides
                    .and_then(|(x, y)| conjunction(x, &y[1..], [Law::PairIntroduction, Law::PairLeft, Law::PairRight]))
                    .or(Some(Form::Not(a)))
            }

            (Some(a), Some(b)) if obeys(&[Law::OrElimination, Law::OrLeft, Law::OrRight]) => Some(Form::Or(a, b)),
            (Some(a), Some(b)) if obeys(&[Law::IffIntroduction, Law::IffForward, Law::IffBackward]) => {
                Some(Form::Iff(a, b))
            }
            (Some(a), Some(b)) => conjunction(a, b, [Law::AndIntroduction, Law::AndLeft, Law::AndRight]),
            _ => None,
        }
    }

    pub fn with(
        &mut self,
        entries: &[Entry<'a>],
        rest: impl FnOnce(&mut Self) -> Option<Combination>,
    ) -> Option<Combination> {
        let before = self.branch.len();
        self.branch.extend(entries);
        self.is_used.resize(self.branch.len(), false);
        let proof = rest(self);
        self.branch.truncate(before);
        self.is_used.truncate(before);
        proof
    }

    pub fn proof_of(&self, (formula, is_true): Assumption) -> Option<Combination> {
        self.branch.iter().find(|entry| entry.is_true == is_true && entry.formula == formula).map(|entry| entry.proof)
    }

    /// How many branches the rule for an entry leaves open, or nothing if the rule adds nothing.
    fn cost(&self, entry: Entry<'a>) -> Option<usize> {
        let branches: &[Assumption] = match (self.form(entry.formula)?, entry.is_true) {
            (Form::Falsum, is_true) => return is_true.then_some(0),
            (Form::Iff(..), _) => return Some(4),
            (Form::Necessarily(a), true) if self.combinators.has(Law::Reflexivity) => &[(a, true)],
            (Form::Necessarily(_), _) => return None,
            (Form::Implies(a, b), true) => &[(a, false), (b, true)],
            (Form::And(a, b, _), false) => &[(a, false), (b, false)],
            (Form::Or(a, b), true) => &[(a, true), (b, true)],
            _ => return Some(1),
        };
        let is_open = |&&(formula, is_true): &&Assumption| self.proof_of((formula, !is_true)).is_none();
        branches
            .iter()
            .all(|&branch| self.proof_of(branch).is_none())
            .then(|| 2 * branches.iter().filter(is_open).count())
    }

    /// A proof of `r` from the branch.
    pub fn close(&mut self) -> Option<Combination> {
        self.tick()?;
        for entry in self.branch.iter().rev().filter(|entry| !entry.is_true) {
            if let Some(proof) = self.proof_of((entry.formula, true)) {
                return Some(self.combinators.apply(entry.proof, proof));
            }
        }
        let unused = (0..self.branch.len()).rev().filter(|&number| !self.is_used[number]);
        let rules = unused.filter_map(|number| Some((self.cost(self.branch[number])?, number)));
        let Some((_, number)) = rules.min_by_key(|&(cost, _)| cost) else { return self.close_by_another_world() };
        self.is_used[number] = true;
        let entry = self.branch[number];
        let proof = if entry.is_true { self.expand_true(entry) } else { self.expand_false(entry) };
        self.is_used[number] = false;
        proof
    }

    pub fn close_with(&mut self, entries: &[(&'a Term, bool, Combination)]) -> Option<Combination> {
        let entries: Vec<_> =
            entries.iter().map(|&(formula, is_true, proof)| Entry { formula, is_true, proof }).collect();
        self.with(&entries, Self::close)
    }

    /// Proves an implication. If the hypothesis is idle, the proof of the consequent comes back as `Err`.
    pub fn suppose(
        &mut self,
        body: impl FnOnce(&mut Self, Combination) -> Option<Combination>,
    ) -> Option<Result<Combination, Combination>> {
        let hypothesis = self.combinators.open();
        let body = body(self, hypothesis);
        self.combinators.close(body)
    }

    pub fn implication(
        &mut self,
        body: impl FnOnce(&mut Self, Combination) -> Option<Combination>,
    ) -> Option<Combination> {
        let hypothesis = self.combinators.open();
        let body = body(self, hypothesis);
        self.combinators.discharge(body)
    }

    /// Proves `formula -> r` and hands it to `rest`, unless the branch closes without the formula.
    pub fn refuting(
        &mut self,
        formula: &'a Term,
        also: &[(&'a Term, bool, Combination)],
        rest: impl FnOnce(&mut Self, Combination) -> Option<Combination>,
    ) -> Option<Combination> {
        match self.suppose(|this, proof| this.close_with(&[also, &[(formula, true, proof)]].concat()))? {
            Ok(refutation) => rest(self, refutation),
            Err(closed) => Some(closed),
        }
    }

    /// Proves `r` with the help of an escape `r -> B`.
    pub fn classically(
        &mut self,
        body: impl FnOnce(&mut Combinators, Combination) -> Option<Combination>,
    ) -> Option<Combination> {
        let implication = self.combinators.assume(body)?;
        self.combinators.by(Law::Peirce, &[implication])
    }

    fn expand_true(&mut self, Entry { formula, proof, .. }: Entry<'a>) -> Option<Combination> {
        let symbol = formula[0].symbol()?;
        match self.form(formula)? {
            Form::Falsum => self.combinators.by(Law::Falsum(symbol), &[proof]),
            Form::Not(a) => {
                let refutation = self.combinators.by(Law::Explosion(symbol), &[proof])?;
                self.close_with(&[(a, false, refutation)])
            }
            Form::Implies(a, b) => self.use_implication(a, b, proof),
            Form::Necessarily(a) => {
                let actual = self.combinators.by(Law::Reflexivity, &[proof])?;
                self.close_with(&[(a, true, actual)])
            }
            Form::And(a, b, [_, left, right]) => {
                let left = self.combinators.by(left, &[proof])?;
                let right = self.combinators.by(right, &[proof])?;
                self.close_with(&[(a, true, left), (b, true, right)])
            }
            Form::Or(a, b) => self.refuting(a, &[], |this, not_a| {
                this.refuting(b, &[], |this, not_b| {
                    if this.combinators.has(Law::OrCases(symbol)) {
                        return this.combinators.by(Law::OrCases(symbol), &[not_a, not_b, proof]);
                    }
                    this.classically(|c, escape| {
                        let a_to_b = c.compose(escape, not_a)?;
                        c.by(Law::OrElimination(symbol), &[proof, a_to_b]).map(|b| c.apply(not_b, b))
                    })
                })
            }),
            Form::Iff(a, b) => {
                let forward = self.combinators.by(Law::IffForward(symbol), &[proof])?;
                let backward = self.combinators.by(Law::IffBackward(symbol), &[proof])?;
                let both = self.suppose(|this, proof| {
                    let consequence = this.combinators.apply(forward, proof);
                    this.close_with(&[(a, true, proof), (b, true, consequence)])
                })?;
                let Ok(not_a) = both else { return both.err() };
                let not_b = self.combinators.compose(not_a, backward)?;
                self.close_with(&[(a, false, not_a), (b, false, not_b)])
            }
        }
    }

    fn use_implication(&mut self, a: &'a Term, b: &'a Term, proof: Combination) -> Option<Combination> {
        if let Some(minor) = self.proof_of((a, true)) {
            let consequence = self.combinators.apply(proof, minor);
            return self.close_with(&[(b, true, consequence)]);
        }
        self.refuting(b, &[], |this, not_b| {
            let not_a = this.combinators.compose(not_b, proof)?;
            this.close_with(&[(a, false, not_a)])
        })
    }

    fn expand_false(&mut self, Entry { formula, proof, .. }: Entry<'a>) -> Option<Combination> {
        let symbol = formula[0].symbol()?;
        let through = |this: &mut Self, law, minors: &[Combination]| {
            let into_formula = this.combinators.by(law, minors)?;
            this.combinators.compose(proof, into_formula)
        };
        match self.form(formula)? {
            Form::Falsum | Form::Necessarily(_) => None,
            Form::Not(a) => self.refuting(a, &[], |this, not_a| {
                this.classically(|c, escape| {
                    let absurd = c.compose(escape, not_a)?;
                    c.by(Law::Reductio(symbol), &[absurd]).map(|negation| c.apply(proof, negation))
                })
            }),
            Form::Implies(a, b) => self.refute_implication(a, b, proof),
            Form::Or(a, b) => {
                let (not_a, not_b) =
                    (through(self, Law::OrLeft(symbol), &[])?, through(self, Law::OrRight(symbol), &[])?);
                self.close_with(&[(a, false, not_a), (b, false, not_b)])
            }
            Form::And(a, b, [introduction, ..]) => {
                let with_a = self.suppose(|this, left| {
                    let not_b = through(this, introduction, &[left])?;
                    this.close_with(&[(b, false, not_b)])
                })?;
                with_a.map_or_else(Some, |not_a| self.close_with(&[(a, false, not_a)]))
            }
            Form::Iff(a, b) => {
                let with_forward = self.suppose(|this, forward| {
                    let not_backward = through(this, Law::IffIntroduction(symbol), &[forward])?;
                    this.refute_implication(b, a, not_backward)
                })?;
                with_forward.map_or_else(Some, |not_forward| self.refute_implication(a, b, not_forward))
            }
        }
    }

    /// Closes the branch on which `a -> b` is false.
    fn refute_implication(&mut self, a: &'a Term, b: &'a Term, refutation: Combination) -> Option<Combination> {
        let weakening = self.combinators.law(Law::K)?;
        let not_b = self.combinators.compose(refutation, weakening)?;
        self.refuting(a, &[(b, false, not_b)], |this, not_a| {
            this.classically(|c, escape| c.compose(escape, not_a).map(|a_to_b| c.apply(refutation, a_to_b)))
        })
    }
}
