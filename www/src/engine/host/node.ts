// The host for Node.js.

import { readFile } from "node:fs/promises";
import { availableParallelism, totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import { messageOf } from "../error.js";
import { hasThreadedBuild, wasmUrl } from "./files.js";
import { type Host, MOST_SPARE_BYTES } from "./host.js";

/** Gives a Node worker the two members of a web worker's scope that the script uses. */
const PRELUDE = `
const { parentPort } = require("node:worker_threads");
globalThis.self = globalThis;
globalThis.postMessage = (news, transfer) => parentPort.postMessage(news, transfer);
parentPort.on("message", (data) => globalThis.onmessage({ data }));
`;

export const host: Host = {
  // Under Node 20, code from V8's baseline compiler deadlocks in the pool.
  threads: hasThreadedBuild && parseInt(process.versions.node) >= 22 ? availableParallelism() : 1,
  spareBytes: Math.min(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2, MOST_SPARE_BYTES),
  starters: () => [],

  compile: async (build) => WebAssembly.compile(await readFile(wasmUrl(build))),

  spawn(script, hear) {
    // The caller's flags, such as --input-type, are not meant for this script.
    const worker = new Worker(PRELUDE + script, { eval: true, execArgv: [] });
    worker.on("message", hear).on("error", (error) => {
      hear({ event: "crashed", cause: messageOf(error), panicked: false });
    });
    return {
      post: (order) => {
        worker.postMessage(order);
      },
      hold: (held) => {
        worker[held ? "ref" : "unref"]();
      },
      terminate: () => void worker.terminate(),
    };
  },
};
