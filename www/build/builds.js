// The builds of the core, as they are served: each wasm file carries the script of its workers.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { script } from "./bundle.js";
import { shortHash, WWW } from "./paths.js";

const GENERATED = join(WWW, "generated");

/**
 * @typedef {object} Build
 * @property {string} name
 * @property {string} file
 * @property {Buffer} wasm
 * @property {string[]} [commands] Those of a starter.
 */

/** Unsigned LEB128. @returns {number[]} */
function varint(/** @type {number} */ value) {
  return value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)];
}

function customSection(/** @type {string} */ name, /** @type {string} */ text) {
  const content = Buffer.concat([Buffer.from(varint(name.length)), Buffer.from(name + text)]);
  return Buffer.concat([Buffer.from([0, ...varint(content.length)]), content]);
}

/** @returns {Promise<Build>} */
async function load(/** @type {string} */ name, folder = join(GENERATED, name)) {
  /** @type {import("esbuild").Plugin} */
  const plugin = {
    name: "core",
    setup({ onResolve }) {
      onResolve({ filter: /^#core$/ }, () => ({ path: join(folder, "coverlab.js") }));
      onResolve({ filter: /workerHelpers\.js$/ }, () => ({ path: join(WWW, "src/worker/pool.ts") }));
    },
  };
  const worker = await script("worker/main.ts", { plugins: [plugin] });
  const wasm = Buffer.concat([readFileSync(join(folder, "coverlab_bg.wasm")), customSection("worker", worker)]);
  return { name, wasm, file: `${name}-${shortHash(wasm)}.wasm` };
}

/** `names` are its commands as the Rust has them, such as `CoveringSet`. */
async function loadStarter(/** @type {string[]} */ names) {
  const commands = names.map((name) => name.replace(/\B[A-Z]/g, "-$&").toLowerCase());
  return { ...(await load(`starter-${commands[0]}`, join(GENERATED, "starters", names[0] ?? ""))), commands };
}

/** The checksum of the Rust that a build was compiled from. */
function source(/** @type {string} */ name) {
  const stamp = join(GENERATED, name, "stamp");
  return existsSync(stamp) ? readFileSync(stamp, "utf8").split(" ")[0] : undefined;
}

/** The plain build, and then the others. In development those may be missing or stale, and the page does without. */
export async function loadBuilds() {
  if (!source("plain")) throw new Error("The core is not compiled. Run ./build.sh wasm first.");
  const isFresh = (/** @type {string} */ name) => source(name) === source("plain");
  const lists = isFresh("starters") ? readFileSync(join(GENERATED, "starters/commands"), "utf8").match(/\S+/g) : [];
  return Promise.all([
    load("plain"),
    ...(isFresh("threads") ? [load("threads")] : []),
    ...(lists ?? []).map((list) => loadStarter(list.split(","))),
  ]);
}

/** The module "#builds". Other bundlers recognise just this form of address, and copy the files. */
export function buildsModule(/** @type {Build[]} */ builds) {
  const urls = builds.map(({ name, file }) => `"${name}": new URL("./${file}", import.meta.url)`);
  const starters = builds.flatMap(({ name, commands }) => (commands ? [{ build: name, commands }] : []));
  const contents = `export const urls = {${urls.join()}}, starters = ${JSON.stringify(starters)};`;
  /** @type {import("esbuild").Plugin} */
  const plugin = {
    name: "builds",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^#builds$/ }, () => ({ path: "builds", namespace: "builds" }));
      onLoad({ filter: /./, namespace: "builds" }, () => ({ contents }));
    },
  };
  return plugin;
}
