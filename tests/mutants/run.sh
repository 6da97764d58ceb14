#!/usr/bin/env bash
# Usage: tests/mutants/run.sh PART [CARGO-MUTANTS-ARG...]
# Plants one fault at a time in PART (rounding, checker or guard), and lists those that its unit tests miss.
# It needs cargo-mutants. Results go to target/mutants/PART/mutants.out/.
set -euo pipefail
cd "$(dirname "$0")/../.."

lower=(error control envelope arith system covering proof search brute)
case ${1-} in
  rounding) modules=(error rounding) files=('src/rounding/*.rs') tests=(rounding::) ;;
  checker) modules=("${lower[@]}") files=('src/proof/*.rs') tests=(proof::) ;;
  guard) modules=("${lower[@]}") files=(src/covering/{shearer,rough}.rs) tests=(covering::) ;;
  *) sed -n '2,4s/^# //p' "$0" >&2; exit 2 ;;
esac
part=$1
shift

# A crate of only the modules that the part's tests need rebuilds in seconds.
work=${CARGO_TARGET_DIR:-$PWD/target}/mutants
crate=$work/$part
rm -rf "$crate/src"
mkdir -p "$crate/src"
cp Cargo.lock "$crate"
sed '/^\[\[bin\]\]/,/^$/d; s/^default = .*/default = []/; $a [workspace]' Cargo.toml >"$crate/Cargo.toml"
for module in "${modules[@]}"; do cp -r "src/$module"* "$crate/src"; done
{ echo '#![allow(unused, missing_docs)]'; printf 'mod %s;\n' "${modules[@]}"; } >"$crate/src/lib.rs"

cd "$crate"
# RUSTC_BOOTSTRAP lets the tests stop at their first failure. A fault that never stops allocating meets the cap.
ulimit -v 8000000
CARGO_TARGET_DIR=$work/build RUSTC_BOOTSTRAP=1 exec cargo mutants --in-place --no-shuffle --timeout 20 \
  "${files[@]/#/--file=}" --cargo-arg=--lib --cargo-arg=--config=profile.dev.package.coverlab.opt-level=1 "$@" \
  -- -- -Zunstable-options --fail-fast "${tests[@]}"
