//! Rewriting modulo provable equivalence.
//!
//! With B, C, K and contraposition, formulas that imply each other may replace each other, and all theorems
//! are equivalent to one, `truth`. An equation between formulas is replayed as a pair of implications.

use super::cases::Cases;
use crate::problem::{Body, Calculus, ClauseId, ClauseSet, EqualityAxiom, Inference, Literal, Problem, Step, System};
use crate::proof::NodeId;
use crate::proof::horn::{self, DTerm};
use crate::search::construct::{Combination, Combinators, Law};
use crate::search::strategy::Splitting;
use crate::search::superposition::{Outcome, RecordId, Saturation};
use crate::search::{Board, Progress, Search, Strategy, Ticks};
use crate::term::{Cell, Flat, Sort, Symbol, Term, apply, leaf};
use std::collections::BTreeSet;

/// A goal with more atoms has too many orders.
const MAX_ATOMS: usize = 4;
const MAX_GOALS: usize = 50;
const MIN_CASE_WORK: Ticks = 2_000_000;
const MAX_CASE_WORK: Ticks = 20_000_000;

/// Why an equation of the algebra holds.
#[derive(Clone, Copy)]
enum Reason {
    /// `truth -> x = x`
    Neutral,
    Theorem(NodeId),
    BothWays(NodeId, NodeId),
}

pub struct Algebra {
    system: System,
    /// Its axioms and goals, without the hypotheses.
    set: ClauseSet,
    /// For each of the system's first axioms. The rest are hypotheses for proofs by cases.
    reasons: Vec<Reason>,
    /// For each of its targets, the board's.
    targets: Vec<usize>,
    /// For each target, the pairs of hypotheses that order its atoms.
    splits: Vec<Vec<[ClauseId; 2]>>,
    completion: Saturation,
}

pub struct Lindenbaum<'a> {
    board: &'a Board,
    strategy: Strategy,
    algebra: Option<Algebra>,
    /// The work that has gone into proofs by cases.
    case_work: Ticks,
    /// Whether Inversion was known when the algebra was made, and the work of one made before that.
    had_inversion: bool,
    earlier_work: Ticks,
}

impl<'a> Lindenbaum<'a> {
    pub fn new(strategy: &Strategy, board: &'a Board) -> Self {
        Self { board, strategy: strategy.clone(), algebra: None, case_work: 0, had_inversion: false, earlier_work: 0 }
    }

    /// Whether equivalents may replace each other under every symbol of a formula.
    fn admits(&self, calculus: &Calculus, formula: &Term) -> bool {
        formula.subterms().filter(|part| part.len() > 1).filter_map(|part| part[0].symbol()).all(|symbol| {
            calculus.arrow.is(symbol) || self.board.law(Law::Contraposition(symbol)).is_some() || self.is_fusion(symbol)
        })
    }

    fn is_fusion(&self, symbol: Symbol) -> bool {
        [Law::Importation, Law::Exportation, Law::OrSum, Law::OrPermutation]
            .iter()
            .all(|law| self.board.law(law(symbol)).is_some())
    }

