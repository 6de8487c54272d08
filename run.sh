#!/usr/bin/env bash
# usage: ./run.sh [FILE [SECONDS] [FLAGS]]
# Builds Ponens if its sources have changed, and proves a TPTP problem: by default, a bundled one.
set -euo pipefail

root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
binary=$root/target/release/ponens
stamp=$binary.built

# Asking cargo takes longer than most proofs do.
if [[ ! -x $binary || ! -e $stamp || -n $(find "$root"/{src,strategies,systems,Cargo.toml,Cargo.lock} -newer "$stamp" -print -quit) ]]; then
  PATH=$PATH:${CARGO_HOME:-${HOME:-}/.cargo}/bin
  if ! command -v cargo >/dev/null; then
    echo "run.sh: cargo is not installed; see https://rustup.rs" >&2
    exit 2
  fi
  cargo build --release --locked --manifest-path "$root/Cargo.toml" --target-dir "$root/target" >&2 </dev/null || exit 2
  touch "$stamp"
fi

if (($# == 0)); then
  set -- "$root/tptp-problems/lukasiewicz-syll.p" 60
elif (($# > 1)) && [[ $1 != -?* && $2 == -[0-9]* || $1 != -?* && $2 != -* ]]; then
  : # FILE SECONDS
else
  exec "$binary" prove "$@"
fi
exec "$binary" prove "$1" --time-limit="$2" "${@:3}"
