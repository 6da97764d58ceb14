// What the engine needs of the place where it runs. Each bundle picks one host through the import "#host".

import type { News, Order } from "../messages.js";

/** The builds of the core. The starter is a small part of the plain build, for a quick first answer. */
export type Variant = "plain" | "threads" | "starter";

export interface Thread {
  post(order: Order): void;
  /** Whether the thread should keep the process alive, where that has a meaning. */
  hold?(held: boolean): void;
  terminate(): void;
}

export interface Host {
  /** How many threads can share memory here; 1 where none can. */
  readonly threads: number;
  /** Whether the starter is there, and would save a download. */
  readonly hasStarter: boolean;
  compile(variant: Variant): Promise<WebAssembly.Module>;
  /** Starts a worker. Its death arrives as news too. */
  spawn(variant: Variant, hear: (news: News) => void): Thread;
}
