import { state } from "lit/decorators.js";
import { Component } from "../tool/element.js";

/** A picture that is drawn to fit its width. */
export class Fitted extends Component {
  /** That width in pixels, or 0 before it is known. */
  @state() protected room = 0;
  readonly #resize = new ResizeObserver(() => (this.room = this.clientWidth));

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resize.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resize.disconnect();
  }
}
