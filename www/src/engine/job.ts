// Runs one job in a borrowed session, and ends it on an abort.

import type { Lender } from "./lender.js";
import type { AnyRequest, JobEvent, Outcome } from "./types.js";

/** A stopped job gets this long to end by itself, which spares its worker. Nobody waits for it. */
const GRACE_MS = 50;

export interface Job {
  request: AnyRequest;
  seconds: number;
  threads: number;
  /** If it throws, the job is abandoned with that error. */
  listen: (event: JobEvent) => void;
  signal?: AbortSignal;
}

export async function runJob(lender: Lender, { request, seconds, threads, listen, signal }: Job): Promise<Outcome> {
  signal?.throwIfAborted();
  const session = await lender.borrow(threads, signal).catch((reason: unknown) => {
    signal?.throwIfAborted();
    throw reason;
  });
  return new Promise((resolve, reject) => {
    let grace: ReturnType<typeof setTimeout> | undefined;
    const abandon = (reason: unknown): void => {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the reason is the caller's own
      reject(reason);
      grace ??= setTimeout(() => session.close(), GRACE_MS);
    };
    const abort = (): void => abandon(signal?.reason);
    const hear = (event: JobEvent): void => {
      try {
        if (grace === undefined) listen(event);
      } catch (thrown) {
        abandon(thrown);
      }
    };
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    void session
      .run(request, seconds, hear)
      .finally(() => {
        signal?.removeEventListener("abort", abort);
        clearTimeout(grace);
        lender.giveBack(session);
      })
      .then(resolve, reject);
  });
}
