// The memory of a search, an audit and a merge as the tree grows, and how evenly shards share a tree.

import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { native } from "../measure.js";
import { memory, ratio, table, time } from "../table.js";

const QUESTIONS = ["check 773500", "solve 5..107", ...(process.env.LONG ? ["check 10080 --min-modulus 8"] : [])];
const SHARDS = 8;

const megabytes = (path) => statSync(path).size / 1e6;

/** The files of all the shards, and their runs. */
async function shards(words, folder) {
  const paths = Array.from({ length: SHARDS }, (_, index) => join(folder, `shard-${index}`));
  const runs = [];
  for (const [index, path] of paths.entries()) {
    runs.push(await native([...words, "--threads", 1, "--shard", `${index + 1}/${SHARDS}`, "--output", path]));
  }
  return { paths, longest: runs.reduce((most, run) => (run.seconds > most.seconds ? run : most)) };
}

export default async function () {
  const columns = ["Question", "Certificate", "Search", "Memory", "Audit", "Memory", `Longest of ${SHARDS} shards`];
  const row = table("Large trees, on one thread", [...columns, "Gain", "Merge", "Memory"]);
  const folder = mkdtempSync(join(tmpdir(), "coverlab-"));
  const certificate = join(folder, "certificate");
  try {
    for (const question of QUESTIONS) {
      const words = question.split(" ");
      const search = await native([...words, "--threads", 1, "--certificate", certificate]);
      const audit = await native(["audit", certificate, "--threads", 1]);
      const size = `${megabytes(certificate).toPrecision(2)} MB`;
      const { paths, longest } = await shards(words, folder);
      const merge = await native(["merge", ...paths, "--threads", 1, "--certificate", certificate]);
      const cost = (run) => [time(run), memory(run)];
      const split = [time(longest), ratio(search, longest)];
      row(`\`${question}\``, size, ...cost(search), ...cost(audit), ...split, ...cost(merge));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
