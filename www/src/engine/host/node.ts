// The host for Node.js.

import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { messageOf } from "../error.js";
import { wasmUrl, workerScript } from "./files.js";
import type { Host } from "./host.js";

/** Gives a Node worker the two members of a web worker's scope that the script uses. */
const PRELUDE = `
const { parentPort } = require("node:worker_threads");
globalThis.self = globalThis;
globalThis.postMessage = (news, transfer) => parentPort.postMessage(news, transfer);
parentPort.on("message", (data) => globalThis.onmessage({ data }));
`;

export const host: Host = {
  // Under Node 20, code from V8's baseline compiler deadlocks in the pool.
  threads: workerScript("threads") && parseInt(process.versions.node) >= 22 ? availableParallelism() : 1,
  hasStarter: false,

  compile: async (variant) => WebAssembly.compile(await readFile(wasmUrl(variant))),

  spawn(variant, hear) {
    // The caller's flags, such as --input-type, are not meant for this script.
    const worker = new Worker(PRELUDE + workerScript(variant), { eval: true, execArgv: [] });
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
