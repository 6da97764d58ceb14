// Careless hosts, no host, no network, and new releases.

import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadCore } from "../../www/build/core.js";
import { DIST, writeFiles } from "../../www/build/paths.js";
import { ISOLATION } from "../../www/build/server.js";
import { site } from "../../www/build/site.js";
import { bounds, expect, gzippedBytes, LONG_JOB, phase, SITE, test } from "./support.js";

test.use({ serviceWorkers: "allow" });

const installed = (page) => page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");

/** A whole release in which the version, and so each script, and the name of each wasm file differ. */
async function nextRelease() {
  const core = await loadCore();
  const renamed = (text) => text.replace(".wasm", "-next.wasm");
  core.wasmFiles = new Map([...core.wasmFiles].map(([name, bytes]) => [renamed(name), bytes]));
  const { define } = core.beside;
  for (const name of Object.keys(define)) if (name.endsWith("_PATH")) define[name] = renamed(define[name]);
  define.VERSION = '"99.0.0"';
  return site(core);
}

test("it works under a sub-path, with the wrong MIME type for wasm", async ({ page, host }) => {
  const before = ({ url }, response) =>
    url.endsWith(".wasm") &&
    response
      .writeHead(200, { "Content-Type": "text/plain" })
      .end(readFileSync(join(SITE, url.slice("/maths/lab/".length))));
  await page.goto((await host({ base: "/maths/lab/", before })).url);
  await expect(page.getByRole("status")).toHaveText("12 is a covering number");
});

test("the first answer needs at most 400 kB gzipped", async ({ page, host }) => {
  const paths = new Set();
  const before = ({ url }) => paths.add(url.replace(/\/$/, "/index.html"));
  await page.addInitScript(() => delete Navigator.prototype.serviceWorker);
  await page.goto((await host({ headers: ISOLATION, before })).url);
  await expect(page.locator("coverlab-system svg").first()).toBeVisible();
  expect(gzippedBytes(SITE, paths)).toBeLessThanOrEqual(400_000);
});

test("the single file works from disk, in a worker", async ({ page }) => {
  const url = pathToFileURL(join(DIST, "coverlab.html")).href;
  const asked = [];
  page.on("request", (request) => asked.push(request.url()));
  await page.goto(`${url}#tool=check&n=53900`);
  await expect(page.getByRole("status")).toHaveText("53900 is a covering number");
  await page.goto(`${url}#${LONG_JOB}`);
  await bounds(page);
  expect(page.workers()).not.toEqual([]);
  await page.getByRole("button", { name: "Stop" }).click();
  await phase(page, "stopped");
  expect(asked.filter((address) => !/^(blob|data):/.test(address))).toEqual([url]);
});

test("after one visit it works offline, with threads, and can be installed", async ({ page, context, host }) => {
  await context.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
  const server = await host({ base: "/coverlab/" });
  await page.goto(server.url);
  await installed(page);
  await expect(page.locator("#threads")).toHaveText("1 thread");
  const { installabilityErrors } = await (await context.newCDPSession(page)).send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  server.close();

  await page.getByRole("button", { name: "Reload" }).click();
  await expect(page.locator("#threads")).toHaveText("2 threads");
  await page.goto(`${server.url}?from=mail#tool=density&set=abundant&width=1e-3`);
  await phase(page);
  await page.goto(`${server.url}lesson.html`);
  await page.locator("cover-lab").first().scrollIntoViewIfNeeded();
  await phase(page.locator("cover-lab").first());
});

test("a cache that another script deletes is filled again", async ({ page, host }) => {
  const server = await host();
  await page.goto(server.url);
  await installed(page);
  const stored = () => page.evaluate(async () => (await (await caches.open((await caches.keys())[0])).keys()).length);
  const count = await stored();
  await page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
  await page.reload();
  await expect.poll(() => page.evaluate(() => caches.keys())).toHaveLength(1);
  await expect.poll(stored).toBe(count);
  server.close();
  await page.reload();
  await expect(page.getByRole("status")).toHaveText("12 is a covering number");
});

test("a new release replaces the old one whole, and spares a running job", async ({ page, context, host }, info) => {
  const folder = info.outputPath("site");
  writeFiles(folder, await site(await loadCore()));
  const { url } = await host({}, folder);
  await page.goto(url);
  await installed(page);
  const caches = () => page.evaluate(() => window.caches.keys());
  const old = await caches();

  // An upload in progress: one file is still wrong.
  const next = await nextRelease();
  rmSync(folder, { recursive: true });
  writeFiles(folder, new Map([...next, ["cover-lab.js", "// cut short"]]));
  const fate = await page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    return new Promise((resolve) => (installing.onstatechange = () => resolve(installing.state)));
  });
  expect([fate, await caches()]).toEqual(["redundant", old]);

  const busy = await context.newPage();
  // This width is out of reach, so the job runs until it is stopped, however long the update takes.
  await busy.goto(`${url}#tool=density&set=covering&width=1e-9&threads=1`);
  await expect(busy.getByRole("status")).toContainText("0.103");
  writeFiles(folder, next);
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await page.getByRole("button", { name: "Update" }).click();
  await expect(page.getByRole("contentinfo")).toContainText("Coverlab 99.0.0");
  await expect(page.getByRole("status")).toHaveText("12 is a covering number");

  // The old tab still runs, and can still load parts of its own release, which the host no longer has.
  await expect(busy.getByRole("button", { name: "Update" })).toBeHidden();
  await busy.getByRole("button", { name: "Stop" }).click();
  await busy.goto(`${url}#tool=verify`);
  await expect(busy.locator("coverlab-verify")).toHaveAttribute("data-phase", "done");
  await expect(busy.getByRole("contentinfo")).not.toContainText("99.0.0");

  await busy.close();
  await page.reload();
  await expect.poll(caches).toHaveLength(1);
  expect(await caches()).not.toEqual(old);
});
