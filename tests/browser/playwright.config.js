import { defineConfig } from "@playwright/test";
import { CHROMIUM } from "./browsers.js";

export default defineConfig({
  outputDir: "../../test-results",
  reporter: "list",
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  // Generous, since speed is the benchmarks' business.
  timeout: 120_000,
  expect: { timeout: 60_000 },
  use: { launchOptions: CHROMIUM, serviceWorkers: "block", actionTimeout: 60_000 },
});
