// The workers: both builds, threads, Stop, and recovery from faults.

import { chromium } from "@playwright/test";
import { availableParallelism } from "node:os";
import { CORS, ISOLATION } from "../../www/build/server.js";
import { CHROMIUM, PATIENCE_MS } from "./browsers.js";
import { workerSeconds } from "./processes.js";
import { bounds, expect, LONG_JOB, phase, test } from "./support.js";

const CORES = 2;

/** The same on any machine, and enough for the threaded build. */
test.beforeEach(({ context }) =>
  context.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), CORES),
);

/** These tests are about the whole core. starters.spec.js has the rest. */
const withoutStarters = (page) => page.route(/starter-/, (route) => route.abort());
test.beforeEach(({ page }) => withoutStarters(page));

for (const isolated of [false, true]) {
  test.describe(isolated ? "isolated" : "not isolated", () => {
    test("a verdict and the paper's density bounds come through workers", async ({ page, open }) => {
      const url = await open("tool=check&n=53900", { isolated });
      await expect(page.getByRole("status")).toHaveText("53900 is a covering number");
      await page.goto(`${url}#tool=density&set=abundant&method=partition&zpow=20&primes=200`);
      await bounds(page);
      await phase(page);
      const [lower, upper] = await bounds(page);
      expect([lower < 0.24761962, upper > 0.24761962, upper - lower < 0.02]).toEqual([true, true, true]);
      await expect(page.locator("#threads")).toHaveText(isolated ? `${CORES} threads` : "1 thread");
      expect(page.workers().length).toBeGreaterThanOrEqual(isolated ? CORES + 1 : 1);
      await page.goto(`${url}#tool=check&n=7700`);
      await expect(page.getByRole("status")).toHaveText("7700 is not a covering number");
    });

    test("Stop ends the workers and keeps the bound, and Keep going goes on", async ({ page, open }) => {
      await open(LONG_JOB, { isolated });
      const [lower, upper] = await bounds(page);
      await page.getByRole("button", { name: "Stop" }).click();
      await phase(page, "stopped");
      const kept = await bounds(page);
      expect([kept[0] >= lower, kept[1] <= upper]).toEqual([true, true]);
      await expect.poll(() => page.workers().length).toBe(0);
      await page.getByRole("button", { name: "Keep going" }).click();
      await phase(page, "running");
      await expect.poll(async () => (await bounds(page))[1]).toBeLessThan(kept[1]);
    });

    test("a crash gets a message and a fresh worker, and the input and bound survive", async ({ page, open }) => {
      await page.addInitScript(() => {
        window.Worker = class extends Worker {
          constructor(...options) {
            super(...options);
            window.newestWorker = this;
          }
        };
      });
      const url = await open(LONG_JOB, { isolated });
      await bounds(page);
      await page.evaluate(() => window.newestWorker.dispatchEvent(new ErrorEvent("error", { message: "a test" })));
      await expect(page.getByRole("alert")).toContainText("The calculation crashed (a test)");
      expect((await bounds(page))[0]).toBeLessThan(0.24761962);
      await expect(page).toHaveURL(`${url}#${LONG_JOB}`);
      await page.goto(`${url}#tool=density&set=abundant&width=1e-3`);
      await expect(page.getByRole("alert")).toBeHidden();
      await phase(page);
    });

    test("running out of memory says so, and the best bound survives", async ({ host }) => {
      const browser = await chromium.launch({
        ...CHROMIUM,
        args: [...CHROMIUM.args, "--js-flags=--wasm-max-mem-pages=1100"],
      });
      const page = await browser.newPage({ serviceWorkers: "block" });
      page.setDefaultTimeout(PATIENCE_MS);
      await withoutStarters(page);
      const { url } = await host({ headers: isolated ? ISOLATION : {} });
      await page.goto(`${url}#${LONG_JOB}&memory=500`);
      await expect(page.getByRole("alert")).toContainText("memory");
      const [lower, upper] = await bounds(page);
      expect([lower < 0.24761962, upper > 0.24761962]).toEqual([true, true]);
      // With no size asked for, the tables shrink to what can be had, and the run gets further.
      await page.goto(`${url}#${LONG_JOB}`);
      await phase(page, "running");
      await expect.poll(async () => (await bounds(page))[1]).toBeLessThan(upper);
      await page.goto(`${url}#tool=check&n=80`);
      await expect(page.getByRole("status")).toHaveText("80 is a covering number");
      await browser.close();
    });
  });
}

test("a worker that starts after its job was stopped is not kept", async ({ page, open }) => {
  const download = new Promise((resolve) => void page.route(/plain-\w+\.wasm$/, resolve));
  await open(LONG_JOB);
  await page.getByRole("button", { name: "Stop" }).click();
  await phase(page, "stopped");
  await Promise.all([page.waitForEvent("worker"), (await download).continue()]);
  await expect.poll(() => page.workers().length).toBe(0);
});

test("the threaded build keeps more than one thread busy", async ({ browser, open }) => {
  test.skip(process.platform !== "linux" || availableParallelism() < 2, "It reads threads' CPU time from /proc.");
  await open(LONG_JOB, { isolated: true });
  await expect
    .poll(async () => (await workerSeconds(browser)).filter((seconds) => seconds > 0.5).length)
    .toBeGreaterThanOrEqual(CORES);
});

test.describe("the unthreaded build takes over", () => {
  const expectOneThread = async (page) => {
    await phase(page);
    expect((await bounds(page))[0]).toBeGreaterThan(0.24);
    await expect(page.locator("#threads")).toHaveText("1 thread");
  };
  const job = "tool=density&set=abundant&width=1e-3";

  test("when shared memory cannot be had", async ({ page, open }) => {
    await page.addInitScript(() => {
      WebAssembly.Memory = function () {
        throw new RangeError("Out of memory");
      };
    });
    await open(job, { isolated: true });
    await expectOneThread(page);
  });

  test("when the threaded build fails to load", async ({ page, host }) => {
    const before = (request, response) => request.url.includes("/threads-") && response.writeHead(503).end();
    await page.goto(`${(await host({ headers: { ...CORS, ...ISOLATION }, before })).url}#${job}`);
    await expectOneThread(page);
  });
});

test("a failed download gets a message, and is tried again", async ({ page, host }) => {
  let down = true;
  const before = (request, response) => down && request.url.endsWith(".wasm") && response.writeHead(503).end();
  await page.goto((await host({ before })).url);
  await expect(page.getByRole("alert")).toContainText("Coverlab could not start (the server answered 503");
  down = false;
  await page.getByRole("button", { name: "Check", exact: true }).click();
  await expect(page.getByRole("status")).toHaveText("12 is a covering number");
});
