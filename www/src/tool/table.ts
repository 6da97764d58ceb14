// <coverlab-table>: a table that may be long. It scrolls, and makes its rows a few hundred at a time.

import { html, nothing, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { Component, element } from "./element.js";
import { digits } from "./format.js";

const ROWS_AT_A_TIME = 300;

export interface Table {
  label: string;
  columns: readonly string[];
  rows: number;
  /** The cells of a row. */
  row: (index: number) => readonly unknown[];
}

export function longTable(table: Table): TemplateResult {
  return html`<coverlab-table .table=${table}></coverlab-table>`;
}

@element("coverlab-table")
export class LongTable extends Component {
  @property({ attribute: false }) table?: Table;
  @state() private most = ROWS_AT_A_TIME;

  protected override render(): unknown {
    if (!this.table?.rows) return nothing;
    const { label, columns, rows, row } = this.table;
    const line = (_: unknown, index: number): TemplateResult =>
      html`<tr>
        ${row(index).map((cell) => html`<td>${cell}</td>`)}
      </tr>`;
    const more = html`<div class="row">
      <button type="button" @click=${() => (this.most *= 2)}>Show more</button>
      <span class="note">These are the first ${digits(this.most)} of ${digits(rows)}.</span>
    </div>`;
    return html`<div class="scroll long-table" tabindex="0" role="group" aria-label=${label}>
        <table>
          <thead>
            <tr>
              ${columns.map((column) => html`<th scope="col">${column}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${Array.from({ length: Math.min(rows, this.most) }, line)}
          </tbody>
        </table>
      </div>
      ${rows > this.most ? more : nothing}`;
  }
}
