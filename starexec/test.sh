#!/usr/bin/env bash
# usage: starexec/test.sh PACKAGE.tgz
# Unpacks a package and runs it as StarExec does: from bin/, with an empty environment, in 1 GB of address space.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
sandbox=$(mktemp -d)
trap 'rm -rf "$sandbox"' EXIT
tar -xz -C "$sandbox" <"$1"
cd "$sandbox/bin"

fail() {
  echo "starexec/test.sh: $1" >&2
  exit 1
}

# expect STATUS [VARIABLE=VALUE...], with the problem on standard input
expect() {
  cat >../theBenchmark.p
  local output
  output=$(ulimit -v 1048576 && env -i "${@:2}" ./starexec_run_default ../theBenchmark.p .. extra) || true
  [[ $output == "% SZS status $1 for theBenchmark"* ]] || fail "expected $1, got: ${output:0:200}"
}

(($(wc -c <../starexec_description.txt) <= 1024)) || fail "the description is too long"
[[ $(ldd ponens 2>&1) != *.so* ]] || fail "the binary is not static"
expect Unsatisfiable <"$root/tptp-problems/lukasiewicz-syll.p"
expect Satisfiable STAREXEC_WALLCLOCK_LIMIT=20 STAREXEC_CPU_LIMIT=20 STAREXEC_MAX_MEM=0 <"$root/tptp-problems/peirce-is-independent.p"
# Only infinite models satisfy this, and no saturation ends.
expect Timeout STAREXEC_WALLCLOCK_LIMIT=60 STAREXEC_CPU_LIMIT=4 STAREXEC_MAX_MEM=1024 <<'PROBLEM'
cnf(step, axiom, less(X,f(X,Y))).
cnf(transitive, axiom, ~less(X,Y) | ~less(Y,Z) | less(X,Z)).
cnf(irreflexive, axiom, ~less(X,X)).
PROBLEM
[[ $(ls -A) == $'ponens\nstarexec_run_default' ]] || fail "files were left behind"
echo "the StarExec package works"
