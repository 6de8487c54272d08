#!/usr/bin/env python3
"""Tunes a schedule from data.

  tune.py sample PROBLEMS.txt --log runs.jsonl --count 60 --seconds 2
  tune.py cover runs.jsonl --half even

`sample` draws strategy settings at random and runs each, with `construct` alone beside it, on every problem
(one path to a line), adding a line to the log for each.

`cover` picks strategies from the log by greedy cover and prints them as TOML. With
--half it picks on every second problem, and reports what the choice solves of the others.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

Settings = dict[str, str | int | float | bool]
Times = dict[str, float]
Run = tuple[Settings, Times]

PONENS = Path(__file__).resolve().parent.parent / "target/release/ponens"
WEIGHTS: list[Settings] = [
    {},
    {"variable_weight": -1},
    {"variable_weight": -2},
    {"variable_weight": 1},
    {"variable_weight": 2},
    {"height_weight": 2},
    {"height_weight": 6},
    {"height_weight": 3, "variable_weight": -2},
    {"goal_discount": 1},
    {"height_weight": 2, "variable_weight": 2},
    {"unary_weight": 2},
    {"unary_weight": -2},
]


def draw(chance: random.Random) -> Settings:
    search = chance.choices(["psp", "best-first", "tree-size"], [6, 3, 1])[0]
    settings: Settings = {"search": search}
    if search == "psp":
        settings["beam"] = chance.choice([100, 300, 500, 1000])
        settings["partners"] = chance.choice([0, 5, 10, 30])
        settings["levels"] = chance.choice([40, 100])
    elif search == "best-first":
        settings["beam"] = 300
        settings["levels"] = 1000
        settings["partners"] = chance.choice([10, 30, 100])
    else:
        settings["beam"] = chance.choice([100, 300, 3000])
        settings["levels"] = 3000
        settings["partners"] = 1
    settings |= chance.choice(WEIGHTS)
    extras: list[tuple[float, Settings]] = [
        (0.85, {"crowd_weight": chance.choice([1, 2, 2, 3, 4, 6])}),
        (0.4, {"lookahead": chance.choice([1, 2, 3])}),
        (0.2, {"organic": True}),
        (0.1, {"seeds": chance.choice([10, 30]), "levels": 20, "basis": True}),
    ]
    for probability, extra in extras:
        if chance.random() < probability:
            settings |= extra
    return settings


def as_toml(settings: Settings) -> str:
    return "[[strategy]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in settings.items())


def cpu_seconds(ponens: str, schedule: str, seconds: float, problem: str) -> float | None:
    """The CPU time of a run that finds a proof."""
    command = [ponens, "prove", problem, "--schedule", schedule, "--threads", "1", "--time-limit", str(seconds)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    return round(usage.ru_utime + usage.ru_stime, 3) if status == 0 else None


def sample(options: argparse.Namespace) -> None:
    problems = Path(options.problems).read_text().splitlines()
    chance = random.Random(options.seed)
    for _ in range(options.count):
        settings = draw(chance)
        with tempfile.NamedTemporaryFile("w", suffix=".toml") as schedule, ThreadPoolExecutor(options.jobs) as pool:
            schedule.write(as_toml(settings) + as_toml({"search": "construct"}))
            schedule.flush()
            times = list(pool.map(partial(cpu_seconds, options.ponens, schedule.name, options.seconds), problems))
        row = {
            "settings": settings,
            "times": {Path(path).stem: time for path, time in zip(problems, times, strict=True)},
        }
        with open(options.log, "a") as log:
            print(json.dumps(row), file=log)
        print(sum(time is not None for time in times), settings, file=sys.stderr)


def greedy_cover(runs: list[Run], problems: set[str]) -> list[tuple[Settings, Times, int]]:
    """Takes the strategy with most new problems, a fast proof counting more, until none adds any."""
    chosen: list[tuple[Settings, Times, int]] = []
    while True:
        gains = [sum(1 / (1 + time) for name, time in times.items() if name in problems) for _, times in runs]
        if max(gains, default=0) == 0:
            return chosen
        settings, times = runs[gains.index(max(gains))]
        chosen.append((settings, times, len(problems & times.keys())))
        problems = problems - times.keys()


def cover(options: argparse.Namespace) -> None:
    rows = [json.loads(line) for line in Path(options.log).read_text().splitlines()]
    runs = [(row["settings"], {name: time for name, time in row["times"].items() if time is not None}) for row in rows]
    problems = sorted({name for row in rows for name in row["times"]})
    training = set(problems[["even", "odd"].index(options.half) :: 2] if options.half else problems)
    chosen = greedy_cover(runs, training)
    print("version = 1")
    for settings, _, gain in chosen:
        print(f"\n# adds {gain}\n{as_toml(settings)}", end="")
    covered = {name for _, times, _ in chosen for name in times}
    reachable = {name for _, times in runs for name in times}
    for label, names in ("tuned on", training), ("held out", set(problems) - training):
        summary = f"{len(covered & names)} solved; all {len(runs)} samples together solve {len(reachable & names)}"
        print(f"{label} {len(names)} problems: {summary}", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    commands = parser.add_subparsers(required=True)
    sampler = commands.add_parser("sample")
    sampler.add_argument("problems")
    sampler.add_argument("--log", required=True)
    sampler.add_argument("--count", type=int, default=60)
    sampler.add_argument("--seconds", type=float, default=2)
    sampler.add_argument("--jobs", type=int, default=2)
    sampler.add_argument("--seed", type=int, default=1)
    sampler.add_argument("--ponens", default=str(PONENS))
    sampler.set_defaults(run=sample)
    coverer = commands.add_parser("cover")
    coverer.add_argument("log")
    coverer.add_argument("--half", choices=["even", "odd"])
    coverer.set_defaults(run=cover)
    options = parser.parse_args()
    options.run(options)


if __name__ == "__main__":
    main()
