//! The fast structures against slow, obvious twins.

use super::*;
use fastrand::Rng;

/// A random normalized term over a binary symbol, a unary one and `constants` constants.
pub(super) fn random_term(rng: &mut Rng, depth: u32, constants: u32) -> TermBuf {
    fn grow(rng: &mut Rng, depth: u32, constants: u32) -> TermBuf {
        match rng.u32(if depth == 0 { 0..3 } else { 0..10 }) {
            0 => leaf(Symbol(5 + rng.u32(..constants))),
            1 | 2 => vec![Cell::variable(rng.u32(..4))],
            3 => apply(Symbol(4), [grow(rng, depth - 1, constants)]),
            _ => apply(Symbol(3), [grow(rng, depth - 1, constants), grow(rng, depth - 1, constants)]),
        }
    }
    grow(rng, depth, constants).normalized()
}

/// Robinson's algorithm: the common instance of two terms that are renamed apart.
fn common_instance(left: &Term, right: &Term) -> Option<TermBuf> {
    let mut left = left.to_vec();
    let mut right = right.map_leaves(|cell| cell.as_variable().map_or(cell, |v| Cell::variable(v + 100)));
    while let Some(at) = left.iter().zip(&right).position(|(a, b)| a.head() != b.head()) {
        let (a, b) = (left.at(at).to_vec(), right.at(at).to_vec());
        let (variable, value) = a[0].as_variable().map(|v| (v, &b)).or(b[0].as_variable().map(|v| (v, &a)))?;
        if value.variables().any(|v| v == variable) {
            return None;
        }
        let bind = |term: &Term| term.substitute(|v| (v == variable).then_some(&value[..]));
        (left, right) = (bind(&left), bind(&right));
    }
    Some(left.normalized())
}

#[test]
fn a_cell_is_eight_bytes() {
    assert_eq!(size_of::<Cell>(), 8);
}

#[test]
fn unification_and_matching_agree_with_robinson() {
    let (mut rng, mut unifier, mut unified) = (Rng::with_seed(1), Unifier::default(), 0);
    for _ in 0..50_000 {
        let (left, right) = (random_term(&mut rng, 4, 1), random_term(&mut rng, 4, 1));
        unifier.clear();
        let (a, b) = (unifier.load(&left), unifier.load(&right));
        let fast = if unifier.unify(a, b) { unifier.resolve(a, 1 << 20) } else { None };
        assert_eq!(fast, common_instance(&left, &right));
        assert_eq!(left.subsumes(&right), common_instance(&left, &right.frozen()).is_some());
        if let Some(instance) = fast {
            assert_eq!(unifier.size_within(a, instance.len()), Some(instance.len()));
            assert_eq!(unifier.size_within(a, instance.len() - 1), None);
            unified += 1;
        }
    }
    assert!(unified > 5_000);
}

#[test]
fn exponential_unifiers_are_found_quickly() {
    let variable = |number| vec![Cell::variable(number)];
    let tower = |base: u32| (0..60).map(move |i| apply(Symbol(3), [variable(base + i), variable(base + i)]));
    let names = |base: u32| (1..=60).map(move |i| variable(base + i));
    let left = apply(Symbol(9), names(0).chain(names(100)).chain([variable(60)]));
    let right = apply(Symbol(9), tower(0).chain(tower(100)).chain([variable(160)]));
    let mut unifier = Unifier::default();
    let both = unifier.load(&[left.clone(), right].concat());
    assert!(unifier.unify(both, both.offset(left.len())));
    assert_eq!(unifier.size_within(both, 1_000_000), None);
}

#[test]
fn the_index_agrees_with_a_linear_scan() {
    for constants in [2, 30] {
        let (mut rng, mut index) = (Rng::with_seed(2), Index::default());
        let mut terms: Vec<_> = (0..600).map(|_| random_term(&mut rng, 3, constants)).collect();
        terms.sort();
        terms.dedup();
        for (number, term) in terms.iter().enumerate() {
            assert_eq!(index.insert(term, number as u32), None);
        }
        for _ in 0..300 {
            let query = random_term(&mut rng, 4, constants);
            let (mut general, mut unifiable) = (vec![false; terms.len()], vec![false; terms.len()]);
            index.any_generalization(&query, &mut 0, |found| std::mem::replace(&mut general[found as usize], true));
            index.any_unifiable(&query, &mut 0, |found| std::mem::replace(&mut unifiable[found as usize], true));
            for (number, term) in terms.iter().enumerate() {
                assert_eq!(general[number], term.subsumes(&query));
                assert!(unifiable[number] || common_instance(term, &query).is_none());
            }
        }
    }
}

#[test]
fn shared_ground_terms_agree_with_flat_ones() {
    let (mut rng, mut shared) = (Rng::with_seed(3), GroundTerms::default());
    for _ in 0..2_000 {
        let (pattern, term) = (random_term(&mut rng, 2, 1), random_term(&mut rng, 4, 1));
        let id = shared.intern(&term);
        assert_eq!(shared.flatten(id), term.frozen());
        assert_eq!(shared.height(id), term.height());
        assert_eq!(shared.is_instance(id, &pattern), pattern.subsumes(&term));
    }
}

/// Runs a test on a stack that a recursion over its terms would overflow.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

const DEEP: u32 = 50_000;

/// `f(x, f(x, ... x))`, nested `DEEP` times.
fn comb() -> TermBuf {
    let levels = (1..=DEEP as usize).rev().flat_map(|level| [Cell::new(Symbol(3), 2 * level + 1), Cell::variable(0)]);
    levels.chain([Cell::variable(0)]).collect()
}

#[test]
fn deep_terms_are_indexed_measured_and_shared_without_recursion() {
    on_a_small_stack(|| {
        let (term, mut index, mut shared) = (comb(), Index::default(), GroundTerms::default());
        index.insert(&term, 7);
        assert!(index.any_generalization(&term, &mut 0, |value| value == 7));
        for query in [&term[..], &term.frozen(), &[Cell::variable(0)]] {
            assert!(index.any_unifiable(query, &mut 0, |value| value == 7));
        }
        assert_eq!(term.height(), DEEP);
        let id = shared.intern(&term);
        assert!(shared.is_instance(id, &term));
        assert_eq!(shared.flatten(id), term.frozen());
    });
}

#[test]
fn long_chains_of_bindings_are_followed_without_recursion() {
    on_a_small_stack(|| {
        let variable = |number| vec![Cell::variable(number)];
        let names = |base: u32| (0..DEEP).map(move |i| variable(base + i));
        let links = |base: u32| (1..=DEEP).map(move |i| apply(Symbol(4), [variable(base + i)]));
        let other = DEEP + 1;
        // Two chains are made and then unified, and in the second round one is tied into a cycle.
        for (last, is_finite) in [(other, true), (DEEP, false)] {
            let left = apply(Symbol(9), names(0).chain(names(other)).chain([variable(0)]));
            let right = apply(Symbol(9), links(0).chain(links(other)).chain([variable(last)]));
            let mut unifier = Unifier::default();
            let both = unifier.load(&[left.clone(), right].concat());
            assert_eq!(unifier.unify(both, both.offset(left.len())), is_finite);
            let chain = unifier.resolve(both.offset(1), 1 << 20);
            assert_eq!(chain.map(|chain| chain.height()), is_finite.then_some(DEEP));
        }
    });
}
