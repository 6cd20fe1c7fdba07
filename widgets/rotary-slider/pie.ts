/** A knob as Cabbage 2 lays it out and draws it: a cap over a slice of a ring, or of a whole pie. */

import { css, html, nothing, svg, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import { LETTER_SHARE } from '../../src/format/widgets/parts.ts';
import type { rotarySlider } from '../../src/format/widgets/sliders.ts';
import { clamp } from '../../src/state/range.ts';
import type { WidgetHost } from '../base/host.ts';
import { cssFont, cssUrl, fitFont, fontIn, inkOn, squeezedLook, type Look } from '../base/look.ts';
import { together, type Stroke } from '../base/motion/pen.ts';
import type { Tracer } from '../base/motion/tracer.ts';
import { NO_PATH, svgPath, type Path } from '../base/path.ts';

type Props = PropsOf<typeof rotarySlider>;

/** The share of the height that the label takes, and the size of the value's box. */
const LABEL_ROW = 0.2;
const VALUE_BOX = { width: 55, height: 15 };
const TEXT_SIZE = 14 * LETTER_SHARE;
/** A smaller knob has no cap, and in the legacy skin no ring. */
const SMALL_RADIUS = 12.5;

export const pieStyles = css`
  .pie {
    width: 1px;
    height: 1px;
    margin: var(--centre) 0 0 50%;
    overflow: visible;
    pointer-events: none;
  }
  .pie .groove {
    fill: var(--track-fill);
  }
  .pie .slice {
    fill: var(--level-fill);
  }
  .pie .rim {
    fill: none;
    stroke: var(--rim);
    stroke-width: 1.2;
  }
  .pie .face {
    fill: var(--cap-fill);
    fill-opacity: 0.9;
  }
  .pie stop {
    stop-color: rgb(from var(--cap-fill) 255 255 255 / alpha);
  }
  .pie .mark {
    stroke-linecap: round;
  }
`;

/** The angle of a share of a turn, clockwise from the bottom. */
function angleOf(turn: number): number {
  return 2 * Math.PI * (turn + 0.25);
}

function spoke(inner: number, outer: number, turn: number): Path {
  const [x, y] = [Math.cos(angleOf(turn)), Math.sin(angleOf(turn))];
  return (pen) => {
    pen.moveTo(inner * x, inner * y);
    pen.lineTo(outer * x, outer * y);
  };
}

/** The part of a ring between two turns, given in either order. */
function slice(inner: number, outer: number, from: number, to: number): Path {
  if (from === to) return NO_PATH;
  const [start, end] = [angleOf(from), angleOf(clamp(to, from - 1, from + 1))];
  return (pen) => {
    pen.arc(0, 0, Math.abs(outer), start, end, end < start);
    pen.arc(0, 0, Math.abs(inner), end, start, end > start);
    pen.closePath();
  };
}

export class Pie {
  #radius = 1;
  #pictures: { thumb?: Record<string, string>; track?: Record<string, string> } = {};

  /** `values` are the texts that the value's box must have room for. */
  look(props: Props, host: WidgetHost, values: readonly string[]): Look {
    const { bounds, style, label, valueText, skin } = props;
    const { width, height } = bounds;
    const [named, valued] = [label.text !== '', valueText.visible];
    const top = named && valued ? LABEL_ROW * height : 0;
    const room = named && !valued ? 0.85 * height : height - top;
    const valueRow = valued ? clamp(room - VALUE_BOX.height, 0, VALUE_BOX.height) : 0;
    const valueWidth = Math.min(VALUE_BOX.width, 0.65 * width);
    const centre = top + (room - valueRow) / 2;
    const radius = (this.#radius = Math.max(1, Math.min(width, room - valueRow) / 2 - 2));

    const place = (name: string, side: number, middle: number): Record<string, string> | undefined => {
      const url = host.fileUrl(name);
      if (url === undefined) return undefined;
      const margin = `${middle - side / 2}px 0 0 ${(width - side) / 2}px`;
      return {
        background: `${cssUrl(url)} center / contain no-repeat`,
        width: `${side}px`,
        height: `${side}px`,
        margin,
      };
    };
    const side = Math.min(width, room);
    this.#pictures = {
      thumb: place(style.thumb.image, side, top + side / 2),
      track: place(style.track.image, 2 * radius, centre),
    };

    const flat = this.#isFlat(skin);
    const labelFont = { ...fontIn(host, style.label), fontWeight: flat ? 'normal' : 'bold' };
    const auto = clamp((flat ? 1 : 0.85 * LETTER_SHARE) * LABEL_ROW * height, flat ? 9 : 8, TEXT_SIZE);
    // The margins keep the labels of neighbours apart.
    const { size, look } = squeezedLook(labelFont, auto, [label.text], width - Math.min(10, width / 8));
    const valueFont = fontIn(host, style.valueText);
    const labelMiddle = (valued ? LABEL_ROW / 2 : 1 - LABEL_ROW / 2) * height;
    const valueTop = height - valueRow + valueText.offsetY;
    return {
      ...look,
      centre,
      'strip-inset': stripInset(width, height, named, valued),
      'mark-ink': style.thumb.markerColor ?? inkOn(style.thumb.backgroundColor),
      'cap-fill': style.thumb.backgroundColor,
      rim: style.thumb.borderColor,
      'track-fill': style.track.backgroundColor,
      'level-fill': style.track.fillColor,
      'label-top': labelMiddle - 0.6 * size + label.offsetY,
      'label-align': 'center',
      'label-font': cssFont(labelFont, size),
      'label-ink': style.label.fontColor,
      'value-top': valueTop,
      'value-height': valueRow,
      'value-font': cssFont(valueFont, fitFont(valueFont, Math.min(11, valueRow), values, valueWidth - 4)),
      'value-ink': style.valueText.fontColor,
      'entry-top': valued ? valueTop + valueRow / 2 : centre,
      'entry-width': valueWidth,
    };
  }

  /** Cabbage 2 draws a knob that has pictures in its legacy skin. */
  #isFlat(skin: Props['skin']): boolean {
    return skin === 'flat' && !this.#pictures.thumb && !this.#pictures.track;
  }

  /** The legacy skin draws a small knob as a disc with a line. */
  #isDisc(skin: Props['skin']): boolean {
    return !this.#isFlat(skin) && this.#radius < SMALL_RADIUS && !this.#pictures.thumb;
  }

  #ring({ style }: Props, from: number, to: number): Path {
    const { inside, outside } = style.ring;
    return slice(this.#radius * inside * outside, this.#radius * outside, from, to);
  }

  /** The thickness of the flat skin's pointer. */
  #girth({ style: { marker, ring } }: Props): number {
    return (marker.thickness * this.#radius * Math.abs(ring.outside - ring.inside)) / 2;
  }

  /** The turn that a position is at, with the paths of the lit slice and of the pointer there. */
  #moving(props: Props, position: number): { at: number; lit: Path; pointer: Path } {
    const { ring, marker } = props.style;
    const at = ring.start + position * (ring.end - ring.start);
    if (this.#isDisc(props.skin)) return { at, lit: NO_PATH, pointer: spoke(0, this.#radius, at) };
    if (!this.#isFlat(props.skin)) return { at, lit: this.#ring(props, ring.start, at), pointer: NO_PATH };
    const [reach, girth] = [0.95 * this.#radius * ring.inside, this.#girth(props)];
    const [near, far] = [reach * marker.start + girth / 4, reach * marker.end - girth / 4];
    return { at, lit: this.#ring(props, ring.centre, at), pointer: spoke(near, far, at) };
  }

  trace(tracer: Tracer, props: Props): (position: number) => Stroke {
    const [lit, pointer] = ['.slice', '.pointer'].map((name) => tracer.all(name).map((part) => tracer.shape(part))[0]);
    const over = tracer.still(...tracer.all('.slice ~ :not(.pointer)').map((part) => tracer.shape(part)()));
    const thumb = this.#pictures.thumb && tracer.turning(tracer.all('.picture').at(-1)!);
    return (position) => {
      const moving = this.#moving(props, position);
      const strokes = [
        lit?.(moving.lit),
        lit && over,
        pointer?.(moving.pointer),
        thumb?.(2 * Math.PI * (moving.at - 0.5)),
      ];
      return together(strokes.filter((stroke) => stroke !== undefined));
    };
  }

  render(props: Props, position: number): TemplateResult {
    const radius = this.#radius;
    const { inside, start, end } = props.style.ring;
    const { thumb, track } = this.#pictures;
    const { at, ...paths } = this.#moving(props, position);
    const [whole, lit, pointer] = [this.#ring(props, start, end), paths.lit, paths.pointer].map(svgPath);
    const cap = radius * inside;
    let drawn: TemplateResult;
    if (this.#isFlat(props.skin)) {
      drawn = svg`<path class="groove" d=${whole} /><path class="slice" d=${lit} />
        <path class="rim" d=${whole} /><circle class="face" r=${radius < SMALL_RADIUS ? 0 : cap} />
        <path class="mark pointer" style="stroke-width:${this.#girth(props)}px" d=${pointer} />`;
    } else if (this.#isDisc(props.skin)) {
      const rim = `stroke-width:${0.2 * radius}px;stroke-opacity:0.5`;
      drawn = svg`<circle class="face" r=${0.8 * radius} /><circle class="rim" style=${rim} r=${0.8 * radius} />
        <path class="rim pointer" style=${rim} d=${pointer} />`;
    } else {
      drawn = svg`<linearGradient id="sheen" x2="0.8" y2="0.55">
          <stop stop-opacity="0.65" /><stop offset="0.65" stop-opacity="0" />
        </linearGradient>
        <path class="slice" d=${lit} /><path class="rim" d=${track ? '' : whole} />
        <circle class="face" r=${thumb ? 0 : cap} /><circle fill="url(#sheen)" r=${thumb ? 0 : cap} />`;
    }
    return html`${track ? html`<div class="picture" style=${styleMap(track)}></div>` : nothing}
      <svg class="pie" aria-hidden="true">${drawn}</svg>
      ${thumb ? html`<div class="picture" style=${styleMap({ ...thumb, rotate: `${at - 0.5}turn` })}></div>` : nothing}`;
  }
}

/** Where a film strip's frame goes, as CSS margins. Authors line their backdrops up with these shares. */
function stripInset(width: number, height: number, named: boolean, valued: boolean): string {
  const [left, top, size] = named
    ? valued
      ? [0.2, 0.2, 0.6]
      : [0.09, 0, 0.825]
    : valued
      ? [0.1, 0, 0.805]
      : [0.09, 0.05, 0.85];
  const sides = [top * height, (1 - left - size) * width, (1 - top - size) * height, left * width];
  return sides.map((pixels) => `${pixels}px`).join(' ');
}
