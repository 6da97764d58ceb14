// What a plot shows.

export type Range = readonly [from: number, to: number];

export interface Axis {
  label: string;
  /** On a `log` axis, values of 0 or less are left out. `two-sided` is logarithmic on each side of 0. */
  scale?: "linear" | "log" | "two-sided";
  /** By default, just enough for the data. */
  range?: Range;
  /** Writes a tick's value. */
  format?: (value: number) => string;
}

export interface Point {
  x: number;
  /** In a band, its lower edge. */
  y: number;
  /** A band's upper edge. */
  top?: number;
  /** What the caption says of this point. A point without it cannot be pointed at. */
  note?: string;
}

export interface Series {
  label: string;
  /** `steps` is a line that holds each value until the next point. A `band` is filled from `y` to `top`. */
  kind: "line" | "steps" | "band";
  /** Whether each point has a dot. */
  markers?: boolean;
  /** In increasing order of x. */
  points: readonly Point[];
}

/** A value to compare with, drawn as a rule across the plot. */
export interface Level {
  y: number;
  label?: string;
  /** Whether its label goes under it. */
  under?: boolean;
}

export interface Plot {
  /** What it shows, in a sentence. */
  title: string;
  /** The name of its exported files, without an ending. */
  name: string;
  x: Axis;
  y: Axis;
  /** At most five. Each has a colour and a dash of its own. */
  series: readonly Series[];
  levels?: readonly Level[];
}
