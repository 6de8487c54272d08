//! Checks the axioms that TPTP's distinct objects and `$distinct` bring with them.

use crate::problem::Literal;
use crate::term::{Flat, Symbols, Term};

pub fn is_distinct_predicate(atom: &Term, symbols: &Symbols) -> bool {
    atom[0].symbol().is_some_and(|symbol| symbol.index() < symbols.count() && symbols.name(symbol) == "$distinct")
}

/// Whether a term is a distinct object, or an integer in its one plain spelling.
fn names_itself(term: &Term, symbols: &Symbols) -> bool {
    let Some(symbol) = term[0].symbol().filter(|symbol| symbol.index() < symbols.count()) else { return false };
    let name = symbols.name(symbol);
    name.starts_with('"') || name.parse::<i128>().is_ok_and(|number| number.to_string() == name)
}

pub fn holds(clause: &[Literal], symbols: &Symbols) -> bool {
    let Some((first, rest)) = clause.split_first() else { return false };
    if let Some((left, right)) = first.atom.sides() {
        return !first.positive && left != right && names_itself(left, symbols) && names_itself(right, symbols);
    }
    let arguments: Vec<&Term> = first.atom.arguments().collect();
    let mut pairs = (0..arguments.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let is_there = |(i, j): (usize, usize)| {
        let sides = Some((arguments[i], arguments[j]));
        rest.iter().any(|literal| literal.positive == first.positive && literal.atom.sides() == sides)
    };
    is_distinct_predicate(&first.atom, symbols)
        && if first.positive { pairs.all(is_there) } else { pairs.any(is_there) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;

    #[test]
    fn only_what_tptp_promises_is_an_axiom() {
        for (clause, expected) in [
            (r#""a" != "b""#, true),
            (r#""a" != "a""#, false),
            (r#""a" != b"#, false),
            ("1 != +1", false),
            ("~$distinct(X,Y,Z) | X != Z", true),
            ("$distinct(X,Y,Z) | X = Y | X = Z | Y = Z", true),
            ("$distinct(X,Y,Z) | X = Y | X = Z", false),
        ] {
            let problem = Problem::from_tptp(&format!("cnf(c,axiom,{clause}).")).unwrap();
            assert_eq!(holds(problem.literals(0), &problem.symbols), expected, "{clause}");
        }
    }
}
