import { css, html, nothing, type CSSResultGroup, type TemplateResult } from 'lit';
import type { StyleInfo } from 'lit/directives/style-map.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { horizontalSlider } from '../../src/format/widgets/sliders.ts';
import { clamp } from '../../src/state/range.ts';
import { raisedLook } from './button-face.ts';
import { localPoint } from './geometry.ts';
import { cssFont, fitFont, fontIn, sizeOr, skinnedText, textWidth, valueBoxLook, type Look } from './look.ts';
import { together, type Stroke } from './motion/pen.ts';
import type { Sketch, Tracer } from './motion/tracer.ts';
import { SliderWidget, type SliderProps } from './slider.ts';

type Linear = PropsOf<typeof horizontalSlider>;
export type TrackProps = SliderProps & {
  label: { offsetY: number; offsetX?: number };
  valueText: Linear['valueText'];
  skin?: Linear['skin'];
  style: Pick<Linear['style'], 'shape' | 'label' | 'valueText' | 'padding'> & {
    track: Omit<Linear['style']['track'], 'width' | 'image' | 'fillShare'>;
  };
};

/** Sizes in pixels: a thumb's along and across the track, and the track's thickness. */
export interface TrackSizes {
  along: number;
  across: number;
  thickness: number;
  /** The thickness of the filled part, when that differs. */
  fill?: number;
}

/** A part's distance along the track, and its length. A thumb has its own, and a level with none reaches the far end. */
export type Span = [offset: number, length?: number];

const GAP = 6;
/** The thickness of the line that shows modulation. */
const RING = 3;

/**
 * A slider whose thumbs run along a straight track between its label and its value. Distances along the track count
 * from its minimum end: the left, or the bottom. Two thumbs sit back to back, so neither can hide the other.
 *
 * @csspart track - The groove.
 * @csspart level - Its lit stretch.
 * @csspart thumb - A handle.
 */
export abstract class TrackWidget<Props extends TrackProps> extends SliderWidget<Props> {
  static override styles: CSSResultGroup = [
    SliderWidget.styles,
    css`
      .rail {
        margin: var(--rail);
        cursor: pointer;
      }
      .track {
        margin: var(--track);
        border-radius: 99px;
        background: var(--track-fill);
      }
      .level {
        margin: var(--level);
        border-radius: var(--level-radius, 99px);
        background: var(--level-fill);
      }
      .thumb {
        margin: var(--thumb);
        width: var(--thumb-width);
        height: var(--thumb-height);
        border: var(--thumb-border);
        border-radius: var(--thumb-radius);
        background: linear-gradient(
            rgb(from var(--thumb-fill) 255 255 255 / calc(alpha * var(--relief) * 0.2)),
            rgb(from var(--thumb-fill) 0 0 0 / calc(alpha * var(--relief) * 0.12))
          )
          var(--thumb-fill);
      }
      .rail:not(.classic) .thumb {
        background: var(--thumb-fill);
      }
      .rail.line .thumb {
        border-radius: 50%;
      }
      .rail.fader .thumb {
        background:
          linear-gradient(var(--level-fill) 0 0) center / var(--notch) no-repeat,
          linear-gradient(#fff2, #0001) var(--thumb-fill);
        box-shadow: 0 1px 3px #0005;
      }
      .rail.bar :is(.track, .level, .thumb) {
        border-radius: var(--thumb-radius);
      }
      @media (hover: hover) {
        .rail:not(.classic):hover .thumb {
          box-shadow: 0 0 0 3px rgb(from var(--level-fill) r g b / 0.3);
        }
      }
      .rail:not(.classic).held .thumb {
        box-shadow: 0 0 0 3px rgb(from var(--level-fill) r g b / 0.55);
      }
      .ring {
        margin: var(--ring);
        border-radius: 99px;
        background: var(--ring-ink);
      }
      .label {
        margin: var(--label);
        text-align: var(--label-align);
      }
      .value {
        margin: var(--value);
      }
    `,
  ];

  protected sizes: TrackSizes = { along: 0, across: 0, thickness: 0 };
  /** Where the track starts, from the widget's left or bottom edge, and how far a thumb can go. */
  #start = 0;
  #travel = 1;

  protected get affixes(): { prefix: string; postfix: string } {
    return this.props.valueText;
  }

  protected get vertical(): boolean {
    return this.props.type.startsWith('vertical');
  }

  protected get skin(): Linear['skin'] {
    return this.props.skin ?? 'savoy';
  }

  /** `breadth` is the widget's size across the track. */
  protected abstract measure(breadth: number): TrackSizes;

  /** The distance to a thumb's near edge. */
  protected offset(thumb: number): number {
    return this.offsetAt(this.position(thumb)) + thumb * this.sizes.along;
  }

  protected offsetAt(position: number): number {
    return position * this.#travel;
  }

