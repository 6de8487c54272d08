//! Demodulation: rewriting by the active unit equations, innermost first and in place.

use crate::problem::Inference;
use crate::search::Ticks;
use crate::search::superposition::active::{ActiveSet, ClauseId, Rule};
use crate::search::superposition::clause::{Copier, LEFT, Signed, is_unit, literals, replace};
use crate::search::superposition::derivation::Draft;
use crate::search::superposition::index::Walk;
use crate::search::superposition::infer::State;
use crate::search::superposition::order::Order;
use crate::term::{Flat, Term, TermBuf, mix};
use std::cmp::Ordering::{Equal, Greater};

/// A normal form can be exponentially far away, so rewriting stops short after so many steps.
const MAX_STEPS: usize = 5_000;
const IRREDUCIBLE_BITS: u32 = 12;
/// A smaller term is looked up as fast as it is hashed, and a larger one seldom comes again.
const REMEMBERED_SIZES: std::ops::RangeInclusive<usize> = 3..=40;

#[derive(Clone, Default)]
pub struct Rewriter {
    pub walk: Walk,
    /// The positions that may not be in normal form, the last on top. A step moves none of those below it.
    pending: Vec<u32>,
    copier: Copier,
    reduct: TermBuf,
    /// Hashes of terms that no rule fits at the top. A collision only costs a simplification. It is empty until an
    /// unoriented rule has matched, since only those make failure dear.
    irreducible: Vec<u64>,
}

impl Rewriter {
    /// Says false if the clause grows past the limit.
    pub fn normalize(&mut self, draft: &mut Draft, state: &mut State) -> bool {
        if state.active.indexes.rules.is_empty() {
            return true;
        }
        self.start(&draft.cells);
        for _ in 0..MAX_STEPS {
            let Some(rule) = self.step(&mut draft.cells, &state.active, &mut state.order) else { break };
            if draft.cells.len() > state.substitution.limit {
                return false;
            }
            let equation = &state.active[rule.clause];
            draft.borrow(&equation.splits);
            state.derivation.note(draft, Inference::Demodulation, Some(equation.record));
        }
        true
    }

    pub fn start(&mut self, clause: &Term) {
        self.pending.clear();
        for (start, literal) in literals(clause) {
            let terms = start + LEFT..start + literal.len();
            self.pending.extend(terms.filter(|&at| !clause[at].is_variable()).map(|at| at as u32));
        }
    }

    /// Makes one step, unless the clause is in normal form.
    #[inline]
    pub fn step<'a>(&mut self, clause: &mut TermBuf, active: &'a ActiveSet, order: &mut Order) -> Option<&'a Rule> {
        loop {
            let at = self.pending.pop()? as usize;
            let Some(rule) = self.any_rule_at(clause, at, active, order) else { continue };
            replace(clause, at, &self.reduct);
            self.walk.work += 4 + clause.len() as Ticks / 8;
            // The values of the rule's variables are in normal form already.
            let new = rule.right.iter().zip(self.copier.starts()).filter(|(cell, _)| !cell.is_variable());
            self.pending.extend(new.map(|(_, start)| at as u32 + start));
            return Some(rule);
        }
    }

    /// The conclusions of one given clause have most of their subterms in common, so failures are remembered.
    #[inline]
    fn any_rule_at<'a>(
        &mut self,
        clause: &Term,
        at: usize,
        active: &'a ActiveSet,
        order: &mut Order,
    ) -> Option<&'a Rule> {
        let redex = clause.at(at);
        if self.irreducible.is_empty() || !REMEMBERED_SIZES.contains(&redex.len()) || other_side(clause, at).is_some() {
            return self.rule_at(clause, at, None, active, order);
        }
        self.walk.work += 1 + redex.len() as Ticks / 4;
        let hash = mix(redex.fingerprint(), 2 * active.count() as u64 + u64::from(order.ranks_variables));
        let slot = (hash >> (u64::BITS - IRREDUCIBLE_BITS)) as usize;
        if self.irreducible[slot] == hash {
            return None;
        }
        let rule = self.rule_at(clause, at, None, active, order);
        if rule.is_none() {
            self.irreducible[slot] = hash;
        }
        rule
    }

    /// A rule that may rewrite at a position, from any clause or `only` one. It leaves the result in `reduct`.
    #[inline]
    pub fn rule_at<'a>(
        &mut self,
        clause: &Term,
        at: usize,
        only: Option<ClauseId>,
        active: &'a ActiveSet,
        order: &mut Order,
    ) -> Option<&'a Rule> {
        let (redex, Self { walk, copier, reduct, irreducible, .. }) = (clause.at(at), self);
        active.indexes.rules.find(redex, walk, |rule, values| {
            if only.is_some_and(|only| only != rule.clause) {
                return false;
            }
            if !rule.is_oriented {
                irreducible.resize(1 << IRREDUCIBLE_BITS, 0);
            }
            let value = |variable: u32| redex.at(values[variable as usize] as usize);
            if rule.decisive.is_some_and(|(x, y)| !matches!(order.compare(value(x), value(y)), Some(Greater | Equal))) {
                return false;
            }
            reduct.clear();
            copier.fill(&rule.right, reduct, |variable, out| match value(variable) {
                [only] => out.push(*only),
                value => out.extend_from_slice(value),
            });
            (rule.is_oriented || order.is_greater(redex, reduct))
                && other_side(clause, at).is_none_or(|other| {
                    !is_renaming(redex, &values[..rule.variables as usize])
                        || matches!(order.compare(other, reduct), Some(Greater | Equal))
                })
        })
    }
}

/// If a position is a whole side of a positive unit equation, the other side. There a rule must be smaller than the
/// equation, for which Duarte and Korovin have shown it enough that its left side is strictly more general.
fn other_side(clause: &Term, at: usize) -> Option<&Term> {
    if !is_unit(clause) || !clause.is_positive() {
        return None;
    }
    let (left, right) = clause.equation()?;
    if at == LEFT { Some(right) } else { (at == LEFT + left.len()).then_some(left) }
}

fn is_renaming(redex: &Term, values: &[u32]) -> bool {
    let value = |number: usize| redex[values[number] as usize];
    (0..values.len())
        .all(|number| value(number).is_variable() && (0..number).all(|other| value(other) != value(number)))
}

#[cfg(test)]
mod tests {
    use crate::search::superposition::tests::simplifies;

    #[test]
    fn rules_apply_until_none_does() {
        simplifies(&["f(X,X) = g(X)", "g(g(X)) = X"], "p(f(g(Y),f(Y,Y)),a)", Some("p(Y,a)"));
    }

    #[test]
    fn an_unoriented_equation_rewrites_only_downwards() {
        simplifies(&["f(X,Y) = f(Y,X)"], "p(f(g(a),a),f(a,g(a)),f(X,Y))", Some("p(f(a,g(a)),f(a,g(a)),f(X,Y))"));
    }

    #[test]
    fn a_remembered_failure_holds_for_the_same_term_alone() {
        simplifies(&["f(X,Y) = f(Y,X)"], "p(f(g(a),a),f(a,g(a)),f(a,g(a)))", Some("p(f(a,g(a)),f(a,g(a)),f(a,g(a)))"));
    }

    #[test]
    fn a_greater_rule_leaves_the_side_of_an_equation_alone() {
        simplifies(&["f(X,X) = g(X)"], "f(X,X) = X", Some("f(X,X) = X"));
        simplifies(&["f(X,X) = g(X)"], "f(a,a) = a", Some("g(a) = a"));
    }
}
