// The fields of a tool's form.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { switchIn, type Values } from "./values.js";

export interface Field {
  /** The command line's name for it, which is also its name in links and attributes. */
  name: string;
  label: string;
  /** A line of text by default. `main` is a large line, `area` many lines, and `hidden` is state with no control. */
  kind?: "main" | "area" | "choice" | "switch" | "hidden";
  /** For a choice: the label of each value. */
  options?: Readonly<Record<string, string>>;
  /** Its value when none is given. Links leave it out. */
  default?: string;
  placeholder?: string;
  hint?: string;
  /** Whether it is folded away under "Options". */
  folded?: boolean;
  /** When it applies. At other times it is hidden, and left out of the request and the link. */
  when?: (values: Values) => boolean;
}

/** Fields that any tool with long work may list. The base passes them to the engine. */
export const LIMIT_FIELDS: readonly Field[] = [
  { name: "time", label: "Time limit in seconds", placeholder: "none", folded: true },
  { name: "threads", label: "Threads", placeholder: "all", folded: true },
];

export interface FieldState {
  values: Values;
  locked: boolean;
  /** The name of the field at fault. */
  faulty: string | undefined;
  edit: (name: string, value: string) => void;
}

export function renderField(field: Field, state: FieldState): TemplateResult | typeof nothing {
  if (field.kind === "hidden") return nothing;
  const id = `field-${field.name}`;
  const label = html`<label for=${id}>${field.label}</label>`;
  return html`<div class="field field-${field.kind ?? "line"}">
    ${field.kind === "switch" ? [control(field, id, state), label] : [label, control(field, id, state)]}
    ${field.hint ? html`<small id="${id}-hint">${field.hint}</small>` : nothing}
  </div>`;
}

function control(field: Field, id: string, { values, locked, faulty, edit }: FieldState): TemplateResult {
  const { name, kind, placeholder } = field;
  const value = values[name] ?? "";
  const invalid = faulty === name;
  const described = invalid ? "fault" : field.hint ? `${id}-hint` : nothing;
  const changed = ({ target }: { target: HTMLInputElement }): void => {
    edit(name, kind === "switch" ? String(target.checked) : target.value);
  };
  switch (kind) {
    case "switch":
      return html`<input
        type="checkbox"
        id=${id}
        name=${name}
        aria-describedby=${described}
        .checked=${live(switchIn(values, name))}
        ?disabled=${locked}
        @change=${changed}
      />`;
    case "choice":
      return html`<select id=${id} name=${name} aria-describedby=${described} ?disabled=${locked} @change=${changed}>
        ${Object.entries(field.options ?? {}).map(
          ([option, label]) => html`<option value=${option} .selected=${live(option === value)}>${label}</option>`,
        )}
      </select>`;
    case "area":
      return html`<textarea
        id=${id}
        name=${name}
        rows="5"
        spellcheck="false"
        autocapitalize="off"
        aria-describedby=${described}
        aria-invalid=${invalid}
        placeholder=${placeholder ?? nothing}
        .value=${live(value)}
        ?readonly=${locked}
        @input=${changed}
      ></textarea>`;
    default:
      return html`<input
        type="text"
        id=${id}
        name=${name}
        spellcheck="false"
        autocomplete="off"
        autocapitalize="off"
        aria-describedby=${described}
        aria-invalid=${invalid}
        placeholder=${placeholder ?? nothing}
        .value=${live(value)}
        ?readonly=${locked}
        @input=${changed}
      />`;
  }
}
