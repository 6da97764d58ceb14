// <coverlab-board>: a menu of residues for each modulus, and the grid that they fill.

import { html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { styleMap } from "lit/directives/style-map.js";
import type { ScoreAnswer } from "../../engine/types.js";
import { exportButtons, type Drawing } from "../../pictures/export.js";
import { Fitted } from "../../pictures/fitted.js";
import { drawGrid } from "../../pictures/system/grid.js";
import { withLegend } from "../../pictures/system/legend.js";
import { fillOf, lookOf, markOf } from "../../pictures/system/look.js";
import { element } from "../../tool/element.js";

@element("coverlab-board")
export class Board extends Fitted {
  @property({ attribute: false }) score?: ScoreAnswer;
  /** Sets a modulus's residue, or frees it. */
  @property({ attribute: false }) choose?: (modulus: string, residue: string | undefined) => void;
  /** The modulus that a press on the grid is for, if the user has picked one. */
  @state() private picked?: string;
  @state() private pointed?: string;

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("score")) this.picked = undefined;
  }

  /** The menus' options are made once, so their values are set here. */
  protected override updated(changed: PropertyValues): void {
    if (!changed.has("score")) return;
    for (const menu of this.querySelectorAll("select")) menu.value = this.#residueOf(menu.name) ?? "";
  }

  protected override render(): unknown {
    if (!this.score) return nothing;
    const { moduli, system, grid } = this.score;
    const look = lookOf(system, moduli);
    const active = this.picked ?? moduli.find((modulus) => this.#residueOf(modulus) === undefined);
    const lit = system.findIndex(({ modulus }) => modulus === this.pointed);
    const draw = (): Drawing => drawGrid(grid, look, this.room || 300, lit < 0 ? undefined : lit);
    const { width, height, title, content } = draw();
    const press = (event: Event): void => {
      const { residue } = markOf(event);
      if (active && residue) this.choose?.(active, String(Number(residue) % Number(active)));
    };
    return html`<div class="board-menus">
        ${moduli.map((modulus, rank) => this.#menu(modulus, rank, modulus === active))}
      </div>
      <div class="system-bar">
        <span class="note"
          >${active ? `Press a residue to cover it mod ${active}, or use the menus.` : "Every modulus is in use."}</span
        >
        <span class="system-saves">${exportButtons("system", () => withLegend(draw(), look))}</span>
      </div>
      <div class="system-frame">
        <svg
          width=${width}
          height=${height}
          role="img"
          aria-label=${title}
          ?data-active=${Boolean(active)}
          @click=${press}
        >
          ${content}
        </svg>
      </div>`;
  }

  #menu(modulus: string, rank: number, active: boolean): TemplateResult {
    const changed = ({ target }: { target: HTMLSelectElement }): void => {
      this.choose?.(modulus, target.value || undefined);
    };
    const options = (): TemplateResult[] =>
      Array.from(
        { length: Number(modulus) },
        (_, residue) => html`<option .value=${String(residue)} .textContent=${residue}></option>`,
      );
    return html`<label
      style=${styleMap({ "--fill": fillOf(rank) })}
      ?data-chosen=${this.#residueOf(modulus) !== undefined}
      ?data-active=${active}
      @pointerenter=${({ pointerType }: PointerEvent) => (this.pointed = pointerType === "mouse" ? modulus : undefined)}
      @pointerleave=${() => (this.pointed = undefined)}
      @focusin=${() => (this.picked = modulus)}
    >
      <select name=${modulus} aria-label="Residue mod ${modulus}" @change=${changed}>
        <option value="">?</option>
        ${guard([modulus], options)}
      </select>
      mod ${modulus}
    </label>`;
  }

  #residueOf(modulus: string): string | undefined {
    return this.score?.system.find((chosen) => chosen.modulus === modulus)?.residue;
  }
}
