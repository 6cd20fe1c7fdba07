/** Lists and names files for an instrument. Every path returned is one that Csound can open. */

import { matchPath, unusedPath, type FileTree, type Project } from '../../../format/files/files.ts';
import { csoundPath, join, nameFilter } from '../../../format/files/paths.ts';
import { naturalOrder } from '../../../state/populate.ts';
import { findEntry, locateFile } from '../locate.ts';

const QUALITIES = (
  'amber airy bold brisk calm crisp dusky early faint fuzzy gentle glassy golden hazy hollow icy lively lunar ' +
  'mellow misty nimble plain quiet rusty silver slow smoky soft tidal velvet warm wild'
).split(' ');
const THINGS = (
  'anthem bell breeze canon cello chime chord comet drone echo ember fugue gong harp heron lute meadow moth ' +
  'oboe orbit pebble pulse reed ripple river rondo spark swell thrush tide waltz willow'
).split(' ');

const TRIES = 16;

/** The files directly in a folder that pass a filter such as `.wav;.ogg`, by name. A missing folder has none. */
export function listFiles(name: string, filter: string, project: Project<FileTree>): string[] {
  const { files } = project;
  const folder = findEntry(name, project);
  if (folder === undefined) return [];
  return files
    .list(folder)
    .filter(nameFilter(filter))
    .sort(naturalOrder)
    .map((file) => join(folder, file))
    .filter((path) => files.stat(path)?.kind === 'file')
    .map(csoundPath);
}

/** A path in a folder at which there is no file, with a name such as `misty-oboe.wav`. */
export function unusedFileName(folder: string, extension: string, project: Project<FileTree>): string {
  const pick = (words: string[]): string => words[Math.floor(Math.random() * words.length)]!;
  const ending = extension.replace(/^\*?\.?(?=.)/, '.');
  let path = '';
  for (let tries = 0; tries < TRIES; tries++) {
    path = locateFile(`${folder || '.'}/${pick(QUALITIES)}-${pick(THINGS)}${ending}`, project);
    if (matchPath(project.files, path) === undefined) break;
  }
  return csoundPath(unusedPath(project.files, path));
}

/** Joins parts with one `/` between them. A part such as `.wav` is an extension, but `..` and `./x` are folders. */
export function joinPath(parts: readonly string[]): string {
  return parts.reduce((path, part) => {
    if (path === '' || part === '' || /^\.[^./\\][^/\\]*$/.test(part)) return path + part;
    let end = path.length;
    while (end > 0 && '/\\'.includes(path[end - 1]!)) end--;
    return `${path.slice(0, end)}/${part.replace(/^[/\\]+/, '')}`;
  }, '');
}
