import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { horizontalRangeSlider } from '../../src/format/widgets/sliders.ts';
import { clamp } from '../../src/state/range.ts';
import type { Look } from '../base/look.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { ownTag } from '../base/tags.ts';
import { TrackWidget, type Span, type TrackSizes } from '../base/track.ts';

/**
 * A low and a high thumb, which stop at each other, on a track that fills between them.
 *
 * @tag savoy-horizontal-range-slider
 */
@customElement(ownTag('savoy-horizontal-range-slider'))
export class SavoyHorizontalRangeSlider extends TrackWidget<PropsOf<typeof horizontalRangeSlider>> {
  static override styles = [
    TrackWidget.styles,
    css`
      .level {
        --level-radius: 0;
      }
      .thumb {
        position: relative;
      }
      .thumb::after {
        content: '';
        position: absolute;
        inset: var(--marker);
        border-radius: 1px;
        background: #fffa;
      }
      .grip {
        position: relative;
        margin: var(--thumb);
        width: var(--thumb-width);
        height: var(--thumb-height);
      }
      .value[data-thumb='1'] {
        margin: var(--high-value);
      }
    `,
  ];

  protected override propsChanged(): void {
    const [low = this.channel, high = low] = this.ownChannels;
    this.thumbs = [low, high];
  }

  protected override limits(thumb: number): [number, number] {
    const [min, max] = super.limits(thumb);
    if (this.thumbs[0] === this.thumbs[1]) return [min, max];
    const other = clamp(this.value(1 - thumb), min, max);
    return thumb === 0 ? [min, other] : [other, max];
  }

  protected override thumbName(thumb: number): string {
    const { text } = this.props.label;
    return text === '' ? this.nameFrom('', this.thumbs[thumb]) : `${text} ${thumb === 0 ? 'low' : 'high'}`;
  }

  protected measure(breadth: number): TrackSizes {
    const { thumb, track, shape } = this.props.style;
    const thickness = Math.min(breadth, track.height);
    const across = { classic: thickness + 12, line: thumb.width, fader: thickness + 18, bar: thickness }[shape];
    return { along: thumb.width, across: Math.min(breadth, across), thickness };
  }

  protected override look(): Look {
    const { marker, style } = this.props;
    const { thumb } = style;
    const [side, start, end] = [(1 - marker.thickness) / 2, marker.start, 1 - marker.end].map((n) => `${100 * n}%`);
    return {
      ...super.look(),
      marker: this.vertical ? `${side} ${end} ${side} ${start}` : `${start} ${side} ${end}`,
      'thumb-fill': thumb.fillColor,
      'thumb-border': `${thumb.borderWidth}px solid ${thumb.borderColor}`,
      'thumb-radius': thumb.corners,
    };
  }

  get #spans(): [level: Span, low: Span, high: Span] {
    const [low, high] = [this.offset(0), this.offset(1)];
    return [[low + this.sizes.along / 2, high - low], [low], [high]];
  }

  protected override trace(tracer: Tracer): Sketch {
    return this.traceTrack(tracer, '.level, .thumb', () => this.#spans);
  }

  protected override render(): TemplateResult {
    const { vertical } = this;
    const [level, low, high] = this.#spans;
    return this.renderTrack(
      html`<div class="track" part="track"></div>
        <div class="level" part="level" style=${styleMap(this.placed(level))}></div>
        <div class="thumb" part="thumb" style=${styleMap(this.placed(low))}></div>
        <div class="thumb" part="thumb" style=${styleMap(this.placed(high))}></div>
        ${[low, high].map((span, thumb) => this.renderGrip(thumb, { vertical, style: this.placed(span) }))}`,
    );
  }
}

/**
 * An upright range slider.
 *
 * @tag savoy-vertical-range-slider
 */
@customElement(ownTag('savoy-vertical-range-slider'))
export class SavoyVerticalRangeSlider extends SavoyHorizontalRangeSlider {}
