/** The mixer as plain data, which the project keeps in the `mixer` section of its bench. */

import type { DeskSettings, StripSettings } from '../../audio/mixer/index.ts';
import { STRIPS } from '../../audio/mixer/protocol.ts';
import { equal, isObject, type Json, type JsonObject } from '../../format/json/json.ts';
import { movedPath, type Move } from '../../project/file-operations.ts';
import { MAX_NAME_LENGTH } from '../../project/names.ts';
import { decodeCachedSound, type CachedSound } from '../../project/storage/sound-cache.ts';
import { clamp } from '../../state/range.ts';

const VERSION = 1;
/** In per cent, either way. */
export const PITCH_RANGE = 10;

/** What an instrument's controls hold, as an encoded snapshot. */
type WithState = { state?: Json };

/** Where a strip's sound comes from. */
export type SourceSpec =
  | { kind: 'input' }
  | { kind: 'sound'; path: string; loop: boolean }
  | { kind: 'file'; file: CachedSound; loop: boolean }
  | ({ kind: 'project' | 'example'; id: string } & WithState)
  | ({
      kind: 'instrument';
      path: string;
      /** A copy's own code, by path. Its other files are the project's. */
      texts: Record<string, string>;
      /** Where the files that it knows by an older name are now. */
      renamed: Record<string, string>;
    } & WithState);

export type Controls = Pick<StripSettings, 'muted' | 'paused' | 'cued' | 'pitch' | 'side'> & { volume: number };

/** `playing` says that Run starts it. */
export type StripSetup = Controls & { name: string; source: SourceSpec; playing: boolean };

export type CueDevice = { deviceId: string; label: string };

export type Setup = Pick<DeskSettings, 'master' | 'crossfader' | 'cueMode'> & {
  cueDevice?: CueDevice;
  /** Without a name of its own, it has the project's. */
  stage: Controls & { name?: string };
  /** By the strip's number, from 2. */
  strips: Record<string, StripSetup>;
};

export const UNTOUCHED: Setup = {
  master: 100,
  crossfader: 0.5,
  cueMode: 'off',
  stage: { volume: 100, muted: false, paused: false, cued: false, pitch: 100, side: 'left' },
  strips: {},
};

function objectOf(json: Json | undefined): JsonObject {
  return isObject(json) ? json : {};
}

function numberOf(json: Json | undefined, min: number, max: number, otherwise: number): number {
  return typeof json === 'number' && Number.isFinite(json) ? clamp(json, min, max) : otherwise;
}

function nameOf(json: Json | undefined): string | undefined {
  return typeof json === 'string' && json.trim() ? json.slice(0, MAX_NAME_LENGTH) : undefined;
}

function stringsOf(json: Json | undefined): Record<string, string> {
  const entries = Object.entries(objectOf(json));
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
}

function decodeControls(json: JsonObject, side: Controls['side']): Controls {
  return {
    volume: numberOf(json.volume, 0, 100, 100),
    muted: json.muted === true,
    paused: json.paused === true,
    cued: json.cued === true,
    pitch: numberOf(json.pitch, 100 - PITCH_RANGE, 100 + PITCH_RANGE, 100),
    side: (['left', 'right', 'none'] as const).find((each) => each === json.side) ?? side,
  };
}

function decodeSource({ kind, path, id, ...json }: JsonObject): SourceSpec | undefined {
  const [loop, file] = [json.loop !== false, decodeCachedSound(json.file)];
  const state = json.state === undefined ? {} : { state: json.state };
  if (kind === 'input') return { kind };
  if (kind === 'file' && file) return { kind, file, loop };
  if ((kind === 'project' || kind === 'example') && typeof id === 'string') return { kind, id, ...state };
  if (typeof path !== 'string') return undefined;
  if (kind === 'sound') return { kind, path, loop };
  if (kind !== 'instrument') return undefined;
  return { kind, path, texts: stringsOf(json.texts), renamed: stringsOf(json.renamed), ...state };
}

/** Takes all that can be read, and says in sentences what could not. */
export function decodeSetup(json: Json | undefined): { setup: Setup; problems: string[] } {
  if (json === undefined) return { setup: UNTOUCHED, problems: [] };
  if (!isObject(json) || json.version !== VERSION) {
    const cause = Number(objectOf(json).version) > VERSION ? 'were saved by a newer Savoy' : 'are damaged';
    return { setup: UNTOUCHED, problems: [`The mixer’s settings ${cause}, so it starts afresh.`] };
  }
  const problems: string[] = [];
  const strips: Setup['strips'] = {};
  if (json.strips !== undefined && !isObject(json.strips)) problems.push('The mixer’s list of strips is damaged.');
  for (const [key, entry] of Object.entries(objectOf(json.strips))) {
    const [number, strip] = [Number(key), objectOf(entry)];
    const [source, name] = [decodeSource(objectOf(strip.source)), nameOf(strip.name) ?? `Strip ${key}`];
    const isPlaced = Number.isInteger(number) && number >= 2 && number <= STRIPS;
    if (source && isPlaced) {
      strips[number] = { name, ...decodeControls(strip, 'none'), source, playing: strip.playing === true };
      // An input that came back unmuted by accident could feed back.
      if (source.kind === 'input') strips[number].muted = strip.muted !== false;
    } else {
      const cause = isPlaced ? 'its source is damaged' : `its number is not from 2 to ${STRIPS}`;
      problems.push(`The mixer’s strip “${name}” was left out, because ${cause}.`);
    }
  }
  const { deviceId, label = '' } = stringsOf(json.cueDevice);
  const hasOutput = json.cueMode === 'output' && deviceId !== undefined;
  const name = nameOf(objectOf(json.stage).name);
  const setup: Setup = {
    master: numberOf(json.master, 0, 100, UNTOUCHED.master),
    crossfader: numberOf(json.crossfader, 0, 1, UNTOUCHED.crossfader),
    cueMode: json.cueMode === 'split' ? 'split' : 'off',
    ...(hasOutput && { cueMode: 'output', cueDevice: { deviceId, label } }),
    stage: { ...decodeControls(objectOf(json.stage), 'left'), ...(name && { name }) },
    strips,
  };
  return { setup, problems };
}

/** An untouched mixer is not stored, so its project opens without the mixer's code. */
export function encodeSetup(setup: Setup): Json | undefined {
  return equal(setup, UNTOUCHED) ? undefined : { version: VERSION, ...setup };
}

/** The source after a file or folder has moved. `paths` are the project's files now. */
export function followMove(source: SourceSpec, move: Move, paths: readonly string[]): SourceSpec {
  if (source.kind === 'sound') return { ...source, path: movedPath(source.path, move) };
  if (source.kind !== 'instrument') return source;
  const renamed = [
    ...paths.map((path) => [movedPath(path, { from: move.to, to: move.from }), path] as const),
    ...Object.entries(source.renamed).map(([old, path]) => [old, movedPath(path, move)] as const),
  ].filter(([old, path]) => old !== path);
  const path = Object.hasOwn(source.texts, source.path) ? source.path : movedPath(source.path, move);
  return { ...source, path, renamed: Object.fromEntries(renamed) };
}
