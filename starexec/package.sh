#!/usr/bin/env bash
# usage: starexec/package.sh OUT.tgz
# Builds the StarExec package, with a static binary for any x86-64.
set -euo pipefail

if (($# != 1)); then
  echo "usage: $0 OUT.tgz" >&2
  exit 2
fi
here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
root=$(dirname "$here")
target=x86_64-unknown-linux-gnu

# The user's own flags may ask for the native CPU, which the nodes need not have.
env -u CARGO_ENCODED_RUSTFLAGS -u CFLAGS -u CXXFLAGS RUSTFLAGS="-C target-feature=+crt-static -C target-cpu=x86-64" \
  cargo build --release --locked --bin ponens --target "$target" --manifest-path "$root/Cargo.toml" --target-dir "$root/target"

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
install -D -s "$root/target/$target/release/ponens" "$stage/bin/ponens"
install "$here/starexec_run_default" "$stage/bin"
install -m 644 "$here/starexec_description.txt" "$root/LICENSE" "$stage"
tar -cz -C "$stage" --owner=0 --group=0 bin starexec_description.txt LICENSE >"$1"
echo "wrote $1" >&2
