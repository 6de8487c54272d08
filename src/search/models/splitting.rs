//! Splits clauses with many variables, since a clause has a ground instance for each tuple of elements.

use crate::problem::Literal;
use crate::term::{Cell, Flat, Sort, Symbols, apply};
use std::collections::BTreeSet;

/// Clauses with fewer variables are cheap, and longer ones are too dear to split.
const MANY_VARIABLES: usize = 3;
const MAX_LITERALS: usize = 300;

/// The clauses, with variables numbered from 0 in each. New predicates join the parts of one that is split.
pub fn split(clauses: impl Iterator<Item = Vec<Literal>>, symbols: &mut Symbols) -> Vec<Vec<Literal>> {
    let mut result = Vec::new();
    for mut clause in clauses {
        while let Some(variable) = local_variable(&clause) {
            let (mut part, rest): (Vec<_>, Vec<_>) =
                clause.into_iter().partition(|literal| mentions(literal, variable));
            let shared: Vec<_> =
                variables(&part).intersection(&variables(&rest)).map(|&v| [Cell::variable(v)]).collect();
            let link = apply(symbols.fresh("split", shared.len(), Sort::Predicate), shared);
            part.push(Literal::new(true, link.clone()));
            result.push(normalized(&part));
            clause = rest;
            clause.push(Literal::new(false, link));
        }
        result.push(normalized(&clause));
    }
    result
}

fn mentions(literal: &Literal, variable: u32) -> bool {
    literal.atom.variables().any(|other| other == variable)
}

fn variables<'a>(literals: impl IntoIterator<Item = &'a Literal>) -> BTreeSet<u32> {
    literals.into_iter().flat_map(|literal| literal.atom.variables()).collect()
}

/// The variable that shares literals with the fewest others, unless it does with all.
fn local_variable(clause: &[Literal]) -> Option<u32> {
    let all = Some(variables(clause))
        .filter(|all| (MANY_VARIABLES..MAX_LITERALS).contains(&all.len()) && clause.len() < MAX_LITERALS)?;
    let neighbours = |variable| variables(clause.iter().filter(|literal| mentions(literal, variable))).len();
    let (fewest, variable) = all.iter().map(|&variable| (neighbours(variable), variable)).min()?;
    (fewest < all.len()).then_some(variable)
}

fn normalized(clause: &[Literal]) -> Vec<Literal> {
    let atoms: Vec<Cell> = clause.iter().flat_map(|literal| literal.atom.iter().copied()).collect();
    atoms
        .normalized()
        .terms()
        .zip(clause)
        .map(|(atom, literal)| Literal::new(literal.positive, atom.to_vec()))
        .collect()
}
