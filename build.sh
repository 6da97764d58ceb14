#!/usr/bin/env bash
# Builds, serves and tests Coverlab. Each step installs what it needs, and says so.
set -euo pipefail
cd "$(dirname "$0")"

usage() {
  cat <<'END'
Usage: ./build.sh [STEP]

  serve                  build the site and serve it on loopback (the default; PORT picks the port)
  test                   run every lint, type check and test
  dist                   write dist/site/, dist/coverlab.html and dist/coverlab-VERSION.tgz
  bench [TOPIC...]       print the benchmarks, native and in the browser
  figures [NAME...]      draw the manual's figures again, into docs/figures/
  formal [FILE...]       check the proofs in Lean, then each certificate with the verified checker
  test-packages          try the npm tarball and the crate outside the checkout

Parts of those, for development:

  wasm [--quick | --rough] [plain] [threads] [starters]
                         compile the core into www/generated/; --quick is incremental, and keeps function names;
                         --rough is also barely optimised
  page [--site]          bundle dist/, or only the site, from www/generated/ as it stands
  watch                  serve the site, and bundle it again at each page load
  lint-rust, lint-wasm, lint-web
                         formatting, lints and types
  format                 format all code
  test-native [ARG...]   cargo test
  test-wasm [ARG...]     the numeric tests, on wasm
  test-web [ARG...]      Playwright, on dist/ as it stands
END
}

source www/build/toolchain.sh
source www/build/wasm.sh

page() {
  need_node_modules
  node www/build/dist.js "$@"
}

# The page is served once it works at all. Speed and threads follow.
serve() {
  need_wasm_target
  # Nothing flows through these pipes. Unlike background jobs, both ends of one hear Ctrl-C.
  need_node_modules >&2 | wasm --rough plain
  say "Bundling the page"
  page --site
  speed_up >&2 | node www/build/serve.js
}

speed_up() {
  local source
  source=$(source_checksum)
  if is_built plain "$source" --quick && is_built threads "$source" --quick; then return; fi
  say "The page works, but slowly and on one thread. Faster builds are on their way"
  wasm --quick threads plain
  page --site --keep
  say "The faster builds are ready: reload the page to use them"
}

check_rustfmt() {
  need_cargo
  say "Checking the Rust"
  cargo fmt --check
  cargo fmt --check --manifest-path www/bindgen/Cargo.toml
  cargo fmt --check --manifest-path tests/fuzz/Cargo.toml
}

lint_rust() {
  check_rustfmt
  cargo clippy --locked --all-targets -- -D warnings
}

# `cargo clippy` would check every dependency again, the standard library too. This lints while it compiles.
linting() {
  RUSTC_WORKSPACE_WRAPPER=clippy-driver CLIPPY_ARGS=${CLIPPY_ARGS--Dwarnings} "$@"
}

# The unthreaded build is linted with its tests.
lint_wasm() {
  need_wasm_target
  need_std_source
  say "Checking the Rust for wasm"
  linting cargo_for threads rustc --lib -- -Zno-codegen
}

# The tools live in www/, and run from the top so that they see tests/ too.
prettier() {
  www/node_modules/.bin/prettier --config www/prettier.json --ignore-path .gitignore --log-level warn "$@" '{www,tests}/**/*.{ts,js,css,html}'
}

lint_web() {
  need_node_modules
  say "Checking the TypeScript"
  www/node_modules/.bin/tsc --project www
  www/node_modules/.bin/tsc --project www/src/offline/worker
  www/node_modules/.bin/eslint --config www/eslint.config.js --max-warnings 0 www tests
  prettier --check
}

test_native() {
  need_cargo
  have parallel || apt_install "GNU parallel, which the tests run shards with" parallel
  say "Testing natively"
  cargo test --locked "$@"
}

test_wasm() {
  need_wasm_target
  need_node_modules
  bindgen --all-features
  say "Testing on wasm"
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER="$TARGET/bindgen/debug/coverlab-test-runner" linting cargo_for plain test --lib "$@"
}

test_web() {
  need_node_modules
  need_browsers
  say "Testing in browsers"
  www/node_modules/.bin/playwright test --config "${SUITE:-tests/browser}" "$@"
}

# Each half has long stretches on one core, so the native half runs beside the other, and reports after it.
test_all() {
  need_wasm_target
  need_std_source
  need_node_modules
  need_browsers
  export CARGO_INCREMENTAL=0
  mkdir -p "$TARGET"
  trap 'cat "$TARGET/native.log"' EXIT
  # The other half is the longer, so this one yields to it.
  { renice -n 5 "${BASHPID:-0}" >/dev/null 2>&1 || true; check_rustfmt; linting test_native; } >"$TARGET/native.log" 2>&1 |
    { wasm; lint_wasm; test_wasm; lint_web; page; test_web; }
  trap - EXIT
  cat "$TARGET/native.log"
  say "All passed in $SECONDS s"
}

step=${1:-serve}
shift || true
case $step in
  serve) serve ;;
  watch) need_node_modules; exec node www/build/serve.js --watch ;;
  dist) wasm; page ;;
  test) test_all ;;
  bench) wasm; page; need_browsers; cargo build --release --locked; node tests/bench/main.js "$@" ;;
  figures) wasm; page --site; need_browsers; node tests/browser/figures.js "$@"; page ;;
  test-packages) wasm; page; SUITE=tests/packages test_web "$@" ;;
  formal) top=$PWD; cd "$OLDPWD"; exec "$top/tests/formal/run.sh" "$@" ;;
  format) need_node_modules; cargo fmt; prettier --write ;;
  wasm | page | lint-rust | lint-wasm | lint-web | test-native | test-wasm | test-web) "${step//-/_}" "$@" ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
