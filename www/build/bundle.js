// Runs esbuild in memory.

import { build } from "esbuild";
import { join, relative } from "node:path";
import { glossary } from "./glossary.js";
import { WWW } from "./paths.js";

const OUT = join(WWW, "out");
/** @type {import("esbuild").BuildOptions} */
export const COMMON = { absWorkingDir: WWW, bundle: true, minify: true, write: false, outdir: OUT, logLevel: "error" };

/** @returns {Record<string, string>} The values as esbuild's `define` takes them. */
export function constants(/** @type {Record<string, unknown>} */ values) {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, JSON.stringify(value)]));
}

/** Bundles entries under src/, and gives the files with esbuild's account of them. */
export async function bundle(/** @type {import("esbuild").BuildOptions} */ options) {
  const { outputFiles = [], metafile } = await build({
    ...COMMON,
    target: "es2022",
    metafile: true,
    ...options,
    plugins: [glossary, ...(options.plugins ?? [])],
  });
  const files = new Map(outputFiles.map(({ path, text }) => [relative(OUT, path), text]));
  const bytes = new Map(outputFiles.map(({ path, contents }) => [relative(OUT, path), contents]));
  const outputs = Object.entries(metafile?.outputs ?? {}).map(([path, output]) => ({
    path: relative("out", path),
    entry: output.entryPoint,
    imports: output.imports.filter(({ kind }) => kind === "import-statement").map(({ path }) => relative("out", path)),
  }));
  return { files, bytes, outputs };
}

/** Bundles one entry as a classic script. */
export async function script(/** @type {string} */ entry, /** @type {import("esbuild").BuildOptions} */ options = {}) {
  const { files } = await bundle({ entryPoints: [`src/${entry}`], format: "iife", ...options });
  return [...files.values()].join("");
}
