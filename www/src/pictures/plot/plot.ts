// <coverlab-plot>: lines and bands on two axes, which can be read off, zoomed and saved by mouse, finger or keyboard.

import { html, nothing, svg, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { element } from "../../tool/element.js";
import { exportButtons } from "../export.js";
import { Fitted } from "../fitted.js";
import { drawPlot, IN_FILES, ON_SCREEN } from "./draw.js";
import { frameOf, wholeRange, type Frame } from "./frame.js";
import { stretched } from "./scales.js";
import type { Plot, Point, Range } from "./spec.js";

/** A shorter drag, in pixels, is a click. */
const LEAST_DRAG = 12;
/** Doubles cannot draw a range that is a much smaller share of its ends. */
const DEEPEST_ZOOM = 1e-9;
const FILE_WIDTH = 720;

@element("coverlab-plot")
export class PlotPicture extends Fitted {
  @property({ attribute: false }) plot?: Plot;
  /** If given, the owner does the zooming, by finding new data: for a range of x, or for the usual range. */
  @property({ attribute: false }) zoom?: (range?: Range) => void;
  @state() private range?: Range;
  /** The x that is pointed at. */
  @state() private cursor?: number;
  /** The two ends of a drag, in pixels. */
  @state() private drag?: Range;

  protected override render(): unknown {
    const { plot } = this;
    if (!plot || this.room === 0) return nothing;
    const range = this.#limited(this.range, plot) ?? wholeRange(plot);
    const frame = frameOf(plot, this.room, range);
    const { width, height, content } = drawPlot(plot, frame, ON_SCREEN);
    const pointed = this.cursor === undefined ? [] : nearest(frame, this.cursor);
    const pointer = (event: PointerEvent): void => this.#pointer(event, frame);
    return html`<figure>
      <svg
        class="plot-drawing"
        width=${width}
        height=${height}
        role="img"
        tabindex="0"
        aria-label="${plot.title} The arrow keys read off its points."
        @pointerdown=${pointer}
        @pointermove=${pointer}
        @pointerup=${pointer}
        @pointercancel=${() => (this.drag = undefined)}
        @pointerleave=${(event: PointerEvent) => event.pointerType === "mouse" && (this.cursor = undefined)}
        @keydown=${(event: KeyboardEvent) => this.#key(event, frame)}
        @blur=${() => (this.cursor = undefined)}
      >
        ${content} ${this.#marks(pointed, frame)}
      </svg>
      <div class="plot-bar">
        ${this.#zoomButtons(frame)}
        <span>${exportButtons(plot.name, () => drawPlot(plot, frameOf(plot, FILE_WIDTH, range), IN_FILES))}</span>
      </div>
      <figcaption class="note" aria-live=${pointed.length > 0 ? "polite" : "off"}>
        ${[...new Set(pointed.map(({ note }) => note))].join(" ") || `${plot.title} Drag across it to zoom.`}
      </figcaption>
    </figure>`;
  }

  #marks(pointed: readonly Point[], { x, y, top, bottom }: Frame): unknown {
    if (this.drag && Math.abs(this.drag[1] - this.drag[0]) >= LEAST_DRAG) {
      return svg`<path class="plot-drag" d="M${this.drag[0]} ${top}H${this.drag[1]}V${bottom}H${this.drag[0]}Z" />`;
    }
    const dot = (point: Point, height = point.y): unknown =>
      y(height) >= top && y(height) <= bottom ? svg`<circle cx=${x(point.x)} cy=${y(height)} r="3.5" />` : nothing;
    return pointed.map(
      (point) =>
        svg`<g class="plot-cursor"><path d="M${x(point.x)} ${top}V${bottom}" />${dot(point)}${dot(point, point.top)}</g>`,
    );
  }

  #zoomButtons({ x, left, right }: Frame): TemplateResult {
    const shifted = (share: number): Range => [
      x.invert(left + (right - left) * share),
      x.invert(right + (right - left) * share),
    ];
    const whole = !this.zoom && !this.range;
    const button = (label: string, face: string, range: Range | undefined, disabled = whole): TemplateResult =>
      html`<button
        type="button"
        aria-label=${label}
        title=${label}
        ?disabled=${disabled}
        @click=${() => this.#show(range)}
      >
        ${face}
      </button>`;
    return html`<span role="group" aria-label="Zoom">
      ${button("Zoom in", "+", stretched(x, 1 / 2), false)} ${button("Zoom out", "−", stretched(x, 2))}
      ${whole ? nothing : [button("Move left", "‹", shifted(-0.3)), button("Move right", "›", shifted(0.3))]}
      ${whole ? nothing : button("Reset the zoom", "Reset", undefined)}
    </span>`;
  }

  #pointer(event: PointerEvent, { x, left, right }: Frame): void {
    const drawing = event.currentTarget as Element;
    const pixel = Math.max(left, Math.min(right, event.clientX - drawing.getBoundingClientRect().left));
    this.cursor = x.invert(pixel);
    if (event.type === "pointerdown" && event.button === 0) {
      drawing.setPointerCapture(event.pointerId);
      this.drag = [pixel, pixel];
    } else if (this.drag) {
      const [start] = this.drag;
      this.drag = event.type === "pointerup" ? undefined : [start, pixel];
      if (this.drag || Math.abs(pixel - start) < LEAST_DRAG) return;
      this.#show([x.invert(Math.min(start, pixel)), x.invert(Math.max(start, pixel))]);
    }
  }

  #key(event: KeyboardEvent, frame: Frame): void {
    const places = readable(frame)
      .map((point) => point.x)
      .sort((a, b) => a - b);
    const { cursor } = this;
    const next = {
      ArrowRight: places.find((place) => place > (cursor ?? -Infinity)),
      ArrowLeft: places.findLast((place) => place < (cursor ?? Infinity)),
      Home: places[0],
      End: places.at(-1),
    }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    this.cursor = next;
  }

  #show(range?: Range): void {
    if (range && range[1] - range[0] < DEEPEST_ZOOM * Math.abs(range[1])) return;
    this.cursor = undefined;
    if (this.zoom) this.zoom(range);
    else if (this.plot) this.range = this.#limited(range, this.plot);
  }

  /** The part of a range where there is data; or nothing if that is none of the data, or all of it. */
  #limited(range: Range | undefined, plot: Plot): Range | undefined {
    if (!range) return undefined;
    const [first, last] = wholeRange(plot);
    const [from, to] = [Math.max(range[0], first), Math.min(range[1], last)];
    return from < to && (from > first || to < last) ? [from, to] : undefined;
  }
}

function readable({ points, x, left, right }: Frame): Point[] {
  return points.flat().filter((point) => point.note && x(point.x) >= left - 1 && x(point.x) <= right + 1);
}

/** The points, of any series, whose x is the nearest on the screen to `cursor`. */
function nearest(frame: Frame, cursor: number): Point[] {
  const distance = (point: Point): number => Math.abs(frame.x(point.x) - frame.x(cursor));
  const points = readable(frame);
  const least = points.reduce((least, point) => Math.min(least, distance(point)), Infinity);
  return points.filter((point) => distance(point) === least);
}
