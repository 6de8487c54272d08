//! The Knuth-Bendix ordering. A variable weighs 1, and no constant weighs less.

use super::Order;
use crate::search::Ticks;
use crate::term::{Flat, Term};
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// What the weights and variables of two terms say.
struct Scales {
    weight: Ordering,
    may_be_greater: bool,
    may_be_less: bool,
}

impl Order {
    pub(super) fn kbo(&mut self, mut left: &Term, mut right: &Term) -> Option<Ordering> {
        if !self.ranks_variables && (left[0].is_variable() || right[0].is_variable()) {
            self.work += 1;
            return match (
                right.contains(&left[0]) && left[0].is_variable(),
                left.contains(&right[0]) && right[0].is_variable(),
            ) {
                (true, true) => Some(Equal),
                (true, false) => Some(Less),
                (false, true) => Some(Greater),
                (false, false) => None,
            };
        }
        let (mut may_be_greater, mut may_be_less) = (true, true);
        let verdict = loop {
            let scales = self.weigh(left, right);
            may_be_greater &= scales.may_be_greater;
            may_be_less &= scales.may_be_less;
            if !may_be_greater && !may_be_less {
                return None;
            }
            if scales.weight != Equal {
                break scales.weight;
            }
            match (left[0].as_variable(), right[0].as_variable()) {
                (Some(x), Some(y)) => break x.cmp(&y),
                // A term that weighs as much as a variable is a constant, or has weightless symbols above one cell.
                (None, Some(_)) if left.is_ground() => return None,
                (Some(_), None) if right.is_ground() => return None,
                (None, Some(_)) => break Greater,
                (Some(_), None) => break Less,
                (None, None) if left[0].code() != right[0].code() => {
                    break self.rank(left[0]).cmp(&self.rank(right[0]));
                }
                (None, None) => match left.arguments().zip(right.arguments()).find(|(s, t)| s != t) {
                    Some(pair) => (left, right) = pair,
                    None => break Equal,
                },
            }
        };
        match verdict {
            Greater if !may_be_greater => None,
            Less if !may_be_less => None,
            _ => Some(verdict),
        }
    }

    fn weigh(&mut self, left: &Term, right: &Term) -> Scales {
        self.work += 2 + (left.len() + right.len()) as Ticks / 3;
        let (mut weight, mut variables) = (0_i64, 0);
        for (term, sign) in [(left, 1), (right, -1)] {
            for cell in term {
                let Some(variable) = cell.as_variable() else {
                    weight += i64::from(sign) * i64::from(self.weights[cell.code() as usize]);
                    continue;
                };
                variables = variables.max(variable as usize + 1);
                if self.balance.len() < variables {
                    self.balance.resize(variables, 0);
                }
                self.balance[variable as usize] += sign;
                weight += i64::from(sign);
            }
        }
        let mut scales = Scales { weight: weight.cmp(&0), may_be_greater: true, may_be_less: true };
        let mut surplus = 0;
        for balance in self.balance[..variables].iter_mut().rev() {
            // A greater variable weighs at least as much, and so can stand in for a lesser one.
            surplus = std::mem::take(balance) + if self.ranks_variables { surplus } else { 0 };
            scales.may_be_greater &= surplus >= 0;
            scales.may_be_less &= surplus <= 0;
        }
        scales
    }
}
