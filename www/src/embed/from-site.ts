// Loads the heavy half of an embed from the site.

import type { Load } from "./embed.js";
import type { mount } from "./mount.js";

type Mount = typeof mount;

declare const MOUNT_PATH: string;

let loading: Promise<Mount> | undefined;

export function loadFrom(folder: URL): Load {
  return async (root) => {
    loading ??= loadModule(folder).catch(() => loadScript(folder));
    return (await loading)(root, folder);
  };
}

async function loadModule(folder: URL): Promise<Mount> {
  return ((await import(new URL(MOUNT_PATH, folder).href)) as { mount: Mount }).mount;
}

/**
 * From another origin or a sandbox, a module needs CORS headers that the host may not send; and a cached loader may
 * name a module that a new release has removed. The self-contained script needs nothing else, and hands `mount` over.
 */
function loadScript(folder: URL): Promise<Mount> {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: new URL("coverlab.js", folder).href });
    script.addEventListener("coverlab-ready", (event) => {
      resolve((event as CustomEvent<Mount>).detail);
    });
    script.onerror = () => {
      loading = undefined;
      reject(new Error(`${script.src} could not be loaded`));
    };
    document.head.append(script);
  });
}
