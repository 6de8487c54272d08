//! Defined connectives. They are abbreviations: the searches and the checker see only what they stand for.

use crate::error::{Error, Result};
use crate::term::{Cell, Flat, Symbol, Term, TermBuf};

/// Nested equivalences double in size at each level.
const MAX_UNFOLDED: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// The connective, on the variables 0 and 1.
    pub defined: TermBuf,
    /// As written, so perhaps with other defined connectives.
    pub meaning: TermBuf,
}

impl Definition {
    pub fn defines(&self, symbol: Symbol) -> bool {
        self.defined.is(symbol)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Definitions(Vec<Definition>);

impl Definitions {
    /// Adds a definition, in place of any earlier one of its connective.
    pub fn add(&mut self, definition: Definition) -> Result<()> {
        self.0.retain(|other| other.defined != definition.defined);
        let used = self.used_in([&definition.meaning[..]]);
        let mut reached = used.iter().flat_map(|other| other.meaning.symbols()).chain(definition.meaning.symbols());
        if reached.any(|symbol| definition.defines(symbol)) {
            return Err(Error::input("the definition is circular: its connective comes back when it is unfolded"));
        }
        drop(reached);
        self.0.push(definition);
        Ok(())
    }

    pub fn all(&self) -> &[Definition] {
        &self.0
    }

    pub fn of(&self, symbol: Symbol) -> Option<&Definition> {
        self.0.iter().find(|definition| definition.defines(symbol))
    }

    /// The definitions that unfolding some formulas takes, in their order.
    pub fn used_in<'a>(&'a self, formulas: impl IntoIterator<Item = &'a Term>) -> Vec<&'a Definition> {
        let (mut is_used, mut pending) = (vec![false; self.0.len()], Vec::from_iter(formulas));
        while let Some(formula) = pending.pop() {
            for (definition, is_used) in self.0.iter().zip(&mut is_used) {
                if !*is_used && formula.symbols().any(|symbol| definition.defines(symbol)) {
                    *is_used = true;
                    pending.push(&definition.meaning);
                }
            }
        }
        self.0.iter().zip(is_used).filter_map(|(definition, is_used)| is_used.then_some(definition)).collect()
    }

    /// A formula in primitive connectives.
    pub fn unfold(&self, formula: &Term) -> Result<TermBuf> {
        let mut unfolded = formula.to_vec();
        // There is no circle, so each pass leaves only connectives that come earlier in the order of definition.
        while unfolded.symbols().any(|symbol| self.of(symbol).is_some()) {
            unfolded = self.unfold_once(&unfolded).ok_or_else(|| {
                Error::input(format!(
                    "a formula has more than {MAX_UNFOLDED} symbols once its definitions are unfolded"
                ))
            })?;
        }
        Ok(unfolded)
    }

    fn unfold_once(&self, formula: &Term) -> Option<TermBuf> {
        let mut room = MAX_UNFOLDED.checked_sub(formula.len())?;
        rebuilt(formula, |cell, arguments| {
            let Some(definition) = cell.symbol().and_then(|symbol| self.of(symbol)) else {
                return Some(joined(cell, arguments));
            };
            let size = |cell: &Cell| cell.as_variable().map_or(1, |variable| arguments[variable as usize].len());
            let before = 1 + arguments.iter().map(|argument| argument.len()).sum::<usize>();
            room = (room + before).checked_sub(definition.meaning.iter().map(size).sum())?;
            Some(definition.meaning.fill(arguments))
        })
    }

    /// Abbreviates an unfolded formula by some of the definitions, wherever they fit.
    pub fn fold(&self, formula: &Term, by: &[&Definition]) -> TermBuf {
        let patterns: Vec<_> = by.iter().filter_map(|d| Some((&d.defined, self.unfold(&d.meaning).ok()?))).collect();
        let (mut cells, mut pending) = (Vec::new(), vec![formula]);
        while let Some(part) = pending.pop() {
            let abbreviation = patterns.iter().find_map(|(defined, meaning)| {
                // A meaning that is a bare letter would fit for ever, and one that drops a letter cannot be undone.
                let values = meaning.matching(part).filter(|_| !meaning[0].is_variable())?;
                let is_whole = values.len() + 1 == defined.len() && values.iter().all(|value| !value.is_empty());
                is_whole.then(|| (defined[0], values))
            });
            let (head, arguments) = abbreviation.unwrap_or_else(|| (part[0], part.arguments().collect()));
            cells.push((head, arguments.len()));
            pending.extend(arguments.into_iter().rev());
        }
        with_spans(&cells)
    }
}

/// The term of some cells in prefix order, each with its number of arguments.
fn with_spans(cells: &[(Cell, usize)]) -> TermBuf {
    let mut spans: Vec<usize> = Vec::new();
    let mut term: TermBuf = Vec::with_capacity(cells.len());
    for &(cell, arity) in cells.iter().rev() {
        let span = 1 + spans.drain(spans.len() - arity..).sum::<usize>();
        spans.push(span);
        term.push(cell.with_span(span));
    }
    term.reverse();
    term
}

fn joined(head: Cell, arguments: &[&Term]) -> TermBuf {
    let mut term = [&[head][..], &arguments.concat()].concat();
    term[0] = head.with_span(term.len());
    term
}

/// Maps a term from its leaves up.
fn rebuilt(term: &Term, mut image: impl FnMut(Cell, &[&Term]) -> Option<TermBuf>) -> Option<TermBuf> {
    let mut done: Vec<TermBuf> = Vec::new();
    for part in term.subterms().rev() {
        let images = done.split_off(done.len() - part.arguments().count());
        let arguments: Vec<&Term> = images.iter().rev().map(Vec::as_slice).collect();
        done.push(image(part[0], &arguments)?);
    }
    done.pop()
}

#[cfg(test)]
mod tests {
    use crate::problem::Typed;

    #[test]
    fn folding_undoes_unfolding() {
        let mut typed = Typed::of(Some("principia"), Vec::new()).unwrap();
        let [written, primitive, arrow] = ["CCpqCqp", "ANANpqANqp", "Cpq"].map(|text| typed.parse(text).unwrap());
        let definitions = &typed.definitions;
        assert_eq!(definitions.unfold(&written).unwrap(), primitive);
        assert_eq!(definitions.fold(&primitive, &definitions.used_in([&arrow[..]])), written);
    }

    #[test]
    fn nested_equivalences_meet_the_limit() {
        let mut typed = Typed::of(None, Vec::new()).unwrap();
        let nested = typed.parse(&format!("{}p", "Ep".repeat(40))).unwrap();
        assert!(typed.definitions.unfold(&nested).unwrap_err().to_string().contains("once its definitions"));
    }
}
