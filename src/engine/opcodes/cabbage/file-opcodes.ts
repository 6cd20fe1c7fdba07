/** The opcodes for state files, and for listing and naming files. */

import { messageOf } from '../../../format/diagnostic.ts';
import type { FileTree, Project } from '../../../format/files/files.ts';
import { decodeText, encodeText } from '../../../format/files/text.ts';
import { readState, writeStateFile } from '../../../state/presets/state-file.ts';
import { isFatal } from '../../csound/halt.ts';
import type { Call } from '../../opcode-api/call.ts';
import { findEntry, locateFile } from '../locate.ts';
import type { CabbageRun } from './context.ts';
import { joinPath, listFiles, unusedFileName } from './file-names.ts';
import { readJson } from './json-arguments.ts';
import type { LiveWidgets } from './live-widgets.ts';

/** The content of a state file. The widgets named in `inFull` are stored with all their properties. */
function stateFile(live: LiveWidgets, inFull: readonly string[]): Uint8Array {
  return encodeText(`${JSON.stringify(writeStateFile(live.widgets, live.channelValue, inFull), null, 2)}\n`);
}

/** Throws, having changed nothing, when the file is missing or is not a state. */
function loadStateFile(live: LiveWidgets, name: string, project: Project<FileTree>): void {
  const path = findEntry(name, project);
  const bytes = path === undefined ? undefined : project.files.read(path);
  if (!bytes) throw new Error('there is no such file in the project');
  const { values, patches } = readState(readJson(decodeText(bytes)), live.widgets);
  for (const [{ id }, loose] of patches) live.merge(id, loose);
  for (const [channel, value] of values) live.setValue(channel, value);
  live.stateLoaded();
}

export function defineFileOpcodes(cabbage: CabbageRun): void {
  const { run, live, project } = cabbage;
  const define = (name: string, outputs: string, inputs: string, init: (call: Call) => void): void =>
    run.opcodes.define({ name, outputs, inputs, init });
  const save = (call: Call, inFull: string[]): void => {
    const name = call.string(0);
    if (name === '') throw new Error('the path is empty');
    run.files.write(locateFile(name, project), stateFile(live, inFull));
  };

  define('cabbageSaveState', '', 'S', (call) => save(call, []));
  define('cabbageSaveState', '', 'SS[]', (call) => save(call, call.array(1).values().map(String)));
  define('cabbageLoadState', '', 'S', (call) => {
    try {
      loadStateFile(live, call.string(0), project);
    } catch (error) {
      if (isFatal(error)) throw error;
      // An instrument that recalls its last state must still play the first time, when there is none.
      cabbage.warn(`cabbageLoadState: "${call.string(0)}" was not loaded: ${messageOf(error)}`, call);
    }
  });
  define('cabbageGetFiles', 'S[]', 'SS', (call) => {
    call.outputArray(0).assign(listFiles(call.string(0), call.string(1), project));
  });
  define('cabbageCreateFileName', 'S', 'SS', (call) => {
    call.setString(0, unusedFileName(call.string(0), call.string(1), project));
  });
  define('cabbageJoinPath', 'S', 'SW', (call) => {
    call.setString(0, joinPath(Array.from({ length: call.inputCount }, (_, input) => call.string(input))));
  });
}
