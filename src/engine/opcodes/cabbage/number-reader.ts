/**
 * `k cabbageGetValue S`, which instruments call more than any other opcode. It stays in WebAssembly while a call's name
 * is in quotes, or is the same, or steps through names in the same order as before. `chnget` is nearly as quick, but gives no value at
 * init and ends the note on a name that it cannot use.
 */

import {
  codeSection,
  F64,
  functionType,
  HEADER,
  I32,
  Kind,
  Op,
  Section,
  section,
  text,
  Type,
  vector,
} from '../../../format/wasm-encoding.ts';
import type { Layout } from '../../builds/layout.ts';
import { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { utf8Length } from '../../wasm/heap.ts';

/** The opcode block: its two arguments, the entry that it read last, and its name's address if that cannot change. */
function fieldsOf({ BLOCK }: Layout): Record<'output' | 'name' | 'entry' | 'fixed' | 'size', number> {
  const at = BLOCK.arguments;
  return { output: at, name: at + 4, entry: at + 8, fixed: at + 12, size: at + 16 };
}

/** What is kept for each name: its channel's address, the entry that was wanted after it, and its text. */
const Entry = { channel: 0, next: 4, name: 8 };

const Local = { csound: 0, block: 1, entry: 2, name: 3, known: 4, letter: 5 };

const load = (local: number, offset: number): number[] => [Op.get, local, I32.load, 2, offset];
const advance = (local: number): number[] => [Op.get, local, I32.constant, 1, I32.add, Op.set, local];

/** Code that copies an entry's channel to the output, and returns. */
function give(layout: Layout, entry: number[]): number[] {
  const channel = [...entry, I32.load, 2, Entry.channel];
  return [
    ...load(Local.block, fieldsOf(layout).output),
    ...channel,
    F64.load,
    3,
    0,
    F64.store,
    3,
    0,
    I32.constant,
    0,
    Op.return,
  ];
}

/** Code that reads an entry's channel and returns, if there is an entry and it has the call's name. */
function tryEntry(layout: Layout, entry: number[]): number[] {
  const Field = fieldsOf(layout);
  return [
    [Op.block, Type.none],
    // No entry leads to no other, so this also leaves the enclosing block.
    [...entry, Op.tee, Local.entry, Op.tee, Local.known, I32.isZero, Op.branchIf, 1],
    [...load(Local.block, Field.name), I32.load, 2, layout.STRING.data, Op.set, Local.name],
    // Compare the two names, and give up at the first difference.
    [Op.loop, Type.none],
    [Op.get, Local.name, I32.loadByte, 0, 0, Op.tee, Local.letter],
    [Op.get, Local.known, I32.loadByte, 0, Entry.name, I32.differs, Op.branchIf, 1],
    [...advance(Local.name), ...advance(Local.known), Op.get, Local.letter, Op.branchIf, 0, Op.end],
    // They are the same: keep the entry.
    [Op.get, Local.block, Op.get, Local.entry, I32.store, 2, Field.entry],
    [...give(layout, [Op.get, Local.entry]), Op.end],
  ].flat();
}

function readerModule(layout: Layout): WebAssembly.Module {
  const Field = fieldsOf(layout);
  const code = [
    vector([[4, Type.i32]]),
    [
      Op.block,
      Type.none,
      ...load(Local.block, Field.name),
      ...load(Local.block, Field.fixed),
      I32.differs,
      Op.branchIf,
      0,
    ],
    [...give(layout, load(Local.block, Field.entry)), Op.end],
    [Op.block, Type.none],
    tryEntry(layout, load(Local.block, Field.entry)),
    tryEntry(layout, load(Local.entry, Entry.next)),
    [Op.end],
    [Op.get, Local.csound, Op.get, Local.block, Op.call, 0, Op.end],
  ].flat();
  const imports = [
    [...text('e'), ...text('lookUp'), Kind.function, 0],
    [...text('e'), ...text('memory'), Kind.memory, 0, 0],
  ];
  return new WebAssembly.Module(
    Uint8Array.from([
      ...HEADER,
      ...section(Section.type, vector([functionType(2, true)])),
      ...section(Section.import, vector(imports)),
      ...section(Section.function, vector([[0]])),
      ...section(Section.export, vector([[...text('read'), Kind.function, 1]])),
      ...codeSection([code]),
    ]),
  );
}

const compiled = new Map<Layout, WebAssembly.Module>();

/** Defines the form under each name, ahead of every other, so that it is the one chosen inside an expression. */
export function defineNumberReader({ csound, channels }: Run, names: readonly string[]): void {
  const { api, heap, layout } = csound;
  const Field = fieldsOf(layout);
  const zero = csound.allocate(8);
  const entries = new Map<string, number>();
  const newEntry = (name: string): number => {
    const entry = csound.allocate(Entry.name + utf8Length(name) + 1);
    heap.setWord(entry + Entry.channel, channels.numberAddress(name) || zero);
    heap.writeText(entry + Entry.name, name);
    entries.set(name, entry);
    return entry;
  };
  const call = new Call(csound, 1);
  const lookUp = (_csound: number, block: number): number => {
    const name = csound.string(heap.word(block + Field.name));
    const entry = entries.get(name) ?? newEntry(name);
    const last = heap.word(block + Field.entry);
    if (last !== 0) heap.setWord(last + Entry.next, entry);
    heap.setWord(block + Field.entry, entry);
    call.block = block;
    if (call.inputName(0).startsWith('"')) heap.setWord(block + Field.fixed, call.inputAddress(0));
    heap.setDouble(heap.word(block + Field.output), heap.double(heap.word(entry + Entry.channel)));
    return 0;
  };
  if (!compiled.has(layout)) compiled.set(layout, readerModule(layout));
  const { exports } = new WebAssembly.Instance(compiled.get(layout)!, { e: { lookUp, memory: heap.memory } });
  const table = api.__indirect_function_table;
  const read = table.grow(1);
  table.set(read, exports.read);
  const form = { outputs: 'k', inputs: 'S', size: Field.size, init: read, perform: read, deinit: 0 };
  for (const name of names) csound.build.addOpcode(csound, { name, ...form });
}
