//! Laws that follow from other laws, so that the searches need find only one of several bases.

use super::Law::{self, *};
use super::classical;
use super::combinators::{Combination, Combinators};
use super::laws::{Necessitation, Spelling};
use crate::term::Symbol;

/// A proof of a law from those that the board has.
pub fn derive(law: Law, c: &mut Combinators) -> Option<Combination> {
    match law {
        I => identity(c),
        B => c.law(Syll).and_then(|syll| c.by(C, &[syll])).or_else(|| {
            let (k, s) = (c.law(K)?, c.law(S)?);
            c.by(K, &[s]).and_then(|ks| c.by(S, &[ks, k]))
        }),
        Syll => c.law(B).and_then(|b| c.by(C, &[b])).or_else(|| from_exchanged_s(law, c)),
        Assertion | S => from_exchanged_s(law, c),
        C => exchange(c),
        Peirce => c.board.laws.iter().find_map(|&classical| peirce(classical, c)),
        OrElimination(or) if c.has(OrCases(or)) => c.assume(|c, either| {
            c.assume(|c, implication| c.law(I).and_then(|same| c.by(OrCases(or), &[implication, same, either])))
        }),
        OrElimination(or) => c.assume(|c, either| {
            c.assume(|c, implication| {
                let turned = c.by(OrPermutation(or), &[either])?;
                c.by(OrSum(or), &[implication, turned]).and_then(|twice| c.by(OrTautology(or), &[twice]))
            })
        }),
        Reductio(not) => c.assume(|c, refutation| {
            let absurd = c.law(DoubleNegation(not)).and_then(|cancel| c.compose(refutation, cancel))?;
            c.by(Clavius(not), &[absurd])
        }),
        Euclidean(not) => euclidean(not, c),
        Transitivity => c.board.laws.iter().find_map(|&law| transitivity(law, c)),
        _ => None,
    }
}

/// Kleene has S with its first two antecedents exchanged: `Z g f x = f x (g x)`, so `Z g (K f)` composes.
fn from_exchanged_s(law: Law, c: &mut Combinators) -> Option<Combination> {
    let spelling = Spelling { calculus: c.calculus, about: (Symbol::FALSE, 0), necessity: Symbol::FALSE };
    let (k, z) = (c.law(K)?, c.axiom(&spelling.formula("CCpqCCpCqrCpr"))?);
    let share = |c: &mut Combinators, f, g| [g, f].into_iter().fold(z, |major, minor| c.apply(major, minor));
    let compose = |c: &mut Combinators, f, g| c.by(K, &[f]).map(|constant| share(c, constant, g));
    match law {
        Syll => {
            let (outer, inner) = (c.apply(z, k), compose(c, k, z)?);
            compose(c, outer, inner)
        }
        Assertion => {
            let (applied, to_itself) = (compose(c, z, k)?, c.law(I).and_then(|i| c.by(K, &[i]))?);
            Some(share(c, applied, to_itself))
        }
        _ => c.by(C, &[z]),
    }
}

fn modal_spelling<'a>(not: Symbol, c: &Combinators<'a>) -> Option<Spelling<'a>> {
    let necessity = Necessitation::find(&c.board.system, c.calculus)?.symbol;
    Some(Spelling { calculus: c.calculus, about: (not, 1), necessity })
}

/// From `<>~p -> []<>~p`, since double negations cancel under the box.
fn euclidean(not: Symbol, c: &mut Combinators) -> Option<Combination> {
    let (possibly, spelling) = (c.law(PossiblyEuclidean(not))?, modal_spelling(not, c)?);
    classical::prove(c, &[(&spelling.formula("C*L**pL*L**p"), possibly)], &spelling.formula("C*LpL*Lp"))
}

/// The axiom 4, from T and the instances of 5 at `p` and `~[]p`.
fn transitivity(five: Law, c: &mut Combinators) -> Option<Combination> {
    let Euclidean(not) = five else { return None };
    c.law(Reflexivity)?;
    let (five, spelling) = (c.law(five)?, modal_spelling(not, c)?);
    let [near, far, goal] = ["C*LpL*Lp", "C*L*LpL*L*Lp", "CLpLLp"].map(|polish| spelling.formula(polish));
    classical::prove(c, &[(&near, five), (&far, five)], &goal)
}

fn identity(c: &mut Combinators) -> Option<Combination> {
    let k = c.law(K)?;
    c.by(W, &[k]).or_else(|| c.by(S, &[k, k])).or_else(|| c.by(C, &[k, k]))
}

/// `C = B (T (B B T)) (B B T) = Q Q (Q T) = S (B B S) (K K)`, where T is Assertion and Q is Syll.
fn exchange(c: &mut Combinators) -> Option<Combination> {
    let by_prefixing = |c: &mut Combinators| {
        let (b, t) = (c.law(B)?, c.law(Assertion)?);
        let robin = c.by(B, &[b, t])?;
        c.by(Assertion, &[robin]).and_then(|applied| c.by(B, &[applied, robin]))
    };
    let by_suffixing = |c: &mut Combinators| {
        let (q, t) = (c.law(Syll)?, c.law(Assertion)?);
        c.by(Syll, &[t]).and_then(|qt| c.by(Syll, &[q, qt]))
    };
    let by_sharing = |c: &mut Combinators| {
        let (b, s, k) = (c.law(B)?, c.law(S)?, c.law(K)?);
        c.by(B, &[b, s]).zip(c.by(K, &[k])).and_then(|(bbs, kk)| c.by(S, &[bbs, kk]))
    };
    by_suffixing(c).or_else(|| by_prefixing(c)).or_else(|| by_sharing(c))
}

/// From `(p -> q) -> p` to `p`, by supposing that `p` is false.
fn peirce(classical: Law, c: &mut Combinators) -> Option<Combination> {
    c.law(classical)?;
    c.assume(|c, premise| match classical {
        Clavius(not) => c
            .law(Explosion(not))
            .and_then(|explosion| c.compose(premise, explosion))
            .and_then(|f| c.by(classical, &[f])),
        DoubleNegation(not) => {
            let absurd = c.assume(|c, denial| {
                let anything = c.by(Explosion(not), &[denial])?;
                let proof = c.apply(premise, anything);
                Some(c.apply(anything, proof))
            })?;
            c.by(Reductio(not), &[absurd]).and_then(|not_not| c.by(classical, &[not_not]))
        }
        DoubleFalsum(falsum) => {
            let not_not = c.assume(|c, denial| {
                let anything = c.law(Falsum(falsum)).and_then(|explosion| c.compose(explosion, denial))?;
                let proof = c.apply(premise, anything);
                Some(c.apply(denial, proof))
            })?;
            c.by(classical, &[not_not])
        }
        _ => None,
    })
}
