// The static site, and the single file.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, constants, script } from "./bundle.js";
import { manual } from "./manual/manual.js";
import { shortHash, WWW } from "./paths.js";

/** @import { Core } from "./core.js" */
/** @import { Files } from "./paths.js" */

/**
 * Only a frame or a page of another origin falls back on coverlab.js, and the service worker serves neither. The next
 * two are for the host. A page with the whole core at hand needs no starter.
 */
const NOT_CACHED = /^(coverlab\.js|_headers|404\.html|assets\/starter-.*)$/;

function page(/** @type {string} */ name, /** @type {string} */ head, body = "") {
  const text = readFileSync(join(WWW, "pages", name), "utf8");
  return text.replace("<!-- head -->", () => head).replace("<!-- script -->", () => body);
}

/** The script that holds the API, the element and the core. */
export function standalone(/** @type {Core} */ core) {
  const elsewhere = `coverlab.js is for pages. Elsewhere, use: import { run } from "coverlab"`;
  return script("package/global.ts", {
    ...core.inline,
    globalName: "Coverlab",
    banner: { js: `"use strict";if(typeof document=="undefined")throw new Error(${JSON.stringify(elsewhere)});` },
    // Imported as a module, the script would keep its variable to itself.
    footer: { js: "globalThis.Coverlab=Coverlab;" },
  });
}

export async function singleFile(/** @type {Core} */ core) {
  const code = await script("app/main.ts", core.inline);
  const icon = `data:image/svg+xml,${encodeURIComponent(readFileSync(join(WWW, "public/icon.svg"), "utf8"))}`;
  const head = `<link rel="icon" href="${icon}" /><style>${core.pageStyles}</style>`;
  // esbuild escapes "</script". These two would also change how the parser looks for the end of the script.
  return page("index.html", head, `<script>${code.replace(/<(?=!--|script)/gi, "\\x3C")}</script>`);
}

/** @returns {Promise<Files>} */
export async function site(/** @type {Core} */ core) {
  const names = "assets/[name]-[hash]";
  const { files: modules, outputs } = await bundle({
    ...core.beside(core.builds),
    entryPoints: ["src/app/main.ts", "src/embed/mount.ts"],
    format: "esm",
    splitting: true,
    entryNames: names,
    chunkNames: names,
  });
  /** An entry's file, then the files that it imports. */
  const needs = (/** @type {string} */ entry) => {
    const output = outputs.find((output) => output.entry === `src/${entry}`);
    return output ? [output.path, ...output.imports] : [];
  };
  /** @type {Files} */
  const files = new Map(modules);
  const asset = (/** @type {string} */ name, /** @type {string} */ content) => {
    const path = `assets/${name.replace(".", `-${shortHash(content)}.`)}`;
    files.set(path, content);
    return path;
  };
  for (const { file, wasm } of core.builds) files.set(`assets/${file}`, wasm);
  for (const name of readdirSync(join(WWW, "public"))) files.set(name, readFileSync(join(WWW, "public", name)));

  const book = await manual();
  for (const [path, content] of book.assets) files.set(path, content);

  const loader = { define: constants({ MOUNT_PATH: needs("embed/mount.ts")[0] }) };
  files.set("cover-lab.js", await script("embed/script.ts", loader));
  files.set("coverlab.js", await standalone(core));
  const frame = asset("frame.js", await script("embed/frame.ts", loader));
  const [main, ...early] = new Set([...needs("app/main.ts"), ...needs("tools/check/check.ts")]);
  const head = [
    `<link rel="manifest" href="manifest.json" />`,
    `<link rel="apple-touch-icon" href="icon-192.png" />`,
    `<link rel="stylesheet" href="${asset("style.css", core.pageStyles)}" />`,
    ...early.map((path) => `<link rel="modulepreload" href="${path}" />`),
  ];
  const pages = (/** @type {string} */ release) => {
    const marked = (/** @type {string} */ name, more = "", body = "") => {
      const common = `<meta name="coverlab-release" content="${release}/${name}" /><link rel="icon" href="icon.svg" />`;
      return /** @type {const} */ ([name, page(name, common + more, body)]);
    };
    return [
      marked("index.html", head.join(""), `<script type="module" src="${main}"></script>`),
      marked("embed.html", "", `<script src="${frame}"></script>`),
      marked("lesson.html"),
      ...book.pages(release),
    ];
  };

  const release = shortHash(JSON.stringify([integrity(files), pages("")]));
  for (const [name, text] of pages(release)) files.set(name, text);
  const define = constants({ RELEASE: release, RELEASE_FILES: integrity(files) });
  return files.set("sw.js", await script("offline/worker/service-worker.ts", { define }));
}

function integrity(/** @type {Files} */ files) {
  const cached = [...files].filter(([path]) => !NOT_CACHED.test(path));
  return Object.fromEntries(
    cached.map(([path, content]) => [path, `sha256-${createHash("sha256").update(content).digest("base64")}`]),
  );
}
