/** Saves the widgets' state to a project file, and loads it back. */

import type { FileTree, Project } from '../../../format/files/files.ts';
import { decodeText, encodeText } from '../../../format/files/text.ts';
import { writeStateFile, readState } from '../../../state/presets/state-file.ts';
import { findEntry } from '../locate.ts';
import { readJson } from './json-arguments.ts';
import type { LiveWidgets } from './live-widgets.ts';

/** The content of a state file. The widgets named in `inFull` are stored with all their properties. */
export function stateFile(live: LiveWidgets, inFull: readonly string[]): Uint8Array {
  return encodeText(`${JSON.stringify(writeStateFile(live.widgets, live.channelValue, inFull), null, 2)}\n`);
}

/** Throws, having changed nothing, when the file is missing or is not a state. */
export function loadStateFile(live: LiveWidgets, name: string, project: Project<FileTree>): void {
  const path = findEntry(name, project);
  const bytes = path === undefined ? undefined : project.files.read(path);
  if (!bytes) throw new Error('there is no such file in the project');
  const { values, patches } = readState(readJson(decodeText(bytes)), live.widgets);
  for (const [{ id }, loose] of patches) live.merge(id, loose);
  for (const [channel, value] of values) live.setValue(channel, value);
  live.stateLoaded();
}
