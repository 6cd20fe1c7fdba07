import type { RunSpec, RunState } from '../../engine/protocol.ts';
import { walk } from '../../format/files/files.ts';
import { equal } from '../../format/json/json.ts';
import type { Instrument } from '../../format/model.ts';

/** All that a run is compiled from. */
export type RunText = Omit<RunSpec, keyof RunState>;

/** A run's text at one moment, to tell later whether what was compiled from it still holds. */
export class TextVersion {
  readonly #instrument: Instrument;
  /** Weak, so that a large sound which has left the project is not kept for this. */
  readonly #files = new Map<string, WeakRef<Uint8Array> | undefined>();

  constructor({ instrument, files }: RunText) {
    this.#instrument = instrument;
    for (const path of walk(files)) {
      const bytes = files.read(path);
      this.#files.set(path, bytes && new WeakRef(bytes));
    }
  }

  /** The rest of an instrument follows from its files, whose bytes are replaced and never changed. */
  matches({ instrument, files }: RunText): boolean {
    const { path, text, score, widgets } = this.#instrument;
    if (instrument.path !== path || instrument.text !== text || instrument.score !== score) return false;
    if (instrument.widgets.length !== widgets.length) return false;
    if (!instrument.widgets.every(({ props }, i) => equal(props, widgets[i]!.props))) return false;
    const paths = [...walk(files)];
    return (
      paths.length === this.#files.size && paths.every((each) => this.#files.get(each)?.deref() === files.read(each))
    );
  }
}
