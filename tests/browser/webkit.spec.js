// The main flows in WebKitGTK, which has Safari's engine. docs/hosting.md says what that does and does not show.

import { test } from "@playwright/test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { DIST, ROOT, TARGET, WWW } from "../../www/build/paths.js";
import { CORS, ISOLATION, serve } from "../../www/build/server.js";
import { PATIENCE_MS } from "./browsers.js";
import { scratch } from "./outside.js";
import { expect, LONG_JOB, SITE } from "./support.js";
import { WebKit } from "./webkit.js";

test.describe.configure({ mode: "default" });
if (process.platform !== "linux") {
  // The report counts skipped tests, but gives no reason.
  console.warn("The WebKit tests are skipped: they need WebKitGTK, and so Linux.");
  test.skip();
}

/** A shard holds its sums to the last bit, where an answer has them rounded to decimals. */
const WHOLE_SHARD = { set: "abundant", width: 1e-7, memory: 64, shard: "1/1" };

let browser, servers;

test.beforeEach(() => (servers = []));
test.afterEach(async () => {
  for (const server of servers) server.close();
  await browser.goto("about:blank");
});

function launchWith(settings) {
  test.beforeAll(() => (browser = new WebKit()).launch(settings));
  test.afterAll(() => browser.close());
}

/** Serves the site with no service worker, which would isolate every later page of the same origin. */
async function host(options) {
  const before = ({ url }, response) => url === "/sw.js" && response.writeHead(404).end();
  servers.push(await serve(SITE, { before, ...options }));
  return servers.at(-1).url;
}

/** Loads a page of another site. */
async function course(markup) {
  const before = (_, response) => response.setHeader("Content-Type", "text/html").end(`<!doctype html>${markup}`);
  await browser.goto((await host({ before })).replace("127.0.0.1", "localhost"));
}

async function expectText(selector, pattern) {
  const read = (selector) =>
    (document.querySelector("cover-lab, #embed")?.shadowRoot ?? document).querySelector(selector)?.textContent;
  await expect.poll(async () => String(await browser.evaluate(read, selector)), { intervals: [100] }).toMatch(pattern);
}

/** The shard that the command line writes. It is the program that the native tests have built, as it stands. */
async function nativeShard({ set, ...options }) {
  const { folder, run, remove } = scratch(2 * PATIENCE_MS);
  const program = join(TARGET, "debug/coverlab");
  try {
    if (!existsSync(program)) await run("cargo", "build", "--locked", "--manifest-path", join(ROOT, "Cargo.toml"));
    const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
    await run(program, "density", set, ...flags, "--output=shard");
    return [...readFileSync(join(folder, "shard"))];
  } finally {
    remove();
  }
}

/** Goes through one visit to the calculator, whose jobs must have had `threads`. */
async function visit(headers, threads) {
  const follow = (fragment) => browser.evaluate((fragment) => (location.hash = fragment), fragment);
  await browser.goto(`${await host({ headers })}#tool=check&n=770`);
  await expectText("[role=status]", /770 is not a covering number/);
  await browser.type("[name=n]", "00\n");
  await expectText("[role=status]", /77000 is a covering number/);
  await browser.type("[name=n]", "^\n");
  await expectText("[role=alert]", /Column/);

  await follow("tool=density&set=abundant&width=1e-3&threads=2");
  await expectText("coverlab-density[data-phase=done] [role=status]", /0\.247/);
  const shard = await browser.evaluate(async (request) => {
    const { job } = document.querySelector("coverlab-density");
    await job.run(async () => [request, { threads: 2 }]);
    return job.fault?.message ?? [...job.files.shard.bytes];
  }, WHOLE_SHARD);
  expect(shard, "the page's shard, against that of `cargo build`").toEqual(await nativeShard(WHOLE_SHARD));

  await follow(`${LONG_JOB}&threads=2`);
  await expectText("[data-phase=running] [role=status]", /0\.247/);
  await browser.click("button.stop");
  await expectText("[data-phase=stopped] [role=status]", /0\.247/);
  await follow("tool=check&n=7700&threads=2");
  await expectText("[role=status]", /7700 is not a covering number/);
  await expectText("#threads", threads);
}

