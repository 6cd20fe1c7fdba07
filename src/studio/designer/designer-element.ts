import { LitElement } from 'lit';
import type { Unsubscribe } from '../../format/emitter.ts';
import type { Designer, DesignerEvent } from './designer.ts';

/** An element that shows the designer's state, and follows it while it is in the page. */
export abstract class DesignerElement extends LitElement {
  readonly designer: Designer;
  #unsubscribe: Unsubscribe | undefined;

  constructor(designer: Designer) {
    super();
    this.designer = designer;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#unsubscribe = this.designer.events.subscribe((event) => this.heard(event));
    this.heard('selection');
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#unsubscribe?.();
  }

  protected heard(event: DesignerEvent): void {
    if (event !== 'layout') this.requestUpdate();
  }
}
