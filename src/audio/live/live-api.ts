/** What the page asks of the audio thread, and what it hears back. */

import type { Visit } from '../../database/scripts/visit.ts';
import type { EngineCommand, EngineEvent, RunState, StartResult } from '../../engine/protocol.ts';
import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import type { ChannelValue, Instrument } from '../../format/model.ts';
import type { DatabaseTicket } from '../databases/database-ticket.ts';
import type { ThreadApi } from '../threads/engine-thread.ts';

export interface LiveRequest {
  csound: CsoundVersion;
  instrument: Instrument;
  /** Without it, the run goes no further than its compile until `start`. */
  state?: RunState;
  ticket?: DatabaseTicket;
  /** No one has asked for it yet. With `readsSounds`, those of its genTables are read as soon as it has compiled. */
  ahead?: { readsSounds: boolean };
  /** The run that is playing leaves too little of the thread for a long crossfade. */
  hurry?: boolean;
}

export interface LiveFormat {
  csound: CsoundVersion;
  sampleRate: number;
  ksmps: number;
  inputs: number;
  outputs: number;
}

export interface LiveStatus {
  /** The share of the time that the engine was working, from 0; above 1 it cannot keep up. */
  load: number;
  /** Gaps in the sound since the run began. */
  dropouts: number;
  /** The limiter has turned the sound down since the last status. */
  limiting: boolean;
}

export type LiveNotice = { events: EngineEvent[] } | { status: LiveStatus } | { busy: true };

export type LiveResult = StartResult & { format?: LiveFormat; needsTrial?: true };

export const NEEDS_TRIAL: LiveResult = { ok: false, diagnostics: [], needsTrial: true };

/** How far the next run has come. Once it has `compiled`, its global code is next, which may open databases. */
export type Progress = 'compiling' | 'compiled' | 'ready';

/** The commonest command, a control's move, as plain values: nested objects take a third longer to cross threads. */
export type LoneWrite = [channel: string, value: ChannelValue, serial: number];

export function loneWrite(command: EngineCommand): LoneWrite | undefined {
  if (command.type !== 'channels' || command.values.length !== 1 || command.retrigger.length > 0) return undefined;
  const { values, serial, hold, time, at } = command;
  return serial === undefined || (hold ?? time ?? at) !== undefined
    ? undefined
    : [values[0]![0], values[0]![1], serial];
}

export interface LiveApi extends ThreadApi {
  warm(version: CsoundVersion): void;
  rehearse(request: LiveRequest): Promise<void>;
  run(request: LiveRequest): Promise<LiveResult>;
  prepare(request: LiveRequest): Promise<void>;
  advance(): Promise<Progress>;
  runUntried(request: LiveRequest): Promise<LiveResult>;
  start(state: RunState): Promise<LiveResult>;
  retire(): void;
  takeOver(): Promise<LiveResult>;
  discard(): void;
  command(command: EngineCommand): void;
  write(...write: LoneWrite): void;
  visitDatabases(visit: Visit): unknown;
  setSpeed(speed: number): void;
  stop(): void;
  dispose(): void;
}
