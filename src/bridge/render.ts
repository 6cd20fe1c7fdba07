/** Checking and rendering with no DOM and no clock, for the command line and for a Worker alike. */

import type { Databases } from '../database/connection.ts';
import type { Gateway } from '../database/gateway/gateway.ts';
import { chooseCsound, type CsoundLoader } from '../engine/choice.ts';
import type { Ending } from '../engine/console/report.ts';
import { Instance } from '../engine/csound/instance.ts';
import type { Sound } from '../engine/files/sound.ts';
import { ENDLESS_SECONDS, MAX_SOUND_SAMPLES } from '../engine/limits.ts';
import { usesDatabases } from '../engine/opcodes/database/mention.ts';
import type { OscEndpoint } from '../engine/opcodes/osc/endpoints.ts';
import { FLUSH_INTERVAL, Performance } from '../engine/performance.ts';
import type { EngineEvent, EngineLink, StartResult } from '../engine/protocol.ts';
import { announcementTime } from '../engine/run-commands.ts';
import type { SilenceFacts } from '../engine/silence/facts.ts';
import { sequenceOf } from '../engine/transport/sequence.ts';
import { csoundCandidates, type CsoundVersion } from '../format/csd/csound-version.ts';
import { hasErrors, type Diagnostic } from '../format/diagnostic.ts';
import { Emitter } from '../format/emitter.ts';
import { stateOf, type FileTree, type Project } from '../format/files/files.ts';
import type { Snapshot } from '../format/files/snapshot.ts';
import { readInstrument } from '../format/instrument.ts';
import type { Instrument } from '../format/model.ts';
import { InstrumentState } from '../state/instrument-state.ts';
import { formatValues, publishValues } from '../state/model-values.ts';
import { EngineSync } from './engine-sync.ts';
import { LONGEST_TAIL, RenderBuffer } from './render-buffer.ts';
import { cuesOf, endedAt, lengthOf, transportOf, type Cue, type Timeline } from './timeline.ts';

/** Plain data, so that it can be posted to a Worker. */
export interface RenderOptions extends Timeline {
  /** The only Csound to try, whatever the text says. */
  csound?: CsoundVersion;
  /** In seconds; by default a clip's length. The render ends sooner if the score does. An endless score needs one. */
  duration?: number;
  /**
   * The seconds to go on for once the notes and the input have ended. With `silence`, which is the default for a clip with
   * no duration, it ends when the sound has died away.
   */
  tail?: number | 'silence';
  /** By default the input's, or else the orchestra's own `sr`, or else 48000. */
  sampleRate?: number;
  /** It is resampled if its rate differs, and followed by silence. */
  input?: Sound;
  /** Repeats the input until the tail. */
  loopInput?: boolean;
  /** The state that it starts from, in place of the project's. */
  state?: Snapshot;
  /** The score that the instrument's program made, when that has been run. */
  score?: string;
  /** Performs without keeping the sound. */
  discard?: boolean;
  /** Gathers what may explain a result that is silent. */
  explain?: boolean;
  /** In place of the limit on the work in one k-cycle, as the time that it takes an ordinary computer. */
  loopLimitMs?: number;
}

/** A render's way to other programs, by OSC. */
export interface RenderNetwork {
  endpoints: readonly OscEndpoint[];
  join(engine: EngineLink): void;
  /** Resolves when it is time to perform what follows this many seconds of sound. */
  keepTime(seconds: number): Promise<void>;
}

export interface RenderHooks {
  /** Without it, an instrument's OSC reaches only itself. */
  network?: RenderNetwork;
  /** Hears the console as it is printed, and the files that the instrument writes. The project itself is not changed. */
  onEvent?: (event: EngineEvent) => void;
  /** Seconds of sound, about ten times a second. */
  onProgress?: (done: number, total: number) => void;
  /** Called in place of that while the compiler, global code or one k-cycle is taking long. */
  onBusy?: () => void;
  /** Is lent the sound in pieces as it is made, and the result then has none of it. The last piece may be empty. */
  onSound?: (piece: Sound) => void;
  /** Aborting rejects the render with the signal's reason. */
  signal?: AbortSignal;
  /** The way to PostgreSQL and MySQL. It is opened only for an instrument that uses databases. */
  openGateway?: () => Gateway<Uint8Array> | Promise<Gateway<Uint8Array>>;
}

