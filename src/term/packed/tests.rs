//! The packed kernel against the general one.

use super::*;
use crate::term::tests::random_term;
use crate::term::{Unifier, apply};
use fastrand::Rng;

const PREDICATE: Symbol = Symbol(9);

fn alphabet() -> Alphabet {
    let mut rng = Rng::with_seed(0);
    let terms: Vec<_> = (0..50).map(|_| apply(PREDICATE, [random_term(&mut rng, 4, 2)])).collect();
    Alphabet::of(terms.iter().map(Vec::as_slice)).unwrap()
}

fn packed(alphabet: &Alphabet, terms: &Term) -> Packed {
    let mut packed = Packed::default();
    assert!(alphabet.pack(terms, &mut packed));
    packed
}

/// Now and then with a long run of symbols in front.
fn random_atom(rng: &mut Rng) -> TermBuf {
    let depth = rng.u32(1..7);
    let mut term = random_term(rng, depth, 2);
    for _ in 0..if rng.u32(..4) == 0 { rng.u32(6..12) } else { 0 } {
        term = apply(Symbol(4), [term]);
    }
    apply(PREDICATE, [term])
}

#[test]
fn detachment_agrees_with_the_general_unifier() {
    let (mut rng, alphabet, mut results) = (Rng::with_seed(1), alphabet(), 0);
    let (mut unifier, mut detacher, mut forms) = (Unifier::default(), Detacher::default(), Forms::default());
    for _ in 0..40_000 {
        let major = [random_atom(&mut rng), random_atom(&mut rng)].concat().normalized();
        let (minor, limit) = (random_atom(&mut rng), rng.usize(1..600));
        unifier.clear();
        let (antecedent, loaded) = (unifier.load(&major), unifier.load(&minor));
        let unifies = unifier.unify(antecedent, loaded);
        let expected = if unifies { unifier.resolve(antecedent.offset(major[0].span()), limit) } else { None };

        forms.clear();
        let (major, minor) = (forms.add_major(&packed(&alphabet, &major)), forms.add_minor(&packed(&alphabet, &minor)));
        let detached = detacher.detach((&forms, &major), (&forms, &minor), limit);
        assert_eq!(detached != Detached::Clash && detacher.is_acyclic(), unifies);
        assert_eq!(detached == Detached::Result && unifies, expected.is_some());
        if let Some(expected) = expected {
            let (mut result, mut cells) = (Packed::default(), Vec::new());
            result.set(detacher.result());
            alphabet.unpack(&result, &mut cells);
            assert_eq!((&cells, detacher.variables()), (&expected, expected.variable_count()));
            assert!(major.may_give(&minor, expected.len()));
            results += 1;
        }
    }
    assert!(results > 2_000, "{results}");
}

#[test]
fn the_trie_finds_what_a_scan_finds() {
    let (mut rng, alphabet, mut found) = (Rng::with_seed(2), alphabet(), 0);
    let (mut trie, mut matcher, mut terms) = (Trie::default(), Matcher::default(), Vec::new());
    for _ in 0..1_500 {
        let term = random_atom(&mut rng);
        let query = packed(&alphabet, &term);
        assert_eq!(trie.insert(query.codes()), !terms.contains(&term));
        if !terms.contains(&term) {
            terms.push(term);
        }
        let value = random_term(&mut rng, 4, 2);
        let instance = rng.choice(&terms).unwrap().fill(&[&value]).normalized();
        let mut fast = Vec::new();
        trie.any_generalization(&packed(&alphabet, &instance), 0, &mut matcher, |number| {
            fast.push(number as usize);
            false
        });
        fast.sort_unstable();
        assert_eq!(fast, (0..terms.len()).filter(|&number| terms[number].subsumes(&instance)).collect::<Vec<_>>());
        found += fast.len();
    }
    assert!(found > 3_000 && trie.term(7) == packed(&alphabet, &terms[7]).codes());
}

#[test]
fn what_does_not_fit_is_refused() {
    let variables = |count: u32| (0..count).map(|number| [Cell::variable(number)]);
    assert!(Alphabet::of([&apply(PREDICATE, variables(3))[..]].into_iter()).is_none());
    let chain = variables(120).fold(vec![Cell::variable(0)], |chain, next| apply(Symbol(3), [&chain[..], &next]));
    assert!(!alphabet().pack(&chain, &mut Packed::default()));
}
