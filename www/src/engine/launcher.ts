// Starts sessions: threaded where that works, and otherwise plain. Each build is compiled once.

import { CoverlabError, messageOf } from "./error.js";
import type { Host, Build } from "./host/host.js";
import { Session } from "./session.js";

/** A pool whose threads have not all joined by then never will: some browsers cap workers without an error. */
const POOL_PATIENCE_MS = 10_000;
/** The threaded build's largest memory, in pages of 64 KiB. */
const SHARED_PAGES = 65_536;

export class Launcher {
  readonly #host: Host;
  readonly #single: Build;
  readonly #modules = new Map<Build, Promise<WebAssembly.Module>>();
  #threads?: number;

  /** `single` is the build to use for one thread. */
  constructor(host: Host, single: Build) {
    this.#host = host;
    this.#single = single;
  }

  /** Whether it has a build at hand, or on its way. */
  get loaded(): boolean {
    return this.#modules.size > 0;
  }

  /** How many threads a job can have. */
  get threads(): number {
    return (this.#threads ??= this.#host.threads > 1 && canShareMemory() ? this.#host.threads : 1);
  }

  /** Downloads the build that a job on so many threads would use. Says whether it came. */
  async prepare(threads: number): Promise<boolean> {
    return this.#compile(threads > 1 ? "threads" : this.#single).then(
      () => true,
      () => false,
    );
  }

  async launch(threads: number): Promise<Session> {
    if (threads > 1) {
      try {
        return await this.#start("threads", threads);
      } catch {
        this.#threads = 1;
      }
    }
    try {
      return await this.#start(this.#single, 1);
    } catch (thrown) {
      const advice =
        thrown instanceof WebAssembly.CompileError
          ? "It needs a browser with WebAssembly SIMD, and a page that allows WebAssembly."
          : "Check the connection and try again.";
      throw new CoverlabError({ kind: "load", message: `Coverlab could not start (${messageOf(thrown)}). ${advice}` });
    }
  }

  async #start(build: Build, threads: number): Promise<Session> {
    const session = new Session(this.#host, await this.#compile(build), threads);
    const giveUp = (): void => {
      session.close();
    };
    const watchdog = threads > 1 ? setTimeout(giveUp, POOL_PATIENCE_MS) : undefined;
    await session.start().finally(() => {
      clearTimeout(watchdog);
    });
    return session;
  }

  #compile(build: Build): Promise<WebAssembly.Module> {
    const module = this.#modules.get(build) ?? this.#host.compile(build);
    this.#modules.set(build, module);
    // A failed download is tried again by the next job.
    module.catch(() => this.#modules.delete(build));
    return module;
  }
}

/** Asks before the threaded build is downloaded. iOS cannot reserve this much, and WebKitGTK may hide the buffer's type. */
function canShareMemory(): boolean {
  if (typeof SharedArrayBuffer === "undefined") return false;
  try {
    return Boolean(new WebAssembly.Memory({ initial: 0, maximum: SHARED_PAGES, shared: true }));
  } catch {
    return false;
  }
}
