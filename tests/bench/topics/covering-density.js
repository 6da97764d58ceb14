// The density of covering numbers: capacities beside the paper's method, natively and in Chromium.
// With LONG=1 it adds a native run of ten minutes, and the audit of its certificate.

import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { api, native } from "../measure.js";
import { memory, ratio, table, time } from "../table.js";

const PAPER_WIDTH = 0.103398 - 0.10323;
const GOALS = [
  { name: "inside the paper's interval", lower: 0.1032301, upper: 0.1033979 },
  { name: "0.103240 to 0.103291", lower: 0.10324, upper: 0.103291 },
  { name: "five digits", lower: 0.10324, upper: 0.1032499 },
];

/** Runs in the page, and gives the seconds from its start at which each goal was first met. */
async function milestones(coverlab, goals) {
  const reached = goals.map(() => null);
  const look = (answer) => {
    goals.forEach(({ lower, upper }, index) => {
      if (answer && answer.lower >= lower && answer.upper <= upper) reached[index] ??= performance.now() / 1000;
    });
  };
  look(await coverlab.run("density", { set: "covering" }, { onProgress: ({ partial }) => look(partial) }));
  return reached;
}

async function inChromium() {
  const row = table("From a cold start in Chromium", ["Page", ...GOALS.map(({ name }) => name), "Memory"]);
  for (const isolated of [false, true]) {
    const run = await api(milestones, GOALS, { isolated });
    row(isolated ? "isolated" : "one thread", ...run.result.map((seconds) => time({ seconds })), memory(run));
  }
}

async function natively(certificate) {
  const columns = ["Options", "Lower", "Upper", "Against the paper", "Time", "Memory", "Certificate", "Audit"];
  const row = table("`coverlab density covering`", columns);
  const baseline = await native(["density", "covering", "--method", "partition", "--time", "10"]);
  row(
    "`--method partition --time 10`",
    baseline.answer.lower,
    baseline.answer.upper,
    "",
    time(baseline),
    memory(baseline),
    "",
    "",
  );
  for (const options of ["--width 2e-5", "--width 7e-6", "--time 20", ...(process.env.LONG ? ["--time 600"] : [])]) {
    const run = await native(["density", "covering", ...options.split(" "), "--certificate", certificate]);
    const audit = await native(["audit", certificate]);
    const { lower, upper, width } = run.answer;
    if (audit.answer.lower !== lower || audit.answer.upper !== upper) throw new Error(audit.answer.reason);
    const narrower = `${Math.round(PAPER_WIDTH / width)}× narrower`;
    const size = `${(statSync(certificate).size / 1e6).toPrecision(2)} MB`;
    row(`\`${options}\``, lower, upper, narrower, time(run), memory(run), size, `${time(audit)}, ${ratio(audit, run)}`);
  }
}

export default async function () {
  const folder = mkdtempSync(join(tmpdir(), "coverlab-"));
  await natively(join(folder, "certificate")).finally(() => rmSync(folder, { recursive: true }));
  await inChromium();
}