// Safari gives an isolated page SharedArrayBuffer. WebKitGTK has it on every page or on none.
test.describe("with SharedArrayBuffer", () => {
  launchWith({ JSC_useSharedArrayBuffer: "1" });

  test("verdicts, an error, a density with the same bits as natively, and Stop, on threads", () =>
    visit(ISOLATION, /threads/));
});

test.describe("without SharedArrayBuffer", () => {
  launchWith({});

  test("verdicts, an error, a density with the same bits as natively, and Stop, not isolated", () =>
    visit({}, /1 thread/));

  test("an isolated page falls back on one thread", async () => {
    await browser.goto(`${await host({ headers: ISOLATION })}#tool=density&set=abundant&width=1e-3&threads=2`);
    await expectText("[data-phase=done] [role=status]", /0\.247/);
    await expectText("#threads", /1 thread/);
  });

  test("the element and a sandboxed frame from another origin", async () => {
    const url = await host({ headers: CORS });
    await course(`<script src="${url}cover-lab.js"></script>
    <iframe sandbox="allow-scripts" src="${url}embed.html#tool=check&n=90"></iframe><cover-lab n="80"></cover-lab>`);
    await expectText("[role=status]", /80 is a covering number/);
    await browser.enterFrame(0);
    await expectText("[role=status]", /90 is a covering number/);
  });

  test("the single file", async () => {
    await browser.goto(`${pathToFileURL(join(DIST, "coverlab.html"))}#tool=check&n=7700`);
    await expectText("[role=status]", /7700 is not a covering number/);
  });

  test("WebKit reads every declaration of the calculator's and the embeds' styles", async () => {
    const folder = join(WWW, "src");
    const sheets = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".css"));
    const text = sheets.map((path) => readFileSync(join(folder, path), "utf8")).join("");
    const declarations = Array.from(text.matchAll(/^ +([\w-]+):\s([^;{!]+)[;!]/gm), (match) => match.slice(1));
    expect(declarations.length).toBeGreaterThan(500);
    const values = new Map(declarations);
    // Any value counts as supported while it holds a variable.
    const expand = (value) => value.replace(/var\((--[\w-]+)\)/g, (variable, name) => values.get(name) ?? variable);
    // WebKit adjusts the size of text only on phones, and never forces colours.
    const needed = declarations.filter(([name]) => !/text-size-adjust|forced-color-adjust/.test(name));
    const unsupported = await browser.evaluate(
      (all) => all.filter((declaration) => !CSS.supports(...declaration)),
      needed.map(([name, value]) => [values.has(`-webkit-${name}`) ? `-webkit-${name}` : name, expand(value)]),
    );
    expect(unsupported).toEqual([]);
  });

  test("the manual's mathematics is typeset in its own font, and fits a phone", async () => {
    // The window cannot be made as narrow as a phone.
    await course(`<iframe src="${await host()}manual/abundant-density.html" width="360" height="600"></iframe>`);
    await browser.enterFrame(0);
    expect(await browser.evaluate(async () => (await document.fonts.load("1em 'Manual Math'")).length)).toBe(1);
    // For each such element, how many pixels its second part stands below its first.
    const drops = (selector) => {
      const middle = (part) => (part.getBoundingClientRect().top + part.getBoundingClientRect().bottom) / 2;
      return Array.from(
        document.querySelectorAll(selector),
        ({ children }) => middle(children[1]) - middle(children[0]),
      );
    };
    for (const stacked of [".formula mfrac", ".formula munder"]) {
      const found = await browser.evaluate(drops, stacked);
      expect(found, stacked).not.toEqual([]);
      expect(Math.min(...found), stacked).toBeGreaterThan(8);
    }
    expect(await browser.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  });
});
