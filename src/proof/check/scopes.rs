//! Checks miniscoping: quantifiers have moved inwards, each by laws that keep the meaning.

use crate::problem::{Connective, Formula, Quantifier};

/// The quantifiers that are on their way in, the outermost first.
type Moving = Vec<(Quantifier, u32)>;

pub fn is_miniscoped(formula: &Formula, parent: &Formula) -> bool {
    agrees(formula, parent, Vec::new())
}

/// Whether `new` means what `old` does under the moving quantifiers.
fn agrees(mut new: &Formula, mut old: &Formula, mut moving: Moving) -> bool {
    while let Formula::Quantified(quantifier, bound, body) = old {
        for &variable in bound {
            if moving.iter().any(|&(_, other)| other == variable) {
                return false;
            }
            moving.push((*quantifier, variable));
        }
        old = body;
    }
    let free = old.free_variables();
    moving.retain(|(_, variable)| free.contains(variable));
    while let Formula::Quantified(quantifier, bound, body) = new {
        for variable in bound {
            // It may stay behind while those of its own kind go past it.
            let mut alike = moving.iter().take_while(|(other, _)| other == quantifier);
            let Some(place) = alike.position(|(_, other)| other == variable) else { return false };
            moving.remove(place);
        }
        new = body;
    }
    let distributing = match (new, old) {
        (Formula::Atom(a), Formula::Atom(b)) => return a == b && moving.is_empty(),
        (Formula::Not(_), Formula::Not(_)) | (Formula::And(_), Formula::And(_)) => Quantifier::All,
        (Formula::Or(_), Formula::Or(_)) => Quantifier::Exists,
        (Formula::Binary(a, _), Formula::Binary(b, _))
            if a == b && (*a == Connective::Implies || moving.is_empty()) =>
        {
            Quantifier::Exists
        }
        _ => return false,
    };
    let free: Vec<_> = old.parts().iter().map(Formula::free_variables).collect();
    let may_enter = |&(quantifier, variable): &(Quantifier, u32)| {
        quantifier == distributing || free.iter().filter(|part| part.contains(&variable)).count() == 1
    };
    let part_agrees = |number: usize| {
        let is_negated = matches!((old, number), (Formula::Not(_) | Formula::Binary(..), 0));
        let turned = |&(quantifier, variable): &(Quantifier, u32)| (quantifier.under(!is_negated), variable);
        agrees(&new.parts()[number], &old.parts()[number], moving.iter().map(turned).collect())
    };
    new.parts().len() == free.len() && moving.iter().all(may_enter) && (0..free.len()).all(part_agrees)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::tptp::{Statement, for_each_statement};
    use crate::problem::{Body, Problem};

    fn follows(formula: &str, parent: &str) -> bool {
        let (text, mut read) = (format!("fof(a,axiom,{formula}). fof(b,axiom,{parent})."), Vec::new());
        let keep = |_: &mut Problem, statement: Statement, _| {
            if let Statement::Formula { body: Body::Formula(formula), .. } = statement {
                read.push(formula);
            }
            Ok(())
        };
        for_each_statement(&text, "test", &mut Problem::default(), true, keep).unwrap();
        is_miniscoped(&read[0], &read[1])
    }

    #[test]
    fn a_quantifier_enters_only_where_that_keeps_the_meaning() {
        assert!(follows("(![X0]: p(X0)) => ?[X0]: q(X0)", "?[X0]: (p(X0) => q(X0))"));
        assert!(follows("(![X0]: p(X0)) | ?[X1]: q(X1)", "![X0]: ?[X1]: (p(X0) | q(X1))"));
        assert!(!follows("(![X0]: p(X0)) | ![X0]: q(X0)", "![X0]: (p(X0) | q(X0))"));
        assert!(!follows("?[X1]: ![X0]: p(X0,X1)", "![X0]: ?[X1]: p(X0,X1)"));
        assert!(!follows("(?[X0]: p(X0)) <=> q", "?[X0]: (p(X0) <=> q)"));
    }
}
