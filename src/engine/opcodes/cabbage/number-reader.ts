/**
 * `k cabbageGetValue S`, which instruments call more than any other opcode. While a call's name stays the same it never
 * leaves WebAssembly. `chnget` is as quick, but gives no value at init and ends the note on a name that it cannot use.
 */

import type { Run } from '../../family.ts';
import { section, text, vector } from '../../wasm/encoding.ts';
import { BLOCK, STRING } from '../../wasm/layout.ts';

/** The opcode block: its two arguments, then the name that was last looked up and the address of that channel. */
const OUTPUT = BLOCK.arguments;
const [NAME, KNOWN_NAME, CHANNEL, SIZE] = [OUTPUT + 4, OUTPUT + 8, OUTPUT + 12, OUTPUT + 16];

const [I32, NO_RESULT] = [0x7f, 0x40];
const Op = { block: 2, loop: 3, end: 0x0b, branchIf: 0x0d, return: 0x0f, call: 0x10, get: 0x20, set: 0x21, tee: 0x22 };
const Op32 = { load: 0x28, loadByte: 0x2d, constant: 0x41, isZero: 0x45, differs: 0x47, add: 0x6a };
const Op64 = { load: 0x2b, store: 0x39 };
const Local = { csound: 0, block: 1, name: 2, known: 3, letter: 4 };

function readerModule(): WebAssembly.Module {
  const field = (offset: number): number[] => [Op.get, Local.block, Op32.load, 2, offset];
  const letterAt = (local: number): number[] => [Op.get, local, Op32.loadByte, 0, 0];
  const advance = (local: number): number[] => [Op.get, local, Op32.constant, 1, Op32.add, Op.set, local];
  const code = [
    vector([[3, I32]]),
    [Op.block, NO_RESULT],
    [...field(KNOWN_NAME), Op.tee, Local.known, Op32.isZero, Op.branchIf, 0],
    [...field(NAME), Op32.load, 2, STRING.data, Op.set, Local.name],
    // Compare the two names, and leave the block at the first difference.
    [Op.loop, NO_RESULT],
    [...letterAt(Local.name), Op.tee, Local.letter, ...letterAt(Local.known), Op32.differs, Op.branchIf, 1],
    [...advance(Local.name), ...advance(Local.known), Op.get, Local.letter, Op.branchIf, 0, Op.end],
    // They are the same: copy the channel to the output.
    [...field(OUTPUT), ...field(CHANNEL), Op64.load, 3, 0, Op64.store, 3, 0, Op32.constant, 0, Op.return, Op.end],
    // Otherwise look the name up.
    [Op.get, Local.csound, Op.get, Local.block, Op.call, 0, Op.end],
  ].flat();
  const imports = [
    [...text('e'), ...text('lookUp'), 0, 0],
    [...text('e'), ...text('memory'), 2, 0, 0],
  ];
  return new WebAssembly.Module(
    Uint8Array.from([
      ...[0, ...text('asm').slice(1), 1, 0, 0, 0],
      ...section(1, vector([[0x60, 2, I32, I32, 1, I32]])),
      ...section(2, vector(imports)),
      ...section(3, vector([[0]])),
      ...section(7, vector([[...text('read'), 0, 1]])),
      ...section(10, vector([vector(code.map((byte) => [byte]))])),
    ]),
  );
}

let compiled: WebAssembly.Module | undefined;

/** Defines the form under each name, ahead of every other, so that it is the one chosen inside an expression. */
export function defineNumberReader({ csound, channels }: Run, names: readonly string[]): void {
  const { api, heap } = csound;
  const zero = csound.allocate(8);
  const known = new Map<string, { name: number; channel: number }>();
  const lookUp = (_csound: number, block: number): number => {
    const name = csound.string(heap.word(block + NAME));
    let entry = known.get(name);
    if (!entry)
      known.set(name, (entry = { name: csound.newText(name), channel: channels.numberAddress(name) || zero }));
    heap.setWord(block + KNOWN_NAME, entry.name);
    heap.setWord(block + CHANNEL, entry.channel);
    heap.setDouble(heap.word(block + OUTPUT), heap.double(entry.channel));
    return 0;
  };
  const { exports } = new WebAssembly.Instance((compiled ??= readerModule()), { e: { lookUp, memory: heap.memory } });
  const table = api.__indirect_function_table;
  const read = table.grow(1);
  table.set(read, exports.read);
  for (const name of names) {
    const [outputs, inputs] = [csound.newText('k'), csound.newText('S')];
    api.csoundAppendOpcode(csound.pointer, csound.newText(name), SIZE, 0, outputs, inputs, read, read, 0);
  }
}
