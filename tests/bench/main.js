// Runs the benchmarks in topics/: those named, or all. Each file's default export prints its tables.

import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";

const all = readdirSync(new URL("topics", import.meta.url)).map((file) => file.replace(/\.js$/, ""));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((topic) => !all.includes(topic));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". The topics are: ${all.join(", ")}.`);
  process.exit(2);
}

console.log(`${availableParallelism()} cores of ${cpus()[0]?.model ?? "an unknown processor"}`);
for (const topic of chosen) await (await import(`./topics/${topic}.js`)).default();
