/** Knobs, sliders and pads as a thumbnail shows them. */

import { litStretch } from '../../../../widgets/base/level.ts';
import { sizeOr } from '../../../../widgets/base/look.ts';
import { svgPath, type Path } from '../../../../widgets/base/path.ts';
import { Dial } from '../../../../widgets/rotary-slider/dial.ts';
import { pictureSize } from '../../../format/files/pictures.ts';
import type { FilmStripProps } from '../../../format/interface/film-strip.ts';
import type { PropsOf } from '../../../format/interface/schema.ts';
import type { Bounds, Channel, ChannelValue, CommonProps } from '../../../format/model.ts';
import type { Unit } from '../../../format/widgets/parts.ts';
import type * as sliders from '../../../format/widgets/sliders.ts';
import { clamp, positionOf, travelOf } from '../../../state/range.ts';
import { formatInUnit } from '../../../state/units.ts';
import { area, inkOn, rectangle, tag, widthOf, words, type PictureSet } from './svg.ts';

/** What a widget is drawn from, besides its properties. */
export interface Sitting {
  /** Its own bounds, from 0. */
  whole: Bounds;
  pictures: PictureSet;
  value(channel: string): ChannelValue | undefined;
}

type Knob = PropsOf<typeof sliders.rotarySlider>;
type Linear = PropsOf<typeof sliders.horizontalSlider>;
type Ranged = PropsOf<typeof sliders.horizontalRangeSlider>;
type Affixed = CommonProps & { valueFormat: string; unit: Unit };

const GAP = 6;
/** A themed slider's handle along and across its track, and the track's thickness. */
const SHAPES = { classic: [], line: [16, 16, 4], fader: [14, 24, 4], bar: [3, 14, 14] };

export function positionIn(props: CommonProps, channel: Channel | undefined, sitting: Sitting): number {
  return channel ? positionOf(Number(sitting.value(channel.id)) || 0, travelOf(props, channel)) : 0;
}

function valueWords(
  props: Affixed,
  { prefix, postfix }: Record<'prefix' | 'postfix', string>,
  sitting: Sitting,
): string {
  const [channel] = props.channels;
  if (!channel) return '';
  return (
    prefix +
    formatInUnit(Number(sitting.value(channel.id)) || 0, channel.range, props.unit, props.valueFormat) +
    postfix
  );
}

function frame(strip: FilmStripProps, position: number, place: Bounds, { pictures }: Sitting): string {
  const file = pictures.file(strip.file);
  if (!file) return '';
  const { width = 0, height = 0 } = pictureSize(file.bytes) ?? {};
  const isAcross = strip.orientation === 'auto' ? width > height : strip.orientation === 'horizontal';
  const { count } = strip.frames;
  const index = Math.round(position * (count - 1));
  const all = isAcross
    ? area(-index * place.width, 0, count * place.width, place.height)
    : area(0, -index * place.height, place.width, count * place.height);
  const drawn = pictures.draw(strip.file, all);
  return drawn && tag('svg', { x: place.left, y: place.top, width: place.width, height: place.height }, drawn);
}

function litPart(props: Knob | Linear, position: number): [number, number] {
  const [channel] = props.channels;
  return channel ? litStretch({ ...props, reverse: false }, travelOf(props, channel), position) : [0, position];
}

