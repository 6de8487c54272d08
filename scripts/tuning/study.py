"""A study's folder: the problems with their classes, and the trials with their results.

A trial is one strategy on some problems of one class. It runs as `ponens batch`, so it resumes where it stopped, and
the shards of several machines add up once their folders are copied together.
"""

import json
import re
import subprocess
import sys
import zlib
from dataclasses import asdict, dataclass
from pathlib import Path

from .space import Settings, as_toml

# The first class whose features a problem has is its own. Problems of no class are left to the fixed strategies.
CLASSES: dict[str, list[str]] = {
    "calculus-equality": ["detachment", "equality", "horn"],
    "unit": ["no-detachment", "equality", "horn", "unit"],
    "horn-equality": ["no-detachment", "equality", "horn", "non-unit"],
    "horn": ["no-detachment", "no-equality", "horn"],
    "plain": ["no-equality", "non-horn"],
    "equality": ["equality", "non-horn"],
}
TICKS_PER_SECOND = 100_000_000
SOLVED = {"Theorem", "Unsatisfiable", "CounterSatisfiable", "Satisfiable"}
# Trials end by counted work, so that a busy machine gives the same results. The clock only catches overruns.
SLACK = 40

# Seconds of counted work, by problem. None is a failure.
Times = dict[str, float | None]


@dataclass
class Problem:
    name: str
    path: str
    group: str
    kind: str | None

    @property
    def is_held_out(self) -> bool:
        return zlib.crc32(self.name.encode()) % 3 == 0


@dataclass
class Trial:
    name: str
    kind: str
    settings: Settings
    seconds: float
    problems: list[str]


class Study:
    def __init__(self, folder: Path, ponens: str) -> None:
        self.folder, self.ponens = folder, ponens
        listing = folder / "problems.json"
        rows = json.loads(listing.read_text()) if listing.exists() else []
        self.problems = {row["name"]: Problem(**row) for row in rows}
        self.trials = [Trial(**json.loads(path.read_text())) for path in sorted(folder.glob("trials/*/trial.json"))]
        self.finished: dict[str, Times] = {}

    def add_problems(self, listing: Path) -> None:
        for line in listing.read_text().splitlines():
            path = (listing.parent / line).resolve()
            if line and path.stem not in self.problems:
                self.problems[path.stem] = Problem(path.stem, str(path), listing.stem, self.classify(path))
        self.folder.mkdir(parents=True, exist_ok=True)
        write_whole(self.folder / "problems.json", json.dumps([asdict(problem) for problem in self.problems.values()]))

    def classify(self, path: Path) -> str | None:
        command = [self.ponens, "prove", str(path), "-v", "--strategy", "construct", "--schedule", "-", "-t", "20"]
        schedule = as_toml({"name": "construct", "search": "construct"})
        log = subprocess.run(command, input=schedule, capture_output=True, text=True, check=False).stderr
        found = re.search(r"features: (\[.*\])", log)
        features = set(json.loads(found[1])) if found else set()
        return next((kind for kind, needed in CLASSES.items() if features >= set(needed)), None)

    def members(self, kind: str, held_out: bool) -> list[str]:
        return [name for name, each in self.problems.items() if each.kind == kind and each.is_held_out == held_out]

    def propose(self, kind: str, settings: Settings, seconds: float, problems: list[str]) -> Trial:
        trial = Trial(f"{len(self.trials):05}-{kind}", kind, settings, seconds, problems)
        folder = self.folder / "trials" / trial.name
        folder.mkdir(parents=True, exist_ok=True)
        work_limit = round(seconds * TICKS_PER_SECOND / 1_000_000)
        (folder / "strategy.toml").write_text(as_toml(settings | {"work_limit": work_limit}))
        (folder / "problems.txt").write_text("".join(f"{self.problems[name].path}\n" for name in problems))
        write_whole(folder / "trial.json", json.dumps(asdict(trial)))
        self.trials.append(trial)
        return trial

    def run(self, trial: Trial, jobs: int, shard: str) -> None:
        folder = self.folder / "trials" / trial.name
        if len(self.times(trial)) == len(trial.problems):
            return
        command = [self.ponens, "batch", str(folder / "problems.txt"), "--schedule", str(folder / "strategy.toml")]
        command += ["--time-limit", str(1 + SLACK * trial.seconds), "--jobs", str(jobs), "--shard", shard]
        command += ["--out", str(folder / f"shard-{shard.replace('/', '-of-')}")]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        # A wrong answer makes it fail too, and must never be tuned on.
        if done.returncode != 0:
            raise SystemExit(f"trial {trial.name} has failed:\n{done.stdout}{done.stderr}")
        for errors in folder.glob("shard-*/outputs/*.err"):
            print(f"{errors}: {errors.read_text(errors='replace').strip()[:200]}", file=sys.stderr)

    def times(self, trial: Trial) -> Times:
        if trial.name in self.finished:
            return self.finished[trial.name]
        times: Times = {}
        for results in (self.folder / "trials" / trial.name).glob("shard-*/results.tsv"):
            for row in results.read_text().split("\n")[1:-1]:
                name, status = row.split("\t")[:2]
                times[name] = counted_seconds(results.parent / "outputs" / f"{name}.out") if status in SOLVED else None
        if len(times) == len(trial.problems):
            self.finished[trial.name] = times
        return times


def counted_seconds(output: Path) -> float | None:
    with output.open(errors="replace") as lines:
        ticks = next((int(line.split()[2]) for line in lines if line.startswith("% work: ")), None)
    return None if ticks is None else ticks / TICKS_PER_SECOND


def write_whole(path: Path, text: str) -> None:
    draft = path.with_suffix(".draft")
    draft.write_text(text)
    draft.replace(path)
