import type { LitElement, ReactiveController } from 'lit';
import type { Unsubscribe } from '../../src/format/emitter.ts';
import type { HostModel, WidgetHost } from './host.ts';

/** Draws a widget again when something that it shows of the host's model changes. */
export class ModelWatch implements ReactiveController {
  readonly #widget: LitElement & { host: WidgetHost };
  readonly #changed: () => void;
  #watching: { model: HostModel; key: string; stop: Unsubscribe } | undefined;

  constructor(widget: LitElement & { host: WidgetHost }, changed = (): void => widget.requestUpdate()) {
    this.#widget = widget;
    this.#changed = changed;
    widget.addController(this);
  }

  /** Call it while rendering, with the names for {@link HostModel.watch}, or undefined to watch nothing. */
  follow(names: readonly string[] | undefined): void {
    const model = this.#widget.isConnected && names ? this.#widget.host.model : undefined;
    const key = names?.join('\n');
    if (model === this.#watching?.model && (!model || key === this.#watching?.key)) return;
    this.hostDisconnected();
    if (model) this.#watching = { model, key: key!, stop: model.watch(names!, this.#changed) };
  }

  hostConnected(): void {
    if (this.#widget.hasUpdated) this.#widget.requestUpdate();
  }

  hostDisconnected(): void {
    this.#watching?.stop();
    this.#watching = undefined;
  }
}
