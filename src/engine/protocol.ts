/** What goes into and comes out of a running engine. All of it is plain data, the same in every host. */

import type { Diagnostic } from '../format/diagnostic.ts';
import type { Unsubscribe } from '../format/emitter.ts';
import type { FileTree } from '../format/files/files.ts';
import type { DrawnTable } from '../format/files/snapshot.ts';
import type { Json, JsonObject } from '../format/json/json.ts';
import type { ChannelValue, Instrument, WidgetNode } from '../format/model.ts';
import type { TransportChange } from '../format/transport.ts';
import type { Printed } from './console/chatter.ts';
import type { EvaluateCommand, EvaluatedEvent } from './evaluation/commands.ts';
import type { OscEndpoint } from './opcodes/osc/endpoints.ts';
import type { ProbeEvent, ProbeRequest } from './opcodes/probes/messages.ts';
import type { SilenceCommand, SilenceEvent } from './silence/facts.ts';
import type { Sequence } from './transport/sequence.ts';

export type ChannelWrite = readonly [channel: string, value: ChannelValue];

/** What a run is told as it opens, beyond the values that it starts from. */
export interface Opening {
  /** Channels that were set while stopped. If the orchestra's start overwrites one, its announcement puts it back. */
  pending: string[];
  /** Made one after another, each once the orchestra has reacted to the last. */
  announcements: { retrigger: string[]; hold: string[] }[];
  /** Presses and notes that were waiting for the orchestra, each with its time after the first. */
  actions: { command: EngineCommand; seconds: number }[];
}

/** The instrument's state, as a run receives it. A run may be compiled before it has this, so it is read from `start` on. */
export interface RunState {
  /** Written before the orchestra's global code: every widget channel, and any that the host supplies. */
  values: ChannelWrite[];
  tables?: readonly DrawnTable[];
  opening?: Opening;
  /** Where the host lets OSC use the network. */
  osc?: readonly OscEndpoint[];
  /** By default it plays from the start, at 120 beats a minute in 4/4. */
  transport?: TransportChange;
  clip?: Sequence;
}

/** Everything that one run starts from. */
export interface RunSpec extends RunState {
  instrument: Instrument;
  files: FileTree;
}

/** Commands take effect between two k-cycles. */
export type EngineCommand = Order & {
  /** A sample of the performance: it takes effect in the k-cycle that holds it. Without one, in order and at once. */
  time?: number;
  /** The same in seconds on the host's clock, which is the audio context's when live. */
  at?: number;
  /** Counts up, and comes back in `applied`. */
  serial?: number;
};

type Order =
  /**
   * All the values arrive in one k-cycle. Readers of a channel in `retrigger` fire even if its value is unchanged. The
   * channels in `hold` keep their values for a moment, whatever the orchestra writes to them in reaction.
   */
  | { type: 'channels'; values: ChannelWrite[]; retrigger: string[]; hold?: string[] }
  | { type: 'midi'; status: number; data1: number; data2: number }
  /**
   * Moves a control as a hand would, with its range and links, but beside the engine. Over `length` samples it goes evenly
   * from `from`, or from where it is. The values come back in `automated`.
   */
  | { type: 'automate'; channel: string; to: number; from?: number; length?: number }
  /** A hand holds a control, or has let go. Meanwhile automation leaves it alone. */
  | { type: 'touch'; channel: string; held: boolean }
  | { type: 'transport'; change: TransportChange }
  | { type: 'clip'; clip: Sequence | undefined }
  | SilenceCommand
  | EvaluateCommand
  /** Ends every note that MIDI started and resets the pedals. */
  | { type: 'panic' }
  /** The interface changed a widget's properties. */
  | { type: 'widget'; id: string; patch: JsonObject }
  /** The interface was edited while running; these replace the declared widgets. */
  | { type: 'widgets'; widgets: WidgetNode[] }
  /** A project file changed, or was removed. */
  | { type: 'file'; path: string; bytes: Uint8Array | undefined }
  /** Says which variables to follow, in `probed` events, and whether to send `voices`. */
  | ({ type: 'probes' } & ProbeRequest)
  /** Asks for a table's samples, which come back as `tableSlice` events. */
  | { type: 'readTable'; table: number }
  /** Samples outside the table are ignored, except that the index after the last one is the guard point. */
  | { type: 'writeTable'; table: number; offset: number; samples: Float64Array }
  /** OSC packets from other instruments or from the network, as a `BatchReader` reads them. */
  | { type: 'osc'; batch: Uint8Array }
  /** Starts or stops the `channelList` events. */
  | { type: 'watchChannels'; on: boolean };

