//! Models: as a TPTP interpretation, or as the truth tables of a logical matrix.

use super::{comment, delimited};
use crate::problem::System;
use crate::problem::notation::{self, Notation};
use crate::proof::Model;
use crate::term::{Flat, Sort, Symbol, Term};
use std::collections::BTreeSet;

pub fn input_symbols(system: &System) -> BTreeSet<Symbol> {
    let atoms = system.problem.inputs().flat_map(|step| step.body.atoms());
    atoms.flat_map(Flat::symbols).filter(|symbol| !symbol.is_builtin()).collect()
}

pub fn write(model: &Model, system: &System, as_matrix: bool) -> String {
    let body = as_matrix.then(|| matrix(model, system)).flatten();
    match body {
        Some(body) => delimited("Matrix", &system.problem.name, &body),
        None => delimited("FiniteModel", &system.problem.name, &interpretation(model, system)),
    }
}

fn interpretation(model: &Model, system: &System) -> String {
    let symbols = &system.problem.symbols;
    let element = |number: &usize| format!("\"{number}\"");
    let domain: Vec<_> = (0..model.size).map(|number| format!("X = {}", element(&number))).collect();
    let mut out = format!("fof(model, interpretation,\n    ( ! [X] : ( {} )", domain.join(" | "));
    for symbol in input_symbols(system) {
        for (tuple, value) in Model::tuples(model.size, symbols.arity(symbol)).zip(&model.tables[&symbol]) {
            let arguments = tuple.iter().map(element).collect::<Vec<_>>().join(",");
            let entry =
                symbols.name(symbol).to_string() + &if tuple.is_empty() { arguments } else { format!("({arguments})") };
            out += &match (symbols.sort(symbol), value) {
                (Sort::Function, _) => format!("\n    & {entry} = {}", element(value)),
                (Sort::Predicate, 0) => format!("\n    & ~ {entry}"),
                (Sort::Predicate, _) => format!("\n    & {entry}"),
            };
        }
    }
    out + " )).\n"
}

/// For typed formulas only.
fn matrix(model: &Model, system: &System) -> Option<String> {
    let (letters, calculus) = (system.problem.letters.as_ref()?, system.calculus.as_ref()?);
    let (symbols, used) = (&system.problem.symbols, input_symbols(system));
    let width = (model.size - 1).to_string().len();
    let row = |values: &[usize]| values.iter().map(|value| format!(" {value:>width$}")).collect::<String>();
    let all: Vec<usize> = (0..model.size).collect();
    let is_designated = |value: &usize| model.value(calculus.wrapper[0].symbol().expect("an atom"), [*value]) == 1;
    let mut out = format!("designated:{}\n", row(&all.iter().copied().filter(is_designated).collect::<Vec<_>>()));
    for (symbol, letter) in used.iter().filter_map(|symbol| Some((symbol, letters.get(symbol)?))) {
        let table = &model.tables[symbol];
        if symbols.arity(*symbol) == 0 {
            out += &format!("\n{letter} = {}\n", table[0]);
            continue;
        }
        out += &format!(
            "\n{letter:>width$} |{}\n{}-+{}\n",
            row(&all),
            "-".repeat(width),
            "-".repeat((width + 1) * model.size)
        );
        for (first, values) in table.chunks(model.size).enumerate() {
            let first = if symbols.arity(*symbol) == 2 { first.to_string() } else { String::new() };
            out += &format!("{first:>width$} |{}\n", row(values));
        }
    }
    let value = |term: &Term| evaluate(model, term);
    let goal =
        system.targets.iter().filter_map(|goal| calculus.formula(goal)).find(|goal| !is_designated(&value(goal)))?;
    let atoms: BTreeSet<Symbol> = goal.symbols().filter(|symbol| !letters.contains_key(symbol)).collect();
    let values: Vec<_> =
        atoms.iter().map(|&atom| format!("{} = {}", symbols.name(atom), model.value(atom, []))).collect();
    let shown = super::Hilbert::of(system, Notation::Polish)?.formula(&calculus.assertion(goal));
    let shown = notation::show(&shown, letters, Notation::Polish);
    Some(
        out + "\n"
            + &comment(&format!(
                "the axioms are always designated, but {shown} is {} at {}",
                value(goal),
                values.join(", ")
            )),
    )
}

fn evaluate(model: &Model, term: &Term) -> usize {
    term[0].symbol().map_or(0, |symbol| model.value(symbol, term.arguments().map(|argument| evaluate(model, argument))))
}
