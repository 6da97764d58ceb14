// Ways to time one run. Each gives `seconds` and `megabytes`, the peak resident memory.

import { chromium } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { DIST, TARGET } from "../../www/build/paths.js";
import { ISOLATION, serve } from "../../www/build/server.js";
import { CHROMIUM } from "../browser/browsers.js";
import { peakMegabytes, renderers } from "../browser/processes.js";

const COVERLAB = process.env.COVERLAB ?? join(TARGET, "release/coverlab");

/** Runs any program, such as a peer. It is killed after `limit` seconds, and then `timedOut` is true. */
export async function program(command, args, { limit, input = "" } = {}) {
  const began = performance.now();
  const child = spawn(command, args, { timeout: limit && limit * 1000, killSignal: "SIGKILL" });
  let megabytes = NaN;
  const watch = setInterval(() => (megabytes = peakMegabytes(child.pid) || megabytes), 5);
  child.stdin.on("error", () => {}).end(input);
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  const [stdout, stderr, [status]] = await ended.finally(() => clearInterval(watch));
  return { seconds: (performance.now() - began) / 1000, megabytes, stdout, stderr, status, timedOut: child.killed };
}

/** Runs the command line with `--json`, and gives its `answer` too. */
export async function native(args, options) {
  const run = await program(COVERLAB, [...args, "--json"], options);
  if (![0, 3].includes(run.status)) throw new Error(`coverlab ${args.join(" ")}: ${run.stdout}${run.stderr}`);
  return { ...run, answer: JSON.parse(run.stdout) };
}

/** Calls `use(page, url)` in a new Chromium with nothing cached. `megabytes` is the tab's whole process. */
export async function inBrowser(use, { isolated = false, before } = {}) {
  const server = await serve(DIST, { headers: isolated ? ISOLATION : {}, before });
  const browser = await chromium.launch(CHROMIUM);
  try {
    const page = await browser.newPage({ serviceWorkers: "block" });
    page.setDefaultTimeout(0);
    // The browser's own start-up should be over before the clock starts.
    await page.waitForTimeout(1000);
    const result = await use(page, server.url);
    return { ...result, megabytes: Math.max(...(await renderers(browser)).map(peakMegabytes).filter(Boolean)) };
  } finally {
    await browser.close();
    server.close();
  }
}

/** Opens a link from a cold start, and times it from navigation until its tool ends. Gives the announced `status`. */
export function link(fragment, options) {
  return inBrowser(async (page, url) => {
    await page.addInitScript(() => {
      window.ended = new Promise((resolve) => {
        const look = ({ target }) => /done|stopped|failed/.test(target.dataset.phase) && resolve(performance.now());
        addEventListener("coverlab-phase", look, true);
      });
    });
    await page.goto(`${url}site/#${fragment}`, { waitUntil: "commit" });
    const seconds = (await page.evaluate(() => window.ended)) / 1000;
    const [fault] = await page.getByRole("alert").allInnerTexts();
    if (fault) throw new Error(`${fragment}: ${fault}`);
    return { seconds, status: await page.getByRole("status").innerText() };
  }, options);
}

/**
 * Runs `script(coverlab, input)` in a page from a cold start, where `coverlab` is the JavaScript API, and gives its
 * `result`. The script is sent as text, so it can use nothing around it.
 */
export function api(script, input, options) {
  return inBrowser(async (page, url) => {
    await page.goto(`${url}package/package.json`);
    return page.evaluate(`(async () => {
      const began = performance.now();
      const result = await (${script})(await import("./index.js"), ${JSON.stringify(input)});
      return { seconds: (performance.now() - began) / 1000, result };
    })()`);
  }, options);
}

/** The run of median time among `times` calls of `measure`. */
export async function median(times, measure) {
  const runs = [];
  while (runs.length < times) runs.push(await measure());
  return runs.sort((a, b) => a.seconds - b.seconds)[times >> 1];
}
