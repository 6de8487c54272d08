#!/usr/bin/env bash
# usage: starexec/test.sh PACKAGE.tgz
# Unpacks a package and runs it as StarExec does: from bin/, with an empty environment, under a cap on
# address space. Checks that the source package beside it has all that a build needs.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
sandbox=$(mktemp -d)
trap 'rm -rf "$sandbox"' EXIT
tar -xz -C "$sandbox" <"$1"
tar -xz -C "$sandbox" <"${1%.tgz}-source.tgz"
cd "$sandbox/bin"

fail() {
  echo "starexec/test.sh: $1" >&2
  exit 1
}

# What StarExec makes of its default memory limit, in kB.
cap=1099776

# expect STATUS [VARIABLE=VALUE...], with the problem on standard input
expect() {
  cat >../theBenchmark.p
  local output
  output=$(ulimit -v "$cap" && env -i "${@:2}" ./starexec_run_default ../theBenchmark.p .. extra) || true
  [[ $output == "% SZS status $1 for theBenchmark"* ]] || fail "expected $1 under ulimit -v $cap, got: ${output:0:200}"
}

(($(wc -c <../starexec_description.txt) <= 1024)) || fail "the description is too long"
! grep -q "[<>\"'%;)(&+-]" ../starexec_description.txt || fail "the description has a character that StarExec refuses"
[[ $(ldd ponens 2>&1) != *.so* ]] || fail "the binary is not static"
expect Unsatisfiable <"$root/tptp-problems/lukasiewicz-syll.p"
expect Satisfiable STAREXEC_WALLCLOCK_LIMIT=20 STAREXEC_CPU_LIMIT=20 STAREXEC_MAX_MEM=0 <"$root/tptp-problems/peirce-is-independent.p"
# Only infinite models satisfy this, and no saturation ends.
expect Timeout STAREXEC_WALLCLOCK_LIMIT=60 STAREXEC_CPU_LIMIT=4 STAREXEC_MAX_MEM=1024 <<'PROBLEM'
cnf(step, axiom, less(X,f(X,Y))).
cnf(transitive, axiom, ~less(X,Y) | ~less(Y,Z) | less(X,Z)).
cnf(irreflexive, axiom, ~less(X,X)).
PROBLEM
for cap in $(seq 204800 153600 1433600) 2150400 4300800; do
  expect Unsatisfiable STAREXEC_WALLCLOCK_LIMIT=60 STAREXEC_MAX_MEM=$((cap / 1024)) <"$root/tptp-problems/lukasiewicz-syll.p"
done
(cd ../ponens && CARGO_HOME=$sandbox/cargo cargo metadata --frozen --format-version 1 >/dev/null) ||
  fail "the source package lacks dependencies"
[[ $(ls -A) == $'ponens\nstarexec_run_default' ]] || fail "files were left behind"
echo "the StarExec package works"
