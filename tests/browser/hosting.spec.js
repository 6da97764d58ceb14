// Careless hosts, no host, no network, and new releases.

import { chromium } from "@playwright/test";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadCore } from "../../www/build/core.js";
import { DIST, ROOT, writeFiles } from "../../www/build/paths.js";
import { site } from "../../www/build/site.js";
import { CHROMIUM } from "./browsers.js";
import { bounds, expect, LONG_JOB, phase, SITE, test } from "./support.js";

test.use({ serviceWorkers: "allow" });

const installed = (page) => page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");

/** The address of every file in every cache. */
function stored(page) {
  return page.evaluate(async () => {
    const lists = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
    return lists
      .flat()
      .map(({ url }) => url)
      .sort();
  });
}

/** A whole release in which the version, and so each script, and the name of each wasm file differ. */
async function nextRelease() {
  const core = await loadCore("99.0.0");
  for (const build of core.builds) build.file = build.file.replace(".wasm", "-next.wasm");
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

test("after one visit it works offline, with threads", async ({ page, context, host }) => {
  await context.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
  const server = await host({ base: "/coverlab/" });
  await page.goto(server.url);
  await installed(page);
  await expect(page.locator("#threads")).toHaveText("1 thread");
  server.close();

  await page.getByRole("button", { name: "Reload" }).click();
  await expect(page.locator("#threads")).toHaveText("2 threads");
  await page.goto(`${server.url}?from=mail#tool=density&set=abundant&width=1e-3`);
  await phase(page);
  await page.goto(`${server.url}lesson.html`);
  await page.locator("cover-lab").first().scrollIntoViewIfNeeded();
  await phase(page.locator("cover-lab").first());
});

test("the browser offers to install it", async ({ host }) => {
  // The headless shell installs nothing, and reports no error for any page.
  const browser = await chromium.launch(CHROMIUM);
  try {
    const page = await browser.newPage();
    await page.goto((await host({ base: "/coverlab/" })).url);
    const { installabilityErrors } = await (
      await page.context().newCDPSession(page)
    ).send("Page.getInstallabilityErrors");
    expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  } finally {
    await browser.close();
  }
});

test("a cache that another script deletes, empties or thins is filled again", async ({ page, host }) => {
  const server = await host();
  await page.goto(server.url);
  await installed(page);
  const whole = await stored(page);
  for (const harm of ["delete", "empty", "thin"]) {
    await page.evaluate(async (harm) => {
      const [name] = await caches.keys();
      if (harm === "delete") return caches.delete(name);
      const cache = await caches.open(name);
      const lost = (await cache.keys()).filter(({ url }) => harm === "empty" || url.endsWith(".wasm"));
      return Promise.all(lost.map((request) => cache.delete(request)));
    }, harm);
    await page.reload();
    await expect.poll(() => stored(page), harm).toEqual(whole);
  }
  server.close();
  await page.reload();
  await expect(page.getByRole("status")).toHaveText("12 is a covering number");
});

const FOR_A_YEAR = { "Cache-Control": "public, max-age=31536000, immutable" };
const LESSON = /lesson\.html$/;
const textOf = (name) => readFileSync(join(SITE, name), "utf8");
/** What a host may send during an upload: to which path, with which status and headers, and the body. */
const MISHAPS = {
  "a cut-off asset, to be kept for a year": [/plain-\w+\.wasm$/, 200, FOR_A_YEAR, () => "\0asm"],
  "a 404, to be kept for a year": [/plain-\w+\.wasm$/, 404, FOR_A_YEAR, () => "Not found"],
  "a cut-off page": [LESSON, 200, {}, () => textOf("lesson.html").split("</main>")[0]],
  "the front page in place of another": [LESSON, 200, {}, () => textOf("index.html")],
};

for (const [mishap, [path, status, headers, body]] of Object.entries(MISHAPS)) {
  test(`after ${mishap}, the release installs once the upload is done`, async ({ page, host }) => {
    let uploading = true;
    const before = ({ url }, response) =>
      uploading && path.test(url) && response.writeHead(status, headers).end(body());
    await page.goto(`${(await host({ before })).url}manifest.json`);
    const install = async () => {
      const { installing } = await navigator.serviceWorker.register("sw.js");
      return new Promise((resolve) => (installing.onstatechange = () => resolve(installing.state)));
    };
    expect(await page.evaluate(install)).toBe("redundant");
    uploading = false;
    expect(await page.evaluate(install)).toBe("installed");
  });
}

test("the site tells a host to answer 404 for a missing file, and to keep nothing for long", () => {
  expect(textOf("404.html")).toContain("Not found");
  expect(textOf("_headers")).not.toMatch(/max-age|immutable/);
});

test("the workflow that publishes the site pins Rust, and has no action that needs Node 20", () => {
  const workflow = readFileSync(join(ROOT, ".github/workflows/pages.yml"), "utf8");
  expect(workflow).toMatch(/RUSTUP_TOOLCHAIN: \d+\.\d+\.\d+/);
  // Each of these actions moved to Node 24 in its version 5.
  expect(workflow.match(/(?<=uses: actions\/[\w-]+@v)\d+/g).filter((version) => version < 5)).toEqual([]);
});

test("a new release replaces the old one whole, and spares a running job", async ({ page, context, host }, info) => {
  const folder = info.outputPath("site");
  cpSync(SITE, folder, { recursive: true });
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
