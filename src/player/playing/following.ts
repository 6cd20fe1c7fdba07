import type { ReactiveControllerHost } from 'lit';
import type { Unsubscribe } from '../../format/emitter.ts';

/** Keeps an element's subscriptions for as long as it is in the page. `update` draws it again. */
export function follow(host: ReactiveControllerHost, subscribe: (update: () => void) => Unsubscribe[]): void {
  let subscriptions: Unsubscribe[] = [];
  host.addController({
    hostConnected() {
      subscriptions = subscribe(() => host.requestUpdate());
      host.requestUpdate();
    },
    hostDisconnected() {
      for (const unsubscribe of subscriptions) unsubscribe();
    },
  });
}
