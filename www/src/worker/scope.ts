// The worker's global scope. Under Node, the host makes one that looks the same.

import type { News, Order } from "../engine/messages.js";

interface Scope {
  onmessage: (message: { data: Order }) => void;
  postMessage(news: News, transfer?: Transferable[]): void;
  coverlabPanicked: (message: string) => void;
}

export const scope = globalThis as unknown as Scope;
