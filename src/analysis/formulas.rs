//! Properties of a subproof's MGT: FC to FO, and its name.

use super::{UNKNOWN, yes_no};
use crate::problem::Calculus;
use crate::proof::{NodeId, Proof};
use crate::search::{Board, Valuation};
use crate::term::{Flat, GroundTerms, Term};

/// Truth tables are not made for more variables.
const MAX_VARIABLES: u32 = 18;
const MAX_CELLS: usize = 5_000;

/// After the paper, Prior's *Formal Logic* and combinatory logic.
const NAMES: [(&str, &str); 22] = [
    ("Cpp", "Id, I"),
    ("CpCqp", "Simp, K"),
    ("CpCqq", "Irrel, KI"),
    ("CpCqCrq", "KK"),
    ("CCpqCpq", "BI"),
    ("CpCCpqq", "Pon, CI"),
    ("CCCpqpp", "Peirce"),
    ("CCpqCCqrCpr", "Syll, B'"),
    ("CCpqCCrpCrq", "Prefixing, B"),
    ("CCpCqrCqCpr", "Comm, C"),
    ("CCpCpqCpq", "Hilbert, W"),
    ("CCpCqrCCpqCpr", "Frege, S"),
    ("CCCpqrCqr", "Syll-Simp"),
    ("CCCpqrCCrpp", "Roll"),
    ("CCpqCCCprqq", "Henkin"),
    ("CCCpqrCCrpCsp", "Łukasiewicz"),
    ("CCNppp", "Clavius"),
    ("CpCNpq", "Duns Scotus"),
    ("CCNpNqCqp", "Transp"),
    ("CNNpp", "Double negation"),
    ("CCCCCpqCNrNsrtCCtpCsp", "Meredith"),
    ("CCCpqqCCqpp", "Inversion"),
];

pub struct Formulas<'a> {
    proof: &'a Proof,
    calculus: Option<&'a Calculus>,
    valuation: Option<&'a Valuation>,
}

impl<'a> Formulas<'a> {
    pub fn new(proof: &'a Proof, board: &'a Board) -> Self {
        Self { proof, calculus: proof.system.calculus.as_ref(), valuation: board.valuation() }
    }

    /// The formula inside the predicate, or else the whole atom.
    fn formula(&self, node: NodeId) -> &'a Term {
        let atom = self.proof.theorem(node);
        let only_argument = || atom.arguments().next().filter(|first| first.len() + 1 == atom.len());
        self.calculus.and_then(|calculus| calculus.formula(atom)).or_else(only_argument).unwrap_or(atom)
    }

    pub fn cells(&self, node: NodeId) -> Vec<String> {
        let (formula, mut shared) = (self.formula(node), GroundTerms::default());
        let term = shared.intern(formula);
        let leaves: std::collections::BTreeSet<_> = formula.iter().filter(|cell| cell.span() == 1).collect();
        let compacted = (shared.count() - leaves.len()) as u64;
        let sizes = [compacted, shared.tree_size(term), shared.height(term).into(), formula.variable_count().into()];
        sizes.iter().map(u64::to_string).chain([self.organic(node)]).collect()
    }

    fn organic(&self, node: NodeId) -> String {
        let (Some(calculus), formula) = (self.calculus, self.formula(node)) else { return "-".into() };
        let consequent =
            calculus.split(formula).filter(|_| calculus.is_vacuous(self.proof.theorem(node))).map(|(_, rest)| rest);
        match self.has_theorem_inside(calculus, consequent.unwrap_or(formula)) {
            Some(false) if consequent.is_some() => "weak".into(),
            Some(has_one) => yes_no(!has_one),
            None => UNKNOWN.into(),
        }
    }

    /// A subformula is no theorem if a two-valued model of the axioms refutes it, and is one if a subproof
    /// proves it. The axioms may be too weak for any other tautology.
    fn has_theorem_inside(&self, calculus: &Calculus, formula: &Term) -> Option<bool> {
        (formula.len() <= MAX_CELLS).then_some(())?;
        let is_refuted =
            |atom: &Term| atom.variable_count() <= MAX_VARIABLES && self.valuation.is_some_and(|v| !v.holds(atom));
        let atoms = formula.subterms().skip(1).map(|part| calculus.assertion(part).normalized());
        let open: Vec<_> = atoms.filter(|atom| !is_refuted(atom)).collect();
        let is_proved = |atom: &Vec<_>| self.proof.dag.ids().any(|node| self.proof.theorem(node).subsumes(atom));
        if open.is_empty() { Some(false) } else { open.iter().any(is_proved).then_some(true) }
    }

    /// With the arrow as `C`, and any symbol with one argument as `N`.
    pub fn names(&self, node: NodeId) -> &'static str {
        let (formula, letters) = (self.formula(node), self.proof.system.problem.letters.as_ref());
        let Some(calculus) = self.calculus.filter(|calculus| calculus.arrow.len() == 3) else { return "" };
        let spell = |part: &Term| match (part[0].as_variable(), part[0].symbol()) {
            (Some(variable), _) => char::from_u32('p' as u32 + variable.min(10)),
            (_, Some(symbol)) if letters.is_some() => letters?.get(&symbol).copied(),
            (_, Some(symbol)) if calculus.arrow.is(symbol) => Some('C'),
            _ => (part.arguments().count() == 1).then_some('N'),
        };
        let polish: Option<String> = formula.subterms().map(spell).collect();
        NAMES.iter().find(|(known, _)| Some(*known) == polish.as_deref()).map_or("", |(_, names)| names)
    }
}
