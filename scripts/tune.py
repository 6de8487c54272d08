#!/usr/bin/env python3
"""Tunes the schedule: samples settings, improves the winners, covers each class of problems, and writes the file.

  tune.py STUDY add LIST...             classify the problems of these lists (one path to a line)
  tune.py STUDY try FILE...             run the strategies of these files on the classes that they fit
  tune.py STUDY search --minutes 60     propose trials and run them, by turns
  tune.py STUDY confirm --seconds 1     run the winners for longer on what they have not solved
  tune.py STUDY write > tuned.toml      the strategy file
  tune.py STUDY evaluate FILE...        run a schedule's strategies on the held-out problems, and simulate --cores

A third of the problems is held out of everything but `evaluate`. Each command resumes after an interruption. For
several machines, give `search`, `confirm` or `evaluate` the flag --propose N, copy STUDY to each machine, start
`tune.py STUDY run --shard I/N` there, and copy the folders back together.
"""

import argparse
import random
import sys
import time
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from tuning.cover import Candidate, candidates, finish_time, greedy_cover
from tuning.space import Settings, as_toml, draw, shortened, vary
from tuning.study import CLASSES, Study, Trial

PONENS = Path(__file__).resolve().parent.parent / "target/release/ponens"
# A class's first trials meet all its problems.
FIRST_TRIALS = 3
# A problem is easy once so many strategies have solved it at once, and is then passed over.
EASY_AFTER = 3
# Where the D-term searches of the portfolio run too, a class gets this part of its share.
BESIDE_D_TERMS = 0.4
AT_ONCE = 0.03
SCHEDULING_KEYS = {"name", "when", "share", "from_round", "work_limit"}


def winners(study: Study, kind: str, seconds: float) -> list[Candidate]:
    return greedy_cover(candidates(study, kind), set(study.members(kind, held_out=False)), seconds)


def worth_trying(pool: list[Candidate], problems: list[str], chance: random.Random) -> list[str]:
    """Leaves out the easy problems, and most of those on which everything has failed."""

    def is_wanted(name: str) -> bool:
        times = [candidate.solved[name] for candidate in pool if name in candidate.solved]
        if not times:
            return chance.random() < max(0.25, FIRST_TRIALS / (1 + len(pool)))
        return sum(seconds < AT_ONCE for seconds in times) < EASY_AFTER

    return [name for name in problems if is_wanted(name)]


def next_settings(study: Study, kind: str, budget: float, chance: random.Random) -> Settings:
    """New ones, a neighbour of a winner, or a neighbour of another class's winner."""
    roll = chance.random()
    if len(candidates(study, kind)) >= FIRST_TRIALS and roll > 0.25:
        best = winners(study, kind if roll > 0.4 else chance.choice(list(CLASSES)), budget)
        best = [candidate for candidate in best if candidate.settings["search"] != "models"]
        if best:
            parent = chance.choices(best, [candidate.budget for candidate in best])[0]
            return vary(chance, parent.settings, CLASSES[kind])
    return draw(chance, CLASSES[kind])


def scheduled(study: Study, kind: str, files: list[Path]) -> list[Candidate]:
    """The strategies of some files that fit a class, with their shares as budgets, the largest first."""
    pool, chosen = candidates(study, kind), []
    for entry in (entry for path in files for entry in tomllib.loads(path.read_text())["strategy"]):
        when = entry.get("when", [])
        needed = {when} if isinstance(when, str) else set(when)
        settings = {key: value for key, value in entry.items() if key not in SCHEDULING_KEYS}
        if needed <= set(CLASSES[kind]) and settings.get("search") != "explore":
            known = next((candidate for candidate in pool if candidate.settings == settings), Candidate(settings))
            chosen.append(replace(known, budget=entry.get("share", 1)))
    return sorted(chosen, key=lambda candidate: -candidate.budget)


def given(study: Study, options: argparse.Namespace) -> Iterator[Trial]:
    for kind in options.classes:
        for candidate in (each for each in scheduled(study, kind, options.files) if not each.tried):
            pool, chance = candidates(study, kind), random.Random(len(study.trials))
            problems = worth_trying(pool, study.members(kind, held_out=False), chance)
            yield study.propose(kind, candidate.settings, options.seconds, problems)


def search(study: Study, options: argparse.Namespace) -> Iterator[Trial]:
    end = time.monotonic() + 60 * options.minutes
    while time.monotonic() < end:
        counts = Counter(trial.kind for trial in study.trials)
        kind = min(options.classes, key=lambda kind: counts[kind] / len(study.members(kind, held_out=False)) ** 0.5)
        chance = random.Random(len(study.trials))
        problems = worth_trying(candidates(study, kind), study.members(kind, held_out=False), chance)
        settings = next_settings(study, kind, options.budget, chance)
        yield study.propose(kind, settings, options.seconds, problems or study.members(kind, held_out=False))


