//! The Knuth-Bendix ordering in which every cell weighs 1, and symbols of lower arity or age are less.

use crate::term::{Flat, Term};

pub fn is_greater(left: &Term, right: &Term) -> bool {
    if left.len() < right.len() || !has_variables_of(left, right) {
        return false;
    }
    match (left[0].symbol(), right[0].symbol()) {
        _ if left.len() > right.len() => true,
        (Some(f), Some(g)) if f == g => {
            left.arguments().zip(right.arguments()).find(|(a, b)| a != b).is_some_and(|(a, b)| is_greater(a, b))
        }
        (Some(f), Some(g)) => (left.arguments().count(), f) > (right.arguments().count(), g),
        _ => false,
    }
}

/// Whether each variable occurs in `left` at least as often as in `right`.
fn has_variables_of(left: &Term, right: &Term) -> bool {
    let count = |term: &Term, variable| term.variables().filter(|&other| other == variable).count();
    (0..right.variable_count()).all(|variable| count(left, variable) >= count(right, variable))
}
