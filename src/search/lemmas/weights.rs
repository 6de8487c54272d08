//! Which formulas a search keeps, and which it prefers.

use super::crowds::Crowds;
use super::resonators::Resonators;
use crate::problem::System;
use crate::search::{Board, Strategy};
use crate::term::{Flat, Index, Sort, Term, TermBuf};

/// Smaller subterms of a goal look like too much else.
const SMALLEST_SHAPE: usize = 5;
const LARGEST_SHAPE: usize = 64;
const MAX_SHAPES_OF_A_SIZE: usize = 16;
/// No limit on size goes past this, unless the input is larger.
const MAX_SIZE: usize = 20_000;

/// What a formula's weight mostly rests on. A measure that weighs nothing may be left at 0.
#[derive(Clone, Copy)]
pub struct Measures {
    pub cells: usize,
    pub variables: u32,
    pub height: u32,
    /// The symbols with one argument.
    pub unary: u32,
}

pub struct Weights {
    pub size_limit: usize,
    height_limit: u32,
    variable_limit: u32,
    per_cell: i32,
    per_level: i32,
    per_variable: i32,
    per_unary: i32,
    per_doubling: i32,
    crowds: Crowds,
    discount: i32,
    /// Subterms of the goals, by their number of cells.
    shapes: Vec<Vec<TermBuf>>,
    axiom_discount: i32,
    /// The formulas of the axioms, if they are discounted.
    axioms: Vec<TermBuf>,
    resonance: i32,
    resonators: Resonators,
    banned: Vec<TermBuf>,
    hints: Vec<TermBuf>,
    hint_index: Index,
    pub largest_hint: usize,
}

impl Weights {
    /// Limits are multiples of what `input` and the goals have.
    pub fn new<'a>(strategy: &Strategy, board: &'a Board, input: impl Iterator<Item = &'a Term>) -> Self {
        let goals = || board.open_targets(false).map(|target| &board.targets[target][..]);
        let laws = board.open_targets(strategy.basis).filter(|&target| target >= board.system.targets.len());

        let (mut size, mut height, mut variables) = (2, 2, 2);
        for term in input.chain(goals()) {
            (size, height) = (term.len().max(size), term.height().max(height));
            variables = term.variable_count().max(variables);
        }

        let mut shapes = vec![Vec::new(); LARGEST_SHAPE + 1];
        for shape in goals().filter(|_| strategy.goal_discount > 0).flat_map(|goal| goal.subterms().skip(1)) {
            if let Some(alike) = shapes.get_mut(shape.len()).filter(|alike| alike.len() < MAX_SHAPES_OF_A_SIZE)
                && shape.len() >= SMALLEST_SHAPE
                && !alike.iter().any(|other| other == shape)
            {
                alike.push(shape.to_vec());
            }
        }
        let mut weights = Self {
            size_limit: ((size as f64 * strategy.size_limit) as usize).min(MAX_SIZE.max(4 * size)),
            height_limit: (f64::from(height) * strategy.height_limit) as u32,
            variable_limit: (f64::from(variables) * strategy.variable_limit) as u32,
            per_cell: strategy.size_weight,
            per_level: strategy.height_weight,
            per_variable: strategy.variable_weight,
            per_unary: strategy.unary_weight,
            per_doubling: strategy.crowd_weight,
            crowds: Crowds::default(),
            discount: strategy.goal_discount,
            largest_hint: 0,
            shapes,
            axiom_discount: strategy.axiom_discount,
            axioms: if strategy.axiom_discount > 0 { axiom_formulas(&board.system) } else { Vec::new() },
            resonance: strategy.resonance,
            resonators: if strategy.resonance > 0 { Resonators::of(board) } else { Resonators::default() },
            banned: banned_formulas(strategy, &board.system),
            hints: Vec::new(),
            hint_index: Index::default(),
        };
        weights.add_hints(laws.map(|law| &board.targets[law]).chain(&board.hints).cloned());
        weights
    }

    pub fn add_hints(&mut self, hints: impl Iterator<Item = TermBuf>) {
        for hint in hints {
            self.largest_hint = self.largest_hint.max(hint.len());
            self.hint_index.insert(&hint, self.hints.len() as u32);
            self.hints.push(hint);
        }
    }

    /// Makes the likes of a new lemma heavier.
    pub fn note(&mut self, theorem: &Term) {
        if self.per_doubling != 0 {
            self.crowds.add(theorem);
        }
    }

    /// What two more cells weigh, at about the most.
    pub fn stride(&self) -> u32 {
        (2 * self.per_cell + self.per_variable.max(0) + self.per_level.max(0) / 2) as u32
    }

    /// The most cells that a formula within the limits and within a weight can have.
    pub fn largest_within(&self, weight: u32) -> usize {
        let only_adds = self.per_level.min(self.per_variable).min(self.per_unary) >= 0;
        if !only_adds || self.discount > 0 || self.axiom_discount > 0 {
            return self.size_limit;
        }
        self.size_limit.min((weight.saturating_add(self.resonance as u32) / self.per_cell as u32) as usize)
    }

    /// The limits that are not worth testing on every candidate.
    pub fn allows(&self, theorem: &Term) -> bool {
        // The first two cells are the predicate and the whole formula.
        let occurs = |banned: &TermBuf| theorem.subterms().skip(2).any(|part| banned.subsumes(part));
        (theorem.len() as u32 <= self.height_limit || theorem.height() <= self.height_limit)
            && !self.banned.iter().any(occurs)
    }

    /// Roughly the time that a result takes with these weights, in halves of what it takes with the plainest.
    pub fn effort(&self) -> u64 {
        2 + u64::from(self.per_doubling != 0) + 3 * u64::from(self.discount != 0 || self.axiom_discount != 0)
    }

    pub fn counts_unary(&self) -> bool {
        self.per_unary != 0
    }

    #[inline]
    fn plain(&self, Measures { cells, variables, height, unary }: Measures) -> i32 {
        self.per_cell * cells as i32
            + self.per_variable * variables as i32
            + self.per_level * height as i32
            + self.per_unary * unary as i32
    }

    /// No formula with these measures is lighter.
    #[inline]
    pub fn least(&self, measures: Measures) -> u32 {
        if measures.cells <= self.largest_hint {
            return 0;
        }
        let discounts = (self.discount + self.axiom_discount) * measures.cells as i32 + self.resonance;
        (self.plain(measures) - discounts).max(0) as u32
    }

    /// Nothing for a theorem with too many variables, and 0 for one that subsumes a hint.
    #[inline]
    pub fn weigh(&self, theorem: &Term, variables: u32, work: &mut u64) -> Option<u32> {
        let height = if self.per_level != 0 { theorem.height() } else { 0 };
        let is_unary = |pair: &&Term| pair[0].span() == pair[1].span() + 1;
        let unary = if self.counts_unary() { theorem.windows(2).filter(is_unary).count() as u32 } else { 0 };
        self.weigh_measured(theorem, Measures { cells: theorem.len(), variables, height, unary }, work)
    }

    #[inline]
    pub fn weigh_measured(&self, theorem: &Term, measures: Measures, work: &mut u64) -> Option<u32> {
        if theorem.len() <= self.largest_hint
            && self.hint_index.any_unifiable(theorem, work, |hint| theorem.subsumes(&self.hints[hint as usize]))
        {
            return Some(0);
        }
        let mut weight = self.plain(measures);
        if self.per_doubling != 0 {
            *work += 4 + theorem.len() as u64 / 4;
            weight += self.per_doubling * self.crowds.doublings(theorem) as i32;
        }
        if self.discount != 0 {
            let is_like_goal =
                |part: &Term| self.shapes.get(part.len()).into_iter().flatten().any(|it| part.subsumes(it));
            weight -= self.discount * cells_inside(theorem, is_like_goal);
        }
        if self.axiom_discount != 0 {
            let is_axiom =
                |part: &Term| self.axioms.iter().any(|axiom| axiom.len() == part.len() && axiom.subsumes(part));
            weight -= self.axiom_discount * cells_inside(theorem, is_axiom);
        }
        if self.resonance != 0 && self.resonators.resonate_with(theorem) {
            weight -= self.resonance;
        }
        (measures.variables <= self.variable_limit).then_some(weight.max(1) as u32)
    }
}

