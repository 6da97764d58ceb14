// The bytes and the time from navigation to the first answer, beside a page that is only a paragraph.

import { DIST } from "../../../www/build/paths.js";
import { gzippedBytes } from "../../browser/support.js";
import { inBrowser, link, median } from "../measure.js";
import { memory, ratio, table, time } from "../table.js";

const RUNS = 5;

async function paragraph(page, url) {
  await page.goto(`${url}package/package.json`);
  return { seconds: await page.evaluate(() => performance.getEntriesByType("navigation")[0].duration / 1000) };
}

export default async function () {
  const row = table("The first answer", ["Page", "Gzipped", "Time", "Beside plain text", "Peak memory"]);
  const baseline = await median(RUNS, () => inBrowser(paragraph));
  row("Plain text", "–", time(baseline), ratio(baseline, baseline), memory(baseline));
  for (const [label, fragment, isolated] of [
    ["`check`, not isolated", "", false],
    ["`check`, isolated", "", true],
    ["`density`, the largest tool", "tool=density&set=abundant&width=1e-4", true],
  ]) {
    const paths = new Set();
    const before = ({ url }) => paths.add(url.replace(/\/$/, "/index.html"));
    const run = await median(RUNS, () => link(fragment, { isolated, before }));
    const bytes = gzippedBytes(DIST, paths);
    row(label, `${Math.round(bytes / 1000)} kB`, time(run), ratio(run, baseline), memory(run));
  }
}
