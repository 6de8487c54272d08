//! Sorts that the clauses imply, each of which may have a size of its own, after Claessen and Sörensson.

use crate::problem::Literal;
use crate::term::{Flat, Head, Sort as Kind, Symbol, Symbols, Term};
use std::collections::BTreeMap;

pub type SortId = usize;

pub struct Signature {
    pub arguments: Vec<SortId>,
    /// Nothing for a predicate.
    pub result: Option<SortId>,
}

#[derive(Clone, Copy, Default)]
pub struct Sort {
    /// Whether a positive equation has a variable of it as a side. If not, any element can be copied, so that the
    /// sort may be smaller than the domain.
    pub fills_domain: bool,
    constants: usize,
    has_functions: bool,
}

impl Sort {
    /// No model needs more elements of it.
    pub fn bound(self) -> usize {
        if self.has_functions { usize::MAX } else { self.constants.max(1) }
    }
}

pub struct Sorts {
    pub all: Vec<Sort>,
    /// Of the symbols that the clauses have.
    pub signatures: BTreeMap<Symbol, Signature>,
    /// For each clause, by the variable's number.
    pub variables: Vec<Vec<SortId>>,
}

/// The places where terms stand, in classes that must have one sort.
#[derive(Default)]
struct Places {
    links: Vec<usize>,
    /// The place of each symbol's value. Those of its arguments follow.
    symbols: BTreeMap<Symbol, usize>,
}

impl Places {
    fn add(&mut self, count: usize) -> usize {
        let first = self.links.len();
        self.links.extend(first..first + count);
        first
    }

    fn class(&mut self, mut place: usize) -> usize {
        while self.links[place] != place {
            self.links[place] = self.links[self.links[place]];
            place = self.links[place];
        }
        place
    }

    fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.class(one), self.class(other));
        self.links[one] = other;
    }

    /// `variables` is the place of the clause's first variable.
    fn of(&mut self, term: &Term, variables: usize) -> usize {
        match term[0].head() {
            Head::Variable(variable) => variables + variable as usize,
            Head::Symbol(symbol) => self.symbols.get(&symbol).copied().unwrap_or_else(|| {
                let place = self.add(1 + term.arguments().count());
                self.symbols.insert(symbol, place);
                place
            }),
        }
    }

    fn visit(&mut self, atom: &Term, variables: usize) {
        let mut terms = atom;
        if let Some((left, right)) = atom.sides() {
            let (left, right) = (self.of(left, variables), self.of(right, variables));
            self.join(left, right);
            terms = &atom[1..];
        }
        for term in terms.subterms() {
            let own = self.of(term, variables);
            for (number, argument) in (1..).zip(term.arguments()) {
                let value = self.of(argument, variables);
                self.join(own + number, value);
            }
        }
    }
}

impl Sorts {
    pub fn infer(clauses: &[Vec<Literal>], symbols: &Symbols) -> Self {
        let (mut places, mut variables, mut naked) = (Places::default(), Vec::new(), Vec::new());
        for clause in clauses {
            let count = clause.iter().map(|literal| literal.atom.variable_count()).max().unwrap_or(0) as usize;
            let first = places.add(count);
            variables.push(first..first + count);
            for literal in clause {
                places.visit(&literal.atom, first);
                if let Some((left, right)) = literal.atom.sides().filter(|_| literal.positive) {
                    naked.extend([left, right].iter().filter_map(|side| Some(first + side[0].as_variable()? as usize)));
                }
            }
        }
        let (used, mut ids) = (std::mem::take(&mut places.symbols), BTreeMap::new());
        let mut sort = |place: usize| {
            let next = ids.len();
            *ids.entry(places.class(place)).or_insert(next)
        };
        let mut signatures = BTreeMap::new();
        for (symbol, place) in used {
            let arguments = (1..=symbols.arity(symbol)).map(|number| sort(place + number)).collect();
            let result = (symbols.sort(symbol) == Kind::Function).then(|| sort(place));
            signatures.insert(symbol, Signature { arguments, result });
        }
        let variables = variables.into_iter().map(|range| range.map(&mut sort).collect()).collect();
        let naked: Vec<_> = naked.into_iter().map(sort).collect();
        let mut all = vec![Sort::default(); ids.len()];
        naked.into_iter().for_each(|sort| all[sort].fills_domain = true);
        for Signature { arguments, result } in signatures.values() {
            if let Some(result) = *result {
                all[result].constants += 1;
                all[result].has_functions |= !arguments.is_empty();
            }
        }
        Self { all, signatures, variables }
    }

    /// The next sizes to try, once no model was found for lack of elements in these sorts. Says false if there is none.
    pub fn grow(&self, sizes: &mut [usize], lacking: &[SortId]) -> bool {
        let can_grow = |&sort: &SortId| sizes[sort] < self.all[sort].bound();
        let lacking: Vec<_> = lacking.iter().copied().filter(can_grow).collect();
        let Some(least) = lacking.iter().map(|&sort| sizes[sort]).min() else { return false };
        for sort in lacking {
            sizes[sort] = sizes[sort].max(least + 1);
        }
        for (size, _) in sizes.iter_mut().zip(&self.all).filter(|(_, sort)| sort.fills_domain) {
            *size = (*size).max(least + 1);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Problem;

    #[test]
    fn sorts_grow_alone_unless_an_equation_counts_their_elements() {
        let text = "cnf(c,axiom,p(X,f(Y)) | ~p(a,Y)). cnf(c,axiom,X = u | X = v).";
        let problem = Problem::from_tptp(text).unwrap();
        let sorts = Sorts::infer(&[0, 1].map(|step| problem.literals(step).to_vec()), &problem.symbols);
        assert_eq!(sorts.variables, [vec![0, 1], vec![2]]);
        let mut sizes = [1; 3];
        assert!(!sorts.grow(&mut sizes, &[0]) && sorts.grow(&mut sizes, &[0, 1]));
        assert_eq!(sizes, [1, 2, 2]);
    }
}