/// The cells of the outermost subterms that pass a test, but for the first of each.
#[inline]
fn cells_inside(theorem: &Term, passes: impl Fn(&Term) -> bool) -> i32 {
    let (mut at, mut covered) = (1, 0);
    while at < theorem.len() {
        let subterm = theorem.at(at);
        if subterm.len() >= SMALLEST_SHAPE && passes(subterm) {
            covered += subterm.len() - 1;
            at += subterm.len();
        } else {
            at += 1;
        }
    }
    covered as i32
}

fn axiom_formulas(system: &System) -> Vec<TermBuf> {
    system.axioms().flat_map(|(_, axiom)| axiom.cells.arguments()).map(Flat::normalized).collect()
}

fn banned_formulas(strategy: &Strategy, system: &System) -> Vec<TermBuf> {
    let (Some(calculus), symbols) = (&system.calculus, &system.problem.symbols) else { return Vec::new() };
    let unary =
        || symbols.iter().filter(|&symbol| symbols.arity(symbol) == 1 && symbols.sort(symbol) == Sort::Function);
    let mut banned = Vec::new();
    for pattern in &strategy.banned {
        match pattern.formula(calculus, None) {
            Some(formula) => banned.push(formula),
            None => banned.extend(unary().filter_map(|negation| pattern.formula(calculus, Some(negation)))),
        }
    }
    banned.iter().map(|formula| formula.normalized()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::portfolio::schedule;
    use crate::problem::Problem;
    use std::sync::Arc;

    /// The weights under some keys, in a system with the first formula as its axiom, and the formulas as atoms.
    fn weights(keys: &str, formulas: &[&str]) -> (Weights, Vec<TermBuf>) {
        let system = |axioms| Arc::new(System::new(Problem::from_formulas(axioms, &["CNpNNCpp"]).unwrap()));
        let atoms: Vec<_> = system(formulas).axioms().map(|(_, axiom)| axiom.cells.clone()).collect();
        let strategy = &schedule::parse(&format!("[[strategy]]\n{keys}"), "test").unwrap()[0];
        (Weights::new(strategy, &Board::new(&system(&formulas[..1]), Vec::new()), [].into_iter()), atoms)
    }

    #[test]
    fn a_ban_holds_for_instances_inside_a_formula() {
        let (weights, atoms) = weights("banned = ['Epp', 'NNp']", &["CNpq", "Cpp", "CpCNqNq", "CpNNCqr", "CpCqNq"]);
        assert_eq!(atoms.iter().map(|atom| weights.allows(atom)).collect::<Vec<_>>(), [true, true, false, false, true]);
    }

    #[test]
    fn a_copy_of_an_axiom_weighs_as_one_cell() {
        let (weights, atoms) = weights("axiom_discount = 2", &["CpCNpq", "CrCpCNpq", "CrCpCNqq", "Crs"]);
        let weigh = |number: usize| weights.weigh(&atoms[number], atoms[number].variable_count(), &mut 0).unwrap();
        assert_eq!([1, 2, 3].map(weigh), [8, 18, 8]);
        assert!(weights.least(Measures { cells: atoms[1].len(), variables: 3, height: 0, unary: 0 }) <= 8);
    }
}
