//! The groups of a clause's literals that share no variables.

use crate::search::superposition::clause::{ATOM, Signed, is_unit, mirror};
use crate::term::{Flat, Term, TermBuf, mix};

/// For each literal, the number of the first literal of its component.
fn groups(clause: &Term) -> Vec<usize> {
    fn first_of(links: &mut [usize], mut literal: usize) -> usize {
        while links[literal] != literal {
            links[literal] = links[links[literal]];
            literal = links[literal];
        }
        literal
    }
    let (mut links, mut holders) = (Vec::new(), vec![None; clause.variable_count() as usize]);
    for (number, literal) in clause.terms().enumerate() {
        links.push(number);
        for variable in literal.variables() {
            let holder = *holders[variable as usize].get_or_insert(number);
            let (one, other) = (first_of(&mut links, holder), first_of(&mut links, number));
            links[one.max(other)] = one.min(other);
        }
    }
    for number in 0..links.len() {
        links[number] = first_of(&mut links, number);
    }
    links
}

pub fn is_splittable(clause: &Term) -> bool {
    if is_unit(clause) || clause.is_empty() {
        return false;
    }
    if clause.variable_count() > u64::BITS {
        return groups(clause).iter().any(|&first| first > 0);
    }
    // Every new clause is asked, so the usual case is done with bit sets.
    let variables = |literal: &Term| literal.variables().fold(0_u64, |all, variable| all | 1 << variable);
    let mut reached = variables(clause.at(0));
    loop {
        let (before, mut has_all) = (reached, true);
        for own in clause.terms().map(variables) {
            has_all &= own & reached != 0;
            reached |= if own & reached != 0 { own } else { 0 };
        }
        if has_all || reached == before {
            return !has_all;
        }
    }
}

pub fn of(clause: &Term) -> Vec<TermBuf> {
    let groups = groups(clause);
    let mut components = vec![Vec::new(); groups.len()];
    for (literal, group) in clause.terms().zip(groups) {
        components[group].extend_from_slice(literal);
    }
    components.retain(|component| !component.is_empty());
    components
}

/// A variant that most variants of the component have in common. One that is missed only gets a second name.
pub fn sorted(component: &Term) -> TermBuf {
    let shape = |term: &Term| term.iter().map(|cell| cell.code().max(-1) as u64).fold(1, mix);
    let mut literals: Vec<TermBuf> = component.terms().map(<[_]>::to_vec).collect();
    for literal in &mut literals {
        if literal.equation().is_some_and(|(left, right)| shape(left) < shape(right)) {
            mirror(&mut literal[ATOM..]);
        }
    }
    literals.sort_by_cached_key(|literal| shape(literal));
    literals.concat().normalized()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::superposition::tests::Reader;

    #[test]
    fn shared_variables_hold_literals_together() {
        let mut reader = Reader::default();
        let found: Vec<_> =
            of(&reader.clause("p(X) | p(a) | q(Y) | r(Z) | s(Y,X)")).iter().map(|part| sorted(part)).collect();
        assert_eq!(found, ["s(A,B) | q(A) | p(B)", "p(a)", "r(A)"].map(|part| sorted(&reader.clause(part))));
        assert!(!is_splittable(&reader.clause("p(X) | q(Y) | s(Y,X)")));
    }
}
