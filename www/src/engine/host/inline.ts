// The host for a script that can fetch nothing. It carries the unthreaded core, gzipped and in Base64.

import { spawnFromBlob } from "./blob-worker.js";
import { spareBytes } from "./device.js";
import type { Host } from "./host.js";

export const host: Host = {
  threads: 1,
  spareBytes: spareBytes(),
  starters: () => [],

  async compile() {
    const packed = Uint8Array.from(atob(PLAIN_WASM_PACKED), (character) => character.charCodeAt(0));
    const unpacked = new Response(packed).body?.pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
  },

  spawn: spawnFromBlob,
};
