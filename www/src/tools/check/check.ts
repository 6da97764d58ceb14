// The tool that says whether n is a covering number, and why.

import type { AnswerOf, RequestOf } from "../../engine/types.js";
import { element } from "../../tool/element.js";
import { LIMIT_FIELDS, type Field } from "../../tool/fields.js";
import { digits } from "../../tool/format.js";
import { facts } from "../../tool/parts.js";
import { Tool } from "../../tool/tool.js";
import { countIn, type Values } from "../../tool/values.js";

@element("coverlab-check")
export class CheckTool extends Tool<"check"> {
  protected override readonly action = "Check";
  protected override readonly live = true;
  protected readonly fields: Field[] = [
    { name: "n", label: "Number", kind: "main" },
    { name: "min-modulus", label: "Least modulus", placeholder: "2", folded: true },
    ...LIMIT_FIELDS,
  ];
  protected readonly examples = [
    { label: "12", values: { n: "12" } },
    { label: "7700", values: { n: "7700" } },
  ];

  constructor() {
    super("check");
  }

  protected request(values: Values): RequestOf<"check"> {
    return { n: values.n ?? "", min_modulus: countIn(values, "min-modulus") };
  }

  protected headline({ n, verdict }: AnswerOf<"check">): string {
    if (verdict === "unknown") return `Whether ${digits(n)} is a covering number is unknown so far`;
    return `${digits(n)} is ${verdict === "covering" ? "a" : "not a"} covering number`;
  }

  protected body({ reason }: AnswerOf<"check">): unknown {
    return facts([["Reason", reason]]);
  }
}
