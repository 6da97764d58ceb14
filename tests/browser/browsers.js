// How to start the installed browsers, with their own network traffic off.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** A wait this long is a hang, even on a slow and busy machine. Speed is the benchmarks' business. */
export const PATIENCE_MS = 300_000;

function find(setting, ...names) {
  const paths = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  return process.env[setting] ?? paths.find((path) => existsSync(path));
}

export const CHROMIUM = {
  executablePath: find("CHROMIUM", "chromium", "chromium-browser", "google-chrome"),
  timeout: PATIENCE_MS,
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
  ],
};

/** Chromium without its window and toolbars, which take more CPU time to open than most tests do. */
export const CHROMIUM_SHELL = {
  ...CHROMIUM,
  executablePath: find("CHROMIUM", "chromium-headless-shell") ?? CHROMIUM.executablePath,
  // The whole browser gives a frame from another site its own process, and so must the shell.
  args: [...CHROMIUM.args, "--site-per-process"],
};

export const FIREFOX = {
  browser: "firefox",
  executablePath: find("FIREFOX", "firefox-esr", "firefox"),
  timeout: PATIENCE_MS,
  protocolTimeout: PATIENCE_MS,
  extraPrefsFirefox: {
    // Every name resolves to loopback, so that its services reach nobody.
    "network.dns.forceResolve": "127.0.0.1",
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "dom.push.connection.enabled": false,
  },
};
