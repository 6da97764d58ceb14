import { html, nothing, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { Component, element } from "./element.js";

/** A `<details>` whose content is made only while it is open. */
@element("coverlab-fold")
export class Fold extends Component {
  @property() label = "";
  @property({ attribute: false }) content?: () => unknown;
  @property({ type: Boolean }) open = false;

  protected override render(): TemplateResult {
    const toggled = ({ target }: { target: HTMLDetailsElement }): void => {
      this.open = target.open;
    };
    return html`<details class="fold" ?open=${this.open} @toggle=${toggled}>
      <summary>${this.label}</summary>
      <div class="fold-body">${this.open ? this.content?.() : nothing}</div>
    </details>`;
  }
}
