// The distribution of σ(n)/n as a plot.

import type { DistributionAnswer } from "../../engine/types.js";
import type { Plot, Point, Range } from "../../pictures/plot/spec.js";

/** The band is a staircase, since between two points only its ends bound the falling curve. */
export function bandOf({ points, odd }: DistributionAnswer, logarithmic: boolean): Plot {
  const corners = points.flatMap(({ x, threshold, lower, upper }, index): Point[] => {
    const next = points[index + 1];
    const decimal = String(Number(x.toPrecision(12)));
    const exactly = decimal.length > 12 ? threshold : decimal;
    const note = `The density of σ(n)/n ≥ ${exactly} is between ${lower} and ${upper}.`;
    const own = { x, y: Number(lower), top: Number(upper), note };
    if (!next) return [own];
    const step = { y: Number(next.lower), top: own.top };
    return [own, { x, ...step }, { x: next.x, ...step }];
  });
  return {
    title: `The density of the ${odd ? "odd " : ""}numbers with σ(n)/n ≥ x lies inside this band.`,
    name: "distribution",
    x: { label: "x" },
    y: { label: "Density of σ(n)/n ≥ x", scale: logarithmic ? "log" : "linear" },
    series: [{ label: "The proved band", kind: "band", points: corners }],
  };
}

/** A range with its ends rounded outward to short decimals. σ(n)/n is never below 1. */
export function decimalRange([from, to]: Range): { from: string; to: string } {
  const places = Math.max(0, Math.ceil(-Math.log10(to - from)) + 1);
  const unit = 10 ** -places;
  const first = Math.max(1, Math.floor(from / unit + 1e-6) * unit);
  const last = Math.max(Math.ceil(to / unit - 1e-6) * unit, first + (to - from) / 2);
  const short = (value: number): string => String(Number(value.toFixed(places)));
  return { from: short(first), to: short(last) };
}
