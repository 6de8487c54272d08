//! Rules of inference.

use crate::term::{Flat, Term, TermBuf};

/// A rule that `--rule` knows by name.
pub struct Standard {
    pub keyword: &'static str,
    /// What proofs call it.
    pub name: &'static str,
    /// What D-terms call it.
    pub letter: char,
    pub text: &'static str,
    /// What else people call it, in small letters and without spaces.
    pub aliases: &'static [&'static str],
}

pub const MODUS_PONENS: Standard = Standard {
    keyword: "mp",
    name: "MP",
    letter: 'D',
    text: "p, Cpq |- q",
    aliases: &["modusponens", "detachment", "det", "axmp", "mpp"],
};
pub const NECESSITATION: Standard = Standard {
    keyword: "nec",
    name: "Nec",
    letter: 'N',
    text: "p |- Lp",
    aliases: &["necessitation", "rn", "nr", "n", "gen"],
};
const ADJUNCTION: Standard = Standard {
    keyword: "adjunction",
    name: "Adj",
    letter: 'A',
    text: "p, q |- Kpq",
    aliases: &["adj", "conj", "conjunction"],
};
pub const NICOD: Standard =
    Standard { keyword: "nicod", name: "Nicod", letter: 'D', text: "p, DpDqr |- r", aliases: &["nmp", "mp"] };
pub const STANDARD_RULES: [&Standard; 4] = [&MODUS_PONENS, &NECESSITATION, &ADJUNCTION, &NICOD];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: String,
    /// They share their variables with each other and with the conclusion.
    pub premises: Vec<TermBuf>,
    pub conclusion: TermBuf,
}

impl Rule {
    pub fn formulas(&self) -> impl Iterator<Item = &Term> {
        self.premises.iter().chain([&self.conclusion]).map(Vec::as_slice)
    }

    /// An order of `premises` in which they give `conclusion` by this rule. All variables of theirs count as fixed.
    pub fn fit(&self, premises: &[&Term], conclusion: &Term) -> Option<Vec<usize>> {
        let variables = self.formulas().map(Flat::variable_count).max().unwrap_or(0);
        let mut values = vec![&conclusion[..0]; variables as usize];
        let mut order = Vec::new();
        let fits = premises.len() == self.premises.len()
            && self.conclusion.match_into(conclusion, &mut values)
            && self.fit_rest(premises, &values, &mut order);
        fits.then_some(order)
    }

    fn fit_rest<'a>(&self, premises: &[&'a Term], values: &[&'a Term], order: &mut Vec<usize>) -> bool {
        let Some(pattern) = self.premises.get(order.len()) else { return true };
        for (place, premise) in premises.iter().enumerate() {
            let mut values = values.to_vec();
            if !order.contains(&place) && pattern.match_into(premise, &mut values) {
                order.push(place);
                if self.fit_rest(premises, &values, order) {
                    return true;
                }
                order.pop();
            }
        }
        false
    }

    /// Whether each use of another rule is a use of this one.
    pub fn subsumes(&self, other: &Self) -> bool {
        self.fit(&other.premises.iter().map(Vec::as_slice).collect::<Vec<_>>(), &other.conclusion).is_some()
    }

    pub fn is_variant_of(&self, other: &Self) -> bool {
        self.subsumes(other) && other.subsumes(self)
    }
}
