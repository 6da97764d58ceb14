// The paper's two calculations in the page from a cold start, beside the command line; and how soon Stop stops.

import { api, inBrowser, link, native } from "../measure.js";
import { memory, ratio, table, time } from "../table.js";

const COLD_STARTS = 3;

async function slowestFirst({ run }, numbers) {
  const times = new Map();
  // The first call also loads the core.
  for (const n of [numbers[0], ...numbers]) {
    const began = performance.now();
    await run("check", { n });
    times.set(n, performance.now() - began);
  }
  return numbers.sort((a, b) => times.get(b) - times.get(a));
}

async function stop(page, url) {
  await page.goto(`${url}site/#tool=density&set=abundant&width=1e-9`);
  await page.getByRole("status").filter({ hasText: "0.247" }).waitFor();
  return page.evaluate(async () => {
    const began = performance.now();
    document.querySelector("button.stop").click();
    do await new Promise(requestAnimationFrame);
    while (!document.querySelector("[data-phase=stopped]"));
    return { seconds: (performance.now() - began) / 1000 };
  });
}

export default async function () {
  const row = table("The page from a cold start", ["Job", "Page", "Peak memory", "Command line", "Ratio"]);
  const compare = async (label, fragment, args, isolated) => {
    const [page, command] = [
      await link(fragment, { isolated }),
      await native(isolated ? args : [...args, "--threads", "1"]),
    ];
    row(label, time(page), memory(page), time(command), ratio(page, command));
  };
  const { primitive } = (await native(["primitives", "--up-to", "1e6"])).answer;
  for (const n of (await api(slowestFirst, primitive)).result.slice(0, COLD_STARTS)) {
    await compare(
      `${n}, among the slowest of the ${primitive.length} in Table 2`,
      `tool=check&n=${n}`,
      ["check", n],
      false,
    );
  }
  const fragment = "tool=density&set=abundant&method=partition&zpow=30&primes=10000";
  const args = ["density", "abundant", "--method", "partition", "--zpow", "30", "--primes", "10000"];
  await compare("Abundant numbers at zpow 30, one thread", fragment, args, false);
  await compare("The same, on all threads", fragment, args, true);
  const stopped = await inBrowser(stop, { isolated: true });
  row("From Stop to the next frame", time(stopped), "–", "–", "–");
}
