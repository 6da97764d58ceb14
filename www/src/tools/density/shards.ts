// Where the page has no threads, shares a long abundant run among plain workers, as shards that the core then merges.
//
// Each worker builds the tables for itself, so the gain is modest and the memory is multiplied. The benchmark
// `workers` measures both.

import { ask, availableThreads, type ProgressOf, type Result, type RunOptions } from "../../engine/engine.js";
import { CoverlabError } from "../../engine/error.js";
import type { Artifact, RequestOf } from "../../engine/types.js";

/** Wider runs end before a second worker pays. Narrower ones may run out of memory before their shared round. */
const WIDTHS = { least: 3e-10, most: 2e-9 };
const LEAST_ZPOW = 44;
const MOST_WORKERS = { tables: 2, partition: 4 };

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

/** A limit on time or memory is for the whole run, which one worker spends better. */
function workersFor(
  { set, method, width, zpow, memory }: RequestOf<"density">,
  options: RunOptions<"density">,
): number {
  if (set !== "abundant" || availableThreads() > 1 || options.time !== undefined || memory !== undefined) return 1;
  const cores = Math.min(navigator.hardwareConcurrency, options.threads ?? Infinity);
  if (method === "partition") return (zpow ?? 0) >= LEAST_ZPOW ? Math.min(cores, MOST_WORKERS.partition) : 1;
  return width && width >= WIDTHS.least && width <= WIDTHS.most ? Math.min(cores, MOST_WORKERS.tables) : 1;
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
