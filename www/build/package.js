// The npm package.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { bundle } from "./bundle.js";
import { crate, ROOT, WWW } from "./paths.js";
import { standalone } from "./site.js";

/** @import { Core } from "./core.js" */
/** @import { Files } from "./paths.js" */

function manifest() {
  const types = (/** @type {string} */ name) => `./types/src/package/${name}.d.ts`;
  return {
    ...Object.fromEntries(["name", "version", "description", "license", "keywords"].map((key) => [key, crate(key)])),
    type: "module",
    types: types("index"),
    exports: {
      ".": { types: types("index"), node: "./node.js", default: "./index.js" },
      "./element": { types: types("element"), default: "./element.js" },
      "./coverlab.js": { types: types("global"), default: "./coverlab.js" },
      "./package.json": "./package.json",
    },
    unpkg: "./coverlab.js",
    jsdelivr: "./coverlab.js",
    engines: { node: ">=20" },
  };
}

/** The declarations of the API and of what it imports. */
function declarations() {
  /** @type {Files} */
  const files = new Map([
    ["types/src/package/element.d.ts", "export {};\n"],
    [
      "types/src/package/global.d.ts",
      `export {};\ndeclare global {\n  var Coverlab: typeof import("./index.js");\n}\n`,
    ],
  ]);
  const config = ts.readConfigFile(join(WWW, "tsconfig.json"), ts.sys.readFile).config;
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, WWW);
  const emitting = {
    ...options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    types: [],
  };
  const program = ts.createProgram([join(WWW, "src/package/index.ts")], emitting);
  for (const name of ["package/index", "engine/engine", "engine/error", "engine/types"]) {
    const source = program.getSourceFile(join(WWW, `src/${name}.ts`));
    program.emit(source, (path, text) => files.set(join("types", relative(WWW, path)), text));
  }
  // Only the types that tsify wrote: the rest describes the wasm module.
  const generated = readFileSync(join(WWW, "generated/plain/coverlab.d.ts"), "utf8");
  const statements = ts.createSourceFile("", generated, ts.ScriptTarget.Latest, true).statements;
  const kept = statements.filter(
    (node) => (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) && !/Init/.test(node.name.text),
  );
  return files.set("types/generated/plain/coverlab.d.ts", `${kept.map((node) => node.getFullText()).join("")}\n`);
}

/** The manual's page on the package. The other pages are not in it, so a link to one becomes its file's name. */
function readme() {
  const page = readFileSync(join(ROOT, "docs/javascript.md"), "utf8");
  return page.replace(/\[([^\]]*)\]\(([\w-]+\.md)[^)]*\)/g, "$1 (`docs/$2`)");
}

/** @returns {Promise<Files>} */
export async function npmPackage(/** @type {Core} */ core) {
  // A bundler copies every build into its user's site, so the package has only the starter of the default tool.
  const builds = core.builds.filter(({ commands }) => !commands || commands[0] === "check");
  const esm = { ...core.beside(builds), format: /** @type {const} */ ("esm") };
  const web = await bundle({
    ...esm,
    entryPoints: ["src/package/index.ts", "src/package/element.ts"],
    splitting: true,
  });
  const node = await bundle({ ...esm, entryPoints: { node: "src/package/index.ts" }, platform: "node" });
  return new Map([
    ...web.files,
    ...node.files,
    ...builds.map(({ file, wasm }) => /** @type {const} */ ([file, wasm])),
    ...declarations(),
    ["coverlab.js", await standalone(core)],
    ["package.json", `${JSON.stringify(manifest(), null, 2)}\n`],
    ["README.md", readme()],
    ["LICENSE", readFileSync(join(ROOT, "LICENSE"))],
  ]);
}

export function pack(/** @type {string} */ folder, /** @type {string} */ destination) {
  execFileSync("npm", ["pack", "--loglevel", "error", "--pack-destination", destination], { cwd: folder });
}
