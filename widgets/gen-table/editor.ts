import { clamp, quantise } from '../../src/state/range.ts';
import { breakpointsOf, isExponential, render, type Breakpoint } from './breakpoints.ts';
import { depthOf, valueAtDepth, type Lane } from './lanes.ts';
import type { Drag, Place } from './pointers.ts';
import type { Viewport } from './viewport.ts';

export interface EditorTarget {
  readonly view: Viewport;
  /** The lanes that can be edited. */
  lanes(): Lane[];
  /** The table is shown back, changed, before this returns. */
  write(table: number, offset: number, samples: number[]): void;
}

/** A breakpoint, or in a table without them a sample. */
export interface Handle extends Breakpoint {
  lane: Lane;
  index: number;
  /** Its place in the widget, from 0 to 1. */
  x: number;
  y: number;
}

/** An exponential segment cannot reach zero, so it stops this far short, as a share of the range. */
const EXPONENTIAL_FLOOR = 0.001;

function hasBreakpoints({ shape, table }: Lane): boolean {
  return shape !== 'switches' && table.gen !== -2 && table.samples.length > 1;
}

/** The value that a table takes when given this one. */
function fitted(lane: Lane, value: number): number {
  const { min, max, increment, table } = lane;
  if (lane.shape === 'switches') return depthOf(lane, value) < 0.5 ? max : min;
  const stepped = quantise(value, { min, max, increment, defaultValue: 0, skew: 1 });
  if (!isExponential(table)) return stepped;
  const sign = table.samples[0]! < 0 ? -1 : 1;
  return stepped * sign > 0 ? stepped : sign * (increment || Math.abs(max - min) * EXPONENTIAL_FLOOR);
}

function valueAt(lane: Lane, { y }: Place): number {
  return fitted(lane, valueAtDepth(lane, (y - lane.top) / lane.height));
}

/** Changes GEN02 tables sample by sample, and GEN05 and GEN07 tables by their breakpoints. */
export class TableEditor {
  readonly #target: EditorTarget;
  readonly #known = new Map<number | undefined, { samples: Float32Array; points: readonly Breakpoint[] }>();
  #cursor: { table?: number; index: number } = { index: 0 };

  constructor(target: EditorTarget) {
    this.#target = target;
  }

