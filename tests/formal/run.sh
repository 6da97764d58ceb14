#!/usr/bin/env bash
# Checks the proofs, and then each FILE with the verified checker. With no file, holds it against `coverlab audit`.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
caller=$PWD
cd "$here/../.."
source www/build/toolchain.sh

VERSION=$(sed 's/.*:v//' "$here/lean-toolchain")

# Under elan, this also fetches the version that lean-toolchain names.
is_lean() { [[ $(cd "$here" && "$1" --version 2>/dev/null) == *"version $VERSION,"* ]]; }

need_lean() {
  local home=${LEAN_HOME:-$TARGET/lean-$VERSION}
  if [[ ${LEAN_HOME-} ]]; then
    is_lean "$home/bin/lean" || fail "LEAN_HOME is $home, but bin/lean there is not Lean $VERSION."
  elif is_lean lean; then
    return
  elif ! is_lean "$home/bin/lean"; then
    have micromamba || fail "The verified checker needs Lean $VERSION. Please install elan (https://lean-lang.org/install)" \
      "or micromamba, or set LEAN_HOME to a directory that holds bin/lean."
    say "Installing Lean $VERSION from conda-forge into $home (4 GB)"
    micromamba create --yes --quiet --prefix "$home" --override-channels --channel conda-forge "lean4=$VERSION" >&2
  fi
  PATH=$home/bin:$PATH
}

# In a subshell, since Lean's directory may hold a C compiler that Cargo should not use.
check_proofs() (
  need_lean
  say "Checking the proofs"
  cd "$here"
  # A proof with a gap is a warning. Lake prints the axioms again from its log if nothing has changed.
  lake build --quiet --wfail --log-level=info | sed -E '/^(ℹ|Build completed)/d; s/^info: Axioms.lean:[0-9:]+ //' >&2
)

check_proofs
verified=$here/.lake/build/bin/verified
if (($#)); then
  cd "$caller"
  exec "$verified" "$@"
fi

have node || apt_install "Node.js 20 or later" nodejs
if [[ ! ${COVERLAB-} ]]; then
  need_cargo
  cargo build --locked
fi
say "Holding the two checkers against each other"
node "$here/agreement/main.js" "${COVERLAB:-$TARGET/debug/coverlab}" "$verified"
