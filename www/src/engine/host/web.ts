// The host for a page that can fetch the core.

import { spawnFromBlob } from "./blob-worker.js";
import { wasmUrl, workerScript } from "./files.js";
import type { Host } from "./host.js";

export const host: Host = {
  threads: globalThis.crossOriginIsolated && workerScript("threads") ? navigator.hardwareConcurrency : 1,
  hasStarter: workerScript("starter") !== "",

  async compile(variant) {
    const response = await fetch(wasmUrl(variant));
    if (!response.ok) throw new Error(`the server answered ${response.status} for ${response.url}`);
    // Streaming compilation insists on this exact type.
    return response.headers.get("Content-Type") === "application/wasm"
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());
  },

  spawn: (variant, hear) => spawnFromBlob(workerScript(variant), hear),
};
