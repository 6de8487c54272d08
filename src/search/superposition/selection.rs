//! Which literals of a clause inferences are drawn on.
//!
//! The calculus is complete if these are a negative literal, or else all the maximal ones.

use super::active::{Active, ActiveSet};
use super::clause::Signed;
use super::index::{Fingerprint, Wanted};
use super::order::Order;
use crate::search::Strategy;
use crate::search::strategy::{Prefer, Select, Support};
use crate::term::{Flat, Term};
use std::cmp::Ordering::{Greater, Less};

pub fn select(clause: &mut Active, strategy: &Strategy, order: &mut Order, active: &ActiveSet) {
    if clause.is_unit() || strategy.support == Support::AllLiterals && !clause.lineage.is_goal {
        return clause.parts.iter_mut().for_each(|part| part.is_eligible = true);
    }
    let all: Vec<usize> = (0..clause.parts.len()).collect();
    let literal = |number: usize| clause.literal(&clause.parts[number]);
    let signed = |among: &[usize], positive: bool| -> Vec<usize> {
        among.iter().copied().filter(|&number| literal(number).is_positive() == positive).collect()
    };
    let best = |among: &[usize], order: &mut Order| match among {
        [only] => Some(*only),
        _ => among.iter().copied().min_by_key(|&number| cost(clause, number, strategy.prefer, order, active)),
    };
    let mut maximal = Vec::new();
    let selected = match strategy.select {
        Select::Negative => best(&signed(&all, false), order),
        Select::Any => best(&all, order),
        Select::Positive => best(&signed(&all, true), order).or_else(|| best(&all, order)),
        mode => {
            maximal = maximal_literals(clause, order);
            let (negative, positive) = (signed(&maximal, false), signed(&all, true));
            match mode {
                Select::Maximal => best(&negative, order),
                Select::UnlessHorn if maximal.len() == 1 && positive == maximal => None,
                Select::UnlessUnique if maximal.len() == 1 => None,
                Select::UnlessHorn | Select::UnlessUnique => best(&signed(&all, false), order),
                Select::Best => {
                    best(&all, order).filter(|&best| !positive.contains(&best)).or_else(|| best(&negative, order))
                }
                _ => None,
            }
        }
    };
    if selected.is_none() && maximal.is_empty() {
        maximal = maximal_literals(clause, order);
    }
    clause.is_ordered = selected.is_none();
    for number in selected.map_or(maximal, |number| vec![number]) {
        clause.parts[number].is_eligible = true;
    }
}

fn maximal_literals(clause: &Active, order: &mut Order) -> Vec<usize> {
    let mut maximal: Vec<usize> = Vec::new();
    for (number, part) in clause.parts.iter().enumerate() {
        let mut is_maximal = true;
        maximal.retain(|&other| {
            let comparison = order.compare_literals(clause.literal(part), clause.literal(&clause.parts[other]));
            is_maximal &= comparison != Some(Less);
            comparison != Some(Greater)
        });
        if is_maximal {
            maximal.push(number);
        }
    }
    maximal
}

/// The literal with the least cost is preferred.
fn cost(clause: &Active, number: usize, prefer: Prefer, order: &mut Order, active: &ActiveSet) -> [i64; 4] {
    let literal = clause.literal(&clause.parts[number]);
    let (length, occurrences) = (literal.len() as i64, literal.variables().count() as i64);
    let is_positive_equation = i64::from(literal.is_positive() && literal.equation().is_some());
    let is_positive = i64::from(literal.is_positive());
    match prefer {
        Prefer::Largest => [is_positive_equation, -length, occurrences, is_positive],
        Prefer::Smallest => [is_positive_equation, length, occurrences, is_positive],
        Prefer::Symbols => [is_positive_equation, occurrences - length, occurrences, is_positive],
        Prefer::Ground => [i64::from(occurrences > 0), -imbalance(literal), occurrences, is_positive],
        Prefer::FewestVariables => {
            let top = literal.atom().arguments().filter(|argument| argument[0].is_variable()).count() as i64;
            [is_positive_equation, top, literal.normalized().variable_count().into(), -length]
        }
        Prefer::Predicate => {
            [i64::from(literal.equation().is_some()), -i64::from(order.rank(literal.atom()[0])), -length, 0]
        }
        Prefer::FewestPartners => {
            [partners(clause, number, order, active), is_positive_equation, occurrences - length, occurrences]
        }
    }
}

/// How much larger one side is than the other. An atom is compared with `$true`.
fn imbalance(literal: &Term) -> i64 {
    literal.equation().map_or(literal.len() - 2, |(left, right)| left.len().abs_diff(right.len())) as i64
}

/// About how many inferences the literal would take part in now: the lookahead of Hoder, Reger, Suda and Voronkov.
fn partners(clause: &Active, number: usize, order: &mut Order, active: &ActiveSet) -> i64 {
    let (part, indexes, mut count) = (&clause.parts[number], &active.indexes, 0);
    let literal = clause.literal(part);
    let mut add = |sieve: &super::index::Sieve<_>, term: &Term| {
        order.work += sieve.each(&Fingerprint::of(term), Wanted::Unifiable, |_| count += 1);
    };
    if literal.equation().is_none() {
        add(&indexes.resolvable[usize::from(!literal.is_positive())], literal.atom());
    }
    for side in clause.large_sides(part).filter(|_| active.has_equations) {
        if literal.equation().is_some() && literal.is_positive() {
            add(&indexes.into, clause.cells.at(side.start));
        }
        clause.subterms(side).for_each(|at| add(&indexes.from, clause.cells.at(at)));
    }
    order.work += count as u64 / 4;
    count
}

#[cfg(test)]
mod tests {
    use super::super::tests::Reader;
    use super::*;

    #[test]
    fn each_mode_picks_its_literals() {
        for (select, prefer, expected) in [
            (Select::None, Prefer::Largest, "p(g(g(X))) | ~p(Y)"),
            (Select::Negative, Prefer::Largest, "~p(g(X))"),
            (Select::Negative, Prefer::Ground, "~p(a)"),
            (Select::Maximal, Prefer::Largest, "~p(Y)"),
            (Select::Any, Prefer::Largest, "p(g(g(X)))"),
        ] {
            let (mut reader, strategy) = (Reader::default(), Strategy { select, prefer, ..Strategy::default() });
            let (draft, mut order) = (reader.draft("p(g(g(X))) | ~p(g(X)) | ~p(a) | ~p(Y)"), reader.order(&strategy));
            let mut clause = Active::new(&draft, &mut order);
            super::select(&mut clause, &strategy, &mut order, &ActiveSet::default());
            let eligible: Vec<_> = clause.eligible().flat_map(|part| clause.literal(part).to_vec()).collect();
            assert_eq!(eligible.normalized(), reader.clause(expected), "{select:?}");
        }
    }
}
