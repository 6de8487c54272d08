//! Combinatory compression: a context that recurs in a proof becomes a rule of a tree grammar, and the rule
//! becomes a term over the combinators `B x y z = x (y z)`, `C x y z = x z y` and `I x = x`.

use crate::error::{Error, Result};
use crate::problem::ClauseId;
use crate::proof::{Dag, NodeId, Proof};
use rustc_hash::FxHashMap;
use std::fmt;

/// In these DAGs the highest clause numbers stand for application and the combinators.
const APPLICATION: ClauseId = ClauseId::MAX;
const LONGEST_CONTEXT: usize = 12;
/// The most promising contexts are tried in each round, since only a trial shows what is shared.
const TRIALS: usize = 60;
const MAX_CONTRACTIONS: usize = 1_000_000;
const MAX_DEPTH: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combinator {
    B = 1,
    C,
    I,
}

impl Combinator {
    const ALL: [Self; 3] = [Self::B, Self::C, Self::I];

    pub fn starting(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|combinator| text.starts_with(&combinator.to_string()))
    }

    fn clause(self) -> ClauseId {
        APPLICATION - self as ClauseId
    }

    fn of(clause: ClauseId) -> Option<Self> {
        Self::ALL.into_iter().find(|combinator| combinator.clause() == clause)
    }
}

impl fmt::Display for Combinator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// D-terms with combinator leaves, kept in normal form as they are built.
#[derive(Default)]
pub struct Generalized {
    dag: Dag,
    contracted: FxHashMap<[NodeId; 2], NodeId>,
    /// For each node so far, the plain D-term that it is.
    plain: Vec<Option<NodeId>>,
}

impl Generalized {
    pub fn axiom(&mut self, axiom: ClauseId) -> NodeId {
        self.dag.add(axiom, &[])
    }

    /// Any rule but detachment.
    pub fn rule(&mut self, rule: ClauseId, premises: &[NodeId]) -> NodeId {
        self.dag.add(rule, premises)
    }

    pub fn combinator(&mut self, combinator: Combinator) -> NodeId {
        self.dag.add(combinator.clause(), &[])
    }

    pub fn apply(&mut self, major: NodeId, minor: NodeId) -> Result<NodeId> {
        self.contract(major, minor, 0)
            .ok_or_else(|| Error::input(format!("the combinators expand to more than {MAX_CONTRACTIONS} steps")))
    }

    fn contract(&mut self, f: NodeId, z: NodeId, depth: usize) -> Option<NodeId> {
        if let Some(&known) = self.contracted.get(&[f, z]) {
            return Some(known);
        }
        (depth < MAX_DEPTH && self.contracted.len() < MAX_CONTRACTIONS).then_some(())?;
        let parts = |node: NodeId| <[NodeId; 2]>::try_from(&self.dag[node].premises[..]).ok();
        let redex =
            parts(f).and_then(|[rest, y]| parts(rest).map(|[head, x]| (Combinator::of(self.dag[head].clause), x, y)));
        let result = match redex {
            Some((Some(Combinator::B), x, y)) => {
                self.contract(y, z, depth + 1).and_then(|yz| self.contract(x, yz, depth + 1))?
            }
            Some((Some(Combinator::C), x, y)) => {
                self.contract(x, z, depth + 1).and_then(|xz| self.contract(xz, y, depth + 1))?
            }
            _ if self.dag[f].clause == Combinator::I.clause() => z,
            _ => return Some(self.dag.add(APPLICATION, &[f, z])),
        };
        self.contracted.insert([f, z], result);
        Some(result)
    }

    /// A term as a plain D-term in `dag`, unless a combinator is left in it.
    pub fn expand(&mut self, term: NodeId, detachment: ClauseId, dag: &mut Dag) -> Option<NodeId> {
        self.plain.resize(self.dag.count(), None);
        let unknown =
            |node: NodeId| if self.plain[node as usize].is_some() { &[][..] } else { &self.dag[node].premises };
        for node in crate::proof::post_order(&[term], unknown) {
            let premises: Option<Vec<_>> =
                self.dag[node].premises.iter().map(|&premise| self.plain[premise as usize]).collect();
            let clause = self.dag[node].clause;
            Combinator::of(clause).is_none().then_some(())?;
            self.plain[node as usize] =
                Some(dag.add(if clause == APPLICATION { detachment } else { clause }, &premises?));
        }
        self.plain[term as usize]
    }
}

/// A factor's term is these in prefix order.
#[derive(Clone, Copy)]
pub enum Leaf {
    Application,
    Axiom(ClauseId),
    Combinator(Combinator),
    Factor(usize),
}

pub struct Factor {
    pub term: Vec<Leaf>,
    /// The subproof that it expands to. Nothing for a context.
    pub proves: Option<NodeId>,
    pub goal: Option<usize>,
}

pub struct Compressed {
    pub factors: Vec<Factor>,
    /// The number of distinct compound subterms, with combinators as leaves.
    pub size: usize,
}

/// The way from the top of a context to its hole: at each step, which premise leads on, and the other one.
type Context = Vec<(usize, NodeId)>;

