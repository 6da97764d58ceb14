// Every tool, the frame and the lesson: axe-core in both themes, and no sideways scrolling on a phone.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { DESKTOP, expectAccessible, PHONE, scan } from "./axe.js";
import { expect, phase, SITE, test, toolNames } from "./support.js";

test("every tool opens on a result, with its detail unfolded, its Embed snippets and its page of the manual", async ({
  page,
  open,
}) => {
  test.slow();
  const url = await open("tool=none");
  const names = await toolNames(page, url);
  expect(names).toContain("check");
  for (const name of names) {
    await page.goto(`${url}#tool=${name}`);
    await expect(page.locator(`coverlab-${name}`)).toHaveAttribute("data-phase", /done|idle/);
    await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
    await page.getByRole("button", { name: "Embed" }).click();
    await expect(page.getByLabel("As an element")).toHaveValue(new RegExp(`<cover-lab tool="${name}"`));
    const manual = await page.getByRole("link", { name: "More in the manual" }).getAttribute("href");
    const path = manual.replace(url, "").split("#")[0];
    expect([path, existsSync(join(SITE, path))]).toEqual([expect.stringMatching(/^manual\/.*\.html$/), true]);
    await expectAccessible(page);
  }
});

test("an error with a long input, and the phone's menu", async ({ page, open }) => {
  await open(`tool=check&n=${"9".repeat(300)}^`);
  await phase(page, "failed");
  await scan(page, DESKTOP);
  await scan(page, PHONE);
});

test("the frame, with a long number", async ({ page, open }) => {
  await open("tool=check&n=400!", { file: "embed.html" });
  await phase(page);
  await expectAccessible(page);
});

test("the lesson", async ({ page, open }) => {
  await open("", { file: "lesson.html" });
  await page.locator("cover-lab[tool=check][n='20']").scrollIntoViewIfNeeded();
  await phase(page.locator("cover-lab[tool=check][n='20']"));
  await expectAccessible(page);
});
