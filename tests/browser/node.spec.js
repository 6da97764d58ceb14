// The packed npm package in Node: the manual's examples, the types, and the surface that must never shrink.

import { expect, test } from "@playwright/test";
import { join } from "node:path";
import { WWW } from "../../www/build/paths.js";
import { npmProject } from "./outside.js";
import { examplesIn } from "./support.js";

test.describe.configure({ mode: "default" });

let project;
test.beforeAll(async () => (project = await npmProject()));
test.afterAll(() => project.remove());

const node = (source) => project.run(process.execPath, "--input-type=module", "--eval", source);

test("the manual's examples print what they say, and Node exits by itself", async () => {
  const examples = examplesIn("javascript.md", "js");
  expect(examples.length).toBeGreaterThan(3);
  for (const example of examples) expect(await node(example)).toBe(example.match(/console\.log.*\/\/ (.*)/)[1]);
});

test("many calls at once, options, and bad requests", async () => {
  const printed = await node(`
    import * as coverlab from "coverlab";
    import "coverlab/element";
    const { run } = coverlab;
    const why = (call) => call.then(() => "answered", (error) => error.kind ?? error.name);
    const verdicts = await Promise.all(Array.from({ length: 100 }, (_, i) => run("check", { n: String(i + 1) })));
    const density = (options) => run("density", { set: "abundant", width: 1e-5, threshold: undefined }, options);
    const [one, all] = [await density({ threads: 1 }), await density()];
    const long = (options) => run("density", { set: "abundant", width: 1e-9 }, options);
    console.log(JSON.stringify({
      exports: Object.keys(coverlab),
      covering: verdicts.filter(({ verdict }) => verdict === "covering").map(({ n }) => n).join(" "),
      same: one.lower === all.lower && one.upper === all.upper,
      ends: await Promise.all([
        run("divine", {}), run("check", { n: 12n, typo: 1 }), run("check"), run("check", { n: () => 12 }),
        run("check", { n: "9^9^9" }), density({ time: -1 }), density({ signal: AbortSignal.abort() }),
        long({ time: 0.2 }), long({ signal: AbortSignal.timeout(200) }), long({ onProgress: () => null.field }),
      ].map(why)),
    }));`);
  expect(JSON.parse(printed)).toEqual({
    exports: ["CoverlabError", "run"],
    covering: "12 24 36 48 60 72 80 84 90 96",
    same: true,
    ends: ["input", "input", "input", "input", "limit", "input", "AbortError", "answered", "TimeoutError", "TypeError"],
  });
});

test("a malformed request names the field at fault, if one is", async () => {
  const printed = await node(`
    import { run } from "coverlab";
    const errors = await Promise.all([
      run("check", { n: 12 }), run("check", { n: "12", typo: 1 }), run("density", { set: "abundant", width: "wide" }),
      run("check", { certificate: true }), run("divine", { n: "12" }),
    ].map((call) => call.catch((error) => error)));
    console.log(JSON.stringify([errors[0].message, ...errors.map(({ field }) => field)]));`);
  const message = expect.stringMatching(/`n`.*expected a string/);
  expect(JSON.parse(printed)).toEqual([message, "n", "typo", "width", null, null]);
});

test("the types know each command's request and answer", async () => {
  project.write(
    "use.ts",
    `import { run, CoverlabError } from "coverlab";
    import type { AnswerOf, Artifact, Command, FaultKind, Place, ProgressOf, RequestOf, RunOptions } from "coverlab";
    import "coverlab/element";
    const commands: Command[] = ["check", "inspect", "audit", "coverage", "primitives", "verify", "families", "density", "merge"];
    const options: RunOptions<"density"> = { time: 1, threads: 1, onProgress: ({ partial }) => partial?.lower.length };
    const upper: string = (await run("density", { set: "abundant" }, options)).upper;
    // @ts-expect-error: not a set
    await run("density", { set: "prime" });
    // @ts-expect-error: not in this answer
    (await run("check", { n: "12" })).upper;`,
  );
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "use.ts"];
  expect(await project.run(join(WWW, "node_modules/.bin/tsc"), ...flags)).toBe("");
});
