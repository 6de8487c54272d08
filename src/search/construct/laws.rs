//! The small lemmas from which proofs can be built. Every symbol is tried in every role that fits its arity,
//! so what a symbol means is learnt from the laws that it turns out to obey.

use crate::problem::{Calculus, ClauseId, System};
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
    OrCases(Symbol),
    OrPermutation(Symbol),
    OrSum(Symbol),
    OrTautology(Symbol),
    IffIntroduction(Symbol),
    IffForward(Symbol),
    IffBackward(Symbol),
    /// With these two a symbol is the fusion of premises.
    Importation(Symbol),
    Exportation(Symbol),
    /// The modal axioms K, T and 4, about the symbol that necessitation puts in front.
    Distribution,
    Reflexivity,
    Transitivity,
    /// The modal axiom 5 with some negation, for what is not necessary and for what is possible.
    Euclidean(Symbol),
    PossiblyEuclidean(Symbol),
}

/// A rule that leads from any theorem to that theorem under one symbol.
#[derive(Clone, Copy)]
pub struct Necessitation {
    pub rule: ClauseId,
    pub symbol: Symbol,
}

impl Necessitation {
    pub fn find(system: &System, calculus: &Calculus) -> Option<Self> {
        system.rules().filter(|(_, rule)| rule.premises.len() == 1).find_map(|(id, rule)| {
            match (calculus.formula(rule.premise(0))?, calculus.formula(rule.conclusion())?) {
                ([premise], [head, argument]) if premise == argument && premise.is_variable() => {
                    Some(Self { rule: id, symbol: head.symbol()? })
                }
                _ => None,
            }
        })
    }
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
        (Law::OrCases, "CCprCCqrC*pqr"),
        (Law::OrPermutation, "C*pq*qp"),
        (Law::OrSum, "CCpqC*rp*rq"),
        (Law::OrTautology, "C*ppp"),
        (Law::IffIntroduction, "CCpqCCqp*pq"),
        (Law::IffForward, "C*pqCpq"),
        (Law::IffBackward, "C*pqCqp"),
        (Law::Importation, "CCpCqrC*pqr"),
        (Law::Exportation, "CC*pqrCpCqr"),
    ],
];

/// `L` is the symbol of necessitation.
const MODAL: [(Law, &str); 3] =
    [(Law::Distribution, "CLCpqCLpLq"), (Law::Reflexivity, "CLpp"), (Law::Transitivity, "CLpLLp")];
const MODAL_WITH_NEGATION: [(About, &str); 2] = [(Law::Euclidean, "C*LpL*Lp"), (Law::PossiblyEuclidean, "C*L*pL*L*p")];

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
    let necessity = Necessitation::find(system, calculus).map(|found| found.symbol);
    let spelling = Spelling { calculus, about: (Symbol::FALSE, 0), necessity: necessity.unwrap_or(Symbol::FALSE) };
    let atom = |polish: &str, about| calculus.assertion(&Spelling { about, ..spelling }.formula(polish));
    let general = IMPLICATIONAL.iter().chain(if necessity.is_some() { &MODAL[..] } else { &[] });
    let mut laws: Vec<_> = general.map(|&(law, polish)| (law, atom(polish, spelling.about))).collect();
    if connectives.len() > MAX_CONNECTIVES {
        return laws;
    }
    for &symbol in connectives.iter().filter(|&&symbol| Some(symbol) != necessity) {
        let arity = symbols.arity(symbol);
        let modal = if arity == 1 && necessity.is_some() { &MODAL_WITH_NEGATION[..] } else { &[] };
        let roles = BY_ARITY.get(arity).copied().unwrap_or_default().iter().chain(modal);
        laws.extend(roles.map(|(law, polish)| (law(symbol), atom(polish, (symbol, arity)))));
    }
    laws
}

/// What the letters of a law stand for.
#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub calculus: &'a Calculus,
    /// The symbol `*`, with its arity.
    pub about: (Symbol, usize),
    pub necessity: Symbol,
}

impl Spelling<'_> {
    /// With frozen variables.
    pub fn formula(self, polish: &str) -> TermBuf {
        self.read(&mut polish.bytes()).frozen()
    }

    fn read(self, polish: &mut std::str::Bytes) -> TermBuf {
        let letter = polish.next().expect("laws are well-formed");
        let mut next = || self.read(polish);
        match letter {
            b'C' => self.calculus.implication(&next(), &next()),
            b'L' => apply(self.necessity, [next()]),
            b'*' => apply(self.about.0, (0..self.about.1).map(|_| next())),
            _ => vec![Cell::variable((letter - b'p').into())],
        }
    }
}
