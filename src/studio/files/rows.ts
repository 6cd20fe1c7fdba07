import type { FileTree } from '../../format/files/files.ts';
import { basename, dirname, join } from '../../format/files/paths.ts';

export interface Row {
  path: string;
  /** From 1. */
  level: number;
  position: number;
  siblings: number;
  /** Undefined for a file. */
  expanded: boolean | undefined;
}

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

/** The visible lines of the tree: folders first, then files, each in natural order. */
export function listRows(
  files: FileTree,
  emptyFolders: readonly string[],
  isExpanded: (folder: string) => boolean,
): Row[] {
  const extra = new Map<string, string[]>();
  for (let path of emptyFolders) {
    for (; path !== ''; path = dirname(path))
      extra.set(dirname(path), [...(extra.get(dirname(path)) ?? []), basename(path)]);
  }
  const rowsOf = (folder: string, level: number): Row[] =>
    [...new Set([...files.list(folder), ...(extra.get(folder) ?? [])])]
      .map((name) => ({ name, isFile: files.stat(join(folder, name))?.kind === 'file' }))
      .sort((a, b) => Number(a.isFile) - Number(b.isFile) || collator.compare(a.name, b.name))
      .flatMap(({ name, isFile }, index, all) => {
        const path = join(folder, name);
        const expanded = isFile ? undefined : isExpanded(path);
        const row = { path, level, position: index + 1, siblings: all.length, expanded };
        return expanded ? [row, ...rowsOf(path, level + 1)] : row;
      });
  return rowsOf('', 1);
}
