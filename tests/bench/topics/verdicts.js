// Covering verdicts in the browser, beside the native command. LONG=1 adds five minutes of the census to 10^7.

import { api, link, native } from "../measure.js";
import { memory, ratio, table, time } from "../table.js";

/** Checks each number in turn, and gives the slowest. */
async function slowest(coverlab, numbers) {
  let worst = { seconds: 0 };
  for (const n of numbers) {
    const began = performance.now();
    await coverlab.run("check", { n });
    const seconds = (performance.now() - began) / 1000;
    if (seconds > worst.seconds) worst = { n, seconds };
  }
  return worst;
}

/** Times a search, which includes its own check, and then the audit of its certificate. */
async function searchThenAudit(coverlab, n) {
  let certificate;
  const began = performance.now();
  await coverlab.run("check", { n, certificate: true }, { onFile: (file) => (certificate = file.bytes) });
  const [searched, bytes] = [performance.now(), certificate.length];
  const { valid } = await coverlab.run("audit", { certificate });
  return { valid, bytes, search: (searched - began) / 1000, audit: (performance.now() - searched) / 1000 };
}

async function beyondThePaper() {
  const row = table("Natively, beyond the paper", ["Command", "Result", "Time", "Beside one thread", "Memory"]);
  const result = ({ verdict, primitive, pairs, unknown }) =>
    verdict ?? `${pairs ? `${pairs} pairs` : `${primitive.length} primitive`}, ${unknown.length} unknown`;
  const long = process.env.LONG ? ["primitives --up-to 1e7 --time 300"] : [];
  for (const line of [
    "check 10080 --min-modulus 7",
    "conjecture --up-to 1e6",
    "primitives --up-to 2e6",
    "primitives --odd --up-to 7e15",
    ...long,
  ]) {
    const run = await native(line.split(" "));
    const single = !long.includes(line) && (await native([...line.split(" "), "--threads", "1"]));
    row(`\`${line}\``, result(run.answer), time(run), single ? ratio(run, single) : "–", memory(run));
  }
}

export default async function () {
  const census = await native(["primitives", "--up-to", "1e6"]);
  // Every other number is settled by the ladder, or through one of these.
  const others = census.answer.entries.map((entry) => entry.n).filter((n) => n !== "773500");
  const hardest = {
    "Slowest of Table 2": (await api(slowest, census.answer.primitive)).result.n,
    "Slowest other n ≤ 10^6": (await api(slowest, others)).result.n,
  };
  const columns = ["Job", "Native, 1 thread", "Native", "Page", "Beside native, 1 thread", "Isolated page", "Memory"];
  const row = table("Covering verdicts, from a cold start", columns);
  const measure = async (label, args, fragment) => {
    const [single, all] = [await native([...args, "--threads", "1"]), await native(args)];
    const [plain, isolated] = [await link(fragment), await link(fragment, { isolated: true })];
    row(label, time(single), time(all), time(plain), ratio(plain, single), time(isolated), memory(plain));
  };
  for (const [label, n] of Object.entries(hardest)) await measure(`${label}: ${n}`, ["check", n], `tool=check&n=${n}`);

  const { valid, bytes, search, audit } = (await api(searchThenAudit, "773500")).result;
  if (!valid) throw new Error("The certificate of 773500 was rejected.");
  const [alone, replay] = [{ seconds: search - audit }, { seconds: audit }];
  table("773500 in the page", ["Certificate", "Search alone", "Audit", "Ratio"])(
    `${(bytes / 1e6).toFixed(1)} MB`,
    time(alone),
    time(replay),
    ratio(replay, alone),
  );
  await beyondThePaper();
}
