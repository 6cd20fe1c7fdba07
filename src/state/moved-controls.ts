/** The controls that are away from their starting values, as a bundle or a stored project keeps them. */

import type { ControlValues } from '../format/files/files.ts';
import type { ChannelValue } from '../format/model.ts';
import type { InstrumentState } from './instrument-state.ts';
import { isPassing, startValue } from './widget-set.ts';

/** A channel's starting value, when its control is one whose place is worth keeping. */
export function keptStart(store: InstrumentState, channel: string): ChannelValue | undefined {
  const [bound] = store.widgets.boundTo(channel);
  return bound?.widget.persistence.session && !isPassing(bound) ? startValue(bound) : undefined;
}

export function movedControls(store: InstrumentState): ControlValues {
  const moved = store.widgets.channelIds.flatMap((channel) => {
    const [start, value] = [keptStart(store, channel), store.value(channel)!];
    return start === undefined || value === start ? [] : [[channel, value] as const];
  });
  return [...store.waiting, ...moved];
}

/** Controls that the orchestra has yet to create get their values once they exist. */
export function restoreControls(store: InstrumentState, controls: ControlValues = []): void {
  for (const [channel, value] of controls) {
    if (keptStart(store, channel) === undefined) continue;
    // A number must fit today's range. A name is only written, since choosing a preset would undo the other controls.
    if (typeof value === 'number' || store.widgets.boundTo(channel)[0]!.channel.type === 'number')
      store.setControl(channel, value);
    else store.write(channel, value);
  }
  store.keepForLater(controls.filter(([channel]) => store.widgets.boundTo(channel).length === 0));
}
