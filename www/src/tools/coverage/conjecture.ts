// The tool that tests the conjecture c(mn) ≤ c(m)·c(n) over a range.

import { html, nothing } from "lit";
import type { ConjectureAnswer, RequestOf } from "../../engine/types.js";
import { element } from "../../tool/element.js";
import { LIMIT_FIELDS, type Field } from "../../tool/fields.js";
import { counted, digits } from "../../tool/format.js";
import { numberLink } from "../../tool/link.js";
import type { Example } from "../../tool/model.js";
import { facts } from "../../tool/parts.js";
import { longTable } from "../../tool/table.js";
import { Tool, type Tone } from "../../tool/tool.js";
import type { Values } from "../../tool/values.js";

@element("coverlab-conjecture")
export class ConjectureTool extends Tool<"conjecture"> {
  protected override readonly action = "Test";
  protected readonly fields: Field[] = [{ name: "up-to", label: "Products mn up to", kind: "main" }, ...LIMIT_FIELDS];
  protected readonly examples: Example[] = [
    { label: "1000", values: { "up-to": "1000" } },
    { label: "10,000", values: { "up-to": "10000" }, note: "As far as McNew and Setty" },
    { label: "1,000,000", values: { "up-to": "1e6" } },
  ];

  constructor() {
    super("conjecture");
  }

  protected request(values: Values): RequestOf<"conjecture"> {
    return { up_to: values["up-to"] ?? "" };
  }

  protected headline({ counterexamples: [first], unknown, reached }: ConjectureAnswer): string {
    if (first) return `The conjecture is false for m = ${digits(first[0])} and n = ${digits(first[1])}`;
    const rider = unknown.length > 0 ? `, but for ${counted(unknown.length, "unsettled pair")}` : "";
    return `The conjecture holds for all mn up to ${digits(reached)}${rider}`;
  }

  protected override tone({ counterexamples, complete }: ConjectureAnswer): Tone {
    return counterexamples.length > 0 ? "no" : complete ? "yes" : "open";
  }

  protected body({ pairs, by_theorem, by_bounds, unknown, counterexamples }: ConjectureAnswer): unknown {
    return html`${facts([
      ["Coprime pairs with 1 < m < n", digits(pairs)],
      ["Confirmed by Theorem 4.3, as m or n is a prime power", digits(by_theorem)],
      ["Confirmed by bounds on the three values", digits(by_bounds)],
      ["Not settled", digits(unknown.length)],
      ["Counterexamples", digits(counterexamples.length)],
    ])}
    ${pairTable("Counterexamples", counterexamples)} ${pairTable("Pairs not settled", unknown)}`;
  }
}

function pairTable(label: string, pairs: readonly [number, number][]): unknown {
  if (pairs.length === 0) return nothing;
  const row = (index: number): unknown[] => {
    const [m, n] = pairs[index] ?? [1, 1];
    return [m, n, m * n].map((number) => numberLink(String(number), "coverage"));
  };
  return html`<h2>${label}</h2>
    ${longTable({ label, columns: ["m", "n", "mn"], rows: pairs.length, row })}`;
}
