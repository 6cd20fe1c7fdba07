import { css, LitElement, type CSSResultGroup, type PropertyValues } from 'lit';
import type { Gesture, HostMessage } from '../../src/bridge/messages.ts';
import { isObject, type JsonObject } from '../../src/format/json/json.ts';
import type { Channel, ChannelValue, CommonProps } from '../../src/format/model.ts';
import type { WidgetHost } from './host.ts';
import type { Look } from './look.ts';
import { tracedStyles, type Sketch, type Tracer } from './motion/tracer.ts';
import { Pacer } from './pacer.ts';
import { PointerChannels } from './pointer-channels.ts';
import { ownTag } from './tags.ts';

/** The tag of a widget type: `rotarySlider` is `<savoy-rotary-slider>`. */
export function tagOf(type: string): string {
  return ownTag(`savoy-${type.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`);
}

/** Stands in when every channel reports the pointer, so that the control still moves. */
const NO_CHANNEL: Channel = {
  id: '',
  event: 'valueChanged',
  type: 'number',
  range: { min: 0, max: 1, defaultValue: 0, skew: 1, increment: 0.001 },
};

const pacer = new Pacer((callback) => requestAnimationFrame(callback));

/**
 * What every widget shares. It sends through `host.cabbage` and is told of changes by `hostMessageCallback`. The stage
 * gives it its place, size, order, visibility and opacity.
 *
 * @fires {CustomEvent} savoy-change - It sent a value; `detail` is `{channel, value, gesture}`. It bubbles.
 * @cssprop --savoy-focus-color - The ring around what has the keyboard focus.
 * @cssprop --savoy-focus-edge-color - The line outside that ring.
 */
export abstract class CabbageWidget<Props extends CommonProps = CommonProps> extends LitElement {
  static override styles: CSSResultGroup = css`
    :host {
      display: block;
      box-sizing: border-box;
      user-select: none;
      -webkit-user-select: none;
      -webkit-tap-highlight-color: transparent;
      contain: size layout style;
      /* Hinting would make small text wider than it was measured. */
      text-rendering: geometricPrecision;
      --focus: #fff;
      --focus-edge: #000c;
    }
    * {
      box-sizing: border-box;
    }
    /* With no theme it is light inside dark, so that the ring shows on a form of any colour. */
    :focus-visible {
      outline: 2px solid var(--savoy-focus-color, var(--focus));
      outline-offset: 0;
      box-shadow: 0 0 0 3px var(--savoy-focus-edge-color, var(--focus-edge));
    }
    ${tracedStyles}
  `;

  /** The live properties. They change in place, so use {@link propsChanged} to see what changed. */
  props!: Props;
  host!: WidgetHost;
  /** False when the widget, or one that holds it, is not `active`. */
  enabled = true;
  #valueOf: (channel: string) => ChannelValue | undefined = () => undefined;
  /** Values that the instrument's state does not have: what a script has shown it, or its own when it has no channel. */
  readonly #shown = new Map<string, ChannelValue>();
  #pointer: PointerChannels | undefined;
  #look: Look = {};
  #lookIsStale = true;
  /** Whether it has properties that no render has shown yet, and that a sketch would not. */
  #isPatched = false;

  /** Gives the widget everything that it shows. It reads its values through `valueOf` as it draws. */
  load(props: Props, host: WidgetHost, valueOf: (channel: string) => ChannelValue | undefined): void {
    this.props = props;
    this.host = host;
    this.#valueOf = valueOf;
    for (const { id } of props.channels) this.#shown.delete(id);
    this.propsChanged();
    this.refresh();
  }

  /** Draws it anew, with its pictures as the project now has them. */
  refresh(): void {
    this.#lookIsStale = true;
    this.requestUpdate();
  }

  /** Only shows what it is told: answering here would start a loop. */
  hostMessageCallback(message: HostMessage): void {
    if (message.command === 'parameterChange' || message.command === 'channelDataUpdate') {
      this.#show(message.channel, message.value, 'gesture' in message ? message.gesture : undefined);
    } else if (message.command === 'widgetUpdate' && 'value' in message) {
      this.#keep(message.id, message.value);
      this.redraw();
    } else if (message.command === 'propsUpdate') {
      this.#lookIsStale = true;
      this.propsChanged(message.patch);
      if (this.isMovement(message.patch)) return this.redraw();
      this.#isPatched = true;
      this.host.motion?.release(this, true);
      pacer.redraw(this);
    }
  }

  /** Shows values that have changed, which need not take a render. */
  redraw(): void {
    if (!this.host.motion?.moved(this)) pacer.redraw(this);
  }

  /** Hands its moving parts to the form's canvas, if it can. @internal */
  sketch(tracer: Tracer): Sketch | undefined {
    const sketch = this.#isPatched || this.isUpdatePending ? undefined : this.trace(tracer);
    if (sketch) pacer.forget(this);
    return sketch;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#pointer?.release();
  }

