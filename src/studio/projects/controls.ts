import type { Unsubscribe } from '../../format/emitter.ts';
import type { StoredControl } from '../../project/storage/store.ts';
import type { InstrumentState } from '../../state/instrument-state.ts';
import { keptStart, restoreControls } from '../../state/moved-controls.ts';

/**
 * Puts controls back where the user left them, and reports their places whenever the user has moved one, as a plug-in
 * host does for its project. A control whose starting value has since been edited starts from that.
 */
export function keepControls(
  store: InstrumentState,
  stored: readonly StoredControl[],
  changed: (controls: StoredControl[]) => void,
): Unsubscribe {
  const startOf = (channel: string): StoredControl['start'] => keptStart(store, channel);
  const restored = stored.filter(
    ({ channel, start }) =>
      start === undefined || start === startOf(channel) || store.widgets.boundTo(channel).length === 0,
  );
  restoreControls(
    store,
    restored.map(({ channel, value }) => [channel, value]),
  );

  /** With the starting value last seen, which a widget that the orchestra creates lacks until it exists again. */
  const moved = new Map(restored.map(({ channel, start }) => [channel, start]));
  const report = (): void =>
    changed(
      [...moved].flatMap(([channel, lastStart]) => {
        const waiting = store.waiting.get(channel);
        if (waiting !== undefined) return waiting === lastStart ? [] : { channel, value: waiting, start: lastStart };
        const [start, value] = [startOf(channel), store.value(channel)];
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
