// The interval as a bar under the published ones, all on one scale, which closes in as the interval narrows.

import { html, type TemplateResult } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import { widthOf, type Interval } from "./interval.js";
import type { Published } from "./published.js";

/** The share of the scale that is left free on each side of the intervals that it is fitted to. */
const MARGIN = 0.12;

/** The scale fits `ours` and `chosen`; by default, the narrowest published interval that is wider than ours. */
export function renderLadder(
  ours: Interval,
  published: readonly Published[],
  chosen: Published | undefined,
  choose: (row?: Published) => void,
): TemplateResult {
  const fitted = chosen ?? published.findLast((row) => widthOf(row) > widthOf(ours));
  const from = Math.min(Number(ours.lower), Number((fitted ?? ours).lower));
  const to = Math.max(Number(ours.upper), Number((fitted ?? ours).upper));
  const place = (bound: string): number => MARGIN + ((1 - 2 * MARGIN) * (Number(bound) - from)) / (to - from || 1);
  const percent = (share: number): string => `${100 * Math.max(0, Math.min(1, share))}%`;
  const bar = ({ lower, upper }: Interval): TemplateResult =>
    html`<span class="ladder-figures">${lower} to ${upper}</span>
      <span class="ladder-track">
        <span
          class="ladder-bar"
          ?data-past-left=${place(lower) < 0}
          ?data-past-right=${place(upper) > 1}
          style=${styleMap({ left: percent(place(lower)), right: percent(1 - place(upper)) })}
        ></span>
      </span>`;
  const row = (row: Published): TemplateResult =>
    html`<li>
      <button type="button" aria-pressed=${row === chosen} @click=${() => choose(row === chosen ? undefined : row)}>
        ${row.by}
      </button>
      ${bar(row)}
    </li>`;
  return html`<ol class="ladder">
      ${published.map(row)}
      <li class="ladder-ours"><b>This run</b> ${bar(ours)}</li>
    </ol>
    <p class="note">
      The bars share one scale, and a faded end runs off it. Press a name to fit the scale to its bar.
    </p>`;
}
