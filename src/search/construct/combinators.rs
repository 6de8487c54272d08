//! Proofs under hypotheses, and their compilation to D-terms by bracket abstraction.
//!
//! Hypotheses are numbered by their depth and discharged innermost first. So a hypothesis occurs in a term
//! exactly if it is the term's deepest, and no term needs a set of free variables.

use super::{Law, MAX_GOAL};
use crate::problem::{Calculus, ClauseId};
use crate::proof::{NodeId, post_order};
use crate::search::{Board, Ticks};
use crate::term::{Flat, Term, TermBuf};
use rustc_hash::FxHashMap;

const MAX_NODES: u32 = 20_000;
const MAX_TERMS: usize = 300_000;
/// Each one is looked at in every step of a construction.
const MAX_PREMISES: usize = 200;

/// A formula that may be used any number of times, with its proof.
pub type Premise<'a> = (&'a Term, Combination);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Combination(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Lemma(NodeId),
    Hypothesis(u32),
    Application([Combination; 2]),
}

pub struct Combinators<'a> {
    pub board: &'a Board,
    pub calculus: &'a Calculus,
    pub work: Ticks,
    /// The most nodes of one tableau.
    pub max_nodes: u32,
    /// Each term's shape and its deepest hypothesis, or 0.
    terms: Vec<(Shape, u32)>,
    lookup: FxHashMap<Shape, Combination>,
    abstractions: FxHashMap<Combination, Combination>,
    depth: u32,
    identity: Option<Combination>,
    /// Formulas that need no proof.
    lemmas: Vec<(TermBuf, NodeId)>,
}

impl<'a> Combinators<'a> {
    pub fn new(board: &'a Board, calculus: &'a Calculus) -> Self {
        let (terms, lookup, abstractions) = Default::default();
        let mut this = Self {
            board,
            calculus,
            work: 0,
            max_nodes: MAX_NODES,
            terms,
            lookup,
            abstractions,
            depth: 0,
            identity: None,
            lemmas: Vec::new(),
        };
        this.identity = this.law(Law::I);
        this
    }

    /// Takes note of the axioms and of the board's best lemmas.
    pub fn learn_lemmas(&mut self) {
        self.lemmas = self.board.formulas(self.calculus, usize::MAX);
    }

    /// A lemma of which a formula is an instance.
    pub fn known(&mut self, formula: &Term) -> Option<Combination> {
        let &(_, node) = self.lemmas.iter().find(|(lemma, _)| lemma.subsumes(formula))?;
        Some(self.lemma(node))
    }

    /// An axiom of which a formula is an instance.
    pub fn axiom(&mut self, formula: &Term) -> Option<Combination> {
        let atom = self.calculus.assertion(formula);
        let (id, _) = self.board.system.axioms().find(|(_, axiom)| axiom.cells.subsumes(&atom))?;
        let node = self.board.dag().add(id, &[]);
        Some(self.lemma(node))
    }

