import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import { toColour } from '../../src/format/interface/colour.ts';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { Channel } from '../../src/format/model.ts';
import { isDark } from '../../src/format/theme/contrast.ts';
import type { meter } from '../../src/format/widgets/displays.ts';
import { clamp, formatValue, positionOf } from '../../src/state/range.ts';
import { familyIn, fontStack, sizeOr } from '../base/look.ts';
import { clipped, together, type Stroke } from '../base/motion/pen.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { ownTag } from '../base/tags.ts';
import { CabbageWidget } from '../base/widget.ts';

const HOLD_MS = 1200;
const PEAK_PIXELS = 2;

/**
 * A bar for each channel, with a mark that lingers at its highest level.
 *
 * @tag savoy-meter
 * @csspart box - Its fill and border.
 * @csspart bar - The room of one channel.
 * @csspart level - The lit part of a bar.
 * @csspart peak - The mark at its highest recent level.
 * @csspart label - Its name.
 */
@customElement(ownTag('savoy-meter'))
export class Meter extends CabbageWidget<PropsOf<typeof meter>> {
  static override styles = [
    CabbageWidget.styles,
    css`
      .frame {
        position: absolute;
        inset: 0;
        display: flex;
        flex-direction: column;
        gap: 1px;
        overflow: hidden;
      }

      .vertical {
        flex-direction: row;
      }

      .bar {
        position: relative;
        flex: 1;
      }

      .bar > div {
        position: absolute;
        inset: 0;
        background: var(--colours);
      }

      .unlit {
        opacity: 0.13;
      }

      .lit {
        clip-path: inset(0 calc(100% - var(--level)) 0 0);
      }

      .vertical .lit {
        clip-path: inset(calc(100% - var(--level)) 0 0 0);
      }

      .peak {
        clip-path: inset(0 calc(100% - var(--peak)) 0 calc(var(--peak) - ${PEAK_PIXELS}px));
      }

      .vertical .peak {
        clip-path: inset(calc(100% - var(--peak)) 0 calc(var(--peak) - ${PEAK_PIXELS}px) 0);
      }

      .label {
        position: absolute;
        inset: 0;
        display: flex;
        align-items: center;
        padding-inline: 5px;
        text-shadow: 0 0 3px var(--halo);
        white-space: nowrap;
      }

      .vertical .label {
        writing-mode: vertical-rl;
        rotate: 180deg;
      }
    `,
  ];

  readonly #peaks = new Map<string, { position: number; until: number }>();
  #isWaiting = false;

  /** A level that has fallen is drawn once more when its mark expires, even if no new value comes. */
  #peakOf(channel: string, position: number): number {
    const now = performance.now();
    const held = this.#peaks.get(channel);
    if (!held || position >= held.position || now >= held.until) {
      this.#peaks.set(channel, { position, until: now + HOLD_MS });
      return position;
    }
    if (this.#isWaiting) return held.position;
    this.#isWaiting = true;
    setTimeout(() => {
      this.#isWaiting = false;
      this.redraw();
    }, held.until - now);
    return held.position;
  }

  get #vertical(): boolean {
    const { bounds, orientation } = this.props;
    return orientation === 'auto' ? bounds.height >= bounds.width : orientation === 'vertical';
  }

  #reading(channel: Channel): { position: number; peak: number; value: number; text: string } {
    const { id, range } = channel;
    const value = this.readNumber(channel);
    const position = positionOf(value, range);
    const peak = this.props.peakHold ? this.#peakOf(id, position) : 0;
    return { position, peak, value: clamp(value, range.min, range.max), text: formatValue(value, range) };
  }

  protected override trace(tracer: Tracer): Sketch {
    const [within, vertical] = [tracer.within(tracer.find('.frame')!), this.#vertical];
    const bars = tracer.all('.bar').map((bar, index) => {
      const channel = this.ownChannels[index]!;
      const box = tracer.snapped(tracer.boundsOf(bar));
      const colours = tracer.still(within(tracer.box(bar.querySelector('.lit')!)()));
      tracer.take(bar.querySelector('.peak')!, 'box');
      const length = vertical ? box.height : box.width;
      const lit = (from: number, to: number): Stroke =>
        clipped(
          colours,
          vertical
            ? { ...box, top: box.top + length - to, height: to - from }
            : { ...box, left: box.left + from, width: to - from },
        );
      return (): Stroke[] => {
        const { position, peak, value, text } = this.#reading(channel);
        tracer.announce(bar, 'aria-valuenow', String(value));
        tracer.announce(bar, 'aria-valuetext', text);
        const level = lit(0, position * length);
        return peak > position ? [level, lit(peak * length - PEAK_PIXELS, peak * length)] : [level];
      };
    });
    const label = tracer.all('.label').map((element) => tracer.still(within(tracer.text(element)())));
    return () => together([...bars.flatMap((bar) => bar()), ...label]);
  }

  #bar(channel: Channel): TemplateResult {
    const { range } = channel;
    const { label, channels } = this.props;
    const { position, peak, value, text } = this.#reading(channel);
    return html`<div
      class="bar"
      part="bar"
      style=${styleMap({ '--level': `${position * 100}%`, '--peak': `${peak * 100}%` })}
      role="meter"
      aria-label=${label.text && channels.length > 1 ? `${label.text} ${this.nameFrom('', channel)}` : this.nameFrom(label.text, channel)}
      aria-valuemin=${Math.min(range.min, range.max)}
      aria-valuemax=${Math.max(range.min, range.max)}
      aria-valuenow=${value}
      aria-valuetext=${text}
    >
      <div class="unlit"></div>
      <div class="lit" part="level"></div>
      <div class="peak" part="peak"></div>
    </div>`;
  }

  protected override render(): TemplateResult {
    const { bounds, label, style } = this.props;
    const vertical = this.#vertical;
    const colours = style.colors.flatMap((colour) => toColour(colour) ?? []);
    const stops = colours.length > 1 ? colours : [0, 1].map(() => colours[0] ?? '#93d200');
    const frame = {
      background: style.backgroundColor,
      border: `${style.borderWidth}px solid ${style.borderColor}`,
      borderRadius: `${style.borderRadius}px`,
      '--colours': `linear-gradient(to ${vertical ? 'top' : 'right'}, ${stops.join()})`,
    };
    const text = {
      color: style.fontColor,
      '--halo': isDark(style.fontColor) ? '#ffffff' : '#000000',
      fontFamily: fontStack(familyIn(this.host, style.fontFamily)),
      fontSize: `${sizeOr(style.fontSize, Math.min(11, 0.7 * (vertical ? bounds.width : bounds.height)))}px`,
      translate: `0 ${label.offsetY}px`,
    };
    return html`<div class="frame ${vertical ? 'vertical' : ''}" part="box" style=${styleMap(frame)}>
      ${this.ownChannels.map((channel) => this.#bar(channel))}
      ${label.text ? html`<div class="label" part="label" aria-hidden="true" style=${styleMap(text)}>${label.text}</div>` : nothing}
    </div>`;
  }
}
