// Where the page has no threads, shares a long run of the paper's partition among plain workers, as shards that the core
// then merges. The benchmark `workers` measures the gain. Tables gain nothing, as each worker would build them all.

import { ask, availableThreads, type ProgressOf, type Result, type RunOptions } from "../../engine/engine.js";
import { CoverlabError } from "../../engine/error.js";
import type { Artifact, RequestOf } from "../../engine/types.js";

/** Shorter runs end before a second worker pays. */
const LEAST_ZPOW = 44;
const MOST_WORKERS = 4;

type Checkpoints = (Uint8Array | undefined)[];

/** As `ask`. The checkpoint of a shared run holds one for each shard, so it resumes as shards even with threads. */
export async function askInShards(
  command: "density",
  request: RequestOf<"density">,
  options: RunOptions<"density"> = {},
): Promise<Result<"density">> {
  const checkpoints = request.checkpoint
    ? unpack(request.checkpoint)
    : Array.from({ length: workersFor(request, options) }, () => undefined);
  if (checkpoints.length < 2) return ask(command, request, options);

  const { results, shards } = await runShards(request, checkpoints, options);
  // Out of time, any shard's bounds hold for the whole density.
  const cutShort = results.find(({ whole }) => !whole);
  if (cutShort) return cutShort;
  const { answer, whole } = await ask("merge", { shards }, { signal: options.signal });
  // Shards cannot add a round when the last one falls short of the width, as one run can.
  return whole
    ? { answer: { ...answer, command }, whole }
    : ask(command, { ...request, checkpoint: undefined }, options);
}

/** A limit on time is for the whole run, which one worker spends better. */
function workersFor({ set, method, zpow }: RequestOf<"density">, options: RunOptions<"density">): number {
  const isLong = set === "abundant" && method === "partition" && (zpow ?? 0) >= LEAST_ZPOW;
  if (!isLong || availableThreads() > 1 || options.time !== undefined) return 1;
  return Math.min(navigator.hardwareConcurrency, options.threads ?? Infinity, MOST_WORKERS);
}

async function runShards(
  request: RequestOf<"density">,
  checkpoints: Checkpoints,
  { signal, time, onProgress, onFile }: RunOptions<"density">,
): Promise<{ results: Result<"density">[]; shards: Uint8Array[] }> {
  signal?.throwIfAborted();
  const all = new AbortController();
  const abort = (): void => all.abort(signal?.reason);
  signal?.addEventListener("abort", abort);
  const shards: Uint8Array[] = [];
  const running = new Set(checkpoints.keys());
  const part = async (checkpoint: Uint8Array | undefined, index: number): Promise<Result<"density">> => {
    // The shards keep pace with one another, so the first that is still at work speaks for all.
    const progressed = (progress: ProgressOf<"density">): void => {
      if (index === Math.min(...running)) onProgress?.(progress);
    };
    const filed = (file: Artifact): void => {
      if (file.kind === "shard") shards.push(file.bytes);
      if (file.kind !== "checkpoint") return;
      checkpoints[index] = file.bytes;
      onFile?.({ ...file, bytes: pack(checkpoints) });
    };
    const own = { ...request, shard: `${index + 1}/${checkpoints.length}`, checkpoint };
    const result = await ask("density", own, { signal: all.signal, time, onProgress: progressed, onFile: filed });
    running.delete(index);
    return result;
  };
  try {
    return { results: await Promise.all(checkpoints.map(part)), shards };
  } finally {
    // If one shard has failed, the others stop.
    all.abort();
    signal?.removeEventListener("abort", abort);
  }
}

function pack(checkpoints: Checkpoints): Uint8Array {
  const shards = checkpoints.map((bytes) => (bytes ? [...bytes] : null));
  return new TextEncoder().encode(JSON.stringify({ version: 1, shards }));
}

/** None, if it is one of the core's own checkpoints, which start with a word. */
function unpack(bytes: Uint8Array): Checkpoints {
  const text = new TextDecoder().decode(bytes);
  if (!text.startsWith("{")) return [];
  try {
    const { version, shards } = JSON.parse(text) as { version: unknown; shards: (number[] | null)[] };
    if (version === 1) return shards.map((shard) => (shard ? Uint8Array.from(shard) : undefined));
  } catch {
    // Refused below.
  }
  throw new CoverlabError({ kind: "input", message: "The saved work is damaged, or is from another version." });
}
