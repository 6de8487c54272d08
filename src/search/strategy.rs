//! The settings of a search. Each is declared here once, for the TOML files, their errors and the searches.

use crate::problem::System;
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

/// Coarse features of a problem, on which a schedule may key a strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Condition {
    Always,
    Detachment,
    NoDetachment,
    Equality,
    ManyClauses,
}

impl Condition {
    pub fn holds(self, system: &System) -> bool {
        match self {
            Self::Always => true,
            Self::Detachment => system.calculus.is_some(),
            Self::NoDetachment => system.calculus.is_none(),
            Self::Equality => !system.equality.is_empty(),
            Self::ManyClauses => system.has_many_clauses(),
        }
    }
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
        }
    };
}

settings! {
    /// What `--strategy` and the output call it.
    name: String = String::new();
    search: Kind = Kind::Psp;
    /// The problems on which it runs.
    when: Condition = Condition::Always;
    /// Its slices of work, relative to the others'.
    share: f64 = 1.0, in 0.001..=1000.0;
    /// The first round of slices in which it runs.
    from_round: u32 = 0, in 0..=40;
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
}

impl Strategy {
    /// The same with more room, for when a search has run dry.
    pub fn widened(&self) -> Self {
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
