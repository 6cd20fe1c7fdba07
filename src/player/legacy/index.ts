/** What a Cabbage 2 instrument expects of the window that it plays in. */

import type { Unsubscribe } from '../../format/emitter.ts';
import type { ChannelValue, Widget } from '../../format/model.ts';
import type { Session } from '../session.ts';
import { InputChannels } from './input-channels.ts';
import { pressPresetButton } from './saving.ts';

/** Whoever lays the form out hears this. Its `detail` is the scale. */
export const ZOOM_EVENT = 'savoy-zoom';

function askForZoom(form: HTMLElement, { items, indexOffset }: Widget, value: ChannelValue): void {
  const item = typeof value === 'string' ? value : [items].flat()[value - Number(indexOffset)];
  const detail = typeof item === 'string' ? parseFloat(item) / 100 : NaN;
  if (detail >= 0.25 && detail <= 4) form.dispatchEvent(new CustomEvent(ZOOM_EVENT, { detail, composed: true }));
}

export function hostCabbage2(form: HTMLElement, session: Session): Unsubscribe {
  const listening = new AbortController();
  new InputChannels(form, session, listening.signal);
  const { store } = session;
  const unsubscribe = store.events.subscribe((event) => {
    if (event.type !== 'value' || event.value === event.before || event.origin === 'engine') return;
    const widget = store.widgets.boundTo(event.channel)[0]?.widget;
    if (widget?.zoomMenu) askForZoom(form, widget, event.value);
    else if (widget && event.value === 1) pressPresetButton(session, widget);
  });
  return () => {
    listening.abort();
    unsubscribe();
  };
}
