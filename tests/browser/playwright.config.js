import { defineConfig } from "@playwright/test";
import { CHROMIUM_SHELL, PATIENCE_MS } from "./browsers.js";

export default defineConfig({
  outputDir: "../../test-results",
  reporter: "list",
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  timeout: 3 * PATIENCE_MS,
  expect: { timeout: PATIENCE_MS },
  use: { launchOptions: CHROMIUM_SHELL, serviceWorkers: "block", actionTimeout: PATIENCE_MS },
});
