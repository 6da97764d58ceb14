// Bundled in place of wasm-bindgen-rayon's workerHelpers.js, which starts the pool's workers from this one.
//
// This worker blocks while a job runs, so it would never hear that one of its own had died. The engine starts them
// instead: it hears every crash, and Stop ends each thread directly.

import { scope } from "./scope.js";

interface PoolBuilder {
  receiver(): number;
  build(): void;
}

/** The pool's threads hold an address inside the builder, so it must never be collected. */
const builders: PoolBuilder[] = [];

export function startWorkers(_module: unknown, memory: WebAssembly.Memory, builder: PoolBuilder): Promise<void> {
  builders.push(builder);
  scope.postMessage({ event: "pool", memory, receiver: builder.receiver() });
  // Blocks until every thread has joined.
  builder.build();
  return Promise.resolve();
}
