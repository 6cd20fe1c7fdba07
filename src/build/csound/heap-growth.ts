/**
 * The C library grows the memory by just what it needs, and V8 answers each growth of a large memory with a full
 * collection of its garbage. Loading thousands of tables would take thousands of those. This `sbrk` keeps its own note
 * of where the heap ends, and when that passes the memory's end it grows the memory by half.
 */

import { HEAP_START, PAGE_BYTES } from '../../engine/wasm/memory.ts';
import { I32, i32Constant as i32, Kind, leb, Op, Section, Type, vector } from '../../format/wasm-encoding.ts';
import { Reader, type Part } from './wasm-reader.ts';
import { append } from './wasm-writer.ts';

const Memory = { size: [0x3f, 0], grow: [0x40, 0] };
const Shift = { left: 0x74, right: 0x76 };
const Local = { bytes: 0, end: 1, spare: 2 };
const PAGE_BITS = Math.log2(PAGE_BYTES);

function countGlobals(sections: readonly Part[]): number {
  const open = (id: number): Reader => new Reader(sections.find((each) => each.id === id)?.body ?? Uint8Array.of(0));
  const imports = open(Section.import);
  const kinds = imports.list(() => {
    imports.sized();
    imports.sized();
    const kind = imports.byte();
    if (kind !== Kind.function && kind !== Kind.memory) imports.byte();
    const flags = imports.number();
    if (kind === Kind.table || kind === Kind.memory) for (let i = 0; i <= (flags & 1); i++) imports.number();
    return kind;
  });
  return kinds.filter((kind) => kind === Kind.global).length + open(Section.global).number();
}

/** Adds the global that holds the page at which the heap ends, and returns the function's body. */
export function stridingSbrk(sections: Part[]): Uint8Array {
  const heapEnd = leb(countGlobals(sections));
  append(sections, Section.global, [[Type.i32, 1, ...i32(HEAP_START / PAGE_BYTES + 1), Op.end]]);
  const halve = [...i32(1), Shift.right, Op.set, Local.spare];
  return Uint8Array.from(
    [
      vector([[2, Type.i32]]),
      [Op.getGlobal, ...heapEnd, Op.get, Local.bytes, ...i32(PAGE_BITS), Shift.right, I32.add, Op.set, Local.end],
      [Op.get, Local.end, ...Memory.size, I32.greater, Op.if, Type.none],
      [...Memory.size, ...halve, Op.loop, Type.none],
      [Op.get, Local.end, ...Memory.size, I32.subtract, Op.get, Local.spare, I32.add, ...Memory.grow],
      [...i32(0), I32.less, Op.if, Type.none],
      // Near the limit it asks for less to spare, and fails only when there is no room for what is needed.
      [Op.get, Local.spare, I32.isZero, Op.if, Type.none, ...i32(-1), Op.return, Op.end],
      [Op.get, Local.spare, ...halve, Op.branch, 1],
      [Op.end, Op.end, Op.end],
      [Op.getGlobal, ...heapEnd, ...i32(PAGE_BITS), Shift.left, Op.get, Local.end, Op.setGlobal, ...heapEnd, Op.end],
    ].flat(),
  );
}
