// Saves a drawing as an SVG or a PNG file, in dark ink on white whatever the page's theme.

import { html, render, type SVGTemplateResult, type TemplateResult } from "lit";
import { download } from "../tool/parts.js";

const MARGIN = 12;
/** A PNG has this many pixels to each of the drawing's, unless a canvas cannot be so large. */
const PNG_SCALE = 2;
const MAX_PNG_SIDE = 8000;

/** SVG content that needs no style sheet. Its ink is `currentColor`. */
export interface Drawing {
  width: number;
  height: number;
  /** What it shows, in a sentence. */
  title: string;
  content: SVGTemplateResult;
}

/** The two buttons. `name` is the files' name without its ending. */
export function exportButtons(name: string, draw: () => Drawing): TemplateResult {
  const saveSvg = (): void => {
    download(`${name}.svg`, toSvg(draw()), "image/svg+xml");
  };
  const savePng = async (): Promise<void> => {
    download(`${name}.png`, await toPng(draw()));
  };
  return html`<button type="button" class="download" @click=${saveSvg}>SVG</button>
    <button type="button" class="download" @click=${savePng}>PNG</button>`;
}

function toSvg({ width, height, title, content }: Drawing): string {
  const [across, down] = [width + 2 * MARGIN, height + 2 * MARGIN];
  const holder = document.createElement("div");
  const whole = html`<svg
    width=${across}
    height=${down}
    viewBox="0 0 ${across} ${down}"
    color="#1f2328"
    font-family="Helvetica, Arial, sans-serif"
  >
    <title></title>
    <rect width=${across} height=${down} fill="#fff" />
    <g transform="translate(${MARGIN} ${MARGIN})">${content}</g>
  </svg>`;
  render(whole, holder);
  holder.querySelector("title")?.append(title);
  // Lit marks its places with comments.
  return new XMLSerializer().serializeToString(holder.firstElementChild ?? holder).replace(/<!--.*?-->/g, "");
}

async function toPng(drawing: Drawing): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(toSvg(drawing))}`;
  await image.decode();
  const scale = Math.min(PNG_SCALE, MAX_PNG_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.round(image.width * scale), Math.round(image.height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
