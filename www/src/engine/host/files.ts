// The builds of the core that lie beside the bundle.

import { urls } from "#builds";
import type { Build } from "./host.js";

export const hasThreadedBuild = "threads" in urls;

export function wasmUrl(build: Build): URL {
  const url = urls[build];
  if (!url) throw new Error(`there is no build "${build}"`);
  return url;
}
