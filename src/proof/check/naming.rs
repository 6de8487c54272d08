//! Checks the steps that put names for the parts of a universal formula in negation normal form.

use super::clausal::universal_binary;
use crate::problem::{Connective, Formula, Literal, Quantifier};
use crate::term::{Flat, Symbol, Term};
use rustc_hash::FxHashSet;

/// Whether a formula is its parent without some conjuncts, or one direction of a definition without them.
pub fn is_weakening(formula: &Formula, parent: &Formula) -> bool {
    match (universal_binary(formula), universal_binary(parent)) {
        (Some((bound, Connective::Implies, [name, part])), Some((same, Connective::Iff, [own, meaning]))) => {
            bound == same && name == own && weakens(part, meaning)
        }
        _ => weakens(formula, parent),
    }
}

fn weakens(formula: &Formula, parent: &Formula) -> bool {
    match (formula, parent) {
        (Formula::Atom(atom), _) if atom.is(Symbol::TRUE) => true,
        (Formula::And(parts), _) => parts.iter().all(|part| weakens(part, parent)),
        (_, Formula::And(parts)) => parts.iter().any(|part| weakens(formula, part)),
        (Formula::Or(new), Formula::Or(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(a, b)| weakens(a, b))
        }
        (Formula::Quantified(a, these, new), Formula::Quantified(b, those, old)) => {
            a == b && these == those && weakens(new, old)
        }
        _ => formula == parent,
    }
}

/// What is known once a clause is taken to be false, with each variable standing for itself.
#[derive(Clone)]
struct Denial<'a> {
    literals: FxHashSet<(bool, &'a Term)>,
    /// The meanings of the names among them.
    parts: Vec<&'a Formula>,
    /// The variables that have a value.
    fixed: FxHashSet<u32>,
}

type Definition<'a> = (&'a Term, &'a Formula);

impl<'a> Denial<'a> {
    /// An atom is looked up in the definitions, and its meaning in the later ones, so that even a cycle comes to an end.
    fn refutes(&self, formula: &Formula, definitions: &[Definition]) -> bool {
        self.parts.contains(&formula)
            || match formula {
                Formula::Atom(atom) => self.refutes_atom(atom, definitions),
                Formula::Not(inner) => {
                    matches!(&**inner, Formula::Atom(atom) if atom.is(Symbol::TRUE) || self.literals.contains(&(false, atom)))
                }
                Formula::And(parts) => parts.iter().any(|part| self.refutes(part, definitions)),
                Formula::Or(parts) => parts.iter().all(|part| self.refutes(part, definitions)),
                Formula::Quantified(Quantifier::All, _, body) => self.refutes(body, definitions),
                Formula::Binary(Connective::Implies, sides) => {
                    self.refutes(&sides[0].clone().signed(false), definitions) && self.refutes(&sides[1], definitions)
                }
                _ => false,
            }
    }

    fn refutes_atom(&self, atom: &Term, definitions: &[Definition]) -> bool {
        let defined = definitions.iter().position(|&(name, _)| name == atom);
        atom.is(Symbol::FALSE)
            || self.literals.contains(&(true, atom))
            || defined.is_some_and(|place| self.refutes(definitions[place].1, &definitions[place + 1..]))
    }

    /// Takes a false clause apart. Its variables get the values that make it so, and must have none yet.
    fn open(&mut self, clause: &'a Formula) -> bool {
        match clause {
            Formula::Atom(atom) => _ = self.literals.insert((true, atom)),
            Formula::Not(inner) if matches!(**inner, Formula::Atom(_)) => {
                _ = self.literals.insert((false, inner.atoms()[0]))
            }
            Formula::Or(parts) => return parts.iter().all(|part| self.open(part)),
            Formula::Quantified(Quantifier::All, bound, body) => {
                return bound.iter().all(|&variable| self.fixed.insert(variable)) && self.open(body);
            }
            _ => return false,
        }
        true
    }
}

/// Whether the parents, of which some are definitions, contradict the denial of a clause.
pub fn follows(clause: &[Literal], parents: &[Formula]) -> bool {
    let definitions: Vec<Definition> = parents.iter().filter_map(as_definition).collect();
    let literals: FxHashSet<_> = clause.iter().map(|literal| (literal.positive, &literal.atom[..])).collect();
    let denied = definitions.iter().filter(|&&(name, _)| literals.contains(&(true, name)));
    let parts = denied.map(|&(_, meaning)| meaning).collect();
    let denial =
        Denial { parts, literals, fixed: clause.iter().flat_map(|literal| literal.atom.variables()).collect() };
    let is_refuted = |denial: &Denial| {
        parents.iter().any(|parent| denial.refutes(parent, &[]))
            || clause.iter().any(|literal| !literal.positive && denial.refutes_atom(&literal.atom, &definitions))
    };
    let is_refuted_by_cases = |part: &&Formula| {
        let cases = if let Formula::And(cases) = part { cases } else { std::slice::from_ref(*part) };
        cases.iter().all(|case| {
            let mut opened = denial.clone();
            opened.open(case) && is_refuted(&opened)
        })
    };
    is_refuted(&denial) || denial.parts.iter().any(is_refuted_by_cases)
}

/// The meaning may have no free variable that the name lacks.
fn as_definition(formula: &Formula) -> Option<Definition<'_>> {
    let Some((_, Connective::Iff, [Formula::Atom(name), meaning])) = universal_binary(formula) else { return None };
    let is_covered = meaning.free_variables().iter().all(|&free| name.variables().any(|variable| variable == free));
    is_covered.then_some((name, meaning))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;
    use crate::problem::tptp::{Statement, for_each_statement};

    fn names(clause: &str, parents: [&str; 2]) -> bool {
        let text = format!("cnf(c,axiom,{clause}). fof(a,axiom,{}). fof(b,axiom,{}).", parents[0], parents[1]);
        let mut read = Vec::new();
        let keep = |_: &mut Problem, statement: Statement, _| {
            read.extend(if let Statement::Formula { body, .. } = statement { Some(body) } else { None });
            Ok(())
        };
        for_each_statement(&text, "test", &mut Problem::default(), true, keep).unwrap();
        follows(read[0].literals().unwrap(), &[1, 2].map(|number| read[number].formula().into_owned()))
    }

    #[test]
    fn a_name_stands_for_all_of_its_part() {
        assert!(names("q | s", ["![X0]: (q | p(X0))", "s <=> ![X0]: p(X0)"]));
        assert!(!names("q(X0) | s", ["![X0]: (q(X0) | p(X0))", "s <=> ![X0]: p(X0)"]));
        assert!(names("q | s", ["q | (a & b)", "s <=> (a & b)"]));
        assert!(!names("q | s", ["q | a", "s <=> (a & b)"]));
        assert!(names("~s | p(X0)", ["s <=> (t & u)", "t <=> ![X0]: p(X0)"]));
        assert!(!names("~s | p(X0)", ["s <=> (t | u)", "t <=> ![X0]: p(X0)"]));
    }
}
