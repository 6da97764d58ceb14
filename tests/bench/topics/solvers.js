// `check` beside CaDiCaL and CP-SAT, on the models that `export --fix-primes` writes.
// PEER_SECONDS is each peer's limit for one case. PYTHON is an interpreter that has the package `ortools`.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { native, program } from "../measure.js";
import { ratio, table, time } from "../table.js";

// The covers for which the paper needed a solver, and the hard refutations.
const COVERS = [
  36608, 53900, 72930, 97240, 100100, 112112, 131274, 192500, 272272, 311168, 318500, 423500, 654500, 731500, 885500,
  896610, 909568,
];
const REFUTATIONS = [7700, 130900, 773500, 864500];
const LIMIT = Number(process.env.PEER_SECONDS ?? 60);
const PYTHON = process.env.PYTHON ?? "python3";

/** Each peer gives its time, and whether it found a cover; a time-out counts at the limit. */
const PEERS = [
  {
    name: "CaDiCaL",
    format: "cnf",
    probe: ["cadical", ["--version"]],
    async solve(path) {
      const { seconds, timedOut, status } = await program("cadical", ["-q", "-n", path], { limit: LIMIT });
      return { seconds: Math.min(seconds, LIMIT), timedOut, covers: status === 10 };
    },
  },
  {
    name: "CP-SAT",
    format: "lp",
    probe: [PYTHON, ["-c", "import ortools"]],
    async solve(path) {
      const run = await program(PYTHON, [join(import.meta.dirname, "../cp_sat.py"), path, String(LIMIT)]);
      if (run.status !== 0) throw new Error(run.stderr);
      const [status, seconds] = run.stdout.split(" ");
      const timedOut = status === "UNKNOWN";
      return { seconds: timedOut ? LIMIT : Number(seconds), timedOut, covers: status !== "INFEASIBLE" };
    },
  },
];

const sum = (runs) => ({
  seconds: runs.reduce((total, run) => total + run.seconds, 0),
  timedOut: runs.some((run) => run.timedOut),
});

export default async function () {
  const peers = [];
  for (const peer of PEERS) {
    const probe = await program(...peer.probe).catch(() => ({}));
    if (probe.status === 0) peers.push(peer);
    else console.log(`${peer.name} is not installed, and is left out.`);
  }
  const row = table("Beside general solvers", ["n", "Coverlab", ...peers.flatMap((peer) => [peer.name, "Ratio"])]);
  const show = (label, [ours, ...theirs]) =>
    row(label, time(ours), ...theirs.flatMap((run) => [time(run), ratio(run, ours)]));
  const folder = mkdtempSync(join(tmpdir(), "coverlab-"));
  const results = [];
  for (const n of [...COVERS, ...REFUTATIONS].map(String)) {
    const runs = [await native(["check", n])];
    for (const { name, format, solve } of peers) {
      const path = join(folder, `model.${format}`);
      await native(["export", n, "--format", format, "--fix-primes", "--output", path]);
      const run = await solve(path);
      const agrees = run.covers === (runs[0].answer.verdict === "covering");
      if (!run.timedOut && !agrees) throw new Error(`${name} disagrees on ${n}.`);
      runs.push(run);
    }
    show(n, runs);
    results.push(runs);
  }
  rmSync(folder, { recursive: true });
  const total = (rows) => rows[0].map((_, column) => sum(rows.map((runs) => runs[column])));
  show("All covers", total(results.slice(0, COVERS.length)));
  show("All refutations", total(results.slice(COVERS.length)));
  show("All", total(results));
}
