//! The equivalential calculus: a formula is a theorem if each atom occurs an even number of times.
//!
//! With `E` for the arrow and `z` for any formula, `E goal z` is rewritten to `E a (E b (... z))`, the atoms are
//! brought together in pairs, and the pairs cancel. Each proof below is one of `E before after`.

use super::Law;
use super::combinators::{Combination, Combinators, Premise};
use crate::term::Term;

/// Each choice of premises is tried.
const MAX_PREMISES: usize = 8;

/// Detaches the goal from a theorem that has some of the premises in front of it.
pub fn prove(combinators: &mut Combinators, premises: &[Premise], goal: &Term) -> Option<Combination> {
    combinators.law(Law::Symmetry)?;
    let premises = &premises[..premises.len().min(MAX_PREMISES)];
    (0..1_u32 << premises.len()).find_map(|choice| {
        let chosen: Vec<_> = (0..).zip(premises).filter(|(bit, _)| choice >> bit & 1 == 1).map(|(_, p)| *p).collect();
        let calculus = combinators.calculus;
        let theorem = chosen.iter().rfold(goal.to_vec(), |rest, (premise, _)| calculus.implication(premise, &rest));
        let proof = by_pairing(combinators, &theorem)?;
        Some(chosen.iter().fold(proof, |major, &(_, minor)| combinators.apply(major, minor)))
    })
}

fn by_pairing(combinators: &mut Combinators, goal: &Term) -> Option<Combination> {
    let symmetry = combinators.law(Law::Symmetry)?;
    let mut atoms = Vec::new();
    let mut proof = flatten(combinators, goal, &mut atoms)?;
    while !atoms.is_empty() {
        let first = atoms.remove(0);
        let place = atoms.iter().position(|&atom| atom == first)?;
        atoms.remove(place);
        let cancelled = cancel(combinators, place)?;
        proof = combinators.compose(cancelled, proof)?;
    }
    // From E (E goal z) z to E goal (E z z), and so to the goal.
    let regrouped = combinators.by(Law::Associativity, &[proof])?;
    let (turned, identity) = (combinators.apply(symmetry, regrouped), combinators.law(Law::I)?);
    Some(combinators.apply(turned, identity))
}

fn flatten<'a>(combinators: &mut Combinators, formula: &'a Term, atoms: &mut Vec<&'a Term>) -> Option<Combination> {
    let Some((left, right)) = combinators.calculus.split(formula) else {
        atoms.push(formula);
        return combinators.law(Law::I);
    };
    let (left, right) = (flatten(combinators, left, atoms)?, flatten(combinators, right, atoms)?);
    let (regroup, inside) = (combinators.law(Law::Associativity)?, combinators.by(Law::B, &[right])?);
    let right_done = combinators.compose(inside, regroup)?;
    combinators.compose(left, right_done)
}

/// Moves the first atom past `distance` others, and cancels it with the next.
fn cancel(combinators: &mut Combinators, distance: usize) -> Option<Combination> {
    let (swap, adjacent) = (combinators.law(Law::C)?, combinators.law(Law::Cancellation)?);
    (0..distance).try_fold(adjacent, |nearer, _| {
        let inside = combinators.by(Law::B, &[nearer])?;
        combinators.compose(inside, swap)
    })
}
