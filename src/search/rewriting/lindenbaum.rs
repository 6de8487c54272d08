//! Rewriting modulo provable equivalence.
//!
//! With B, C, K and contraposition, formulas that imply each other may replace each other, and all theorems
//! are equivalent to one, `truth`. An equation between formulas is replayed as a pair of implications.

use super::completion::Completion;
use crate::problem::{Body, Calculus, ClauseId, EqualityAxiom, Inference, Literal, Problem, Step, System};
use crate::proof::NodeId;
use crate::search::construct::{Combination, Combinators, Law};
use crate::search::{Board, Progress, Search, Strategy, Ticks};
use crate::term::{Cell, Flat, Sort, Symbol, Term, TermBuf, apply, leaf};
use std::sync::Arc;

/// Why an equation of the algebra holds.
#[derive(Clone, Copy)]
enum Reason {
    /// `truth -> x = x`
    Neutral,
    Theorem(NodeId),
    BothWays(NodeId, NodeId),
}

struct Algebra {
    system: Arc<System>,
    /// For each of the system's axioms.
    reasons: Vec<Reason>,
    /// For each of its targets, the board's.
    targets: Vec<usize>,
    completion: Completion,
}

pub struct Lindenbaum<'a> {
    board: &'a Board,
    strategy: Strategy,
    algebra: Option<Algebra>,
}

impl<'a> Lindenbaum<'a> {
    pub fn new(strategy: &Strategy, board: &'a Board) -> Self {
        Self { board, strategy: strategy.clone(), algebra: None }
    }

    /// Whether equivalents may replace each other under every symbol of a formula.
    fn admits(&self, calculus: &Calculus, formula: &Term) -> bool {
        formula
            .subterms()
            .filter(|part| part.len() > 1)
            .filter_map(|part| part[0].symbol())
            .all(|symbol| calculus.arrow.is(symbol) || self.board.law(Law::Contraposition(symbol)).is_some())
    }

    fn algebra(&self, calculus: &Calculus) -> Option<Algebra> {
        let board = self.board;
        [Law::I, Law::B, Law::C, Law::K, Law::Syll].iter().all(|&law| board.law(law).is_some()).then_some(())?;
        let axioms = board.system.axioms().map(|(id, axiom)| (axiom.cells.clone(), board.dag().add(id, &[])));
        let seeds = board.best_lemmas(self.strategy.seeds).into_iter().map(|seed| (seed.theorem, seed.node));
        let formula = |(atom, node): (TermBuf, NodeId)| Some((calculus.formula(&atom)?.to_vec(), node));
        let theorems: Vec<_> = axioms.chain(seeds).filter_map(formula).collect();
        theorems.iter().all(|(theorem, _)| self.admits(calculus, theorem)).then_some(())?;

        let mut problem = Problem { symbols: board.system.problem.symbols.clone(), ..Problem::default() };
        let (truth, x) = (leaf(problem.symbols.fresh("truth", 0, Sort::Function)), [Cell::variable(0)]);
        let mut add = |positive, left: &Term, right: &Term| {
            let body = Body::Clause(vec![Literal::new(positive, apply(Symbol::EQUAL, [left, right]))]);
            problem.steps.push(Step { body, inference: Inference::EqualityAxiom, parents: Vec::new() });
        };
        add(true, &calculus.implication(&truth, &x), &x);
        let (mut reasons, mut targets) = (vec![Reason::Neutral], Vec::new());
        for (theorem, node) in &theorems {
            add(true, theorem, &truth);
            reasons.push(Reason::Theorem(*node));
            let Some((left, right)) = calculus.split(theorem) else { continue };
            if let Some((_, converse)) =
                theorems.iter().find(|(other, _)| other.subsumes(&calculus.implication(right, left)))
            {
                add(true, left, right);
                reasons.push(Reason::BothWays(*node, *converse));
            }
        }
        for target in board.open_targets(false) {
            if let Some(goal) = calculus.formula(&board.targets[target]).filter(|goal| self.admits(calculus, goal)) {
                add(false, goal, &truth);
                targets.push(target);
            }
        }
        let clauses: Vec<_> = (0..problem.steps.len()).collect();
        let system = Arc::new(System::of_clauses(problem, &clauses));
        Some(Algebra { completion: Completion::new(&system, &self.strategy), system, reasons, targets })
    }
}