  get handles(): Handle[] {
    return this.#target
      .lanes()
      .filter(hasBreakpoints)
      .flatMap((lane) => this.#points(lane).map((_, index) => this.#handle(lane, index)));
  }

  /** What the keys change. */
  get current(): Handle | undefined {
    const lanes = this.#target.lanes();
    const lane = lanes.find(({ table }) => table.table === this.#cursor.table) ?? lanes[0];
    return lane && this.#handle(lane, clamp(this.#cursor.index, 0, this.#count(lane) - 1));
  }

  handleAt({ x, y, width, height, reach }: Place): Handle | undefined {
    const distance = (handle: Handle): number => Math.hypot((handle.x - x) * width, (handle.y - y) * height);
    const near = this.handles.filter((handle) => distance(handle) <= reach + 3);
    return near.sort((a, b) => distance(a) - distance(b))[0];
  }

  /** Of tables that lie over each other, the one whose line is nearest. */
  laneAt(place: Place): Lane | undefined {
    const distance = (lane: Lane): number =>
      Math.abs(this.#yOf(lane, lane.table.samples[this.#sampleAt(lane, place)]!) - place.y);
    const under = this.#target
      .lanes()
      .filter(({ top, height }) => Math.abs(place.y - top - height / 2) <= height * 0.6);
    return under.sort((a, b) => distance(a) - distance(b))[0];
  }

  drag(start: Place): Drag | undefined {
    const handle = this.handleAt(start);
    const lane = handle?.lane ?? this.laneAt(start);
    if (!lane) return undefined;
    return hasBreakpoints(lane) ? this.#dragBreakpoint(lane, handle?.index, start) : this.#paint(lane, start);
  }

  /** Takes a breakpoint away, unless it is at one end. */
  remove({ lane, index }: Handle): void {
    const points = this.#points(lane);
    if (index > 0 && index < points.length - 1) this.#setPoints(lane, points.toSpliced(index, 1));
  }

  /** Says whether the key was one of the editor's. */
  key({ key, shiftKey, altKey }: KeyboardEvent): boolean {
    const { current } = this;
    if (!current) return false;
    const { lane, index, at, value } = current;
    const across = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0;
    const up = key === 'ArrowUp' ? 1 : key === 'ArrowDown' ? -1 : 0;
    const points = hasBreakpoints(lane) ? this.#points(lane) : undefined;
    const set = (newAt: number, newValue: number): void =>
      points
        ? this.#setPoints(lane, this.#withMoved(points, index, newAt, newValue))
        : this.#write(lane, index, [newValue]);
    if (up) set(at, fitted(lane, value + up * (lane.increment || (lane.max - lane.min) / (altKey ? 1000 : 100))));
    else if (across && shiftKey && points) set(at + across * (altKey ? 1 : Math.ceil(lane.frames / 100)), value);
    else if (across) this.#step(lane, index + across);
    else if (key === 'Home' || key === 'End') this.#select(lane, key === 'Home' ? 0 : this.#count(lane) - 1);
    else if (lane.shape === 'switches' && (key === ' ' || key === 'Enter')) set(at, this.#toggled(lane, value));
    else if (points && (key === 'Delete' || key === 'Backspace')) this.remove(current);
    else if (points && (key === 'Enter' || key === 'Insert')) {
      const before = Math.min(index, points.length - 2);
      const middle = Math.round((points[before]!.at + points[before + 1]!.at) / 2);
      const added = { at: middle, value: fitted(lane, lane.table.samples[middle] ?? value) };
      this.#setPoints(lane, points.toSpliced(before + 1, 0, added));
      this.#select(lane, before + 1);
    } else return false;
    this.#target.view.reveal(this.current!.at / this.current!.lane.stretch);
    return true;
  }

  #dragBreakpoint(lane: Lane, grabbed: number | undefined, start: Place): Drag {
    const before = this.#points(lane);
    const atOf = ({ x }: Place): number => Math.round(this.#target.view.frameAt(x) * lane.stretch - 0.5);
    const at = clamp(atOf(start), 0, lane.frames);
    const index = grabbed ?? before.findLastIndex((point) => point.at <= at) + 1;
    const points = grabbed === undefined ? before.toSpliced(index, 0, { at, value: valueAt(lane, start) }) : before;
    this.#select(lane, index);
    if (points !== before) this.#setPoints(lane, points);
    return {
      scrolls: true,
      move: (place) => this.#setPoints(lane, this.#withMoved(points, index, atOf(place), valueAt(lane, place))),
      end: () => undefined,
      cancel: () => this.#setPoints(lane, before),
    };
  }

  /** Sets every sample that the pointer passes, however fast it goes. */
  #paint(lane: Lane, start: Place): Drag {
    const before = [...lane.table.samples];
    const painted = lane.shape === 'switches' ? this.#toggled(lane, before[this.#sampleAt(lane, start)]!) : undefined;
    const pointOf = (place: Place): Breakpoint => ({
      at: this.#sampleAt(lane, place),
      value: painted ?? valueAt(lane, place),
    });
    let last = pointOf(start);
    const move = (place: Place): void => {
      const point = pointOf(place);
      const line = point.at < last.at ? [point, last] : [last, point];
      this.#select(lane, point.at);
      this.#write(
        lane,
        line[0]!.at,
        render(line, false).map((value) => fitted(lane, value)),
      );
      last = point;
    };
    move(start);
    return { scrolls: true, move, end: () => undefined, cancel: () => this.#write(lane, 0, before) };
  }

  #toggled(lane: Lane, value: number): number {
    return fitted(lane, value) === lane.max ? lane.min : lane.max;
  }

  /** A breakpoint stays between its neighbours, and those at the ends move only up and down. */
  #withMoved(points: readonly Breakpoint[], index: number, at: number, value: number): Breakpoint[] {
    const [before, after] = [points[index - 1], points[index + 1]];
    return points.with(index, { at: before && after ? clamp(at, before.at, after.at) : points[index]!.at, value });
  }

  #setPoints(lane: Lane, points: readonly Breakpoint[]): void {
    this.#known.set(lane.table.table, { samples: new Float32Array(0), points });
    this.#write(lane, 0, render(points, isExponential(lane.table)));
  }

  #write({ table }: Lane, offset: number, samples: number[]): void {
    this.#target.write(table.table!, offset, samples);
  }

  #points({ table }: Lane): readonly Breakpoint[] {
    const known = this.#known.get(table.table);
    if (known?.samples === table.samples) return known.points;
    const points = breakpointsOf(table, known?.points);
    this.#known.set(table.table, { samples: table.samples, points });
    return points;
  }

  #count(lane: Lane): number {
    return hasBreakpoints(lane) ? this.#points(lane).length : lane.frames;
  }

  #handle(lane: Lane, index: number): Handle {
    const point = hasBreakpoints(lane) ? this.#points(lane)[index]! : { at: index, value: lane.table.samples[index]! };
    const x = this.#target.view.positionOf(Math.min(lane.frames, point.at + 0.5) / lane.stretch);
    return { ...point, lane, index, x, y: this.#yOf(lane, point.value) };
  }

  #yOf(lane: Lane, value: number): number {
    return lane.top + clamp(depthOf(lane, value) || 0, 0, 1) * lane.height;
  }

  #sampleAt(lane: Lane, { x }: Place): number {
    return clamp(Math.floor(this.#target.view.frameAt(x) * lane.stretch), 0, lane.frames - 1);
  }

  /** Going past either end of a table leads on to the next. */
  #step(lane: Lane, index: number): void {
    const lanes = this.#target.lanes();
    const other = lanes[lanes.indexOf(lane) + (index < 0 ? -1 : 1)];
    if (index >= 0 && index < this.#count(lane)) this.#select(lane, index);
    else if (other) this.#select(other, index < 0 ? this.#count(other) - 1 : 0);
  }

  #select({ table }: Lane, index: number): void {
    this.#cursor = { table: table.table, index };
  }
}