export interface RenderResult {
  /** There was no error, from reading the file to the last k-cycle. */
  ok: boolean;
  instrument: Instrument;
  /** The Csound that took it, or else the one whose errors are reported. */
  csound: CsoundVersion;
  diagnostics: Diagnostic[];
  /** The widgets at the end, with the form and any that the orchestra created. */
  widgets: number;
  /** What was performed, even when an error followed; absent when it never started. */
  sound?: Sound;
  /** For `explainSilence`, when `explain` asked for it. */
  facts?: SilenceFacts;
  /** Why it stopped before the duration was up. */
  ending?: Ending;
  /** The score has no end and no duration was given, so nothing was performed. */
  endless?: boolean;
}

const BATCH_MS = 100;
const ENDLESS = 'The score does not end, so the render needs a duration';

/**
 * Sends a timeline's cues as timed commands, a little ahead of the sound, so that links work from what the orchestra has
 * done by then. Returns what sends those that are due before a frame.
 */
function cueSender(
  options: RenderOptions,
  store: InstrumentState,
  sync: EngineSync,
  performance: Performance,
): (end: number) => void {
  const { ksmps, sampleRate } = performance;
  // The first k-cycle fires no trigger, so a control that was moved at time 0 is announced after the run's own opening.
  const announced = announcementTime(performance.run.spec.opening?.announcements.length ?? 0, performance);
  // A time goes to the nearest k-cycle, as a score's does.
  const sampleOf = (cue: Cue): number =>
    'control' in cue && cue.time === 0 && !cue.control.ramp
      ? announced
      : ksmps * Math.ceil((cue.time * sampleRate) / ksmps - 0.5);
  const cues = cuesOf(options).sort((a, b) => sampleOf(a) - sampleOf(b));
  let next = 0;
  return (end) => {
    for (let cue; (cue = cues[next]) && sampleOf(cue) < end; next++) {
      const time = sampleOf(cue);
      if ('command' in cue) sync.send({ ...cue.command, time });
      else if (!cue.control.ramp)
        store.setControl(cue.control.channel, cue.control.value, { time, ...(cue.time === 0 && { retrigger: true }) });
      else {
        const { channel, value, ramp } = cue.control;
        sync.send({
          type: 'automate',
          channel,
          from: Number(value),
          to: ramp.to,
          length: ramp.seconds * sampleRate,
          time,
        });
      }
    }
    sync.flush();
  };
}

/** The seconds before the tail, and the tail. With neither, the score decides. */
function lengthsOf(options: RenderOptions): { body?: number; tail?: RenderOptions['tail'] } {
  const { duration, clip, input, tail = clip && duration === undefined ? 'silence' : undefined } = options;
  if (duration !== undefined || tail === undefined) return { body: duration, tail };
  const heard = input && !options.loopInput ? (input.channels[0]?.length ?? 0) / input.sampleRate : 0;
  const body = Math.max(lengthOf(options), heard);
  return body > 0 || clip ? { body, tail } : {};
}

async function databasesFor(
  project: Project<FileTree>,
  text: string,
  hooks: RenderHooks,
): Promise<Databases | undefined> {
  if (!usesDatabases(text, project.main, project.files)) return undefined;
  const { loadDatabases } = await import('../database/load.ts');
  return loadDatabases((path, bytes) => hooks.onEvent?.({ type: 'file', path, bytes }), await hooks.openGateway?.());
}

