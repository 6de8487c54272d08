"""Chooses strategies and their budgets by greedy cover, and works out what a schedule would solve."""

import json
from dataclasses import dataclass, field

from .space import Settings
from .study import Study

# Starting a search costs about this much, and a proof that was this quick could as well have taken it.
LEAST_SECONDS = 0.02


@dataclass
class Candidate:
    """All that the trials of one strategy have shown."""

    settings: Settings
    solved: dict[str, float] = field(default_factory=dict)
    # The longest that it has had on each problem.
    tried: dict[str, float] = field(default_factory=dict)
    budget: float = 0.0


def candidates(study: Study, kind: str) -> list[Candidate]:
    found: dict[str, Candidate] = {}
    for trial in (trial for trial in study.trials if trial.kind == kind):
        candidate = found.setdefault(json.dumps(trial.settings, sort_keys=True), Candidate(trial.settings))
        for name, seconds in study.times(trial).items():
            candidate.tried[name] = max(trial.seconds, candidate.tried.get(name, 0))
            if seconds is not None:
                candidate.solved[name] = seconds
    return list(found.values())


def greedy_cover(pool: list[Candidate], problems: set[str], seconds: float) -> list[Candidate]:
    """Again and again, gives more time to the strategy that gains most for it. Sets the budgets.

    A problem that is covered still counts a little, and less each time. That favours strategies which are good on
    many problems over those that were lucky on one, and so carries over to problems that were not seen.
    """
    worth = dict.fromkeys(problems, 1.0)
    for candidate in pool:
        candidate.budget = 0.0
    while True:
        best: tuple[float, Candidate, float] | None = None
        for candidate in pool:
            gain = 0.0
            for time, name in open_times(candidate, problems):
                gain += worth[name]
                cost = time - candidate.budget
                if cost <= seconds and (best is None or gain / (cost + LEAST_SECONDS * 3) > best[0]):
                    best = (gain / (cost + LEAST_SECONDS * 3), candidate, time)
        if best is None:
            return sorted((candidate for candidate in pool if candidate.budget), key=lambda each: -each.budget)
        _, candidate, budget = best
        for time, name in open_times(candidate, problems):
            if time <= budget:
                worth[name] *= 0.5 if worth[name] < 1 else 0.1
        seconds -= budget - candidate.budget
        candidate.budget = budget


def open_times(candidate: Candidate, problems: set[str]) -> list[tuple[float, str]]:
    """The problems that a larger budget would add, the quickest first."""
    times = ((max(time, LEAST_SECONDS), name) for name, time in candidate.solved.items() if name in problems)
    return sorted(entry for entry in times if entry[0] > candidate.budget)


def finish_time(chosen: list[Candidate], name: str, cores: int) -> float | None:
    """When a problem is solved if the strategies share the cores by their budgets, none having more than one."""
    speeds: dict[int, float] = {}
    left, rest = float(cores), sum(candidate.budget for candidate in chosen)
    for number, candidate in enumerate(chosen):
        speeds[number] = min(1.0, left * candidate.budget / rest)
        left, rest = left - speeds[number], rest - candidate.budget
    times = [each.solved[name] / speeds[number] for number, each in enumerate(chosen) if name in each.solved]
    return min(times, default=None)
