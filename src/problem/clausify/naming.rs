//! Names subformulas: the sides of nested equivalences, which the normal form would copy again and again, and then
//! the parts of disjunctions whose clauses would multiply. Such a name only implies its part, and not the reverse.

use crate::problem::{Connective, Formula, Quantifier};
use crate::term::{Cell, Sort, Symbols, apply};
use std::cmp::Reverse;

/// The normal form has two copies of a formula for each equivalence above it. So many may be nested.
const MAX_NESTED_EQUIVALENCES: u32 = 3;

fn new_name(part: &Formula, symbols: &mut Symbols) -> (Vec<u32>, Formula) {
    let variables: Vec<u32> = part.free_variables().into_iter().collect();
    let predicate = symbols.fresh("sP", variables.len(), Sort::Predicate);
    let atom = apply(predicate, variables.iter().map(|&number| [Cell::variable(number)]));
    (variables, Formula::Atom(atom))
}

/// Replaces subformulas by new atoms, adds their definitions, inner ones first, and returns the nesting that is left.
pub fn name_equivalences(formula: &mut Formula, symbols: &mut Symbols, definitions: &mut Vec<Formula>) -> u32 {
    let is_equivalence = matches!(formula, Formula::Binary(Connective::Iff | Connective::Xor, _));
    let mut deepest = 0;
    for part in formula.parts_mut() {
        let nesting = name_equivalences(part, symbols, definitions);
        if is_equivalence && nesting >= MAX_NESTED_EQUIVALENCES {
            let (variables, name) = new_name(part, symbols);
            let sides = Box::new([name.clone(), std::mem::replace(part, name)]);
            definitions.push(Formula::Binary(Connective::Iff, sides).quantified(Quantifier::All, variables));
        } else {
            deepest = deepest.max(nesting);
        }
    }
    deepest + u32::from(is_equivalence)
}

/// In a universal formula in negation normal form, puts `name => part` for parts of disjunctions until no product has
/// more clauses than allowed. Returns the formula's number of clauses.
pub fn name_disjuncts(formula: &mut Formula, max_product: u32, symbols: &mut Symbols) -> u64 {
    let (is_product, parts) = (matches!(formula, Formula::Or(_)), formula.parts_mut());
    let counts: Vec<u64> = parts.iter_mut().map(|part| name_disjuncts(part, max_product, symbols)).collect();
    if !is_product {
        return counts.into_iter().fold(0, u64::saturating_add).max(1);
    }
    let mut smallest_first: Vec<usize> = (0..parts.len()).collect();
    smallest_first.sort_by_key(|&number| (counts[number], Reverse(number)));
    let mut product: u64 = 1;
    for number in smallest_first {
        let (part, larger) = (&mut parts[number], product.saturating_mul(counts[number]));
        let is_quantified = matches!(part, Formula::Quantified(..));
        if counts[number] > 1 && larger > max_product.into() || max_product == 0 && is_quantified {
            let (_, name) = new_name(part, symbols);
            let meaning = std::mem::replace(part, Formula::And(Vec::new()));
            *part = Formula::Binary(Connective::Implies, Box::new([name, meaning]));
        } else {
            product = larger;
        }
    }
    product
}

#[cfg(test)]
mod tests {
    use crate::problem::{Clausifier, Problem};

    #[test]
    fn only_the_parts_that_make_a_product_too_large_are_named() {
        let problem = Problem::from_tptp("fof(a,axiom,(a & b & c) | (d & e) | ![X]: (f(X) | g(X))).").unwrap();
        let clauses = |naming| problem.clone().clausify(Clausifier { naming, miniscope: false }).len();
        assert_eq!([6, 2, 1, 0].map(clauses), [6, 2 + 3, 1 + 3 + 2, 1 + 3 + 2 + 1]);
    }
}
