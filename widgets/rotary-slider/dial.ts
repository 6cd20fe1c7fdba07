/** The lines of a knob in each of its shapes, as paths around its centre. */

import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { rotarySlider } from '../../src/format/widgets/sliders.ts';
import { clamp } from '../../src/state/range.ts';
import { sizeOr } from '../base/look.ts';
import { NO_PATH, type Path } from '../base/path.ts';

type KnobStyle = PropsOf<typeof rotarySlider>['style'];

interface Proportions {
  /** The ends of the scale, in degrees clockwise from the top. */
  ends: [number, number];
  /** The scale's thickness, and the gap between it and the cap, as shares of the diameter. */
  track: number;
  gap: number;
  /** Where the pointer starts and ends, as shares of the cap's radius. */
  pointer: [number, number];
}

const SHAPES: Record<KnobStyle['shape'], Proportions> = {
  classic: { ends: [-130, 132], track: 0.085, gap: 0.06, pointer: [0.38, 0.84] },
  arc: { ends: [-135, 135], track: 0.075, gap: 0.09, pointer: [0.3, 0.82] },
  cap: { ends: [-135, 135], track: 0.055, gap: 0.085, pointer: [0.48, 0.82] },
  dots: { ends: [-135, 135], track: 0.062, gap: 0.085, pointer: [0.66, 0.67] },
  dial: { ends: [-135, 135], track: 0.085, gap: 0.075, pointer: [0.35, 0.88] },
};

export class Dial {
  /** Sizes in pixels. */
  readonly cap: number;
  readonly stroke: number;
  readonly pointerWidth: number;
  readonly ringWidth: number;
  /** The degrees between the ends. */
  readonly sweep: number;
  readonly #style: KnobStyle;
  readonly #shape: Proportions;
  readonly #track: number;
  readonly #radius: number;
  readonly #ringRadius: number;
  /** How many dots or ticks follow the first. It is even, so that one stands at the top. */
  readonly #marks: number;

  constructor(diameter: number, style: KnobStyle) {
    const { ends, track, gap } = (this.#shape = SHAPES[style.shape]);
    this.#style = style;
    this.sweep = ends[1] - ends[0];
    this.#track = Math.min(diameter / 2, sizeOr(style.track.width, Math.max(2, track * diameter)));
    this.#radius = (diameter - this.#track) / 2;
    this.#ringRadius = (0.5 - gap / 2) * diameter - this.#track;
    this.#marks = diameter < 36 ? 12 : diameter < 72 ? 20 : 30;
    this.cap = sizeOr(style.thumb.radius, Math.max(1, (0.5 - gap) * diameter - this.#track));
    this.stroke = style.shape === 'dial' ? clamp(0.03 * diameter, 1.25, 2.5) : this.#track;
    this.pointerWidth = style.shape === 'dots' ? clamp(0.26 * this.cap, 3, 9) : clamp(0.14 * this.cap, 1.5, 5);
    this.ringWidth = Math.max(1.5, 0.55 * gap * diameter);
  }

  /** The part of the scale between two positions. */
  scale(from: number, to: number): Path {
    const { shape } = this.#style;
    if (from === to || (shape !== 'dots' && shape !== 'dial')) return this.#arc(this.#radius, from, to);
    const reach = shape === 'dots' ? 0.01 : (this.#track - this.stroke) / 2;
    return (pen) => {
      for (let mark = Math.round(from * this.#marks); mark <= Math.round(to * this.#marks); mark++) {
        this.#spoke(this.#radius - reach, this.#radius + reach, mark / this.#marks)(pen);
      }
    };
  }

  /** The modulation ring, from the value to where it has been moved. */
  ring(value: number, moved: number): Path {
    return this.#arc(this.#ringRadius, Math.min(value, moved), Math.max(value, moved));
  }

  /** The dot at the ring's moving end. */
  ringEnd(moved: number): Path {
    return this.#spoke(this.#ringRadius - 0.01, this.#ringRadius + 0.01, moved);
  }

  pointer(position: number): Path {
    const face = Math.max(0, this.cap - this.#style.thumb.borderWidth);
    const { pointer } = this.#shape;
    return this.#spoke(pointer[0] * face, pointer[1] * face, position);
  }

  /** In radians, clockwise from the right. */
  #angle(position: number): number {
    return ((this.#shape.ends[0] + position * this.sweep - 90) * Math.PI) / 180;
  }

  #spoke(inner: number, outer: number, position: number): Path {
    const x = Math.cos(this.#angle(position));
    const y = Math.sin(this.#angle(position));
    return (pen) => {
      pen.moveTo(inner * x, inner * y);
      pen.lineTo(outer * x, outer * y);
    };
  }

  #arc(radius: number, from: number, to: number): Path {
    return from === to ? NO_PATH : (pen) => pen.arc(0, 0, Math.max(0, radius), this.#angle(from), this.#angle(to));
  }
}