    fn algebra(&self, calculus: &Calculus) -> Option<Algebra> {
        let board = self.board;
        [Law::I, Law::B, Law::C, Law::K, Law::Syll].iter().all(|&law| board.law(law).is_some()).then_some(())?;
        let mut theorems = board.formulas(calculus, self.strategy.seeds);
        // Axioms that are packed into one make poor equations, and the laws that came out of them good ones.
        if board.system.axioms().count() == 1 {
            theorems.extend(
                board.proved_laws().filter_map(|law| Some((calculus.formula(&law.theorem)?.to_vec(), law.node))),
            );
        }
        for (target, law) in (board.system.targets.len()..).zip(&board.laws) {
            if let Law::Importation(symbol) | Law::Exportation(symbol) = *law
                && self.is_fusion(symbol)
            {
                let law = board.proved_law(target)?;
                theorems.push((calculus.formula(&law.theorem)?.to_vec(), law.node));
            }
        }
        theorems.iter().all(|(theorem, _)| self.admits(calculus, theorem)).then_some(())?;

        let mut problem = Problem { symbols: board.system.problem.symbols.clone(), ..Problem::default() };
        let (truth, x) = (leaf(problem.symbols.fresh("truth", 0, Sort::Function)), [Cell::variable(0)]);
        // Laws have frozen variables, which are in no table of symbols.
        let atoms = [(); 2].map(|()| Cell::new(problem.symbols.fresh("atom", 0, Sort::Function), 1));
        let named =
            |cell: Cell| cell.symbol().and_then(Symbol::as_frozen).map_or(cell, |number| atoms[number as usize]);
        let mut add = |positive, left: &Term, right: &Term| {
            let body =
                Body::Clause(vec![Literal::new(positive, apply(Symbol::EQUAL, [left, right]).map_leaves(named))]);
            problem.steps.push(Step { body, inference: Inference::EqualityAxiom, parents: Vec::new() });
            problem.steps.len() as ClauseId - 1
        };
        add(true, &calculus.implication(&truth, &x), &x);
        let mut reasons = vec![Reason::Neutral];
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
        let linearity = board.law_target(Law::Linearity).filter(|_| board.law(Law::Inversion).is_some());
        let goals = board
            .open_targets(false)
            .chain(linearity)
            .filter_map(|target| Some((target, calculus.formula(&board.targets[target])?)));
        let (targets, goals): (Vec<_>, Vec<_>) = goals.filter(|(_, goal)| self.admits(calculus, goal)).unzip();
        let mut splits = Vec::new();
        for goal in &goals {
            let atoms: Vec<_> =
                goal.subterms().filter(|part| part.len() == 1).collect::<BTreeSet<_>>().into_iter().collect();
            let pairs = (0..atoms.len()).flat_map(|a| (0..a).map(move |b| [(a, b), (b, a)]));
            let pairs = pairs.filter(|_| atoms.len() <= MAX_ATOMS && goal.is_ground() && goals.len() <= MAX_GOALS);
            splits.push(
                pairs
                    .map(|pair| pair.map(|(a, b)| add(true, &calculus.implication(atoms[a], atoms[b]), &truth)))
                    .collect(),
            );
        }
        // The goals come last, so that each axiom's step has the number of its clause.
        for goal in goals {
            add(false, goal, &truth);
        }
        let clauses: Vec<_> = (0..problem.steps.len()).collect();
        let system = System::of_clauses(problem, &clauses);
        let clauses: Vec<_> = (0..reasons.len()).chain(clauses.len() - targets.len()..clauses.len()).collect();
        let is_goal = clauses.iter().map(|&clause| clause >= reasons.len()).collect();
        let set = ClauseSet { problem: system.problem.clone(), clauses, is_goal, ..ClauseSet::default() };
        // A goal is rewritten only once it is active, however heavy it is.
        let strategy = Strategy { splitting: Splitting::None, inputs_first: true, ..self.strategy.clone() };
        let completion = Saturation::new(&set, &strategy);
        Some(Algebra { completion, system, set, reasons, targets, splits })
    }

    /// Tries the open goals by cases, with a share of the work that completion has had.
    fn try_cases(&mut self, calculus: &Calculus) {
        let board = self.board;
        let Some(algebra) = self.algebra.as_ref().filter(|_| board.law(Law::Linearity).is_some()) else { return };
        let credit = algebra.completion.work().saturating_sub(self.case_work);
        let is_due = credit > self.case_work.max(MIN_CASE_WORK);
        for (target, splits) in algebra.splits.iter().enumerate().filter(|_| is_due) {
            let (effort, own) = ((credit / 16).min(MAX_CASE_WORK), algebra.targets[target]);
            let combinators = &mut Combinators::new(board, calculus);
            let mut cases = Cases { algebra, combinators, target, effort, hypotheses: Vec::new() };
            let proof = board.proof(own).is_none().then(|| cases.prove(&algebra.completion, splits)).flatten();
            proof
                .and_then(|proof| combinators.export(proof))
                .into_iter()
                .for_each(|node| board.report(own, node, &self.strategy.name));
            self.case_work += combinators.work;
        }
    }
}

/// Proofs of `left -> right` and of `right -> left`.
type Both = (Combination, Combination);

/// Whatever has a proof is equivalent to `truth`, for which Id stands.
fn as_truth(proof: Combination, c: &mut Combinators) -> Option<Both> {
    let identity = c.law(Law::I)?;
    c.by(Law::K, &[identity]).zip(c.by(Law::K, &[proof]))
}

