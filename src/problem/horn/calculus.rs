//! Recognises detachment by its shape: from `P[I[x, y]]` and `P[x]` to `P[y]`.

use crate::problem::{Clause, ClauseId};
use crate::term::{Cell, Flat, Term, TermBuf};

/// A Hilbert calculus within a Horn system.
#[derive(Clone, Debug)]
pub struct Calculus {
    pub detachment: ClauseId,
    /// The atom that says that variable 0 is a theorem.
    pub wrapper: TermBuf,
    /// Variable 0 implies variable 1: one symbol, or a pattern such as `or(not(X), Y)`.
    pub arrow: TermBuf,
    /// Where the formula starts in an atom.
    hole: usize,
}

impl Calculus {
    /// The detachment rule with the simplest arrow.
    pub fn find(clauses: &[Clause]) -> Option<Self> {
        (0..).zip(clauses).filter_map(|(id, clause)| Self::of_rule(id, clause)).min_by_key(|found| found.arrow.len())
    }

    fn of_rule(detachment: ClauseId, rule: &Clause) -> Option<Self> {
        let wrapper = Some(rule.conclusion()).filter(|_| rule.premises.len() == 2 && rule.variables == 2)?;
        let hole = wrapper.iter().position(|cell| cell.as_variable().is_some())?;
        let [major, minor] = [0, 1].map(|number| wrapper.matching(rule.premise(number)));
        let (major, minor) = (major?[0], minor?[0]);
        // In the rule, the conclusion's variable is the first.
        let [antecedent, consequent] = [1, 0].map(|number| [Cell::variable(number)]);
        let is_linear = wrapper.variables().count() == 1 && major.variables().count() == 2;
        let has_both = major.variables().sum::<u32>() == 1;
        (is_linear && has_both && minor == antecedent).then(|| Self {
            detachment,
            wrapper: wrapper.to_vec(),
            arrow: major.fill(&[&antecedent, &consequent]),
            hole,
        })
    }

    /// The atom that asserts a formula.
    pub fn assertion(&self, formula: &Term) -> TermBuf {
        self.wrapper.fill(&[formula])
    }

    /// The formula that an atom asserts.
    pub fn formula<'a>(&self, atom: &'a Term) -> Option<&'a Term> {
        self.wrapper.subsumes(atom).then(|| atom.at(self.hole))
    }

    /// Whether an atom asserts `x -> B` for an `x` that is not in `B`, so that any minor premise gives `B`.
    pub fn is_vacuous(&self, atom: &Term) -> bool {
        let sides = self.formula(atom).and_then(|formula| self.split(formula));
        matches!(sides, Some(([minor], rest)) if minor.symbol().is_none() && !rest.contains(minor))
    }

    pub fn implication(&self, antecedent: &Term, consequent: &Term) -> TermBuf {
        self.arrow.fill(&[antecedent, consequent])
    }

    /// The antecedent and consequent of an implication.
    pub fn split<'a>(&self, formula: &'a Term) -> Option<(&'a Term, &'a Term)> {
        let mut sides = [&formula[..0]; 2];
        self.arrow.match_into(formula, &mut sides).then_some((sides[0], sides[1]))
    }
}
