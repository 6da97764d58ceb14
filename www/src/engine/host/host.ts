// What the engine needs of the place where it runs. Each bundle picks one host through the import "#host".

import type { News, Order } from "../messages.js";

/** The name of a build of the core: "plain", "threads", or a starter's. */
export type Build = string;

/** A wasm memory ends at 4 GiB, and a job needs some of that besides its budget. */
export const MOST_SPARE_BYTES = 3e9;

/** A small build with a few commands, for a quick first answer. */
export interface Starter {
  build: Build;
  commands: readonly string[];
}

export interface Thread {
  post(order: Order): void;
  /** Whether the thread should keep the process alive, where that has a meaning. */
  hold?(held: boolean): void;
  terminate(): void;
}

export interface Host {
  /** How many threads can share memory here; 1 where none can. */
  readonly threads: number;
  /** The memory that the device can spare for a job. */
  readonly spareBytes: number;
  /** The starters that would save a download now. */
  starters(): readonly Starter[];
  compile(build: Build): Promise<WebAssembly.Module>;
  /** Starts a worker. Its death arrives as news too. */
  spawn(script: string, hear: (news: News) => void): Thread;
}