function dial(props: Knob, diameter: number, at: number, { pictures }: Sitting): string {
  const { style } = props;
  const { thumb, track, ring } = style;
  const isPie = props.skin !== 'savoy';
  const asPie = {
    ...style,
    shape: 'classic' as const,
    track: { ...track, width: ((1 - ring.inside) * diameter) / 2 },
    thumb: { ...thumb, radius: 0.45 * ring.inside * diameter },
  };
  const lines = new Dial(diameter, isPie ? asPie : style);
  const square = area(-diameter / 2, -diameter / 2, diameter, diameter);
  const [backdrop, turned] = [pictures.draw(track.image, square), pictures.draw(thumb.image, square)];
  if (turned) return backdrop + tag('g', { transform: `rotate(${(at - 0.5) * lines.sweep})` }, turned);
  const line = (path: Path, stroke: string, width = lines.stroke): string => {
    const d = svgPath(path);
    return (
      d && tag('path', { d, stroke, fill: 'none', 'stroke-width': width, 'stroke-linecap': isPie ? 'butt' : 'round' })
    );
  };
  const { cap } = lines;
  return [
    backdrop || line(lines.scale(0, 1), track.backgroundColor),
    line(lines.scale(...litPart(props, at)), track.fillColor),
    rectangle(area(-cap, -cap, 2 * cap, 2 * cap), thumb, true),
    line(lines.pointer(at), thumb.markerColor ?? inkOn(thumb.backgroundColor), lines.pointerWidth),
  ].join('');
}

export function knob(props: Knob, sitting: Sitting): string {
  const { style, label, valueText, filmStrip } = props;
  const { width, height } = sitting.whole;
  const auto = clamp(0.15 * Math.min(1.25 * width, height), 9, style.shape === 'classic' ? 18 : 12);
  const labelRow = label.text === '' ? 0 : 1.2 * sizeOr(style.label.fontSize, auto);
  const valueRow = valueText.visible ? 1.2 * sizeOr(style.valueText.fontSize, auto) : 0;
  const isLabelOnTop = label.align === 'top' || (valueText.visible && label.align !== 'bottom');
  const diameter = Math.max(4, Math.min(width, height - labelRow - valueRow) - 2);
  const above = (height - labelRow - valueRow - diameter) / 2;
  const top = above + (isLabelOnTop ? labelRow : 0);
  const at = positionIn(props, props.channels[0], sitting);
  const place = labelRow + valueRow === 0 ? sitting.whole : area((width - diameter) / 2, top, diameter, diameter);
  const labelTop = (isLabelOnTop ? above : top + diameter + valueRow) + label.offsetY;
  const value = valueText.visible ? valueWords(props, valueText, sitting) : '';
  return [
    frame(filmStrip, at, place, sitting) ||
      tag('g', { transform: `translate(${width / 2} ${top + diameter / 2})` }, dial(props, diameter, at, sitting)),
    words(label.text, area(0, labelTop, width, labelRow), style.label, auto),
    words(value, area(0, top + diameter + valueText.offsetY, width, valueRow), style.valueText, auto),
  ].join('');
}

/** Its label and value, and the area that they leave for the track. */
function besideTrack(props: Linear | Ranged, sitting: Sitting): [texts: string, rail: Bounds] {
  const { label, valueText, style, type } = props;
  const { width, height } = sitting.whole;
  const value = valueText.visible ? valueWords(props, valueText, sitting) : '';
  if (type.startsWith('vertical')) {
    const auto = clamp(0.22 * width, 10, 14);
    const row = (text: string): number => (text === '' ? 0 : 1.2 * auto + GAP / 2);
    const [top, bottom] = [row(value), row(label.text)];
    const texts =
      words(value, area(0, 0, width, top), style.valueText, auto) +
      words(label.text, area(0, height - bottom, width, bottom), style.label, auto);
    return [texts, area(0, top, width, height - top - bottom)];
  }
  const auto = Math.min(clamp(0.42 * height, 11, 16), 0.9 * height);
  const labelWidth =
    label.text && Math.min(0.45 * width, widthOf(label.text, sizeOr(style.label.fontSize, auto)) + GAP);
  const left = label.offsetX > 0 ? label.offsetX : labelWidth || 0;
  const valueWidth = Math.min(0.25 * width, widthOf(`${value} `, sizeOr(style.valueText.fontSize, auto)));
  const right = value === '' ? 0 : sizeOr(valueText.width, valueWidth) + GAP;
  const texts =
    words(label.text, area(0, 0, left - GAP, height), style.label, auto, 'left') +
    words(value, area(width - right + GAP, 0, right - GAP, height), style.valueText, auto, 'right');
  return [texts, area(left, 0, width - left - right, height)];
}

