import type { Unsubscribe } from '../../format/emitter.ts';
import type { ParameterStore } from '../../params/store.ts';
import { isPassing, startValue } from '../../params/widget-set.ts';
import type { StoredControl } from '../../project/store.ts';

/**
 * Puts controls back where the user left them, and reports their places whenever the user has moved one, as a plug-in
 * host does for its project. A control whose starting value has since been edited starts from that.
 */
export function keepControls(
  store: ParameterStore,
  stored: readonly StoredControl[],
  changed: (controls: StoredControl[]) => void,
): Unsubscribe {
  const startOf = (channel: string): StoredControl['start'] | undefined => {
    const [bound] = store.widgets.boundTo(channel);
    return bound?.widget.persistence.session && !isPassing(bound) ? startValue(bound) : undefined;
  };
  const restored = stored.filter(({ channel, start }) => startOf(channel) === start);
  for (const { channel, value } of restored) {
    // A number must fit today's range. A name is only written, since choosing a preset would undo the other controls.
    if (typeof value === 'number') store.setControl(channel, value);
    else store.write(channel, value);
  }

  const awaited = stored.filter(({ channel }) => store.widgets.boundTo(channel).length === 0);
  store.keepForLater(awaited.map(({ channel, value }) => [channel, value]));

  /** With the starting value last seen, which a widget that the orchestra creates lacks until it exists again. */
  const moved = new Map([...restored, ...awaited].map(({ channel, start }) => [channel, start]));
  const report = (): void =>
    changed(
      [...moved].flatMap(([channel, lastStart]) => {
        const waiting = store.waiting.get(channel);
        const [start, value] = waiting === undefined ? [startOf(channel), store.value(channel)] : [lastStart, waiting];
        return start === undefined || value === undefined || value === start ? [] : { channel, value, start };
      }),
    );
  return store.events.subscribe((event) => {
    if (event.origin === 'engine') return;
    if (event.type === 'state') report();
    const start = event.type === 'value' ? startOf(event.channel) : undefined;
    if (event.type !== 'value' || start === undefined) return;
    moved.set(event.channel, start);
    // Links can write without end, so only a finished gesture or a chosen file asks for a save.
    const byUser = event.origin !== 'host' || event.retrigger;
    // Radio groups and links follow the control within the same task.
    if (byUser && (event.gesture === 'end' || event.gesture === 'complete')) queueMicrotask(report);
  });
}
