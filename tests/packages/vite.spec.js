// The packed npm package in a Vite app, built and in development.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ISOLATION } from "../../www/build/server.js";
import { npmProject } from "../browser/outside.js";
import { expect, test } from "../browser/support.js";

const APP = `<!doctype html><output></output><cover-lab n="90"></cover-lab>
<script type="module">
  import { run } from "coverlab";
  import "coverlab/element";
  Promise.all([run("check", { n: "80" }), run("density", { set: "abundant", width: 1e-5 })]).then(([check, density]) => {
    document.querySelector("output").textContent = check.verdict + " " + density.lower.slice(0, 6);
  });
</script>`;

test("a check, a density and the element work with no settings", async ({ page, host }) => {
  const project = await npmProject("vite@8");
  project.write("index.html", APP);
  const expectAnswers = async (url) => {
    await page.goto(url);
    await expect(page.locator("output")).toHaveText("covering 0.2476");
    await expect(page.locator("cover-lab").getByRole("status")).toHaveText("90 is a covering number");
  };
  await project.run("npx", "vite", "build");
  for (const headers of [{}, ISOLATION])
    await expectAnswers((await host({ headers }, join(project.folder, "dist"))).url);

  const vite = await import(pathToFileURL(join(project.folder, "node_modules/vite/dist/node/index.js")));
  const server = await vite.createServer({ root: project.folder, server: { host: "127.0.0.1" }, logLevel: "error" });
  try {
    await expectAnswers((await server.listen()).resolvedUrls.local[0]);
  } finally {
    await server.close();
    project.remove();
  }
});
