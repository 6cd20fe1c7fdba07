import { html, nothing, type TemplateResult } from 'lit';
import type { CommonProps } from '../../src/format/model.ts';
import { nudge } from '../../src/state/range.ts';
import type { Tracer } from './motion/tracer.ts';
import { ToggleWidget } from './toggle.ts';

const ARROWS: Record<string, [axis: string, direction: number] | undefined> = {
  ArrowLeft: ['X', -1],
  ArrowRight: ['X', 1],
  ArrowUp: ['Y', -1],
  ArrowDown: ['Y', 1],
};

/**
 * A label or an image: a decoration until it has channels, and then a control that keys can work too.
 *
 * @csspart box - Its fill and border.
 */
export abstract class SurfaceWidget<Props extends CommonProps> extends ToggleWidget<Props> {
  /** Whether a key, rather than the pointer, holds it down. */
  #keyed = false;

  protected override pressed(event: Event): void {
    this.#pressByKey(event.type !== 'pointerdown');
    super.pressed(event);
  }

  protected override released(): void {
    this.#pressByKey(false);
  }

  #pressByKey(down: boolean): void {
    if (down === this.#keyed) return;
    this.#keyed = down;
    for (const channel of this.props.channels.filter(({ event }) => event === 'mousePressLeft')) {
      this.write(channel, down ? channel.range.max : channel.range.min, down ? 'begin' : 'end');
    }
  }

  #arrow(event: KeyboardEvent): void {
    const [axis, direction = 0] = ARROWS[event.key] ?? [];
    for (const channel of this.props.channels) {
      if (!axis || !channel.event.endsWith(axis)) continue;
      event.preventDefault();
      this.write(channel, nudge(this.readNumber(channel), direction * (event.shiftKey ? 0.001 : 0.02), channel.range));
    }
  }

  #nameFor(words: string): string {
    return this.nameFrom(words, this.ownChannels[0] ?? this.props.channels[0]);
  }

  /** Keeps the name and the state of one that has channels up to date, while the form's canvas draws it. */
  protected announceSurface(tracer: Tracer, box: Element, words: string): void {
    tracer.announce(box, 'aria-label', this.#nameFor(words));
    if (this.ownChannels.length > 0) tracer.announce(box, 'aria-pressed', String(this.on));
  }

  /** `role` is what it is while it has no channels. */
  protected renderSurface(role: 'img' | 'paragraph', words: string, content: unknown, look = 'box'): TemplateResult {
    const { channels } = this.props;
    const name = this.#nameFor(words);
    if (channels.length === 0) {
      return html`<div class=${look} part="box" role=${role} aria-label=${role === 'img' ? name : nothing}>
        ${content}
      </div>`;
    }
    return html`<div
      class=${look}
      part="box"
      role="button"
      tabindex=${this.enabled ? 0 : nothing}
      aria-label=${name}
      aria-pressed=${this.ownChannels.length > 0 ? this.on : nothing}
      aria-disabled=${!this.enabled}
      @keydown=${this.#arrow}
    >
      ${content}
    </div>`;
  }
}
