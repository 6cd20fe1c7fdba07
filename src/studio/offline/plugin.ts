/** Long enough for the first example and the engine to load before the rest of the site is stored. */
const AFTER_MS = 1000;

export default function (): void {
  if (!import.meta.env.PROD) return;
  setTimeout(() => {
    // Private windows and insecure addresses have no service workers, and the studio works without one.
    void (async () => navigator.serviceWorker.register('./service-worker.js'))().catch(() => undefined);
  }, AFTER_MS);
}
