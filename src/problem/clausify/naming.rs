//! Names subformulas whose clauses would multiply.

use crate::problem::{Connective, Formula, Quantifier};
use crate::term::{Cell, Sort, Symbols, apply};

/// Once so many parts of a formula have been named, the rest are named without counting again, which is quadratic.
const RECOUNTS: usize = 64;

/// The signs under which a subformula occurs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Polarity {
    Positive,
    Negative,
    Both,
}

impl Polarity {
    fn flipped(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
            Self::Both => Self::Both,
        }
    }

    /// That of a formula's part number `part`.
    pub fn inside(self, formula: &Formula, part: usize) -> Self {
        use Connective::{Iff, ImpliedBy, Implies, Nand, Nor, Xor};
        match (formula, part) {
            (Formula::Binary(Iff | Xor, _), _) => Self::Both,
            (Formula::Not(_) | Formula::Binary(Nor | Nand, _), _) => self.flipped(),
            (Formula::Binary(Implies, _), 0) | (Formula::Binary(ImpliedBy, _), 1) => self.flipped(),
            _ => self,
        }
    }
}

/// How many clauses a formula gives, and how many its negation gives.
#[derive(Clone, Copy)]
struct Count(u64, u64);

const ATOM: Count = Count(1, 1);

impl Count {
    fn not(self) -> Self {
        Self(self.1, self.0)
    }

    fn or(self, other: Self) -> Self {
        Self(self.0.saturating_mul(other.0), self.1.saturating_add(other.1))
    }

    fn and(self, other: Self) -> Self {
        self.not().or(other.not()).not()
    }

    fn under(self, polarity: Polarity) -> u64 {
        match polarity {
            Polarity::Positive => self.0,
            Polarity::Negative => self.1,
            Polarity::Both => self.0.max(self.1),
        }
    }

    fn of(formula: &Formula, parts: &[Count]) -> Self {
        let iff = || parts[0].not().or(parts[1]).and(parts[0].or(parts[1].not()));
        match formula {
            Formula::Atom(_) => ATOM,
            Formula::Not(_) => parts[0].not(),
            Formula::Quantified(..) => parts[0],
            Formula::And(_) => parts.iter().copied().reduce(Self::and).unwrap_or(ATOM),
            Formula::Or(_) => parts.iter().copied().reduce(Self::or).unwrap_or(ATOM),
            Formula::Binary(Connective::Implies, _) => parts[0].not().or(parts[1]),
            Formula::Binary(Connective::ImpliedBy, _) => parts[0].or(parts[1].not()),
            Formula::Binary(Connective::Nor, _) => parts[0].or(parts[1]).not(),
            Formula::Binary(Connective::Nand, _) => parts[0].and(parts[1]).not(),
            Formula::Binary(Connective::Iff, _) => iff(),
            Formula::Binary(Connective::Xor, _) => iff().not(),
        }
    }
}

pub struct Definition {
    pub variables: Vec<u32>,
    pub atom: Formula,
    pub meaning: Formula,
    pub polarity: Polarity,
}

impl Definition {
    pub fn joined_by(&self, connective: Connective) -> Formula {
        Formula::Binary(connective, Box::new([self.atom.clone(), self.meaning.clone()]))
            .quantified(Quantifier::All, self.variables.clone())
    }
}

/// Replaces subformulas by new atoms, and returns their definitions, inner ones first.
pub fn name_subformulas(formula: &mut Formula, max_product: u32, symbols: &mut Symbols) -> Vec<Definition> {
    let mut namer = Namer { max_product: max_product.into(), symbols, definitions: Vec::new() };
    namer.visit(formula, Polarity::Positive);
    namer.definitions
}

struct Namer<'a> {
    max_product: u64,
    symbols: &'a mut Symbols,
    definitions: Vec<Definition>,
}

impl Namer<'_> {
    fn visit(&mut self, formula: &mut Formula, polarity: Polarity) -> Count {
        let polarities: Vec<_> = (0..formula.parts().len()).map(|part| polarity.inside(formula, part)).collect();
        let parts = formula.parts_mut().iter_mut().zip(&polarities);
        let mut counts: Vec<_> = parts.map(|(part, &polarity)| self.visit(part, polarity)).collect();
        // Where clause sets are only joined, the count is the sum of the parts' and there is nothing to gain.
        let is_sum = Count::of(formula, &vec![ATOM; counts.len()]).under(polarity) == counts.len() as u64
            && polarity != Polarity::Both
            && !polarities.contains(&Polarity::Both);
        if counts.len() < 2 || is_sum {
            return Count::of(formula, &counts);
        }
        let mut largest_first: Vec<usize> = (0..counts.len()).collect();
        largest_first.sort_by_key(|&number| std::cmp::Reverse(counts[number].under(polarities[number])));
        for (rank, number) in largest_first.into_iter().enumerate() {
            let multiplies = counts[number].under(polarities[number]) > 1;
            if multiplies && rank < RECOUNTS && Count::of(formula, &counts).under(polarity) <= self.max_product {
                break;
            }
            let part = &mut formula.parts_mut()[number];
            if multiplies || self.max_product == 0 && is_quantified(part) {
                self.name(part, polarities[number]);
                counts[number] = ATOM;
            }
        }
        Count::of(formula, &counts)
    }

    fn name(&mut self, part: &mut Formula, polarity: Polarity) {
        let variables: Vec<u32> = part.free_variables().into_iter().collect();
        let predicate = self.symbols.fresh("sP", variables.len(), Sort::Predicate);
        let atom = Formula::Atom(apply(predicate, variables.iter().map(|&number| [Cell::variable(number)])));
        let meaning = std::mem::replace(part, atom.clone());
        self.definitions.push(Definition { variables, atom, meaning, polarity });
    }
}

fn is_quantified(formula: &Formula) -> bool {
    match formula {
        Formula::Not(inner) => is_quantified(inner),
        _ => matches!(formula, Formula::Quantified(..)),
    }
}
