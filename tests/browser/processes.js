// What Linux knows of a process: its peak memory, and each thread's CPU time. Elsewhere, nothing.

import { readdirSync, readFileSync } from "node:fs";

function read(path) {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

/** The most resident memory that a process has had, in MB, or NaN. */
export function peakMegabytes(pid) {
  return (Number(read(`${pid}/status`).match(/VmHWM:\s*(\d+)/)?.[1]) * 1024) / 1e6;
}

/** The ids of the processes in which Chromium runs pages and their workers. */
export async function renderers(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
}

/** The CPU seconds that each of Chromium's web workers has used. */
export async function workerSeconds(browser) {
  const live = (await renderers(browser)).filter((pid) => read(`${pid}/stat`));
  const threads = live.flatMap((pid) => readdirSync(`/proc/${pid}/task`).map((id) => read(`${pid}/task/${id}/stat`)));
  const userTicks = (stat) => Number(stat.split(") ")[1].split(" ")[11]);
  return threads.filter((stat) => stat.includes("(DedicatedWorker")).map((stat) => userTicks(stat) / 100);
}
