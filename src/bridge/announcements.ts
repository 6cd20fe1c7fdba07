/** What a run is told as it opens, so that an orchestra which acts only on changes does what the controls show. */

import type { Opening } from '../engine/protocol.ts';
import type { InstrumentState } from '../state/instrument-state.ts';
import { isFileChoice, isPassing, isSwitch, startValue } from '../state/widget-set.ts';

/** Those that can be held against the orchestra's reactions. It must stay free to refuse a file. */
export function holdable({ widgets }: InstrumentState, channels: string[]): string[] {
  return channels.filter((id) => !isFileChoice(widgets.boundTo(id)[0]));
}

/**
 * First the controls that were already away from their defaults, and then those that were set while stopped. A file chosen
 * while stopped comes after what was set before it, so that the orchestra can clear the region of the last sound.
 * `pressed` are left out, since they arrive as actions.
 */
export function announcementsOf(
  store: InstrumentState,
  pressed: { has(channel: string): boolean } = new Set(),
): Pick<Opening, 'pending' | 'announcements'> {
  const { widgets } = store;
  const isKept = (id: string): boolean => !pressed.has(id) && !widgets.boundTo(id).some(isPassing);
  const pending = store.pending.filter(isKept);
  const moved = widgets.channelIds.filter(
    (id) =>
      isKept(id) &&
      !pending.includes(id) &&
      store.outlastsRun(id) &&
      store.value(id) !== startValue(widgets.boundTo(id)[0]!),
  );
  // An orchestra would take the announcement of a switch that nobody has touched for a press.
  const withoutSwitches = (ids: string[]): string[] =>
    ids.filter((id) => widgets.boundTo(id).some((each) => !isSwitch(each)));
  const retrigger = withoutSwitches(moved);
  const lastFile = Math.max(
    0,
    pending.findLastIndex((id) => isFileChoice(widgets.boundTo(id)[0])),
  );
  const later = [pending.slice(0, lastFile), pending.slice(lastFile)].filter((ids) => ids.length > 0);
  const announcements = [
    { retrigger, hold: retrigger.length > 0 ? holdable(store, moved) : [] },
    // An orchestra may answer a control by resetting it, so one is held only against its reactions to the others.
    ...later.map((ids) => ({ retrigger: ids, hold: ids.length > 1 ? holdable(store, withoutSwitches(ids)) : [] })),
  ];
  return { pending, announcements: retrigger.length + later.length > 0 ? announcements : [] };
}
