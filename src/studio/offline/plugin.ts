import type { Studio } from '../api.ts';

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register('./service-worker.js');
  // A browser that is told to block service workers may answer with nothing.
  if (!registration) return;
  new PerformanceObserver((list) => {
    for (const { name } of list.getEntries().filter((entry) => entry.name.endsWith('.wasm')))
      for (const worker of [registration.installing, registration.waiting, registration.active])
        worker?.postMessage(name);
  }).observe({ type: 'resource', buffered: true });
}

export default function (studio: Studio): void {
  if (!import.meta.env.PROD) return;
  // Private windows and insecure addresses have no service workers, and the studio works without one.
  studio.settled.then(register).catch(() => undefined);
}
