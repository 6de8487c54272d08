#!/usr/bin/env python3
"""Times `psp` to the same level with the same beam: an older build, this one, and this one on more threads.

  speed.py OLDER_PONENS PROBLEM...

The problems are CNF files. Their goals get other connectives, so that no proof ends a run early.
"""

import argparse
import re
import subprocess
import tempfile
import time
from pathlib import Path

PONENS = Path(__file__).resolve().parent.parent / "target/release/ponens"
# The first entry of `--strategy psp`. Its filter for organic formulas leaves some axioms too few lemmas.
SCHEDULE = "[[strategy]]\nlevels = {levels}\nbeam = {beam}\nunary_weight = 2\norganic = {organic}\n"
GOAL = re.compile(r"(negated_conjecture,[^a-z]*\w+\()([^.]*)")


def without_proof(problem: str) -> str:
    return GOAL.sub(lambda goal: goal[1] + goal[2].replace("(", "_other("), problem)


def seconds(ponens: str, problem: Path, schedule: Path, threads: int) -> float:
    """Until the search has done its last level, and would start again."""
    command = [ponens, "prove", str(problem), "--schedule", str(schedule), "--threads", str(threads), "-vv"]
    start = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as run:
        has_ended = any("widens" in line for line in run.stderr or [])
        elapsed = time.monotonic() - start
        run.kill()
    if not has_ended:
        raise SystemExit(f"{ponens} did not reach the last level")
    return elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("older")
    parser.add_argument("problems", nargs="+", type=Path)
    parser.add_argument("--ponens", default=str(PONENS))
    parser.add_argument("--levels", type=int, default=50)
    parser.add_argument("--beam", type=int, default=1000)
    parser.add_argument("--inorganic", action="store_true", help="keep formulas that are not organic too")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--repeat", type=int, default=3, help="the best of so many runs counts")
    options = parser.parse_args()
    organic = "false" if options.inorganic else "true"
    builds = [(options.older, 1), (options.ponens, 1), (options.ponens, options.threads)]
    print("problem", "older", "one thread", "ratio", f"{options.threads} threads", "ratio", sep="\t")
    with tempfile.TemporaryDirectory() as folder:
        problem, schedule = Path(folder, "problem.p"), Path(folder, "psp.toml")
        schedule.write_text(SCHEDULE.format(levels=options.levels, beam=options.beam, organic=organic))
        for path in options.problems:
            problem.write_text(without_proof(path.read_text()))
            rounds = [
                [seconds(name, problem, schedule, count) for name, count in builds] for _ in range(options.repeat)
            ]
            older, one, many = map(min, zip(*rounds, strict=True))
            print(path.stem, *(f"{figure:.2f}" for figure in (older, one, older / one, many, one / many)), sep="\t")


if __name__ == "__main__":
    main()
