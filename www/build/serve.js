// Serves dist/site/. With --watch, bundles it again whenever a page is loaded.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { DIST, WWW } from "./paths.js";
import { CORS, ISOLATION, serve } from "./server.js";

/** @type {import("node:http").RequestListener} */
function rebundle(request, response) {
  // The service worker would go on serving the last bundle.
  if (request.url === "/sw.js") response.writeHead(404).end();
  if (request.headers["sec-fetch-dest"] !== "document") return;
  const { status, stderr } = spawnSync(process.execPath, [join(WWW, "build/dist.js"), "--site"]);
  if (status !== 0) response.writeHead(500, { "Content-Type": "text/plain; charset=utf-8" }).end(stderr);
}

const watching = process.argv.includes("--watch");
const options = { headers: { ...CORS, ...ISOLATION }, before: watching ? rebundle : undefined };
const start = (/** @type {number} */ port) => serve(join(DIST, "site"), { ...options, port });
// The two modes differ in port, so that they never share a service worker.
const { url } = await (process.env.PORT
  ? start(Number(process.env.PORT))
  : start(watching ? 8013 : 8012).catch(() => start(0)));
console.log(`Coverlab is at ${url} (Ctrl-C stops it)`);
