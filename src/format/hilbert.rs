//! A system seen as a Hilbert calculus: propositional formulas under typed rules, or under detachment alone.

use crate::error::{Error, Result};
use crate::problem::logic::{MODUS_PONENS, Rule};
use crate::problem::notation::{self, Notation, OPERATORS};
use crate::problem::{Calculus, ClauseId, Problem, System, Typed};
use crate::proof::{NodeId, Proof, Theorems};
use crate::term::{Cell, Flat, Symbol, Term, TermBuf, Unifier};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

pub struct Hilbert<'a> {
    pub system: &'a System,
    /// The system as it was written. For a TPTP problem, as it would have been, over that problem's symbols.
    pub typed: Arc<Typed>,
    pub letters: FxHashMap<Symbol, char>,
    pub notation: Notation,
    /// In the order of their labels: the axioms of `typed`, and then its premises.
    pub axioms: Vec<ClauseId>,
    /// In the order of `typed`.
    pub rules: Vec<ClauseId>,
    /// The names of `typed` that lemmas cannot take for variables. The others are empty here.
    fixed: Vec<String>,
}

impl<'a> Hilbert<'a> {
    /// Nothing for a TPTP problem with other rules than detachment, or with symbols for which there are no letters.
    pub fn of(system: &'a System, notation: Notation) -> Option<Self> {
        let (typed, letters) = match (&system.problem.typed, &system.problem.letters) {
            (Some(typed), Some(_)) if !has_clauses_of(system, typed) => return None,
            (Some(typed), Some(letters)) => (Arc::clone(typed), letters.clone()),
            _ => as_if_typed(system)?,
        };
        let fixed = fixed_names(&typed);
        let notation = notation_for(&fixed, notation);
        let [axioms, rules] = [system.axioms().map(|(id, _)| id).collect(), system.rules().map(|(id, _)| id).collect()];
        Some(Self { system, typed, letters, notation, axioms, rules, fixed })
    }

    /// Detachment, if that is the only rule.
    pub fn calculus(&self) -> Option<&'a Calculus> {
        self.system.calculus.as_ref().filter(|_| self.rules.len() == 1)
    }

    /// The atom that says that a formula is a theorem.
    pub fn assertion(&self, formula: &Term) -> TermBuf {
        match &self.system.calculus {
            Some(calculus) => calculus.assertion(formula),
            None => [&[self.system.clause(self.rules[0]).cells[0].with_span(formula.len() + 1)], formula].concat(),
        }
    }

    /// What an atom asserts, with the frozen constants of `typed` for its propositions.
    pub fn asserted(&self, atom: &Term) -> TermBuf {
        let formula = self.system.calculus.as_ref().map_or(&atom[1..], |it| it.formula(atom).unwrap_or(atom));
        let number = |cell: Cell| self.typed.constants.iter().position(|&constant| Some(constant) == cell.symbol());
        formula.map_leaves(|cell| number(cell).map_or(cell, |number| Cell::new(Symbol::frozen(number as u32), 1)))
    }

    /// The formula of an atom, with variables for the constants that only a goal has.
    pub fn formula(&self, atom: &Term) -> TermBuf {
        self.opened(&self.asserted(atom))
    }

    /// A formula with variables for all propositions that are not fixed.
    pub fn opened(&self, formula: &Term) -> TermBuf {
        let is_fixed = |symbol: Symbol| match symbol.as_frozen() {
            Some(number) => self.fixed.get(number as usize).is_some_and(|name| !name.is_empty()),
            None => self.letters.contains_key(&symbol),
        };
        let mut numbers = FxHashMap::default();
        formula.map_leaves(|cell| {
            let next = numbers.len() as u32;
            if cell.symbol().is_some_and(is_fixed) {
                cell
            } else {
                Cell::variable(*numbers.entry(cell).or_insert(next))
            }
        })
    }

    /// A formula whose variables must not pass for fixed propositions.
    pub fn spell(&self, formula: &Term, notation: Notation) -> String {
        notation::show_named(formula, &self.letters, notation_for(&self.fixed, notation), &self.fixed)
    }

    /// A formula in the user's own letters, or an axiom or a part of a rule.
    pub fn infix(&self, formula: &Term) -> String {
        let names =
            if formula.symbols().any(|symbol| symbol.as_frozen().is_some()) { &self.typed.names[..] } else { &[] };
        notation::show_named(formula, &self.letters, Notation::Infix, names)
    }

    pub fn show(&self, atom: &Term) -> String {
        self.spell(&self.formula(atom), self.notation)
    }

    /// In infix notation only if a fixed proposition has a name that Polish notation cannot spell.
    pub fn polish(&self, atom: &Term) -> String {
        self.spell(&self.formula(atom), Notation::Polish)
    }

    /// The goals of a proof as they were written, with their defined connectives.
    pub fn goals(&self, proof: &Proof) -> Vec<TermBuf> {
        if self.system.problem.typed.is_some() {
            return self.typed.goals.clone();
        }
        proof.targets().iter().map(|target| self.formula(target)).collect()
    }

    pub fn show_goals(&self, proof: &Proof, notation: Notation) -> Vec<String> {
        self.goals(proof).iter().map(|goal| self.spell(&self.opened(goal), notation)).collect()
    }

    /// The axioms and then the premises as they were written, each with whether it is a premise.
    pub fn leaves(&self, notation: Notation) -> Vec<(String, bool)> {
        let schema = |formula| notation::show(formula, &self.letters, notation_for(&self.fixed, notation));
        let axioms = self.typed.axioms.iter().map(|axiom| (schema(&axiom.formula), false));
        axioms.chain(self.typed.premises.iter().map(|premise| (self.spell(premise, notation), true))).collect()
    }

    /// The number of an axiom, from 1.
    pub fn label(&self, axiom: ClauseId) -> usize {
        self.axioms.partition_point(|&other| other < axiom) + 1
    }

    /// The letter of a rule in D-terms.
    pub fn rule_letter(&self, rule: ClauseId) -> char {
        self.typed.rule_letters[self.rule_number(rule)]
    }

    pub fn has_fixed_propositions(&self) -> bool {
        !self.typed.premises.is_empty() || self.fixed.iter().any(|name| !name.is_empty())
    }

    pub fn is_premise(&self, clause: ClauseId) -> bool {
        self.axioms[self.typed.axioms.len()..].contains(&clause)
    }

    /// The place of a rule in `typed`.
    pub fn rule_number(&self, rule: ClauseId) -> usize {
        self.rules.partition_point(|&other| other < rule)
    }

    /// What the letters stand for, if the problem had other names for them.
    pub fn legend(&self) -> Option<String> {
        let meaning =
            |(&symbol, letter): (&Symbol, &char)| format!("{letter} is {}", self.system.problem.symbols.name(symbol));
        let meanings: BTreeSet<_> = self.letters.iter().map(meaning).collect();
        self.system.problem.letters.is_none().then(|| meanings.into_iter().collect::<Vec<_>>().join(", "))
    }
}

