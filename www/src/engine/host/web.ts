// The host for a page that can fetch the core.

import { starters } from "#builds";
import { spawnFromBlob } from "./blob-worker.js";
import { spareBytes } from "./device.js";
import { hasThreadedBuild, wasmUrl } from "./files.js";
import type { Host } from "./host.js";

export const host: Host = {
  threads: globalThis.crossOriginIsolated && hasThreadedBuild ? navigator.hardwareConcurrency : 1,
  spareBytes: spareBytes(),

  starters: () => (isCoreStored() ? [] : starters),

  async compile(build) {
    const response = await fetch(wasmUrl(build));
    if (!response.ok) throw new Error(`the server answered ${response.status} for ${response.url}`);
    // Streaming compilation insists on this exact type.
    return response.headers.get("Content-Type") === "application/wasm"
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());
  },

  spawn: spawnFromBlob,
};

/** The site's service worker keeps the whole core, and no starter. */
function isCoreStored(): boolean {
  try {
    return navigator.serviceWorker.controller?.scriptURL === new URL("../sw.js", wasmUrl("plain")).href;
  } catch {
    // Plain HTTP has no service workers, and a sandbox forbids asking.
    return false;
  }
}
