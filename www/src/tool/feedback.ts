// What a tool shows of a job besides its answer: the progress, and any fault with its place.

import { html, nothing, type TemplateResult } from "lit";
import type { CoverlabError } from "../engine/error.js";
import type { Command, Place } from "../engine/types.js";
import { duration } from "./format.js";
import type { Runner } from "./runner.js";

/** Characters shown on each side of a fault. */
const CONTEXT = 24;

/** The progress of a running job, with its Stop button. */
export function renderProgress<C extends Command>(runner: Runner<C>): TemplateResult | typeof nothing {
  if (runner.phase !== "running") return nothing;
  const { stage = "Working", fraction } = runner.progress ?? {};
  return html`<div class="progress">
    <progress aria-label="Progress" value=${fraction ?? nothing}></progress>
    <span class="progress-stage">${stage}</span>
    <span class="progress-clock">${duration(runner.seconds)}</span>
    <button type="button" class="stop" @click=${runner.stop.bind(runner)}>Stop</button>
  </div>`;
}

/** A fault. `text` is what the user gave for the field at fault, and `label` names that field. */
export function renderFault(fault: CoverlabError, text?: string, label?: string): TemplateResult {
  return html`<div class="fault" id="fault" role="alert">
    <p>${label ? html`<b>${label}:</b> ` : nothing}${fault.message}</p>
    ${fault.place ? renderPlace(fault.place, text ?? "") : nothing}
  </div>`;
}

function renderPlace({ line, column, length }: Place, text: string): TemplateResult {
  const lines = text.split("\n");
  const where = lines.length > 1 || !text ? `Line ${line}, column ${column}` : `Column ${column}`;
  if (!text) return html`<p class="fault-place">${where}</p>`;
  // The core counts code points.
  const characters = Array.from((lines[line - 1] ?? "").slice(0, 2 * (column + 3 * CONTEXT)));
  const start = column - 1;
  const end = start + Math.min(length, CONTEXT);
  const cut = (from: number, to: number): string => characters.slice(Math.max(from, 0), to).join("");
  const before = (start > CONTEXT ? "…" : "") + cut(start - CONTEXT, start);
  const after = cut(end, end + CONTEXT) + (characters.length > end + CONTEXT ? "…" : "");
  return html`<p class="fault-place">
    ${where}: <code>${before}<mark>${cut(start, end) || " "}</mark>${after}</code>
  </p>`;
}
