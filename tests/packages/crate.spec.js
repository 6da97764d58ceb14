// The crate as others get it. Both tests take the last commit, not the working tree.

import { expect, test } from "@playwright/test";
import { pathToFileURL } from "node:url";
import { ROOT, TARGET } from "../../www/build/paths.js";
import { scratch } from "../browser/outside.js";

/** The question is whether the crate is whole, so it is not optimised, and its dependencies are not compiled again. */
const CHEAPLY = ["--locked", "--target-dir", TARGET, "--config", "profile.dev.package.coverlab.opt-level=0"];

let outside;
test.beforeEach(() => (outside = scratch()));
test.afterEach(() => outside.remove());

test("cargo package succeeds", async () => {
  await outside.run("git", "clone", "--quiet", ROOT, ".");
  await outside.run("cargo", "package", ...CHEAPLY);
  expect(await outside.run("cargo", "package", "--list")).toContain("src/lib.rs");
});

test("cargo install from a git URL gives a working command", async () => {
  await outside.run(
    "cargo",
    "install",
    "--debug",
    ...CHEAPLY,
    "--git",
    pathToFileURL(ROOT).href,
    "--root",
    ".",
    "coverlab",
  );
  expect(JSON.parse(await outside.run("bin/coverlab", "check", "53900", "--json")).verdict).toBe("covering");
  expect(await outside.run("bin/coverlab", "completions", "zsh")).toContain("density");
});
