// The accessibility scan.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect } from "./support.js";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export const DESKTOP = { colorScheme: "light", width: 1100 };
export const PHONE = { colorScheme: "dark", width: 360 };

/** The rules that read colours or sizes. The others say the same of an element in every look that shows it. */
const VISUAL_RULES = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"];

/** Runs axe-core in one look, by default with all its rules, and allows no sideways scrolling. */
export async function scan(page, { colorScheme, width }, runOnly) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(AXE);
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize({ width, height: 760 });
  const faults = await page.evaluate(async (runOnly) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const { violations } = await window.axe.run({ resultTypes: ["violations"], ...(runOnly && { runOnly }) });
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  }, runOnly);
  const where = `${page.url()} in ${colorScheme}`;
  expect.soft(faults, where).toEqual([]);
  expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), where).toBeLessThanOrEqual(width);
}

/** Scans both looks. A phone shows no element that a desktop hides, but for the button of the menu. */
export async function expectAccessible(page) {
  await scan(page, DESKTOP);
  await scan(page, PHONE, VISUAL_RULES);
}
