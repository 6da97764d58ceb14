// Verifying systems beside a plain sieve, and counting the families. SYSTEMS may name a folder of further systems.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inBrowser, link, native } from "../measure.js";
import { memory, ratio, table, time } from "../table.js";

/** The sieve is timed on this many integers at most, and scaled up. */
const SIEVED = 1 << 24;

const lines = (count, line) => Array.from({ length: count }, (_, place) => line(place)).join("\n");

async function witness(n) {
  const { system } = (await native(["check", n])).answer;
  return system.map(({ residue, modulus }) => `${residue} mod ${modulus}`).join("\n");
}

async function samples() {
  const folder = process.env.SYSTEMS;
  return [
    ["The covering of 53900", await witness("53900")],
    ["The covering of 2^60·61", await witness("2^60*61")],
    ["1,000 halvings, one hole", lines(1000, (level) => `2^${level}-1 mod 2^${level + 1}`)],
    ["10,000 classes mod 10,001", lines(10_000, (residue) => `${residue} mod 10001`)],
    ["100,000 classes mod 100,001", lines(100_000, (residue) => `${residue} mod 100001`)],
    ...(folder ? readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]) : []),
  ];
}

/** Marks each residue mod the lcm, as a script would. */
function sieve({ system, lcm }) {
  const began = performance.now();
  const marks = new Uint8Array(Math.min(Number(lcm), SIEVED));
  for (const { residue, modulus } of system) {
    for (let x = Number(residue), step = Number(modulus); x < marks.length; x += step) marks[x] = 1;
  }
  return { seconds: (((performance.now() - began) / 1000) * Number(lcm)) / marks.length };
}

/** From choosing the file in the open tool to the whole answer. */
async function chosen(page, name, content) {
  await page.evaluate(() => {
    window.ended = new Promise((resolve) => {
      let began;
      addEventListener("change", () => (began = performance.now()), { capture: true, once: true });
      const look = ({ target }) => /done|failed/.test(target.dataset.phase) && resolve(performance.now() - began);
      addEventListener("coverlab-phase", look, true);
    });
  });
  await page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  const seconds = (await page.evaluate(() => window.ended)) / 1000;
  await page.waitForSelector("coverlab-system :is(svg, p)");
  return { seconds, status: await page.getByRole("status").innerText() };
}

const rough = (number) => (Number(number) < 1e6 ? Number(number) : Number(number).toExponential(1).replace("+", ""));

export default async function () {
  const systems = await samples();
  const row = table("Verifying a system", [
    "System",
    "Classes",
    "Lcm",
    "Covers",
    "Browser",
    "Native",
    "Sieve ÷ native",
  ]);
  await inBrowser(async (page, url) => {
    await page.goto(`${url}site/#tool=verify`);
    await page.waitForSelector("coverlab-system svg");
    for (const [name, input] of systems) {
      const run = await native(["verify", "-"], { input });
      const { classes, lcm, covers } = run.answer;
      const browser = await chosen(page, name, input);
      if (browser.status.includes("does not") === covers) throw new Error(`${name}: the page says "${browser.status}"`);
      const beside = Number(lcm) < 1e6 ? "–" : `${rough((sieve(run.answer).seconds / run.seconds).toPrecision(2))}×`;
      row(name, classes, rough(lcm), covers ? "yes" : "no", time(browser), time(run), beside);
    }
  });

  const counts = table("The families", ["Up to", "Theorem 2.5", "Browser, cold", "Native", "Ratio", "Native memory"]);
  for (const bound of ["1e50", "1e70"]) {
    const run = await native(["families", "--up-to", bound]);
    const browser = await link(`tool=families&up-to=${bound}`);
    counts(bound, run.answer.strengthened, time(browser), time(run), ratio(browser, run), memory(run));
  }
}
