// The census of primitive covering numbers, whose table fills in as they are decided.

import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { join } from "lit/directives/join.js";
import type { CensusEntry, CensusMethod, PrimitivesAnswer, RequestOf } from "../../engine/types.js";
import { element } from "../../tool/element.js";
import { renderFault, renderProgress } from "../../tool/feedback.js";
import { LIMIT_FIELDS, type Field } from "../../tool/fields.js";
import { counted, digits } from "../../tool/format.js";
import { numberLink, toolLink } from "../../tool/link.js";
import type { Example } from "../../tool/model.js";
import { downloadButton, facts, fold } from "../../tool/parts.js";
import { prose } from "../../tool/prose.js";
import { Runner } from "../../tool/runner.js";
import { longTable } from "../../tool/table.js";
import { Tool } from "../../tool/tool.js";
import { typeset } from "../../tool/typeset.js";
import { countIn, switchIn, textIn, type Values } from "../../tool/values.js";
import "../audit/replay.js";

const METHODS: Record<CensusMethod, [name: string, meaning: string]> = {
  corollary: ["Construction", "Corollary 4.8 of McNew and Setty builds a covering outright."],
  profile: ["Load profile", "Taken one prime at a time, the divisors always leave a share of the integers uncovered."],
  search: ["Search", "A search found a covering, which was verified, or a refutation, which passed the checker."],
  dominance: [
    "Dominance",
    "The proof for another number settles this one too, since one problem is no easier than the other.",
  ],
};

const VIEWS = { primitive: "Primitive", unknown: "Unknown", refuted: "Not covering" };
type View = keyof typeof VIEWS;

@element("coverlab-primitives")
export class PrimitivesTool extends Tool<"primitives"> {
  protected override readonly action = "List";
  protected override readonly resumable = true;
  protected readonly fields: Field[] = [
    { name: "up-to", label: "Up to", kind: "main", placeholder: "such as 100000 or 1e6" },
    { name: "odd", label: "Odd numbers only", kind: "switch" },
    { name: "min-modulus", label: "Least modulus", placeholder: "2", folded: true },
    ...LIMIT_FIELDS,
  ];
  protected readonly examples: Example[] = [
    { label: "10,000", values: { "up-to": "10000" } },
    { label: "100,000", values: { "up-to": "100000" } },
    { label: "10⁶", values: { "up-to": "1e6" }, note: "Table 2 of McNew and Setty, with its open case" },
    { label: "2·10⁶", values: { "up-to": "2e6" }, note: "Past the published table" },
    {
      label: "No modulus below 5",
      values: { "up-to": "2000", "min-modulus": "5" },
      note: "The first is the least lcm",
    },
    { label: "Odd, to 7·10¹⁵", values: { "up-to": "7e15", odd: "true" }, note: "The Erdős–Selfridge problem" },
  ];
  @state() private view: View = "primitive";
  /** Writes the certificate of the table on show, from its checkpoint. */
  readonly #certifier = new Runner(this, "primitives");

  constructor() {
    super("primitives");
  }

  override close(): void {
    super.close();
    this.#certifier.stop();
  }

  protected override started(): void {
    this.#certifier.clear();
  }

  protected request(values: Values, checkpoint?: Uint8Array): RequestOf<"primitives"> {
    return {
      up_to: values["up-to"] ?? "",
      odd: switchIn(values, "odd"),
      min_modulus: countIn(values, "min-modulus"),
      checkpoint,
    };
  }

  protected override saysNothing({ listed_to }: PrimitivesAnswer): boolean {
    return listed_to === "0";
  }

  protected headline({ primitive, odd, min_modulus, up_to, settled_to, complete }: PrimitivesAnswer): string {
    if (odd && primitive.length === 0) return `No odd number up to ${digits(settled_to)} is a covering number`;
    const count = counted(primitive.length, `${odd ? "odd " : ""}primitive covering number`);
    const rider = min_modulus > 2 ? ` with moduli of at least ${digits(min_modulus)}` : "";
    return `There ${primitive.length === 1 ? "is" : "are"} ${complete ? "" : "at least "}${count} up to ${digits(up_to)}${rider}`;
  }

