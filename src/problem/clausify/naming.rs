//! Names subformulas whose clauses would multiply.

use crate::problem::{Connective, Formula, Quantifier};
use crate::term::{Cell, Sort, Symbols, apply};

/// A product of clause sets is formed only up to this size.
const MAX_PRODUCT: u64 = 32;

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
    fn inside(self, formula: &Formula, part: usize) -> Self {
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
pub fn name_subformulas(formula: &mut Formula, symbols: &mut Symbols) -> Vec<Definition> {
    let mut definitions = Vec::new();
    visit(formula, Polarity::Positive, symbols, &mut definitions);
    definitions
}

fn visit(formula: &mut Formula, polarity: Polarity, symbols: &mut Symbols, definitions: &mut Vec<Definition>) -> Count {
    let polarities: Vec<_> = (0..formula.parts().len()).map(|part| polarity.inside(formula, part)).collect();
    let parts = formula.parts_mut().iter_mut().zip(&polarities);
    let mut counts: Vec<_> = parts.map(|(part, &polarity)| visit(part, polarity, symbols, definitions)).collect();
    // Where clause sets are only joined, the count is the sum of the parts' and there is nothing to gain.
    let is_sum = Count::of(formula, &vec![ATOM; counts.len()]).under(polarity) == counts.len() as u64
        && polarity != Polarity::Both
        && !polarities.contains(&Polarity::Both);
    if counts.len() > 1 && !is_sum && Count::of(formula, &counts).under(polarity) > MAX_PRODUCT {
        for (number, part) in formula.parts_mut().iter_mut().enumerate() {
            if counts[number].under(polarities[number]) > 1 {
                let variables: Vec<u32> = part.free_variables().into_iter().collect();
                let predicate = symbols.fresh("sP", variables.len(), Sort::Predicate);
                let atom = Formula::Atom(apply(predicate, variables.iter().map(|&number| [Cell::variable(number)])));
                let meaning = std::mem::replace(part, atom.clone());
                definitions.push(Definition { variables, atom, meaning, polarity: polarities[number] });
                counts[number] = ATOM;
            }
        }
    }
    Count::of(formula, &counts)
}
