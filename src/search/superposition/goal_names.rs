//! Names the goal's ground subterms by new constants, as Twee does.
//!
//! Whatever has such a subterm is then rewritten to something light, and the definitions overlap with the axioms,
//! so the search turns towards the goal.

use crate::problem::{Body, ClauseSet, Inference, Literal, Step};
use crate::term::{Flat, Sort, Symbol, TermBuf, apply, leaf};
use rustc_hash::FxHashMap;

const MAX_NAMES: usize = 200;

/// The set with a definition for each such subterm. Nothing if there is none, or no equation to work with.
pub fn with_goal_names(set: &ClauseSet) -> Option<ClauseSet> {
    let mut literals = set.clauses.iter().flat_map(|&clause| set.problem.literals(clause));
    if !literals.any(|literal| literal.positive && literal.atom.is(Symbol::EQUAL)) {
        return None;
    }
    let mut named = set.clone();
    let mut names: FxHashMap<&[_], TermBuf> = FxHashMap::default();
    let goals = set.clauses.iter().zip(&set.is_goal).filter(|&(_, &is_goal)| is_goal);
    for literal in goals.flat_map(|(&clause, _)| set.problem.literals(clause)) {
        for term in literal.atom[1..].subterms().rev() {
            let Some(head) = term[0].symbol() else { continue };
            if names.len() == MAX_NAMES || term.len() == 1 || !term.is_ground() || names.contains_key(term) {
                continue;
            }
            let meaning =
                apply(head, term.arguments().map(|argument| names.get(argument).map_or(argument, Vec::as_slice)));
            let name = leaf(named.problem.symbols.fresh("sF", 0, Sort::Function));
            let body = Body::Clause(vec![Literal::new(true, apply(Symbol::EQUAL, [&name, &meaning]))]);
            named.clauses.push(named.problem.steps.len());
            named.is_goal.push(true);
            named.problem.steps.push(Step { body, inference: Inference::Definition, parents: Vec::new() });
            names.insert(term, name);
        }
    }
    (!names.is_empty()).then_some(named)
}

#[cfg(test)]
mod tests {
    use super::super::tests::Reader;
    use super::*;

    #[test]
    fn each_ground_subterm_is_defined_once_by_its_parts_names() {
        let named = with_goal_names(&Reader::default().clause_set(&["g(b) = b"], &["f(g(a),g(a)) != g(X)"])).unwrap();
        let lengths: Vec<_> =
            named.clauses[2..].iter().map(|&clause| named.problem.literals(clause)[0].atom.len()).collect();
        assert_eq!(lengths, [4, 5]);
    }
}
