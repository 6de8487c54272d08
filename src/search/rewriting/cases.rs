//! Proof by cases on the order of a goal's atoms, where the truth values are linearly ordered.
//!
//! `(x -> y) -> y` is a disjunction if it obeys Inversion, and Linearity says that `a -> b` or `b -> a`. Under
//! such hypotheses completion soon rewrites lattice operations away, which it would not do by itself.

use super::completion::Completion;
use super::lindenbaum::Algebra;
use crate::problem::ClauseId;
use crate::search::construct::{Combination, Combinators, Law};
use crate::search::{Progress, Ticks};

pub struct Cases<'a, 'b> {
    pub algebra: &'a Algebra,
    pub combinators: &'a mut Combinators<'b>,
    pub target: usize,
    /// For the completion of one case in which all atoms are ordered.
    pub effort: Ticks,
    pub hypotheses: Vec<(ClauseId, Combination)>,
}

impl Cases<'_, '_> {
    /// A proof of the target under the hypotheses, which `completion` has taken in. `splits` are the pairs of
    /// hypotheses that are left.
    pub fn prove(&mut self, completion: &Completion, splits: &[[ClauseId; 2]]) -> Option<Combination> {
        let (&[first, second], rest) = splits.split_first()?;
        let linearity = self.combinators.law(Law::Linearity)?;
        let goal_or_second = self.case(completion, first, rest, linearity)?;
        let second_or_goal = self.combinators.by(Law::Inversion, &[goal_or_second])?;
        let goal_or_goal = self.case(completion, second, rest, second_or_goal)?;
        self.combinators.law(Law::I).map(|identity| self.combinators.apply(goal_or_goal, identity))
    }

    /// From "the hypothesis or something else" to "the target or that".
    fn case(
        &mut self,
        outer: &Completion,
        clause: ClauseId,
        splits: &[[ClauseId; 2]],
        either: Combination,
    ) -> Option<Combination> {
        let mut completion = outer.supposing(clause, self.target);
        let effort = if splits.is_empty() { self.effort } else { self.effort / 4 };
        while completion.proved.is_empty() && completion.facts.work < effort && !self.combinators.board.is_stopped() {
            if !matches!(completion.step(), Progress::Working) {
                break;
            }
        }
        self.combinators.work += completion.facts.work + (completion.facts.memory() / 100) as Ticks;
        self.hypotheses.push((clause, self.combinators.open()));
        let proof = match completion.proved.first() {
            Some(&(_, root)) => self.algebra.replay(&completion, root, &self.hypotheses, self.combinators),
            None => self.prove(&completion, splits),
        };
        self.hypotheses.pop();
        self.combinators.close_case(proof, either)
    }
}
