//! A list of formulas, and the problem of each as an axiom.

use crate::error::{Error, Result};
use crate::format::plain_formula;
use crate::problem::logic::Question;
use crate::problem::{System, Typed};
use crate::term::{Flat, TermBuf};
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub struct Candidates {
    /// As they were written.
    pub names: Vec<String>,
    formulas: Vec<TermBuf>,
    /// The question, in which each takes the place of the first axiom. So all problems number their symbols alike.
    typed: Typed,
}

impl Candidates {
    /// A list has a formula on each line, and comments after `#` or `%`. A line that is repeated counts once.
    pub fn read(list: &str, origin: &str, question: &Question) -> Result<Self> {
        let axioms = ["p".into()].into_iter().chain(question.axioms.iter().cloned()).collect();
        let typed = Question { axioms, ..question.clone() }.typed()?;
        let (mut candidates, mut seen) =
            (Self { names: Vec::new(), formulas: Vec::new(), typed }, FxHashSet::default());
        for (number, line) in (1..).zip(list.lines()) {
            let name = line.split(['#', '%']).next().unwrap_or_default().trim();
            if !name.is_empty() && seen.insert(name) {
                let formula = candidates.parse(name).map_err(|error| error.at(format!("{origin}:{number}")))?;
                candidates.formulas.push(formula);
                candidates.names.push(name.into());
            }
        }
        if candidates.names.is_empty() {
            return Err(Error::input(format!("{origin}: there is no formula in it")));
        }
        Ok(candidates)
    }

    /// Published lists have a digit for each variable, as in `C0C10`.
    fn parse(&mut self, text: &str) -> Result<TermBuf> {
        if text.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit()) && text.contains(char::is_numeric) {
            let spelt = |c: char| if c.is_ascii_digit() { format!("p{c}") } else { c.into() };
            return self.typed.parse(&text.chars().map(spelt).collect::<String>());
        }
        self.typed.parse(text).or_else(|error| self.typed.parse(&plain_formula(text)?).or(Err(error)))
    }

    pub fn system(&self, candidate: usize) -> Result<Arc<System>> {
        let mut typed = self.typed.clone();
        typed.axioms[0].formula.clone_from(&self.formulas[candidate]);
        Ok(Arc::new(System::new(typed.into_problem("candidate")?)))
    }

    /// The ground atom that asserts a candidate, in the system of any of them.
    pub fn atom(&self, candidate: usize, system: &System) -> Option<TermBuf> {
        Some(system.calculus.as_ref()?.assertion(&self.formulas[candidate].frozen()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(list: &str) -> Result<Candidates> {
        Candidates::read(list, "list", &Question { goals: vec!["Cpp".into()], ..Question::default() })
    }

    #[test]
    fn a_list_takes_any_notation() {
        let list = read("# K\nCpCqp\n\n C0C10 % digits\nC0C1.0\np -> (q -> p)\nCpCqp\n").unwrap();
        assert_eq!(list.names, ["CpCqp", "C0C10", "C0C1.0", "p -> (q -> p)"]);
        assert!(list.formulas.iter().all(|formula| *formula == list.formulas[0]));
    }

    #[test]
    fn a_bad_list_names_the_place() {
        assert!(read("Cpp\nCp\n").err().unwrap().to_string().starts_with("list:2: "));
        assert_eq!(read("% none").err().unwrap().to_string(), "list: there is no formula in it");
    }
}
