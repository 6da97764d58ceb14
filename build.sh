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
  test-packages          try the npm tarball and the crate outside the checkout

Parts of those, for development:

  wasm [--quick] [plain|threads]   compile the core into www/generated/; --quick skips the slow optimisers
  page [--site]          bundle dist/, or only the site, from www/generated/ as it stands
  watch                  serve the site, and bundle it again at each page load
  lint-rust, lint-wasm, lint-web   formatting, lints and types
  format                 format all code
  test-native [ARG...]   cargo test
  test-wasm [ARG...]     the numeric tests, on wasm
  test-web [ARG...]      Playwright, on dist/ as it stands
END
}

source www/build/toolchain.sh

BINDGEN="$TARGET/bindgen/debug/coverlab-bindgen"
# Bitcode in every library lets the last step optimise the whole program.
PLAIN_FLAGS="-Cembed-bitcode=yes -Clink-arg=-zstack-size=4194304 -Ctarget-feature=+simd128"
THREADS_FLAGS="$PLAIN_FLAGS,+atomics,+bulk-memory -Clink-arg=--shared-memory -Clink-arg=--import-memory \
-Clink-arg=--max-memory=4294967296 -Clink-arg=--export=__wasm_init_tls -Clink-arg=--export=__tls_size \
-Clink-arg=--export=__tls_align -Clink-arg=--export=__tls_base -Clink-arg=--export=__heap_base"

bindgen() {
  cargo build --quiet --locked --manifest-path www/bindgen/Cargo.toml --target-dir "$TARGET/bindgen"
}

# cargo_for VARIANT SUBCOMMAND ARG...
cargo_for() {
  local flags=$PLAIN_FLAGS features=
  if [[ $1 == threads ]]; then flags=$THREADS_FLAGS features=wasm-threads; fi
  RUSTFLAGS=$flags wasm_cargo "$2" --locked --profile wasm --no-default-features --features "$features" "${@:3}"
}

wasm() {
  local quick= rustc_flags=(-Clto=fat -Ccodegen-units=1) variants variant out
  if [[ ${1-} == --quick ]]; then
    quick=1 rustc_flags=("-Cincremental=$TARGET/wasm/incremental")
    shift
  fi
  variants=${*:-plain threads}
  need_wasm_toolchain
  need_node_modules
  bindgen
  for variant in $variants; do
    say "Compiling the core to wasm ($variant)"
    cargo_for "$variant" rustc --lib --crate-type cdylib -- "${rustc_flags[@]}"
    local built="$TARGET/wasm32-unknown-unknown/wasm/coverlab.wasm" stamp
    out=www/generated/$variant stamp="$quick $(cat "$built" build.sh | cksum)"
    if [[ $(cat "$out/stamp" 2>/dev/null) == "$stamp" ]]; then continue; fi
    rm -rf "$out"
    "$BINDGEN" "$built" --target web --omit-default-module-path --remove-producers-section --out-dir "$out"
    if [[ ! $quick ]]; then
      say "Optimising it"
      www/node_modules/.bin/wasm-opt -O2 --strip-debug "$out/coverlab_bg.wasm" -o "$out/coverlab_bg.wasm"
    fi
    echo "$stamp" >"$out/stamp"
  done
}

page() {
  need_node_modules
  node www/build/dist.js "$@"
}

lint_rust() {
  need_cargo
  say "Checking the Rust"
  cargo fmt --check
  cargo fmt --check --manifest-path www/bindgen/Cargo.toml
  cargo clippy --locked --all-targets -- -D warnings
}

lint_wasm() {
  need_wasm_toolchain
  say "Checking the Rust for wasm"
  cargo_for plain clippy --lib --tests -- -D warnings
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
  say "Testing natively"
  cargo test --locked "$@"
}

test_wasm() {
  need_wasm_toolchain
  need_node_modules
  bindgen
  say "Testing on wasm"
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER="$BINDGEN test" cargo_for plain test --lib "$@"
}

test_web() {
  need_node_modules
  need_browsers
  say "Testing in browsers"
  www/node_modules/.bin/playwright test --config tests/browser "$@"
}

step=${1:-serve}
shift || true
case $step in
  serve) wasm; page; exec node www/build/serve.js ;;
  watch) need_node_modules; exec node www/build/serve.js --watch ;;
  dist) wasm; page ;;
  test) lint_rust; test_native; lint_wasm; wasm; test_wasm; lint_web; page; test_web; say "All passed in $SECONDS s" ;;
  bench) wasm; page; need_browsers; cargo build --release --locked; node tests/bench/main.js "$@" ;;
  test-packages) wasm; page; test_web --config tests/packages "$@" ;;
  format) need_node_modules; cargo fmt; prettier --write ;;
  wasm | page | lint-rust | lint-wasm | lint-web | test-native | test-wasm | test-web) "${step//-/_}" "$@" ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
