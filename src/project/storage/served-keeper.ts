import type { Unsubscribe } from '../../format/emitter.ts';
import { isWithin } from '../file-operations.ts';
import type { FileMap, Keeper, OutsideChange } from './autosave.ts';
import type { Disk, DiskChange } from './disk.ts';

/** Keeps a project in the folder that `savoy serve` opened. */
export class ServedKeeper implements Keeper {
  readonly #disk: Disk;
  readonly #waiting = new Map<string, DiskChange>();

  constructor(disk: Disk) {
    this.#disk = disk;
    disk.changes.subscribe((change) => this.#waiting.set(change.path, change));
  }

  get outage(): string | undefined {
    return this.#disk.outage;
  }

  async save(files: FileMap, changed: readonly string[]): Promise<boolean> {
    const written = changed.filter((path) => files.has(path));
    const folded = written.map((path) => path.toLowerCase());
    // A moved file is written before its old copy goes, unless that copy is in the way on a disk that ignores case.
    const inTheWay = (path: string): boolean => folded.some((other) => isWithin(other, path) || isWithin(path, other));
    const removed = changed.filter((path) => !files.has(path));
    for (const path of new Set([...removed.filter((each) => inTheWay(each.toLowerCase())), ...written, ...removed])) {
      if ((await this.#disk.write(path, files.get(path))) === 'conflict') return false;
      this.#waiting.delete(path);
    }
    return true;
  }

  fetch(): Promise<OutsideChange[]> {
    const changes = [...this.#waiting.values()].map((change) => ({
      ...change,
      accept: () => {
        change.accept();
        if (this.#waiting.get(change.path) === change) this.#waiting.delete(change.path);
      },
    }));
    return Promise.resolve(changes);
  }

  watch(listener: () => void): Unsubscribe {
    const subscriptions = [this.#disk.changes.subscribe(listener), this.#disk.outages.subscribe(listener)];
    return () => subscriptions.forEach((unsubscribe) => unsubscribe());
  }

  close(): void {
    this.#disk.close();
  }
}
