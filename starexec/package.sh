#!/usr/bin/env bash
# usage: starexec/package.sh OUT.tgz [CARGO_FLAG...]
# Builds the StarExec package, with a static binary for any x86-64, and beside it the source package OUT-source.tgz.
set -euo pipefail

if (($# < 1)); then
  echo "usage: $0 OUT.tgz [CARGO_FLAG...]" >&2
  exit 2
fi
here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
root=$(dirname "$here")
target=x86_64-unknown-linux-gnu
source_package=${1%.tgz}-source.tgz

# The user's own flags may ask for the native CPU, which the nodes need not have. Cargo looks for the settings of
# a source package from the working directory.
(cd "$root" && env -u CARGO_ENCODED_RUSTFLAGS -u CFLAGS -u CXXFLAGS RUSTFLAGS="-C target-feature=+crt-static -C target-cpu=x86-64" \
  cargo build --release --locked --bin ponens --target "$target" --target-dir target "${@:2}")

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
install -D -s "$root/target/$target/release/ponens" "$stage/bin/ponens"
install "$here/starexec_run_default" "$stage/bin"
install -m 644 "$here/starexec_description.txt" "$root/LICENSE" "$stage"
tar -cz -C "$stage" --owner=0 --group=0 bin starexec_description.txt LICENSE >"$1"
echo "wrote $1" >&2

# The sources come with those of all dependencies, so that they build without a network.
sources=$stage/ponens
mkdir -p "$sources/.cargo"
if [[ -e $root/.git ]]; then
  git -C "$root" ls-files -z | tar -c -C "$root" --null --ignore-failed-read -T -
else
  tar -c -C "$root" --exclude=./target --exclude=./vendor --exclude='*.tgz' .
fi | tar -x -C "$sources"
(cd "$root" && cargo vendor --locked --quiet --respect-source-config "$sources/vendor")
cat >"$sources/.cargo/config.toml" <<'CONFIG'
[source.crates-io]
replace-with = "vendored"

[source.vendored]
directory = "vendor"
CONFIG
tar -cz -C "$stage" --owner=0 --group=0 ponens >"$source_package"
echo "wrote $source_package" >&2
