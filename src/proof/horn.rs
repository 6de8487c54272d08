//! From a refutation of Horn clauses by any inferences to a D-term.
//!
//! A derived Horn clause is a D-term with a hole for each premise. So the empty clause is unfolded from the top, each
//! clause with the proofs that fill its holes, down to the system's own. Equations are applied through the axioms of
//! equality.

use super::check::{self, End, Explanation, Path};
use super::{Dag, NodeId};
use crate::problem::{ClauseId, EqualityAxiom, Inference, Step, StepId, System};
use crate::term::Symbol;
use rustc_hash::FxHashMap;

/// Unfolding can be exponential, so it ends after so many uses of clauses, and a few more for each step.
const MAX_USES: usize = 300_000;
const USES_PER_STEP: usize = 4;

/// A goal of the system, with a proof of each of its targets.
pub struct DTerm {
    pub goal: usize,
    pub dag: Dag,
    pub roots: Vec<NodeId>,
}

/// The proof of an atom. Reflexivity and symmetry are put off, since most of their uses cancel.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    Reflexive,
    Proved { node: NodeId, is_mirrored: bool },
}

impl Fact {
    fn mirrored(self, flip: bool) -> Self {
        match self {
            Self::Reflexive => self,
            Self::Proved { node, is_mirrored } => Self::Proved { node, is_mirrored: is_mirrored != flip },
        }
    }
}

/// A clause, with a proof against each of its literals but the head.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Use {
    step: StepId,
    holes: Vec<Option<Fact>>,
}

enum Outcome {
    Head(Fact),
    /// The head of this one must be known first.
    Needs(Use),
    Goal(usize, Vec<NodeId>),
}

struct Unfolder<'a> {
    system: &'a System,
    steps: &'a [Step],
    clauses: FxHashMap<StepId, ClauseId>,
    explanations: FxHashMap<StepId, Explanation>,
    heads: FxHashMap<Use, Fact>,
    dag: Dag,
}

/// The last of the steps is the empty clause, and they go on from the system's sources. Nothing if the D-term is too
/// large, or needs an axiom of equality that the system lacks.
pub fn unfold(system: &System, steps: &[Step]) -> Option<DTerm> {
    let clauses = system.own_clauses().map(|(id, clause)| (clause.source, id)).collect();
    let (explanations, heads, dag) = Default::default();
    let mut unfolder = Unfolder { system, steps, clauses, explanations, heads, dag };
    let mut pending = vec![Use { step: steps.len().checked_sub(1)?, holes: Vec::new() }];
    while unfolder.heads.len() < MAX_USES + USES_PER_STEP * steps.len() {
        match unfolder.attempt(pending.last()?)? {
            Outcome::Head(fact) => _ = unfolder.heads.insert(pending.pop()?, fact),
            Outcome::Needs(premise) => pending.push(premise),
            Outcome::Goal(goal, roots) => return Some(DTerm { goal, dag: unfolder.dag, roots }),
        }
    }
    None
}

