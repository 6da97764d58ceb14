// The two plots of the families: one step for each number while the true count is known, and powers of ten beyond.

import type { FamiliesAnswer, PrimitivesAnswer } from "../../engine/types.js";
import type { Plot, Series } from "../../pictures/plot/spec.js";
import { digits } from "../../tool/format.js";

export const NAMES = { sun: "Theorem 1.1", strengthened: "Theorem 2.5", all: "All primitive covering numbers" };
const FAMILIES = ["strengthened", "sun"] as const;
const NEAR = 1e6;

/** A power of ten as such, and any other number in digits. */
export function bound(number: string): string {
  const raised = (digit: string): string => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit));
  return /^10{4,}$/.test(number) ? `10${String(number.length - 1).replace(/\d/g, raised)}` : digits(number);
}

export function nearPlot(answer: FamiliesAnswer, census?: PrimitivesAnswer): Plot | undefined {
  const end = Math.min(Number(answer.up_to), NEAR);
  const series = FAMILIES.map((family) => {
    const members = answer[`${family}_members`].map(({ n }) => n);
    // A list that was cut short says nothing past its end.
    return steps(
      NAMES[family],
      members,
      members.length < answer[family] ? Math.min(end, Number(members.at(-1) ?? 0)) : end,
    );
  });
  if (census) series.push(steps(NAMES.all, census.primitive, Math.min(end, Number(census.settled_to))));
  if (answer.strengthened === 0) return undefined;
  return {
    title: "The count of primitive covering numbers up to x, and how many each theorem gives.",
    name: "families",
    x: { label: "x", scale: "log" },
    y: { label: "Count up to x" },
    series,
  };
}

export function farPlot({ up_to, counts }: FamiliesAnswer, census?: PrimitivesAnswer): Plot | undefined {
  if (Number(up_to) <= 10 * NEAR) return undefined;
  const series = FAMILIES.map((family): Series => ({
    label: NAMES[family],
    kind: "line",
    points: counts.map((row) => ({
      x: Number(row.up_to),
      y: row[family],
      note: `${NAMES[family]} gives ${digits(row[family])} up to ${bound(row.up_to)}.`,
    })),
  }));
  if (census) series.push(steps(NAMES.all, census.primitive, Number(census.settled_to)));
  return {
    title: "How many primitive covering numbers each theorem gives, at each power of ten.",
    name: "families-far",
    x: { label: "x", scale: "log" },
    y: { label: "Count up to x", scale: "log" },
    series,
  };
}

/** The counting function of some increasing numbers, which miss none up to `end`. */
function steps(label: string, numbers: readonly string[], end: number): Series {
  const points = numbers
    .filter((n) => Number(n) <= end)
    .map((n, place) => ({ x: Number(n), y: place + 1, note: `${label}: ${digits(n)} is number ${place + 1}.` }));
  return { label, kind: "steps", points: points.length > 0 ? [...points, { x: end, y: points.length }] : [] };
}
