import { stem } from '../../src/format/files/paths.ts';
import type { JsonObject } from '../../src/format/json/json.ts';
import type { Channel, ChannelValue } from '../../src/format/model.ts';
import { isPopulated, type ListProps } from '../../src/format/widgets/lists.ts';
import { clamp } from '../../src/state/range.ts';
import { CabbageWidget } from './widget.ts';

const PAGE = 10;
const STEPS: Record<string, number | undefined> = {
  ArrowUp: -1,
  ArrowLeft: -1,
  ArrowDown: 1,
  ArrowRight: 1,
  PageUp: -PAGE,
  PageDown: PAGE,
  Home: -Infinity,
  End: Infinity,
};

/** A choice among `items`. It sends an index, which the store turns into the item's text for a string channel. */
export abstract class ListWidget<Props extends ListProps> extends CabbageWidget<Props> {
  /** The items as they are shown. */
  protected names: readonly string[] = [];
  #chosen = false;

  /** The chosen item, from 0, or -1 when there is none. */
  protected get index(): number {
    const { items, populate } = this.props;
    const { range } = this.channel;
    const value: ChannelValue = this.read(this.channel);
    if (typeof value === 'string') return items.includes(value) ? items.indexOf(value) : this.names.indexOf(value);
    const untouched = !this.#chosen && value === clamp(range.defaultValue, range.min, range.max);
    const index = Math.round(value - range.min);
    return (untouched && populate.defaultLabel !== '') || items[index] === undefined ? -1 : index;
  }

  /** What is shown while no item is chosen. A kept text may be an item that the orchestra has yet to add. */
  protected get placeholder(): string {
    const { items, populate } = this.props;
    if (isPopulated(this.props)) return items.length === 0 ? populate.labelWhenEmpty : populate.defaultLabel;
    const value: ChannelValue = this.read(this.channel);
    return typeof value === 'string' && value !== '' ? value : populate.defaultLabel;
  }

  protected override propsChanged(_patch?: JsonObject): void {
    const { items, populate } = this.props;
    this.names =
      isPopulated(this.props) && populate.values === 'paths' && !populate.fullFileAndPath
        ? items.map(stem)
        : [...items];
  }

  protected choose(index: number): void {
    if (this.props.items[index] === undefined) return;
    this.#chosen = true;
    const channels: Channel[] = [this.channel, ...this.ownChannels.slice(1)];
    for (const channel of channels) this.write(channel, channel.range.min + index);
    this.requestUpdate();
  }

  /** Moves the choice with the arrow, page, Home and End keys. */
  protected stepByKey(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.choose(clamp(this.index + step, 0, this.names.length - 1));
  }
}
