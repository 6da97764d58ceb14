// A tool's state: text under the command line's names, as the form, the link and an element's attributes hold it.

import { CoverlabError } from "../engine/error.js";

export type Values = Readonly<Record<string, string | undefined>>;

/** Reads a fragment. A `+` is a plus, as in `n=10^100+267`, and a stray `%` is a percent sign. */
export function fromFragment(fragment: string): Values {
  return Object.fromEntries(new URLSearchParams(fragment.replace(/^#/, "").replaceAll("+", "%2B")));
}

/** Writes a fragment, without its `#`. */
export function toFragment(values: Values): string {
  return entriesOf(values)
    .map(([name, value]) => `${name}=${encode(value)}`)
    .join("&");
}

export function entriesOf(values: Values): [string, string][] {
  return Object.entries(values).filter((entry): entry is [string, string] => entry[1] !== undefined);
}

function encode(text: string): string {
  // Unlike encodeURIComponent, this does not throw on half a surrogate pair.
  const escaped = new URLSearchParams({ "": text }).toString().slice(1);
  return escaped.replaceAll("+", "%20").replace(/%(2C|2F|3A|5E)/g, decodeURIComponent);
}

/** A field's text, or nothing if it is blank. */
export function textIn(values: Values, name: string): string | undefined {
  return values[name]?.trim() ? values[name] : undefined;
}

/** A field that the core takes as a number, or nothing if it is blank. The core checks its range. */
export function numberIn(values: Values, name: string): number | undefined {
  const text = textIn(values, name);
  if (text === undefined) return undefined;
  const plain = text.replace(/(?<=\d)[,\s_](?=\d{3}(?!\d))/g, "").trim();
  if (/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return Number(plain);
  throw refusal(name, text, "This is not a number.");
}

/** A field that the core takes as a 32-bit count, or nothing if it is blank. */
export function countIn(values: Values, name: string): number | undefined {
  const count = numberIn(values, name);
  if (count === undefined || (Number.isInteger(count) && count >= 0 && count < 2 ** 32)) return count;
  throw refusal(
    name,
    values[name] ?? "",
    count >= 2 ** 32 ? "This is far too large." : "Give a whole number, not negative.",
  );
}

/** Whether a switch is on. An attribute with no value, as in `<cover-lab odd>`, is on. */
export function switchIn(values: Values, name: string): boolean {
  return !["false", "0", "no", undefined].includes(values[name]);
}

function refusal(field: string, text: string, message: string): CoverlabError {
  return new CoverlabError({ kind: "input", field, message, place: { line: 1, column: 1, length: text.length } });
}
