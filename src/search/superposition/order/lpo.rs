//! The lexicographic path ordering, in Löchner's polynomial form.

use super::Order;
use crate::term::{Flat, Term};

/// Below this depth terms count as incomparable, which bounds the recursion.
const MAX_DEPTH: u32 = 200;

impl Order {
    /// Whether the left term is greater.
    pub(super) fn lpo(&mut self, left: &Term, right: &Term, depth: u32) -> bool {
        self.work += 2;
        if let Some(y) = right[0].as_variable() {
            return left != right && left.variables().any(|x| x == y || self.ranks_variables && x > y);
        }
        if left[0].is_variable() || depth > MAX_DEPTH {
            return false;
        }
        let (mut these, mut those) = (left.arguments(), right.arguments());
        let leads = if left[0].code() == right[0].code() {
            match these.by_ref().zip(those.by_ref()).find(|(s, t)| s != t) {
                Some((s, t)) => self.lpo(s, t, depth + 1),
                None => return false,
            }
        } else {
            self.rank(left[0]) > self.rank(right[0])
        };
        if leads {
            those.all(|t| self.lpo(left, t, depth + 1))
        } else {
            these.any(|s| s == right || self.lpo(s, right, depth + 1))
        }
    }
}