    /// The axioms that have no variables, which are assumptions about fixed propositions.
    pub fn premises(&mut self) -> Vec<Premise<'a>> {
        let (board, mut premises) = (self.board, Vec::new());
        for (id, axiom) in board.system.axioms().filter(|(_, axiom)| axiom.cells.len() <= MAX_GOAL) {
            if let Some(formula) = self.calculus.formula(&axiom.cells).filter(|formula| formula.is_ground()) {
                let node = board.dag().add(id, &[]);
                premises.push((formula, self.lemma(node)));
            }
        }
        premises.truncate(MAX_PREMISES);
        premises
    }

    /// Applies any rule to proofs without hypotheses.
    pub fn infer(&mut self, rule: ClauseId, premises: &[Combination]) -> Option<Combination> {
        let premises = premises.iter().map(|&premise| self.export(premise)).collect::<Option<Vec<_>>>()?;
        let node = self.board.dag().add(rule, &premises);
        Some(self.lemma(node))
    }

    pub fn has(&self, law: Law) -> bool {
        self.board.law(law).is_some()
    }

    pub fn law(&mut self, law: Law) -> Option<Combination> {
        self.board.law(law).map(|node| self.lemma(node))
    }

    pub fn lemma(&mut self, node: NodeId) -> Combination {
        self.intern(Shape::Lemma(node), 0)
    }

    fn intern(&mut self, shape: Shape, deepest: u32) -> Combination {
        self.work += 5;
        *self.lookup.entry(shape).or_insert_with(|| {
            self.terms.push((shape, deepest));
            Combination(self.terms.len() as u32 - 1)
        })
    }

    fn deepest(&self, term: Combination) -> u32 {
        self.terms[term.0 as usize].1
    }

    pub fn apply(&mut self, major: Combination, minor: Combination) -> Combination {
        if Some(major) == self.identity {
            return minor;
        }
        self.intern(Shape::Application([major, minor]), self.deepest(major).max(self.deepest(minor)))
    }

    /// A law, detached from each of `minors` in turn.
    pub fn by(&mut self, law: Law, minors: &[Combination]) -> Option<Combination> {
        let law = self.law(law)?;
        Some(minors.iter().fold(law, |major, &minor| self.apply(major, minor)))
    }

    /// The proof that does `first` and then `second`.
    pub fn compose(&mut self, second: Combination, first: Combination) -> Option<Combination> {
        match self.identity {
            Some(identity) if identity == second => Some(first),
            Some(identity) if identity == first => Some(second),
            _ => self.by(Law::B, &[second, first]),
        }
    }

    /// Proves an implication by proving its consequent from a hypothesis.
    pub fn assume(&mut self, body: impl FnOnce(&mut Self, Combination) -> Option<Combination>) -> Option<Combination> {
        let hypothesis = self.open();
        let body = body(self, hypothesis);
        self.discharge(body)
    }

    /// Discharges the innermost hypothesis, by K if the body does not use it.
    pub fn discharge(&mut self, body: Option<Combination>) -> Option<Combination> {
        self.close(body)?.map_or_else(|idle| self.by(Law::K, &[idle]), Some)
    }

    pub fn open(&mut self) -> Combination {
        self.depth += 1;
        self.intern(Shape::Hypothesis(self.depth), self.depth)
    }

    /// Discharges the innermost hypothesis. If the body does not use it, the body comes back as `Err`.
    pub fn close(&mut self, body: Option<Combination>) -> Option<Result<Combination, Combination>> {
        self.depth -= 1;
        let body = body.filter(|_| self.terms.len() < MAX_TERMS)?;
        if self.deepest(body) <= self.depth { Some(Err(body)) } else { self.abstraction(body).map(Ok) }
    }

    /// Discharges the innermost hypothesis `A` of a proof of `B`, however often it is used, given a proof of
    /// `(A -> X) -> X`. The result proves `(B -> X) -> X`, and needs neither K nor W.
    pub fn close_case(&mut self, body: Option<Combination>, either: Combination) -> Option<Combination> {
        let depth = self.depth;
        self.depth -= 1;
        let (body, identity) = (body?, self.identity?);
        let unit = self.by(Law::C, &[identity])?;
        let detachment = self.assume(|c, major| {
            c.assume(|c, minor| {
                c.assume(|c, rest| {
                    let with_major = c.assume(|c, step| c.compose(rest, step).map(|both| c.apply(minor, both)))?;
                    Some(c.apply(major, with_major))
                })
            })
        })?;
        let parts = |term: Combination| match &self.terms[term.0 as usize] {
            (Shape::Application(parts), deepest) if *deepest == depth => &parts[..],
            _ => &[],
        };
        let mut lifted = FxHashMap::default();
        for term in post_order(&[body], parts) {
            let image = match self.terms[term.0 as usize] {
                (_, deepest) if deepest < depth => self.apply(unit, term),
                (Shape::Application(parts), _) => {
                    parts.iter().fold(detachment, |rule, part| self.apply(rule, lifted[part]))
                }
                _ => either,
            };
            lifted.insert(term, image);
        }
        lifted.get(&body).copied()
    }

    /// Abstracts from a term's deepest hypothesis, with the weakest combinator that will do.
    fn abstraction(&mut self, term: Combination) -> Option<Combination> {
        let depth = self.deepest(term);
        let open_parts = |term: Combination| match &self.terms[term.0 as usize] {
            (Shape::Application(parts), deepest) if *deepest == depth && !self.abstractions.contains_key(&term) => {
                &parts[..]
            }
            _ => &[],
        };
        for part in post_order(&[term], open_parts) {
            if self.deepest(part) < depth || self.abstractions.contains_key(&part) {
                continue;
            }
            let result = match self.terms[part.0 as usize].0 {
                Shape::Application([major, minor]) => {
                    let [of_major, of_minor] = [major, minor].map(|side| self.abstractions.get(&side).copied());
                    match (self.deepest(major) == depth, self.deepest(minor) == depth) {
                        (false, _) => self.compose(major, of_minor?),
                        (true, false) => self.by(Law::C, &[of_major?, minor]),
                        (true, true) => self.share(of_major?, of_minor?),
                    }
                }
                _ => self.identity,
            };
            self.abstractions.insert(part, result?);
        }
        self.abstractions.get(&term).copied()
    }

    /// `S major minor`, by W where that is shorter or S is not at hand.
    fn share(&mut self, major: Combination, minor: Combination) -> Option<Combination> {
        if Some(minor) == self.identity && self.has(Law::W) {
            return self.by(Law::W, &[major]);
        }
        self.by(Law::S, &[major, minor]).or_else(|| {
            let flipped = self.by(Law::C, &[major])?;
            let twice = self.compose(flipped, minor)?;
            self.by(Law::W, &[twice])
        })
    }

    /// The D-term of a proof without hypotheses, in the board's DAG.
    pub fn export(&self, proof: Combination) -> Option<NodeId> {
        let parts = |term: Combination| match &self.terms[term.0 as usize].0 {
            Shape::Application(parts) => &parts[..],
            _ => &[],
        };
        let (mut dag, mut nodes) = (self.board.dag(), FxHashMap::default());
        for term in post_order(&[proof], parts) {
            let node = match self.terms[term.0 as usize].0 {
                Shape::Lemma(node) => node,
                Shape::Application(parts) => dag.add(self.calculus.detachment, &parts.map(|part| nodes[&part])),
                Shape::Hypothesis(_) => return None,
            };
            nodes.insert(term, node);
        }
        nodes.get(&proof).copied()
    }
}
