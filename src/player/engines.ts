import type { GraphOptions } from '../audio/audio-graph.ts';
import { LiveEngine } from '../audio/live-engine.ts';
import { OfflineEngine } from '../audio/offline-engine.ts';

/** A player's Csound hosts. They outlive the projects that it opens. */
export class Engines {
  readonly offline: OfflineEngine;
  readonly live: LiveEngine;
  #disposed = false;

  constructor(options: Partial<GraphOptions> = {}) {
    this.offline = new OfflineEngine(options.urls);
    this.live = new LiveEngine(this.offline, options);
    const prepare = (): void => {
      if (!this.#disposed) this.live.prepare().catch(() => undefined);
    };
    // Loading waits for the first paint. If it fails, Run tries again and reports why.
    requestAnimationFrame(() => setTimeout(prepare));
  }

  dispose(): void {
    this.#disposed = true;
    this.offline.dispose();
    void this.live.dispose();
  }
}
