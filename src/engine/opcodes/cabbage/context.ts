import type { FileTree, Project } from '../../../format/files/files.ts';
import { MAX_WARNINGS } from '../../limits.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { LiveWidgets } from './live-widgets.ts';

/** How often a channel's readers have been told to fire although its value may be the same. */
export interface Retriggers {
  count: number;
}

/** What the Cabbage opcodes of one run share. */
export class CabbageRun {
  readonly run: Run;
  readonly project: Project<FileTree>;
  /** Whether the instrument was written for Cabbage 2, whose opcodes differ in places. */
  readonly legacy: boolean;
  readonly live: LiveWidgets;
  readonly #retriggers = new Map<string, Retriggers>();
  readonly #warned = new Set<string>();

  constructor(run: Run) {
    const { instrument } = run.spec;
    const { channels } = run;
    this.run = run;
    this.project = { main: instrument.path, files: run.files };
    this.legacy = instrument.settings.cabbage2 !== undefined;
    this.live = new LiveWidgets(instrument.widgets, {
      project: this.project,
      legacy: this.legacy,
      readChannel: ({ id, type }) => (type === 'string' ? channels.string(id) : channels.number(id)),
      writeChannel: (channel, value) => channels.set(channel, value),
      emit: (event) => run.emit(event),
      warn: (message) => this.warn(message),
    });
  }

  retriggers(channel: string): Retriggers {
    let retriggers = this.#retriggers.get(channel);
    if (!retriggers) this.#retriggers.set(channel, (retriggers = { count: 0 }));
    return retriggers;
  }

  /** Reports a problem without ending the note. Each `kind` is reported once, and a flood of kinds is cut short. */
  warn(message: string, call?: Call, kind = message): void {
    if (this.#warned.has(kind) || this.#warned.size === MAX_WARNINGS) return;
    this.#warned.add(kind);
    this.run.report('warning', message, call);
  }
}

const runs = new WeakMap<Run, CabbageRun>();

/** The one {@link CabbageRun} of a run, for whichever family asks. */
export function cabbageRun(run: Run): CabbageRun {
  let shared = runs.get(run);
  if (!shared) runs.set(run, (shared = new CabbageRun(run)));
  return shared;
}