  /** The value of any channel of the instrument. */
  valueNamed(channel: string): ChannelValue | undefined {
    return this.#valueOf(channel);
  }

  /** The channels that carry the widget's own value. The others report the pointer. */
  protected get ownChannels(): Channel[] {
    return this.props.channels.filter(({ event }) => event === 'valueChanged');
  }

  /** The first of {@link ownChannels}. */
  protected get channel(): Channel {
    return this.ownChannels[0] ?? NO_CHANNEL;
  }

  /** What a screen reader calls it: its own words, else the channel's label, else an id. */
  protected nameFrom(words = '', { id, label }: Channel = this.channel): string {
    const written = isObject(label) ? label.name : label;
    return words.trim() || (typeof written === 'string' && written.trim()) || id || this.props.id;
  }

  protected read(channel: Channel): ChannelValue {
    return this.#shown.get(channel.id) ?? this.#valueOf(channel.id) ?? channel.range.defaultValue;
  }

  protected readNumber(channel: Channel): number {
    return Number(this.read(channel)) || 0;
  }

  /** The host shows the value back, fitted to the range, before this returns. */
  protected write({ id }: Channel, value: ChannelValue, gesture: Gesture = 'complete'): void {
    if (id === '') this.#show(id, value);
    else {
      this.host.cabbage.sendControlData({ channel: id, value, gesture });
      const detail = { channel: id, value: this.#valueOf(id) ?? value, gesture };
      this.dispatchEvent(new CustomEvent('savoy-change', { detail, bubbles: true, composed: true }));
    }
  }

  /** The value of the widget's nth channel. */
  protected valueOfChannel(index = 0): ChannelValue | undefined {
    const channel = this.props.channels[index];
    return channel && this.read(channel);
  }

  /** Sends a value on the nth channel. */
  protected send(value: ChannelValue, gesture: Gesture = 'complete', index = 0): void {
    const channel = this.props.channels[index];
    if (channel) this.write(channel, value, gesture);
  }

  /** Called with the patch that Csound or a script applied, or with none when everything may have changed. */
  protected propsChanged(_patch?: JsonObject): void {}

  /** The CSS variables that follow from the properties. A change of value does not work them out again. */
  protected look(): Look {
    return {};
  }

  /** Traces every part that a value moves, and any part that lies over one. Its sketch also sets the ARIA values. */
  protected trace(_tracer: Tracer): Sketch | undefined {
    return undefined;
  }

  /** Whether a patch changes only what its sketch draws. */
  protected isMovement(_patch: JsonObject): boolean {
    return false;
  }

  /** Reads its elements as they would be with another value. */
  protected showing<T>(value: ChannelValue, read: () => T): T {
    const { id } = this.channel;
    const before = this.#shown.get(id);
    const render = (shown: ChannelValue | undefined): void => {
      if (shown === undefined) this.#shown.delete(id);
      else this.#shown.set(id, shown);
      this.requestUpdate();
      this.performUpdate();
      for (const animation of this.shadowRoot!.getAnimations()) animation.finish();
    };
    try {
      render(value);
      return read();
    } finally {
      render(before);
    }
  }

  protected override update(changed: PropertyValues): void {
    this.#isPatched = false;
    this.host.motion?.release(this);
    if (this.#lookIsStale) {
      this.#lookIsStale = false;
      const { focusColor } = this.props.style;
      this.#applyLook({ ...(focusColor && { focus: focusColor, 'focus-edge': '#0000' }), ...this.look() });
      this.#watchPointer();
    }
    if (!this.enabled) this.#pointer?.release();
    super.update(changed);
  }

  #applyLook(look: Look): void {
    for (const [name, value] of Object.entries(look)) {
      if (value === this.#look[name]) continue;
      this.style.setProperty(`--${name}`, typeof value === 'number' ? `${value}px` : value);
    }
    for (const name of Object.keys(this.#look)) if (!(name in look)) this.style.removeProperty(`--${name}`);
    this.#look = look;
  }

  #watchPointer(): void {
    const own = this.ownChannels;
    const channels = this.props.channels.filter((each) => each.event !== 'valueChanged' && !own.includes(each));
    if (channels.length > 0) this.#pointer ??= new PointerChannels(this, (...change) => this.write(...change));
    this.#pointer?.watch(channels);
  }

  #show(channel: string, value: ChannelValue, gesture?: Gesture): void {
    this.#keep(channel, value);
    if (this.host.motion?.moved(this)) return;
    // A gesture may take many steps in one frame, and each is on its way to the engine meanwhile.
    if (gesture === 'value') pacer.redrawNext(this);
    else this.requestUpdate();
  }

  #keep(channel: string, value: ChannelValue): void {
    if (this.#valueOf(channel) === value) this.#shown.delete(channel);
    else this.#shown.set(channel, value);
  }
}
