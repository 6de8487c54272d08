//! The small lemmas from which proofs can be built. Every symbol is tried in every role that fits its arity,
//! so what a symbol means is learnt from the laws that it turns out to obey.

use crate::problem::{Calculus, System};
use crate::term::{Cell, Flat, Sort, Symbol, TermBuf, apply};
use std::collections::BTreeSet;

/// With more connectives than this, only the implicational laws are watched.
const MAX_CONNECTIVES: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    I,
    B,
    C,
    K,
    W,
    S,
    Syll,
    Assertion,
    Peirce,
    Inversion,
    Linearity,
    Symmetry,
    Associativity,
    Cancellation,
    Falsum(Symbol),
    DoubleFalsum(Symbol),
    Clavius(Symbol),
    DoubleNegation(Symbol),
    Explosion(Symbol),
    NegationIntroduction(Symbol),
    PairIntroduction(Symbol),
    PairLeft(Symbol),
    PairRight(Symbol),
    Reductio(Symbol),
    Contraposition(Symbol),
    AndIntroduction(Symbol),
    AndLeft(Symbol),
    AndRight(Symbol),
    OrLeft(Symbol),
    OrRight(Symbol),
    OrElimination(Symbol),
    OrPermutation(Symbol),
    OrSum(Symbol),
    OrTautology(Symbol),
    IffIntroduction(Symbol),
    IffForward(Symbol),
    IffBackward(Symbol),
}

/// `C` is the calculus's arrow, and `*` the symbol that the law is about.
const IMPLICATIONAL: [(Law, &str); 14] = [
    (Law::I, "Cpp"),
    (Law::B, "CCqrCCpqCpr"),
    (Law::C, "CCpCqrCqCpr"),
    (Law::K, "CpCqp"),
    (Law::W, "CCpCpqCpq"),
    (Law::S, "CCpCqrCCpqCpr"),
    (Law::Syll, "CCpqCCqrCpr"),
    (Law::Assertion, "CpCCpqq"),
    (Law::Peirce, "CCCpqpp"),
    (Law::Inversion, "CCCpqqCCqpp"),
    (Law::Linearity, "CCCpqCqpCqp"),
    (Law::Symmetry, "CCpqCqp"),
    (Law::Associativity, "CCCpqrCpCqr"),
    (Law::Cancellation, "CCpCpqq"),
];

type About = fn(Symbol) -> Law;

const BY_ARITY: [&[(About, &str)]; 3] = [
    &[(Law::Falsum, "C*p"), (Law::DoubleFalsum, "CCCp**p")],
    &[
        (Law::Explosion, "C*pCpq"),
        (Law::Reductio, "CCp*p*p"),
        (Law::Contraposition, "CCpqC*q*p"),
        (Law::Clavius, "CC*ppp"),
        (Law::NegationIntroduction, "Cp**p"),
        (Law::PairIntroduction, "CpCq*Cp*q"),
        (Law::PairLeft, "C*Cp*qp"),
        (Law::PairRight, "C*Cp*qq"),
        (Law::DoubleNegation, "C**pp"),
    ],
    &[
        (Law::AndIntroduction, "CpCq*pq"),
        (Law::AndLeft, "C*pqp"),
        (Law::AndRight, "C*pqq"),
        (Law::OrLeft, "Cp*pq"),
        (Law::OrRight, "Cq*pq"),
        (Law::OrElimination, "C*pqCCpqq"),
        (Law::OrPermutation, "C*pq*qp"),
        (Law::OrSum, "CCpqC*rp*rq"),
        (Law::OrTautology, "C*ppp"),
        (Law::IffIntroduction, "CCpqCCqp*pq"),
        (Law::IffForward, "C*pqCpq"),
        (Law::IffBackward, "C*pqCqp"),
    ],
];

/// Each law that could hold in a system, with the ground atom that a lemma must subsume.
pub fn laws(system: &System) -> Vec<(Law, TermBuf)> {
    let Some(calculus) = system.calculus.as_ref().filter(|_| !system.targets.is_empty()) else { return Vec::new() };
    let symbols = &system.problem.symbols;
    let formulas = system.own_clauses().flat_map(|(_, clause)| clause.cells.terms()).filter_map(|atom| {
        // A rule may feed the calculus from another predicate.
        calculus.formula(atom).or(atom.arguments().next())
    });
    let is_arrow = |symbol: Symbol| calculus.arrow.len() == 3 && calculus.arrow.is(symbol);
    let is_connective = |&symbol: &Symbol| symbols.sort(symbol) == Sort::Function && !is_arrow(symbol);
    let connectives: BTreeSet<Symbol> = formulas.flat_map(Flat::symbols).filter(is_connective).collect();
    let atom = |polish: &str, about| calculus.assertion(&read(&mut polish.bytes(), calculus, about)).frozen();
    let mut laws: Vec<_> = IMPLICATIONAL.iter().map(|&(law, polish)| (law, atom(polish, (Symbol::FALSE, 0)))).collect();
    for &symbol in connectives.iter().filter(|_| connectives.len() <= MAX_CONNECTIVES) {
        let arity = symbols.arity(symbol);
        let roles = BY_ARITY.get(arity).copied().unwrap_or_default();
        laws.extend(roles.iter().map(|(law, polish)| (law(symbol), atom(polish, (symbol, arity)))));
    }
    laws
}

fn read(polish: &mut std::str::Bytes, calculus: &Calculus, about: (Symbol, usize)) -> TermBuf {
    let letter = polish.next().expect("laws are well-formed");
    let mut next = || read(polish, calculus, about);
    match letter {
        b'C' => calculus.implication(&next(), &next()),
        b'*' => apply(about.0, (0..about.1).map(|_| next())),
        _ => vec![Cell::variable((letter - b'p').into())],
    }
}