export function slider(props: Linear | Ranged, sitting: Sitting): string {
  const { thumb, track, shape } = props.style;
  const [texts, rail] = besideTrack(props, sitting);
  const positions = props.channels.slice(0, 'height' in track ? 2 : 1).map((each) => positionIn(props, each, sitting));
  const strip = 'filmStrip' in props && frame(props.filmStrip, positions[0] ?? 0, rail, sitting);
  if (strip) return strip + texts;
  const isUpright = props.type.startsWith('vertical');
  const [length, breadth] = isUpright ? [rail.height, rail.width] : [rail.width, rail.height];
  const part = (from: number, size: number, girth: number): Bounds =>
    isUpright
      ? area(rail.left + (breadth - girth) / 2, rail.top + length - from - size, girth, size)
      : area(rail.left + from, rail.top + (breadth - girth) / 2, size, girth);
  const [ownAlong, ownAcross] =
    'height' in thumb ? (isUpright ? [thumb.height, thumb.width] : [thumb.width, thumb.height]) : [thumb.width, 0];
  const [usualAlong, usualAcross, usualThickness] = SHAPES[shape];
  const across = sizeOr(ownAcross, Math.min(breadth, usualAcross ?? 2 * clamp(0.3 * breadth, 8, 14)));
  const along = sizeOr(ownAlong, usualAlong ?? clamp(0.6 * across, 10, 14));
  const thickness = sizeOr(
    'height' in track ? track.height : track.width,
    usualThickness ?? 2 * clamp(0.09 * breadth, 2, 3),
  );
  const offsets = positions.map((position) => position * (length - along));
  const lit = 'filmStrip' in props ? litPart(props, positions[0] ?? 0) : positions;
  const [from = 0, to = 0] = lit.map((position) => position && position * (length - along) + along / 2);
  const groove = (start: number, size: number, backgroundColor: string): string =>
    rectangle(part(start, size, thickness), { backgroundColor, borderRadius: shape === 'bar' ? 2 : thickness });
  const handle = (place: Bounds): string =>
    'fillColor' in thumb
      ? rectangle(place, { ...thumb, backgroundColor: thumb.fillColor, borderRadius: thumb.corners })
      : sitting.pictures.draw(thumb.image, place) || rectangle(place, thumb, shape === 'line');
  return [
    ('image' in track && sitting.pictures.draw(track.image, rail)) ||
      groove(0, length, track.backgroundColor) + groove(from, to - from, track.fillColor),
    ...offsets.map((offset) => handle(part(offset, along, across))),
    texts,
  ].join('');
}

export function numberBox(props: PropsOf<typeof sliders.numberSlider>, sitting: Sitting): string {
  const { style, label, valuePrefix: prefix, valuePostfix: postfix } = props;
  const { width, height } = sitting.whole;
  const auto = Math.min(12, height / (label.text === '' ? 1.2 : 2.4));
  const row =
    label.text === '' ? 0 : label.above ? Math.min(height / 2, 1.25 * sizeOr(style.fontSize, auto)) : height / 2;
  const below = area(0, row, width, height - row);
  return [
    rectangle(label.above ? below : sitting.whole, style),
    words(label.text, area(0, 0, width, row), { ...style, fontColor: style.label.fontColor ?? style.fontColor }, auto),
    words(valueWords(props, { prefix, postfix }, sitting), below, style, auto),
  ].join('');
}

export function pad(props: PropsOf<typeof sliders.xyPad>, sitting: Sitting): string {
  const { ball, style } = props;
  const { width, height } = sitting.whole;
  const [x = 0, y = 0] = props.channels.map((each) => positionIn(props, each, sitting));
  const place = area(x * (width - ball.size), (1 - y) * (height - ball.size), ball.size, ball.size);
  return rectangle(sitting.whole, style) + rectangle(place, { backgroundColor: ball.backgroundColor }, true);
}
