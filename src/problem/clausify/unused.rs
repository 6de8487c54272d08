//! Drops the directions of predicate definitions that nothing uses.
//!
//! If a defined predicate is nowhere else asserted, it may as well be true only where its meaning is. So the clauses
//! that conclude its meaning from it can go, and likewise the other way round.

use crate::problem::{Body, Connective, Formula, Problem, Quantifier, StepId};
use crate::term::{Flat, Symbol};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The predicate of `![X...]: (guard => (p(X...) <=> meaning))`, which may have any number of guards.
fn defined(formula: &Formula) -> Option<Symbol> {
    let (mut rest, mut bound) = (formula, BTreeSet::new());
    let sides = loop {
        rest = match rest {
            Formula::Quantified(Quantifier::All, variables, body) => {
                bound.extend(variables.iter().copied());
                body
            }
            Formula::Binary(Connective::Implies, sides) => &sides[1],
            Formula::Binary(Connective::Iff, sides) => break sides,
            _ => return None,
        };
    };
    sides.iter().find_map(|side| {
        let Formula::Atom(atom) = side else { return None };
        let is_general = atom.len() == 1 + bound.len() && atom.variables().collect::<BTreeSet<_>>() == bound;
        let is_alone = |&predicate: &Symbol| formula.atoms().iter().filter(|other| other.is(predicate)).count() == 1;
        atom[0].symbol().filter(|predicate| is_general && !predicate.is_builtin()).filter(is_alone)
    })
}

impl Problem {
    /// The clauses that stay, each with its source.
    pub(in crate::problem) fn without_unused_directions(&self, clauses: &[(StepId, StepId)]) -> Vec<(StepId, StepId)> {
        let mut definitions = FxHashMap::default();
        for (source, step) in self.inputs().enumerate().filter(|(_, step)| !step.is_conjecture()) {
            if let Body::Formula(formula) = &step.body
                && let Some(predicate) = defined(formula)
            {
                definitions.entry(predicate).or_insert(source);
            }
        }
        // For each predicate and sign: its uses outside its definition, and the clauses that go once there are none.
        let mut uses = vec![[0_usize; 2]; self.symbols.count()];
        let mut served: FxHashMap<(Symbol, bool), Vec<usize>> = FxHashMap::default();
        let is_use = |predicate: Symbol, source: StepId| definitions.get(&predicate) != Some(&source);
        for (number, &(clause, source)) in clauses.iter().enumerate() {
            for literal in self.literals(clause) {
                uses[literal.predicate().index()][usize::from(literal.positive)] +=
                    usize::from(is_use(literal.predicate(), source));
                let is_defined = definitions.contains_key(&literal.predicate());
                if !literal.predicate().is_builtin() && (!is_defined || !is_use(literal.predicate(), source)) {
                    served.entry((literal.predicate(), !literal.positive)).or_default().push(number);
                }
            }
        }
        let (mut pending, mut is_dropped) = (Vec::from_iter(served.keys().copied()), vec![false; clauses.len()]);
        while let Some((predicate, positive)) = pending.pop() {
            if uses[predicate.index()][usize::from(positive)] > 0 {
                continue;
            }
            for number in served.remove(&(predicate, positive)).unwrap_or_default() {
                let (clause, source) = clauses[number];
                if std::mem::replace(&mut is_dropped[number], true) {
                    continue;
                }
                for literal in self.literals(clause).iter().filter(|literal| is_use(literal.predicate(), source)) {
                    uses[literal.predicate().index()][usize::from(literal.positive)] -= 1;
                    pending.push((literal.predicate(), literal.positive));
                }
            }
        }
        clauses.iter().zip(is_dropped).filter(|&(_, is_dropped)| !is_dropped).map(|(&clause, _)| clause).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::problem::{Clausifier, Problem};

    #[test]
    fn a_definition_keeps_the_direction_that_is_used() {
        let left = |rest: &str| {
            let text = format!("fof(d,axiom,![X]: (p(X) <=> (f(X) = a & f(X) = b))). {rest}");
            let mut problem = Problem::from_tptp(&text).unwrap();
            let clauses = problem.clausify(Clausifier::PLAIN);
            problem.without_unused_directions(&clauses).iter().filter(|&&(_, source)| source == 0).count()
        };
        assert_eq!(left(""), 0);
        assert_eq!(left("fof(a,axiom,p(a))."), 2);
        assert_eq!(left("fof(a,conjecture,p(a))."), 1);
        assert_eq!(left("fof(e,axiom,![X]: (p(X) <=> X = a))."), 3);
    }
}