  /** The style that puts a part along the track. */
  protected placed([offset, length]: Span): StyleInfo {
    const size = length === undefined ? undefined : `${Math.max(0, length)}px`;
    return this.vertical
      ? { marginBottom: `${offset}px`, marginTop: size && 'auto', height: size }
      : { marginLeft: `${offset}px`, width: size };
  }

  /** Traces the parts that `selector` finds, which `spans` places in the same order. */
  protected traceTrack(tracer: Tracer, selector: string, spans: () => Span[]): Sketch {
    const rail = tracer.boundsOf(tracer.find('.rail')!);
    const [whole, { vertical }] = [this.vertical ? rail.height : rail.width, this];
    const parts = tracer.all(selector).map((element) => {
      const [own, box] = [tracer.boundsOf(element), tracer.box(element)];
      const isThumb = element.matches('.thumb');
      return (span: Span): Stroke => {
        const offset = span[0];
        const size = isThumb ? (vertical ? own.height : own.width) : Math.max(0, span[1] ?? whole - offset);
        return vertical
          ? box({ left: own.left, top: rail.top + whole - offset - size, width: own.width, height: size })
          : box({ left: rail.left + offset, top: own.top, width: size, height: own.height });
      };
    });
    const values = this.traceValues(tracer);
    return () => {
      const places = spans();
      if (places.length !== parts.length) return undefined;
      return together([...parts.map((part, index) => part(places[index]!)), values()]);
    };
  }

  protected override thumbAt(event: MouseEvent): number {
    const last = this.thumbs.length - 1;
    return this.#distance(event) > (this.offset(0) + this.offset(last) + this.sizes.along) / 2 ? last : 0;
  }

