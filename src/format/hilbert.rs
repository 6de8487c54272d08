//! A system seen as a Hilbert calculus: propositional formulas under condensed detachment alone.

use crate::error::{Error, Result};
use crate::problem::notation::{self, Notation, OPERATORS};
use crate::problem::{Calculus, ClauseId, Problem, System};
use crate::proof::{NodeId, Proof, Theorems};
use crate::term::{Cell, Flat, Symbol, Term, TermBuf, Unifier};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

pub struct Hilbert<'a> {
    pub system: &'a System,
    pub calculus: &'a Calculus,
    pub letters: FxHashMap<Symbol, char>,
    pub notation: Notation,
    /// In the order of their labels.
    pub axioms: Vec<ClauseId>,
}

impl<'a> Hilbert<'a> {
    /// Nothing if the system has other rules, or symbols for which there are no letters.
    pub fn of(system: &'a System, notation: Notation) -> Option<Self> {
        let calculus =
            system.calculus.as_ref().filter(|_| system.rules().count() == 1 && system.equality.is_empty())?;
        let axioms = system.axioms().map(|(_, axiom)| calculus.formula(&axiom.cells)).collect::<Option<Vec<_>>>()?;
        let goals = system.targets.iter().map(|goal| calculus.formula(goal).filter(|goal| goal.is_ground()));
        let goals = goals.collect::<Option<Vec<_>>>()?;
        let letters = match &system.problem.letters {
            Some(letters) => letters.clone(),
            None => assign_letters(system, calculus, &axioms, &goals)?,
        };
        Some(Self { system, calculus, letters, notation, axioms: system.axioms().map(|(id, _)| id).collect() })
    }

    /// The formula of an atom, with variables for the constants of a goal.
    pub fn formula(&self, atom: &Term) -> TermBuf {
        let formula = self.calculus.formula(atom).unwrap_or(atom);
        let open = |symbol: Symbol| Cell::variable(formula.len() as u32 + symbol.index() as u32);
        formula
            .map_leaves(|cell| cell.symbol().filter(|symbol| !self.letters.contains_key(symbol)).map_or(cell, open))
            .normalized()
    }

    pub fn show(&self, atom: &Term) -> String {
        notation::show(&self.formula(atom), &self.letters, self.notation)
    }

    pub fn polish(&self, atom: &Term) -> String {
        notation::show(&self.formula(atom), &self.letters, Notation::Polish)
    }

    /// The number of an axiom, from 1.
    pub fn label(&self, axiom: ClauseId) -> usize {
        self.axioms.partition_point(|&other| other < axiom) + 1
    }

    /// What the letters stand for, if the problem had other names for them.
    pub fn legend(&self) -> Option<String> {
        let meaning =
            |(&symbol, letter): (&Symbol, &char)| format!("{letter} is {}", self.system.problem.symbols.name(symbol));
        let meanings: BTreeSet<_> = self.letters.iter().map(meaning).collect();
        self.system.problem.letters.is_none().then(|| meanings.into_iter().collect::<Vec<_>>().join(", "))
    }
}

/// The theorem of a subproof in a notation, or in TPTP syntax if the system is no Hilbert calculus.
pub fn show_theorem(proof: &Proof, hilbert: Option<&Hilbert>, node: NodeId) -> String {
    super::listing::formula(proof.theorem(node), &proof.system, hilbert)
}

