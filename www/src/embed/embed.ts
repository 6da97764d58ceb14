// The light half of an embed. It shows its host's own content until it comes into view, and only then loads a tool.

import type { Values } from "../tool/values.js";
import type { Mounted } from "./mount.js";

export type Load = (root: ShadowRoot) => Promise<Mounted>;

export class Embed {
  readonly #root: ShadowRoot;
  readonly #read: () => Values;
  readonly #load: Load;
  readonly #watcher: IntersectionObserver;
  #mounted?: Promise<Mounted>;
  #seen = false;

  constructor(host: HTMLElement, read: () => Values, load: Load) {
    this.#root = host.attachShadow({ mode: "open" });
    this.#root.append(document.createElement("slot"));
    // An element with no content has no height, and five of them would all be in view at once.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(
      ":host { display: block } :host([hidden]) { display: none } slot { display: block; min-height: 320px }",
    );
    this.#root.adoptedStyleSheets = [sheet];
    this.#read = read;
    this.#load = load;
    this.#watcher = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      this.#watcher.disconnect();
      this.#seen = true;
      this.refresh();
    });
  }

  /** Shows the tool once the host is in view. */
  wake(): void {
    this.#watcher.observe(this.#root.host);
  }

  /** Reads the options again. */
  refresh(): void {
    if (!this.#seen) return;
    (this.#mounted ??= this.#load(this.#root))
      .then((mounted) => (this.#seen ? mounted.show(this.#read()) : undefined))
      .catch(() => {
        this.#mounted = undefined;
        const notice = Object.assign(document.createElement("p"), { role: "alert" });
        notice.textContent = "Coverlab could not be loaded. Check the connection and reload the page.";
        this.#root.replaceChildren(notice, document.createElement("slot"));
      });
  }

  /** Stops any work. */
  sleep(): void {
    this.#seen = false;
    this.#watcher.disconnect();
    this.#mounted?.then(
      (mounted) => {
        mounted.close();
      },
      () => undefined,
    );
  }
}
