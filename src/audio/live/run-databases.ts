import type { Visit } from '../../database/scripts/visit.ts';
import type { DatabaseLease } from '../databases/database-host.ts';

/** Commits are saved during a slow query too, so by then they have been. */
const SAVE_PATIENCE_MS = 3_000;

/** The databases of one live engine's runs, as they pass from each to the next. */
export class RunDatabases {
  /** Of the run that is playing. */
  lease: DatabaseLease | undefined;
  /** Of the latest run that had databases, even if it has ended or never started. */
  visited: DatabaseLease | undefined;
  /** The last commits of the runs that have ended. */
  saving: Promise<unknown> = Promise.resolve();
  readonly #visitThread: (visit: Visit) => Promise<unknown> | undefined;

  /** `visitThread` asks the audio thread, for databases that are there. */
  constructor(visitThread: (visit: Visit) => Promise<unknown> | undefined) {
    this.#visitThread = visitThread;
  }

  async visit(visit: Visit): Promise<unknown> {
    const lease = this.visited;
    return lease && (lease.visit?.(visit) ?? this.#visitThread(visit));
  }

  async save(): Promise<void> {
    const patience = new Promise((resolve) => setTimeout(resolve, SAVE_PATIENCE_MS));
    await Promise.race([this.visit(['save']).catch(() => undefined), patience]);
  }

  closeLease(): void {
    const { lease } = this;
    this.lease = undefined;
    if (lease) this.saving = Promise.all([this.saving, lease.close()]).then(() => undefined);
  }
}
