//! Three ways to see that an equation is redundant although its sides have different normal forms.

use super::Simplifier;
use crate::search::superposition::active::Active;
use crate::search::superposition::clause::Signed;
use crate::search::superposition::infer::State;
use crate::term::{Cell, Flat, Symbol, Term, TermBuf, apply, mix};

/// Six variables have 4,683 orders.
const MAX_VARIABLES: u32 = 5;
const MAX_STEPS: usize = 300;
/// The length of `f(X,f(Y,Z))`. Associativity, commutativity and their one extension must stay.
const AC_AXIOM_SIDE: usize = 5;

impl Simplifier {
    /// Whether the sides of a positive unit equation rewrite to one term, with the variables' values in the order of
    /// the given numbers. No side on the way may fail `is_allowed`.
    fn joins(
        &mut self,
        equation: &Term,
        numbers: &[u32],
        state: &mut State,
        is_allowed: impl Fn(&Term, &mut State) -> bool,
    ) -> bool {
        self.room.clear();
        self.room.extend(
            equation.iter().map(|&cell| cell.as_variable().map_or(cell, |v| Cell::variable(numbers[v as usize]))),
        );
        self.rewriter.start(&self.room);
        for _ in 0..MAX_STEPS {
            state.order.ranks_variables = true;
            let rule = self.rewriter.step(&mut self.room, &state.active, &mut state.order);
            state.order.ranks_variables = false;
            let Some(rule) = rule else { break };
            if !state.active[rule.clause].splits.is_empty()
                || self.room.len() > state.substitution.limit
                || !is_allowed(&self.room, state)
            {
                return false;
            }
        }
        self.room.equation().is_some_and(|(left, right)| left == right)
    }

    /// Martin and Nipkow's test: the sides join however the variables' values are ordered, or equal.
    pub fn is_ground_joinable(&mut self, equation: &Active, state: &mut State) -> bool {
        if !(2..=MAX_VARIABLES).contains(&equation.variables) {
            return false;
        }
        let count = equation.variables as usize;
        // Orders without ties come first, since they fail soonest.
        (1..=equation.variables).rev().all(|classes| {
            let mut numbers = vec![0; count];
            loop {
                let is_onto = (0..classes).all(|class| numbers.contains(&class));
                if is_onto && !self.joins(&equation.cells, &numbers, state, |_, _| true) {
                    return false;
                }
                let Some(place) = numbers.iter().position(|&number| number + 1 < classes) else { return true };
                numbers[..place].fill(0);
                numbers[place] += 1;
            }
        })
    }

    /// Bachmair and Dershowitz's test: the sides of a critical pair join by terms that are all below its peak.
    /// The two must number their variables alike.
    pub fn is_connected(&mut self, pair: &Term, peak: &Term, state: &mut State) -> bool {
        let count = pair.variable_count().max(peak.variable_count());
        let orders: [Vec<u32>; 2] = [(0..count).collect(), (0..count).rev().collect()];
        orders.iter().any(|numbers| {
            let peak = peak.map_leaves(|cell| cell.as_variable().map_or(cell, |v| Cell::variable(numbers[v as usize])));
            self.joins(pair, numbers, state, |literal, state| {
                literal.atom().arguments().all(|side| state.order.is_greater(&peak, side))
            })
        })
    }
}

/// The symbols that active equations have shown to be associative and commutative.
#[derive(Clone, Default)]
pub struct Permutative {
    commutative: Vec<Symbol>,
    associative: Vec<Symbol>,
    both: Vec<Symbol>,
}

impl Permutative {
    pub fn note(&mut self, clause: &Active) {
        let is_plain = clause.is_unit() && clause.cells.is_positive() && clause.splits.is_empty();
        let Some((left, right)) = clause.cells.equation().filter(|(left, _)| is_plain && left.len() <= AC_AXIOM_SIDE)
        else {
            return;
        };
        let Some(symbol) = left[0].symbol() else { return };
        let [x, y, z] = [0, 1, 2].map(|number| vec![Cell::variable(number)]);
        let f = |left: &TermBuf, right: &TermBuf| apply(symbol, [left, right]);
        let says = |s: TermBuf, t: TermBuf| left == s && right == t || left == t && right == s;
        if says(f(&x, &y), f(&y, &x)) {
            self.commutative.push(symbol);
        } else if says(f(&f(&x, &y), &z), f(&x, &f(&y, &z))) {
            self.associative.push(symbol);
        }
        self.both = self.commutative.iter().copied().filter(|symbol| self.associative.contains(symbol)).collect();
    }

    /// Whether a clause has a positive equation that holds by these laws, and is larger than they are. Hashes
    /// decide, so this is for searches that claim no saturation afterwards.
    pub fn is_tautology(&self, clause: &Term) -> bool {
        let equations = clause.terms().filter(|literal| literal.is_positive()).filter_map(Signed::equation);
        !self.both.is_empty()
            && equations
                .filter(|(left, right)| left.len() == right.len() && left.len() > AC_AXIOM_SIDE)
                .any(|(left, right)| self.hash(left) == self.hash(right))
    }

    /// The same for terms that are equal by the laws.
    fn hash(&self, term: &Term) -> u64 {
        // For each finished subterm its head, its hash, and for a permutative head the sum over its operands.
        let mut done: Vec<(Cell, u64, u64)> = Vec::new();
        for subterm in term.subterms().rev() {
            let (head, first) = (subterm[0], done.len() - subterm.arguments().count());
            let arguments = done.drain(first..);
            let sum = if head.symbol().is_some_and(|symbol| self.both.contains(&symbol)) {
                arguments
                    .map(|(inner, hash, sum)| if inner.code() == head.code() { sum } else { hash })
                    .fold(0, u64::wrapping_add)
            } else {
                arguments.map(|(_, hash, _)| hash).fold(1, mix)
            };
            done.push((head, mix(mix(sum, head.code() as u64), sum >> 32).rotate_left(31), sum));
        }
        done[0].1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Strategy;
    use crate::search::superposition::tests::Reader;

    const AC: [&str; 3] = ["f(X,Y) = f(Y,X)", "f(f(X,Y),Z) = f(X,f(Y,Z))", "f(X,f(Y,Z)) = f(Y,f(X,Z))"];

    #[test]
    fn permutations_are_ground_joinable_and_hold_by_the_laws() {
        let (mut reader, mut permutative) = (Reader::default(), Permutative::default());
        let mut state = reader.state(&AC, &Strategy::default());
        state.active.live().for_each(|clause| permutative.note(clause));
        for (equation, expected) in
            [("f(X,f(Y,f(Z,W))) = f(W,f(Z,f(X,Y)))", true), ("f(X,f(Y,f(Z,Z))) = f(Z,f(X,f(Y,Y)))", false)]
        {
            let equation = Active::new(&reader.draft(equation), &mut state.order);
            assert_eq!(Simplifier::default().is_ground_joinable(&equation, &mut state), expected);
            assert_eq!(permutative.is_tautology(&equation.cells), expected);
        }
        assert!(!permutative.is_tautology(&reader.clause(AC[2])));
    }

    #[test]
    fn a_pair_is_connected_only_below_its_peak() {
        let mut reader = Reader::default();
        let (mut state, pair) =
            (reader.state(&AC, &Strategy::default()), reader.clause("g(f(X,f(Y,Z))) = g(f(Z,f(Y,X)))"));
        for (peak, expected) in [("g(g(f(X,f(Y,Z))))", true), ("g(f(X,f(Y,Z)))", false)] {
            assert_eq!(Simplifier::default().is_connected(&pair, &reader.term(peak), &mut state), expected);
        }
    }
}