/// Labels and names rest on the clauses being the typed formulas, all of them and in their order.
fn has_clauses_of(system: &System, typed: &Typed) -> bool {
    let count = typed.rules.len() + typed.axioms.len() + typed.premises.len();
    system.clauses.iter().map(|clause| clause.source).eq(0..count)
}

fn notation_for(fixed: &[String], wanted: Notation) -> Notation {
    let is_spellable = fixed.iter().all(|name| name.is_empty() || notation::is_polish_variable(name));
    if is_spellable { wanted } else { Notation::Infix }
}

/// Premises fix their own letters and those of the goals, and a definition fixes any that only its meaning has.
fn fixed_names(typed: &Typed) -> Vec<String> {
    let goals = if typed.premises.is_empty() { &[] } else { &typed.goals[..] };
    let meanings = typed.definitions.used_in(typed.formulas()).into_iter().map(|used| &used.meaning);
    let mut fixed = vec![String::new(); typed.names.len()];
    for symbol in typed.premises.iter().chain(goals).chain(meanings).flat_map(|formula| formula.symbols()) {
        if let Some(number) = symbol.as_frozen() {
            fixed[number as usize].clone_from(&typed.names[number as usize]);
        }
    }
    fixed
}

fn as_if_typed(system: &System) -> Option<(Arc<Typed>, FxHashMap<Symbol, char>)> {
    let calculus = system.calculus.as_ref().filter(|_| system.rules().count() == 1 && system.equality.is_empty())?;
    let axioms = system.axioms().map(|(_, axiom)| calculus.formula(&axiom.cells)).collect::<Option<Vec<_>>>()?;
    let goals = system.targets.iter().map(|goal| calculus.formula(goal).filter(|goal| goal.is_ground()));
    let letters = assign_letters(system, calculus, &axioms, &goals.collect::<Option<Vec<_>>>()?)?;
    let mut typed = Typed {
        symbols: system.problem.symbols.clone(),
        rule_letters: vec![MODUS_PONENS.letter],
        is_plain: true,
        ..Typed::default()
    };
    axioms.iter().for_each(|axiom| typed.add_axiom(axiom.to_vec()));
    // In the order of the clause's literals, as a typed rule has its premises.
    let mut premises = vec![calculus.arrow.clone(), vec![Cell::variable(0)]];
    if !system.clause(calculus.detachment).places.is_sorted() {
        premises.reverse();
    }
    typed.rules.push(Rule { name: MODUS_PONENS.name.into(), premises, conclusion: vec![Cell::variable(1)] });
    Some((Arc::new(typed), letters))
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
        OPERATORS
            .iter()
            .filter(|o| o.is_common())
            .find(|o| o.name == symbols.name(symbol) && o.arity == symbols.arity(symbol))
            .map(|o| o.letter)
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
    let from = Hilbert::of(&proof.system, Notation::Polish);
    let (Some(own), Some(from), Some(to)) = (from.as_ref().and_then(Hilbert::calculus), from, &system.calculus) else {
        return Err(Error::bad_proof("the proof and the problem do not share a rule of detachment"));
    };
    let spelt = Hilbert::of(&system, Notation::Polish);
    let shape = |formula: &Term| formula.iter().map(|cell| (cell.as_variable(), cell.span())).collect::<Vec<_>>();
    let mut clauses = FxHashMap::from_iter([(own.detachment, to.detachment)]);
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
