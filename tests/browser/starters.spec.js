// The small builds that give a page's first answer, and how they hand over to the whole core.

import { ISOLATION } from "../../www/build/server.js";
import { expect, gzippedBytes, LONG_JOB, phase, SITE, test, toolNames } from "./support.js";

const WHOLE_CORE = /(plain|threads)-\w+\.wasm$/;

/** Lists the builds that the page asks for, as it does. */
function buildsFetched(page) {
  const fetched = [];
  page.on("request", (request) => fetched.push(...(request.url().match(/[\w-]+(?=-\w+\.wasm$)/) ?? [])));
  return fetched;
}

test("each tool's first answer needs at most 500 kB gzipped, and that of check 400", async ({ page, host }, info) => {
  test.slow();
  const paths = new Set();
  const before = ({ url }, response) =>
    WHOLE_CORE.test(url) ? response.writeHead(503).end() : paths.add(url.replace(/\/$/, "/index.html"));
  const { url } = await host({ headers: ISOLATION, before });
  for (const name of await toolNames(page, url)) {
    await page.goto("about:blank");
    paths.clear();
    await page.goto(`${url}#tool=${name}`);
    await phase(page);
    if (name === "check") await expect(page.locator("coverlab-system svg").first()).toBeVisible();
    const bytes = gzippedBytes(SITE, paths);
    info.annotations.push({ type: name, description: `${bytes} bytes` });
    expect(
      [...paths].filter((path) => path.includes("starter-")),
      name,
    ).toHaveLength(1);
    expect.soft(bytes, name).toBeLessThanOrEqual(name === "check" ? 400_000 : 500_000);
  }
});

test("a long job shows bounds from a starter until the threads come, and then moves to them", async ({
  page,
  open,
}) => {
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
  const fetched = buildsFetched(page);
  const download = new Promise((resolve) => void page.route(WHOLE_CORE, resolve));
  await open(LONG_JOB, { isolated: true });
  await expect(page.getByRole("status")).toContainText("0.2476");
  const [starter] = page.workers();
  await Promise.all([starter.waitForEvent("close"), (await download).continue()]);
  await expect.poll(() => page.workers().length).toBe(3);
  await phase(page, "running");
  expect(fetched).toEqual(["starter-density", "threads"]);
});

test("a second tool gets the whole core", async ({ page, open }) => {
  const fetched = buildsFetched(page);
  const url = await open("tool=bell");
  await phase(page);
  await page.goto(`${url}#tool=check&n=7700`);
  await expect(page.getByRole("status")).toHaveText("7700 is not a covering number");
  expect(fetched).toEqual(["starter-almost", "plain"]);
});

test("the whole core takes over if a starter cannot be had", async ({ page, host }) => {
  const before = ({ url }, response) => url.includes("/starter-") && response.writeHead(404).end();
  await page.goto((await host({ before })).url);
  await expect(page.getByRole("status")).toHaveText("12 is a covering number");
});

test("the whole core does what a starter leaves out", async ({ page, host }) => {
  const { url } = await host({}, `${SITE}/../package`);
  await page.goto(`${url}package.json`);
  const fetched = buildsFetched(page);
  const lcm = await page.evaluate(async () => {
    const { run } = await import("./index.js");
    return (await run("picture", { system: "x = 0 (mod 2), x = 1 (mod 4)" })).lcm;
  });
  expect([lcm, fetched]).toEqual(["4", ["starter-check", "plain"]]);
});
