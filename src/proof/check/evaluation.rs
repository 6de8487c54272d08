//! Checks a model by evaluating the input formulas in it.
//!
//! Two things keep that short. A variable gets a value only if the formula's is still open without it, and of elements
//! that the tables do not tell apart where the variable stands, it gets only one.

use super::distinctness::is_distinct_predicate;
use crate::problem::{Connective, Formula, Problem, Quantifier, Step};
use crate::proof::Model;
use crate::term::{Flat, Head, Symbol, Symbols, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Whether the conjectures, taken together, are false in the model, and everything else is true. Nothing if that takes
/// the values of more than so many terms.
pub fn model(model: &Model, problem: &Problem, terms: u64) -> Option<bool> {
    let is_foreign = |kripke| !super::forcing::is_algebra_of(model, kripke, problem);
    if problem.has_distinct_constants || model.kripke.as_ref().is_some_and(is_foreign) {
        return Some(false);
    }
    let mut evaluation = Evaluation::new(model, &problem.symbols, terms);
    let (conjectures, axioms): (Vec<_>, Vec<_>) = problem.inputs().partition(|step| step.is_conjecture());
    let mut all_hold = |steps: &[&Step]| {
        steps.iter().try_fold(true, |all, step| Some(all && evaluation.of_closed(&step.body.formula())?))
    };
    Some(all_hold(&axioms)? && (conjectures.is_empty() || !all_hold(&conjectures)?))
}

/// An argument of a symbol.
type Place = (Symbol, usize);

/// Whether quantifiers run through the elements, or leave their variables without a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Full,
    Glance,
}

struct Evaluation<'a> {
    model: &'a Model,
    symbols: &'a Symbols,
    /// By the variable's number.
    values: Vec<Option<usize>>,
    choices: FxHashMap<u32, Rc<[usize]>>,
    /// For each element, the first that the symbol takes for the same in this place.
    likes: FxHashMap<Place, Vec<usize>>,
    terms_left: u64,
}

impl<'a> Evaluation<'a> {
    fn new(model: &'a Model, symbols: &'a Symbols, terms_left: u64) -> Self {
        let (values, choices, likes) = Default::default();
        Self { model, symbols, values, choices, likes, terms_left }
    }

    fn of_closed(&mut self, formula: &Formula) -> Option<bool> {
        let mut places: FxHashMap<u32, FxHashSet<Place>> = FxHashMap::default();
        for term in formula.atoms().into_iter().flat_map(Flat::subterms) {
            let Some(symbol) = term[0].symbol() else { continue };
            let compares = symbol == Symbol::EQUAL || is_distinct_predicate(term, self.symbols);
            for (number, argument) in term.arguments().enumerate() {
                let place = if compares { (Symbol::EQUAL, 0) } else { (symbol, number) };
                argument[0]
                    .as_variable()
                    .into_iter()
                    .for_each(|variable| _ = places.entry(variable).or_default().insert(place));
            }
        }
        self.values = vec![None; places.keys().max().map_or(0, |&highest| highest as usize + 1)];
        self.choices = places.into_iter().map(|(variable, places)| (variable, self.unlike_elements(&places))).collect();
        self.holds(formula, Depth::Full)
    }

    fn unlike_elements(&mut self, places: &FxHashSet<Place>) -> Rc<[usize]> {
        let size = self.model.size;
        for &(symbol, number) in places {
            self.likes.entry((symbol, number)).or_insert_with(|| {
                if symbol == Symbol::EQUAL {
                    return (0..size).collect();
                }
                let stride = size.pow((self.symbols.arity(symbol) - 1 - number) as u32);
                let slice = |element: usize| self.model.tables[&symbol].chunks(stride).skip(element).step_by(size);
                let first_like =
                    |element| (0..element).find(|&other| slice(other).eq(slice(element))).unwrap_or(element);
                (0..size).map(first_like).collect()
            });
        }
        let mut seen = FxHashSet::default();
        let likes = |element: usize| places.iter().map(|place| self.likes[place][element]).collect::<Vec<_>>();
        (0..size).filter(|&element| seen.insert(likes(element))).collect()
    }

    /// Nothing if a variable has no value yet, or the work is used up.
    fn value(&mut self, term: &Term) -> Option<usize> {
        self.terms_left = self.terms_left.checked_sub(1)?;
        match term[0].head() {
            Head::Variable(variable) => self.values[variable as usize],
            Head::Symbol(Symbol::FALSE) => Some(0),
            Head::Symbol(Symbol::TRUE) => Some(1),
            Head::Symbol(Symbol::EQUAL) => {
                let (left, right) = term.sides()?;
                Some(usize::from(self.value(left)? == self.value(right)?))
            }
            Head::Symbol(symbol) => {
                let size = self.model.size;
                let entry =
                    term.arguments().try_fold(0, |entry, argument| Some(entry * size + self.value(argument)?))?;
                Some(self.model.tables[&symbol][entry])
            }
        }
    }

