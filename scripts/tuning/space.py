"""The settings that are sampled, for every search that has any."""

import json
import random
from collections.abc import Mapping, Sequence

Value = str | int | float | bool
Settings = dict[str, Value]
# A value that stands more than once is drawn more often.
Space = dict[str, Sequence[Value]]

YES_OR_NO: list[Value] = [False, True]
SELDOM: list[Value] = [False, False, False, True]

D_TERMS: Space = {
    "variable_weight": [0, 0, -1, -2, 1, 2],
    "height_weight": [0, 0, 2, 3, 6],
    "unary_weight": [0, 0, 0, 2, -2],
    "goal_discount": [0, 0, 1],
    "crowd_weight": [0, 1, 2, 2, 3, 4, 6],
    "lookahead": [0, 0, 1, 2, 3, 5, 20],
    "lookahead_share": [0.3, 0.3, 2],
    "organic": SELDOM,
    "axiom_discount": [0, 0, 0, 0, 1, 2],
    "learnt_schemas": [0, 0, 0, 0, 4, 12],
}
D_TERM_SEARCHES: dict[str, Space] = {
    "psp": {"beam": [100, 300, 500, 1000], "partners": [0, 5, 10, 30], "levels": [40, 100]},
    "prime": {"beam": [300, 1000], "partners": [0, 10]},
    "best-first": {"beam": [300], "levels": [1000], "partners": [10, 30, 100], "all_partners": YES_OR_NO},
    "tree-size": {"beam": [100, 300, 3000], "levels": [3000], "partners": [1]},
    "height": {"beam": [100, 300], "cache": [600, 2000]},
    "goal-driven": {"beam": [100], "cache": [0, 600], "deepen_by": ["tree-size", "height"]},
}

SUPERPOSITION: Space = {
    "ordering": ["kbo", "kbo", "kbo", "lpo"],
    "precedence": ["rarity"] * 3
    + ["arity", "unary-first", "constants-last"] * 2
    + ["frequency", "reverse-arity", "goal-first", "goal-last", "newest", "oldest"],
    "age_picks": [1, 1, 1, 1, 0, 3],
    "weight_picks": [0, 1, 2, 5, 10],
    "goal_picks": [0, 2, 5, 10, 20],
    "support_picks": [0, 0, 1, 3, 8],
    "variable_cost": [1, 1, 1, 0.5, 0.75, 1.5, 2],
    "depth_cost": [0, 0, 0, 0.2, 0.5, 1.5],
    "repeat_factor": [1, 1, 1, 0.5, 0],
    "axiom_factor": [1, 1, 1, 1.3, 2, 4],
    "goal_symbol_factor": [0.5, 0.5, 0.2, 0.7, 1],
    "goal_term_factor": [1, 1, 0.5, 0.2],
    "reweigh": [0, 0, 0, 3, 6],
    "goal_names": SELDOM,
    "unfold": [True, True, False],
    "partners": [0] * 10 + [10, 40],
    "crowd_weight": [0] * 6 + [1, 3],
}
EQUATIONS: Space = {
    "symbol_weights": ["uniform"] * 4 + ["arity", "rarity", "frequency", "free-unary"],
    "smaller_side_factor": [1, 1, 0.7, 0.4, 0.2],
    "ground_joining": YES_OR_NO,
    "prime": SELDOM,
}
UNIT_EQUATIONS: Space = {
    "goal_names": YES_OR_NO,
    "connectedness": YES_OR_NO,
    "prime": YES_OR_NO,
    "weight_picks": [0, 5, 10, 30],
    "goal_picks": [0, 5, 10, 30],
    "support_picks": [0, 0, 0, 2],
    "axiom_factor": [1, 1, 1, 1.3],
}
CLAUSES: Space = {
    "select": ["best", "negative", "any"] * 3 + ["unless-horn"] * 2 + ["none", "maximal", "unless-unique", "positive"],
    "prefer": ["fewest-partners"] * 3
    + ["largest", "symbols", "ground", "fewest-variables"] * 2
    + ["smallest", "predicate"],
    "predicates_first": YES_OR_NO,
    "resolution": ["binary"] * 6 + ["unit-resulting", "unit-resulting", "hyper"],
    "support": ["none"] * 6 + ["goal", "all-literals"],
    "inputs_first": YES_OR_NO,
    "literal_cost": [0, 0, 1, 3, 8],
    "positive_factor": [1, 1, 1, 0.7, 1.5, 2.5],
    "eager_subsumption": YES_OR_NO,
}
NON_HORN: Space = {
    "splitting": ["eager", "eager", "eager", "lazy", "none"],
    "split_cost": [0, 0, 0.5, 2],
    "naming": [0, 0, 1, 3, 8, 24, 100],
    "miniscope": [True, True, False],
}
RELEVANCE: Space = {
    "distance_cost": [0, 0, 0, 1, 3, 8],
    "tolerance": [0] * 7 + [1, 1.2, 1.5, 2, 4],
    "relevance": [1, 2, 3, 4, 100],
}

