import { findFile, mediaFolders } from '../../../format/files/files.ts';
import { csoundPath } from '../../../format/files/paths.ts';
import type { WidgetNode } from '../../../format/model.ts';
import { isFatal } from '../../csound/halt.ts';
import type { CabbageRun } from './context.ts';

/** GEN01 without rescaling, so that the table holds the sound as it was recorded. */
const SOUND_FILE = -1;
const FROM_START_WITH_ALL_CHANNELS = [0, 0, 0];

/** The runs that have loaded the files of the widgets in their text. */
const loaded = new WeakSet<CabbageRun['run']>();

/**
 * Loads the `file` that each genTable declares into its `tableNumber`. For the widgets in the text it does so once in a
 * run, since a host may ask before the start. One that is missing or cannot be read is a warning.
 */
export function loadTableFiles({ run, project }: CabbageRun, nodes: readonly WidgetNode[]): void {
  if (nodes === run.spec.instrument.widgets) {
    if (loaded.has(run)) return;
    loaded.add(run);
  }
  for (const { props, source } of nodes) {
    const { type, id, file, tableNumber: table } = props;
    if (type !== 'genTable' || typeof file !== 'string' || file === '') continue;
    const loads = typeof table === 'number' && table >= 1;
    const warn = (problem: string): void => {
      const { source: { file: where } = {}, path: main } = run.spec.instrument;
      const message = `The sound "${file}" of "${id}" ${problem}${loads ? `, so table ${table} was not loaded` : ''}`;
      const place = { line: source?.line ?? 0, ...(source && where !== main && { file: where }) };
      run.emit({ type: 'diagnostic', diagnostic: { severity: 'warning', message, ...place } });
    };
    const path = findFile(project.files, file, mediaFolders(project.main));
    if (path === undefined) {
      warn('is not in the project');
      continue;
    }
    if (!loads) continue;
    try {
      run.tables.generate(Math.trunc(table), 0, SOUND_FILE, [csoundPath(path), ...FROM_START_WITH_ALL_CHANNELS]);
    } catch (error) {
      if (isFatal(error)) throw error;
      warn('cannot be read');
    }
  }
}
