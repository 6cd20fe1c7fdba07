import { WorkerLink } from '../../audio/offline/offline-engine.ts';
import { Watchdog } from '../../audio/threads/watchdog.ts';
import { STALLED } from '../../engine/limits.ts';
import { CSOUND_URLS } from '../../engine/wasm/load.ts';
import type { PlainTrial } from '../../project/export/plain-trial.ts';
import type { TrialApi } from './trial-worker.ts';
import workerUrl from './trial-worker.ts?shared-worker';

/** Tries a plain Csound export in a Worker of its own, so that neither the page nor Run waits for it. */
export const tryInWorker: PlainTrial = async (version, { main, files }) => {
  const link = new WorkerLink<TrialApi, unknown>(workerUrl, CSOUND_URLS, 'module');
  let watchdog: Watchdog | undefined;
  link.remote.notices.subscribe(() => watchdog?.heard());
  try {
    link.mirror.sync(files);
    await link.supply.give(version);
    watchdog = new Watchdog(() => link.end(new Error(STALLED)));
    return await link.remote.call('play', [version, main]);
  } finally {
    watchdog?.stop();
    link.end();
  }
};
