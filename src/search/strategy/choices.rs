//! The named values of the keys that steer superposition.

use serde::Deserialize;

macro_rules! choices {
    ($($(#[$help:meta])* $name:ident { $($(#[$about:meta])* $value:ident,)* })*) => {$(
        $(#[$help])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub enum $name {
            $($(#[$about])* $value,)*
        }
    )*};
}

choices! {
    TermOrder {
        Kbo,
        Lpo,
    }

    /// Which symbols are greatest. Rarity breaks most ties.
    Precedence {
        Rarity,
        Frequency,
        Arity,
        ReverseArity,
        UnaryFirst,
        ConstantsLast,
        GoalFirst,
        GoalLast,
        /// Those that were read or introduced last.
        Newest,
        Oldest,
    }

    /// Which symbols are heavy under KBO.
    SymbolWeights {
        Uniform,
        Arity,
        Rarity,
        Frequency,
        /// Uniform, but the greatest unary function weighs nothing.
        FreeUnary,
    }

    /// When a literal is selected. If none is, the maximal ones are eligible.
    Select {
        None,
        /// A negative one, whenever there is one.
        Negative,
        /// A negative one among the maximal ones.
        Maximal,
        /// A negative one, unless the one maximal literal is the only positive one.
        UnlessHorn,
        /// A negative one, unless just one literal is maximal.
        UnlessUnique,
        /// The preferred literal if it is negative, and otherwise as `Maximal`.
        Best,
        /// The preferred literal, whatever its sign. Incomplete.
        Any,
        /// A positive one, so that rules are used backwards. Incomplete.
        Positive,
    }

    /// Which of the literals that may be selected is.
    Prefer {
        Largest,
        Smallest,
        /// The one with the most symbols.
        Symbols,
        /// A ground one, and the one whose sides differ most.
        Ground,
        FewestVariables,
        /// The one with the greatest predicate.
        Predicate,
        FewestPartners,
    }

    Resolution {
        Binary,
        Hyper,
        /// Beside binary resolution.
        UnitResulting,
    }

    /// When a clause is split into its components.
    Splitting {
        None,
        /// Once it is selected. Input clauses are split at once.
        Lazy,
        /// As soon as it is made.
        Eager,
    }

    /// Whether every inference needs a premise that descends from the goal. That is incomplete.
    Support {
        None,
        Goal,
        /// The same, and all literals of the other clauses are eligible.
        AllLiterals,
    }
}
