import { css, LitElement, type CSSResultGroup } from 'lit';
import type { Gesture, HostMessage } from '../../src/bridge/messages.ts';
import type { JsonObject } from '../../src/format/json.ts';
import type { ChannelValue, CommonProps } from '../../src/format/model.ts';
import type { WidgetHost } from './host.ts';

/** The tag of a widget type: `rotarySlider` is `<savoy-rotary-slider>`. */
export function tagOf(type: string): string {
  return `savoy-${type.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/**
 * What every widget shares. It sends through `host.cabbage` and is told of changes by `hostMessageCallback`. The stage
 * gives it its place, size, order, visibility and opacity.
 */
export abstract class CabbageWidget<Props extends CommonProps = CommonProps> extends LitElement {
  static override styles: CSSResultGroup = css`
    :host {
      display: block;
      box-sizing: border-box;
      user-select: none;
      -webkit-user-select: none;
      -webkit-tap-highlight-color: transparent;
    }
  `;

  /** The live properties. They change in place, so use {@link propsChanged} to see what changed. */
  props!: Props;
  host!: WidgetHost;
  /** False when the widget, or one that holds it, is not `active`. */
  enabled = true;
  readonly #values = new Map<string, ChannelValue>();

  /** Gives the widget everything that it shows. Called before it is connected, and when it is declared anew. */
  load(props: Props, host: WidgetHost, valueOf: (channel: string) => ChannelValue | undefined): void {
    this.props = props;
    this.host = host;
    for (const { id, range } of props.channels) this.#values.set(id, valueOf(id) ?? range.defaultValue);
    this.propsChanged();
    this.requestUpdate();
  }

  /** Only shows what it is told: answering here would start a loop. */
  hostMessageCallback(message: HostMessage): void {
    if (message.command === 'parameterChange' || message.command === 'channelDataUpdate') {
      this.#show(message.channel, message.value);
    } else if (message.command === 'widgetUpdate' && 'value' in message) {
      this.#show(message.id, message.value);
    } else if (message.command === 'propsUpdate') {
      this.propsChanged(message.patch);
      this.requestUpdate();
    }
  }

  /** The value of the widget's nth channel. */
  protected valueOfChannel(index = 0): ChannelValue | undefined {
    const channel = this.props.channels[index];
    return channel && this.#values.get(channel.id);
  }

  /** Sends a value on the nth channel. The host shows it back, fitted to the range, before this returns. */
  protected send(value: ChannelValue, gesture: Gesture = 'complete', index = 0): void {
    const channel = this.props.channels[index];
    if (channel) this.host.cabbage.sendControlData({ channel: channel.id, value, gesture });
  }

  /** Called with the patch that Csound or a script applied, or with none when everything may have changed. */
  protected propsChanged(_patch?: JsonObject): void {}

  #show(channel: string, value: ChannelValue): void {
    if (this.#values.get(channel) === value) return;
    this.#values.set(channel, value);
    this.requestUpdate();
  }
}
