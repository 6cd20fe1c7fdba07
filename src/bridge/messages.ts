/** The messages between an interface and its host. Values are always in a channel's own units, never 0–1. */

import type { Peaks } from '../analysis/peaks.ts';
import type { SignalFrame, SoundRead } from '../engine/protocol.ts';
import type { JsonObject } from '../format/json/json.ts';
import type { ChannelValue, Widget } from '../format/model.ts';
import type { SoundFile } from '../format/regions/table-regions.ts';
import type { Gesture } from '../state/changes.ts';

export type { Gesture };

export interface ControlData {
  channel: string;
  value: ChannelValue;
  /** "complete" when absent. */
  gesture?: Gesture;
}

export interface FileDialogOptions {
  directory?: string;
  filters?: string;
  openAtLastKnownLocation?: boolean;
  mode?: 'file' | 'directory' | 'save';
}

/** From an interface. `obj` and `text` are JSON strings. */
export type UiMessage =
  | ({ command: 'controlData' } & ControlData)
  | { command: 'channelData' | 'midiMessage' | 'fileOpen' | 'openUrl' | 'widgetStateUpdate'; obj: string }
  | { command: 'requestResize'; width: number; height: number }
  | { command: string; text: string };

/** A table or a sound. The same object comes again as more of it arrives. */
export interface TableData {
  /** How many samples it has, of all channels. */
  length: number;
  /** Empty in a preview. */
  samples: Float32Array;
  /** How many of the samples have arrived. */
  loaded: number;
  /** How many sound channels are interleaved. */
  channels: number;
  sampleRate: number;
  /** Its number, unless it is a sound file. */
  table?: number;
  /** The GEN routine that made it, with its sign, and that routine's arguments. */
  gen?: number;
  args?: number[];
  /** The project file that it was read from. */
  file?: SoundFile | undefined;
  /** How GEN01 read a long sound into it, and from what. */
  read?: (SoundRead & { bytes: Uint8Array }) | undefined;
  /** Those of a long sound. A preview has only these, which are whole and can give any sample. */
  peaks?: Peaks | undefined;
  isPreview?: boolean;
}

/** A control, a preset or automation changed a channel. Show it, and never send it back. */
export interface ParameterChange extends Required<ControlData> {
  command: 'parameterChange';
  /** The channel's place among the automatable ones, or -1. */
  paramIdx: number;
}

/** Csound set a channel with `cabbageSetValue`; `id` is the channel. It comes once under each name. */
export interface ValueUpdate {
  command: 'widgetUpdate' | 'updateWidget';
  id: string;
  value: ChannelValue;
}

/** A widget was loaded or its properties changed. It comes once under each name. */
export interface WidgetUpdate {
  command: 'widgetUpdate' | 'updateWidget';
  id: string;
  /** The whole widget, with its current values. */
  readonly widgetJson: string;
}

/** What the built-in widgets get in place of a {@link WidgetUpdate}, to spare them the JSON. */
export interface PropsUpdate {
  command: 'propsUpdate';
  id: string;
  props: Widget;
  patch: JsonObject;
}

export type HostMessage =
  | ParameterChange
  | ValueUpdate
  | WidgetUpdate
  | PropsUpdate
  | { command: 'batchWidgetUpdate'; widgets: { id: string; widgetJson: string }[] }
  | { command: 'channelDataUpdate'; channel: string; value: ChannelValue }
  | { command: 'csoundOutputUpdate'; text: string }
  | { command: 'resizeResponse'; accepted: boolean; width: number; height: number }
  | { command: 'midiFromHost'; statusByte: number; dataByte1: number; dataByte2: number }
  /** For the built-in genTable. `problem` says why there is nothing to draw. */
  | { command: 'tableUpdate'; id: string; tables: readonly (TableData | undefined)[]; problem?: string }
  /** For the built-in genTable: the frame at which each voice is. */
  | { command: 'playheadUpdate'; id: string; frames: readonly number[] }
  /** For the built-in signalDisplay. */
  | { command: 'signalUpdate'; frame: SignalFrame };

export type HostMessageCallback = (message: HostMessage) => void;