  protected body(answer: PrimitivesAnswer): unknown {
    const { primitive, odd, unknown, settled_to, up_to } = answer;
    const open = new Set(unknown);
    const lists: Record<View, CensusEntry[]> = { primitive: [], unknown: [], refuted: [] };
    for (const entry of answer.entries) {
      lists[open.has(entry.n) ? "unknown" : entry.verdict === "covering" ? "primitive" : "refuted"].push(entry);
    }
    const filled = (Object.keys(VIEWS) as View[]).filter((view) => lists[view].length > 0);
    const view = filled.includes(this.view) ? this.view : (filled[0] ?? "primitive");
    const methods = Object.values(METHODS).map(([name, meaning]) => [name, prose(meaning)] as const);
    const saves = html`<div class="row">
      ${downloadButton("CSV", `primitives-${up_to}.csv`, () => answer.csv)}
      ${primitive.length > 0 ? downloadButton("OEIS b-file", `b-primitives-${settled_to}.txt`, () => answer.b_file) : nothing}
    </div>`;
    return html`${odd ? aboutOdd(answer) : standing(answer)}
    ${filled.length > 0 && !odd ? this.#views(lists, filled, view) : nothing}
    ${view === "refuted" ? html`<p class="note">These pass the paper’s quick tests, and need more to rule them out.</p>` : nothing}
    ${this.#table(lists[view], view)} ${filled.length > 0 ? saves : nothing} ${this.#certificate(answer)}
    ${fold("How they are decided", () => facts(methods))}`;
  }

  /** A certificate may be large, so it is made only when asked for. It proves the table as far as that is whole. */
  #certificate({ settled_to, odd, min_modulus, complete }: PrimitivesAnswer): unknown {
    const { files, phase, fault } = this.#certifier;
    if (this.job.phase === "running" || settled_to === "0") return nothing;
    if (files.certificate) return html`<coverlab-certificate .file=${files.certificate}></coverlab-certificate>`;
    if (phase === "running") return renderProgress(this.#certifier);
    const request = {
      up_to: settled_to,
      odd,
      min_modulus,
      certificate: true,
      checkpoint: this.job.files.checkpoint?.bytes,
    };
    return html`<div class="row">
        <button type="button" @click=${() => this.#certifier.run(request)}>Make a certificate</button>
        <span class="note"
          >One file that proves the ${complete ? "whole table" : `table up to ${digits(settled_to)}`}.</span
        >
      </div>
      ${fault ? renderFault(fault) : nothing}`;
  }

  #views(lists: Record<View, CensusEntry[]>, shown: readonly View[], current: View): unknown {
    const chip = (view: View): unknown =>
      html`<button type="button" class="chip" aria-pressed=${view === current} @click=${() => (this.view = view)}>
        ${VIEWS[view]} (${digits(lists[view].length)})
      </button>`;
    return html`<div class="examples census-views" role="group" aria-label="Show">${shown.map(chip)}</div>`;
  }

  #table(entries: readonly CensusEntry[], view: View): unknown {
    const cells = ({ n, factors, verdict, method }: CensusEntry): unknown[] => {
      const standing = verdict === "covering" ? "Covering; a divisor is open" : "Open";
      const link = toolLink({ tool: "check", n, "min-modulus": textIn(this.asked, "min-modulus") }, digits(n));
      return [link, typeset(factors), view === "unknown" || !method ? standing : METHODS[method][0]];
    };
    return longTable({
      label: `${VIEWS[view]} numbers`,
      columns: ["No.", "n", "Primes", view === "unknown" ? "Standing" : "Decided by"],
      rows: entries.length,
      row: (index) => [index + 1, ...(entries[index] ? cells(entries[index]) : [])],
    });
  }
}

/** How far the table has come. */
function standing(answer: PrimitivesAnswer): unknown {
  const { primitive, unknown, up_to, listed_to, settled_to, complete } = answer;
  const sum = `${answer.reciprocal_sum_lower} to ${answer.reciprocal_sum_upper}`;
  return facts([
    primitive.length > 0 && [`Sum of their reciprocals${complete ? "" : " so far"}`, sum],
    listed_to !== up_to && ["Candidates are listed up to", digits(listed_to)],
    complete && ["Still unknown", "none"],
    unknown.length > 0 && ["Still unknown", firstFew(unknown)],
    !complete && ["The list is complete up to", digits(settled_to)],
  ]);
}

function aboutOdd({ candidates, listed_to, unknown, least_primes }: PrimitivesAnswer): unknown {
  const problem =
    "Nobody knows whether any odd number is a covering number: that is the Erdős–Selfridge problem. " +
    (least_primes
      ? `This census also proves that one of any size would have at least ${least_primes} different primes.`
      : "A census can only show that there is none up to a limit.");
  const method =
    `Up to ${digits(listed_to)}, quick tests and dominance leave ${counted(candidates, "candidate")} to decide. ` +
    (unknown.length > 0 ? "The table has the least that are not decided, ten at most." : "None is left open.");
  return html`<p>${prose(problem)}</p>
    <p>${prose(method)}</p>`;
}

function firstFew(numbers: readonly string[], most = 3): unknown {
  const links = numbers.slice(0, most).map((n) => numberLink(n));
  return [join(links, "; "), numbers.length > most ? ` and ${digits(numbers.length - most)} more` : nothing];
}
