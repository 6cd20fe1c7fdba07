/** The files that `package.include` adds to an export. */

import picomatch from 'picomatch/posix';
import { lineFinder, type Diagnostic } from '../../format/diagnostic.ts';
import { isClutter } from '../../format/files/bundle.ts';
import { matchPath, walk, type FileTree } from '../../format/files/files.ts';
import { basename, dirname, IS_HIDDEN, isHidden, join, projectPath } from '../../format/files/paths.ts';
import type { Instrument } from '../../format/model.ts';
import type { Finder } from './references.ts';

/** Each match, with its path from the part of `src` that has no wildcard. Undefined when `src` is outside. */
function matches(src: string, dest: string, files: FileTree, finder: Finder): [string, string][] | undefined {
  const parts = src.split(/[/\\]/);
  const wild = parts.findIndex((part) => part.includes('*'));
  const place = finder.place((wild < 0 ? parts : parts.slice(0, wild)).join('/'));
  if (place === undefined) return undefined;
  const base = matchPath(files, place);
  if (base === undefined) return [];
  if (files.stat(base)?.kind === 'file') return wild < 0 ? [[base, basename(base)]] : [];
  const isMatch = picomatch(wild < 0 ? '**' : parts.slice(wild).join('/'), { nocase: true, noextglob: true });
  // A folder keeps its name inside `dest`, unless `dest` already ends in it.
  const keepsName = wild < 0 && base !== finder.folders[0] && basename(base) !== basename(dest);
  return [...walk(files, base)]
    .map((path) => [path, path.slice(base.length).replace(/^\//, '')] as const)
    .filter(([, rest]) => isMatch(rest) && !isClutter(rest))
    .map(([path, rest]) => [path, keepsName ? join(basename(base), rest) : rest]);
}

/** Project paths by their place in the export. */
export function packageIncludes(
  { settings, path: main, text }: Instrument,
  files: FileTree,
  finder: Finder,
  diagnostics: Diagnostic[],
): Map<string, string> {
  const copies = new Map<string, string>();
  for (const { src, dest } of settings.include) {
    const warn = (fault: string): void => {
      const at = text.indexOf(JSON.stringify(src));
      const line = at < 0 ? 0 : lineFinder(text)(at);
      diagnostics.push({ severity: 'warning', line, message: `"${src}" in package.include ${fault}` });
    };
    const folder = projectPath(`./${dest}`);
    const found = matches(src, folder ?? '', files, finder);
    // In a bundle that has been opened again, the files are where `dest` put them.
    const packaged = folder ? matchPath(files, join(dirname(main), folder)) : undefined;
    if (folder === undefined) warn(`has the "dest" ${JSON.stringify(dest)}, which is outside the export`);
    else if (isHidden(folder)) warn(`has the "dest" ${JSON.stringify(dest)}, which ${IS_HIDDEN}`);
    else if (finder.whyAbsent(src) === IS_HIDDEN) warn(IS_HIDDEN);
    else if (found?.length) for (const [path, rest] of found) copies.set(join(folder, rest), path);
    else if (packaged === undefined) warn(found ? 'is missing: it matches no file' : 'is outside the project');
    else for (const path of walk(files, packaged)) copies.set(folder + path.slice(packaged.length), path);
  }
  return copies;
}
