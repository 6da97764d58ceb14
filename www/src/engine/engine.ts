// The one way from JavaScript to the core.

import { host } from "#host";
import { CoverlabError } from "./error.js";
import { integersAsText } from "./integers.js";
import { runJob } from "./job.js";
import { Launcher } from "./launcher.js";
import { Lender } from "./lender.js";
import { Starters } from "./starter.js";
import type { AnswerOf, AnyRequest, Artifact, Command, JobEvent, Progress, RequestOf } from "./types.js";

/** How far a job has come. `partial` is the best valid answer so far, once there is one. */
export type ProgressOf<C extends Command> = Omit<Progress, "partial"> & { partial: AnswerOf<C> | null };

/** The circumstances of one request. */
export interface RunOptions<C extends Command = Command> {
  /** Stops the job at once. The promise rejects with the signal's reason; the last `partial` still holds. */
  signal?: AbortSignal;
  /** Seconds after which the job answers with the best that it has. By default there is no limit. */
  time?: number;
  /** The most threads to use. By default, all that can be had. */
  threads?: number;
  /** Called as the work goes on, about twenty times a second at most. */
  onProgress?: (progress: ProgressOf<C>) => void;
  /** Called with each certificate, checkpoint or shard. */
  onFile?: (file: Artifact) => void;
}

export interface Result<C extends Command> {
  answer: AnswerOf<C>;
  /** False if time ran out. */
  whole: boolean;
}

const launcher = new Launcher(host, "plain");
const lender = new Lender(launcher);
const starters = new Starters(host, launcher);

/** How many threads a job can have here. */
export function availableThreads(): number {
  return launcher.threads;
}

/** Answers a request in a worker. Once the promise has settled or the signal has fired, no callback is called. */
export async function ask<C extends Command>(
  command: C,
  fields: RequestOf<C>,
  options: RunOptions<C> = {},
): Promise<Result<C>> {
  const { signal, time = Infinity, threads = Infinity } = options;
  if (!(time >= 0)) throw refusal("time", "Give 0 or more seconds.");
  if (!(threads >= 1)) throw refusal("threads", "Give 1 or more threads.");
  const given = Object.entries({ ...fields }).filter(([, value]) => value !== undefined);
  const request = { ...integersAsText(Object.fromEntries(given)), command } as AnyRequest;
  const listen = (event: JobEvent): void => deliver(event, options);
  const most = Math.floor(Math.min(threads, launcher.threads));
  const job = { request, seconds: time, threads: most, listen, signal };
  const outcome = await starters.run(job, (job) => runJob(lender, job));
  if (outcome.event === "refused") throw new CoverlabError(outcome.fault);
  return { answer: outcome.answer as AnswerOf<C>, whole: outcome.whole };
}

function deliver<C extends Command>(event: JobEvent, { onProgress, onFile }: RunOptions<C>): void {
  if (event.event === "file") {
    onFile?.({ kind: event.kind, name: event.name, bytes: event.bytes });
  } else {
    const { stage, fraction, seconds, partial } = event;
    onProgress?.({ stage, fraction, seconds, partial: partial as AnswerOf<C> | null });
  }
}

function refusal(field: string, message: string): CoverlabError {
  return new CoverlabError({ kind: "input", field, message });
}
