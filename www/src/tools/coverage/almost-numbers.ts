// The tool that lists the almost-covering numbers.

import { html, nothing } from "lit";
import type { AlmostNumbersAnswer, RequestOf } from "../../engine/types.js";
import { element } from "../../tool/element.js";
import { LIMIT_FIELDS, type Field } from "../../tool/fields.js";
import { counted, digits } from "../../tool/format.js";
import { numberLink } from "../../tool/link.js";
import type { Example } from "../../tool/model.js";
import { downloadButton } from "../../tool/parts.js";
import { Tool } from "../../tool/tool.js";
import type { Values } from "../../tool/values.js";

@element("coverlab-almost-numbers")
export class AlmostNumbersTool extends Tool<"almost-numbers"> {
  protected override readonly action = "List";
  protected readonly fields: Field[] = [{ name: "up-to", label: "Up to", kind: "main" }, ...LIMIT_FIELDS];
  protected readonly examples: Example[] = [
    { label: "1000", values: { "up-to": "1000" } },
    { label: "5632", values: { "up-to": "5632" }, note: "As far as OEIS A160560, which lacks 1638" },
    { label: "50,000", values: { "up-to": "50000" } },
  ];

  constructor() {
    super("almost-numbers");
  }

  protected request(values: Values): RequestOf<"almost-numbers"> {
    return { up_to: values["up-to"] ?? "" };
  }

  protected headline({ almost_covering: found, unknown, reached }: AlmostNumbersAnswer): string {
    const count = `${unknown.length > 0 ? "at least " : ""}${counted(found.length, "almost-covering number")}`;
    return `There ${found.length === 1 ? "is" : "are"} ${count} up to ${digits(reached)}`;
  }

  protected body({ almost_covering: found, unknown, reached }: AlmostNumbersAnswer): unknown {
    const list = (numbers: readonly string[]): unknown =>
      html`<ul class="number-list">
        ${numbers.map((n) => html`<li>${numberLink(n, "coverage")}</li>`)}
      </ul>`;
    return html`${list(found)} ${unknown.length > 0 ? [html`<h2>Not settled</h2>`, list(unknown)] : nothing}
      <div class="row">
        ${downloadButton("CSV", `almost-covering-${reached}.csv`, () => ["n", ...found, ""].join("\n"))}
      </div>`;
  }
}
