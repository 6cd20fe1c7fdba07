import { MemoryFiles } from '../../format/files/files.ts';
import { encodeText } from '../../format/files/text.ts';
import { readInstrument } from '../../format/instrument.ts';
import { Instance } from '../csound/instance.ts';
import { Performance } from '../performance.ts';
import type { OpcodeForm } from './opcode-table.ts';

export interface OpcodeInfo {
  name: string;
  forms: Omit<OpcodeForm, 'name'>[];
}

function sorted(instance: Instance): OpcodeInfo[] {
  const byName = new Map<string, Map<string, Omit<OpcodeForm, 'name'>>>();
  for (const { name, outputs, inputs } of instance.opcodes.entries()) {
    // Operators have entries too, and so do names that only stand for their forms.
    if (!/^[a-z]\w*$/i.test(name)) continue;
    if (!byName.has(name)) byName.set(name, new Map());
    byName.get(name)!.set(`${outputs} ${inputs}`, { outputs, inputs });
  }
  const list = [...byName].map(([name, forms]) => ({ name, forms: [...forms.values()] }));
  return list.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Every opcode that an instrument can use. With `plain`, only those of this build of Csound itself. */
export function listOpcodes(module: WebAssembly.Module, { plain = false } = {}): OpcodeInfo[] {
  const instance = new Instance(module);
  const files = new MemoryFiles([['list.csd', encodeText('<CsInstruments>\ninstr 1\nendin\n</CsInstruments>')]]);
  const instrument = readInstrument({ main: 'list.csd', files });
  if (!plain) new Performance(instance, { instrument, files, values: [] }).compile();
  return sorted(instance);
}
