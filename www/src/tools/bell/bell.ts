// The tool that tabulates the numbers B(r, n).

import { html } from "lit";
import type { AnswerOf, RequestOf } from "../../engine/types.js";
import { element } from "../../tool/element.js";
import type { Field } from "../../tool/fields.js";
import { digits } from "../../tool/format.js";
import { downloadButton } from "../../tool/parts.js";
import { longTable } from "../../tool/table.js";
import { Tool } from "../../tool/tool.js";
import type { Values } from "../../tool/values.js";

@element("coverlab-bell")
export class BellTool extends Tool<"bell"> {
  protected override readonly live = true;
  protected readonly fields: Field[] = [
    { name: "r", label: "r", default: "1" },
    { name: "n", label: "n", default: "10" },
  ];
  protected readonly examples = [
    { label: "B(1, 10)", values: { r: "1", n: "10" }, note: "The complementary Bell numbers, negated" },
    { label: "B(3, 6)", values: { r: "3", n: "6" }, note: "The r for n = 4b with b odd" },
    { label: "B(1, 100)", values: { r: "1", n: "100" } },
  ];

  constructor() {
    super("bell");
  }

  protected request({ r = "", n = "" }: Values): RequestOf<"bell"> {
    return { r, n };
  }

  protected headline({ r, n, values }: AnswerOf<"bell">): string {
    return `B(${r}, ${n}) = ${signed(values.at(-1) ?? "")}`;
  }

  protected body({ r, values }: AnswerOf<"bell">): unknown {
    const csv = (): string => `r,n,B\n${values.map((value, place) => `${r},${place + 1},${value}\n`).join("")}`;
    const row = (index: number): unknown[] => [index + 1, signed(values[index] ?? "")];
    return html`<p>
        B(<var>r</var>, <var>n</var>) = −∑ (−<var>r</var>)<sup><var>k</var></sup> S(<var>n</var>, <var>k</var>), where
        S(<var>n</var>, <var>k</var>) counts the ways to split <var>n</var> primes into <var>k</var> groups. It is the
        weight of a modulus with <var>n</var> primes in the bound of Theorem 4.11 on what a system can cover.
      </p>
      ${longTable({ label: "The values", columns: ["n", `B(${r}, n)`], rows: values.length, row })}
      <div class="row">${downloadButton("CSV, with every digit", "bell.csv", csv)}</div>`;
  }
}

function signed(integer: string): string {
  return integer.startsWith("-") ? `−${digits(integer.slice(1))}` : digits(integer);
}
