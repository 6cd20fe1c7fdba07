import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import { isDark } from '../../src/format/theme/contrast.ts';
import type { checkBox } from '../../src/format/widgets/buttons.ts';
import { boxStyles, cssFont, cssPicture, cssUrl, fitFont, fontIn, spillLook, type Look } from '../base/look.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { ownTag } from '../base/tags.ts';
import { ToggleWidget } from '../base/toggle.ts';

const SHEEN = 'linear-gradient(#fff3, #fff0 60%)';
const TICK = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 12 12"><path d="M2 6.5l2.7 2.7L10 3" fill="none" stroke="INK" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"/></svg>`;

/**
 * A box that lights while on, beside its label.
 *
 * @tag savoy-check-box
 * @csspart button - The whole control. Its `::before` is the box.
 * @csspart label - Its words.
 * @csspart on - The control while it is ticked.
 */
@customElement(ownTag('savoy-check-box'))
export class SavoyCheckBox extends ToggleWidget<PropsOf<typeof checkBox>> {
  static override styles = [
    ToggleWidget.styles,
    boxStyles,
    css`
      button {
        display: flex;
        flex-direction: var(--direction);
        gap: var(--gap);
        align-items: center;
        width: 100%;
        height: 100%;
        padding: 0;
        border: 0;
        border-radius: var(--radius);
        color: var(--off-ink);
        background: none;
        font: var(--font);
        text-align: var(--align);
        cursor: pointer;
        touch-action: manipulation;
      }
      button::before {
        content: '';
        flex: none;
        box-sizing: border-box;
        width: var(--box-width);
        height: var(--side);
        border: var(--off-border);
        border-radius: var(--radius);
        background: var(--off-fill);
      }
      .on {
        color: var(--on-ink);
      }
      .on::before {
        border: var(--on-border);
        background: var(--on-fill);
      }
      .tick.on::before {
        background:
          var(--tick) center / 75% no-repeat,
          var(--on-fill);
      }
      .switch::before {
        border-radius: 99px;
        background:
          radial-gradient(closest-side, var(--off-ink) 62%, #0000 70%) 0 0 / calc(var(--side) - 2px) 100% no-repeat,
          var(--off-fill);
        transition: background-position 0.12s;
      }
      .switch.on::before {
        background:
          radial-gradient(closest-side, var(--mark) 62%, #0000 70%) 100% 0 / calc(var(--side) - 2px) 100% no-repeat,
          var(--on-fill);
      }
      @media (hover: hover) {
        button:is(.tick, .switch):hover {
          color: var(--on-ink);
        }
        button:hover::before {
          box-shadow: inset 0 0 0 var(--side) #fff2;
        }
      }
      .words {
        flex: 1;
        margin-block: var(--offset) calc(-1 * var(--offset));
        min-width: 0;
      }
    `,
  ];

  /** A lamp or a picture has no room for a mark. */
  get #shape(): string {
    const { style, label } = this.props;
    return (style.stretch && label.text === '') || style.on.image !== '' ? 'classic' : style.shape;
  }

  protected override look(): Look {
    const { bounds, style, label } = this.props;
    const font = fontIn(this.host, style);
    const fills = style.stretch && label.text === '';
    const shape = this.#shape;
    const side = fills
      ? bounds.height
      : Math.min(0.8 * bounds.height, bounds.width, shape === 'classic' ? Infinity : 16);
    const width = fills ? bounds.width : shape === 'switch' ? Math.min(1.75 * side, bounds.width) : side;
    const gap = fills ? 0 : Math.min(8, (shape === 'classic' ? 0.35 : 0.45) * side);
    const room = bounds.width - width - gap;
    const mark = isDark(style.on.backgroundColor) ? '#ffffff' : '#111111';
    const size = fitFont(font, 0.8 * bounds.height, [label.text], room);
    const look: Look = {
      ...spillLook(font, size, [label.text], room),
      side,
      'box-width': width,
      mark,
      tick: cssUrl(`data:image/svg+xml,${encodeURIComponent(TICK.replace('INK', mark))}`),
      gap,
      radius: style.borderRadius,
      font: cssFont(font, size),
      align: style.textAlign,
      direction: style.textAlign === 'right' ? 'row-reverse' : 'row',
      offset: label.offsetY,
    };
    for (const state of ['off', 'on'] as const) {
      const { backgroundColor, textColor, borderWidth, borderColor, image } = style[state];
      const picture = cssPicture(this.host, image);
      look[`${state}-fill`] = picture ?? `${state === 'on' && shape === 'classic' ? SHEEN : ''} ${backgroundColor}`;
      look[`${state}-ink`] = style.fontColor ?? textColor;
      look[`${state}-border`] = picture ? 'none' : `${borderWidth}px solid ${borderColor}`;
    }
    return look;
  }

  protected override trace(tracer: Tracer): Sketch {
    return this.traceStates(tracer, (button) => {
      const whole = tracer.boundsOf(button);
      const box = getComputedStyle(button, '::before');
      const [width, height] = [parseFloat(box.width), parseFloat(box.height)];
      const left = whole.left + (this.props.style.textAlign === 'right' ? whole.width - width : 0);
      const place = { left, top: whole.top + (whole.height - height) / 2, width, height };
      return [tracer.box(button, '::before')(place), tracer.text(tracer.find('.words')!)()];
    });
  }

  protected override render(): TemplateResult {
    const { text } = this.props.label;
    return html`<button
      class="${this.#shape} ${this.on ? 'on' : ''}"
      part="button ${this.on ? 'on' : ''}"
      role="checkbox"
      aria-checked=${this.on}
      aria-label=${this.nameFrom(text)}
      ?disabled=${!this.enabled}
    >
      <span class="words" part="label">${text}</span>
    </button>`;
  }
}
