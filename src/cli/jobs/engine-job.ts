/** A check or a render, as it is carried out in the engine's thread. */

import { render, type RenderOptions } from '../../bridge/render.ts';
import type { TimedControl } from '../../bridge/timeline.ts';
import { withChatter } from '../../engine/console/chatter.ts';
import { RunFiles } from '../../engine/files/run-files.ts';
import { decodeSound, separateChannels, type Sound } from '../../engine/files/sound.ts';
import type { OscEndpoint } from '../../engine/opcodes/osc/endpoints.ts';
import { loadCsound } from '../../engine/wasm/load.ts';
import { csoundCandidates, type CsoundVersion } from '../../format/csd/csound-version.ts';
import { generateScore } from '../../format/csd/score-program.ts';
import { hasErrors, messageOf, type Diagnostic } from '../../format/diagnostic.ts';
import { readInstrument } from '../../format/instrument.ts';
import { Folder } from '../files/folder.ts';
import { openProject, readInput } from '../files/open-project.ts';
import { RecentFiles } from '../files/recent-files.ts';
import type { AllowedHost } from '../gateway/hosts.ts';
import { ThreadGateway } from '../gateway/thread-gateway.ts';
import type { UdpRenderNetwork } from '../osc/render-network.ts';
import { DatabaseClaims } from './database-claims.ts';
import { programRunner } from './score-programs.ts';
import { silenceWarnings } from './silence-warnings.ts';
import { resolveControls, startingState, strayLanes } from './starting-values.ts';

/** Plain data, since it is posted to another thread. */
export interface Job {
  file: string;
  /** The project's folder, when that is not the file's own. */
  root?: string;
  options: Pick<RenderOptions, 'csound' | 'duration' | 'tail' | 'sampleRate' | 'notes' | 'clip' | 'transport'>;
  /** Their values are still the text that was typed. */
  controls?: TimedControl[];
  preset?: string;
  input?: string;
  /** The programs that a score may run. */
  programs?: readonly string[];
  /** The database servers that it may reach. */
  hosts?: readonly AllowedHost[];
  /** Where OSC may use the network. With any, the sound is made no faster than it would play. */
  osc?: readonly OscEndpoint[];
  /** Without this it is a check, which keeps neither the sound nor the files that the instrument writes. */
  isRender?: boolean;
  /** Prints Csound's chatter too. */
  verbose?: boolean;
}

export interface Outcome {
  diagnostics: Diagnostic[];
  widgets: number;
  /** Absent when the file could not be opened. */
  csound?: CsoundVersion;
  /** The score has no end, and no duration was given. */
  endless?: boolean;
  /** The performance reached its end, and the listener has had all of its sound. */
  isWhole?: boolean;
}

export interface JobListener {
  print(lines: string[]): void;
  progress(done: number, total: number): void;
  /** The next piece of a render's sound, which is lent only for the call. */
  sound?: (piece: Sound) => void;
  /** It is still at work on something long. */
  busy?: () => void;
}

function keep(
  written: ReadonlyMap<string, Uint8Array | undefined>,
  main: string,
  folder: DatabaseClaims,
): Diagnostic[] {
  return [...written].flatMap(([path, bytes]) => {
    try {
      if (path === main) throw new Error('it is the instrument itself');
      folder.write(path, bytes);
      return [];
    } catch (error) {
      return { severity: 'error', line: 0, message: `The change to "${path}" was not kept: ${messageOf(error)}` };
    }
  });
}

/** Rejects when a render is refused a database that it changes. Nothing is saved then. */
export async function carryOut(job: Job, listener: JobListener): Promise<Outcome> {
  const opened = openProject(job.file, job.root);
  const claims = job.isRender && opened.files instanceof Folder ? new DatabaseClaims(opened.files) : undefined;
  const network = job.osc?.length
    ? new (await import('../osc/render-network.ts')).UdpRenderNetwork(job.osc, listener.print)
    : undefined;
  try {
    const outcome = await perform(job, opened, claims, network, listener);
    for (const message of (await network?.close()) ?? [])
      outcome.diagnostics.push({ severity: 'warning', line: 0, message });
    return outcome;
  } finally {
    await network?.close();
    claims?.release();
  }
}

async function perform(
  { options, controls = [], preset, input, programs = [], hosts = [], isRender = false, verbose }: Job,
  opened: ReturnType<typeof openProject>,
  claims: DatabaseClaims | undefined,
  network: UdpRenderNetwork | undefined,
  listener: JobListener,
): Promise<Outcome> {
  const project = { ...opened, files: new RunFiles(new RecentFiles(claims ?? opened.files), () => undefined) };
  const diagnostics: Diagnostic[] = [];
  const state = startingState(project, preset).capture('all');
  const resolved = resolveControls(controls, project, opened.files, diagnostics);
  const instrument = readInstrument(project);
  if (options.clip) diagnostics.push(...strayLanes(options.clip, instrument, project));
  const expected = options.csound ?? csoundCandidates(instrument)[0]!;
  const made = await generateScore(
    instrument.text,
    programRunner(opened, { allowed: programs, print: listener.print }),
  );
  diagnostics.push(...made.diagnostics);
  if (hasErrors(made.diagnostics)) return { diagnostics, widgets: instrument.widgets.length, csound: expected };
  const sound =
    input === undefined
      ? undefined
      : separateChannels(decodeSound(await loadCsound(expected), readInput(input), input));
  const written = new Map<string, Uint8Array | undefined>();
  const refusal = new AbortController();
  const noteWrite = (path: string, bytes: Uint8Array | undefined): void => {
    written.set(path, bytes);
    try {
      if (!refusal.signal.aborted) claims?.claim(path, bytes);
    } catch (cause) {
      refusal.abort(new Error(`the render was stopped, and nothing was saved: ${messageOf(cause)}`, { cause }));
    }
  };
  const result = await render(
    loadCsound,
    project,
    { ...options, state, controls: resolved, score: made.score, input: sound, discard: !isRender, explain: isRender },
    {
      onProgress(done, total) {
        listener.progress(done, total);
        refusal.signal.throwIfAborted();
      },
      onSound: listener.sound,
      onBusy: listener.busy,
      network,
      openGateway: () => new ThreadGateway(hosts),
      onEvent(event) {
        if (event.type === 'console')
          listener.print(verbose ? withChatter(event).map(({ text }) => text) : event.lines);
        if (event.type === 'file' && isRender) noteWrite(event.path, event.bytes);
      },
    },
  );
  refusal.signal.throwIfAborted();
  diagnostics.push(...result.diagnostics, ...silenceWarnings(result, project.files, isRender));
  if (claims) diagnostics.push(...keep(written, opened.main, claims));

  const { ending, widgets, csound, endless } = result;
  const isBroken = ending?.reason === 'error' || ending?.reason === 'hang';
  if (ending?.reason === 'exit') listener.print([ending.message]);
  return {
    diagnostics,
    widgets,
    csound,
    endless,
    isWhole: result.sound !== undefined && !isBroken,
  };
}
