import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Gesture } from '../../src/bridge/messages.ts';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { Channel } from '../../src/format/model.ts';
import { isDark } from '../../src/format/theme/contrast.ts';
import type { xyPad } from '../../src/format/widgets/sliders.ts';
import { clamp, positionOf, valueAt } from '../../src/state/range.ts';
import { formatInUnit } from '../../src/state/units.ts';
import { drag } from '../base/drag.ts';
import { localPoint, type Point } from '../base/geometry.ts';
import { boxLook, boxStyles, cssFont, fitFont, fontIn, type Look } from '../base/look.ts';
import { together } from '../base/motion/pen.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { svgPath, type Path } from '../base/path.ts';
import { keyedValue } from '../base/slider-keys.ts';
import { ownTag } from '../base/tags.ts';
import { bubbleStyles, ValueBubble } from '../base/value-bubble.ts';
import { CabbageWidget } from '../base/widget.ts';
import { xyPadStyles } from './styles.ts';

const READOUT_HEIGHT = 25;
/** A flung ball covers the length of its drag this many times a second. */
const FLING_RATE = 2;
const AXES = ['x', 'y'] as const;
type Axis = (typeof AXES)[number];

/** Folds any distance into 0–1, as a ball between two walls does. */
function bounce(distance: number): number {
  return Math.abs(distance - 2 * Math.round(distance / 2));
}

/** Where a ball is, some seconds after it left a place at a speed. All are in shares of the pad. */
function flungTo(from: Point, speed: Point, seconds: number): Point {
  return { x: bounce(from.x + speed.x * seconds), y: bounce(from.y + speed.y * seconds) };
}

/**
 * A ball that sets two values. Places here are shares of its travel, from the bottom left.
 *
 * @tag savoy-xy-pad
 * @csspart box - Its fill and border.
 * @csspart label - Its title.
 * @csspart cross - The lines through the ball, an SVG path.
 * @csspart ball - The ball, an SVG circle.
 * @csspart readout - The two values under the pad.
 * @csspart bubble - The values that `popup` shows under the pointer.
 * @cssprop [--savoy-popup-background=#15181d] - Behind the value bubble.
 * @cssprop [--savoy-popup-color=#f2f4f7] - Its text.
 */
@customElement(ownTag('savoy-xy-pad'))
export class SavoyXyPad extends CabbageWidget<PropsOf<typeof xyPad>> {
  static override styles = [CabbageWidget.styles, boxStyles, bubbleStyles, xyPadStyles];

  /** Where a right-drag began. */
  @state() private aim: Point | undefined;
  /** Focus that a pointer gave shows no ring until a key is used. */
  @state() private pointed = false;
  /** Ends the drag or the flight that is under way. */
  #stop: (() => void) | undefined;
  #dragging = false;

