#!/usr/bin/env bash
# Stands in for the linker, to make all the starters from one compilation; see src/wasm/commands.rs.
#
# Besides the link that rustc asks for, it makes one for each `--starter=Check,Picture`. That exports only the commands
# named, so the linker drops the code of the others. It goes to $STARTER_FOLDER/Check.wasm.
set -euo pipefail

starters=() common=() output=
while (($#)); do
  case $1 in
    --starter=*) starters+=("${1#*=}") ;;
    --export) [[ $2 == offer_* ]] || common+=("$1" "$2"); shift ;;
    -o) output=$2; shift ;;
    *) common+=("$1") ;;
  esac
  shift
done

"$REAL_LINKER" "${common[@]}" -o "$output"
rm -rf "$STARTER_FOLDER"
mkdir -p "$STARTER_FOLDER"
for starter in "${starters[@]}"; do
  exports=()
  for command in ${starter//,/ }; do exports+=(--export "offer_$command"); done
  "$REAL_LINKER" "${common[@]}" "${exports[@]}" -o "$STARTER_FOLDER/${starter%%,*}.wasm"
done