/// From `a -> b` to the same with each as an argument of a fusion, which is monotone and commutes.
fn fused(fusion: Symbol, argument: usize, proof: Combination, c: &mut Combinators) -> Option<Combination> {
    let second = c.by(Law::OrSum(fusion), &[proof])?;
    if argument == 1 {
        return Some(second);
    }
    let turn = c.law(Law::OrPermutation(fusion))?;
    c.compose(turn, second).and_then(|turned| c.compose(turned, turn))
}

impl Algebra {
    /// A completion of one target that starts from another's equations and one hypothesis.
    pub fn supposing(&self, outer: &Saturation, hypothesis: ClauseId, target: usize) -> Saturation {
        outer.supposing(&self.set, &[self.set.clauses[self.reasons.len() + target], hypothesis as usize])
    }

    /// Its goal is the number of a target.
    pub fn dterm(&self, completion: &Saturation, root: RecordId) -> Option<DTerm> {
        horn::unfold(&self.system, &completion.spelt_out(root, &self.set).steps)
    }

    /// The proof of a formula, from one that it equals `truth`.
    pub fn replay(
        &self,
        DTerm { dag, roots, .. }: &DTerm,
        hypotheses: &[(ClauseId, Combination)],
        c: &mut Combinators,
    ) -> Option<Combination> {
        let (_, from_truth) = dag.translate(roots, |node, premises: &mut [Option<Both>]| {
            match hypotheses.iter().find(|&&(clause, _)| clause == dag[node].clause) {
                Some(&(_, hypothesis)) => as_truth(hypothesis, c),
                None => self.replay_step(dag[node].clause, &premises.iter().copied().collect::<Option<Vec<_>>>()?, c),
            }
        })[0]?;
        c.law(Law::I).map(|truth| c.apply(from_truth, truth))
    }

    fn replay_step(&self, clause: ClauseId, premises: &[Both], c: &mut Combinators) -> Option<Both> {
        let identity = c.law(Law::I)?;
        if let Some(&reason) = self.reasons.get(clause as usize) {
            return Some(match reason {
                Reason::Neutral => (c.by(Law::C, &[identity, identity])?, c.law(Law::K)?),
                Reason::Theorem(node) => as_truth(c.lemma(node), c)?,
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
                if !is_arrow && self.system.problem.symbols.arity(symbol) == 2 {
                    return fused(symbol, argument, forth, c).zip(fused(symbol, argument, back, c));
                }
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
        // Where hypotheses may be used twice, deduction and tableaux do better.
        let is_linear = board.law(Law::W).is_none() && board.law(Law::S).is_none();
        let Some(calculus) = board.system.calculus.as_ref().filter(|calculus| calculus.arrow.len() == 3 && is_linear)
        else {
            return Progress::Finished;
        };
        if !self.had_inversion && board.law(Law::Inversion).is_some() {
            (self.earlier_work, self.case_work) = (self.work(), 0);
            (self.had_inversion, self.algebra) = (true, None);
        }
        let Some(algebra) = &mut self.algebra else {
            self.algebra = self.algebra(calculus);
            return if self.algebra.is_some() { Progress::Working } else { Progress::Waiting };
        };
        match algebra.completion.step() {
            Outcome::Working => {}
            Outcome::Refuted(root) => {
                let combinators = &mut Combinators::new(board, calculus);
                if let Some(dterm) = algebra.dterm(&algebra.completion, root)
                    && board.proof(algebra.targets[dterm.goal]).is_none()
                    && let Some(node) =
                        algebra.replay(&dterm, &[], combinators).and_then(|proof| combinators.export(proof))
                {
                    board.report(algebra.targets[dterm.goal], node, &self.strategy.name);
                }
            }
            // Its equations say less than the rules do, so wider limits would not help.
            Outcome::Exhausted => return Progress::Finished,
        }
        self.try_cases(calculus);
        Progress::Working
    }

    fn work(&self) -> Ticks {
        self.earlier_work + self.case_work + self.algebra.as_ref().map_or(0, |algebra| algebra.completion.work())
    }

    fn memory(&self) -> usize {
        self.algebra.as_ref().map_or(0, |algebra| algebra.completion.memory())
    }
}
