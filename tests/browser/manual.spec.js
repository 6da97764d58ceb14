// The manual: its sources, links, search, accessibility and offline use. tests/api/manual.rs runs its commands.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { CONTENTS, PAGES } from "../../www/build/manual/contents.js";
import { FIGURES } from "../../www/build/manual/figures.js";
import { DOCS, markdown } from "../../www/build/manual/markdown.js";
import { ROOT } from "../../www/build/paths.js";
import { DESKTOP, PHONE, scan } from "./axe.js";
import { expect, phase, SITE, test } from "./support.js";

const BASE = "/maths/lab/";
const source = (name) => readFileSync(join(DOCS, `${name}.md`), "utf8");
const built = (path) => readFileSync(join(SITE, path), "utf8");
const inlineTokens = (parser, text) => parser.parse(text, {}).flatMap(({ children }) => children ?? []);

test("every file of docs/ is a page, and every figure is shown", () => {
  const files = readdirSync(DOCS).filter((file) => file.endsWith(".md"));
  expect(files.sort(), "www/build/manual/contents.js").toEqual(PAGES.map(({ name }) => `${name}.md`).sort());
  const drawn = readdirSync(join(DOCS, "figures")).filter((file) => file.endsWith(".svg"));
  expect(drawn.sort()).toEqual(
    Object.keys(FIGURES)
      .map((name) => `${name}.svg`)
      .sort(),
  );
  const all = PAGES.map(({ name }) => source(name)).join("");
  expect(drawn.filter((file) => !all.includes(`(figures/${file})`))).toEqual([]);
});

test("every link leads to a file, and to a heading in it", () => {
  const links = PAGES.flatMap(({ name }) => {
    const targets = [...built(`manual/${name}.html`).matchAll(/ (?:href|src)="([^"]*)"/g)];
    return targets.map(([, target]) => ({ from: `manual/${name}.html`, target }));
  });
  for (const [, page, anchor = ""] of readFileSync(join(ROOT, "README.md"), "utf8").matchAll(
    /\(docs\/([\w-]+)\.md(#.*?)?\)/g,
  ))
    links.push({ from: "README.md", target: `manual/${page}.html${anchor}` });
  expect(links.length).toBeGreaterThan(500);

  const broken = links.filter(({ from, target }) => {
    if (target.startsWith("https://")) return false;
    const { pathname, hash } = new URL(target, `file://${BASE}${from}`);
    if (!pathname.startsWith(BASE)) return true;
    const path = pathname.slice(BASE.length) || "index.html";
    if (!existsSync(join(SITE, path))) return true;
    return path.startsWith("manual/") && hash !== "" && !built(path).includes(` id="${decodeURI(hash.slice(1))}"`);
  });
  expect(broken).toEqual([]);
});

// GitHub reads the Markdown first, and then looks for formulas in the plain text that is left.
test("GitHub would find every formula whole", () => {
  const plain = new MarkdownIt({ html: true });
  for (const { name } of PAGES) {
    const meant = inlineTokens(markdown, source(name)).filter(({ type }) => type === "math_inline");
    const found = [];
    let nesting = 0;
    for (const token of inlineTokens(plain, source(name))) {
      nesting += token.nesting;
      if (token.type !== "text" || nesting > 0) continue;
      found.push(...Array.from(token.content.matchAll(/(?<=^|[ (])\$(\S(?:[^$]*\S)??)\$(?!\w)/g), (match) => match[1]));
    }
    expect.soft(found, name).toEqual(meant.map(({ content }) => content));
  }
});

for (const [group, pages] of Object.entries(CONTENTS)) {
  test(`each page of “${group}” is accessible, and fits a phone`, async ({ page, host }) => {
    const { url } = await host({ base: BASE });
    await page.setViewportSize({ width: PHONE.width, height: 760 });
    for (const name of Object.keys(pages)) {
      await page.goto(`${url}manual/${name}.html`);
      // The pages share their styles, so each gets one of the two looks, and the first gets both.
      if (name === "index") await scan(page, DESKTOP);
      await scan(page, PHONE);
    }
  });
}

test("a formula is typeset with no script, and the contents are there", async ({ browser, host }) => {
  const page = await browser.newPage({ javaScriptEnabled: false, viewport: { width: 360, height: 760 } });
  await page.goto(`${(await host()).url}manual/abundant-density.html`);
  const [above, below] = await page.locator(".formula mfrac").first().locator("> *").all();
  expect((await above.boundingBox()).y).toBeLessThan((await below.boundingBox()).y);
  await expect(page.getByRole("link", { name: "Notation and terms" })).toBeVisible();
  await page.close();
});

test("search finds a section, forgives a slip, and keeps the query as text", async ({ page, open }) => {
  await open("", { file: "manual/index.html" });
  const input = page.getByRole("searchbox");
  const best = page.locator("#results a").first();
  await input.fill("erdos selfrige");
  await expect(best).toHaveText(/Erdős–Selfridge/);
  await input.fill("<img src=x> zzz");
  await expect(page.getByRole("status")).toHaveText("Nothing in the manual matches “<img src=x> zzz”.");
  await input.fill("slurm");
  await expect(page.locator("#results mark").first()).toHaveText(/slurm/i);
  await input.press("Enter");
  await expect(page).toHaveURL(/density-runs\.html#/);
});

test("on a phone the contents open, and a figure leads to the calculator in the same theme", async ({ page, open }) => {
  await page.setViewportSize({ width: 360, height: 760 });
  await open("", { file: "manual/glossary.html" });
  await page.getByLabel("Theme").selectOption("dark");
  await page.getByRole("button", { name: "Contents" }).click();
  await page.getByRole("navigation", { name: "Contents" }).getByRole("link", { name: "A first look" }).click();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  await page.getByRole("link", { name: "Open it in the calculator" }).first().click();
  await expect(page.getByRole("status")).toHaveText("12 is a covering number");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });
  const installed = (page) => page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");

  test("it is stored only after the first answer, and then works offline under a sub-path", async ({ page, host }) => {
    const asked = [];
    const core = {};
    const held = new Promise((resolve) => (core.release = resolve));
    const before = ({ url }) => asked.push(url) && url.endsWith(".wasm") && held;
    const server = await host({ base: BASE, before });
    await page.clock.install();
    await page.goto(server.url);
    await phase(page, "running");
    await page.clock.runFor(10_000);
    expect(await page.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);
    expect(asked.filter((url) => /manual|sw\.js/.test(url))).toEqual([]);
    core.release();
    await phase(page);
    await installed(page);
    server.close();

    await page.goto(`${server.url}manual/`);
    await page.getByRole("searchbox").fill("capacity lemma");
    await page.locator("#results a[href^=profiles]").first().click();
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Load profiles");
    expect(await page.evaluate(async () => (await document.fonts.load("1em 'Manual Math'")).length)).toBe(1);
  });

  test("a visit to the manual alone stores the calculator too", async ({ page, host }) => {
    const server = await host({ base: BASE });
    await page.goto(`${server.url}manual/results.html`);
    await installed(page);
    server.close();
    await page.getByRole("link", { name: "Open the calculator" }).click();
    await expect(page.getByRole("status")).toHaveText("12 is a covering number");
  });
});
