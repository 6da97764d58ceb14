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
    const long = (options) => run("density", { set: "abundant", width: 1e-12 }, options);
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
      run("check", { n: true }), run("check", { n: "12", typo: 1 }), run("density", { set: "abundant", width: "wide" }),
      run("check", { certificate: true }), run("divine", { n: "12" }),
    ].map((call) => call.catch((error) => error)));
    console.log(JSON.stringify([errors[0].message, ...errors.map(({ field }) => field)]));`);
  const message = expect.stringMatching(/`n`.*expected a string/);
  expect(JSON.parse(printed)).toEqual([message, "n", "typo", "width", null, null]);
});

test("an integer may be a number or a bigint, unless it may have been rounded", async () => {
  const printed = await node(`
    import assert from "node:assert";
    import { run } from "coverlab";
    const requests = (as) => [
      ["check", { n: as(12) }], ["bell", { r: as(2), n: as(3) }], ["families", { up_to: as(1000) }],
      ["hint", { n: as(12), chosen: [{ residue: as(0), modulus: as(2) }] }],
      ["density", { set: "abundant", threshold: as(3), y: 10, z: as(100) }],
      ["distribution", { from: as(2), to: as(3), steps: 1, width: 0.01 }],
    ];
    const answers = (as) => Promise.all(requests(as).map((request) => run(...request)));
    for (const as of [Number, BigInt]) assert.deepStrictEqual(await answers(as), await answers(String));
    const why = (n) => run("check", { n }).then(({ n }) => n, ({ kind, field, message }) => [kind, field, message].join(" "));
    console.log(JSON.stringify(await Promise.all([2n ** 64n + 2n, 2 ** 53 - 1, 2 ** 53, 1.5, NaN].map(why))));`);
  expect(JSON.parse(printed)).toEqual([
    "18446744073709551618",
    "9007199254740991",
    expect.stringMatching(/^input n .*may have rounded it. Give a bigint or a string/),
    expect.stringMatching(/^input n .*1.5.* is not an integer/),
    expect.stringMatching(/^input n .*NaN.* is not an integer/),
  ]);
});

test("the script for pages says what to import instead", async () => {
  expect(await node(`await import("coverlab/coverlab.js").catch(({ message }) => console.log(message))`)).toContain(
    `import { run } from "coverlab"`,
  );
});

test("the types know each command's request and answer", async () => {
  project.write(
    "use.ts",
    `import { run, CoverlabError } from "coverlab";
    import type { AnswerOf, Artifact, Command, FaultKind, Place, ProgressOf, RequestOf, RunOptions } from "coverlab";
    import "coverlab/element";
    import "coverlab/coverlab.js";
    const commands: Command[] = ["check", "inspect", "audit", "coverage", "primitives", "verify", "families", "density", "merge"];
    const options: RunOptions<"density"> = { time: 1, threads: 1, onProgress: ({ partial }) => partial?.lower.length };
    const upper: string = (await run("density", { set: "abundant" }, options)).upper;
    const requests: RequestOf<"check">[] = [{ n: 12 }, { n: 12n }, { n: "12" }];
    await Coverlab.run("hint", { n: 12, chosen: [{ residue: 0n, modulus: 2 }] });
    await run("distribution", { from: 2, to: 3n });
    // @ts-expect-error: not a notation
    await run("convert", { system: "0:2", to: 3 });
    // @ts-expect-error: not a set
    await run("density", { set: "prime" });
    // @ts-expect-error: not in this answer
    (await run("check", { n: "12" })).upper;`,
  );
  const flags = [
    "--strict",
    "--noEmit",
    "--skipDefaultLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "use.ts",
  ];
  expect(await project.run(join(WWW, "node_modules/.bin/tsc"), ...flags)).toBe("");
});
