import { html, nothing, type CSSResultGroup, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { Gesture } from '../../src/bridge/messages.ts';
import type { Channel, CommonProps } from '../../src/format/model.ts';
import type { Unit } from '../../src/format/widgets/parts.ts';
import { clamp, positionOf, quantise, travelOf, valueAt, type Travel } from '../../src/state/range.ts';
import { formatInUnit, typedValues } from '../../src/state/units.ts';
import { drag, type DragStep } from './drag.ts';
import { boxStyles } from './look.ts';
import { together, type Stroke } from './motion/pen.ts';
import type { Tracer } from './motion/tracer.ts';
import { fromKuiml, keyedValue, notched, withoutAffixes, type Keystroke } from './slider-keys.ts';
import { sliderStyles } from './slider-styles.ts';
import { bubbleStyles, ValueBubble } from './value-bubble.ts';
import { CabbageWidget } from './widget.ts';

/** A trackpad scrolls in crumbs; this many pixels of them make one notch. */
const NOTCH_PIXELS = 24;

export type SliderProps = CommonProps & {
  popup: boolean;
  popupPrefix?: string;
  popupPostfix?: string;
  label: { text: string };
  valueFormat: string;
  unit: Unit;
  shortcuts?: 'cabbage' | 'kuiml';
  cursor?: string;
};

/**
 * What every slider does: gestures, keys, the wheel, reset and typed entry. A subclass draws it and says what a drag
 * means. Each of `thumbs` is a channel; {@link position}, {@link valueFor} and {@link format} are the only ways between
 * its value, its travel and its text.
 *
 * @csspart value - The value as text.
 * @csspart label - Its name.
 * @csspart entry - The field in which a value is typed.
 * @csspart bubble - The value that `popup` shows under the pointer.
 * @cssprop [--savoy-popup-background=#15181d] - Behind the value bubble and the field for typing.
 * @cssprop [--savoy-popup-color=#f2f4f7] - Their text.
 * @cssprop [--savoy-error-color=#ff6b5e] - The ring around a typed value that is refused.
 */
export abstract class SliderWidget<Props extends SliderProps> extends CabbageWidget<Props> {
  static override styles: CSSResultGroup = [CabbageWidget.styles, boxStyles, bubbleStyles, sliderStyles];

  /** The thumb whose value is being typed, and the text it started with. */
  @state() private entry: { thumb: number; text: string; refused?: boolean } | undefined;
  /** The channel of each thumb. */
  protected thumbs: readonly Channel[] = [];
  readonly #drags = new Map<number, () => void>();
  /** New properties bring a new list of thumbs. */
  #travels: { thumbs: readonly Channel[]; each: Travel[] } | undefined;
  #scrolled = 0;

  constructor() {
    super();
    new ValueBubble(this, () => (this.props.popup && !this.entry ? this.#bubbleText : undefined));
    this.addEventListener('wheel', (event) => this.#wheel(event), { passive: false });
    this.addEventListener('contextmenu', (event) => this.#isKuiml && this.takes(event) && event.preventDefault());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const cancel of this.#drags.values()) cancel();
  }

  /** Whether a pointer has hold of it. */
  get held(): boolean {
    return this.#drags.size > 0;
  }

  protected abstract get affixes(): { prefix: string; postfix: string };

  /** Some files mark a slider's own channel as a drag. */
  protected override get ownChannels(): Channel[] {
    const own = super.ownChannels;
    return own.length > 0 ? own : this.props.channels.filter(({ event }) => event.startsWith('mouseDrag')).slice(0, 2);
  }

  /** Whether an arrow key or the wheel moves it by one step, rather than by a share of its travel. */
  protected isFine(event: Keystroke | WheelEvent): boolean {
    return event.shiftKey;
  }

  protected override propsChanged(): void {
    this.thumbs = [this.channel];
  }

  protected value(thumb = 0): number {
    return this.readNumber(this.thumbs[thumb]!);
  }

  protected travel(thumb = 0): Travel {
    const { thumbs, props } = this;
    if (this.#travels?.thumbs !== thumbs) this.#travels = { thumbs, each: thumbs.map((one) => travelOf(props, one)) };
    return this.#travels.each[thumb]!;
  }

  protected position(thumb = 0): number {
    return positionOf(this.value(thumb), this.travel(thumb));
  }

  protected valueFor(position: number, thumb = 0): number {
    return valueAt(position, this.travel(thumb));
  }

  protected format(value: number, thumb = 0): string {
    const { prefix, postfix } = this.affixes;
    return `${prefix}${this.#inUnit(value, thumb, this.props.valueFormat)}${postfix}`;
  }

  protected get valueText(): string {
    return this.thumbs.map((_, thumb) => this.format(this.value(thumb), thumb)).join(' – ');
  }

  /** The texts at both ends of the range, and between them where a unit scales, for making room. */
  protected get extremeTexts(): string[] {
    const { min, max } = this.thumbs[0]!.range;
    const between = this.props.unit === 'none' ? [] : [0.01, 0.25, 0.5, 0.75].map((at) => this.valueFor(at));
    return [min, max, ...between].map((value) => this.format(value));
  }

  /** Whether a pointer is over a part that can be grabbed. */
  protected takes(_event: MouseEvent): boolean {
    return true;
  }

  /** The thumb that a pointer means. */
  protected thumbAt(_event: MouseEvent): number {
    return 0;
  }

  /** The lowest and highest values that a thumb may take. */
  protected limits(thumb: number): [number, number] {
    const { min, max } = this.thumbs[thumb]!.range;
    return [min, max];
  }

  protected thumbName(_thumb: number): string {
    return this.nameFrom(this.props.label.text);
  }

  protected move(thumb: number, value: number, gesture: Gesture = 'complete'): void {
    const channel = this.thumbs[thumb]!;
    const allowed = clamp(value, ...this.limits(thumb));
    if (gesture === 'value' && quantise(allowed, channel.range) === this.value(thumb)) return;
    this.write(channel, allowed, gesture);
    // Further value channels follow the slider's travel, each over its own range.
    for (const other of this.ownChannels.slice(this.thumbs.length)) {
      this.write(other, valueAt(this.position(), other.range), gesture);
    }
  }

  /** Runs one gesture, from a first value and through the values that `next` gives for each step of the pointer. */
  protected dragThumb(press: PointerEvent, thumb: number, first: number, next: (step: DragStep) => number): void {
    if (this.#drags.has(thumb) || !this.takes(press)) return;
    if (this.#isKuiml && (press.button === 2 || press.altKey)) return this.reset(press);
    if (press.button !== 0) return;
    // Without this the browser would move the focus to whatever is under the pointer.
    press.preventDefault();
    this.#focus(thumb, true);
    this.move(thumb, first, 'begin');
    const cancel = drag(this, press, {
      move: (step) => (this.enabled ? this.move(thumb, next(step), 'value') : cancel()),
      end: () => {
        this.#drags.delete(thumb);
        this.move(thumb, this.value(thumb), 'end');
        this.requestUpdate();
      },
    });
    this.#drags.set(thumb, cancel);
    this.requestUpdate();
  }

  /** A drag that turns it, over `pixels` of movement up or to the right. */
  protected turnBy(press: PointerEvent, pixels: number, orientation: 'vertical' | 'horizontal'): void {
    let position = this.position();
    this.dragThumb(press, 0, this.value(), ({ by }) => {
      position = clamp(position + (orientation === 'vertical' ? -by.y : by.x) / Math.max(1, pixels), 0, 1);
      return this.valueFor(position);
    });
  }

  protected doubleClicked(event: MouseEvent): void {
    if (!this.takes(event)) return;
    if (this.#isKuiml && !event.altKey) this.openEntry(this.thumbAt(event));
    else this.reset(event);
  }

  protected reset(event: MouseEvent): void {
    const thumb = this.thumbAt(event);
    this.move(thumb, this.thumbs[thumb]!.range.defaultValue);
  }

  protected openEntry(thumb = 0, typed?: string): void {
    this.entry = { thumb, text: typed ?? this.#inUnit(this.value(thumb), thumb) };
    // At once, so that the next key is not lost and a phone shows its keyboard.
    this.performUpdate();
    const input = this.renderRoot.querySelector('input');
    input?.focus({ preventScroll: true });
    if (typed === undefined) input?.select();
  }

  /** The element that screen readers and keys know as the slider. */
  protected renderGrip(thumb = 0, { role = 'slider', vertical = false, style = {} } = {}): TemplateResult {
    const { min, max } = this.thumbs[thumb]!.range;
    const value = this.value(thumb);
    const { cursor = 'auto' } = this.props;
    return html`<div
      class="grip"
      role=${role}
      style=${styleMap({ ...style, cursor: cursor === 'auto' ? undefined : cursor })}
      tabindex=${this.enabled ? 0 : nothing}
      aria-label=${this.thumbName(thumb)}
      aria-disabled=${!this.enabled}
      aria-orientation=${vertical ? 'vertical' : nothing}
      aria-valuemin=${Math.min(min, max)}
      aria-valuemax=${Math.max(min, max)}
      aria-valuenow=${value}
      aria-valuetext=${this.format(value, thumb).trim()}
      @keydown=${this.#key}
      @blur=${this.#unpoint}
    ></div>`;
  }

  /** A thumb's value as text, which a click makes editable. Screen readers have it from the grip. */
  protected renderValue(thumb = 0): TemplateResult {
    const text = this.format(this.value(thumb), thumb);
    return html`<span class="value" part="value" data-thumb=${thumb} aria-hidden="true" @click=${this.#edit}
      >${text}</span
    >`;
  }

  /** Traces the values' texts, in the parts that `selector` finds, and keeps the grips' values up to date. */
  protected traceValues(tracer: Tracer, selector = '.value'): () => Stroke {
    const grips = this.#grips;
    const texts = tracer.all(selector).map((element) => tracer.text(element));
    return () => {
      const shown = grips.map((grip, thumb) => {
        const value = this.value(thumb);
        const text = this.format(value, thumb);
        tracer.announce(grip, 'aria-valuenow', String(value));
        tracer.announce(grip, 'aria-valuetext', text.trim());
        return text;
      });
      return together(texts.map((text, thumb) => text(shown[thumb])));
    };
  }

  protected renderEntry(): TemplateResult | undefined {
    const { entry } = this;
    if (!entry || !this.enabled) return undefined;
    const limits = this.limits(entry.thumb);
    const isPlain = this.props.unit === 'none';
    const [low, high] = limits.map((limit) => (isPlain ? limit : this.#inUnit(limit, entry.thumb)));
    return html`<input
      part="entry"
      inputmode=${Math.min(...limits) < 0 || !isPlain ? 'text' : 'decimal'}
      autocomplete="off"
      data-thumb=${entry.thumb}
      aria-label="${this.thumbName(entry.thumb)}, from ${low} to ${high}"
      aria-invalid=${entry.refused ?? false}
      title="From ${low} to ${high}"
      .value=${entry.text}
      @keydown=${this.#entryKey}
      @blur=${this.#entryLeft}
    />`;
  }

  #inUnit(value: number, thumb: number, format = ''): string {
    return formatInUnit(value, this.thumbs[thumb]!.range, this.props.unit, format);
  }

  get #bubbleText(): string {
    const { popupPrefix = '', popupPostfix = '', valueFormat } = this.props;
    if (popupPrefix + popupPostfix === '') return this.valueText;
    const values = this.thumbs.map((_, thumb) => this.#inUnit(this.value(thumb), thumb, valueFormat));
    return `${popupPrefix}${values.join(' – ')}${popupPostfix}`;
  }

  get #isKuiml(): boolean {
    return this.props.shortcuts === 'kuiml';
  }

  get #grips(): HTMLElement[] {
    return [...this.renderRoot.querySelectorAll<HTMLElement>('.grip')];
  }

  /** Focus that a pointer gave shows no ring until a key is used. */
  #focus(thumb: number, pointed = false): void {
    const grip = this.#grips[thumb];
    grip?.focus({ preventScroll: true });
    grip?.classList.toggle('pointed', pointed);
  }

  #edit({ target }: Event): void {
    this.openEntry(Number((target as HTMLElement).dataset.thumb));
  }

  #unpoint({ target }: Event): void {
    (target as HTMLElement).classList.remove('pointed');
  }

  #key(event: KeyboardEvent): void {
    if (!this.enabled) return;
    const thumb = this.#grips.indexOf(event.target as HTMLElement);
    const stroke = this.#isKuiml ? fromKuiml(event) : event;
    const value = keyedValue(stroke, this.value(thumb), this.travel(thumb), this.isFine(stroke));
    const types = !event.ctrlKey && !event.metaKey && !event.altKey && /^([\d.-]|Enter)$/.test(stroke.key);
    if (value !== undefined) this.move(thumb, value);
    else if (types) this.openEntry(thumb, stroke.key === 'Enter' ? undefined : stroke.key);
    else return;
    event.preventDefault();
    this.#unpoint(event);
  }

  #wheel(event: WheelEvent): void {
    // With Ctrl it is a zoom. With Shift, browsers turn the wheel sideways.
    if (event.ctrlKey || event.metaKey || !this.takes(event)) return;
    event.preventDefault();
    const sideways = event.shiftKey ? -event.deltaX : event.deltaX;
    this.#scrolled += (-event.deltaY || sideways) * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : NOTCH_PIXELS);
    if (Math.abs(this.#scrolled) < NOTCH_PIXELS) return;
    const thumb = this.thumbAt(event);
    this.move(thumb, notched(this.value(thumb), Math.sign(this.#scrolled), this.travel(thumb), this.isFine(event)));
    this.#scrolled = 0;
  }

  #entryKey(event: KeyboardEvent): void {
    const { entry } = this;
    if (!entry || event.ctrlKey || event.metaKey || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    event.preventDefault();
    event.stopPropagation();
    const input = event.target as HTMLInputElement;
    if (event.key === 'Enter' && !this.#commit(entry.thumb, input.value)) {
      this.entry = { ...entry, refused: true };
      return input.select();
    }
    this.entry = undefined;
    this.#focus(entry.thumb);
  }

  #entryLeft({ target }: Event): void {
    const { entry } = this;
    const { value } = target as HTMLInputElement;
    this.entry = undefined;
    if (entry && this.enabled && value !== this.#inUnit(this.value(entry.thumb), entry.thumb)) {
      this.#commit(entry.thumb, value);
    }
  }

  /** Takes a typed number if it is in range. */
  #commit(thumb: number, typed: string): boolean {
    const { range } = this.thumbs[thumb]!;
    const { unit } = this.props;
    const bare = withoutAffixes(typed, this.affixes.prefix, this.affixes.postfix);
    const value = typedValues(bare, range, unit, this.value(thumb)).find((meant) => {
      const nearest = clamp(meant, ...this.limits(thumb));
      // A limit that the readout has rounded can be typed as it reads.
      return nearest === meant || (unit !== 'none' && this.#inUnit(nearest, thumb) === this.#inUnit(meant, thumb));
    });
    // A readout is rounded, so one that is entered as it stands must not move the value.
    const isRounded = unit !== 'none' && bare === this.#inUnit(this.value(thumb), thumb);
    if (value !== undefined && !isRounded) this.move(thumb, value);
    return value !== undefined;
  }
}
