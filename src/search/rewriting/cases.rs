//! Proof by cases on the order of a goal's atoms, where the truth values are linearly ordered.
//!
//! `(x -> y) -> y` is a disjunction if it obeys Inversion, and Linearity says that `a -> b` or `b -> a`. Under
//! such hypotheses completion soon rewrites lattice operations away, which it would not do by itself.

use super::lindenbaum::Algebra;
use crate::problem::ClauseId;
use crate::search::Ticks;
use crate::search::construct::{Combination, Combinators, Law};
use crate::search::superposition::{Outcome, Saturation};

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
    pub fn prove(&mut self, completion: &Saturation, splits: &[[ClauseId; 2]]) -> Option<Combination> {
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
        outer: &Saturation,
        clause: ClauseId,
        splits: &[[ClauseId; 2]],
        either: Combination,
    ) -> Option<Combination> {
        let mut completion = self.algebra.supposing(outer, clause, self.target);
        let (start, mut outcome) = (completion.work(), Outcome::Working);
        let effort = if splits.is_empty() { self.effort } else { self.effort / 4 };
        while matches!(outcome, Outcome::Working)
            && completion.work() < start + effort
            && !self.combinators.board.is_stopped()
        {
            outcome = completion.step();
        }
        self.combinators.work += completion.work() - start + (completion.memory() / 100) as Ticks;
        self.hypotheses.push((clause, self.combinators.open()));
        let proof = match outcome {
            Outcome::Refuted(root) => {
                let dterm = self.algebra.dterm(&completion, root);
                dterm.and_then(|dterm| self.algebra.replay(&dterm, &self.hypotheses, self.combinators))
            }
            _ => self.prove(&completion, splits),
        };
        self.hypotheses.pop();
        self.combinators.close_case(proof, either)
    }
}
