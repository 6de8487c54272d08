//! Finds the parts of a formula from which the clauses of a proof come, and leaves the rest out.
//!
//! Each Skolem term costs a copy of the formula, and a first-order prover that verifies the steps is lost in a
//! large one.

use crate::problem::{Formula, Literal, Quantifier};
use crate::term::{Flat, Symbol, Term, leaf};
use rustc_hash::{FxHashMap, FxHashSet};

/// Where a clause comes from.
pub struct Origin {
    /// The name whose part gives it, if the whole formula does not.
    pub name: Option<Symbol>,
    /// That part, with one conjunct for each conjunction, and names for the parts that have one.
    pub outline: Formula,
}

/// What some clauses use of a universal formula in negation normal form, in which `name => part` is a named part.
pub struct Usage<'a> {
    /// The atom and the part of each name.
    pub names: FxHashMap<Symbol, (&'a Term, &'a Formula)>,
    /// For each clause.
    pub origins: Vec<Origin>,
    /// By their addresses.
    used: FxHashSet<*const Formula>,
}

fn named_part(formula: &Formula) -> Option<(&Term, &Formula)> {
    let Formula::Binary(_, sides) = formula else { return None };
    Some((sides[0].atoms()[0], &sides[1]))
}

impl<'a> Usage<'a> {
    pub fn of(formula: &'a Formula, clauses: &[&[Literal]]) -> Self {
        let mut usage = Self { names: FxHashMap::default(), origins: Vec::new(), used: FxHashSet::default() };
        let mut pending = vec![formula];
        while let Some(part) = pending.pop() {
            usage.names.extend(named_part(part).and_then(|named| Some((named.0[0].symbol()?, named))));
            pending.extend(part.parts());
        }
        for clause in clauses {
            let mut negated = clause.iter().filter(|literal| !literal.positive).map(Literal::predicate);
            let name = negated.find(|predicate| usage.names.contains_key(predicate));
            let literals = clause.iter().map(|literal| (literal.positive, &literal.atom[..])).collect();
            let (source, mut parts) = (name.map_or(formula, |name| usage.names[&name].1), Vec::new());
            let outline = outline(source, &literals, &mut parts).unwrap_or_else(truth);
            usage.used.extend(parts);
            usage.origins.push(Origin { name, outline });
        }
        usage
    }

    fn uses(&self, part: &Formula) -> bool {
        self.used.contains(&std::ptr::from_ref(part))
    }

    /// A part without its unused conjuncts, and without names.
    pub fn used_of(&self, part: &Formula) -> Formula {
        let all = || part.parts().iter().filter(|part| self.uses(part)).map(|part| self.used_of(part));
        match part {
            _ if !self.uses(part) => truth(),
            Formula::Binary(_, sides) => self.used_of(&sides[1]),
            Formula::Quantified(quantifier, bound, body) => self.used_of(body).quantified(*quantifier, bound.clone()),
            Formula::And(_) => Formula::conjunction(all().collect()),
            Formula::Or(_) => Formula::Or(all().collect()),
            Formula::Atom(_) | Formula::Not(_) => part.clone(),
        }
    }

    /// Puts `$true` for each unused part of the formula as it was before it was Skolemized, and collects the symbols
    /// of what is left of its twin.
    pub fn prune(&self, normal: &mut Formula, twin: &Formula, left: &mut FxHashSet<Symbol>) {
        match (&mut *normal, twin) {
            _ if !self.uses(twin) => *normal = truth(),
            (_, Formula::Binary(_, sides)) => self.prune(normal, &sides[1], left),
            (Formula::Quantified(Quantifier::Exists, bound, body), _) => {
                self.prune(body, twin, left);
                let free = body.free_variables();
                bound.retain(|variable| free.contains(variable));
                if bound.is_empty() {
                    *normal = (**body).clone();
                }
            }
            (Formula::Atom(_) | Formula::Not(_), _) => left.extend(twin.atoms().into_iter().flat_map(Flat::symbols)),
            _ => normal.parts_mut().iter_mut().zip(twin.parts()).for_each(|(part, twin)| self.prune(part, twin, left)),
        }
    }
}

fn truth() -> Formula {
    Formula::Atom(leaf(Symbol::TRUE))
}

/// What makes a formula false as soon as the literals are, if anything does. Its parts are added.
fn outline(formula: &Formula, literals: &FxHashSet<(bool, &Term)>, parts: &mut Vec<*const Formula>) -> Option<Formula> {
    let mark = parts.len();
    let is_false = |positive: bool, atom: &Term| {
        atom.is(if positive { Symbol::FALSE } else { Symbol::TRUE }) || literals.contains(&(positive, atom))
    };
    let found = match formula {
        Formula::Atom(atom) => is_false(true, atom).then(|| formula.clone()),
        Formula::Not(inner) => is_false(false, inner.atoms()[0]).then(|| formula.clone()),
        Formula::Binary(_, sides) => is_false(true, sides[0].atoms()[0]).then(|| sides[0].clone()),
        Formula::And(conjuncts) => conjuncts.iter().find_map(|part| outline(part, literals, parts)),
        Formula::Or(all) => {
            all.iter().map(|part| outline(part, literals, parts)).collect::<Option<_>>().map(Formula::Or)
        }
        Formula::Quantified(quantifier, bound, body) => {
            outline(body, literals, parts).map(|body| body.quantified(*quantifier, bound.clone()))
        }
    };
    if found.is_some() {
        parts.push(formula);
    } else {
        parts.truncate(mark);
    }
    found
}
