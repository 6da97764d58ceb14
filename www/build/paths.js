// Where things are, and the project's own description of itself.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const WWW = dirname(import.meta.dirname);
export const ROOT = dirname(WWW);
export const TARGET = process.env.CARGO_TARGET_DIR ?? join(ROOT, "target");
export const DIST = join(ROOT, "dist");

/** A field of the crate's `[package]`, so that the npm package and the page agree with it. */
export function crate(/** @type {string} */ field) {
  return JSON.parse(readFileSync(join(ROOT, "Cargo.toml"), "utf8").match(`\n${field} = (.*)`)?.[1] ?? "null");
}

export function shortHash(/** @type {string | Uint8Array} */ content) {
  return createHash("sha256").update(content).digest("hex").slice(0, 10);
}

/** @typedef {Map<string, string | Uint8Array>} Files Contents by relative path. */

export function writeFiles(/** @type {string} */ folder, /** @type {Files} */ files) {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}
