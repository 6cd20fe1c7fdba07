/** Opcodes that read a whole folder of the project. */

import { whyAbsent } from '../../../format/files/files.ts';
import { join } from '../../../format/files/paths.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { findEntry } from '../locate.ts';

const SOUND = /\.(?:wav|aiff?|flac|ogg)$/i;

interface Entry {
  /** Under the folder as the instrument wrote it. */
  path: string;
  isFile: boolean;
}

/** What is in the folder that a call's first input names, in the order of the names' characters. */
function entriesOf(run: Run, call: Call): Entry[] {
  const { files, spec } = run;
  const name = call.string(0);
  const project = { main: spec.instrument.path, files };
  const folder = findEntry(name, project);
  if (folder === undefined || files.stat(folder)?.kind !== 'folder') {
    run.report('warning', `The folder "${name}" ${whyAbsent(project, name)}`, call);
    return [];
  }
  const prefix = name.replace(/([^/\\])$/, '$1/');
  return files
    .list(folder)
    .sort()
    .map((each) => ({ path: prefix + each, isFile: files.stat(join(folder, each))?.kind === 'file' }));
}

/** The inputs from `first` on are GEN01's: the time to skip, the format and the channel. */
function loadBank(run: Run, call: Call, first: number): void {
  const sounds = entriesOf(run, call).filter(({ path, isFile }) => isFile && SOUND.test(path));
  const table = Math.trunc(call.number(1));
  const settings = [0, 1, 2].map((offset) => call.number(first + offset));
  if (!(table >= 1)) throw new Error(`the first table must be 1 or more, not ${table}`);
  sounds.forEach(({ path }, index) => run.tables.generate(table + index, 0, 1, [path, ...settings]));
  call.setNumber(0, sounds.length);
}

export function defineFolderOpcodes(run: Run): void {
  const { opcodes } = run;
  opcodes.define({
    name: 'directory',
    outputs: 'S[]',
    inputs: 'SW',
    init(call) {
      const ending = call.inputCount > 1 ? call.string(1).toLowerCase() : '';
      const paths = entriesOf(run, call).map(({ path }) => path);
      call.outputArray(0).assign(paths.filter((path) => path.toLowerCase().endsWith(ending)));
    },
  });

  opcodes.define({ name: 'ftsamplebank', outputs: 'i', inputs: 'Siiii', init: (call) => loadBank(run, call, 2) });
  opcodes.define({
    name: 'ftsamplebank',
    outputs: 'k',
    inputs: 'Skkkkk',
    init: (call) => call.number(1) >= 1 && loadBank(run, call, 3),
    perform: (call) => call.number(2) === 1 && loadBank(run, call, 3),
  });
}
