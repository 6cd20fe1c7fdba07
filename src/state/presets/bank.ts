import type { ChannelValue } from '../../format/model.ts';
import type { StateChanges } from './state-file.ts';

export interface Preset extends StateChanges {
  /** Values for widgets that do not exist now, which the orchestra may yet create. */
  awaited: [channel: string, value: ChannelValue][];
}

/** A place in the project where presets are kept. A method that throws has changed nothing. */
export interface Bank {
  /** True when controls that a preset does not mention return to their defaults. */
  readonly whole: boolean;
  /** Whether a change to this file can change the names. */
  holds(path: string): boolean;
  names(): string[];
  /** The project file that holds a preset. */
  pathOf(name: string): string | undefined;
  read(name: string): Preset;
  /** Stores the controls. What `basedOn` holds for widgets that do not exist now is carried over. */
  write(name: string, basedOn?: string): void;
  rename(name: string, to: string): void;
  remove(name: string): void;
}
