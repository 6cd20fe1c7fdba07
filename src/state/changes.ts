/** What a change of the instrument's state says about itself. */

import type { DrawnTable, Scope } from '../format/files/snapshot.ts';
import type { JsonObject } from '../format/json/json.ts';
import type { ChannelValue, Widget } from '../format/model.ts';

export type Gesture = 'begin' | 'value' | 'end' | 'complete';

/**
 * Who made a change, which is never sent back there. An object stands for something that a user works: an interface, a
 * MIDI mapping, the presets or the history. `text` is an edit, and `preview` is for the screen alone.
 */
export type Origin = 'engine' | 'host' | 'text' | 'preview' | object;

export interface Change {
  origin: Origin;
  /** The origin of the change that this one follows from, through a link, a radio group or a restore. */
  cause: Origin;
  gesture: Gesture;
  /** The sample of the performance at which Csound is to have it. By default that is at once. */
  time?: number;
}

export interface WriteOptions extends Partial<Change> {
  /** Csound's triggers fire even when the value is the same, as they must when one file is chosen twice. */
  retrigger?: boolean;
  /** For a channel that has no widget: the narrowest scope that holds it. By default that is `preset`. */
  scope?: Scope | 'none';
}

/** A widget's id or a channel has another name. One widget may have had the name for both. */
export interface Renaming {
  from: string;
  to: string;
  widget: boolean;
  channel: boolean;
}

/** What a channel's value becomes once files have been renamed or moved. */
export type FollowValue = (channel: string, value: ChannelValue) => ChannelValue;

export type StateEvent =
  | ({ type: 'value'; channel: string; value: ChannelValue; before?: ChannelValue; retrigger: boolean } & Change)
  | { type: 'patch'; widget: Widget; patch: JsonObject; origin: Origin }
  /** A table that can be drawn on has changed. With no `now`, what it holds is unknown until the next run. */
  | {
      type: 'table';
      table: number;
      now?: DrawnTable;
      before?: DrawnTable;
      drawn?: Float64Array;
      offset: number;
      origin: Origin;
    }
  /** Widgets were added, removed or declared anew. */
  | { type: 'widgets'; origin: Origin }
  | ({ type: 'rename'; origin: Origin } & Renaming)
  /** Files have moved. The values that name them change next, for the screen alone. */
  | { type: 'moved'; follow: FollowValue; origin: Origin }
  | { type: 'preset'; before: string | undefined; origin: Origin }
  /**
   * A snapshot was restored; its changes came just before. `channels` are those that it named. With `needsRun`, it took
   * away something that only a new run can do without, such as a chosen sound.
   */
  | { type: 'restored'; channels: string[]; needsRun: boolean; problem?: string; origin: Origin };
