// Checkpoints that survive a reload, in IndexedDB. Where storage is denied or full they last as long as the page.

import { createStore, del, entries, get, set, type UseStore } from "idb-keyval";

const MOST_KEPT = 8;
/** Some browsers leave a request for storage unanswered rather than refuse it. */
const PATIENCE_MS = 2000;

interface Stored {
  bytes: Uint8Array;
  savedAt: number;
}

const inMemory = new Map<string, Uint8Array>();
let store: UseStore | undefined;

async function tolerantly<T>(action: (store: UseStore) => Promise<T>): Promise<T | undefined> {
  try {
    const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
    return await Promise.race([action((store ??= createStore("coverlab", "checkpoints"))), late]);
  } catch {
    return undefined;
  }
}

export async function loadCheckpoint(key: string): Promise<Uint8Array | undefined> {
  return inMemory.get(key) ?? (await tolerantly((store) => get<Stored>(key, store)))?.bytes;
}

export async function saveCheckpoint(key: string, bytes: Uint8Array): Promise<void> {
  const isNew = !inMemory.delete(key);
  inMemory.set(key, bytes);
  for (const old of [...inMemory.keys()].slice(0, -MOST_KEPT)) inMemory.delete(old);
  await tolerantly(async (store) => {
    await set(key, { bytes, savedAt: Date.now() } satisfies Stored, store);
    if (!isNew) return;
    const newestFirst = (await entries<string, Stored>(store)).sort(([, a], [, b]) => b.savedAt - a.savedAt);
    for (const [old] of newestFirst.slice(MOST_KEPT)) await del(old, store);
  });
}

export async function dropCheckpoint(key: string): Promise<void> {
  inMemory.delete(key);
  await tolerantly((store) => del(key, store));
}
