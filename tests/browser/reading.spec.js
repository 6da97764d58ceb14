// What helps a reader through a result: typeset mathematics, definitions in place and the reliance line.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { script } from "../../www/build/bundle.js";
import { DIST, ROOT } from "../../www/build/paths.js";
import { expectAccessible } from "./axe.js";
import { expect, phase, test } from "./support.js";

test("only plain fractions and powers are typeset, and the text copies as it was", async ({ page }) => {
  const contents = `export { typeset } from "./src/tool/typeset.ts"; export { render } from "lit";`;
  const stdin = { contents, resolveDir: join(ROOT, "www") };
  await page.addScriptTag({ content: await script("", { entryPoints: undefined, stdin, globalName: "Page" }) });
  const set = (text) => {
    const line = document.createElement("p");
    window.Page.render(window.Page.typeset(text), line);
    return [line.textContent, ...[...line.querySelectorAll(".fraction, .power")].map((part) => part.textContent)];
  };
  for (const [text, ...parts] of [
    ["1/2 + 1/5 = 7/10.", "1/2", "1/5", "7/10"],
    ["holds 1/d of σ(n)/n, or 1,234/5,678, then", "1/d", "σ(n)/n", "1,234/5,678"],
    ["2^60 · 61", "2^60"],
    // Stacking a part of any of these would change its value.
    ["10^3/2 and 3/2^4", "10^3", "2^4"],
    ["20!/19, 6/3!, 1/2/3, 1.5/3, 3/1.5, 1,000.5/2, 1/1,000.5, 3/100^x2, and/or <b>"],
    ["2^3^2 and 2^3! and 4^0.5"],
  ]) {
    expect(await page.evaluate(set, text)).toEqual([text, ...parts]);
  }
  expect(await page.evaluate(set, "at least 2.50e-7.")).toEqual(["at least 2.50 × 10^−7.", "2.50 × 10^−7"]);
});

test("a fraction is stacked, and neither it nor a power breaks on a narrow line", async ({ page, open }) => {
  await open("tool=coverage&n=2^2*35");
  await phase(page);
  const fraction = page.locator("dd .fraction");
  const power = page.locator("dd .power");
  await page.locator("dd").evaluateAll((cells) => cells.forEach((cell) => (cell.style.width = "1px")));
  const [above, below] = await Promise.all([0, 2].map((place) => fraction.locator("span").nth(place).boundingBox()));
  expect(below.x).toBeCloseTo(above.x);
  expect(below.y).toBeCloseTo(above.y + above.height, 0);
  expect(below.height).toBeLessThan(24);
  expect(await fraction.innerText()).toMatch(/^\d+\/\d+$/);
  expect((await power.boundingBox()).height).toBeLessThan(24);
});

test("a term opens its definition by keyboard, and only then is the glossary fetched", async ({ page, open }) => {
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  const url = await open("tool=coverage&n=20");
  await phase(page);
  expect(asked.join()).not.toContain("glossary");
  const term = page.getByRole("button", { name: "c(n)", exact: true });
  await term.press("Enter");
  const definition = page.locator(".definition");
  await expect(definition).toContainText("Covering index.");
  await expect(definition.locator("math").first()).toBeVisible();
  await expect(definition.getByRole("link")).toHaveAttribute("href", `${url}manual/glossary.html#covering-index`);
  await expect(term).toHaveAttribute("aria-expanded", "true");
  await expectAccessible(page);
  await term.press("Escape");
  await expect(definition).toHaveCount(0);
  await term.press(" ");
  await expect(definition).toBeVisible();
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true, viewport: { width: 360, height: 700 } });
  test("a term opens and shuts, in the single file too, which has no manual", async ({ page }) => {
    await page.goto(pathToFileURL(join(DIST, "coverlab.html")).href);
    const term = page.locator(".summary").getByRole("button", { name: "covering number" });
    await term.tap();
    await expect(page.locator(".definition")).toContainText("The least is 12");
    await expect(page.getByRole("link", { name: /manual|glossary/i })).toHaveCount(0);
    await term.tap();
    await expect(page.locator(".definition")).toHaveCount(0);
  });
});

test("a result says how far it can be relied on, and an unknown one claims nothing", async ({ page, open }) => {
  await open("tool=check&n=773500&time=0");
  await expect(page.locator(".reliance")).toContainText("Nothing is claimed");
  await page.getByRole("button", { name: "12", exact: true }).click();
  await expect(page.locator(".reliance")).toContainText("Proved.");
});
