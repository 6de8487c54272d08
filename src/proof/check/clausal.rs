//! Checks the steps of clausification, each by one walk over its formula and its parent.

use crate::problem::{Connective, Formula, Literal, Quantifier};
use crate::term::{Flat, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The parts of `![X...]: (left <connective> right)`.
pub fn universal_binary(formula: &Formula) -> Option<(&[u32], Connective, &[Formula; 2])> {
    match formula {
        Formula::Binary(connective, sides) => Some((&[], *connective, sides)),
        Formula::Quantified(Quantifier::All, bound, body) => match &**body {
            Formula::Binary(connective, sides) => Some((bound, *connective, sides)),
            _ => None,
        },
        _ => None,
    }
}

pub fn defines(formula: &Formula, known: &FxHashSet<Symbol>) -> bool {
    let Some((bound, Connective::Iff, [Formula::Atom(head), meaning])) = universal_binary(formula) else {
        return false;
    };
    let is_new = |predicate| !known.contains(&predicate) && meaning.atoms().iter().all(|atom| !atom.is(predicate));
    let arguments = head[1..].iter().map(|cell| cell.as_variable());
    head[0].symbol().is_some_and(is_new) && arguments.eq(bound.iter().copied().map(Some))
}

pub fn defines_constant(clause: &[Literal], known: &FxHashSet<Symbol>) -> bool {
    let [Literal { positive: true, atom }] = clause else { return false };
    let Some(([name], meaning)) = atom.sides() else { return false };
    let is_new = |name| !known.contains(&name) && meaning.symbols().all(|symbol| symbol != name);
    name.symbol().is_some_and(is_new) && meaning.is_ground()
}

pub fn is_direction(formula: &Formula, parent: &Formula) -> bool {
    match (universal_binary(formula), universal_binary(parent)) {
        (Some((bound, Connective::Implies | Connective::ImpliedBy, sides)), Some((same, Connective::Iff, parts))) => {
            bound == same && sides == parts
        }
        _ => false,
    }
}

/// Whether two formulas are alike at the top, whatever their parts.
fn same_top(left: &Formula, right: &Formula) -> bool {
    match (left, right) {
        (Formula::Atom(a), Formula::Atom(b)) => a == b,
        (Formula::Not(_), Formula::Not(_)) => true,
        (Formula::And(a), Formula::And(b)) | (Formula::Or(a), Formula::Or(b)) => a.len() == b.len(),
        (Formula::Binary(a, _), Formula::Binary(b, _)) => a == b,
        (Formula::Quantified(a, these, _), Formula::Quantified(b, those, _)) => a == b && these == those,
        _ => false,
    }
}

pub fn is_folding(formula: &Formula, parents: &[Formula]) -> bool {
    fn unfolds(folded: &Formula, original: &Formula, meanings: &mut FxHashMap<&Term, &Formula>) -> bool {
        match folded {
            // Each definition serves once, so that even a cycle of them comes to an end.
            Formula::Atom(atom) if folded != original => {
                meanings.remove(&atom[..]).is_some_and(|meaning| unfolds(meaning, original, meanings))
            }
            _ => {
                same_top(folded, original)
                    && folded.parts().iter().zip(original.parts()).all(|(a, b)| unfolds(a, b, meanings))
            }
        }
    }
    let definitions = parents[1..].iter().map(|parent| match universal_binary(parent) {
        Some((_, Connective::Iff, [Formula::Atom(head), meaning])) => Some((&head[..], meaning)),
        _ => None,
    });
    definitions.collect::<Option<_>>().is_some_and(|mut meanings| unfolds(formula, &parents[0], &mut meanings))
}

/// Whether `normal` is `original`, or its negation, with negations moved to the atoms. Any part may be `$true`,
/// which only weakens it. A variable whose quantifier is dropped would leave the formula open if it occurred.
pub fn is_normal_form(normal: &Formula, original: &Formula, positive: bool) -> bool {
    normal.free_variables().is_empty() && NormalForm::default().agrees(normal, original, positive)
}

#[derive(Default)]
struct NormalForm {
    bound: FxHashSet<u32>,
}

impl NormalForm {
    fn agrees(&mut self, normal: &Formula, original: &Formula, positive: bool) -> bool {
        let parts = original.parts();
        match original {
            _ if matches!(normal, Formula::Atom(atom) if atom.is(Symbol::TRUE)) => true,
            Formula::Atom(_) => *normal == original.clone().signed(positive),
            Formula::Not(inner) => self.agrees(normal, inner, !positive),
            Formula::And(_) => self.joins(normal, positive, parts, |_| positive),
            Formula::Or(_) => self.joins(normal, !positive, parts, |_| positive),
            Formula::Binary(Connective::Nand, _) => self.joins(normal, !positive, parts, |_| !positive),
            Formula::Binary(Connective::Nor, _) => self.joins(normal, positive, parts, |_| !positive),
            Formula::Binary(Connective::Implies, _) => self.joins(normal, !positive, parts, |i| (i == 1) == positive),
            Formula::Binary(Connective::ImpliedBy, _) => self.joins(normal, !positive, parts, |i| (i == 0) == positive),
            Formula::Binary(connective @ (Connective::Iff | Connective::Xor), _) => {
                let differ = (*connective == Connective::Xor) == positive;
                let mut excludes = |clause, first: bool| {
                    self.joins(clause, false, parts, |i| if i == 0 { first } else { first == differ })
                };
                matches!(normal, Formula::And(both) if both.len() == 2 && excludes(&both[0], false) && excludes(&both[1], true))
            }
            Formula::Quantified(quantifier, variables, body) => {
                let inner = match normal {
                    Formula::Quantified(kind, kept, inner)
                        if kept.iter().all(|variable| variables.contains(variable)) =>
                    {
                        Some(&**inner).filter(|_| (kind == quantifier) == positive)
                    }
                    _ => Some(normal),
                };
                let unshadowed = variables.iter().all(|&variable| self.bound.insert(variable));
                let agrees = unshadowed && inner.is_some_and(|inner| self.agrees(inner, body, positive));
                variables.iter().for_each(|variable| _ = self.bound.remove(variable));
                agrees
            }
        }
    }

    fn joins(&mut self, normal: &Formula, conjunction: bool, parts: &[Formula], sign: impl Fn(usize) -> bool) -> bool {
        if matches!(normal, Formula::Atom(atom) if atom.is(Symbol::TRUE)) {
            return true;
        }
        let is_join = if conjunction { matches!(normal, Formula::And(_)) } else { matches!(normal, Formula::Or(_)) };
        let mut pairs = normal.parts().iter().zip(parts).enumerate();
        is_join && normal.parts().len() == parts.len() && pairs.all(|(i, (a, b))| self.agrees(a, b, sign(i)))
    }
}

/// Whether one positive `?[Y]: F` has become `F` with a new function of its free variables for `Y`.
pub fn is_skolemization(formula: &Formula, parent: &Formula, known: &FxHashSet<Symbol>) -> bool {
    fn binds(formula: &Formula, term: &Term) -> bool {
        matches!(formula, Formula::Quantified(_, bound, _) if term.variables().any(|variable| bound.contains(&variable)))
            || formula.parts().iter().any(|part| binds(part, term))
    }
    fn replaces(formula: &Formula, parent: &Formula, term: &Term) -> bool {
        match parent {
            Formula::Quantified(Quantifier::Exists, bound, body) => {
                let mut instance = (**body).clone().quantified(Quantifier::Exists, bound[1..].to_vec());
                let depends_on_all = parent.free_variables().iter().all(|&free| term.variables().any(|v| v == free));
                let is_safe = depends_on_all && !binds(&instance, term);
                instance.instantiate(bound[0], term);
                is_safe && instance == *formula
            }
            Formula::And(_) | Formula::Or(_) | Formula::Quantified(..) => {
                let changed: Vec<_> =
                    formula.parts().iter().zip(parent.parts()).filter(|(new, old)| new != old).collect();
                same_top(formula, parent) && matches!(changed[..], [(new, old)] if replaces(new, old, term))
            }
            _ => false,
        }
    }
    let is_new = |term: &&Term| term[0].symbol().is_some_and(|symbol| !known.contains(&symbol));
    let term = formula.atoms().into_iter().flat_map(Flat::subterms).find(is_new);
    term.is_some_and(|term| term[1..].symbols().next().is_none() && replaces(formula, parent, term))
}

/// Whether a universal formula is false as soon as the clause is, with each variable standing for itself.
pub fn is_clause_of(clause: &[Literal], parent: &Formula) -> bool {
    fn is_false(formula: &Formula, literals: &FxHashSet<(bool, &Term)>) -> bool {
        match formula {
            Formula::Atom(atom) => atom.is(Symbol::FALSE) || literals.contains(&(true, atom)),
            Formula::Not(inner) => {
                matches!(&**inner, Formula::Atom(atom) if atom.is(Symbol::TRUE) || literals.contains(&(false, atom)))
            }
            Formula::And(parts) => parts.iter().any(|part| is_false(part, literals)),
            Formula::Or(parts) => parts.iter().all(|part| is_false(part, literals)),
            Formula::Quantified(Quantifier::All, _, body) => is_false(body, literals),
            _ => false,
        }
    }
    is_false(parent, &clause.iter().map(|literal| (literal.positive, &literal.atom[..])).collect())
}
