import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { numberSlider } from '../../src/format/widgets/sliders.ts';
import { stepBy } from '../../src/state/range.ts';
import { boxLook, cssFont, fitFont, fontIn, sizeOr, type Look } from '../base/look.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { SliderWidget } from '../base/slider.ts';
import { ownTag } from '../base/tags.ts';

/**
 * A number that is dragged a step at a time. A double-click opens typing, so Alt with a double-click resets it.
 *
 * @tag savoy-number-slider
 * @csspart box - Its fill and border.
 */
@customElement(ownTag('savoy-number-slider'))
export class SavoyNumberSlider extends SliderWidget<PropsOf<typeof numberSlider>> {
  static override styles = [
    SliderWidget.styles,
    css`
      .box {
        top: var(--above);
        height: auto;
        display: flex;
        flex-direction: column;
        justify-content: center;
        padding-inline: 2px;
        font: var(--value-font);
        font-variant-numeric: tabular-nums;
        cursor: ns-resize;
      }
      .box.horizontal {
        cursor: ew-resize;
      }
      .grip {
        position: absolute;
        inset: 0;
      }
      .name {
        position: relative;
        top: var(--offset);
        color: var(--label-ink);
        font: var(--label-font);
      }
      .name.above {
        position: absolute;
        inset: auto 0 calc(100% - var(--offset));
      }
    `,
  ];

  protected get affixes(): { prefix: string; postfix: string } {
    return { prefix: this.props.valuePrefix, postfix: this.props.valuePostfix };
  }

  protected override isFine({ shiftKey }: { shiftKey: boolean }): boolean {
    return shiftKey || this.props.pixelRange <= 0;
  }

  #press(event: PointerEvent): void {
    const { pixelRange, orientation, reverse } = this.props;
    if (pixelRange > 0) return this.turnBy(event, pixelRange, orientation);
    const { range } = this.channel;
    const pixelsPerStep = 10 * Math.max(0.001, this.props.sensitivity);
    let pixels = 0;
    this.dragThumb(event, 0, this.value(), ({ by }) => {
      pixels += (orientation === 'vertical' ? -by.y : by.x) * (reverse ? -1 : 1);
      // The small excess keeps a drag of exactly one step from falling short by a rounding error.
      const steps = Math.trunc((pixels / pixelsPerStep) * 1.0001);
      pixels -= steps * pixelsPerStep;
      return steps === 0 ? this.value() : stepBy(this.value(), steps, range);
    });
  }

  protected override look(): Look {
    const { bounds, style, label } = this.props;
    const font = fontIn(this.host, style);
    const room = bounds.width - 4 - 2 * style.borderWidth;
    const auto = Math.min(12, bounds.height / (label.text === '' ? 1.2 : 2.4));
    const above =
      label.above && label.text !== '' ? Math.min(bounds.height / 2, 1.25 * sizeOr(style.fontSize, auto)) : 0;
    return {
      ...boxLook(style),
      above,
      'label-ink': style.label.fontColor ?? style.fontColor,
      'entry-top': (bounds.height + above) / 2,
      ink: style.fontColor,
      align: style.textAlign,
      offset: label.offsetY,
      'label-font': cssFont(font, fitFont(font, auto, [label.text], room)),
      'value-font': cssFont(font, fitFont(font, auto, this.extremeTexts, room)),
      'entry-width': bounds.width,
    };
  }

  protected override trace(tracer: Tracer): Sketch {
    return this.traceValues(tracer, '[part=value]');
  }

  protected override render(): TemplateResult {
    const { text, above } = this.props.label;
    return html`<div
        class="box ${this.props.orientation}"
        part="box"
        @pointerdown=${this.#press}
        @dblclick=${(event: MouseEvent) => (event.altKey ? this.reset(event) : this.openEntry())}
      >
        ${text === '' ? nothing : html`<span class="name words ${above ? 'above' : ''}" part="label" aria-hidden="true">${text}</span>`}
        <span class="words" part="value" aria-hidden="true">${this.valueText}</span>
        ${this.renderGrip(0, { role: 'spinbutton' })}
      </div>
      ${this.renderEntry()}`;
  }
}
