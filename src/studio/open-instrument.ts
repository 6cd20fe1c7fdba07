/** All that the studio may do with an open instrument. It is the studio's only way to a player's session. */

import type { AudioInput } from '../audio/devices/audio-input.ts';
import type { MidiDevices } from '../audio/devices/midi-devices.ts';
import type { LiveEngine } from '../audio/live/live-engine.ts';
import type { OfflineEngine } from '../audio/offline/offline-engine.ts';
import type { Bridge } from '../bridge/bridge.ts';
import type { RunningText } from '../bridge/headless-session.ts';
import type { Transport } from '../bridge/transport.ts';
import type { GatewayAddress } from '../database/gateway/http-gateway.ts';
import type { Visitor } from '../database/scripts/visit.ts';
import type { EngineLink } from '../engine/protocol.ts';
import type { ProgramRunner } from '../format/csd/score-program.ts';
import type { Diagnostic } from '../format/diagnostic.ts';
import type { Unsubscribe } from '../format/emitter.ts';
import type { Project } from '../format/files/files.ts';
import type { ChannelValue, Instrument } from '../format/model.ts';
import type { SavoyPlayer } from '../player/player.ts';
import type { PlayState, Session } from '../player/session.ts';
import type { ControlHistory } from '../state/control-history.ts';
import type { InstrumentState } from '../state/instrument-state.ts';
import type { MidiMap } from '../state/midi-map.ts';
import type { Presets } from '../state/presets/presets.ts';

export type { PlayState, SessionEvent as InstrumentEvent } from '../player/session.ts';

/** Read, move and follow the widgets and their channels, or take and restore a snapshot of them. */
export type Controls = Pick<
  InstrumentState,
  'widgets' | 'declared' | 'value' | 'setControl' | 'write' | 'patch' | 'events' | 'capture' | 'restore' | 'followFiles'
>;

/** Listen to the sound, route it elsewhere, change its speed, and see how the audio thread copes. */
export type LiveAudio = Pick<
  LiveEngine,
  'context' | 'input' | 'output' | 'speakers' | 'divert' | 'setSpeed' | 'wake' | 'format' | 'status' | 'statusChanges'
>;

/**
 * There is a new one for each project that is opened, so comparing two says whether a project is still open. Its
 * `audio`, `csound`, devices and gateway belong to the player, and carry on from one project to the next.
 */
export interface OpenInstrument {
  readonly project: Project;
  /** What its text says now. */
  readonly model: Instrument;
  readonly state: PlayState;
  /** All that the latest Run has reported. */
  readonly diagnostics: readonly Diagnostic[];
  /** Drops what has been reported of code that has since been replaced. */
  forgetDiagnostics(test: (diagnostic: Diagnostic) => boolean): void;
  /** Whether a Run has been asked for since the last Stop. That run may have failed, or ended by itself. */
  readonly isWanted: boolean;
  /** What the run that is playing was compiled from. It is a new object for each run. */
  readonly running: RunningText | undefined;
  /** Commands to the run that is playing, and its events. Controls and notes have their own ways, below. */
  readonly link: EngineLink;

  readonly controls: Controls;
  readonly presets: Presets;
  /** Undo and redo of the controls, which is apart from that of the text. */
  readonly history: ControlHistory;
  readonly midiMap: MidiMap;
  /** Plays notes and other MIDI messages, and hears those that anyone plays. */
  readonly notes: Pick<Bridge, 'sendMidi' | 'watchMidi'>;
  readonly transport: Transport;
  /** Ends every note, on the MIDI output too. */
  panic(): void;

  readonly audio: LiveAudio;
  readonly audioInput: AudioInput;
  readonly midiDevices: MidiDevices;
  /** Work that Csound does in the background, whether or not the instrument plays. */
  readonly csound: Pick<OfflineEngine, 'compile' | 'tryEvaluation' | 'decodeSound' | 'render' | 'opcodes'>;
  /** Runs the program that a score names. It is set when a local server offers that. */
  runProgram: ProgramRunner | undefined;

  readonly databases: {
    /** Asks something of those that the latest run opened. */
    readonly visit: Visitor;
    /** Resolves once what the instrument has committed is in the project. */
    save(): Promise<void>;
    /** Lets runs and renders reach PostgreSQL and MySQL. */
    useGateway(gateway: GatewayAddress): void;
  };

  /** What the genTable with this id is showing. */
  shownTables: Bridge['tablesOf'];
  /** An address for a picture, by the name that the instrument would use for it. */
  pictureUrl(name: string): string | undefined;
  /** Lists all of Csound's channels, again and again. That costs the audio thread time, and serves one listener. */
  watchChannels(listener: (values: Iterable<readonly [string, ChannelValue]>) => void): Unsubscribe;
  /** Whether a change to a file, by its origin, was made by the orchestra. */
  isOrchestra(origin: unknown): boolean;
}

const opened = new WeakMap<Session, OpenInstrument>();

/** The instrument that a player has open: the one on the stage, or one of the mixer's. */
export function instrumentIn({ session }: SavoyPlayer): OpenInstrument | undefined {
  if (session && !opened.has(session)) opened.set(session, narrow(session));
  return session && opened.get(session);
}

function narrow(session: Session): OpenInstrument {
  const { project, store, presets, midiMap, bridge } = session;
  const { live, offline, input, midi } = session.engines;
  return {
    project,
    get model() {
      return session.instrument;
    },
    get state() {
      return session.state;
    },
    get diagnostics() {
      return session.diagnostics;
    },
    forgetDiagnostics: (test) => session.forgetDiagnostics(test),
    get isWanted() {
      return session.isWanted;
    },
    get running() {
      return session.running;
    },
    link: live,
    controls: store,
    presets,
    history: session.model.history,
    midiMap,
    notes: bridge,
    transport: session.transport,
    panic: () => session.panic(),
    audio: live,
    audioInput: input,
    midiDevices: midi,
    csound: offline,
    get runProgram() {
      return session.runProgram;
    },
    set runProgram(run) {
      session.runProgram = run;
    },
    databases: {
      visit: live.visitDatabases,
      save: () => live.saveDatabases(),
      useGateway: (gateway) => (live.gateway = offline.gateway = gateway),
    },
    shownTables: (id) => bridge.tablesOf(id),
    pictureUrl: (name) => session.media.url(name),
    watchChannels(listener) {
      const unsubscribe = live.subscribe((event) => event.type === 'channelList' && listener(event.values));
      live.send({ type: 'watchChannels', on: true });
      return () => {
        live.send({ type: 'watchChannels', on: false });
        unsubscribe();
      };
    },
    isOrchestra: (origin) => origin === live,
  };
}
