// The builds of the core that lie beside the bundle.

import type { Variant } from "./host.js";

export function wasmUrl(variant: Variant): URL {
  // Other bundlers recognise just this form, and copy the files.
  return {
    plain: new URL(PLAIN_WASM_PATH, import.meta.url),
    threads: new URL(THREADS_WASM_PATH, import.meta.url),
    starter: new URL(STARTER_WASM_PATH, import.meta.url),
  }[variant];
}

export function workerScript(variant: Variant): string {
  return { plain: PLAIN_WORKER, threads: THREADS_WORKER, starter: STARTER_WORKER }[variant];
}