def confirm(study: Study, options: argparse.Namespace) -> Iterator[Trial]:
    for kind in options.classes:
        for number in range(options.winners):
            best = winners(study, kind, options.budget)
            covered = {name for candidate in best for name in candidate.solved}
            for candidate in best[number : number + 1]:
                yield from longer(study, kind, candidate, set(study.members(kind, held_out=False)) - covered, options)


def longer(
    study: Study, kind: str, candidate: Candidate, problems: set[str], options: argparse.Namespace
) -> Iterator[Trial]:
    """A trial on those of the problems that the strategy has neither solved nor had so long for."""
    left = sorted(name for name in problems - candidate.solved.keys() if candidate.tried.get(name, 0) < options.seconds)
    if left:
        yield study.propose(kind, candidate.settings, options.seconds, left)


def solves(chosen: list[Candidate], name: str, cores: int, limit: float) -> bool:
    seconds = finish_time(chosen, name, cores)
    return seconds is not None and seconds <= limit


def evaluate(study: Study, options: argparse.Namespace) -> Iterator[Trial]:
    """A problem that one core solves in time needs no more trials."""
    for kind in options.classes:
        for number in range(len(scheduled(study, kind, options.files))):
            chosen = scheduled(study, kind, options.files)
            left = {name for name in study.members(kind, held_out=True) if not solves(chosen, name, 1, options.seconds)}
            yield from longer(study, kind, chosen[number], left, options)


def report(study: Study, options: argparse.Namespace) -> None:
    chosen = {kind: scheduled(study, kind, options.files) for kind in options.classes}
    print("set", "held out", f"1 core, {options.seconds} s", f"{options.cores} cores", sep="\t")
    held_out = [each for each in study.problems.values() if each.is_held_out and each.kind in chosen]
    for group in sorted({problem.group for problem in held_out}):
        members = [(chosen[each.kind or ""], each.name) for each in held_out if each.group == group]
        counts = [sum(solves(*member, cores, options.seconds) for member in members) for cores in (1, options.cores)]
        print(group, len(members), *counts, sep="\t")


def write(study: Study, options: argparse.Namespace) -> None:
    print("# Written by scripts/tune.py. docs/strategies.md explains the keys.\nversion = 1")
    for kind in options.classes:
        # The model finder counts in the cover, but has its entries in the portfolio.
        best = [each for each in winners(study, kind, options.budget) if each.settings["search"] != "models"]
        total = sum(candidate.budget for candidate in best)
        if "detachment" in CLASSES[kind]:
            total /= BESIDE_D_TERMS
        for number, candidate in enumerate(best, 1):
            share = round(options.share * candidate.budget / total, 2)
            head = {"name": f"{kind}-{number}", "when": CLASSES[kind], "share": max(share, 0.01)}
            print("\n" + as_toml(head | shortened(candidate.settings)), end="")


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("study", type=Path)
    parser.add_argument("command", choices=["add", "try", "search", "confirm", "evaluate", "run", "write"])
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--classes", nargs="+", choices=list(CLASSES), default=list(CLASSES))
    parser.add_argument("--minutes", type=float, default=60, help="how long to search")
    parser.add_argument("--seconds", type=float, default=0.3, help="counted work for each problem of a trial")
    parser.add_argument("--budget", type=float, default=2.5, help="seconds that the cover of a class may take")
    parser.add_argument("--share", type=float, default=20, help="the sum of a class's shares")
    parser.add_argument("--winners", type=int, default=4, help="strategies of each class to confirm")
    parser.add_argument("--cores", type=int, default=8, help="to simulate")
    parser.add_argument("--propose", type=int, metavar="N", help="only propose trials, and at most so many")
    parser.add_argument("--shard", default="1/1")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--ponens", default=str(PONENS))
    return parser.parse_args()


def main() -> None:
    options = arguments()
    study = Study(options.study, options.ponens)
    if options.command == "add":
        for listing in options.files:
            study.add_problems(listing)
    options.classes = [kind for kind in options.classes if study.members(kind, options.command == "evaluate")]
    if options.command == "add":
        print(Counter(problem.kind for problem in study.problems.values()), file=sys.stderr)
        return
    if options.command == "write":
        write(study, options)
        return
    if options.propose is None:
        for trial in study.trials:
            study.run(trial, options.jobs, options.shard)
    proposers = {"try": given, "search": search, "confirm": confirm, "evaluate": evaluate}
    trials = proposers[options.command](study, options) if options.command in proposers else iter(())
    for number, trial in enumerate(trials, 1):
        if options.propose is None:
            study.run(trial, options.jobs, options.shard)
            solved = sum(seconds is not None for seconds in study.times(trial).values())
            print(f"{trial.name}: {solved} of {len(trial.problems)}", file=sys.stderr)
        elif number == options.propose:
            return
    if options.command == "evaluate":
        report(study, options)


if __name__ == "__main__":
    main()