impl Compressed {
    /// Compresses a proof by detachment, greedily. It gives up when `is_late`.
    pub fn of(proof: &Proof, detachment: ClauseId, is_late: &dyn Fn() -> bool) -> Result<Self> {
        let (mut dag, mut roots) = proof.dag.rebuild(&proof.roots, |dag, node, premises| {
            dag.add(if premises.is_empty() { proof.dag[node].clause } else { APPLICATION }, premises)
        });
        let size = |(dag, roots): &(Dag, Vec<NodeId>)| dag.sizes(roots).compacted;
        while !is_late() {
            let uses = uses(&dag, &roots);
            let trials =
                recurring_contexts(&dag, &uses).into_iter().map(|context| factored(&dag, &roots, &uses, &context));
            let Some(best) = trials.min_by_key(size).filter(|best| size(best) < dag.sizes(&roots).compacted) else {
                break;
            };
            (dag, roots) = best.0.extract(&best.1);
        }
        Ok(Self { factors: factors(proof, detachment, &dag, &roots)?, size: dag.sizes(&roots).compacted })
    }
}

fn uses(dag: &Dag, roots: &[NodeId]) -> Vec<usize> {
    let mut uses = vec![0; dag.count()];
    dag.ids().flat_map(|node| dag[node].premises.iter()).chain(roots).for_each(|&used| uses[used as usize] += 1);
    uses
}

/// Contexts whose inner steps nothing else uses, those that would save most first.
fn recurring_contexts(dag: &Dag, uses: &[usize]) -> Vec<Context> {
    let mut counts: FxHashMap<Context, usize> = FxHashMap::default();
    let mut pending: Vec<(NodeId, Context)> = dag.ids().map(|node| (node, Vec::new())).collect();
    while let Some((node, context)) = pending.pop() {
        for (side, &below) in dag[node].premises.iter().enumerate() {
            let longer = [&context[..], &[(side, dag[node].premises[1 - side])]].concat();
            if uses[below as usize] == 1 && longer.len() < LONGEST_CONTEXT {
                pending.push((below, longer.clone()));
            }
            *counts.entry(longer).or_default() += 1;
        }
    }
    let mut contexts: Vec<_> = counts.into_iter().filter(|(context, count)| context.len() > 1 && *count > 1).collect();
    contexts
        .sort_by_cached_key(|(context, count)| (std::cmp::Reverse((context.len() - 1) * (count - 1)), context.clone()));
    contexts.into_iter().take(TRIALS).map(|(context, _)| context).collect()
}

fn factored(old: &Dag, roots: &[NodeId], uses: &[usize], context: &Context) -> (Dag, Vec<NodeId>) {
    let hole = |top: NodeId| {
        context.iter().try_fold(top, |node, &(side, other)| {
            let premises = &old[node].premises;
            (premises.get(1 - side) == Some(&other) && (node == top || uses[node as usize] == 1))
                .then(|| premises[side])
        })
    };
    let mut images = vec![0; old.count()];
    old.rebuild(roots, |dag, node, premises| {
        images[node as usize] = match hole(node) {
            Some(hole) => {
                let rule = abstraction(dag, context.iter().rev().map(|&(side, other)| (side, images[other as usize])));
                dag.add(APPLICATION, &[rule, images[hole as usize]])
            }
            None => dag.add(old[node].clause, premises),
        };
        images[node as usize]
    })
}

/// The combinator term for a context, given from its hole outward.
fn abstraction(dag: &mut Dag, outward: impl Iterator<Item = (usize, NodeId)>) -> NodeId {
    let identity = dag.add(Combinator::I.clause(), &[]);
    outward.fold(identity, |inner, (side, other)| {
        let (combinator, arguments) =
            if side == 0 { (Combinator::C, [inner, other]) } else { (Combinator::B, [other, inner]) };
        let head = dag.add(combinator.clause(), &[]);
        if side == 1 && inner == identity {
            other
        } else {
            arguments.iter().fold(head, |f, &x| dag.add(APPLICATION, &[f, x]))
        }
    })
}

/// A factor for each compound subterm that is used twice, and one for each goal.
fn factors(proof: &Proof, detachment: ClauseId, dag: &Dag, roots: &[NodeId]) -> Result<Vec<Factor>> {
    let (uses, mut normal, mut plain) = (uses(dag, roots), Generalized::default(), proof.dag.clone());
    let (mut factors, mut terms, mut normal_forms) = (Vec::new(), Vec::<Vec<Leaf>>::new(), Vec::new());
    for node in dag.ids() {
        let (mut term, form) = match (&dag[node].premises[..], Combinator::of(dag[node].clause)) {
            (&[f, x], _) => {
                let term = [&[Leaf::Application], &terms[f as usize][..], &terms[x as usize][..]].concat();
                (term, normal.apply(normal_forms[f as usize], normal_forms[x as usize])?)
            }
            (_, Some(combinator)) => (vec![Leaf::Combinator(combinator)], normal.combinator(combinator)),
            _ => (vec![Leaf::Axiom(dag[node].clause)], normal.axiom(dag[node].clause)),
        };
        if term.len() > 1 && (uses[node as usize] > 1 || term.len() > 64) {
            let proves = normal.expand(form, detachment, &mut plain).filter(|node| proof.dag.ids().contains(node));
            factors.push(Factor {
                term: std::mem::replace(&mut term, vec![Leaf::Factor(factors.len())]),
                proves,
                goal: None,
            });
        }
        terms.push(term);
        normal_forms.push(form);
    }
    factors.extend(roots.iter().enumerate().map(|(goal, &root)| Factor {
        term: terms[root as usize].clone(),
        proves: None,
        goal: Some(goal),
    }));
    Ok(factors)
}