/** A run of a table's samples. The slices of one reading come in order from offset 0; a new reading starts again at 0. */
export interface TableSlice {
  table: number;
  /** The length of the whole table; 0 when it does not exist. */
  length: number;
  /** How many sound channels are interleaved in it, and their rate: the file's for GEN01, else the orchestra's. */
  channels: number;
  sampleRate: number;
  offset: number;
  samples: Float32Array;
  /** On the first slice: the GEN routine as written, such as -7, and for GEN05 and GEN07 its arguments. */
  gen?: number;
  args?: number[];
  /** On the first slice: the project file that GEN01 read. */
  path?: string;
  /** On the first slice: how a long sound was read, if the table still holds that. */
  read?: SoundRead;
  /** A table that can be drawn on comes in one slice, with its exact samples. */
  drawable?: DrawnTable;
}

/** How GEN01 reads a project file, from which the page can work out the table for itself. */
export interface SoundRead {
  table: number;
  path: string;
  /** 1 rescales the table, and -1 multiplies the sound by `fullScale`. */
  gen: number;
  fullScale: number;
  /** The table's length, or 0 where the sound decides it. */
  size: number;
  /** The guard point is the sound's next sample, and not a copy of its first. */
  hasOwnGuard: boolean;
  /** In seconds. */
  skip: number;
  /** From 1, or 0 for all of them. */
  channel: number;
}

/** One frame of a signal given to `display` or `dispfft`. */
export interface SignalFrame {
  /** The variable's name in the orchestra. */
  variable: string;
  kind: 'waveform' | 'spectrum';
  sampleRate: number;
  /** Samples scaled to ±1, or magnitudes from 0 Hz to half the rate. */
  samples: Float32Array;
}

/** Where the transport was at a time on the host's clock. */
export interface Position {
  playing: boolean;
  beat: number;
  tempo: number;
  time: number;
}

export type EndReason = 'score' | 'exit' | 'error' | 'hang';

/** Value and property events are coalesced: about one batch a frame, in which the last write wins. */
export type EngineEvent =
  | ({ type: 'console' } & Printed)
  | { type: 'diagnostic'; diagnostic: Diagnostic }
  /** The values and tables that follow were read after the command with this serial had taken effect. */
  | { type: 'applied'; serial: number }
  /** From `cabbageSetValue`, or from a command that had a time. */
  | { type: 'values'; values: ChannelWrite[] }
  /** What ramps and lanes have moved, with the channels that links moved after them. */
  | { type: 'automated'; values: ChannelWrite[] }
  /** The clip has pressed or released a key since the last frame. Its velocity is then 0. */
  | { type: 'played'; status: number; key: number; velocity: number }
  /** Sent whenever the position could no longer be worked out from the last one. */
  | ({ type: 'position' } & Position)
  /** From `cabbageSet`; each patch is in current spellings. */
  | { type: 'patches'; patches: (readonly [id: string, patch: JsonObject])[] }
  | SilenceEvent
  | EvaluatedEvent
  /** From `cabbageCreate`. */
  | { type: 'created'; widgets: WidgetNode[] }
  /** `cabbageLoadState` has finished; its values and patches came just before. */
  | { type: 'stateLoaded' }
  /** From `cabbageSendMessage`. */
  | { type: 'message'; message: Json }
  | { type: 'tableSlice'; slice: TableSlice }
  /** GEN01 is starting on a long sound. A live host sends this at once, ahead of all that waits for the flush. */
  | { type: 'soundRead'; read: SoundRead }
  /** From `cabbageSetPlayhead`: the frame at which each voice is on a genTable. The last has none. */
  | { type: 'playheads'; id: string; frames: number[] }
  | { type: 'signal'; frame: SignalFrame }
  | ProbeEvent
  /** The instrument wrote or removed a project file. Databases arrive this way too, after a commit. */
  | { type: 'file'; path: string; bytes: Uint8Array | undefined }
  /** `time` is when it was played, in seconds: of the audio context when live, and otherwise of the performance. */
  | { type: 'midi'; status: number; data1: number; data2: number; time: number }
  /** The OSC packets that were sent since the last flush. */
  | { type: 'osc'; batch: Uint8Array }
  /** All the ports on which the run now listens for OSC. */
  | { type: 'oscPorts'; ports: number[] }
  | { type: 'channelList'; values: ChannelWrite[] }
  /** The host has something to tell the user that is no fault of the instrument, such as why there is no sound. */
  | { type: 'notice'; message: string }
  /** The performance stopped by itself. `message` tells the user why. */
  | { type: 'ended'; reason: EndReason; message: string };

/** Whether a run began, and what compiling and global code had to say. */
export interface StartResult {
  ok: boolean;
  diagnostics: Diagnostic[];
}

/** One end of a running engine, wherever it is hosted. */
export interface EngineLink {
  send(command: EngineCommand): void;
  subscribe(listener: (event: EngineEvent) => void): Unsubscribe;
}
