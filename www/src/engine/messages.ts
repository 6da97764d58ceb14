// What the engine and its workers say to each other.

import type { AnyRequest, JobEvent, Outcome } from "./types.js";

/** What a pool thread needs besides the module: the shared memory, and the address in it where its work arrives. */
export interface PoolSeat {
  memory: WebAssembly.Memory;
  receiver: number;
}

export type Order =
  | { order: "start"; module: WebAssembly.Module; threads: number }
  | ({ order: "join"; module: WebAssembly.Module } & PoolSeat)
  | { order: "run"; request: AnyRequest; seconds: number; bytes: number };

export type News =
  | JobEvent
  | ({ event: "pool" } & PoolSeat)
  | { event: "ready" }
  | { event: "ended"; outcome: Outcome; memoryBytes: number }
  | { event: "crashed"; cause: string; panicked: boolean };
