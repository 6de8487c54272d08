//! Checks that a matrix is the algebra of a Kripke frame, world by world. What the matrix satisfies, the frame then
//! satisfies too.

use crate::problem::Problem;
use crate::proof::{Kripke, Model, Semantics};
use crate::term::Sort;

pub fn is_algebra_of(model: &Model, kripke: &Kripke, problem: &Problem) -> bool {
    let Some(letters) = &problem.letters else { return false };
    if !is_frame(kripke) || model.size != kripke.propositions.len() {
        return false;
    }
    model.tables.iter().all(|(symbol, table)| {
        let arity = problem.symbols.arity(*symbol);
        Model::tuples(model.size, arity).zip(table).all(|(tuple, &value)| {
            let arguments: Vec<&[bool]> = tuple.iter().map(|&element| &kripke.propositions[element][..]).collect();
            if problem.symbols.sort(*symbol) == Sort::Predicate {
                return arity == 1 && (value == 1) == arguments[0].iter().all(|&holds| holds);
            }
            // A constant may hold anywhere: the worlds where it does are shown.
            let is_right = |(world, &holds): (usize, &bool)| {
                letters.get(symbol).and_then(|&letter| forces(kripke, world, letter, &arguments)) == Some(holds)
            };
            arity == 0 || kripke.propositions[value].iter().enumerate().all(is_right)
        })
    })
}

/// Whether the relation is of the right kind, and the propositions are all that it admits.
fn is_frame(Kripke { semantics, sees, propositions }: &Kripke) -> bool {
    let is_modal = *semantics == Semantics::Modal;
    let pairs = || Model::tuples(sees.len(), 2).map(|pair| (pair[0], pair[1]));
    let persists = |holds: &[bool]| pairs().all(|(w, v)| !(holds[w] && sees[w][v]) || holds[v]);
    let is_preorder = (0..sees.len()).all(|w| sees[w][w] && persists(&sees[w]));
    let sets = Model::tuples(2, sees.len()).map(|bits| bits.iter().map(|&bit| bit == 1).collect::<Vec<_>>());
    let admitted: Vec<Vec<bool>> = sets.filter(|set| is_modal || persists(set)).collect();
    (is_modal || is_preorder)
        && admitted.len() == propositions.len()
        && admitted.iter().all(|set| propositions.contains(set))
}

fn forces(kripke: &Kripke, world: usize, letter: char, arguments: &[&[bool]]) -> Option<bool> {
    let mut seen = (0..kripke.sees.len()).filter(|&other| kripke.sees[world][other]);
    let classically = |at: usize| match (letter, arguments) {
        ('N', [a]) => Some(!a[at]),
        ('C', [a, b]) => Some(!a[at] || b[at]),
        ('E', [a, b]) => Some(a[at] == b[at]),
        ('K', [a, b]) => Some(a[at] && b[at]),
        ('A', [a, b]) => Some(a[at] || b[at]),
        ('D', [a, b]) => Some(!(a[at] && b[at])),
        _ => None,
    };
    match (kripke.semantics, letter, arguments) {
        (Semantics::Modal, 'L', [a]) => Some(seen.all(|other| a[other])),
        (Semantics::Modal, 'M', [a]) => Some(seen.any(|other| a[other])),
        (Semantics::Modal, ..) | (_, 'K' | 'A', _) => classically(world),
        (Semantics::Intuitionistic, ..) => seen.try_fold(true, |all, later| Some(all && classically(later)?)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::System;
    use crate::problem::logic::Question;
    use crate::search::{self, Board, Kind, Progress, Strategy};
    use std::sync::Arc;

    #[test]
    fn refuses_a_frame_with_any_edge_changed() {
        for (system, goal) in [("S4", "p -> []<>p"), ("intuitionistic", "~p | ~~p")] {
            let question = Question { system: Some(system.into()), goals: vec![goal.into()], ..Question::default() };
            let system = Arc::new(System::new(Problem::from_question(&question).unwrap()));
            let board = Board::new(&system, Vec::new());
            let mut search = search::start(&Strategy { search: Kind::Kripke, ..Strategy::default() }, &board);
            let model = loop {
                match search.step() {
                    Progress::Model(model) => break model,
                    progress => assert!(matches!(progress, Progress::Working)),
                }
            };
            let kripke = model.kripke.clone().unwrap();
            assert!(is_algebra_of(&model, &kripke, &system.problem));
            for edge in Model::tuples(kripke.sees.len(), 2) {
                let mut changed = kripke.clone();
                changed.sees[edge[0]][edge[1]] ^= true;
                assert!(!is_algebra_of(&model, &changed, &system.problem), "{goal} {edge:?}");
            }
        }
    }
}