/** Whatever is wrong with the instrument comes back in the result. The sound is Csound's own, with no limiter. */
export async function render(
  load: CsoundLoader,
  project: Project<FileTree>,
  options: RenderOptions = {},
  hooks: RenderHooks = {},
): Promise<RenderResult> {
  const instrument = { ...readInstrument(project), score: options.score };
  const store = new InstrumentState(instrument.widgets, project);
  const diagnostics = [...instrument.diagnostics];
  const candidates = options.csound ? [options.csound] : csoundCandidates(instrument);
  let csound = candidates[0]!;
  const result = (more: Partial<RenderResult> = {}): RenderResult => {
    return { ok: !hasErrors(diagnostics), instrument, csound, diagnostics, widgets: store.widgets.size, ...more };
  };
  const refuse = (message: string, more?: Partial<RenderResult>): RenderResult => {
    diagnostics.push({ severity: 'error', line: 0, message });
    return result(more);
  };
  if (hasErrors(diagnostics)) return result();

  const state = options.state ?? stateOf(project);
  if (state) store.restore(state);
  const setAtStart = (): void => {
    for (const { channel, value, time } of options.controls ?? [])
      if (!time) store.setControl(channel, value, { time: 0 });
  };

  const events = new Emitter<EngineEvent>();
  const sync = new EngineSync(store, {
    send: (command) => performance.send(command),
    subscribe: (listener) => events.subscribe(listener),
  });
  const { network } = hooks;
  const { clip } = options;
  const timing = { transport: transportOf(options), clip: clip && sequenceOf(clip) };
  const start = { ...sync.open(setAtStart), ...timing, osc: network?.endpoints };
  // The widgets as the links have left them.
  const spec = { instrument: { ...instrument, widgets: store.widgets.nodes }, files: project.files, ...start };
  const compile = async (version: CsoundVersion): Promise<StartResult & { performance: Performance }> => {
    const performance = new Performance(new Instance(await load(version)), spec, {
      sampleRate: options.sampleRate ?? options.input?.sampleRate,
      loopLimitMs: options.loopLimitMs,
      explain: options.explain,
      onBusy: hooks.onBusy,
      databases: await databasesFor(project, instrument.text, hooks),
    });
    return { performance, ...performance.compile() };
  };
  const chosen = await chooseCsound(candidates, compile, (other) => other.performance.close());
  const performance: Performance = chosen.performance;
  csound = chosen.csound;
  if (chosen.notice !== undefined) performance.run.print(chosen.notice);
  performance.subscribe((event) => {
    if (event.type === 'diagnostic') diagnostics.push(event.diagnostic);
    events.emit(event);
    hooks.onEvent?.(event);
  });

  network?.join(performance);

  let buffer: RenderBuffer;
  let limit: number;
  let facts: SilenceFacts | undefined;
  try {
    diagnostics.push(...chosen.diagnostics);
    const { body, tail } = lengthsOf(options);
    const duration = body === undefined ? undefined : body + (tail === 'silence' ? 0 : (tail ?? 0));
    const scoreLength = hasErrors(diagnostics) ? 0 : performance.scoreLength;
    if (duration === undefined && scoreLength >= ENDLESS_SECONDS) return refuse(ENDLESS, { endless: true });
    diagnostics.push(...performance.start().diagnostics);
    const { sampleRate, outputs, ksmps } = performance;
    sync.started();
    publishValues(store, formatValues(performance));
    const expected = Math.min(duration ?? Infinity, scoreLength);
    const longest = options.discard ? Infinity : Math.floor(MAX_SOUND_SAMPLES / outputs / sampleRate);
    if (!performance.playing) {
      performance.close();
      return result({ ending: performance.ending });
    }
    if (expected > longest) return refuse(`A render of ${outputs} channels at ${sampleRate} Hz can last ${longest} s`);

    const most = tail === 'silence' ? Math.min(longest, body! + LONGEST_TAIL) : duration;
    limit = Math.round((most ?? Math.min(longest, ENDLESS_SECONDS)) * sampleRate);
    const tailStart = tail === undefined ? Infinity : Math.round(body! * sampleRate);
    const stride = Math.ceil(FLUSH_INTERVAL * sampleRate);
    const room = Math.ceil(expected * sampleRate) + stride + 2 * ksmps;
    buffer = new RenderBuffer(performance, room, tailStart, options, hooks.onSound);
    const sendCues = cueSender(tail === undefined ? options : endedAt(options, body!), store, sync, performance);
    const unfinished = (): boolean => performance.playing && buffer.frames < limit;
    while (unfinished()) {
      for (const until = Date.now() + BATCH_MS; unfinished() && Date.now() < until; sync.flush()) {
        const end = Math.min(limit, buffer.frames + stride);
        if (network) await network.keepTime(buffer.frames / sampleRate);
        sendCues(end);
        buffer.perform(end);
        performance.flush();
        if (tail === 'silence' && buffer.hasDiedAway) limit = buffer.soundEnd;
        buffer.handOver(tail === 'silence' ? Math.min(limit, buffer.soundEnd) : limit);
      }
      hooks.onProgress?.(Math.min(buffer.frames / sampleRate, expected), expected);
      if (hooks.signal) await new Promise((resolve) => setTimeout(resolve));
      hooks.signal?.throwIfAborted();
    }
    if (performance.playing && duration === undefined) return refuse(ENDLESS, { endless: true });
    if (performance.playing && tail === 'silence' && !buffer.hasDiedAway) {
      const message = `The sound had not died away after ${LONGEST_TAIL} s, so its tail was cut off there`;
      diagnostics.push({ severity: 'warning', line: 0, message });
    }
    facts = options.explain ? performance.silence.facts : undefined;
  } finally {
    sync.dispose();
    performance.close();
  }
  return result({ sound: buffer.finish(limit), ending: performance.ending, facts });
}

/** Loads, compiles and performs one second. */
export function check(load: CsoundLoader, project: Project<FileTree>, hooks: RenderHooks = {}): Promise<RenderResult> {
  return render(load, project, { duration: 1, discard: true }, hooks);
}
