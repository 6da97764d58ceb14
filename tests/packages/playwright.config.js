import base from "../browser/playwright.config.js";

// These compile the crate, and fetch Vite.
export default { ...base, timeout: 30 * 60_000, workers: 1 };
