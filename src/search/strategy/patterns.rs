//! The D-terms with holes and the formulas that a strategy file may spell out.

use crate::problem::Calculus;
use crate::search::construct::Law;
use crate::term::{Cell, Symbol, TermBuf, apply};
use serde::Deserialize;

const MAX_LENGTH: usize = 200;
/// What the combinators do with their arguments.
const COMBINATORS: [(&str, &str); 3] = [("B", "D(x, D(y, z))"), ("C", "D(D(x, z), y)"), ("S", "D(D(x, z), D(y, z))")];
const LAWS: [(&str, Law); 6] =
    [("B", Law::B), ("C", Law::C), ("I", Law::I), ("K", Law::K), ("S", Law::S), ("W", Law::W)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Detachment,
    /// Counted from 0.
    Axiom(usize),
    Law(Law),
    /// Holes with one number take the same proof.
    Hole(usize),
}

/// A D-term with holes, in prefix order.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Context(pub Vec<Part>);

impl TryFrom<String> for Context {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let text = COMBINATORS.iter().find(|(name, _)| *name == text).map_or(&text[..], |(_, context)| context);
        let (mut parts, mut holes) = (Vec::new(), Vec::new());
        for word in text.split(['(', ')', ',', ' ']).filter(|word| !word.is_empty()) {
            let law = LAWS.iter().find(|(name, _)| *name == word);
            parts.push(match (word, word.parse::<usize>(), law) {
                ("D", ..) => Part::Detachment,
                (_, Ok(number @ 1..), _) => Part::Axiom(number - 1),
                (.., Some(&(_, law))) => Part::Law(law),
                _ if word == "_" || word.bytes().all(|letter| letter.is_ascii_lowercase()) => {
                    Part::Hole(holes.iter().position(|&hole| hole == word && word != "_").unwrap_or_else(|| {
                        holes.push(word);
                        holes.len() - 1
                    }))
                }
                _ => {
                    return Err("a schema is made of `D`, axiom numbers, holes and the laws B, C, I, K, S and W".into());
                }
            });
        }
        let arities = parts.iter().map(|&part| if part == Part::Detachment { 2 } else { 0 });
        if !is_one_term(arities) || parts.len() == 1 || holes.is_empty() {
            return Err(format!(
                "a schema is one D-term of at most {MAX_LENGTH} parts with a hole, such as `D(1, D(1, _))`"
            ));
        }
        Ok(Self(parts))
    }
}

/// A Polish formula in which `C` or `E` is the arrow of any calculus, and `N` any unary symbol.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Pattern(String);

impl TryFrom<String> for Pattern {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let arity = |letter| match letter {
            b'C' | b'E' => Some(2),
            b'N' => Some(1),
            b'a'..=b'z' => Some(0),
            _ => None,
        };
        match text.bytes().map(arity).collect::<Option<Vec<_>>>() {
            Some(arities) if is_one_term(arities.iter().copied()) => Ok(Self(text)),
            _ => Err(format!("expected one Polish formula over `C`, `E` and `N`, of at most {MAX_LENGTH} symbols")),
        }
    }
}

impl Pattern {
    /// Nothing if it has an `N` and there is no negation.
    pub fn formula(&self, calculus: &Calculus, negation: Option<Symbol>) -> Option<TermBuf> {
        let mut done: Vec<TermBuf> = Vec::new();
        for letter in self.0.bytes().rev() {
            let formula = match letter {
                b'C' | b'E' => calculus.implication(&done.pop()?, &done.pop()?),
                b'N' => apply(negation?, [done.pop()?]),
                _ => vec![Cell::variable((letter - b'a').into())],
            };
            done.push(formula);
        }
        done.pop()
    }
}

/// Whether symbols with these arities make just one term in prefix order, and not a long one.
fn is_one_term(arities: impl ExactSizeIterator<Item = usize>) -> bool {
    arities.len() <= MAX_LENGTH && { arities }.try_fold(1_usize, |open, arity| Some(open.checked_sub(1)? + arity))
        == Some(0)
}

#[cfg(test)]
mod tests {
    use super::Part::*;
    use super::*;

    #[test]
    fn contexts_are_read_or_refused() {
        let read = |text: &str| Context::try_from(text.to_string()).map(|context| context.0);
        assert_eq!(
            read("D(D(B, _), D(12, _))").unwrap(),
            [Detachment, Detachment, Law(super::Law::B), Hole(0), Detachment, Axiom(11), Hole(1)]
        );
        assert_eq!(read("S").unwrap(), [Detachment, Detachment, Hole(0), Hole(1), Detachment, Hole(2), Hole(1)]);
        for text in ["", "_", "K", "D(1, 1)", "D(0, _)", "D(_)", "D(_, _, _)", "D(?, _)"] {
            assert!(read(text).is_err(), "{text}");
        }
    }

    #[test]
    fn patterns_are_single_formulas() {
        let is_read = |text: &str| Pattern::try_from(text.to_string()).is_ok();
        assert_eq!(["Epp", "NNNp", "", "Cp", "Cppp", "Kpq"].map(is_read), [true, true, false, false, false, false]);
    }
}
