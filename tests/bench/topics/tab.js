// The same jobs natively and in an isolated tab, on one thread and on two. Loading is left out.

import { api, median, native } from "../measure.js";
import { ratio, table, time } from "../table.js";

const RUNS = Number(process.env.RUNS ?? 3);
const SHORT_RUNS = 15;

/** Each is a command line, and the same as a request. */
const LONG = [
  ["check 773500", { n: "773500" }],
  ["primitives --up-to 1e6", { up_to: "1e6" }],
  ["density abundant --width 1e-9", { set: "abundant", width: 1e-9 }],
  ["density covering --width 4.5e-6", { set: "covering", width: 4.5e-6 }],
  ["solve 5..107", { moduli: "5..107" }],
];
const SHORT = [
  ["check 53900", { n: "53900" }],
  ["check 864500", { n: "864500" }],
  ["primitives --up-to 1e5", { up_to: "1e5" }],
  ["density abundant --width 1e-6", { set: "abundant", width: 1e-6 }],
  ["density covering --width 2e-5", { set: "covering", width: 2e-5 }],
  ["solve 4..60", { moduli: "4..60" }],
];

/** Runs in the page. The first call loads the core and starts its threads. */
async function medianInTab({ run }, { command, request, threads, runs }) {
  await run("bell", { r: 2, n: 2 }, { threads });
  const seconds = [];
  let answer;
  while (seconds.length < runs) {
    const began = performance.now();
    answer = await run(command, request, { threads });
    seconds.push((performance.now() - began) / 1000);
  }
  return { seconds: seconds.sort((a, b) => a - b)[runs >> 1], answer };
}

/** Native on one thread and on two; then the tab on one and on two. */
async function fourWays([line, request], runs) {
  const words = line.split(" ");
  const natively = (threads) => median(runs, () => native([...words, "--threads", threads]));
  const inTab = async (threads) =>
    (await api(medianInTab, { command: words[0], request, threads, runs }, { isolated: true })).result;
  const ways = [await natively(1), await natively(2), await inTab(1), await inTab(2)];
  // The covering density's last digits depend on the order in which threads finish.
  const gist = ({ answer }) => JSON.stringify([answer.verdict, answer.primitive, answer.lower, answer.upper]);
  if (request.set !== "covering" && new Set(ways.map(gist)).size > 1) throw new Error(`${line}: the answers differ.`);
  return ways;
}

/** The share of the work that two threads did not divide, and the gain that Amdahl's law then gives more cores. */
function predictions(one, two) {
  const serial = Math.max(0, (2 * two.seconds) / one.seconds - 1);
  const gain = (cores) => `${(1 / (serial + (1 - serial) / cores)).toFixed(1)}×`;
  return [`${Math.round(100 * serial)}%`, gain(8), gain(16)];
}

export default async function () {
  const chosen = (jobs) => jobs.filter(([line]) => line.includes(process.env.ONLY ?? ""));
  const columns = ["Job", "Native, 1 thread", "Tab ÷ native", "Native gain", "Tab's gain"];
  const row = table("A tab beside the command", [...columns, "Serial share", "8 cores", "16 cores"]);
  for (const job of chosen(LONG)) {
    const [one, two, tabOne, tabTwo] = await fourWays(job, RUNS);
    row(
      `\`${job[0]}\``,
      time(one),
      ratio(tabOne, one),
      ratio(one, two),
      ratio(tabOne, tabTwo),
      ...predictions(one, two),
    );
  }
  const short = table("Short jobs: two threads ÷ one", ["Job", "Native, 1 thread", "Native", "Tab"]);
  for (const job of chosen(SHORT)) {
    const [one, two, tabOne, tabTwo] = await fourWays(job, SHORT_RUNS);
    short(`\`${job[0]}\``, time(one), ratio(two, one), ratio(tabTwo, tabOne));
  }
}
