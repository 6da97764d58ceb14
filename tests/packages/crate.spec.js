// The crate as others get it. Both tests take the last commit, not the working tree.

import { expect, test } from "@playwright/test";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../www/build/paths.js";
import { scratch } from "../browser/outside.js";

let outside;
test.beforeEach(() => (outside = scratch()));
test.afterEach(() => outside.remove());

test("cargo package succeeds", async () => {
  await outside.run("git", "clone", "--quiet", ROOT, ".");
  // It builds the packed crate, to see that nothing was left out. That needs no optimisation.
  await outside.run("cargo", "package", "--locked", "--config", "profile.dev.opt-level=0");
  expect(await outside.run("cargo", "package", "--list")).toContain("src/lib.rs");
});

test("cargo install from a git URL gives a working command", async () => {
  await outside.run("cargo", "install", "--locked", "--git", pathToFileURL(ROOT).href, "--root", ".", "coverlab");
  expect(JSON.parse(await outside.run("bin/coverlab", "check", "53900", "--json")).verdict).toBe("covering");
  expect(await outside.run("bin/coverlab", "completions", "zsh")).toContain("density");
});
