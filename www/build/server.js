// A static server on loopback, for ./build.sh, the tests and the benchmarks.

import { once } from "node:events";
import { createServer } from "node:http";
import sirv from "sirv";

/** The headers that docs/hosting.md recommends. */
export const CORS = { "Access-Control-Allow-Origin": "*", "Cross-Origin-Resource-Policy": "cross-origin" };
export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/**
 * @param {string} folder
 * @param {object} [options]
 * @param {number} [options.port] By default, any free one.
 * @param {string} [options.base] The path that the folder is served under, with both slashes.
 * @param {Record<string, string>} [options.headers]
 * @param {(...exchange: Parameters<import("node:http").RequestListener>) => unknown} [options.before]
 *   Sees each request first, and may answer it.
 */
export async function serve(folder, { port = 0, base = "/", headers = {}, before } = {}) {
  const files = sirv(folder, { dev: true, etag: true });
  const server = createServer(async (request, response) => {
    response.setHeaders(new Map(Object.entries(headers)));
    await before?.(request, response);
    if (response.writableEnded) return;
    if (!request.url?.startsWith(base)) return void response.writeHead(404).end();
    request.url = request.url.slice(base.length - 1);
    files(request, response);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  const close = () => {
    server.close().closeAllConnections();
  };
  return { url: `http://127.0.0.1:${address.port}${base}`, close };
}