/// Proofs of `left -> right` and of `right -> left`.
type Both = (Combination, Combination);

impl Algebra {
    /// The proof of a formula, from a proof that it equals `truth`.
    fn replay(&self, root: NodeId, combinators: &mut Combinators) -> Option<NodeId> {
        let dag = &self.completion.facts.dag;
        let (_, from_truth) = dag.translate(&[root], |node, premises: &mut [Option<Both>]| {
            self.replay_step(dag[node].clause, &premises.iter().copied().collect::<Option<Vec<_>>>()?, combinators)
        })[0]?;
        let truth = combinators.law(Law::I)?;
        let proof = combinators.apply(from_truth, truth);
        combinators.export(proof)
    }

    fn replay_step(&self, clause: ClauseId, premises: &[Both], c: &mut Combinators) -> Option<Both> {
        let identity = c.law(Law::I)?;
        if let Some(&reason) = self.reasons.get(clause as usize) {
            return Some(match reason {
                Reason::Neutral => (c.by(Law::C, &[identity, identity])?, c.law(Law::K)?),
                Reason::Theorem(node) => (c.by(Law::K, &[identity])?, {
                    let theorem = c.lemma(node);
                    c.by(Law::K, &[theorem])?
                }),
                Reason::BothWays(forth, back) => (c.lemma(forth), c.lemma(back)),
            });
        }
        let (&axiom, _) = self.system.equality.iter().find(|&(_, &id)| id == clause)?;
        match (axiom, premises) {
            (EqualityAxiom::Symmetry, &[(forth, back)]) => Some((back, forth)),
            (EqualityAxiom::Replacement(Symbol::EQUAL, side), &[(forth, back), (old_forth, old_back)]) => match side {
                0 => c.compose(old_forth, back).zip(c.compose(forth, old_back)),
                _ => c.compose(forth, old_forth).zip(c.compose(old_back, back)),
            },
            (EqualityAxiom::Replacement(symbol, argument), &[(forth, back)]) => {
                let is_arrow = c.calculus.arrow.is(symbol);
                let is_consequent = is_arrow && c.calculus.arrow[1 + argument] == Cell::variable(1);
                let law = if is_consequent {
                    Law::B
                } else if is_arrow {
                    Law::Syll
                } else {
                    Law::Contraposition(symbol)
                };
                let (forth, back) = if is_consequent { (forth, back) } else { (back, forth) };
                c.by(law, &[forth]).zip(c.by(law, &[back]))
            }
            _ => Some((identity, identity)),
        }
    }
}

impl Search for Lindenbaum<'_> {
    fn step(&mut self) -> Progress {
        let board = self.board;
        let Some(calculus) = board.system.calculus.as_ref().filter(|calculus| calculus.arrow.len() == 3) else {
            return Progress::Finished;
        };
        let Some(algebra) = &mut self.algebra else {
            self.algebra = self.algebra(calculus);
            return if self.algebra.is_some() { Progress::Working } else { Progress::Waiting };
        };
        let progress = algebra.completion.step();
        while let Some((target, root)) = algebra.completion.proved.pop() {
            if let Some(node) = Combinators::new(board, calculus).and_then(|mut c| algebra.replay(root, &mut c)) {
                board.report(algebra.targets[target], node, &self.strategy.name);
            }
        }
        // Its equations say less than the rules do, so wider limits would not help a search that is dry.
        if matches!(progress, Progress::Dry) { Progress::Finished } else { progress }
    }

    fn work(&self) -> Ticks {
        self.algebra.as_ref().map_or(0, |algebra| algebra.completion.facts.work)
    }

    fn memory(&self) -> usize {
        self.algebra.as_ref().map_or(0, |algebra| algebra.completion.memory())
    }
}
