# Finds the tools that build.sh needs, and installs the missing ones. Sourced from the top of the project.

TARGET=${CARGO_TARGET_DIR:-$PWD/target}

say() { printf '\n== %s\n' "$*" >&2; }
fail() { printf '%s\n' "$@" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

# slowly MESSAGE COMMAND...: says the message, and again every 15 seconds until the command ends.
slowly() {
  local began=$SECONDS
  say "$1"
  # Nothing flows through this pipe: its end tells the other side that the command is over.
  { "${@:2}" >&2; true; } | while read -rt 15; (($? > 128)); do echo "   $1, $((SECONDS - began)) s so far" >&2; done
}

# apt_install PURPOSE PACKAGE...
apt_install() {
  local purpose=$1 sudo=
  shift
  have apt-get || fail "Please install $purpose. On Debian the packages are: $*"
  if [[ $EUID != 0 ]]; then
    sudo -n true 2>/dev/null || fail "Coverlab needs $purpose. Please run this, then try again:" \
      "  sudo apt-get update && sudo apt-get install --no-install-recommends $*"
    sudo=sudo
  fi
  say "Installing $purpose: apt-get install $*"
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
}

need_cargo() {
  have cargo || apt_install "Rust (or see https://rustup.rs)" rustc-web cargo-web rustfmt-web rust-web-clippy gcc libc6-dev
}

has_std_source() { [[ -f $("$1" --print sysroot 2>/dev/null)/lib/rustlib/src/rust/library/Cargo.toml ]]; }
has_wasm_target() { [[ -d $(rustc --print sysroot)/lib/rustlib/wasm32-unknown-unknown/lib ]]; }
has_debian_toolchain() { has_std_source /usr/bin/rustc && [[ -x /usr/bin/clippy-driver ]] && have wasm-ld-22; }

# Sets WASM_ENV, WASM_LINKER and PLAIN_STD, which is empty if there is a prebuilt standard library.
need_wasm_target() {
  need_cargo
  WASM_ENV=(RUSTC_BOOTSTRAP=1) WASM_LINKER=rust-lld PLAIN_STD=
  if have rustup && ! has_wasm_target && ! has_debian_toolchain; then
    say "Installing Rust's wasm target with rustup"
    rustup target add wasm32-unknown-unknown || echo "rustup could not fetch it, so Debian's Rust will compile the wasm." >&2
  fi
  have rustup && has_wasm_target || use_debian_toolchain
}

# Threads need the standard library compiled with atomics, and nobody ships that.
need_std_source() {
  if [[ $PLAIN_STD ]] || has_std_source rustc; then return; fi
  say "Installing the source of Rust's library with rustup"
  rustup component add rust-src || use_debian_toolchain
}

use_debian_toolchain() {
  has_debian_toolchain ||
    apt_install "a Rust compiler for wasm" rustc-web cargo-web rust-web-src rust-web-clippy lld-22
  WASM_LINKER=wasm-ld-22 PLAIN_STD=-Zbuild-std=std,panic_abort,test
  WASM_ENV+=("PATH=/usr/bin:$PATH" RUSTC=/usr/bin/rustc "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$WASM_LINKER")
}

need_node_modules() {
  have npm || apt_install "Node.js 20 or later" nodejs npm
  (($(node -p 'process.versions.node.split(".")[0]') >= 20)) ||
    fail "Coverlab needs Node.js 20 or later, and this is $(node --version). See https://nodejs.org."
  if ! cmp -s www/package-lock.json www/node_modules/.installed; then
    say "Installing the page's npm packages into www/node_modules"
    (cd www && npm ci --no-audit --no-fund --loglevel error)
    cp www/package-lock.json www/node_modules/.installed
  fi
  # Node looks for packages upward from each file, and tests/ is not under www/.
  ln -sfn ../www/node_modules tests/node_modules
}

need_browsers() {
  local missing=()
  [[ ${CHROMIUM-} ]] || have chromium || have chromium-browser || have google-chrome ||
    missing+=(chromium chromium-headless-shell)
  [[ ${FIREFOX-} ]] || have firefox-esr || have firefox || missing+=(firefox-esr)
  # WebKitGTK has no headless mode, so it needs a display of its own.
  if [[ $OSTYPE == linux* ]]; then
    have WebKitWebDriver || missing+=(webkit2gtk-driver)
    have Xvfb || missing+=(xvfb)
  fi
  if ((${#missing[@]})); then
    apt_install "browsers for the tests (or set CHROMIUM and FIREFOX to their paths)" "${missing[@]}" fonts-dejavu-core
  fi
}
