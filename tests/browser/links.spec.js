// The names in links and attributes. People have published them, so this list may grow but never change.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../www/build/paths.js";
import { examplesIn, expect, phase, test, toolNames } from "./support.js";

const FROZEN = [
  "tool=check&n=360&min-modulus=4&time=9&threads=1",
  "tool=primitives&up-to=500&odd=true&time=9&threads=1",
  "tool=coverage&n=140&time=9&threads=1",
  "tool=almost-numbers&up-to=500",
  "tool=conjecture&up-to=500",
  "tool=audit&n=80&damaged=true",
  "tool=families&up-to=1e9&list=5",
  "tool=verify&system=2:0&order=modulus-first&pick=1&within=4:1&time=9",
  "tool=build&n=80&system=1:2",
  "tool=build&n=&moduli=2,4,4&system=1:2",
  "tool=solve&moduli=3..36&best=true&time=9&threads=1",
  "tool=primitives&up-to=500&min-modulus=3",
  "tool=covering-set&sequence=k*4^n-1&period=12&max-prime=1000&time=9",
  "tool=covering-set&sequence=3*2^n-1&primes=5,7",
  "tool=almost&n=18",
  "tool=bell&r=3&n=4",
  "tool=density&set=abundant&method=tables&width=1e-4&threshold=7/3&odd=true&memory=64&time=9&threads=1",
  "tool=density&set=covering&method=partition&zpow=20&primes=100&precision=90",
  "tool=density&set=abundant&method=box&y=50&z=1e6",
  "tool=distribution&from=1.5&to=2.5&steps=10&width=1e-2&odd=true&log=true",
  "tool=partition&set=covering&zpow=5&primes=9",
  "tool=abundant&n=945",
  "tool=tally&up-to=500&time=9&threads=1",
];

const pairsOf = (fragment) => Object.fromEntries(new URLSearchParams(fragment));

test("every frozen name is still read, from a fragment and from an attribute", async ({ page, open, course }) => {
  const url = await open("tool=none");
  const expectKept = async (fragment) => {
    const link = page.getByRole("link", { name: "Open in Coverlab" });
    await expect.poll(async () => pairsOf((await link.getAttribute("href")).split("#")[1])).toEqual(pairsOf(fragment));
  };
  expect((await toolNames(page, url)).sort()).toEqual([...new Set(FROZEN.map((link) => pairsOf(link).tool))].sort());
  for (const fragment of FROZEN) {
    await page.goto(`${url}embed.html#${fragment}&run=click`);
    await expectKept(fragment);
  }
  await course(`<script src="${url}cover-lab.js"></script><main></main>`);
  for (const fragment of FROZEN) {
    const attributes = Object.entries(pairsOf(fragment)).map(([name, value]) => `${name}="${value}"`);
    const markup = `<cover-lab ${attributes.join(" ")} run="click"></cover-lab>`;
    await page.locator("main").evaluate((main, markup) => (main.innerHTML = markup), markup);
    await expectKept(fragment);
  }
});

test("the manual lists every name, and its links give answers", async ({ page, open }) => {
  const manual = readFileSync(join(ROOT, "docs/formats.md"), "utf8").split("## Links")[1];
  for (const { tool, ...fields } of FROZEN.map(pairsOf)) {
    const row = manual.split("\n").find((line) => line.startsWith(`| \`${tool}\``));
    for (const name of Object.keys(fields)) expect(`${row} \`time\` \`threads\``).toContain(`\`${name}\``);
  }
  for (const link of examplesIn("formats.md", "text")
    .join("\n")
    .match(/(?<=^#)tool=.*/gm)) {
    await open(link);
    await phase(page);
    await expect(page.getByRole("status")).not.toBeEmpty();
  }
});

test("a frame's fragment never becomes an attribute", async ({ page, open }) => {
  await open("tool=check&n=80&style=display:none&onpointerover=document.title='run'", { file: "embed.html" });
  await page.getByRole("status").filter({ hasText: "80" }).hover();
  await expect(page).toHaveTitle("Coverlab");
});

test("a damaged link never leaves the page blank", async ({ page, host }) => {
  const { url } = await host();
  for (const fragment of [
    "&&==&",
    "tool=",
    "tool=check&n",
    "tool=check&n=%",
    "tool=check&n=%ED%A0%80",
    "__proto__=1&tool=bell&r=%00",
  ]) {
    await page.goto("about:blank");
    await page.goto(`${url}#${fragment}`);
    await expect(page.locator("[role=alert], [role=status]").filter({ hasText: /\w/ })).toHaveCount(1);
  }
});
