// One instance of the core: a worker that runs one job at a time, and in the threaded build its pool.

import { CoverlabError, crashError, messageOf } from "./error.js";
import type { Host, Thread } from "./host/host.js";
import type { News } from "./messages.js";
import type { AnyRequest, JobEvent, Outcome } from "./types.js";

interface Waiter {
  hear(news: News): void;
  reject(reason: Error): void;
}

export class Session {
  /** The size of the core's memory, which never shrinks, after the last job. */
  memoryBytes = 0;
  closed = false;
  readonly #workers: Thread[] = [];
  readonly #spawn: () => Thread;
  readonly #module: WebAssembly.Module;
  readonly #spareBytes: number;
  readonly #caller: Thread;
  #waiter?: Waiter;

  constructor(
    host: Host,
    module: WebAssembly.Module,
    readonly threads: number,
  ) {
    this.#module = module;
    this.#spareBytes = host.spareBytes;
    // Each build carries the script of its workers.
    const script = new TextDecoder().decode(WebAssembly.Module.customSections(module, "worker")[0]);
    this.#spawn = () => {
      const worker = host.spawn(script, (news) => {
        if (!this.closed) this.#hear(news);
      });
      this.#workers.push(worker);
      return worker;
    };
    this.#caller = this.#spawn();
  }

  /** Instantiates the core. */
  start(): Promise<void> {
    return new Promise((resolve, reject) => {
      const hear = (): void => {
        resolve();
      };
      this.#waiter = { hear, reject };
      this.#caller.post({ order: "start", module: this.#module, threads: this.threads });
    });
  }

  /** Runs one job. A crash rejects, and closes the session. */
  run(request: AnyRequest, seconds: number, listen: (event: JobEvent) => void): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      const hear = (news: News): void => {
        if (news.event === "progress" || news.event === "file") listen(news);
        if (news.event === "ended") {
          this.memoryBytes = news.memoryBytes;
          this.#hold(false);
          resolve(news.outcome);
        }
      };
      this.#waiter = { hear, reject };
      try {
        this.#caller.post({ order: "run", request, seconds, bytes: this.#spareBytes });
        this.#hold(true);
      } catch (thrown) {
        reject(new CoverlabError({ kind: "input", message: `The request is not plain data: ${messageOf(thrown)}` }));
      }
    });
  }

  /** Ends the workers, and with them any job. */
  close(reason = new Error("The worker was stopped.")): void {
    this.closed = true;
    for (const worker of this.#workers.splice(0)) worker.terminate();
    this.#waiter?.reject(reason);
  }

  #hold(held: boolean): void {
    for (const worker of this.#workers) worker.hold?.(held);
  }

  #hear(news: News): void {
    if (news.event === "crashed") {
      this.close(crashError(news.cause, news.panicked));
    } else if (news.event === "pool") {
      this.#fillPool(news.memory, news.receiver);
    } else {
      if (news.event === "ready") this.#hold(false);
      this.#waiter?.hear(news);
    }
  }

  #fillPool(memory: WebAssembly.Memory, receiver: number): void {
    try {
      for (let i = 0; i < this.threads; i++) {
        this.#spawn().post({ order: "join", module: this.#module, memory, receiver });
      }
    } catch (thrown) {
      this.close(crashError(String(thrown)));
    }
  }
}
