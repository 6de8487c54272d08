//! What a user who has typed formulas may not expect of an answer.

use super::{Hilbert, preamble};
use crate::portfolio::{Answer, Evidence};
use crate::problem::logic::{NECESSITATION, NICOD};
use crate::problem::notation::{Notation, OPERATORS};
use crate::problem::text::excerpt;
use crate::proof::Proof;
use crate::term::{Cell, Flat, Term};

/// The most steps of one truth table.
const MAX_EVALUATIONS: usize = 1 << 20;
const MAX_DOUBTED: usize = 3;

pub fn on(answer: &Answer) -> Vec<String> {
    let hilbert = answer.system.problem.typed.as_ref().and_then(|_| Hilbert::of(&answer.system, Notation::Infix));
    let Some(hilbert) = hilbert else { return Vec::new() };
    let mut remarks = match &answer.evidence {
        Evidence::Proof(proof) => Vec::from_iter(on_necessitation(&hilbert, proof)),
        Evidence::Model(_) => on_refutation(&hilbert, "the countermodel respects"),
        Evidence::Saturation(_) => on_refutation(&hilbert, "nothing more follows by"),
        _ => on_connectives(&hilbert),
    };
    remarks.extend(on_axioms(&hilbert));
    remarks
}

/// The place of a standard rule among the system's.
fn find(hilbert: &Hilbert, name: &str) -> Option<usize> {
    hilbert.typed.rules.iter().position(|rule| hilbert.typed.standard_of(rule).is_some_and(|it| it.name == name))
}

pub fn on_necessitation(hilbert: &Hilbert, proof: &Proof) -> Option<String> {
    let first_premise = *hilbert.axioms.get(hilbert.typed.axioms.len())?;
    let necessitation = hilbert.rules[find(hilbert, NECESSITATION.name)?];
    let mut is_global = false;
    proof.dag.translate(&proof.roots, |node, rest_on_premises: &mut [bool]| {
        let (clause, rests) = (proof.dag[node].clause, rest_on_premises.contains(&true));
        is_global |= rests && clause == necessitation;
        rests || clause >= first_premise
    });
    let remark = "necessitation is applied to a line that rests on a premise, so premises hold at every world; \
        for one that holds at one world only, prove `PREMISE -> GOAL`";
    is_global.then(|| remark.into())
}

fn on_refutation(hilbert: &Hilbert, start: &str) -> Vec<String> {
    let typed = &hilbert.typed;
    let shown = |rule: &_| preamble::sequent(hilbert, rule, Notation::Infix);
    let rules: Vec<_> = typed.rules.iter().map(|rule| format!("{} ({})", rule.name, excerpt(&shown(rule)))).collect();
    let mut remarks = vec![format!("{start} the rule{} {}", if rules.len() == 1 { "" } else { "s" }, rules.join(", "))];
    remarks.extend(on_connectives(hilbert));
    let in_axioms = |letter| typed.axioms.iter().any(|axiom| typed.has(&axiom.formula, letter));
    if in_axioms('L') && find(hilbert, NECESSITATION.name).is_none() {
        remarks.push("necessitation is not among the rules: to add it, give --rule mp --rule nec".into());
    }
    if hilbert.system.calculus.is_none() && find(hilbert, NICOD.name).is_none() {
        remarks.push("detachment is not among the rules: to add it, give --rule mp".into());
    }
    remarks
}

/// Connectives of the goals about which nothing is said.
fn on_connectives(hilbert: &Hilbert) -> Vec<String> {
    let system = hilbert.system;
    let schemas = || system.clauses.iter().filter(|clause| clause.variables > 0 && clause.is_axiom());
    let is_unknown = |letter| {
        let has = |atom: &Term| atom.symbols().any(|symbol| hilbert.letters.get(&symbol) == Some(&letter));
        system.targets.iter().any(|goal| has(goal)) && !schemas().any(|axiom| has(&axiom.cells))
    };
    let signs: Vec<_> = OPERATORS.iter().filter(|o| is_unknown(o.letter)).map(|o| format!("`{}`", o.sign())).collect();
    if signs.is_empty() {
        return Vec::new();
    }
    vec![format!("the goal has {}, which no axiom has: see --define and `ponens systems`", signs.join(" and "))]
}

fn on_axioms(hilbert: &Hilbert) -> Vec<String> {
    let typed = &hilbert.typed;
    let only_bars = |formula: &Term| formula.len() > 1 && formula.symbols().all(|s| typed.letter(s) == Some('A'));
    let mut remarks = Vec::new();
    for (axiom, &clause) in typed.axioms.iter().zip(&hilbert.axioms) {
        // Each consistent normal modal logic holds if the box means "it is true that", or if it means "true".
        let formula = &hilbert.system.clause(clause).cells[1..];
        if remarks.len() == MAX_DOUBTED || ![false, true].iter().all(|&verum| is_falsifiable(hilbert, formula, verum)) {
            continue;
        }
        let shown = excerpt(&hilbert.infix(&axiom.formula));
        let stroke =
            if only_bars(&axiom.formula) { "; `|` is read as \"or\", and with --rule nicod as the stroke" } else { "" };
        remarks.push(format!(
            "the axiom {shown} is no tautology, and any formula may replace its letters; \
            to assume it of fixed propositions, use --premise{stroke}"
        ));
    }
    remarks
}

/// By a truth table, if that is small enough.
fn is_falsifiable(hilbert: &Hilbert, formula: &Term, box_is_verum: bool) -> bool {
    let variables = formula.variable_count();
    let formula = formula.map_leaves(|cell| match cell.symbol() {
        Some(symbol) if !hilbert.letters.contains_key(&symbol) => Cell::variable(variables + symbol.index() as u32),
        _ => cell,
    });
    let formula = formula.normalized();
    let rows = 1_usize.checked_shl(formula.variable_count()).unwrap_or(usize::MAX);
    let is_true = |row: usize| {
        let mut values: Vec<bool> = Vec::new();
        for cell in formula.iter().rev() {
            let mut next = || values.pop().unwrap_or_default();
            let value = match (cell.as_variable(), cell.symbol().and_then(|symbol| hilbert.letters.get(&symbol))) {
                (Some(variable), _) => row >> variable & 1 == 1,
                (_, Some('N')) => !next(),
                (_, Some('C')) => !next() | next(),
                (_, Some('K')) => next() & next(),
                (_, Some('A')) => next() | next(),
                (_, Some('D')) => !(next() & next()),
                (_, Some('E')) => !(next() ^ next()),
                (_, Some('L')) => next() | box_is_verum,
                (_, Some('M')) => next() & !box_is_verum,
                (_, letter) => letter == Some(&'V'),
            };
            values.push(value);
        }
        values == [true]
    };
    !(0..rows.min(MAX_EVALUATIONS / formula.len())).all(is_true)
}
