// <coverlab-tiles>: a smooth-rough-divisor partition, as a rectangle of all the integers cut into its parts.

import { html, nothing, svg, type PropertyValues, type SVGTemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import type { PartitionAnswer, PartitionPart } from "../../engine/types.js";
import { element } from "../../tool/element.js";
import { counted, digits } from "../../tool/format.js";
import { exportButtons, type Drawing } from "../export.js";
import { Fitted } from "../fitted.js";
import { FILL_INK, textWidth } from "../system/look.js";
import { tilesOf, type Tile } from "./tiles.js";

/** Light in both themes, and apart in lightness as well as hue. */
const FILLS = { full: "#6db3e4", open: "#f7cf73", out: "#f6f3ec" };
const LEGEND_ROW = 20;

@element("coverlab-tiles")
export class PartitionPicture extends Fitted {
  @property({ attribute: false }) answer?: PartitionAnswer;
  /** The index of the tile that is pointed at. */
  @state() private pointed?: number;
  #tiles: Tile[] = [];

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has("answer") && !changed.has("room")) return;
    const height = Math.round(this.room * (this.room < 480 ? 0.95 : 0.58));
    this.#tiles = tilesOf(this.answer?.parts ?? [], { x: 1, y: 1, width: this.room - 2, height });
    this.pointed = undefined;
  }

  protected override render(): unknown {
    if (!this.answer || this.room === 0) return nothing;
    const { answer } = this;
    const covering = answer.density.set === "covering";
    const tile = this.#tiles[this.pointed ?? -1];
    const draw = (): Drawing => drawTiles(this.#tiles, this.room, covering);
    const picture = (): unknown => {
      const { width, height, title, content } = draw();
      return html`<svg width=${width} height=${height} role="img" aria-label=${title}>${content}</svg>`;
    };
    return html`<figure>
      <div
        class="tiles-frame"
        tabindex="0"
        role="group"
        aria-label="The parts. The arrow keys go through them."
        @pointerdown=${this.#point}
        @pointermove=${this.#point}
        @pointerleave=${(event: PointerEvent) => event.pointerType === "mouse" && (this.pointed = undefined)}
        @keydown=${this.#key}
      >
        ${guard([this.#tiles], picture)}
        ${tile ? html`<svg class="tiles-outline" aria-hidden="true">${rectangle(tile, "none")}</svg>` : nothing}
      </div>
      <div class="plot-bar"><span></span><span>${exportButtons(`partition-${answer.zpow}`, draw)}</span></div>
      <figcaption class="note" aria-live="polite">
        ${tile ? describe(tile.part, covering) : "The rectangle is all the integers, and each area is a density. Point at a part to see what it holds."}
      </figcaption>
    </figure>`;
  }

  readonly #point = ({ currentTarget, clientX, clientY }: PointerEvent): void => {
    const { left, top } = (currentTarget as Element).getBoundingClientRect();
    const [across, down] = [clientX - left, clientY - top];
    const index = this.#tiles.findIndex(
      ({ x, y, width, height }) => across >= x && across < x + width && down >= y && down < y + height,
    );
    this.pointed = index < 0 ? undefined : index;
  };

  readonly #key = (event: KeyboardEvent): void => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const count = this.#tiles.length;
    this.pointed = ((this.pointed ?? (step > 0 ? -1 : 0)) + step + count) % count;
  };
}

function rectangle({ x, y, width, height }: Tile, fill: string, share = 1): SVGTemplateResult {
  return svg`<rect x=${x} y=${y + height * (1 - share)} width=${width} height=${height * share} fill=${fill} />`;
}

function drawTiles(tiles: readonly Tile[], width: number, covering: boolean): Drawing {
  const bottom = tiles.reduce((bottom, { y, height }) => Math.max(bottom, y + height), 0);
  const keys = [
    [FILLS.full, covering ? "Not ruled out, as c′(a) ≥ 2" : "Proved abundant"],
    [FILLS.open, "The share of a part left in doubt"],
    [FILLS.out, `Proved not ${covering ? "covering" : "abundant"}`],
  ];
  const inRow = width >= 660;
  const legend = keys.map(
    ([fill, label], index) =>
      svg`<g transform="translate(${inRow ? (index * width) / 3 + 1 : 1} ${bottom + 10 + (inRow ? 0 : index * LEGEND_ROW)})">
        <rect width="13" height="13" fill=${fill} stroke="#8d887d" /><text x="19" y="11">${label}</text>
      </g>`,
  );
  const fills = tiles.map((tile) =>
    tile.part.kind === "full"
      ? rectangle(tile, FILLS.full)
      : [rectangle(tile, FILLS.out), rectangle(tile, FILLS.open, tile.part.share)],
  );
  const edges = tiles.map((tile) => {
    const weight = Math.min(1, Math.min(tile.width, tile.height) / 12);
    return svg`<g stroke-width=${weight.toFixed(2)}>${rectangle(tile, "none")}</g>`;
  });
  return {
    width,
    height: bottom + 10 + LEGEND_ROW * (inRow ? 1 : keys.length),
    title: `The integers, cut into ${counted(tiles.length, "part")} whose areas are their densities.`,
    content: svg`${fills}<g class="tiles-edges" stroke="#5c6068">${edges}</g>
      <g fill=${FILL_INK} text-anchor="middle">${tiles.map(label)}</g>
      <g font-size="12" fill="currentColor">${legend}</g>`,
  };
}

/** The part's whole name where it fits, or else its a. */
function label({ x, y, width, height, part: { a, q } }: Tile): unknown {
  const names = [
    [`M(${a}, ${q})`, 13],
    [a, 11],
  ] as const;
  const [name, size] = names.find(([name, size]) => textWidth(name, size) + 2 < width && size + 2 < height) ?? [];
  return size
    ? svg`<text x=${x + width / 2} y=${y + height / 2 + size * 0.35} font-size=${size}>${name}</text>`
    : nothing;
}

function describe({ a, q, kind, mass, area, share }: PartitionPart, covering: boolean): string {
  const rough = q === 2 ? "any number" : `a number with no prime below ${q}`;
  const density = mass.length <= 16 ? mass : `about ${area.toPrecision(3)}`;
  const most = `At most ${Math.ceil(1000 * share) / 10}% of them are ${covering ? "covering" : "abundant"}.`;
  const all = covering ? "All of them may be covering." : "All of them are abundant or perfect.";
  return `M(${digits(a)}, ${q}) holds ${digits(a)} times ${rough}. Its density is ${density}. ${kind === "full" ? all : most}`;
}
