//! Moves quantifiers inwards, so that Skolem functions get fewer arguments.

use crate::problem::{Connective, Formula, Quantifier};

/// The work is quadratic, and a prover that verifies the step is lost in a large formula.
const MAX_ATOMS: usize = 40;

/// Nothing if no Skolem function would gain.
pub fn miniscoped(formula: &Formula) -> Option<Formula> {
    if formula.atoms().len() > MAX_ATOMS {
        return None;
    }
    let before = skolem_arguments(formula, Polarity::Positive);
    if before == 0 {
        return None;
    }
    let mut result = formula.clone();
    move_all(&mut result);
    (skolem_arguments(&result, Polarity::Positive) < before).then_some(result)
}

/// The signs under which a subformula occurs.
#[derive(Clone, Copy)]
enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    /// That of a formula's part number `part`.
    fn inside(self, formula: &Formula, part: usize) -> Self {
        use Connective::{Iff, ImpliedBy, Implies, Nand, Nor, Xor};
        let is_negated = match formula {
            Formula::Binary(Iff | Xor, _) => return Self::Both,
            Formula::Not(_) | Formula::Binary(Nor | Nand, _) => true,
            Formula::Binary(Implies, _) => part == 0,
            Formula::Binary(ImpliedBy, _) => part == 1,
            _ => false,
        };
        match self {
            Self::Positive if is_negated => Self::Negative,
            Self::Negative if is_negated => Self::Positive,
            _ => self,
        }
    }
}

fn skolem_arguments(formula: &Formula, polarity: Polarity) -> usize {
    let own = match (formula, polarity) {
        (Formula::Quantified(Quantifier::All, ..), Polarity::Positive) => 0,
        (Formula::Quantified(Quantifier::Exists, ..), Polarity::Negative) => 0,
        (Formula::Quantified(_, bound, _), _) => bound.len() * formula.free_variables().len(),
        _ => 0,
    };
    let inside = |(number, part)| skolem_arguments(part, polarity.inside(formula, number));
    own + formula.parts().iter().enumerate().map(inside).sum::<usize>()
}

fn move_all(formula: &mut Formula) {
    formula.parts_mut().iter_mut().for_each(move_all);
    if let Formula::Quantified(quantifier, bound, body) = formula {
        let mut body = std::mem::replace(&mut **body, Formula::And(Vec::new()));
        bound.iter().rev().for_each(|&variable| bind(&mut body, *quantifier, variable));
        *formula = body;
    }
}

/// Quantifies a variable as far inside a formula as it can go.
fn bind(formula: &mut Formula, quantifier: Quantifier, variable: u32) {
    let holders = formula.parts().iter().filter(|part| part.free_variables().contains(&variable)).count();
    let enters = match formula {
        Formula::Atom(atom) => !atom.iter().any(|cell| cell.as_variable() == Some(variable)),
        _ if holders == 0 => return,
        Formula::Not(_) => true,
        Formula::Quantified(inner, ..) => *inner == quantifier,
        Formula::And(_) => holders == 1 || quantifier == Quantifier::All,
        Formula::Or(_) | Formula::Binary(Connective::Implies, _) => holders == 1 || quantifier == Quantifier::Exists,
        Formula::Binary(..) => false,
    };
    if !enters {
        *formula = std::mem::replace(formula, Formula::And(Vec::new())).quantified(quantifier, vec![variable]);
        return;
    }
    let negates_first = matches!(formula, Formula::Not(_) | Formula::Binary(..));
    for (number, part) in formula.parts_mut().iter_mut().enumerate() {
        bind(part, quantifier.under(number > 0 || !negates_first), variable);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;

    #[test]
    fn a_witness_does_not_depend_on_what_stands_beside_it() {
        let read = |text: &str| Problem::from_tptp(&format!("fof(a,axiom,{text}).")).unwrap().steps.remove(0).body;
        let moved = miniscoped(&read("![X]: ?[Y]: (p(X) => q(Y))").formula());
        assert_eq!(moved.as_ref(), Some(&*read("(?[X]: p(X)) => ?[Y]: q(Y)").formula()));
        assert_eq!(miniscoped(&read("![X]: ?[Y]: (p(X) => q(X,Y))").formula()), None);
    }
}
