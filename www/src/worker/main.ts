// The script of every worker, bundled once for each build of the core. A worker either runs jobs or joins a pool.

import * as core from "#core";
import type { PoolSeat, Order } from "../engine/messages.js";
import type { JobEvent } from "../engine/types.js";
import { scope } from "./scope.js";

/** What only the threaded build has. */
interface ThreadedCore {
  initSync(options: { module: WebAssembly.Module; memory: PoolSeat["memory"]; thread_stack_size: number }): void;
  initThreadPool(threads: number): Promise<void>;
  wbg_rayon_start_worker(receiver: number): void;
}

/** As large as the first thread's, which build/wasm.sh sets. */
const STACK_BYTES = 4 << 20;

const threaded = core as unknown as ThreadedCore;
let memory: WebAssembly.Memory;

/** Instantiates the core, and has it offer each command that it was linked with; see src/wasm/commands.rs. */
function start(module: WebAssembly.Module): void {
  const exports = core.initSync({ module });
  memory = exports.memory;
  core.reportPanics();
  for (const [name, offer] of Object.entries(exports)) if (name.startsWith("offer_")) (offer as () => void)();
}

function forward(event: JobEvent): void {
  scope.postMessage(event, event.event === "file" ? [event.bytes.buffer as ArrayBuffer] : []);
}

async function obey(data: Order): Promise<void> {
  switch (data.order) {
    case "start":
      start(data.module);
      if (data.threads > 1) await threaded.initThreadPool(data.threads);
      scope.postMessage({ event: "ready" });
      break;
    case "join":
      threaded.initSync({ module: data.module, memory: data.memory, thread_stack_size: STACK_BYTES });
      threaded.wbg_rayon_start_worker(data.receiver);
      break;
    case "run": {
      const outcome = core.run(data.request, data.seconds, data.bytes, forward);
      scope.postMessage({ event: "ended", outcome, memoryBytes: memory.buffer.byteLength });
    }
  }
}

scope.coverlabPanicked = (cause) => {
  scope.postMessage({ event: "crashed", cause, panicked: true });
};

scope.onmessage = ({ data }) => {
  obey(data).catch((thrown: unknown) => {
    scope.postMessage({ event: "crashed", cause: String(thrown), panicked: false });
  });
};
