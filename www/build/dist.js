// Writes dist/. With --site, only dist/site/. With --keep, earlier files stay, for the tabs that are open.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadCore } from "./core.js";
import { crate, DIST, writeFiles } from "./paths.js";
import { singleFile, site } from "./site.js";

const core = await loadCore();
const files = await site(core);
if (!process.argv.includes("--keep")) rmSync(DIST, { recursive: true, force: true });
writeFiles(join(DIST, "site"), files);

if (process.argv.includes("--site")) {
  console.log("Wrote dist/site/");
} else {
  const { npmPackage, pack } = await import("./package.js");
  writeFileSync(join(DIST, "coverlab.html"), await singleFile(core));
  writeFiles(join(DIST, "package"), await npmPackage(core));
  pack(join(DIST, "package"), DIST);
  console.log(`Wrote dist/site/, dist/coverlab.html and dist/coverlab-${crate("version")}.tgz`);
}
