// What every bundle is made from: the builds of the core, and the style sheet.

import { buildSync } from "esbuild";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildsModule, loadBuilds } from "./builds.js";
import { COMMON, constants } from "./bundle.js";
import { crate, WWW } from "./paths.js";

/** @import { Build } from "./builds.js" */

/** Every style sheet under src/, those in styles/ first. An embed has no use for the page's. */
function styles(/** @type {string} */ leftOut) {
  const all = readdirSync(join(WWW, "src"), { recursive: true, encoding: "utf8" }).sort();
  const sheets = all.filter((path) => path.endsWith(".css") && !path.startsWith(leftOut));
  const ordered = new Set([...sheets.filter((path) => path.startsWith("styles")), ...sheets]);
  const contents = [...ordered].map((path) => `@import "./src/${path}";`).join("\n");
  return buildSync({ ...COMMON, stdin: { contents, loader: "css", resolveDir: WWW } }).outputFiles?.[0]?.text ?? "";
}

/** @typedef {Awaited<ReturnType<typeof loadCore>>} Core */

export async function loadCore(/** @type {string} */ version = crate("version")) {
  const builds = await loadBuilds();
  const shared = { STYLES: styles("app"), VERSION: version };
  return {
    /** @type {Build[]} */
    builds,
    pageStyles: styles("embed"),
    /** Options for a bundle that has the files of these builds beside it. */
    beside: (/** @type {Build[]} */ chosen) => ({ define: constants(shared), plugins: [buildsModule(chosen)] }),
    /** Options for a bundle that carries the core inside it. */
    inline: {
      conditions: ["inline"],
      define: constants({ ...shared, PLAIN_WASM_PACKED: gzipSync(builds[0].wasm).toString("base64") }),
    },
  };
}
