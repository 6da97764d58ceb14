// Links from one result to another.

import { html, nothing } from "lit";
import { digits } from "./format.js";
import { linkTo, site } from "./site.js";
import type { Values } from "./values.js";

/** A link to a result. From an embed it opens a new tab, and with no page to lead to it is only its content. */
export function toolLink(state: Values, content: unknown): unknown {
  const href = linkTo(state);
  return href ? html`<a href=${href} target=${site.here ? nothing : "_blank"}>${content}</a>` : content;
}

/** A number that leads to its result in a tool. */
export function numberLink(n: string, tool = "check"): unknown {
  return toolLink({ tool, n }, digits(n));
}
