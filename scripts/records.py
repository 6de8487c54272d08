#!/usr/bin/env python3
"""Compares `prove --minimize tree` with known shortest proofs.

  records.py pmproofs.txt --seconds 5
  records.py single-axioms.tsv --seconds 60

Takes a file like pmproofs.txt, or a table with the columns axiom, goal and record_steps. Prints a row for each
goal, and the totals. A run is interrupted as soon as it has matched its record, unless --beat is given.
"""

import argparse
import csv
import re
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PONENS = Path(__file__).resolve().parent.parent / "target/release/ponens"
P2 = "CpCqp,CCpCqrCCpqCpr,CCNpNqCqp"


class Record(NamedTuple):
    name: str
    axioms: str
    goal: str
    steps: int


def read_records(path: Path) -> Iterator[Record]:
    text = path.read_text(errors="replace")
    if path.suffix == ".tsv":
        for row in csv.DictReader(text.splitlines(), delimiter="\t"):
            name = f"{row.get('system', '')}:{row.get('target', '')}"
            yield Record(name, row["axiom"], row["goal"], int(row["record_steps"]))
        return
    body = re.split(r"^-{20,}$", text, flags=re.MULTILINE)[-1]
    named = re.search(r"pmGenerator -c .*?-s (\S+)", text)
    axioms = named[1] if named else P2
    for name, goal, dterm in re.findall(r"; ! (\S+).*\n([^;]*); ! Result of proof\n([^;]*);", body):
        yield Record(name, axioms, " ".join(goal.split()), len("".join(dterm.split())))


def steps_in(text: str) -> list[int]:
    return [int(steps) for steps in re.findall(r"\((\d+) steps\)", text)]


def minimize(record: Record, options: argparse.Namespace) -> str:
    command = [options.ponens, "prove", "--axiom", record.axioms, "--goal", record.goal, "--minimize", "tree", "-v"]
    command += ["--time-limit", str(options.seconds), "--threads", str(options.threads)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        assert process.stdout
        proof = []
        for line in process.stdout:
            if not line.startswith("["):
                proof.append(line)
            elif not options.beat and any(steps <= record.steps for steps in steps_in(line)):
                time.sleep(0.02)
                process.send_signal(signal.SIGINT)
    return "".join(proof)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("records", type=Path)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--only", default="", help="a regular expression for the names of the goals")
    parser.add_argument("--beat", action="store_true")
    parser.add_argument("--checker", help="a program to run as CHECKER - AXIOMS, with each proof as its input")
    parser.add_argument("--ponens", default=str(PONENS))
    options = parser.parse_args()
    results = []
    for record in read_records(options.records):
        if not re.search(options.only, record.name):
            continue
        start = time.monotonic()
        proof = minimize(record, options)
        steps = min(steps_in(proof), default=0)
        print(f"{record.name}\t{record.steps}\t{steps or '-'}\t{time.monotonic() - start:.1f}", flush=True)
        if steps and options.checker:
            checker = [options.checker, "-", record.axioms]
            subprocess.run(checker, input=proof, text=True, check=True, stdout=subprocess.DEVNULL)
        if 0 < steps < record.steps:
            print(proof, file=sys.stderr)
        results.append((steps, record.steps))
    proved = [(ours, theirs) for ours, theirs in results if ours]
    matched = sum(ours <= theirs for ours, theirs in proved)
    ours, theirs = (sum(pair[side] for pair in proved) for side in (0, 1))
    print(f"{len(proved)} of {len(results)} proved, {matched} matched; {ours} steps against {theirs}")


if __name__ == "__main__":
    main()
