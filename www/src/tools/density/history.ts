// The intervals that a run has passed through, and their plot against time.

import type { DensityAnswer } from "../../engine/types.js";
import type { Plot, Point } from "../../pictures/plot/spec.js";
import { duration } from "../../tool/format.js";
import { nameOfSet, widthOf, type Interval } from "./interval.js";
import { publishedFor } from "./published.js";

/** A moment that comes less than this factor after the last but one replaces the last, so that a long run stays light. */
const LEAST_STEP = 1.02;

export class History {
  #moments: (Interval & { seconds: number })[] = [];
  /** The time spent before the last Keep going. */
  #before = 0;
  #now = 0;

  begin(continuing: boolean): void {
    if (!continuing) [this.#moments, this.#now] = [[], 0];
    this.#before = this.#now;
  }

  /** `seconds` counts from the last `begin`. */
  record({ lower, upper }: Interval, seconds: number): void {
    this.#now = Math.max(this.#before + seconds, 0.001);
    const [older, last] = [this.#moments.at(-2), this.#moments.at(-1)];
    if (last?.lower === lower && last.upper === upper) return;
    if (older && this.#now < older.seconds * LEAST_STEP) this.#moments.pop();
    this.#moments.push({ lower, upper, seconds: this.#now });
  }

  /** Widths fall by many powers of ten, so heights are distances from the middle of `answer`, on a logarithmic scale. */
  plot(answer: DensityAnswer): Plot | undefined {
    if (this.#moments.length < 2 || widthOf(answer) === 0) return undefined;
    const places = Math.min(Math.max(1, Math.ceil(-Math.log10(widthOf(answer))) + 1), 20);
    const middle = (Number(answer.lower) + widthOf(answer) / 2).toFixed(places);
    const height = (bound: string): number => Number(bound) - Number(middle);
    // The last interval holds from its moment on, and needs some length to be seen.
    const end = Math.max(this.#now, (this.#moments.at(-1)?.seconds ?? 0) * 1.15);
    const points = this.#moments.flatMap(({ lower, upper, seconds }, index): Point[] => {
      const edges = { y: height(lower), top: height(upper) };
      const note = `After ${duration(seconds)}: from ${lower} to ${upper}.`;
      return [
        { x: seconds, ...edges, note },
        { x: this.#moments[index + 1]?.seconds ?? end, ...edges },
      ];
    });
    const levels = publishedFor(answer).flatMap(({ by, lower, upper }) => [
      // An interval narrower than ours is all but one line, and needs one label.
      { y: height(lower), label: widthOf({ lower, upper }) > widthOf(answer) ? by : undefined, under: true },
      { y: height(upper), label: by },
    ]);
    const beside = levels.length > 0 ? ", with each published bound as a dashed line" : "";
    return {
      title: `The interval for ${nameOfSet(answer)} against time${beside}.`,
      name: "density",
      x: { label: "Seconds", scale: "log" },
      y: { label: `Distance from ${middle}`, scale: "two-sided" },
      series: [{ label: "The proved interval", kind: "band", points }],
      levels,
    };
  }
}
