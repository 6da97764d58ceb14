# Compiles the core to wasm, into www/generated/. Sourced from the top of the project, after toolchain.sh.

BINDGEN="$TARGET/bindgen/debug/coverlab-bindgen"
# Bitcode in every library lets the starters be optimised as a whole.
PLAIN_FLAGS="-Cembed-bitcode=yes -Clink-arg=-zstack-size=4194304 -Ctarget-feature=+simd128"
THREADS_FLAGS="$PLAIN_FLAGS,+atomics,+bulk-memory -Clink-arg=--shared-memory -Clink-arg=--import-memory \
-Clink-arg=--max-memory=4294967296 -Clink-arg=--export=__wasm_init_tls -Clink-arg=--export=__tls_size \
-Clink-arg=--export=__tls_align -Clink-arg=--export=__tls_base -Clink-arg=--export=__heap_base"

# The commands of each starter: those that a tool needs for its first answer.
STARTERS="Check,Audit,Picture Verify,Convert,Picture Solve,Picture Coverage,AlmostNumbers,Conjecture,Score,Hint,Picture
  Primitives,Families Almost,Inspect,Bell,CoveringSet,Picture Density,Tally Distribution Partition"

# bindgen [CARGO_ARG...]
bindgen() {
  cargo build --quiet --locked --manifest-path www/bindgen/Cargo.toml --target-dir "$TARGET/bindgen" "$@"
}

# cargo_for BUILD SUBCOMMAND ARG...
cargo_for() {
  # The plain build asks for all that its tests do, so that the two share every compiled dependency.
  local flags=$PLAIN_FLAGS std=$PLAIN_STD features=num-traits/libm,serde_json/alloc
  if [[ $1 == threads ]]; then flags=$THREADS_FLAGS std=-Zbuild-std=std,panic_abort features=wasm-threads; fi
  env "${WASM_ENV[@]}" "RUSTFLAGS=$flags" cargo "$2" --locked --profile wasm --target wasm32-unknown-unknown \
    $std --no-default-features --features "$features" "${@:3}"
}

# The builds share one output path, so Cargo cannot tell which of them are up to date. Each has a stamp for that.
source_checksum() {
  find src Cargo.* www/build/*.sh -type f | sort | xargs cat | cksum | tr ' ' -
}

# is_built BUILD SOURCE MODE. A better build serves as well.
is_built() {
  local stamp
  stamp=$(cat "www/generated/$1/stamp" 2>/dev/null) || return 1
  [[ $stamp == "$2 $3" || $stamp == "$2 " || ($3 == --rough && $stamp == "$2 --quick") ]]
}

# compile BUILD [MODE]
compile() {
  local flags=(-Ccodegen-units=1) starter
  if [[ ${2-} ]]; then flags=("-Cincremental=$TARGET/wasm/incremental/$1$2"); fi
  if [[ ${2-} == --rough ]]; then flags+=(-Copt-level=1 -Clto=off); fi
  if [[ $1 == starters ]]; then
    flags=(--cfg starter -Copt-level=z -Clto=fat -Ccodegen-units=1 "-Clinker=$PWD/www/build/link.sh" -Clinker-flavor=wasm-ld)
    for starter in $STARTERS; do flags+=("-Clink-arg=--starter=$starter"); done
  fi
  REAL_LINKER=$WASM_LINKER STARTER_FOLDER=$TARGET/wasm/starters \
    cargo_for "$1" rustc --lib --crate-type cdylib -- --cfg shell "${flags[@]}"
}

# bind BUILD [MODE]
bind() {
  local file
  rm -rf "www/generated/$1"
  if [[ $1 != starters ]]; then
    "$BINDGEN" "$TARGET/wasm32-unknown-unknown/wasm/coverlab.wasm" "www/generated/$1" ${2:+--names}
    return
  fi
  for file in "$TARGET"/wasm/starters/*.wasm; do
    "$BINDGEN" "$file" "www/generated/starters/$(basename "$file" .wasm)"
  done
  echo "$STARTERS" >www/generated/starters/commands
}

# wasm [--quick | --rough] [BUILD...]
wasm() {
  local mode= build source
  if [[ ${1-} == --* ]]; then mode=$1 && shift; fi
  need_wasm_target
  source=$(source_checksum)
  for build in ${*:-plain threads starters}; do
    if is_built "$build" "$source" "$mode"; then continue; fi
    if [[ $build == threads ]]; then need_std_source; fi
    bindgen | slowly "Compiling the core to wasm: $build" compile "$build" $mode
    bind "$build" $mode
    echo "$source $mode" >"www/generated/$build/stamp"
  done
}
