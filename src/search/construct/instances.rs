//! Axioms that no construction has a rule for, such as the modal B and D, or the excluded middle on top of
//! intuitionistic logic. Their instances at the parts of the question serve as premises.

use super::combinators::{Combination, Combinators, Premise};
use super::laws::Necessitation;
use super::{Law, MAX_WORK, classical, intuitionistic};
use crate::term::{Flat, Term, TermBuf, apply};

/// So many of the smallest parts may stand for a variable.
const MAX_PARTS: usize = 24;
/// So many instances are tried alone, and then so many together.
const ALONE: usize = 48;
const TOGETHER: [usize; 3] = [2, 4, 8];
/// Most attempts fail, and a modal one may wander from world to world before it does.
const NODES_PER_INSTANCE: u32 = 300;

pub fn prove(combinators: &mut Combinators, premises: &[Premise], goal: &Term) -> Option<Combination> {
    // Where the axioms are meant to be a basis, their instances would only take time from the search for it.
    let is_extension = combinators.board.system.problem.typed.as_ref().is_some_and(|typed| !typed.is_plain);
    if !is_extension || !combinators.has(Law::K) || combinators.has(Law::Peirce) && !combinators.has(Law::Distribution)
    {
        return None;
    }
    let question: Vec<&Term> = premises.iter().map(|&(formula, _)| formula).chain([goal]).collect();
    let parts: Vec<&Term> = question.iter().flat_map(|formula| formula.subterms()).collect();
    let mut instances = instances(combinators, &parts);
    combinators.work += (instances.len() * parts.len()) as u64;
    // An instance is the more likely to help, the fewer new formulas it brings.
    let foreign = |instance: &Term| instance.subterms().filter(|part| !parts.contains(part)).count();
    instances.sort_by_cached_key(|(instance, _)| (foreign(instance), instance.len()));

    let together = TOGETHER.into_iter().filter(|count| count / 2 < instances.len());
    let together = together.map(|count| &instances[..count.min(instances.len())]);
    let (max_nodes, mut proof) = (combinators.max_nodes, None);
    for chosen in instances.chunks(1).take(ALONE).chain(together) {
        if proof.is_some() || combinators.work > MAX_WORK {
            break;
        }
        let all: Vec<Premise> =
            premises.iter().copied().chain(chosen.iter().map(|(it, proof)| (&it[..], *proof))).collect();
        let prove = if combinators.has(Law::Peirce) { classical::prove } else { intuitionistic::prove };
        combinators.max_nodes = NODES_PER_INSTANCE * chosen.len() as u32;
        proof = prove(combinators, &all, goal);
    }
    combinators.max_nodes = max_nodes;
    proof
}

/// The instances of each axiom in one or two variables that is no law, at some formulas and their negations.
fn instances(combinators: &mut Combinators, parts: &[&Term]) -> Vec<(TermBuf, Combination)> {
    let board = combinators.board;
    let mut values: Vec<TermBuf> = parts.iter().map(|part| part.to_vec()).collect();
    for &law in board.laws.iter().filter(|&&law| combinators.has(law)) {
        if let Law::Reductio(not) = law {
            values.extend(parts.iter().map(|part| apply(not, [part])));
        }
    }
    values.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    values.dedup();
    values.truncate(MAX_PARTS);

    let laws: Vec<TermBuf> = board.proved_laws().map(|law| law.theorem).collect();
    // A modal tableau is classical, and has no use for a further tautology.
    let necessity = Necessitation::find(&board.system, combinators.calculus).map(|found| found.symbol);
    let mut instances = Vec::new();
    for (_, axiom) in board.system.axioms().filter(|(_, it)| matches!(it.variables, 1 | 2) && !laws.contains(&it.cells))
    {
        let Some(schema) = combinators.calculus.formula(&axiom.cells) else { continue };
        if necessity.is_some_and(|necessity| !schema.symbols().any(|symbol| symbol == necessity)) {
            continue;
        }
        let Some(proof) = combinators.axiom(schema) else { continue };
        for (place, first) in values.iter().enumerate() {
            let seconds = if axiom.variables == 1 { &values[place..=place] } else { &values[..] };
            let differing = seconds.iter().filter(|second| axiom.variables == 1 || *second != first);
            instances.extend(differing.map(|second| (schema.fill(&[first, second]), proof)));
        }
    }
    instances
}
