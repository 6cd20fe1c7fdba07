/** Where each table goes in the widget, and how it looks there. */

import { Peaks } from '../../src/analysis/peaks.ts';
import type { TableData } from '../../src/bridge/messages.ts';
import { toColour } from '../../src/format/interface/colour.ts';
import { toNumber } from '../../src/format/interface/fields.ts';
import { getPath } from '../../src/format/json/json.ts';
import { DRAWABLE_ROUTINES, MAX_DRAWABLE_LENGTH, type GenTableProps } from '../../src/format/widgets/gen-table.ts';

const PALETTE = ['#93d200', '#2bb3ec', '#ff9f43', '#e573c3', '#ffd23f', '#8f8cff', '#2fd6b5', '#ff6b6b'];
/** How hard the logarithmic amplitude axis bends: it spans 40 dB. */
const LOG_DEPTH = 99;

export interface Lane {
  table: TableData;
  frames: number;
  /** This table's frames in one of the first table's, by which the viewport counts. */
  stretch: number;
  /** Shares of the widget's height. */
  top: number;
  height: number;
  min: number;
  max: number;
  increment: number;
  logarithmic: boolean;
  /** One colour, or the stops of a gradient from the bottom up. */
  fill: string[];
  stroke: string;
  shape: 'wave' | 'steps' | 'switches';
  /** Whether others are drawn in the same place. */
  shared: boolean;
  editable: boolean;
}

const pyramids = new WeakMap<Float32Array, Peaks>();

export function peaksOf({ samples, channels, loaded, peaks: given }: TableData): Peaks {
  if (given) return given;
  const peaks = pyramids.get(samples) ?? new Peaks(samples, channels);
  pyramids.set(samples, peaks);
  peaks.extend(loaded);
  return peaks;
}

/** One sample, which a preview works out from its file. */
export function sampleOf(table: TableData, index: number): number {
  return table.isPreview ? table.peaks!.sample(index) : table.samples[index]!;
}

/** The colours that regions, and tables after the first, take in turn. */
export function coloursOf({ style }: GenTableProps): string[] {
  const written = style.regionColors.flatMap((colour) => toColour(colour) ?? []);
  return written.length > 0 ? written : PALETTE;
}

export function framesOf({ length, channels }: TableData): number {
  return Math.floor(length / channels);
}

/** Positions in a table count its interleaved samples, as Csound's opcodes do; those in a sound file count frames. */
export function strideOf(table: TableData | undefined): number {
  return table?.table === undefined ? 1 : table.channels;
}

function ownRange(table: TableData, editable: boolean): [min: number, max: number] {
  // An edited table needs room to grow back into.
  let [min, max] = editable ? [0, 1] : [Infinity, -Infinity];
  for (let channel = 0; channel < table.channels; channel++) {
    const whole = peaksOf(table).columns(channel, [0, framesOf(table)]);
    [min, max] = [Math.min(min, whole.min[0]!), Math.max(max, whole.max[0]!)];
  }
  if (min === max) [min, max] = [Math.min(0, min), Math.max(0, max)];
  return min < max && Number.isFinite(max - min) ? [min, max] : [-1, 1];
}

export function lanesOf(props: GenTableProps, tables: readonly (TableData | undefined)[]): Lane[] {
  const { style, range, bounds } = props;
  const stacked = props.layout === 'stacked';
  const rows = stacked ? tables.length : 1;
  // Keeps a line along the top or the bottom clear of the border.
  const margin = Math.min(0.1 / rows, (style.borderWidth + style.strokeWidth / 2 + (rows > 1 ? 2 : 0)) / bounds.height);
  const colours = style.tableColors.map((colour) => toColour(colour));
  const others = coloursOf(props);
  const first = tables.find(Boolean);
  return tables.flatMap((table, index): Lane | [] => {
    if (!table || !first || framesOf(table) === 0) return [];
    const frames = framesOf(table);
    const small = table.table !== undefined && table.channels === 1 && frames <= MAX_DRAWABLE_LENGTH;
    const editable =
      props.editable &&
      !props.multipleRegions &&
      small &&
      table.loaded === frames &&
      DRAWABLE_ROUTINES.includes(table.gen ?? 0);
    const own = (key: string): number | undefined => toNumber(getPath(props.tableRanges, [String(table.table), key]));
    const [low, high] = range.fit ? ownRange(table, editable) : [range.min, range.max];
    const [min, max] = [own('min') ?? low, own('max') ?? high];
    const increment = own('increment') ?? range.increment;
    const colour = colours[index] ?? (index > 0 ? others[index % others.length] : undefined);
    const gradient = frames <= 2 && tables.length === 1 ? colours.filter((each) => each !== undefined) : [];
    const isSwitches = small && increment > 0 && Math.abs(increment - Math.abs(max - min)) < 1e-9;
    return {
      table,
      frames,
      stretch: frames / (framesOf(first) || 1),
      top: (stacked ? index / rows : 0) + margin,
      height: 1 / rows - 2 * margin,
      min,
      max: max === min ? min + 1 : max,
      increment,
      logarithmic: style.logarithmic || style.logarithmicY,
      fill: gradient.length > 1 ? gradient : [colour ?? style.fill],
      stroke: colour ?? (tables.length > 1 ? style.fill : style.strokeColor),
      shape: isSwitches ? 'switches' : small && (frames <= 2 || Math.abs(table.gen ?? 0) === 2) ? 'steps' : 'wave',
      shared: !stacked && tables.length > 1,
      editable,
    };
  });
}

function bend({ logarithmic, min, max }: Lane, value: number): number {
  const peak = Math.max(Math.abs(min), Math.abs(max));
  return logarithmic ? Math.sign(value) * Math.log1p((LOG_DEPTH * Math.abs(value)) / peak) : value;
}

/** Where a value lies in its lane, from 0 at the top to 1 at the bottom. */
export function depthOf(lane: Lane, value: number): number {
  const top = bend(lane, lane.max);
  return (top - bend(lane, value)) / (top - bend(lane, lane.min));
}

export function valueAtDepth(lane: Lane, depth: number): number {
  const top = bend(lane, lane.max);
  const bent = top - depth * (top - bend(lane, lane.min));
  const peak = Math.max(Math.abs(lane.min), Math.abs(lane.max));
  return lane.logarithmic ? (Math.sign(bent) * Math.expm1(Math.abs(bent)) * peak) / LOG_DEPTH : bent;
}
