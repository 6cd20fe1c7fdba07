/** What a Cabbage 2 instrument expects of the window that it plays in. */

import type { Unsubscribe } from '../../format/emitter.ts';
import type { Session } from '../session.ts';
import { InputChannels } from './input-channels.ts';
import { pressPresetButton } from './saving.ts';

export function hostCabbage2(form: HTMLElement, session: Session): Unsubscribe {
  const listening = new AbortController();
  new InputChannels(form, session, listening.signal);
  const { store } = session;
  const unsubscribe = store.events.subscribe((event) => {
    if (event.type !== 'value' || event.value !== 1 || !event.changed || event.origin === 'engine') return;
    const [bound] = store.widgets.boundTo(event.channel);
    if (bound) pressPresetButton(session, bound.widget);
  });
  return () => {
    listening.abort();
    unsubscribe();
  };
}
