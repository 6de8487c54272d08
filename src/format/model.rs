//! Models: as a TPTP interpretation, as the truth tables of a logical matrix, or as worlds.

use super::{Format, Hilbert, comment, delimited, latex, table};
use crate::problem::System;
use crate::problem::notation::Notation;
use crate::proof::{Kripke, Model, Semantics};
use crate::term::{Flat, Sort, Symbol, Term};
use serde_json::{Value, json};
use std::collections::BTreeSet;

pub fn input_symbols(system: &System) -> BTreeSet<Symbol> {
    let atoms = system.problem.inputs().flat_map(|step| step.body.atoms());
    atoms.flat_map(Flat::symbols).filter(|symbol| !symbol.is_builtin()).collect()
}

pub fn write(model: &Model, system: &System, format: Format) -> String {
    let name = &system.problem.name;
    let Some(counter) = Countermodel::of(model, system).filter(|_| format != Format::Tstp) else {
        return delimited("FiniteModel", name, &interpretation(model, system));
    };
    match &model.kripke {
        Some(kripke) => delimited("KripkeModel", name, &counter.worlds(kripke, format == Format::Latex)),
        None => delimited("Matrix", name, &counter.matrix(format == Format::Latex)),
    }
}

/// The worlds of a Kripke model, for JSON.
pub fn kripke_json(model: &Model, system: &System) -> Option<Value> {
    let (kripke, counter) = (model.kripke.as_ref()?, Countermodel::of(model, system)?);
    let world = |world: usize| json!({ "sees": seen(kripke, world), "true": counter.true_at(kripke, world) });
    Some(json!({
        "semantics": if kripke.semantics == Semantics::Modal { "modal" } else { "intuitionistic" },
        "worlds": (0..kripke.sees.len()).map(world).collect::<Vec<_>>(),
        "goal": counter.shown_goal(),
        "fails_at": counter.failing_world(kripke),
    }))
}

fn seen(kripke: &Kripke, world: usize) -> Vec<usize> {
    (0..kripke.sees.len()).filter(|&other| kripke.sees[world][other]).collect()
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

/// A model of typed formulas, with a goal that it refutes.
struct Countermodel<'a> {
    model: &'a Model,
    hilbert: Hilbert<'a>,
    goal: usize,
}

impl<'a> Countermodel<'a> {
    fn of(model: &'a Model, system: &'a System) -> Option<Self> {
        system.problem.typed.as_ref()?;
        let goal = system.targets.iter().position(|goal| evaluate(model, goal) == 0)?;
        Some(Self { model, hilbert: Hilbert::of(system, Notation::Polish)?, goal })
    }