impl Unfolder<'_> {
    fn attempt(&mut self, this: &Use) -> Option<Outcome> {
        let step = &self.steps[this.step];
        match step.inference {
            // The new constant is read as the term that it names.
            Inference::Definition => Some(Outcome::Head(Fact::Reflexive)),
            _ if step.inference.is_on_clauses() => {
                let parents: Vec<_> = step.parents.iter().map(|&parent| &self.steps[parent]).collect();
                let explanation =
                    self.explanations.remove(&this.step).or_else(|| check::explanation(step, &parents))?;
                let outcome = self.derived(this, &explanation);
                self.explanations.insert(this.step, explanation);
                outcome
            }
            _ => self.source(this),
        }
    }

    fn source(&mut self, this: &Use) -> Option<Outcome> {
        let goal_of = |source| self.system.goals.iter().position(|goal| goal.source == source);
        let Some(&clause) = self.clauses.get(&this.step) else {
            let goal = goal_of(Some(this.step))?;
            return Some(Outcome::Goal(goal, this.holes.iter().map(|&hole| self.node(hole?)).collect::<Option<_>>()?));
        };
        let places = &self.system.clause(clause).places;
        let goal = if places.len() == this.holes.len() { Some(goal_of(None)?) } else { None };
        let premises = places.iter().map(|&place| self.node(this.holes[place]?)).collect::<Option<Vec<_>>>()?;
        let node = self.dag.add(clause, &premises);
        Some(
            goal.map_or(Outcome::Head(Fact::Proved { node, is_mirrored: false }), |goal| {
                Outcome::Goal(goal, vec![node])
            }),
        )
    }

    /// One parent may give the fact that the other, the main one, is resolved or rewritten with.
    fn derived(&mut self, this: &Use, Explanation { ends, rewrites, .. }: &Explanation) -> Option<Outcome> {
        let parents = &self.steps[this.step].parents;
        let first = self.steps[parents[0]].body.literals()?;
        let hole = |end: &End| match *end {
            End::Kept { place, is_mirrored } => Some(this.holes[place]?.mirrored(is_mirrored)),
            End::Trivial => Some(Fact::Reflexive),
            End::Pivot { .. } => None,
        };
        let (first_ends, second_ends) = ends.split_at(first.len());
        let is_pivot = |end: &End| matches!(end, End::Pivot { .. });
        let first_gives =
            first.iter().zip(first_ends).any(|(literal, end)| is_pivot(end) && self.system.is_head(literal));
        let (main, main_ends, side_ends) =
            if first_gives { (1, second_ends, first_ends) } else { (0, first_ends, second_ends) };
        let mut given = Fact::Reflexive;
        if let Some(&step) = parents.get(1 - main) {
            let side = Use { step, holes: side_ends.iter().map(hole).collect() };
            let Some(fact) = self.heads.get(&side) else { return Some(Outcome::Needs(side)) };
            given = fact.mirrored(ends.contains(&End::Pivot { is_mirrored: true }));
        }
        let mut holes: Vec<_> =
            main_ends.iter().map(|end| if is_pivot(end) { Some(given) } else { hole(end) }).collect();
        for (literal, path) in rewrites {
            if let Some(fact) = holes[*literal] {
                holes[*literal] = Some(self.replace(fact, given.mirrored(true), path)?);
            }
        }
        let main = Use { step: parents[main], holes };
        let Some(&(mut head)) = self.heads.get(&main) else { return Some(Outcome::Needs(main)) };
        let place = main.holes.iter().position(Option::is_none)?;
        for (_, path) in rewrites.iter().filter(|&&(literal, _)| literal == place) {
            head = self.replace(head, given, path)?;
        }
        Some(Outcome::Head(head.mirrored(matches!(main_ends[place], End::Kept { is_mirrored: true, .. }))))
    }

    fn by(&mut self, axiom: EqualityAxiom, premises: &[NodeId]) -> Option<NodeId> {
        Some(self.dag.add(*self.system.equality.get(&axiom)?, premises))
    }

    fn node(&mut self, fact: Fact) -> Option<NodeId> {
        match fact {
            Fact::Reflexive => self.by(EqualityAxiom::Reflexivity, &[]),
            Fact::Proved { node, is_mirrored: true } => self.by(EqualityAxiom::Symmetry, &[node]),
            Fact::Proved { node, .. } => Some(node),
        }
    }

    /// The proof of an atom after an equation has been applied at the end of a path in it.
    fn replace(&mut self, atom: Fact, equation: Fact, path: &Path) -> Option<Fact> {
        let Fact::Proved { mut node, mut is_mirrored } = equation else { return Some(atom) };
        let (&(predicate, argument), inside) = path.split_first()?;
        // A rule is turned round once, and not after each of its uses.
        if is_mirrored && atom != Fact::Reflexive {
            (node, is_mirrored) = (self.node(equation)?, false);
        }
        for &(function, argument) in inside.iter().rev() {
            node = self.by(EqualityAxiom::Replacement(function, argument), &[node])?;
        }
        match atom {
            Fact::Reflexive => Some(Fact::Proved { node, is_mirrored }.mirrored(argument == 0)),
            Fact::Proved { node: old, is_mirrored } => {
                let argument = if predicate == Symbol::EQUAL && is_mirrored { 1 - argument } else { argument };
                let node = self.by(EqualityAxiom::Replacement(predicate, argument), &[node, old])?;
                Some(Fact::Proved { node, is_mirrored })
            }
        }
    }
}
