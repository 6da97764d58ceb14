// One job at a time, as state that a component renders. A new job silences the last, so an old answer never shows.

import type { ReactiveControllerHost } from "lit";
import { ask, type ProgressOf, type RunOptions } from "../engine/engine.js";
import { CoverlabError, crashError, messageOf } from "../engine/error.js";
import type { AnswerOf, Artifact, ArtifactKind, Command, RequestOf } from "../engine/types.js";

/** `stopped` also stands for out of time. After `stopped` or `failed`, any answer is partial but valid. */
export type Phase = "idle" | "running" | "done" | "stopped" | "failed";

/** `ask`, or something that stands in for it. */
export type Asker<C extends Command> = typeof ask<C>;

export class Runner<C extends Command> {
  phase: Phase = "idle";
  /** The answer, or the best partial one. */
  answer?: AnswerOf<C>;
  progress?: ProgressOf<C>;
  fault?: CoverlabError;
  /** The job's latest file of each kind. */
  files: Partial<Record<ArtifactKind, Artifact>> = {};
  readonly #host: Pick<ReactiveControllerHost, "requestUpdate">;
  readonly #command: C;
  readonly #ask: Asker<C>;
  #job?: AbortController;
  #began = 0;
  #ended = 0;

  constructor(host: Pick<ReactiveControllerHost, "requestUpdate">, command: C, asker: Asker<C> = ask) {
    this.#ask = asker;
    this.#host = host;
    this.#command = command;
  }

  /** How long the job has run, or ran. */
  get seconds(): number {
    return ((this.phase === "running" ? performance.now() : this.#ended) - this.#began) / 1000;
  }

  /** Stops any job, and forgets it. */
  clear(): void {
    this.#job?.abort();
    this.answer = this.progress = this.fault = undefined;
    this.files = {};
    this.#enter("idle");
  }

  /** Stops the job, and keeps its best partial answer. */
  stop(): void {
    if (this.phase !== "running") return;
    this.#job?.abort();
    this.#enter("stopped");
  }

  /**
   * Runs a request, and gives its answer; or nothing if it failed, was stopped or was replaced. It never rejects.
   * `prepare` may take time or throw. `standing` is shown until the job has an answer of its own.
   */
  async run(
    prepare: RequestOf<C> | (() => Promise<[RequestOf<C>, RunOptions<C>]>),
    standing?: AnswerOf<C>,
  ): Promise<AnswerOf<C> | undefined> {
    this.clear();
    const { signal } = (this.#job = new AbortController());
    this.answer = standing;
    this.#began = performance.now();
    this.#enter("running");
    // The clock moves even when the job has no news.
    const clock = setInterval(this.#host.requestUpdate.bind(this.#host), 500);
    try {
      const [request, options] = typeof prepare === "function" ? await prepare() : [prepare, {}];
      const { answer, whole } = await this.#ask(this.#command, request, { ...this.#listening(options), signal });
      signal.throwIfAborted();
      this.answer = answer;
      this.#enter(whole ? "done" : "stopped");
      return answer;
    } catch (thrown) {
      if (signal.aborted) return undefined;
      this.fault = thrown instanceof CoverlabError ? thrown : crashError(messageOf(thrown), true);
      this.#enter("failed");
      return undefined;
    } finally {
      clearInterval(clock);
    }
  }

  #listening(options: RunOptions<C>): RunOptions<C> {
    return {
      ...options,
      onProgress: (progress) => {
        this.progress = progress;
        this.answer = progress.partial ?? this.answer;
        options.onProgress?.(progress);
        this.#host.requestUpdate();
      },
      onFile: (file) => {
        this.files = { ...this.files, [file.kind]: file };
        options.onFile?.(file);
        this.#host.requestUpdate();
      },
    };
  }

  #enter(phase: Phase): void {
    this.phase = phase;
    this.#ended = performance.now();
    this.#host.requestUpdate();
  }
}
