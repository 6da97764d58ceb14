// <coverlab-certificate>: a certificate that a job has made, to download or to audit on the spot.

import { html, nothing, type PropertyValues } from "lit";
import { property } from "lit/decorators.js";
import type { Artifact } from "../../engine/types.js";
import { Component, element } from "../../tool/element.js";
import { renderFault, renderProgress } from "../../tool/feedback.js";
import { duration, fileSize } from "../../tool/format.js";
import { toolLink } from "../../tool/link.js";
import { downloadButton } from "../../tool/parts.js";
import { Runner } from "../../tool/runner.js";

@element("coverlab-certificate")
export class Certificate extends Component {
  @property({ attribute: false }) file?: Artifact;
  readonly #job = new Runner(this, "audit");

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#job.stop();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has("file")) this.#job.clear();
  }

  protected override render(): unknown {
    if (!this.file) return nothing;
    const { name, bytes } = this.file;
    const { answer, fault, seconds } = this.#job;
    const finding = answer && html`${answer.reason} <span class="note">The audit took ${duration(seconds)}.</span>`;
    return html`<div class="row">
        ${downloadButton("Certificate", name, () => bytes)}
        <button type="button" @click=${() => this.#job.run({ certificate: bytes })}>Audit it now</button>
        <span class="note">
          A proof of ${fileSize(bytes.length)}, which anyone can replay in ${toolLink({ tool: "audit" }, "Audit")}.
        </span>
      </div>
      ${renderProgress(this.#job)} ${fault ? renderFault(fault) : nothing}
      <div class="audit-finding" aria-live="polite" data-valid=${answer?.valid ?? nothing}>${finding}</div>`;
  }
}