    /// In Kleene's logic of three values.
    fn holds(&mut self, formula: &Formula, depth: Depth) -> Option<bool> {
        match formula {
            Formula::Atom(atom) if is_distinct_predicate(atom, self.symbols) => {
                let mut seen = FxHashSet::default();
                atom.arguments().try_fold(true, |all, argument| Some(all & seen.insert(self.value(argument)?)))
            }
            Formula::Atom(atom) => Some(self.value(atom)? == 1),
            Formula::Not(inner) => Some(!self.holds(inner, depth)?),
            Formula::And(parts) => decided_by(false, parts.iter().map(|part| self.holds(part, depth))),
            Formula::Or(parts) => decided_by(true, parts.iter().map(|part| self.holds(part, depth))),
            Formula::Binary(connective, sides) => {
                // The rest are disjunctions or conjunctions of their sides, under these signs.
                let (decisive, signs) = match connective {
                    Connective::Iff | Connective::Xor => {
                        let are_alike = self.holds(&sides[0], depth)? == self.holds(&sides[1], depth)?;
                        return Some(are_alike == (*connective == Connective::Iff));
                    }
                    Connective::Implies => (true, [false, true]),
                    Connective::ImpliedBy => (true, [true, false]),
                    Connective::Nand => (true, [false, false]),
                    Connective::Nor => (false, [false, false]),
                };
                decided_by(decisive, sides.iter().zip(signs).map(|(side, sign)| Some(self.holds(side, depth)? == sign)))
            }
            Formula::Quantified(_, _, body) if depth == Depth::Glance => self.holds(body, depth),
            Formula::Quantified(quantifier, bound, body) => {
                self.quantified(*quantifier == Quantifier::Exists, bound, body)
            }
        }
    }

    /// The reader gives each binder variables of its own, so none hides another.
    fn quantified(&mut self, decisive: bool, bound: &[u32], body: &Formula) -> Option<bool> {
        let Some((variable, rest)) = bound.split_first() else { return self.holds(body, Depth::Full) };
        let Some(choices) = self.choices.get(variable).cloned() else { return self.quantified(decisive, rest, body) };
        if !rest.is_empty()
            && choices.len() > 1
            && let Some(early) = self.holds(body, Depth::Glance)
        {
            return Some(early);
        }
        let mut result = Some(!decisive);
        for &element in choices.iter() {
            self.values[*variable as usize] = Some(element);
            result = self.quantified(decisive, rest, body);
            if result != Some(!decisive) {
                break;
            }
        }
        self.values[*variable as usize] = None;
        result
    }
}

/// A disjunction if one true case decides, and a conjunction if a false one does.
fn decided_by(decisive: bool, cases: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(!decisive);
    for case in cases {
        match case {
            Some(value) if value == decisive => return case,
            Some(_) => {}
            None => result = None,
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::tests::random_formula;

    fn plainly_holds(formula: &Formula, model: &Model, values: &mut FxHashMap<u32, usize>) -> bool {
        let mut part = |number: usize| plainly_holds(&formula.parts()[number], model, values);
        match formula {
            Formula::Atom(atom) if atom[0].symbol().unwrap().is_builtin() => atom.is(Symbol::TRUE),
            Formula::Atom(atom) => {
                let value = |cell: &crate::term::Cell| {
                    cell.symbol().map_or_else(|| values[&cell.as_variable().unwrap()], |c| model.value(c, []))
                };
                model.value(atom[0].symbol().unwrap(), atom[1..].iter().map(value)) == 1
            }
            Formula::Not(_) => !part(0),
            Formula::And(_) => part(0) && part(1),
            Formula::Or(_) => part(0) || part(1),
            Formula::Binary(connective, _) => {
                let table = [0b1011, 0b1101, 0b1001, 0b0110, 0b0001, 0b0111][*connective as usize];
                table >> (2 * u8::from(part(0)) + u8::from(part(1))) & 1 == 1
            }
            Formula::Quantified(quantifier, bound, body) => {
                let mut cases = Model::tuples(model.size, bound.len()).map(|tuple| {
                    values.extend(bound.iter().copied().zip(tuple));
                    plainly_holds(body, model, values)
                });
                if *quantifier == Quantifier::All { cases.all(|holds| holds) } else { cases.any(|holds| holds) }
            }
        }
    }

    #[test]
    fn it_agrees_with_trying_every_tuple() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..2_000 {
            let text =
                format!("fof(a,axiom,{} [X0,X1,X2] : {}).", ["!", "?"][rng.usize(..2)], random_formula(&mut rng, 3, 3));
            let problem = Problem::from_tptp(&text).unwrap();
            let table = |symbol| {
                (symbol, (0..3_usize.pow(problem.symbols.arity(symbol) as u32)).map(|_| rng.usize(..4) / 3).collect())
            };
            let interpretation = Model { size: 3, tables: problem.symbols.iter().map(table).collect(), kripke: None };
            let expected = plainly_holds(&problem.steps[0].body.formula(), &interpretation, &mut FxHashMap::default());
            assert_eq!(model(&interpretation, &problem, u64::MAX), Some(expected), "{text}");
            assert_eq!(model(&interpretation, &problem, 0), None);
        }
    }
}
