// Hard refutations on one thread. BASELINE=PATH adds another build.

import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { native, program } from "../measure.js";
import { ratio, table, time } from "../table.js";

// No constant in src/tuning.rs was fitted on the second list, so it shows whether a fit has gone too far.
const FITTED = ["2939300", "7827820", "9579500"];
const HELD_OUT = ["10080 --min-modulus 8", "4242700", "4535300", "4843300"];
/** The baseline gets this many times as long. */
const PATIENCE = 5;

const nodes = (answer) => answer.reason.match(/[\d,]+(?= nodes)/)?.[0] ?? "–";

export default async function () {
  const columns = ["`check`", "Result", "Nodes", "Certificate", "Time", "Audit", "Baseline", "Ratio"];
  const row = table("Hard trees", columns);
  const folder = mkdtempSync(join(tmpdir(), "coverlab-"));
  const file = join(folder, "certificate");
  try {
    for (const question of [...FITTED, ...HELD_OUT]) {
      const args = ["check", ...question.split(" "), "--threads", "1"];
      const run = await native([...args, "--certificate", file]);
      const audit = await native(["audit", file, "--threads", "1"]);
      const limit = Math.ceil(PATIENCE * run.seconds);
      const old = process.env.BASELINE && (await program(process.env.BASELINE, args, { limit }));
      const size = `${(statSync(file).size / 1e6).toFixed(1)} MB`;
      const before = old ? [time(old), ratio(old, run)] : ["–", "–"];
      row(question, run.answer.verdict, nodes(run.answer), size, time(run), time(audit), ...before);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
