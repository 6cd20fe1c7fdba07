/** Chooses the files that an instrument needs. When in doubt, a file is taken. */

import { isClutter, MAX_BUNDLE_FILES } from '../../format/files/bundle.ts';
import { findFile, mediaFolders, type FileTree } from '../../format/files/files.ts';
import {
  basename,
  dirname,
  extension,
  isWithin,
  join,
  nameFilter,
  projectPath,
  stem,
} from '../../format/files/paths.ts';
import { hasFilmStrip, stripFiles } from '../../format/interface/film-strip.ts';
import type { Instrument } from '../../format/model.ts';
import { isList, isPopulated } from '../../format/widgets/lists.ts';
import { MIDI_MAP_FILE } from '../../state/midi-map.ts';
import { populatedItems } from '../../state/populate.ts';

/** Folders beside the `.csd` that always travel with it. */
const COMPANIONS = ['media', 'presets', 'cabbage'];
/** Files that may name others: databases, presets, lists and the parts of a custom interface. */
const INDEXES = /^\.(db|db3|sqlite3?|xdb|json|snaps|txt|csv|sfz|xml|html?|css|m?js)$/;
const MAX_INDEX_BYTES = 32 * 2 ** 20;

/** The files in a folder and below it, nearest first, until there are more than a project may hold. */
export function filesUnder(files: FileTree, folder: string): string[] {
  const found: string[] = [];
  const folders = [folder];
  for (const each of folders) {
    if (found.length + folders.length > 2 * MAX_BUNDLE_FILES) break;
    for (const name of files.list(each).filter((name) => !isClutter(name))) {
      (files.stat(join(each, name))?.kind === 'folder' ? folders : found).push(join(each, name));
    }
  }
  return found;
}

/** Whether a path fits a name with blanks, such as `*kit/*.wav`. One with no extension could be anything, so it fits nothing. */
function patternTest(pattern: string): (path: string) => boolean {
  if (!/\.\w{2,8}$/.test(pattern)) return () => false;
  // The filter looks at a name alone, so the separators are disguised.
  const fits = nameFilter(pattern.replace(/^\*+(\.\/)?/, '*').replace(/[/,]/g, '|'));
  return (path) => fits(`/${path}`.replace(/[/,]/g, '|'));
}

/** Those of `candidates` whose names are written in a file, which may be binary. */
function namedIn(bytes: Uint8Array, candidates: readonly string[]): string[] {
  const text = new TextDecoder().decode(bytes).toLowerCase();
  const names = new Set(candidates.map((path) => basename(path).toLowerCase()));
  const lengths = new Set([...names].map(({ length }) => length));
  const found = new Set<string>();
  for (const ending of new Set([...names].map(extension).filter(Boolean))) {
    for (let at = text.indexOf(ending); at >= 0; at = text.indexOf(ending, at + 1)) {
      const end = at + ending.length;
      for (const length of lengths)
        if (names.has(text.slice(end - length, end))) found.add(text.slice(end - length, end));
    }
  }
  return candidates.filter((path) => found.has(basename(path).toLowerCase()));
}

/** `targets` are the files and folders that the text names, and `nearby` is every file in the `.csd`'s folder. */
export function selectFiles(
  instrument: Instrument,
  files: FileTree,
  { targets, patterns, nearby }: Record<'targets' | 'patterns' | 'nearby', readonly string[]>,
): Set<string> {
  const { path: main, source, customInterface, widgets } = instrument;
  const home = dirname(main);
  const chosen = new Set([main]);
  const take = (path: string | undefined): void => {
    const kind = path === undefined ? undefined : files.stat(path)?.kind;
    if (kind === 'file') chosen.add(path!);
    // A name such as "." or "/" is rarely meant as the whole project.
    else if (kind && !isWithin(home, path!)) filesUnder(files, path!).forEach(take);
  };

  [...new Set(targets), source?.file, customInterface, customInterface && dirname(customInterface)].forEach(take);
  const beside = [...COMPANIONS, 'cabbage.project.json', 'cabbage.css', MIDI_MAP_FILE, `${stem(main)}.snaps`];
  for (const name of beside) take(join(home, name));
  const picture = (name: string): string | undefined => findFile(files, name, mediaFolders(main));
  for (const { props } of widgets) {
    if (hasFilmStrip(props))
      for (const name of stripFiles(props.filmStrip, (each) => picture(each) !== undefined)) take(picture(name));
    if (isList(props) && isPopulated(props))
      for (const item of populatedItems(props, { main, files })) take(projectPath(item));
  }
  const tests = [...new Set(patterns)].map(patternTest);
  for (const path of nearby) if (tests.some((fits) => fits(path))) take(path);

  for (const path of chosen) {
    if (!INDEXES.test(extension(path)) || files.stat(path)!.size > MAX_INDEX_BYTES) continue;
    const others = nearby.filter((other) => !chosen.has(other) && extension(other) !== '.csd');
    if (others.length > 0) namedIn(files.read(path) ?? new Uint8Array(), others).forEach(take);
  }
  return chosen;
}
