// The builds of the core that lie beside the bundle. Other bundlers recognise this form of URL, and copy the files.

import type { Variant } from "./host.js";

export function wasmUrl(variant: Variant): URL {
  return variant === "plain" ? new URL(PLAIN_WASM_PATH, import.meta.url) : new URL(THREADS_WASM_PATH, import.meta.url);
}

export function workerScript(variant: Variant): string {
  return variant === "plain" ? PLAIN_WORKER : THREADS_WORKER;
}
