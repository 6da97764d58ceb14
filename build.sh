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

  wasm [--quick] [plain] [threads] [starter]
                         compile the core into www/generated/; --quick is incremental, and keeps function names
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

BINDGEN="$TARGET/bindgen/debug/coverlab-bindgen"
# Bitcode in every library lets the starter be optimised as a whole.
PLAIN_FLAGS="-Cembed-bitcode=yes -Clink-arg=-zstack-size=4194304 -Ctarget-feature=+simd128"
THREADS_FLAGS="$PLAIN_FLAGS,+atomics,+bulk-memory -Clink-arg=--shared-memory -Clink-arg=--import-memory \
-Clink-arg=--max-memory=4294967296 -Clink-arg=--export=__wasm_init_tls -Clink-arg=--export=__tls_size \
-Clink-arg=--export=__tls_align -Clink-arg=--export=__tls_base -Clink-arg=--export=__heap_base"

bindgen() {
  cargo build --quiet --locked --manifest-path www/bindgen/Cargo.toml --target-dir "$TARGET/bindgen"
}

# cargo_for VARIANT SUBCOMMAND ARG...
cargo_for() {
  # The plain build asks for all that its tests do, so that the two share every compiled dependency.
  local flags=$PLAIN_FLAGS std=std,panic_abort,test features=num-traits/libm,serde_json/alloc
  if [[ $1 == threads ]]; then flags=$THREADS_FLAGS std=std,panic_abort features=wasm-threads; fi
  env "${WASM_ENV[@]}" "RUSTFLAGS=$flags" cargo "$2" --locked --profile wasm --target wasm32-unknown-unknown \
    "-Zbuild-std=$std" --no-default-features --features "$features" "${@:3}"
}

# compile VARIANT [--quick]
compile() {
  local out=www/generated/$1 quick=${2-} flags=(-Ccodegen-units=1) names=--remove-name-section stamp
  # The variants share one output path, so Cargo cannot tell which of them are up to date.
  stamp="$(find src Cargo.* build.sh -type f | sort | xargs cat | cksum | tr ' ' -) $quick"
  if [[ -f $out/stamp && $(<"$out/stamp") == "$stamp" ]]; then return; fi
  if [[ $quick ]]; then flags=("-Cincremental=$TARGET/wasm/incremental/$1") names=; fi
  if [[ $1 == starter ]]; then flags=(--cfg starter -Copt-level=s -Clto=fat -Ccodegen-units=1); fi
  say "Compiling the core to wasm: $1"
  cargo_for "$1" rustc --lib --crate-type cdylib -- "${flags[@]}"
  rm -rf "$out"
  "$BINDGEN" "$TARGET/wasm32-unknown-unknown/wasm/coverlab.wasm" --out-dir "$out" \
    --target web --omit-default-module-path --remove-producers-section $names
  if [[ $1 == starter && ! $quick ]]; then
    www/node_modules/.bin/wasm-opt -Os "$out/coverlab_bg.wasm" -o "$out/coverlab_bg.wasm"
  fi
  echo "$stamp" >"$out/stamp"
}

wasm() {
  local quick= variant
  if [[ ${1-} == --quick ]]; then quick=$1 && shift; fi
  need_wasm_toolchain
  need_node_modules
  bindgen
  for variant in ${*:-plain threads starter}; do compile "$variant" $quick; done
}

page() {
  need_node_modules
  node www/build/dist.js "$@"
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
  need_wasm_toolchain
  say "Checking the Rust for wasm"
  linting cargo_for threads rustc --lib -- -Copt-level=0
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
  need_wasm_toolchain
  need_node_modules
  bindgen
  say "Testing on wasm"
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER="$BINDGEN test" linting cargo_for plain test --lib "$@"
}

test_web() {
  need_node_modules
  need_browsers
  say "Testing in browsers"
  www/node_modules/.bin/playwright test --config "${SUITE:-tests/browser}" "$@"
}

# Each half has long stretches on one core, so the native half runs beside the other, and reports after it.
test_all() {
  need_wasm_toolchain
  need_node_modules
  need_browsers
  export CARGO_INCREMENTAL=0
  mkdir -p "$TARGET"
  trap 'cat "$TARGET/native.log"' EXIT
  # Nothing flows through this pipe. Unlike background jobs, its two ends both hear Ctrl-C.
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
  serve) wasm; page; exec node www/build/serve.js ;;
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