DEFAULTS: Settings = {
    **dict.fromkeys(["age_picks", "variable_cost", "repeat_factor", "axiom_factor", "goal_term_factor"], 1),
    **dict.fromkeys(["smaller_side_factor", "positive_factor"], 1),
    **dict.fromkeys(["support_picks", "depth_cost", "reweigh", "partners", "crowd_weight", "literal_cost"], 0),
    **dict.fromkeys(["split_cost", "distance_cost", "tolerance", "axiom_discount", "learnt_schemas"], 0),
    **dict.fromkeys(["goal_names", "ground_joining", "prime", "connectedness", "predicates_first"], False),
    **dict.fromkeys(["inputs_first", "eager_subsumption"], False),
    **dict.fromkeys(["unfold", "miniscope"], True),
    "ordering": "kbo",
    "precedence": "rarity",
    "symbol_weights": "uniform",
    "goal_symbol_factor": 0.5,
    "resolution": "binary",
    "support": "none",
    "splitting": "eager",
}


def space(search: str, features: list[str]) -> Space:
    """The keys that can matter to a search on problems with these features."""
    if search != "superposition":
        return D_TERMS | D_TERM_SEARCHES[search]
    keys = dict(SUPERPOSITION)
    if "no-equality" not in features:
        keys |= EQUATIONS
    if "unit" in features:
        return keys | UNIT_EQUATIONS
    keys |= CLAUSES
    if "horn" not in features:
        keys |= NON_HORN
    return keys | RELEVANCE


def draw(chance: random.Random, features: list[str]) -> Settings:
    suits_d_terms = "horn" in features and "no-equality" in features and "detachment" not in features
    search = chance.choice(list(D_TERM_SEARCHES)) if suits_d_terms and chance.random() < 0.1 else "superposition"
    return {"search": search} | {key: chance.choice(values) for key, values in space(search, features).items()}


def vary(chance: random.Random, settings: Settings, features: list[str]) -> Settings:
    """A neighbour: a few keys are drawn again, and so are those that the settings lack."""
    keys = space(str(settings["search"]), features)
    changed = chance.sample(list(keys), max(2, len(keys) // 5))
    kept = {key: value for key, value in settings.items() if key == "search" or (key in keys and key not in changed)}
    return kept | {key: chance.choice(values) for key, values in keys.items() if key not in kept}


def shortened(settings: Settings) -> Settings:
    """Without the keys that have their default, or no effect."""
    if settings["search"] != "superposition":
        return settings
    idle = {"relevance"} if settings.get("tolerance", 0) == 0 else set()
    return {key: value for key, value in settings.items() if key not in idle and DEFAULTS.get(key) != value}


def as_toml(settings: Mapping[str, object]) -> str:
    return "[[strategy]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in settings.items())
