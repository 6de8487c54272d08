//! Cuts a proof into the labelled D-terms that the notations for them write.

use super::Hilbert;
use crate::proof::{NodeId, Proof};
use crate::shorten::Combinator;
use crate::term::Term;
use rustc_hash::FxHashMap;

/// A line to be written: a subproof, with the formula to show for it.
pub struct Labelled<'a> {
    pub atom: &'a Term,
    pub dterm: Vec<Part>,
    /// Which of the goals it is.
    pub goal: Option<usize>,
}

#[derive(Clone, Copy)]
pub enum Part {
    /// By its letter.
    Rule(char),
    /// An irrelevant minor premise, which is the first axiom.
    N,
    /// Numbered from 1.
    Axiom(usize),
    /// Numbered from 0.
    Line(usize),
    Combinator(Combinator),
}

/// D-terms longer than this get a line of their own even if they are used once.
const LONGEST_INLINE: usize = 48;

/// A line for each goal and each compound subproof that is used more than once.
pub fn labelled<'a>(proof: &'a Proof, hilbert: &Hilbert) -> Vec<Labelled<'a>> {
    let mut uses = vec![0; proof.dag.count()];
    proof.dag.ids().flat_map(|node| proof.dag[node].premises.iter()).for_each(|&premise| uses[premise as usize] += 1);
    let mut goals: FxHashMap<NodeId, Vec<usize>> = FxHashMap::default();
    proof.roots.iter().enumerate().for_each(|(goal, &root)| goals.entry(root).or_default().push(goal));
    let (mut lines, mut parts) = (Vec::new(), Vec::<Vec<Part>>::new());
    for node in proof.dag.ids() {
        let step = &proof.dag[node];
        let mut dterm = vec![match step.is_primitive() {
            true => Part::Axiom(hilbert.label(step.clause)),
            false => Part::Rule(hilbert.rule_letter(step.clause)),
        }];
        for (number, &premise) in step.premises.iter().enumerate() {
            let is_n = proof.is_n(node, number) && proof.dag[premise].clause == hilbert.axioms[0];
            dterm.extend(if is_n { &[Part::N] } else { &parts[premise as usize][..] });
        }
        let (is_shared, theorem) = (dterm.len() > 1 && uses[node as usize] > 1, proof.theorem(node));
        let goals = goals.remove(&node).unwrap_or_default();
        // Other lines may need more than a goal says, so they refer to the most general theorem.
        let is_general =
            goals.first().is_some_and(|&goal| hilbert.formula(&proof.targets()[goal]) == hilbert.formula(theorem));
        let needs_own = is_shared
            || dterm.len() > LONGEST_INLINE && goals.is_empty()
            || dterm.len() > 1 && !goals.is_empty() && uses[node as usize] > 0;
        let shown = (needs_own && !is_general)
            .then_some((theorem, None))
            .into_iter()
            .chain(goals.iter().map(|&goal| (&proof.targets()[goal][..], Some(goal))));
        for (atom, goal) in shown {
            let reference = if dterm.len() > 1 { vec![Part::Line(lines.len())] } else { dterm.clone() };
            lines.push(Labelled { atom, dterm: std::mem::replace(&mut dterm, reference), goal });
        }
        parts.push(dterm);
    }
    lines
}