  constructor() {
    super();
    new ValueBubble(this, () => (this.props.popup ? AXES.map((axis) => this.#text(axis)).join(', ') : undefined));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#stop?.();
  }

  /** The horizontal channel, then the vertical. */
  protected override get ownChannels(): Channel[] {
    const { channels } = this.props;
    const [x, y] = ['mouseDragX', 'mouseDragY'].map((wanted) => channels.find(({ event }) => event === wanted));
    return x && y ? [x, y] : channels.slice(0, 2);
  }

  #channel(axis: Axis): Channel {
    return this.ownChannels[AXES.indexOf(axis)] ?? this.channel;
  }

  #value(axis: Axis): number {
    return this.readNumber(this.#channel(axis));
  }

  #text(axis: Axis, value = this.#value(axis)): string {
    const { valuePrefix, valuePostfix, decimalPlaces, unit } = this.props;
    if (unit[axis] !== 'none')
      return valuePrefix + formatInUnit(value, this.#channel(axis).range, unit[axis]) + valuePostfix;
    return `${valuePrefix}${value.toFixed(clamp(Math.round(decimalPlaces), 0, 12))}${valuePostfix}`;
  }

  #name(axis: Axis): string {
    return axis === 'x' ? this.props.label.textX : this.props.label.textY;
  }

  get #place(): Point {
    const [x = 0, y = 0] = AXES.map((axis) => positionOf(this.#value(axis), this.#channel(axis).range));
    return { x, y };
  }

  get #readoutHeight(): number {
    return AXES.every((axis) => this.#name(axis) !== '') ? READOUT_HEIGHT : 0;
  }

  /** The pad inside its border, and how far the ball's centre can go while the ball stays whole. */
  get #field(): { width: number; height: number; radius: number; travel: Point } {
    const { bounds, style, ball } = this.props;
    const width = bounds.width - 2 * style.borderWidth;
    const height = bounds.height - 2 * style.borderWidth - this.#readoutHeight;
    const size = Math.max(0, Math.min(ball.size, width / 2, height / 2));
    return { width, height, radius: size / 2, travel: { x: Math.max(1, width - size), y: Math.max(1, height - size) } };
  }

  #moveTo(place: Point, gesture: Gesture): void {
    for (const axis of AXES) this.write(this.#channel(axis), valueAt(place[axis], this.#channel(axis).range), gesture);
  }

  #endGesture(): void {
    this.#stop = undefined;
    for (const axis of AXES) this.write(this.#channel(axis), this.#value(axis), 'end');
  }

  #press(event: PointerEvent): void {
    if (this.#dragging || (event.button !== 0 && event.button !== 2)) return;
    this.#stop?.();
    event.preventDefault();
    this.renderRoot.querySelector<HTMLElement>('[role=slider]')?.focus({ preventScroll: true });
    this.pointed = this.#dragging = true;
    const { radius, travel } = this.#field;
    const inset = radius + this.props.style.borderWidth;
    const at = localPoint(this, event);
    let place = event.shiftKey ? this.#place : { x: (at.x - inset) / travel.x, y: 1 - (at.y - inset) / travel.y };
    this.#moveTo(place, 'begin');
    if (event.button === 2) this.aim = this.#place;
    this.#stop = drag(this, event, {
      move: ({ by }) => {
        place = { x: place.x + by.x / travel.x, y: place.y - by.y / travel.y };
        this.#moveTo(place, 'value');
      },
      end: (released) => {
        const [from, to] = [this.aim, this.#place];
        this.aim = undefined;
        this.#dragging = false;
        if (!released || !from || (from.x === to.x && from.y === to.y)) this.#endGesture();
        else this.#fling(to, { x: (to.x - from.x) * FLING_RATE, y: (to.y - from.y) * FLING_RATE });
      },
    });
  }

  /** The gesture goes on while the ball flies. A preset or a script that moves the pad stops it, as a press does. */
  #fling(from: Point, speed: Point): void {
    const began = performance.now();
    let left = this.#place;
    const step = (): void => {
      if (AXES.some((axis) => this.#place[axis] !== left[axis])) return this.#endGesture();
      this.#moveTo(flungTo(from, speed, (performance.now() - began) / 1000), 'value');
      left = this.#place;
      frame = requestAnimationFrame(step);
    };
    let frame = requestAnimationFrame(step);
    this.#stop = () => {
      cancelAnimationFrame(frame);
      this.#endGesture();
    };
  }

