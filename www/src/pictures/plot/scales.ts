// From values to pixels, and the ticks on each axis.

import { scaleLinear, scaleLog, scaleSymlog, type ScaleContinuousNumeric } from "d3-scale";
import type { Axis, Range } from "./spec.js";

export type Scale = ScaleContinuousNumeric<number, number>;

export interface Tick {
  value: number;
  text: string;
}

/** 10⁻⁶, in characters that need no markup. */
export function powerOfTen(exponent: number): string {
  return `10${String(exponent).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻")}`;
}

/** The least range that holds the values that the axis can show. It is never a single point. */
export function extent({ scale }: Axis, values: readonly number[]): Range {
  const shown = values.filter((value) => Number.isFinite(value) && (scale !== "log" || value > 0));
  if (shown.length === 0) return [1, 10];
  const [from, to] = [shown.reduce((a, b) => Math.min(a, b)), shown.reduce((a, b) => Math.max(a, b))];
  if (from < to) return [from, to];
  const margin = Math.abs(from) / 2 || 1;
  return [from - margin, to + margin];
}

/** `values` are those to be drawn: a two-sided axis turns linear at the least of their sizes. */
export function scaleOf({ scale }: Axis, range: Range, pixels: Range, values: readonly number[] = []): Scale {
  if (scale === "log") return scaleLog(range, pixels);
  if (scale !== "two-sided") return scaleLinear(range, pixels);
  return scaleSymlog(range, pixels).constant(leastSize(values) / 2);
}

function leastSize(values: readonly number[]): number {
  return values.reduce((least, value) => (value === 0 ? least : Math.min(least, Math.abs(value))), 1);
}

/** The range that is `factor` times as long on the screen, about the pixel `centre`. */
export function stretched(scale: Scale, factor: number, centre?: number): Range {
  const [from = 0, to = 1] = scale.range();
  const fixed = centre ?? (from + to) / 2;
  return [scale.invert(fixed + (from - fixed) * factor), scale.invert(fixed + (to - fixed) * factor)];
}

/** Ticks that are at least `gap` pixels apart. */
export function ticksOf(axis: Axis, scale: Scale, gap: number): Tick[] {
  const [[from = 0, to = 1], [start = 0, end = 1]] = [scale.domain(), scale.range()];
  const most = Math.max(2, Math.floor(Math.abs(end - start) / gap));
  const inside = ({ value }: Tick): boolean => value >= from && value <= to;
  let ticks: Tick[];
  if (axis.scale === "log") {
    const every = [1, 2, 3, 5, 10, 20, 50].find((step) => Math.log10(to / from) / step <= most) ?? 100;
    ticks = decades(from, to, every).filter(inside);
    if (ticks.length < 2) ticks = evenTicks(from, to, Math.min(most, 4));
  } else if (axis.scale === "two-sided") {
    const size = Math.max(-from, to);
    const least = scale.invert(scale(0) + Math.sign(end - start) * gap * 0.7);
    const every = Math.ceil(gap / Math.abs(scale(size) - scale(size / 10)));
    const side = decades(least, size, every).filter(({ value }) => value >= least);
    const signed = side.flatMap(({ value, text }) => [
      { value, text: `+${text}` },
      { value: -value, text: `−${text}` },
    ]);
    ticks = [{ value: 0, text: "0" }, ...signed].filter(inside);
  } else {
    ticks = evenTicks(from, to, most);
    if (ticks.length > most + 1) ticks = evenTicks(from, to, most * 0.6);
  }
  return ticks.map(({ value, text }) => ({ value, text: axis.format?.(value) ?? text }));
}

function evenTicks(from: number, to: number, count: number): Tick[] {
  const even = scaleLinear([from, to], [0, 1]);
  const format = even.tickFormat(count, Math.max(-from, to) < 1e-6 || to >= 1e9 ? "~e" : ",f");
  return even.ticks(count).map((value) => ({ value, text: format(value) }));
}

function decades(from: number, to: number, every: number): Tick[] {
  const [first, last] = [Math.floor(Math.log10(from) / every), Math.ceil(Math.log10(to) / every)];
  const plain = from >= 1e-3 && to <= 1e5;
  return Array.from({ length: last - first + 1 }, (_, place) => {
    const exponent = (first + place) * every;
    const value = Number(`1e${exponent}`);
    return { value, text: plain || exponent === 0 ? String(value) : powerOfTen(exponent) };
  });
}
