// Answers a page's first requests in a starter, so that they need not wait for the whole core to download.

import type { Host, Starter } from "./host/host.js";
import { type Job, runJob } from "./job.js";
import { Launcher } from "./launcher.js";
import { Lender } from "./lender.js";
import type { JobEvent, Outcome, Progress } from "./types.js";

/** A starter is slow and has one thread. So the whole core is fetched for a job that lasts longer than this. */
const QUICK_MS = 250;

interface Opened extends Starter {
  launcher: Launcher;
  lender: Lender;
}

export class Starters {
  readonly #host: Host;
  readonly #whole: Launcher;
  /** A page uses one starter at most. */
  #opened?: Opened;

  constructor(host: Host, whole: Launcher) {
    this.#host = host;
    this.#whole = whole;
  }

  /** Runs the job in a starter if one will do, and otherwise by `inWholeCore`. */
  async run(job: Job, inWholeCore: (job: Job) => Promise<Outcome>): Promise<Outcome> {
    let lead: Progress | undefined;
    const note = (event: JobEvent): void => {
      if (event.event === "progress") lead = event;
      job.listen(event);
    };
    // The whole core begins again, so the starter's answer is the best until it has had as long.
    const keepBest = (event: JobEvent): void => {
      const isBehind = event.event === "progress" && lead && event.seconds < lead.seconds;
      job.listen(isBehind ? { ...event, partial: lead?.partial ?? event.partial } : event);
    };
    return (await this.#attempt({ ...job, listen: note })) ?? inWholeCore({ ...job, listen: keepBest });
  }

  /** The job's outcome; or nothing, if the job is for the whole core. */
  async #attempt(job: Job): Promise<Outcome | undefined> {
    const starter = this.#starterFor(job);
    const outcome = starter && (await this.#runUntilOvertaken(starter, job));
    // A starter refuses in this way the few paths that it leaves out.
    const lacking = outcome?.event === "refused" && outcome.fault.kind === "internal";
    if (outcome && !lacking) return outcome;
    this.#opened?.lender.retire();
    return undefined;
  }

  #starterFor({ request }: Job): Opened | undefined {
    const isLong = "shard" in request || ("checkpoint" in request && Boolean(request.checkpoint?.length));
    if (isLong || this.#whole.loaded) return undefined;
    const serves = ({ commands }: Starter): boolean => commands.includes(request.command);
    this.#opened ??= this.#open(this.#host.starters().find(serves));
    return this.#opened && serves(this.#opened) ? this.#opened : undefined;
  }

  #open(starter?: Starter): Opened | undefined {
    if (!starter) return undefined;
    const launcher = new Launcher(this.#host, starter.build);
    return { ...starter, launcher, lender: new Lender(launcher) };
  }

  /** Gives up as soon as the whole core is at hand, or if the starter cannot be had. */
  async #runUntilOvertaken({ launcher, lender }: Opened, job: Job): Promise<Outcome | undefined> {
    const over = new AbortController();
    const giveUp = (): void => over.abort();
    const overtake = async (): Promise<void> => {
      if (await this.#whole.prepare(job.threads)) giveUp();
    };
    let timer: ReturnType<typeof setTimeout> | undefined;
    job.signal?.throwIfAborted();
    job.signal?.addEventListener("abort", giveUp);
    void launcher.prepare(1).then((came) => {
      if (!came) giveUp();
      else if (!over.signal.aborted) timer = setTimeout(() => void overtake(), QUICK_MS);
    });
    try {
      return await runJob(lender, { ...job, threads: 1, signal: over.signal });
    } catch (thrown) {
      job.signal?.throwIfAborted();
      if (over.signal.aborted) return undefined;
      throw thrown;
    } finally {
      giveUp();
      clearTimeout(timer);
      job.signal?.removeEventListener("abort", giveUp);
    }
  }
}
