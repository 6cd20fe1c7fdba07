/** Presets as state files in `presets/`, so that `cabbageLoadState` and desktop Cabbage can read them too. */

import { lineFinder } from '../../format/diagnostic.ts';
import { matchPath, unusedPath, type Project } from '../../format/files/files.ts';
import { basename, dirname, extension, join, stem } from '../../format/files/paths.ts';
import { decodeFile, encodeText } from '../../format/files/text.ts';
import { parseJson } from '../../format/json/json-text.ts';
import { getPath, isObject, type JsonObject } from '../../format/json/json.ts';
import type { InstrumentState } from '../instrument-state.ts';
import { naturalOrder } from '../populate.ts';
import type { Bank, Preset } from './bank.ts';
import { captureState, readState, savedValues, unmatchedEntries } from './state-file.ts';

const MAX_PRESET_BYTES = 16 * 2 ** 20;

/** What some system does not allow in a file's name, or hides the file for. */
const UNSAFE = /[/\\:*?"<>|\p{Cc}]+|^\.+|^(?=(con|prn|aux|nul|com\d|lpt\d)$)/giu;

type Content = { json: JsonObject; problem?: undefined } | { json?: undefined; problem: string };

const contents = new WeakMap<Uint8Array, Content>();

function parse(bytes: Uint8Array): Content {
  if (bytes.length > MAX_PRESET_BYTES) return { problem: `it is larger than ${MAX_PRESET_BYTES / 2 ** 20} MB` };
  const { text } = decodeFile(bytes);
  const parsed = parseJson(text);
  if (parsed.fault) return { problem: `on line ${lineFinder(text)(parsed.fault.offset)}, ${parsed.fault.message}` };
  return { json: isObject(parsed.value) ? parsed.value : {} };
}

export class FolderBank implements Bank {
  readonly whole = true;
  readonly #project: Project;
  readonly #store: InstrumentState;

  constructor(project: Project, store: InstrumentState) {
    this.#project = project;
    this.#store = store;
  }

  holds(path: string): boolean {
    return basename(dirname(path)).toLowerCase() === 'presets' || extension(path) === '.csd';
  }

  names(): string[] {
    return [...this.#paths().keys()].sort(naturalOrder);
  }

  pathOf(name: string): string | undefined {
    return this.#paths().get(name);
  }

  read(name: string): Preset {
    const json = this.#json(this.#paths().get(name)!);
    const { widgets } = this.#store;
    return { ...readState(json, widgets), awaited: unmatchedEntries(json, widgets).flatMap(savedValues) };
  }

  write(name: string, basedOn?: string): void {
    const paths = this.#paths();
    const { widgets } = this.#store;
    const [path, base] = [paths.get(name), paths.get(basedOn ?? name)];
    const before = (base === undefined ? undefined : this.#content(base).json) ?? {};
    const replaced = path === undefined ? undefined : this.#content(path).json;
    // Reading refuses the work of a newer Savoy, which must not be written over.
    if (replaced) readState(replaced, widgets);
    const inFull = before.cabbageWidgetsState ? readState(before, widgets).patches.map(([{ id }]) => id) : [];
    const state = captureState(widgets, (channel) => this.#store.value(channel), inFull);
    state.cabbageWidgetsState.push(...unmatchedEntries(before, widgets));
    const instrument = basename(this.#project.main);
    this.#put(path ?? this.#freePath(name), name, { ...replaced, instrument, ...state }, path);
  }

  rename(name: string, to: string): void {
    const from = this.#paths().get(name)!;
    const json = this.#json(from);
    // Where letter case does not count, removing the old name would remove the new one too.
    const path = stem(from).toLowerCase() === to.toLowerCase() ? from : this.#freePath(to);
    this.#put(path, to, json, from);
    if (path !== from) this.#project.files.remove(from);
  }

  remove(name: string): void {
    this.#project.files.remove(this.#paths().get(name)!);
  }

  get #folder(): string {
    const folder = join(dirname(this.#project.main), 'presets');
    return matchPath(this.#project.files, folder) ?? folder;
  }

  /** A damaged file is listed, so that choosing it can say what is wrong. */
  #paths(): Map<string, string> {
    const { files } = this.#project;
    const folder = this.#folder;
    const paths = new Map<string, string>();
    for (const file of files.list(folder).sort((a, b) => naturalOrder(stem(a), stem(b)))) {
      const path = join(folder, file);
      if (file.startsWith('.') || extension(file) !== '.json' || files.stat(path)?.kind !== 'file') continue;
      const { json } = this.#content(path);
      if (json && (json.cabbageWidgetsState === undefined || this.#isAnothers(json))) continue;
      const written = getPath(json, ['name']);
      const name = typeof written === 'string' && written.trim() !== '' ? written : stem(file);
      paths.set(paths.has(name) ? file : name, path);
    }
    return paths;
  }

  /** Instruments in one folder share `presets/`. One that has been renamed keeps its own. */
  #isAnothers({ instrument }: JsonObject): boolean {
    const { main, files } = this.#project;
    if (typeof instrument !== 'string' || instrument === basename(main)) return false;
    return files.stat(join(dirname(main), instrument))?.kind === 'file';
  }

  #content(path: string): Content {
    const bytes = this.#project.files.read(path)!;
    if (!contents.has(bytes)) contents.set(bytes, parse(bytes));
    return contents.get(bytes)!;
  }

  #json(path: string): JsonObject {
    const { json, problem } = this.#content(path);
    if (!json) throw new Error(`in "${path}", ${problem}`);
    return json;
  }

  #freePath(name: string): string {
    return unusedPath(this.#project.files, join(this.#folder, `${name.replace(UNSAFE, '_')}.json`));
  }

  /** The name is written only when the file's own cannot carry it. The text keeps the encoding of `like`. */
  #put(path: string, name: string, { name: _name, ...json }: JsonObject, like: string | undefined): void {
    const { files } = this.#project;
    const text = `${JSON.stringify(stem(path) === name ? json : { name, ...json }, null, 2)}\n`;
    const before = like === undefined ? undefined : files.read(like);
    files.write(path, encodeText(text, before && decodeFile(before).format));
  }
}
