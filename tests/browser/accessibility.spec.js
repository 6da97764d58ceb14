// Every tool, the frame and the lesson: axe-core in both themes, and no sideways scrolling on a phone.

import axe from "axe-core";
import { expect, phase, test, toolNames } from "./support.js";

async function expectAccessible(page) {
  await page.evaluate(axe.source);
  for (const [colorScheme, width] of Object.entries({ light: 1100, dark: 360 })) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 760 });
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
    expect.soft(found, `${page.url()} in ${colorScheme}`).toEqual([]);
  }
  expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), page.url()).toBeLessThanOrEqual(360);
}

test("every tool opens on a result, with its detail unfolded and its Embed snippets", async ({ page, open }) => {
  test.slow();
  const url = await open();
  await phase(page);
  const names = await toolNames(page, url);
  expect(names).toContain("check");
  for (const name of names) {
    await page.goto(`${url}#tool=${name}`);
    await expect(page.locator(`coverlab-${name}`)).toHaveAttribute("data-phase", /done|idle/);
    await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
    await page.getByRole("button", { name: "Embed" }).click();
    await expect(page.getByLabel("As an element")).toHaveValue(new RegExp(`<cover-lab tool="${name}"`));
    await expectAccessible(page);
  }
});

test("an error with a long input", async ({ page, open }) => {
  await open(`tool=check&n=${"9".repeat(300)}^`);
  await phase(page, "failed");
  await expectAccessible(page);
});

test("the frame, with a long number", async ({ page, open }) => {
  await open("tool=check&n=400!", { file: "embed.html" });
  await phase(page);
  await expectAccessible(page);
});

test("the lesson", async ({ page, open }) => {
  await open("", { file: "lesson.html" });
  await page.locator("cover-lab[tool=check]").scrollIntoViewIfNeeded();
  await phase(page.locator("cover-lab[tool=check]"));
  await expectAccessible(page);
});
