//! Counts the lemmas that say much the same.
//!
//! A beam of the lightest formulas fills up with one trivial theorem under ever new padding, such as `CpCqq`,
//! `CpCqCrq` and `CNCppq`. Padding brings variables that occur once. So lemmas are in one crowd if their other
//! variables, the skeleton, stand in the same order.

use crate::term::{Flat, Term, mix};
use rustc_hash::FxHashMap;

#[derive(Clone, Default)]
pub struct Crowds {
    sizes: FxHashMap<u64, u32>,
}

impl Crowds {
    pub fn add(&mut self, theorem: &Term) {
        *self.sizes.entry(skeleton(theorem)).or_default() += 1;
    }

    /// How often the crowd that a theorem would join has doubled.
    #[inline]
    pub fn doublings(&self, theorem: &Term) -> u32 {
        self.sizes.get(&skeleton(theorem)).map_or(0, |size| (size + 1).ilog2())
    }
}

/// A hash of the order of a normalized theorem's repeated variables. Past 64 variables, some are confused.
#[inline]
fn skeleton(theorem: &Term) -> u64 {
    let bits = || theorem.variables().map(|variable| 1_u64 << (variable % u64::BITS));
    let (_, repeated) = bits().fold((0, 0), |(seen, repeated), bit| (seen | bit, repeated | seen & bit));
    let ranks = bits().filter(|bit| repeated & bit != 0).map(|bit| (repeated & (bit - 1)).count_ones());
    ranks.map(u64::from).fold(1, mix)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Problem, System};

    #[test]
    fn padding_does_not_change_the_crowd() {
        let formulas = ["Cpp", "CpCqq", "CpCqCrq", "CNCppq", "CpCCpqq", "CCpqCpq"];
        let system = System::new(Problem::from_formulas(&formulas, &["Cpq"]).unwrap());
        let theorems: Vec<_> = system.axioms().map(|(_, axiom)| &axiom.cells).collect();
        let mut crowds = Crowds::default();
        [1, 2, 3, 4].iter().for_each(|&number| crowds.add(theorems[number]));
        assert_eq!([0, 4, 5].map(|number| crowds.doublings(theorems[number])), [2, 1, 0]);
    }
}
