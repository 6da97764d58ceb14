import { html, svg } from "lit";

/** The twelve residues of the smallest covering, each in the colour of a class that covers it. */
export const LOGO = html`<svg class="logo" viewBox="0 0 38 28" aria-hidden="true">
  ${Array.from("020102040103", (colour, residue) => {
    const [x, y] = [(residue % 4) * 10, Math.floor(residue / 4) * 10];
    return svg`<rect x=${x} y=${y} width="8" height="8" rx="2" class="logo-${colour}" />`;
  })}
</svg>`;