  #reset(): void {
    for (const channel of this.ownChannels) this.write(channel, channel.range.defaultValue);
  }

  /** The arrows go their own way from either slider; the other keys act on the one that has the focus. */
  #key(event: KeyboardEvent, focused: Axis): void {
    const arrowAxis = /Left|Right/.test(event.key) ? 'x' : 'y';
    const channel = this.#channel(event.key.startsWith('Arrow') ? arrowAxis : focused);
    const value = keyedValue(event, this.readNumber(channel), channel.range, event.shiftKey);
    if (value === undefined) return;
    event.preventDefault();
    this.#stop?.();
    this.pointed = false;
    this.write(channel, value);
  }

  protected override look(): Look {
    const { bounds, style, ball } = this.props;
    const longest = AXES.flatMap((axis) => {
      const { min, max } = this.#channel(axis).range;
      return [min, max].map((value) => `${this.#name(axis)} ${this.#text(axis, value)}`);
    });
    return {
      ...boxLook(style),
      font: cssFont(fontIn(this.host, style), fitFont(fontIn(this.host, style), 12, longest, bounds.width / 2 - 6)),
      ink: style.fontColor,
      align: style.textAlign,
      'readout-fill': isDark(style.fontColor) ? '#00000006' : '#0004',
      strip: this.#readoutHeight,
      'ball-fill': ball.backgroundColor,
      'ball-border': ball.borderWidth,
    };
  }

  protected override updated(): void {
    if (!this.enabled) this.#stop?.();
  }

  #renderSlider(axis: Axis): TemplateResult {
    const channel = this.#channel(axis);
    const { min, max } = channel.range;
    const name = this.#name(axis);
    return html`<div
      role="slider"
      tabindex=${this.enabled ? 0 : nothing}
      aria-label=${name === axis.toUpperCase() ? `${this.nameFrom('', channel)} ${name}` : this.nameFrom(name, channel)}
      aria-disabled=${!this.enabled}
      aria-orientation=${axis === 'x' ? 'horizontal' : 'vertical'}
      aria-valuemin=${Math.min(min, max)}
      aria-valuemax=${Math.max(min, max)}
      aria-valuenow=${this.#value(axis)}
      @keydown=${(event: KeyboardEvent) => this.#key(event, axis)}
      @blur=${() => (this.pointed = false)}
    ></div>`;
  }

  #pixels(place: Point): Point {
    const { radius, travel } = this.#field;
    return { x: radius + place.x * travel.x, y: radius + (1 - place.y) * travel.y };
  }

  #cross({ x, y }: Point): Path {
    const { width, height } = this.#field;
    return (pen) => {
      pen.moveTo(0, y);
      pen.lineTo(width, y);
      pen.moveTo(x, 0);
      pen.lineTo(x, height);
    };
  }

  get #ballRadius(): number {
    return Math.max(0, this.#field.radius - this.props.ball.borderWidth / 2);
  }

  #readout(axis: Axis): string {
    return `${this.#name(axis)} ${this.#text(axis)}`;
  }

  protected override trace(tracer: Tracer): Sketch {
    const [cross, ball] = [tracer.shape(tracer.find('.cross')!), tracer.shape(tracer.find('circle')!)];
    const [sliders, radius] = [tracer.all('[role=slider]'), this.#ballRadius];
    const readouts = tracer.all('.readout .words').map((element) => tracer.text(element));
    const within = this.props.style.borderRadius > radius ? tracer.within(tracer.find('.box')!) : undefined;
    return () => {
      const at = this.#pixels(this.#place);
      AXES.forEach((axis, index) => tracer.announce(sliders[index]!, 'aria-valuenow', String(this.#value(axis))));
      const pad = together([cross(this.#cross(at)), ball((pen) => pen.arc(at.x, at.y, radius, 0, 2 * Math.PI))]);
      return together([within?.(pad) ?? pad, ...readouts.map((text, index) => text(this.#readout(AXES[index]!)))]);
    };
  }

  protected override render(): TemplateResult {
    const { x, y } = this.#pixels(this.#place);
    const aim = this.aim && this.#pixels(this.aim);
    const readout = (axis: Axis): TemplateResult => html`<span class="words">${this.#readout(axis)}</span>`;
    return html`<div class="box" part="box">
      <div
        class="pad ${this.pointed ? 'pointed' : ''}"
        @pointerdown=${this.#press}
        @dblclick=${this.#reset}
        @contextmenu=${(event: Event) => event.preventDefault()}
      >
        <span class="title words" part="label">${this.props.label.title}</span>
        <svg aria-hidden="true">
          <path class="cross" part="cross" d=${svgPath(this.#cross({ x, y }))} />
          <path class="aim" d=${aim ? `M${aim.x} ${aim.y}L${x} ${y}` : ''} />
          <circle part="ball" cx=${x} cy=${y} r=${this.#ballRadius} />
        </svg>
        ${AXES.map((axis) => this.#renderSlider(axis))}
      </div>
      ${this.#readoutHeight > 0 ? html`<div class="readout" part="readout" aria-hidden="true">${AXES.map(readout)}</div>` : nothing}
    </div>`;
  }
}