/// The arrow gets the letters that a reader takes for an arrow. Other symbols get the letter of the connective
/// that they are named after, or else any that has their arity.
fn assign_letters(
    system: &System,
    calculus: &Calculus,
    axioms: &[&Term],
    goals: &[&Term],
) -> Option<FxHashMap<Symbol, char>> {
    let symbols = &system.problem.symbols;
    let named = |symbol| {
        OPERATORS.iter().find(|o| o.name == symbols.name(symbol) && o.arity == symbols.arity(symbol)).map(|o| o.letter)
    };
    let spans: Vec<_> = calculus.arrow.iter().map(|cell| cell.as_variable().ok_or(cell.span())).collect();
    let arrow = match spans[..] {
        [Err(3), Ok(0), Ok(1)] if calculus.arrow.symbols().any(|symbol| named(symbol) == Some('E')) => "E",
        [Err(3), Ok(0), Ok(1)] => "C",
        [Err(4), Err(2), Ok(0), Ok(1)] => "AN",
        [Err(5), Err(4), Ok(0), Err(2), Ok(1)] if calculus.arrow[0].head() == calculus.arrow[3].head() => "NK",
        _ => return None,
    };
    let mut letters: FxHashMap<Symbol, char> = calculus.arrow.symbols().zip(arrow.chars()).collect();
    let in_goals = goals.iter().flat_map(|goal| goal.symbols()).filter(|&symbol| symbols.arity(symbol) > 0);
    let others: BTreeSet<Symbol> = axioms.iter().flat_map(|axiom| axiom.symbols()).chain(in_goals).collect();
    let others = others.into_iter().filter(|symbol| !letters.contains_key(symbol));
    let (familiar, strange): (Vec<_>, Vec<_>) = others.partition(|&symbol| named(symbol).is_some());
    // A letter that a reader would rather take for the arrow must stay unused.
    let barred = match arrow {
        "C" => "",
        "E" => "C",
        "AN" => "CE",
        _ => "CEA",
    };
    for symbol in familiar.into_iter().chain(strange) {
        let fitting = "NLMKAEO"
            .chars()
            .filter(|&letter| notation::operator(letter).is_some_and(|o| o.arity == symbols.arity(symbol)));
        let is_free = |letter: &char| !barred.contains(*letter) && !letters.values().any(|taken| taken == letter);
        letters.insert(symbol, named(symbol).into_iter().chain(fitting).find(is_free)?);
    }
    Some(letters)
}

/// Replays the D-terms of a proof over the axioms of a problem, which must have the shapes of the proof's own.
pub fn transfer(proof: &Proof, problem: Problem) -> Result<Proof> {
    let system = Arc::new(System::new(problem));
    let (Some(from), Some(to)) = (Hilbert::of(&proof.system, Notation::Polish), system.calculus.as_ref()) else {
        return Err(Error::bad_proof("the proof and the problem do not share a rule of detachment"));
    };
    let spelt = Hilbert::of(&system, Notation::Polish);
    let shape = |formula: &Term| formula.iter().map(|cell| (cell.as_variable(), cell.span())).collect::<Vec<_>>();
    let mut clauses = FxHashMap::from_iter([(from.calculus.detachment, to.detachment)]);
    for node in proof.dag.ids().filter(|&node| proof.dag[node].is_primitive()) {
        let (own, polish) = (shape(&from.formula(proof.theorem(node))), from.polish(proof.theorem(node)));
        let alike =
            system.axioms().filter(|(_, axiom)| to.formula(&axiom.cells).is_some_and(|formula| shape(formula) == own));
        let best =
            alike.min_by_key(|(_, axiom)| spelt.as_ref().is_none_or(|spelt| spelt.polish(&axiom.cells) != polish));
        let (axiom, _) = best.ok_or_else(|| Error::bad_proof(format!("{polish} is no axiom of the problem")))?;
        clauses.insert(proof.dag[node].clause, axiom);
    }
    let (dag, roots) =
        proof.dag.rebuild(&proof.roots, |dag, node, premises| dag.add(clauses[&proof.dag[node].clause], premises));
    let theorems =
        Theorems::of(&system, &dag).map_err(|(_, failure)| Error::from(failure).at("over the problem's axioms"))?;
    let mut unifier = Unifier::default();
    for (number, goal) in system.goals.iter().enumerate() {
        let root_for =
            |target: &TermBuf| roots.iter().copied().find(|&root| unifier.unifiable(theorems.get(root), target));
        if let Some(roots) = system.targets[goal.targets.clone()].iter().map(root_for).collect::<Option<Vec<_>>>() {
            return Proof::new(&system, number, &dag, &roots);
        }
    }
    Err(Error::bad_proof("the proof is right, but not one of the problem's goal"))
}
