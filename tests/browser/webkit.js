// Starts WebKitGTK on a display of its own, and drives it by WebDriver. Playwright drives only its own build of WebKit.

import { expect } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PATIENCE_MS } from "./browsers.js";

/** No GPU, no proxy, and none of the desktop's services, which would be started on demand and then stay. */
const BARE = {
  GDK_BACKEND: "x11",
  WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  WEBKIT_SKIA_ENABLE_CPU_RENDERING: "1",
  GIO_USE_PROXY_RESOLVER: "dummy",
  GSETTINGS_BACKEND: "memory",
  DBUS_SESSION_BUS_ADDRESS: "disabled:",
  NO_AT_BRIDGE: "1",
};

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export class WebKit {
  #home = mkdtempSync(join(tmpdir(), "coverlab-webkit-"));
  #programs = [];
  /** What the programs have printed, to explain a failure. */
  #log = "";
  #session;

  /** `settings` are environment variables for the browser. Call `close` even if this fails. */
  async launch(settings = {}) {
    const driver = await this.#startDriver(await this.#startDisplay(), settings);
    const timeouts = { script: PATIENCE_MS, pageLoad: PATIENCE_MS, implicit: PATIENCE_MS };
    const { sessionId } = await this.#request("POST", `${driver}/session`, {
      capabilities: { alwaysMatch: { timeouts } },
    });
    this.#session = `${driver}/session/${sessionId}`;
  }

  /** The browser cannot outlive its display. A program counts as closed once all that it started have gone too. */
  async close() {
    for (const { child } of this.#programs) child.kill();
    await Promise.all(this.#programs.map(({ closed }) => closed));
    rmSync(this.#home, { recursive: true, force: true });
  }

  goto(url) {
    return this.#command("url", { url });
  }

  /** Calls a function in the page, and gives what it returns or resolves to. */
  evaluate(action, ...args) {
    return this.#command("execute/sync", { script: `return (${action})(...arguments)`, args });
  }

  async click(selector) {
    await this.#command(`element/${await this.#find(selector)}/click`, {});
  }

  async type(selector, text) {
    await this.#command(`element/${await this.#find(selector)}/value`, { text });
  }

  /** Later commands go to this frame of the page, until the next `goto`. */
  enterFrame(place) {
    return this.#command("frame", { id: place });
  }

  resize(width, height) {
    return this.#command("window/rect", { width, height });
  }

  /** A PNG of the page. */
  async screenshot() {
    return Buffer.from(await this.#request("GET", `${this.#session}/screenshot`), "base64");
  }

  async #find(selector) {
    return Object.values(await this.#command("element", { using: "css selector", value: selector }))[0];
  }

  #command(path, body) {
    return this.#request("POST", `${this.#session}/${path}`, body);
  }

  async #request(method, url, body) {
    const response = await fetch(url, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error} at ${url}. ${value.message}\n${this.#log}`);
    return value;
  }

  async #startDisplay() {
    const { child, failure } = this.#start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-extension", "GLX"]);
    const [number] = await Promise.race([once(child.stdout, "data"), failure]);
    return `:${Number(number)}`;
  }

  async #startDriver(display, settings) {
    const port = await freePort();
    const folders = { XDG_CACHE_HOME: this.#home, XDG_CONFIG_HOME: this.#home, XDG_DATA_HOME: this.#home };
    const all = { ...BARE, ...folders, ...settings, DISPLAY: display };
    const { failure } = this.#start("WebKitWebDriver", [`--port=${port}`, "--host=127.0.0.1"], all);
    const url = `http://127.0.0.1:${port}`;
    const listening = expect(() => this.#request("GET", `${url}/status`)).toPass({ timeout: PATIENCE_MS });
    await Promise.race([listening, failure]);
    return url;
  }

  #start(program, args, settings = {}) {
    const child = spawn(program, args, { env: { ...process.env, ...settings } });
    const note = (text) => (this.#log += text);
    child.on("error", note).stderr.on("data", note);
    child.stdout.resume();
    const closed = new Promise((resolve) => child.on("close", resolve));
    this.#programs.push({ child, closed });
    const failure = closed.then(() => Promise.reject(new Error(`${program} did not start.\n${this.#log}`)));
    return { child, failure };
  }
}
