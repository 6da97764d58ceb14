// The manual's part of the site: a page under manual/ for each file of docs/, and the assets that they share.
// Every address is relative, so the site may lie under any path.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { bundle, constants } from "../bundle.js";
import { crate, WWW } from "../paths.js";
import { CONTENTS, PAGES } from "./contents.js";
import { escapeHtml, renderPage } from "./markdown.js";

/** @import { Section } from "./markdown.js" */
/** @import { Files } from "../paths.js" */

const NAMES = { entryNames: "assets/manual-[name]-[hash]", assetNames: "assets/manual-[name]-[hash]" };

/** The list of pages, with the sections of the current one. */
function menu(/** @type {string} */ current, /** @type {Section[]} */ sections) {
  const parts = sections
    .filter(({ tag }) => tag === "h2")
    .map(({ anchor, heading }) => `<li><a href="#${anchor}">${escapeHtml(heading)}</a></li>`);
  const item = (/** @type {[string, string]} */ [name, label]) => {
    if (name !== current) return `<li><a href="${name}.html">${label}</a></li>`;
    return `<li><a href="${name}.html" aria-current="page">${label}</a><ul>${parts.join("")}</ul></li>`;
  };
  const groups = Object.entries(CONTENTS).map(([group, pages]) => {
    const items = Object.entries(pages).map(item).join("");
    return `<p class="menu-group" aria-hidden="true">${group}</p><ul aria-label="${group}">${items}</ul>`;
  });
  return groups.join("");
}

function neighbour(/** @type {number} */ place, /** @type {string} */ rel, /** @type {string} */ word) {
  const page = PAGES[place];
  return page ? `<a rel="${rel}" href="${page.name}.html"><small>${word}</small> ${page.label}</a>` : "";
}

/** Bundles an entry of www/manual/ into `files`, and gives its file's name. */
async function asset(/** @type {Files} */ files, /** @type {string} */ entry, values = {}) {
  const { bytes, outputs } = await bundle({
    ...NAMES,
    entryPoints: [`manual/${entry}`],
    format: entry === "search.ts" ? "esm" : "iife",
    loader: { ".woff2": "file" },
    charset: "utf8",
    define: constants(values),
  });
  for (const [path, content] of bytes) files.set(path, content);
  return basename(outputs.find((output) => output.entry)?.path ?? "");
}

export async function manual() {
  const pages = PAGES.map((page) => ({ ...page, ...renderPage(page.name) }));
  const passages = pages.flatMap(({ name, label, sections }) =>
    sections.map(({ anchor, heading, text }) => ({ id: `${name}.html#${anchor}`, page: label, heading, text })),
  );

  /** @type {Files} */
  const assets = new Map();
  const search = await asset(assets, "search.ts", { PASSAGES: passages });
  const script = await asset(assets, "page.ts", { SEARCH_PATH: `./${search}` });
  const style = await asset(assets, "page.css");
  const template = readFileSync(join(WWW, "manual/page.html"), "utf8");

  /** The pages, each with the mark by which the service worker knows its release. */
  const marked = (/** @type {string} */ release) =>
    pages.map(({ name, html, sections }, place) => {
      const path = `manual/${name}.html`;
      /** @type {Record<string, string>} */
      const slots = {
        title: escapeHtml(sections[0]?.heading ?? name),
        mark: `${release}/${path}`,
        style,
        script,
        menu: menu(name, sections),
        article: html,
        neighbours: neighbour(place - 1, "prev", "Previous") + neighbour(place + 1, "next", "Next"),
        version: crate("version"),
      };
      return /** @type {const} */ ([path, template.replace(/\{\{(\w+)\}\}/g, (_, slot) => slots[slot] ?? "")]);
    });
  return { assets, pages: marked };
}
