// The density tool's fields and examples, and the request that they make.

import type { DensityMethod, DensitySet, RequestOf } from "../../engine/types.js";
import { LIMIT_FIELDS, type Field } from "../../tool/fields.js";
import type { Example } from "../../tool/model.js";
import { countIn, numberIn, switchIn, textIn, type Values } from "../../tool/values.js";

export const SET_FIELD: Field = {
  name: "set",
  label: "Numbers",
  kind: "choice",
  options: { abundant: "Abundant", covering: "Covering" },
  default: "abundant",
};

export const METHODS: Record<DensityMethod, [name: string, meaning: string]> = {
  tables: [
    "Tail tables",
    "The integers are split by their small primes. What the large primes can add to σ(n)/n is tabulated from both sides, and every operation is rounded outward.",
  ],
  capacity: [
    "Capacities",
    "The integers are split by their small primes. A branch is settled by a verified covering, by a checked refutation, or by a bound on how much its divisors can cover. The search goes to the heaviest undecided branches first.",
  ],
  partition: [
    "McNew and Setty’s partition",
    "The integers are split into sets of a smooth number times a rough one, to a depth that zpow sets. Moments bound the share of each set that belongs.",
  ],
  box: [
    "Behrend and Deléglise’s box",
    "A sum over the numbers up to z whose primes are below y, with moments to bound what the other primes can add.",
  ],
};

export function methodOf(values: Values): string {
  return textIn(values, "method") ?? (values.set === "covering" ? "capacity" : "tables");
}

function by(...methods: DensityMethod[]): (values: Values) => boolean {
  return (values) => methods.some((method) => method === methodOf(values));
}

function abundant({ set }: Values): boolean {
  return set !== "covering";
}

export const FIELDS: Field[] = [
  SET_FIELD,
  { name: "width", label: "Narrow to a width of", placeholder: "such as 1e-5", when: by("tables", "capacity") },
  { name: "zpow", label: "Depth (zpow)", placeholder: "30", when: by("partition") },
  { name: "primes", label: "Primes", placeholder: "10000", when: by("partition") },
  { name: "y", label: "Primes below y", placeholder: "100", when: by("box") },
  { name: "z", label: "Numbers up to z", placeholder: "1e9", when: by("box") },
  {
    name: "method",
    label: "Method",
    kind: "choice",
    options: { "": "The fastest", ...Object.fromEntries(Object.entries(METHODS).map(([key, [name]]) => [key, name])) },
    default: "",
    folded: true,
  },
  { name: "threshold", label: "σ(n)/n at least", placeholder: "2", folded: true, when: abundant },
  { name: "odd", label: "Odd numbers only", kind: "switch", folded: true, when: abundant },
  { name: "memory", label: "Memory in MB", placeholder: "automatic", folded: true, when: by("tables") },
  { name: "precision", label: "Precision in bits", placeholder: "80", folded: true, when: by("partition", "box") },
  ...LIMIT_FIELDS,
];

export const EXAMPLES: Example[] = [
  {
    label: "Abundant",
    values: { set: "abundant", width: "4e-8" },
    note: "Narrower than the record, which took about 20,000 CPU hours",
  },
  {
    label: "Covering",
    values: { set: "covering", width: "7e-6" },
    note: "Five decimal places, where three were known",
  },
  { label: "Odd abundant", values: { set: "abundant", width: "1e-6", odd: "true" } },
  { label: "σ(n)/n ≥ 3", values: { set: "abundant", width: "1e-6", threshold: "3" } },
  { label: "The paper’s method", values: { set: "abundant", method: "partition", zpow: "30", primes: "10000" } },
  { label: "Deléglise’s box", values: { set: "abundant", method: "box", y: "100", z: "1e9" } },
];

export function requestOf(values: Values, checkpoint?: Uint8Array): RequestOf<"density"> {
  return {
    set: values.set as DensitySet,
    method: textIn(values, "method") as DensityMethod | undefined,
    width: numberIn(values, "width"),
    threshold: textIn(values, "threshold"),
    odd: switchIn(values, "odd"),
    memory: countIn(values, "memory"),
    zpow: countIn(values, "zpow"),
    primes: countIn(values, "primes"),
    precision: countIn(values, "precision"),
    y: countIn(values, "y"),
    z: textIn(values, "z"),
    certificate: methodOf(values) === "capacity",
    checkpoint,
  };
}
