// Usage: node tests/browser/screenshot.js FRAGMENT PREFIX [SECONDS]
// Writes PREFIX-{desktop,phone}-{light,dark}.png of dist/site/, once the tool has finished or after SECONDS.
// FRAGMENT may name a page too, as in "embed.html#tool=check".

import { chromium } from "@playwright/test";
import { serve } from "../../www/build/server.js";
import { CHROMIUM } from "./browsers.js";
import { SITE } from "./support.js";

const [fragment, prefix, seconds = 20] = process.argv.slice(2);
const server = await serve(SITE);
const browser = await chromium.launch(CHROMIUM);
const page = await browser.newPage({ serviceWorkers: "block" });
page.on("pageerror", console.error);
await page.goto(server.url + (fragment.includes(".html") ? fragment : `#${fragment}`));
await page.waitForSelector("[data-phase=done], [data-phase=failed]", { timeout: seconds * 1000 }).catch(() => {});
for (const [size, width] of Object.entries({ desktop: 1200, phone: 360 })) {
  await page.setViewportSize({ width, height: 760 });
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await page.waitForTimeout(400);
    await page.screenshot({ path: `${prefix}-${size}-${colorScheme}.png`, fullPage: true });
  }
}
await browser.close();
server.close();