  get #padding(): number {
    const { bounds, style } = this.props;
    return Math.min(style.padding, (this.vertical ? bounds.height : bounds.width) / 10);
  }

  #distance(event: MouseEvent): number {
    const { x, y } = localPoint(this, event);
    return (this.vertical ? this.props.bounds.height - y : x) - this.#start;
  }

  #press(event: PointerEvent): void {
    const thumb = this.thumbAt(event);
    const miss = this.#distance(event) - this.offset(thumb) - this.sizes.along / 2;
    // A press on the thumb, or with Shift, takes hold of it where it is.
    const jumps = Math.abs(miss) > this.sizes.along / 2 && !event.shiftKey;
    let position = this.position(thumb) + (jumps ? miss / this.#travel : 0);
    this.dragThumb(event, thumb, jumps ? this.valueFor(position, thumb) : this.value(thumb), ({ by }) => {
      position += (this.vertical ? -by.y : by.x) / this.#travel;
      return this.valueFor(position, thumb);
    });
  }

  protected override look(): Look {
    const { vertical } = this;
    const { bounds, style } = this.props;
    const [length, breadth] = vertical ? [bounds.height, bounds.width] : [bounds.width, bounds.height];
    const { texts, ...taken } = vertical ? this.#stackTexts() : this.#lineTexts();
    const [before, after] = [Math.max(taken.before, this.#padding), Math.max(taken.after, this.#padding)];
    const { along, across, thickness, fill = thickness } = (this.sizes = this.measure(breadth));
    this.#start = before;
    this.#travel = Math.max(1, length - before - after - along * this.thumbs.length);
    const thumbSide = (breadth - across) / 2;
    const centred = (size: number): string =>
      vertical ? `0 ${(breadth - size) / 2}px` : `${(breadth - size) / 2}px 0`;
    return {
      ...texts,
      ...valueBoxLook(style.valueText),
      ...raisedLook(this.skin),
      rail: vertical ? `${after}px 0 ${before}px` : `0 ${after}px 0 ${before}px`,
      track: centred(thickness),
      level: centred(fill),
      thumb: vertical ? `auto ${thumbSide}px` : `${thumbSide}px auto`,
      notch: vertical ? '70% 2px' : '2px 70%',
      ring: this.#beside(breadth, Math.min(breadth - RING, (breadth + thickness) / 2 + 2)),
      'thumb-width': vertical ? across : along,
      'thumb-height': vertical ? along : across,
      'track-fill': style.track.backgroundColor,
      'level-fill': style.track.fillColor,
      'label-ink': style.label.fontColor,
      'value-ink': style.valueText.fontColor,
    };
  }

  /** The margins of the modulation line, a distance across the widget. */
  #beside(breadth: number, at: number): string {
    const rest = breadth - at - RING;
    return this.vertical ? `0 ${rest}px 0 ${at}px` : `${at}px 0 ${rest}px`;
  }

  /** The label on the left and the values on the right. */
  #lineTexts(): { before: number; after: number; texts: Look } {
    const { bounds, style, label, valueText } = this.props;
    const [labelFont, valueFont] = [fontIn(this.host, style.label), fontIn(this.host, style.valueText)];
    const { width, height } = bounds;
    const auto = Math.min(clamp(0.42 * height, 11, style.shape === 'classic' ? 16 : 12), 0.9 * height);
    const fixed = (label.offsetX ?? 0) > 0 ? label.offsetX : undefined;
    const labelSize = fitFont(labelFont, auto, [label.text], (fixed ?? 0.45 * width) - GAP);
    const labelWidth = Math.ceil(textWidth(label.text, labelFont, labelSize));
    const pad = this.#padding;
    const before = pad + (fixed ?? (label.text === '' ? 0 : Math.min(0.6 * width, labelWidth + GAP)));
    const count = this.thumbs.length;
    const valueSize = fitFont(
      valueFont,
      auto,
      this.extremeTexts,
      sizeOr(valueText.width, (count > 1 ? 0.15 : 0.25) * width),
    );
    const widest = Math.max(...this.extremeTexts.map((text) => textWidth(text, valueFont, valueSize)));
    const each = sizeOr(valueText.width, Math.ceil(widest) + (this.skin === 'savoy' ? 1 : 8));
    const after = pad + (valueText.visible ? count * (each + GAP) : 0);
    const top = (size: number, offset: number): number => height / 2 - 0.6 * size + offset;
    const value = (left: number): string =>
      `${top(valueSize, valueText.offsetY)}px ${width - left - each}px auto ${left}px`;
    const texts: Look = {
      label: `${top(labelSize, label.offsetY)}px ${width - before + GAP - 1}px auto ${pad}px`,
      value: value(width - after + GAP),
      'high-value': value(width - each - pad),
      'label-align': 'left',
      'value-align': this.skin === 'savoy' ? 'right' : 'center',
      'label-font': cssFont(labelFont, labelSize),
      'value-font': cssFont(valueFont, valueSize),
      'entry-left': valueText.visible ? width - Math.max(48, after) / 2 : '50%',
      'entry-width': after,
    };
    return { before, after, texts };
  }

  /** The label below and the values on top, the high one first. Cabbage 2 puts a value below, and its label on top. */
  #stackTexts(): { before: number; after: number; texts: Look } {
    const { bounds, style, label, valueText } = this.props;
    const [labelFont, valueFont] = [fontIn(this.host, style.label), fontIn(this.host, style.valueText)];
    const auto = clamp(0.22 * bounds.width, 10, style.shape === 'classic' ? 14 : 12);
    const valueWidth = sizeOr(valueText.width, (this.skin === 'savoy' ? 1 : 0.65) * bounds.width);
    const labelRow = 1.2 * sizeOr(style.label.fontSize, auto);
    const valueRow = 1.2 * sizeOr(style.valueText.fontSize, auto);
    const count = this.thumbs.length;
    const upended = this.skin !== 'savoy' && valueText.visible;
    const labelEnd = label.text === '' ? 0 : labelRow + GAP / 2;
    const valueEnd = valueText.visible ? count * valueRow + GAP / 2 : 0;
    const valueTop = upended ? bounds.height - count * valueRow : 0;
    const value = (row: number): string =>
      `${valueTop + row * valueRow + valueText.offsetY}px ${(bounds.width - valueWidth) / 2}px auto`;
    // The margins keep the labels of neighbours apart.
    const room = bounds.width - (this.skin === 'savoy' ? 0 : Math.min(10, bounds.width / 8));
    const valueRoom = valueWidth - (this.skin === 'savoy' ? 0 : 6);
    const { size, look } = skinnedText(this.skin, labelFont, auto, [label.text], room);
    const texts: Look = {
      ...look,
      label: upended ? `${label.offsetY}px 0 auto` : `auto 0 ${-label.offsetY}px`,
      value: value(count - 1),
      'high-value': value(0),
      'label-align': 'center',
      'value-align': 'center',
      'label-font': cssFont(labelFont, size),
      'value-font': cssFont(valueFont, fitFont(valueFont, auto, this.extremeTexts, valueRoom)),
      'entry-top': valueText.visible ? valueTop + (count * valueRow) / 2 : '50%',
      'entry-width': valueWidth,
    };
    return upended ? { before: valueEnd, after: labelEnd, texts } : { before: labelEnd, after: valueEnd, texts };
  }

  protected renderTrack(rail: TemplateResult): TemplateResult {
    const { label, valueText, style } = this.props;
    return html`<div
        class="rail stack ${style.shape} ${this.held ? 'held' : ''}"
        @pointerdown=${this.#press}
        @dblclick=${this.doubleClicked}
      >
        ${rail}
      </div>
      ${label.text === '' ? nothing : html`<span class="label words" part="label" aria-hidden="true">${label.text}</span>`}
      ${valueText.visible ? this.thumbs.map((_, thumb) => this.renderValue(thumb)) : nothing}${this.renderEntry()}`;
  }
}
