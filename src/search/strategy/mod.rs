//! The settings of a search. Each is declared here once, for the TOML files, their errors and the searches.

mod choices;
mod condition;
mod patterns;

pub use choices::*;
pub use condition::{Condition, Feature, HUGE};
pub use patterns::{Context, Part, Pattern};

use crate::problem::{Clausifier, Preparation, Relevance, Unfolding};
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Psp,
    Prime,
    TreeSize,
    Height,
    BestFirst,
    GoalDriven,
    CompactedSize,
    Construct,
    Rewriting,
    Models,
    Kripke,
    Superposition,
    /// Ever new crosses of the other strategies.
    Explore,
}

/// What makes a level of proofs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    Psp,
    Prime,
    TreeSize,
    Height,
}

macro_rules! settings {
    ($($(#[$help:meta])* $key:ident: $type:ty = $default:expr $(, in $range:expr)?;)*) => {
        #[derive(Clone, Debug, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct Strategy {
            $($(#[$help])* pub $key: $type,)*
        }

        impl Default for Strategy {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }

        impl Strategy {
            #[cfg(test)]
            pub const KEYS: &[&str] = &[$(stringify!($key)),*];

            pub fn validate(&self) -> Result<(), String> {
                $($(if !$range.contains(&self.$key) {
                    return Err(format!("`{}` is {}, outside {:?}", stringify!($key), self.$key, $range));
                })?)*
                Ok(())
            }

            /// Each setting from one of two strategies, by chance.
            pub fn crossed(&self, other: &Self, rng: &mut fastrand::Rng) -> Self {
                Self { $($key: if rng.bool() { self } else { other }.$key.clone(),)* }
            }
        }
    };
}

settings! {
    /// What `--strategy` and the output call it.
    name: String = String::new();
    search: Kind = Kind::Psp;
    /// The problems on which it runs.
    when: Condition = Condition::default();
    /// Its slices of work, relative to the others'.
    share: f64 = 1.0, in 0.001..=1000.0;
    /// The first round of slices in which it runs.
    from_round: u32 = 0, in 0..=40;
    /// If not 0, it ends after so many millions of ticks.
    work_limit: u64 = 0, in 0..=1_000_000_000;
    /// New lemmas kept per level. For `best-first`, a hundredth of the candidates kept waiting.
    beam: usize = 1000, in 1..=1_000_000_000;
    /// Lemmas of all levels that stay in use as premises.
    cache: usize = 1_000_000_000, in 0..=1_000_000_000;
    /// The lightest lemmas that join a lemma's subproofs as its partners. By tree size, 0 tries all pairs, and
    /// any other number scales the quotas of a choice.
    partners: usize = 0, in 0..=1_000_000_000;
    /// Whether every lemma is a partner, found through the index.
    all_partners: bool = false;
    /// Levels after which the search starts again. For `best-first`, multiples of `beam` lemmas.
    levels: usize = 100, in 1..=1_000_000_000;
    /// The largest formula, as a multiple of the input's.
    size_limit: f64 = 3.0, in 0.1..=1e6;
    height_limit: f64 = 3.0, in 0.1..=1e6;
    variable_limit: f64 = 100.0, in 0.1..=1e6;
    /// What each symbol and variable adds to a formula's weight.
    size_weight: i32 = 2, in 1..=20;
    height_weight: i32 = 0, in -20..=40;
    variable_weight: i32 = 0, in -20..=40;
    /// What each symbol with one argument adds besides.
    unary_weight: i32 = 0, in -20..=40;
    /// What each cell takes off in a subterm that is shaped like one of the goal's.
    goal_discount: i32 = 0, in 0..=20;
    /// What each doubling adds of the lemmas whose repeated variables stand in the same order.
    crowd_weight: i32 = 0, in 0..=40;
    /// If not 0, the most by which detaching from an axiom adds to the minor premise's weight.
    axiom_step: u32 = 0, in 0..=1000;
    /// What each cell takes off in a subformula that is an axiom, but for the names of its variables.
    axiom_discount: i32 = 0, in 0..=20;
    /// What a formula takes off if it has the shape of a step in the proof of a law or of a shared lemma, or of a hint.
    resonance: i32 = 0, in 0..=1000;
    /// No lemma has an instance of one of these as a proper subformula.
    banned: Vec<Pattern> = Vec::new();
    /// D-terms with holes, which act as rules.
    schemas: Vec<Context> = Vec::new();
    /// How many more of them to take from the proofs of light lemmas.
    learnt_schemas: usize = 0, in 0..=100;
    /// Whether formulas that were seen before are dropped.
    duplicates: bool = true;
    /// Whether instances of earlier lemmas are dropped.
    subsumption: bool = true;
    /// Whether only weakly organic formulas are kept.
    organic: bool = false;
    /// Rule applications that the goal-driven pass puts on top of the lemmas.
    lookahead: u32 = 0, in 0..=1000;
    /// The work of that pass, relative to the axiom-driven work.
    lookahead_share: f64 = 0.3, in 0.001..=1000.0;
    /// How `goal-driven` measures proofs: by `tree-size` or `height`.
    deepen_by: Order = Order::TreeSize;
    /// The best lemmas of all searches, to start from beside the axioms.
    seeds: usize = 0, in 0..=1000;
    /// Whether the laws that constructions need are sought like goals.
    basis: bool = false;
    /// Whether the axioms of equality are used as rules.
    equality: bool = false;
    /// How far from the goal a clause may be, in problems with many clauses.
    relevance: u32 = u32::MAX;

    // The rest are for superposition alone.
    /// If not 0, SInE selects formulas: a symbol brings in those in which none is so many times rarer.
    tolerance: f64 = 0.0, in 0.0..=1000.0;
    /// The most clauses that a product may have before its factors are named. 0 names quantified parts too.
    naming: u32 = 8, in 0..=100_000;
    miniscope: bool = true;
    /// Whether definitions of functions are unfolded, and equations that encode Horn clauses decoded.
    unfold: bool = true;
    /// Whether the goal's ground subterms get names.
    goal_names: bool = false;
    ordering: TermOrder = TermOrder::Kbo;
    precedence: Precedence = Precedence::Rarity;
    symbol_weights: SymbolWeights = SymbolWeights::Uniform;
    /// Whether atoms are compared by their predicates before anything else.
    predicates_first: bool = false;
    /// If not 0, it breaks ties in the precedence.
    shuffle: u64 = 0;
    select: Select = Select::Best;
    prefer: Prefer = Prefer::Largest;
    resolution: Resolution = Resolution::Binary;
    support: Support = Support::None;
    splitting: Splitting = Splitting::Eager;
    /// The clauses that each queue gives in one turn.
    age_picks: u32 = 1, in 0..=1000;
    weight_picks: u32 = 2, in 0..=1000;
    goal_picks: u32 = 3, in 0..=1000;
    support_picks: u32 = 0, in 0..=1000;
    /// Whether all input clauses are selected before any other.
    inputs_first: bool = false;
    /// What each occurrence of a variable, each literal, each step of depth and each split weigh, in symbols.
    variable_cost: f64 = 1.0, in 0.1..=10.0;
    literal_cost: f64 = 0.0, in 0.0..=100.0;
    depth_cost: f64 = 0.0, in 0.0..=100.0;
    split_cost: f64 = 0.0, in 0.0..=100.0;
    /// What each step of SInE weighs that lies between the goal and the nearest input clause among the ancestors.
    distance_cost: f64 = 0.0, in 0.0..=100.0;
    /// Factors on the weight of a positive literal, of an equation's lighter side, of a repeated subterm, and of a
    /// clause that does not descend from the goal.
    positive_factor: f64 = 1.0, in 0.1..=10.0;
    smaller_side_factor: f64 = 1.0, in 0.0..=10.0;
    repeat_factor: f64 = 1.0, in 0.0..=1.0;
    axiom_factor: f64 = 1.0, in 0.1..=100.0;
    /// In the goal's queue, factors on its symbols, and on subterms that subsume one of its own.
    goal_symbol_factor: f64 = 0.5, in 0.01..=1.0;
    goal_term_factor: f64 = 1.0, in 0.01..=1.0;
    /// Whether all active clauses simplify a new one before it is weighed, not only the units.
    eager_subsumption: bool = false;
    /// If not 0, the waiting clauses are weighed again whenever the work has grown by this factor.
    reweigh: f64 = 0.0, in 0.0..=100.0;
    /// Ways of dropping equations. A search that has used one claims no saturation.
    ac_tautologies: bool = true;
    ground_joining: bool = false;
    connectedness: bool = false;
    prime: bool = false;
}

impl Strategy {
    pub fn preparation(&self) -> Preparation {
        let relevance =
            (self.tolerance > 0.0).then_some(Relevance { tolerance: self.tolerance, depth: self.relevance });
        let unfolding = if self.unfold { Unfolding::Definitions } else { Unfolding::Nothing };
        Preparation { relevance, clausifier: Clausifier { naming: self.naming, miniscope: self.miniscope }, unfolding }
    }

    pub fn goes_by_levels(&self) -> bool {
        matches!(self.search, Kind::Psp | Kind::Prime | Kind::TreeSize | Kind::Height)
    }

    /// Whether superposition with these settings draws every inference that its calculus needs.
    pub fn is_complete(&self) -> bool {
        !matches!(self.select, Select::Any | Select::Positive)
            && self.support == Support::None
            && self.partners == 0
            && !self.prime
    }

    /// The same without whatever keeps superposition from a proof or a saturation.
    fn completed(&self) -> Self {
        Self {
            beam: self.beam.saturating_mul(2).min(1_000_000_000),
            size_limit: (self.size_limit * 4.0).min(1e6),
            select: if matches!(self.select, Select::Any | Select::Positive) { Select::Best } else { self.select },
            resolution: Resolution::Binary,
            support: Support::None,
            tolerance: 0.0,
            partners: 0,
            ac_tautologies: false,
            ground_joining: false,
            connectedness: false,
            prime: false,
            ..self.clone()
        }
    }

    /// The same with more room, for when a search has run dry.
    pub fn widened(&self) -> Self {
        if self.search == Kind::Superposition {
            return self.completed();
        }
        let more = |count: usize| count.saturating_mul(2).min(1_000_000_000);
        let wider = |limit: f64| (limit * 1.4).min(1e6);
        Self {
            beam: more(self.beam),
            cache: more(self.cache),
            partners: more(self.partners) + 4,
            levels: self.levels.saturating_add(self.levels.div_ceil(4)),
            size_limit: wider(self.size_limit),
            height_limit: wider(self.height_limit),
            variable_limit: wider(self.variable_limit),
            organic: false,
            banned: Vec::new(),
            relevance: self.relevance.saturating_add(1),
            ..self.clone()
        }
    }

    /// The same with fewer lemmas, for when memory is short.
    pub fn narrowed(&self) -> Self {
        Self { beam: self.beam.div_ceil(4), ..self.clone() }
    }

    /// One that keeps every lemma that is not subsumed. Its weight puts a formula before all its instances.
    pub fn exhaustive() -> Self {
        Self {
            beam: usize::MAX,
            levels: usize::MAX,
            size_limit: 1e6,
            height_limit: 1e6,
            variable_limit: 1e6,
            size_weight: 1,
            variable_weight: -1,
            duplicates: false,
            ..Self::default()
        }
    }
}
