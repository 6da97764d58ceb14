// Where links lead. Each entry script says so before it shows a tool.

import { toFragment, type Values } from "./values.js";

/** Characters of input. Browsers refuse addresses much longer than these make. */
const MOST_LINKED = 250_000;

export const site: {
  /** The calculator's own page. A script from the npm package has none. */
  page?: URL;
  /** The folder that serves embed.html and cover-lab.js. The single file has none. */
  folder?: URL;
  /** Whether this document is that page. */
  here?: boolean;
} = {};

/** The link to a result, given its `tool` and fields. Outside the calculator's page, open it in a new tab. */
export function linkTo(state: Values): string | undefined {
  return site.page && fitsLink(state) ? new URL(`#${toFragment(state)}`, site.page).href : undefined;
}

export function fitsLink(state: Values): boolean {
  return Object.values(state).reduce((length, text = "") => length + text.length, 0) <= MOST_LINKED;
}
