import { html } from "lit";

/** Raises the exponents in a product such as `2^2 · 3`. Copied or read aloud, it keeps its carets. */
export function powers(product: string): unknown[] {
  return product
    .split(/\^(-?\d+)/)
    .map((text, place) => (place % 2 ? html`<span class="visually-hidden">^</span><sup>${text}</sup>` : text));
}
