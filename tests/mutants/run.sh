#!/usr/bin/env bash
# Usage: [SAMPLE=N] tests/mutants/run.sh PART [CARGO-MUTANTS-ARG...]
# Plants one fault at a time in PART (rounding, guard, trees, facts or walk), and lists those that its unit tests miss.
# SAMPLE plants only N of them, the same ones each time. It needs cargo-mutants, and Linux's prlimit.
# Results go to target/mutants/PART/mutants.out/.
set -euo pipefail
cd "$(dirname "$0")/../.."

# The checker's tests take their proofs from the searches.
lower=(error blob control effort envelope arith instance format proof facts theory brute tuning search)
case ${1-} in
  rounding) modules=(error rounding) files=('src/rounding/*.rs') tests=rounding ;;
  guard) modules=("${lower[@]}" system) files=(src/theory/shearer.rs src/arith/rough.rs) tests=theory ;;
  trees) modules=("${lower[@]}") files=(src/proof/{boxes,fibre,leaf,relay,replay,rules,tree,witness}.rs) tests=proof ;;
  facts)
    modules=("${lower[@]}") tests=proof
    files=(src/proof/{claim,coverage,dominance,fact,lemmas,profile}.rs 'src/proof/census/*.rs' src/facts.rs)
    ;;
  walk) modules=("${lower[@]}" rounding density) files=('src/density/covering/*.rs') tests=density/covering ;;
  *) sed -n '2,5s/^# //p' "$0" >&2; exit 2 ;;
esac
part=$1
shift

# A crate of only the modules and the tests that the part needs rebuilds in seconds.
work=${CARGO_TARGET_DIR:-$PWD/target}/mutants
crate=$work/$part
rm -rf "$crate/src"
mkdir -p "$crate/src"
cp Cargo.lock "$crate"
sed '/^\[\[bin\]\]/,/^$/d; s/^default = .*/default = []/; $a [workspace]' Cargo.toml >"$crate/Cargo.toml"
for module in "${modules[@]}"; do cp -r "src/$module"* "$crate/src"; done
{ echo '#![allow(unused, missing_docs)]'; printf 'mod %s;\n' "${modules[@]}"; } >"$crate/src/lib.rs"
cd "$crate"
find src -path '*/tests*.rs' ! -path "src/$tests/*" ! -path 'src/search/*' -exec truncate -s 0 {} +

chosen=("${files[@]/#/--file=}")
if [[ -n ${SAMPLE-} ]]; then
  # The hash of a fault's name is its place in the draw.
  draw=$(cargo mutants --list "${chosen[@]}" | while read -r name; do echo "$(md5sum <<<"$name") $name"; done | sort)
  mapfile -t -O "${#chosen[@]}" chosen < <(head -n "$SAMPLE" <<<"$draw" | cut -c37- | sed 's/[][\.*+?|^$(){}]/\\&/g; s/.*/--re=^&$/')
fi

# A fault that hangs, or never stops allocating, meets a cap. That on time counts CPU, so a busy machine catches no more.
# RUSTC_BOOTSTRAP lets the tests stop at their first failure, and PROPTEST_MAX_SHRINK_ITERS lets that come at once.
runner='target."cfg(all())".runner="env RUSTC_BOOTSTRAP=1 prlimit --cpu=20 --as=8000000000 --core=0"'
export CARGO_TARGET_DIR=$work/build PROPTEST_MAX_SHRINK_ITERS=0 RUST_BACKTRACE=0
# Optimising across the crate would make each rebuild several times slower.
export CARGO_PROFILE_DEV_LTO=off
exec cargo mutants --in-place --no-shuffle --timeout 3600 "${chosen[@]}" --cargo-arg=--lib \
  --cargo-arg=--config=profile.dev.package.coverlab.opt-level=1 --cargo-arg=--config="$runner" "$@" \
  -- -- -Zunstable-options --fail-fast --test-threads=1 "${tests//\//::}::"
