#!/usr/bin/env python3
"""Times Ponens on the textbook exercises, and has `ponens check` read each proof back."""

import argparse
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ponens", default=ROOT / "target/release/ponens")
    parser.add_argument("--exercises", type=Path, default=ROOT / "benches/textbook.tsv")
    parser.add_argument("--format", default="meredith", choices=["meredith", "steps", "json"])
    parser.add_argument("--seconds", type=float, default=1, help="what an exercise may take")
    arguments = parser.parse_args()
    rows = arguments.exercises.read_text(encoding="utf-8").splitlines()
    times, lengths, failures = [], [], 0
    for system, status, premises, goal in (row.split("\t") for row in rows if not row.startswith("#")):
        question = ["--system", system, "--goal", goal, *(["--premise", premises] if premises else [])]
        limits = ["--threads", "1", "--time-limit", str(5 * arguments.seconds)]
        start = time.monotonic()
        command = [arguments.ponens, "prove", *question, *limits, "--format", arguments.format]
        answer = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        times.append(time.monotonic() - start)
        is_right = re.search(rf'(SZS status |"status": "){status}\b', answer) is not None
        lines = len(re.findall(r"^[ *]*\d+\. ", answer, re.MULTILINE))
        if is_right and status == "Theorem":
            command = [arguments.ponens, "check", "-", *question]
            replay = subprocess.run(command, input=answer, capture_output=True, text=True, check=False)
            is_right = replay.returncode == 0
            lengths.append(lines)
        verdict = "wrong" if not is_right else "slow" if times[-1] > arguments.seconds else "ok"
        failures += verdict != "ok"
        print(verdict, f"{times[-1]:.3f}", lines, system, premises, goal, sep="\t", flush=True)
    print(f"{len(times) - failures} of {len(times)}; median {statistics.median(times):.3f} s, most {max(times):.3f} s")
    if lengths:
        print(f"lines of a proof: median {statistics.median(lengths)}, most {max(lengths)}")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
