// The base of every component.

import { LitElement } from "lit";

/** Renders into its own children, so that the one style sheet of the page or the embed applies. */
export class Component extends LitElement {
  protected override createRenderRoot(): HTMLElement {
    return this;
  }
}

/** As Lit's `customElement`, but harmless on a page that loads Coverlab twice. */
export function element(tag: `cover${string}-${string}`): (definition: CustomElementConstructor) => void {
  return (definition) => {
    if (!customElements.get(tag)) customElements.define(tag, definition);
  };
}
