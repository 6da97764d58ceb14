// Lends sessions to jobs. Short jobs take turns in one session; a job kept waiting by a long one gets its own.

import type { Launcher } from "./launcher.js";
import type { Session } from "./session.js";

/** How long a job waits for a busy session before another is started. */
const PATIENCE_MS = 150;
const MOST_SESSIONS = 8;
/** A wasm memory never shrinks, so a session that grew past this is not kept. */
const MOST_IDLE_BYTES = 128 << 20;

interface Borrower {
  threads: number;
  resolve(session: Session): void;
  reject(reason: unknown): void;
}

export class Lender {
  readonly #launcher: Launcher;
  readonly #queue: Borrower[] = [];
  #idle?: Session;
  /** Sessions out on loan. */
  #lent = 0;
  #launching = false;
  #retired = false;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(launcher: Launcher) {
    this.#launcher = launcher;
  }

  /** A session with at most `threads` threads, to be given back. An abort gives up the place in the queue. */
  borrow(threads: number, signal?: AbortSignal): Promise<Session> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        const place = this.#queue.indexOf(borrower);
        if (place >= 0) this.#queue.splice(place, 1);
        reject(new Error("The job was stopped."));
      };
      const borrower: Borrower = {
        threads,
        reject,
        resolve(session) {
          signal?.removeEventListener("abort", leave);
          resolve(session);
        },
      };
      signal?.addEventListener("abort", leave, { once: true });
      this.#queue.push(borrower);
      this.#serve();
    });
  }

  giveBack(session: Session): void {
    this.#lent--;
    this.#shelve(session, !this.#retired);
  }

  /** Ends the session that is kept for the next job, and keeps none from now on. */
  retire(): void {
    this.#retired = true;
    this.#idle?.close();
    this.#idle = undefined;
  }

  /** Offers a session to the queue. If nobody waits, it stays only with `keep`. */
  #shelve(session: Session, keep: boolean): void {
    const wanted = keep || this.#queue.length > 0;
    if (!wanted || session.closed || this.#idle || session.memoryBytes > MOST_IDLE_BYTES) session.close();
    else this.#idle = session;
    this.#serve();
  }

  #serve(): void {
    const next = this.#queue[0];
    if (!next) return;
    const idle = this.#idle;
    this.#idle = undefined;
    if (idle && !idle.closed && idle.threads === this.#threadsFor(next)) {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      this.#lent++;
      this.#queue.shift()?.resolve(idle);
      this.#serve();
      return;
    }
    idle?.close();
    if (idle || this.#lent === 0) this.#launch();
    else
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined;
        this.#launch();
      }, PATIENCE_MS);
  }

  #threadsFor(borrower: Borrower): number {
    return Math.min(borrower.threads, this.#launcher.threads);
  }

  #launch(): void {
    const next = this.#queue[0];
    if (!next || this.#launching || this.#lent >= MOST_SESSIONS) return;
    this.#launching = true;
    this.#launcher.launch(this.#threadsFor(next)).then(
      (session) => {
        this.#launching = false;
        this.#shelve(session, false);
      },
      (reason: unknown) => {
        this.#launching = false;
        for (const borrower of this.#queue.splice(0)) borrower.reject(reason);
      },
    );
  }
}
