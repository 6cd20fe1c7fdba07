import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { optionButton } from '../../src/format/widgets/lists.ts';
import { hoverTint, raisedLook, raisedStyles } from '../base/button-face.ts';
import { ListWidget } from '../base/list.ts';
import { boxLook, boxStyles, cssFont, fontIn, skinnedText, type Look } from '../base/look.ts';
import type { Stroke } from '../base/motion/pen.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { Press } from '../base/press.ts';
import { ownTag } from '../base/tags.ts';

/**
 * Moves to the next item with each press, and wraps round.
 *
 * @tag savoy-option-button
 * @csspart button - The button.
 * @csspart value - The chosen item.
 */
@customElement(ownTag('savoy-option-button'))
export class SavoyOptionButton extends ListWidget<PropsOf<typeof optionButton>> {
  static override styles = [
    ListWidget.styles,
    boxStyles,
    raisedStyles,
    css`
      button.box {
        padding-inline: 3px;
        touch-action: manipulation;
      }
      button:hover {
        background-image: linear-gradient(var(--tint) 0 0);
      }
      button:enabled:active {
        background-image: linear-gradient(#0002 0 0);
      }
    `,
  ];

  constructor() {
    super();
    new Press(this, { down: () => this.choose((this.index + 1) % this.names.length) });
  }

  protected override look(): Look {
    const { bounds, style, skin } = this.props;
    const font = fontIn(this.host, style);
    const room = bounds.width - 6 - 2 * style.borderWidth;
    const { size, look } = skinnedText(skin, font, 0.5 * bounds.height, this.names, room);
    return {
      ...boxLook(style),
      ...raisedLook(skin),
      ...look,
      tint: hoverTint(style.backgroundColor),
      font: cssFont(font, size),
      ink: style.fontColor,
      align: style.textAlign,
    };
  }

  get #shown(): string {
    return this.names[this.index] ?? this.placeholder;
  }

  get #name(): string {
    return `${this.nameFrom()}: ${this.#shown}`;
  }

  protected override trace(tracer: Tracer): Sketch {
    const [button, text] = [tracer.find('button')!, tracer.text(tracer.find('.words')!)];
    const items: Stroke[] = [];
    return () => {
      const { index } = this;
      tracer.announce(button, 'aria-label', this.#name);
      return index < 0 ? text(this.#shown) : (items[index] ??= tracer.still(text(this.#shown)));
    };
  }

  protected override render(): TemplateResult {
    return html`<button
      class="box raised"
      part="button"
      aria-label=${this.#name}
      ?disabled=${!this.enabled}
      @keydown=${this.stepByKey}
    >
      <span class="words" part="value">${this.#shown}</span>
    </button>`;
  }
}
