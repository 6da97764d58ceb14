// A classic worker made from a Blob is the one sort that starts everywhere: from another origin, in a sandboxed frame,
// and from a file.

import type { News } from "../messages.js";
import type { Thread } from "./host.js";

const urls = new Map<string, string>();

export function spawnFromBlob(script: string, hear: (news: News) => void): Thread {
  const url = urls.get(script) ?? URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  urls.set(script, url);
  const worker = new Worker(url, { name: "coverlab" });
  const died = (cause: string): void => {
    hear({ event: "crashed", cause, panicked: false });
  };
  worker.onmessage = ({ data }: MessageEvent<News>) => {
    hear(data);
  };
  worker.onerror = (error) => {
    error.preventDefault();
    died(error.message || "the browser would not start a worker");
  };
  worker.onmessageerror = () => {
    died("a worker's message could not be read");
  };
  return {
    post: (order) => {
      worker.postMessage(order);
    },
    terminate: () => {
      worker.terminate();
    },
  };
}
