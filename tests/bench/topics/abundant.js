// The density of abundant numbers: how time and memory grow as the width falls, natively and in a browser, and the
// paper's method beside the authors' program.
//
// LONG=1 adds the runs that take minutes. ABUNDENS names a folder where the authors' program is built, and has run once.
// BASELINE names another build of the command, to time beside this one.

import { link, median, native, program } from "../measure.js";
import { memory, ratio, table, time } from "../table.js";

const { LONG, ABUNDENS, BASELINE } = process.env;
/** The authors' program is cut off after this many times Coverlab's time. */
const PATIENCE = 5;

const density = (options) => native(["density", ...options.split(" ")]);
const interval = ({ answer }) => `${answer.lower} – ${answer.upper}`;

async function growth() {
  const columns = ["Width", "Interval", "One thread", "Beside the baseline", "Two", "Speed-up", "Peak memory"];
  const row = table("Tail tables, natively", columns);
  for (const width of ["1e-6", "4e-8", "1e-8", "1e-9", "3e-10", ...(LONG ? ["2e-11"] : [])]) {
    const times = parseFloat(width) < 1e-8 ? 1 : 3;
    const on = (threads) => median(times, () => density(`abundant --width ${width} --threads ${threads}`));
    const [one, two] = [await on(1), await on(2)];
    const args = ["density", "abundant", "--width", width, "--threads", "1"];
    const old = BASELINE && parseFloat(width) > 1e-10 && (await median(times, () => program(BASELINE, args)));
    row(width, interval(two), time(one), old ? ratio(one, old) : "–", time(two), ratio(one, two), memory(two));
  }
}

async function coldStarts() {
  const row = table("In Chromium, from a cold start, not isolated", ["Link", "Time", "Peak memory"]);
  for (const options of ["width=1e-6", "width=4e-8", "width=1e-8", "method=partition&zpow=30&primes=10000"]) {
    const run = await link(`tool=density&set=abundant&${options}`);
    row(`\`${options}\``, time(run), memory(run));
  }
}

async function paper() {
  const row = table("The paper's methods, on one thread", ["Run", "Interval", "Coverlab", "AbunDens", "Ratio"]);
  const runs = [["abundant", 30], ["abundant", 40], ["covering", 36], ...(LONG ? [["abundant", 46]] : [])];
  for (const [set, zpow] of runs) {
    const ours = await density(`${set} --method partition --zpow ${zpow} --primes 10000 --threads 1`);
    const script = `cd "$0" && OMP_NUM_THREADS=1 exec bin/${set === "abundant" ? "abundens" : "covdens"} ${zpow} 10000`;
    const peer =
      ABUNDENS && (await program("sh", ["-c", script, ABUNDENS], { limit: Math.ceil(PATIENCE * ours.seconds) }));
    if (peer?.status) throw new Error(`The authors' program failed: ${peer.stderr}`);
    row(`${set}, zpow ${zpow}`, interval(ours), time(ours), peer ? time(peer) : "–", peer ? ratio(peer, ours) : "–");
  }
  if (LONG) {
    const box = await density("abundant --method box --y 500 --z 1e14 --threads 1");
    row("box, y = 500, z = 10^14", interval(box), time(box), "–", "–");
  }
}

export default async function () {
  for (const part of [growth, coldStarts, paper]) await part();
}
