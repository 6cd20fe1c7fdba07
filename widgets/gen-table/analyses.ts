import type { AnalysisOptions } from '../../src/analysis/analyser.ts';
import type { Features } from '../../src/analysis/vamp/extraction.ts';
import type { TableData } from '../../src/bridge/messages.ts';
import { messageOf } from '../../src/format/diagnostic.ts';

/** The output that regions snap to and are sliced at. */
export const ONSETS = 'slicepoints:onsets';

export interface Analysis {
  features?: Features;
  /** From 0 to 1 while it is under way. */
  progress?: number;
  problem?: string;
}

interface Job extends Analysis {
  samples: Float32Array;
  settings: string;
  stop: AbortController;
}

/** The analyses that one genTable wants, kept in step with its table. The plugins load when the first is asked for. */
export class Analyses {
  readonly #jobs = new Map<string, Job>();
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  get(name: string): Analysis | undefined {
    return this.#jobs.get(name);
  }

  get all(): Analysis[] {
    return [...this.#jobs.values()];
  }

  /** Starts what is missing or out of date, and stops what is no longer wanted. */
  want(names: readonly string[], table: TableData | undefined, parameters: AnalysisOptions['parameters']): void {
    const whole = table?.loaded === table?.length ? table : undefined;
    for (const [name, job] of this.#jobs) {
      if (whole && names.includes(name)) continue;
      job.stop.abort();
      this.#jobs.delete(name);
    }
    if (!whole) return;
    const settings = names.length > 0 ? JSON.stringify(parameters) : '';
    for (const name of names) {
      const old = this.#jobs.get(name);
      if (old?.samples === whole.samples && old.settings === settings) continue;
      old?.stop.abort();
      // The old result stands in while a parameter is being adjusted or the table redrawn.
      const features = old?.samples.length === whole.samples.length ? old.features : undefined;
      const job: Job = { samples: whole.samples, settings, stop: new AbortController(), progress: 0, features };
      this.#jobs.set(name, job);
      void this.#run(job, name, whole, parameters);
    }
  }

  async #run(job: Job, name: string, table: TableData, parameters: AnalysisOptions['parameters']): Promise<void> {
    const report = (news: Analysis): void => {
      Object.assign(job, news);
      if (!job.stop.signal.aborted) this.#changed();
    };
    try {
      const { analyse } = await import('../../src/analysis/analyser.ts');
      const onProgress = (progress: number): void => report({ progress });
      const features = await analyse(table, name, { parameters, onProgress, signal: job.stop.signal });
      report({ features, progress: undefined });
    } catch (error) {
      report({ features: undefined, progress: undefined, problem: messageOf(error) });
    }
  }
}
