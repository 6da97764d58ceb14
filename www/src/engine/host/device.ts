// How much memory a browser's device can spare.

import { MOST_SPARE_BYTES } from "./host.js";

/** Only some browsers tell the device's gigabytes. A phone ends a greedy tab with no warning, so the guess is modest. */
export function spareBytes(): number {
  const device = globalThis.navigator as { deviceMemory?: number; maxTouchPoints?: number } | undefined;
  const gigabytes = device?.deviceMemory ?? ((device?.maxTouchPoints ?? 0) > 1 ? 2 : 8);
  return Math.min((gigabytes * 1e9) / 4, MOST_SPARE_BYTES);
}
