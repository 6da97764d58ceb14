// Fits a plot into a given width.

import { extent, scaleOf, stretched, ticksOf, type Scale, type Tick } from "./scales.js";
import type { Plot, Point, Range } from "./spec.js";

/** About the width of a character of a label. */
export const LETTER = 6.8;
const [TOP, RIGHT, BOTTOM] = [26, 14, 42];

export interface Frame {
  width: number;
  height: number;
  /** The edges of the part that holds the data. */
  left: number;
  right: number;
  top: number;
  bottom: number;
  x: Scale;
  y: Scale;
  xTicks: Tick[];
  yTicks: Tick[];
  /** For each series, its points in view and one more on each side. */
  points: Point[][];
}

/** The range of x when nothing is zoomed. */
export function wholeRange({ x, series }: Plot): Range {
  const values = series.flatMap(({ points }) => points.map((point) => point.x));
  return x.range ?? extent(x, values);
}

export function frameOf(plot: Plot, width: number, range: Range): Frame {
  const height = Math.round(Math.min(380, Math.max(290, width * 0.5)));
  const [top, right, bottom] = [TOP, width - RIGHT, height - BOTTOM];
  const points = plot.series.map((series) => inView(plot, series.points, range));
  const own = points.flat().flatMap(({ y, top = y }) => [y, top]);
  const heights = [...own, ...(plot.levels ?? []).map(({ y }) => y)];
  const tight = scaleOf(plot.y, plot.y.range ?? extent(plot.y, heights), [bottom, top], own);
  const y = plot.y.range ? tight : tight.copy().domain(stretched(tight, 1.1));
  const yTicks = ticksOf(plot.y, y, 34);
  const left = 10 + LETTER * Math.max(2, ...yTicks.map(({ text }) => text.length));
  const x = scaleOf(plot.x, range, [left, right]);
  const longest = Math.max(...ticksOf(plot.x, x, 60).map(({ text }) => text.length));
  const xTicks = ticksOf(plot.x, x, Math.max(52, LETTER * longest + 24));
  return { width, height, left, right, top, bottom, x, y, xTicks, yTicks, points };
}

function inView(plot: Plot, all: readonly Point[], [from, to]: Range): Point[] {
  const points = all.filter(
    ({ x, y, top = y }) => (plot.x.scale !== "log" || x > 0) && (plot.y.scale !== "log" || top > 0),
  );
  const before = points.findLastIndex(({ x }) => x < from);
  const after = points.findIndex(({ x }) => x > to);
  return points.slice(Math.max(before, 0), after < 0 ? undefined : after + 1);
}
