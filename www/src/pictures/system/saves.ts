// A system as a file, in each notation that the core writes.

import { html, type TemplateResult } from "lit";
import { ask } from "../../engine/engine.js";
import type { Congruence, Notation } from "../../engine/types.js";
import { download } from "../../tool/parts.js";
import { textOf } from "./look.js";

const FILES: readonly [Notation, label: string, ending: string][] = [
  ["text", "Text", "txt"],
  ["tex", "TeX", "tex"],
  ["csv", "CSV", "csv"],
  ["json", "JSON", "json"],
];

/** Buttons that save a system in each notation. */
export function renderSaves(system: readonly Congruence[]): TemplateResult {
  const save = async (to: Notation, ending: string): Promise<void> => {
    const { answer } = await ask("convert", { system: textOf(system), to });
    download(`system.${ending}`, answer.text, "text/plain");
  };
  return html`<div class="row" role="group" aria-label="Save the system">
    <span class="note">Save the system as</span>
    ${FILES.map(([to, label, ending]) => html`<button type="button" class="download" @click=${() => save(to, ending)}>${label}</button>`)}
  </div>`;
}