    fn atom(&self) -> &'a Term {
        &self.hilbert.system.targets[self.goal]
    }

    fn value(&self) -> usize {
        evaluate(self.model, &self.atom()[1..])
    }

    fn shown_goal(&self) -> String {
        let typed = &self.hilbert.typed;
        if typed.is_plain { self.hilbert.polish(self.atom()) } else { self.hilbert.infix(&typed.goals[self.goal]) }
    }

    /// The letters of the goal and the premises, with their values.
    fn valuation(&self) -> Vec<(&str, usize)> {
        let Hilbert { system, typed, letters, .. } = &self.hilbert;
        let symbols = system.clauses.iter().flat_map(|clause| clause.cells.symbols()).chain(self.atom().symbols());
        let is_atom = |symbol: &Symbol| system.problem.symbols.arity(*symbol) == 0 && !letters.contains_key(symbol);
        let name = |atom: Symbol| match typed.constants.iter().position(|&constant| constant == atom) {
            Some(number) => typed.names[number].as_str(),
            None => system.problem.symbols.name(atom),
        };
        let atoms: BTreeSet<Symbol> = symbols.filter(is_atom).collect();
        atoms.into_iter().map(|atom| (name(atom), self.model.value(atom, []))).collect()
    }

    fn matrix(&self, as_latex: bool) -> String {
        let (model, system) = (self.model, self.hilbert.system);
        let width = (model.size - 1).to_string().len();
        let row = |values: &[usize]| values.iter().map(|value| format!(" {value:>width$}")).collect::<String>();
        let all: Vec<usize> = (0..model.size).collect();
        let theorem = self.atom()[0].symbol().expect("an atom starts with its predicate");
        let designated: Vec<usize> = (0..model.size).filter(|&value| model.value(theorem, [value]) == 1).collect();
        let mut out = format!("designated:{}\n", row(&designated));
        for symbol in input_symbols(system) {
            let Some(letter) = self.hilbert.letters.get(&symbol) else { continue };
            let (table, arity) = (&model.tables[&symbol], system.problem.symbols.arity(symbol));
            if arity == 0 {
                out += &format!("\n{letter} = {}\n", table[0]);
                continue;
            }
            let rule = format!("{}-+{}", "-".repeat(width), "-".repeat((width + 1) * model.size));
            out += &format!("\n{letter:>width$} |{}\n{rule}\n", row(&all));
            for (first, values) in table.chunks(model.size).enumerate() {
                let first = if arity == 2 { first.to_string() } else { String::new() };
                out += &format!("{first:>width$} |{}\n", row(values));
            }
        }
        let values: Vec<_> = self.valuation().iter().map(|(name, value)| format!("{name} = {value}")).collect();
        let at = if values.is_empty() { String::new() } else { format!(" at {}", values.join(", ")) };
        let premises = if self.hilbert.typed.premises.is_empty() { "" } else { ", where the premises are designated" };
        let (goal, value) = (self.shown_goal(), self.value());
        let verdict = comment(&format!("the axioms are always designated, but {goal} is {value}{at}{premises}"));
        if as_latex {
            return format!(
                "\\begin{{verbatim}}\n{out}\\end{{verbatim}}\n{}{verdict}",
                latex::valuation(&self.valuation())
            );
        }
        out + "\n" + &verdict
    }

    /// In minimal logic, falsum may be among them.
    fn true_at(&self, kripke: &Kripke, world: usize) -> Vec<&str> {
        let constants = self.hilbert.letters.iter().filter_map(|(symbol, letter)| match letter {
            'O' => Some(("false", *self.model.tables.get(symbol)?.first()?)),
            'V' if !kripke.propositions[*self.model.tables.get(symbol)?.first()?].iter().all(|&holds| holds) => {
                Some(("true", self.model.value(*symbol, [])))
            }
            _ => None,
        });
        let all = self.valuation().into_iter().chain(constants);
        all.filter(|&(_, value)| kripke.propositions[value][world]).map(|(name, _)| name).collect()
    }

    fn failing_world(&self, kripke: &Kripke) -> usize {
        kripke.propositions[self.value()].iter().position(|&holds| !holds).unwrap_or_default()
    }

    fn worlds(&self, kripke: &Kripke, as_latex: bool) -> String {
        let name = |world: usize| format!("w{world}");
        let relation = if kripke.semantics == Semantics::Modal { "sees" } else { "is at or below" };
        let mut rows = vec![["world", relation, "makes true"].map(String::from).to_vec()];
        for world in 0..kripke.sees.len() {
            let others: Vec<String> = seen(kripke, world).into_iter().map(name).collect();
            let cell = |names: &[&str]| match names {
                [] => "-".into(),
                _ if as_latex => latex::letters(names),
                _ => names.join(", "),
            };
            let others: Vec<&str> = others.iter().map(String::as_str).collect();
            rows.push(vec![cell(&[&name(world)]), cell(&others), cell(&self.true_at(kripke, world))]);
        }
        let given = if self.hilbert.typed.premises.is_empty() { "axioms" } else { "axioms and the premises" };
        let (goal, world) = (self.shown_goal(), name(self.failing_world(kripke)));
        let shown = if as_latex { latex::tabular(&rows) } else { table::aligned(&rows, |_| true) + "\n" };
        shown + &comment(&format!("the {given} hold at every world, but {goal} fails at {world}"))
    }
}

fn evaluate(model: &Model, term: &Term) -> usize {
    term[0].symbol().map_or(0, |symbol| model.value(symbol, term.arguments().map(|argument| evaluate(model, argument))))
}
