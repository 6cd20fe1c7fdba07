/** Reads WebAssembly's binary format: sections, names and instructions. */

import { HEADER, I32, Kind, Op, Section } from '../../format/wasm-encoding.ts';

/** The part of the name section that names functions. */
const FUNCTION_NAMES = 1;
/** The first bytes of instructions that have a second number. */
export const Prefix = { bulk: 0xfc, simd: 0xfd, atomic: 0xfe };

export interface Instruction {
  code: number;
  /** The first number after the code: a local, a function, a type, or which of a prefix's instructions it is. */
  operand: number;
  /** Where a branch may go, counted outwards from the block that it is in. */
  labels?: number[];
  start: number;
  end: number;
}

/** For each range of codes, how many numbers follow. */
const OPERANDS: [first: number, last: number, count: number][] = [
  [0x00, 0x01, 0], // unreachable, nop
  [0x02, 0x04, 1], // block, loop, if
  [0x05, 0x05, 0], // else
  [0x06, 0x09, 1], // try, catch, throw, rethrow
  [0x0b, 0x0b, 0], // end
  [0x0c, 0x0e, 1], // branches
  [0x0f, 0x0f, 0], // return
  [0x10, 0x10, 1], // call
  [0x11, 0x11, 2], // call_indirect
  [0x18, 0x18, 1], // delegate
  [0x19, 0x1b, 0], // catch_all, drop, select
  [0x20, 0x26, 1], // locals, globals and tables
  [0x28, 0x3e, 2], // loads and stores
  [0x3f, 0x42, 1], // the memory's size, and integer constants
  [0x43, 0xc4, 0], // float constants, and arithmetic
  [0xd0, 0xd0, 1], // ref.null
  [0xd1, 0xd1, 0], // ref.is_null
  [0xd2, 0xd2, 1], // ref.func
  [Prefix.bulk, Prefix.atomic, 1],
];
const OPERAND_COUNTS = Array.from({ length: 256 }, (_, code) => OPERANDS.find(([a, b]) => code >= a && code <= b)?.[2]);
const BULK_OPERANDS = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1, 2, 1, 2, 1, 1, 1];

export class Reader {
  at = 0;
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get rest(): Uint8Array {
    return this.bytes.subarray(this.at);
  }

  byte(): number {
    return this.bytes[this.at++]!;
  }

  number(): number {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++] ?? 0;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  sized(): Uint8Array {
    const size = this.number();
    return this.bytes.subarray(this.at, (this.at += size));
  }

  text(): string {
    return new TextDecoder().decode(this.sized());
  }

  list<T>(read: () => T): T[] {
    return Array.from({ length: this.number() }, read);
  }

  /** Throws at an instruction that it does not know, since it could not tell where the next one starts. */
  instruction(): Instruction {
    const start = this.at;
    const code = this.byte();
    const count = OPERAND_COUNTS[code];
    if (count === undefined) throw new Error(`The WebAssembly instruction 0x${code.toString(16)} is not supported`);
    const operand = code === I32.constant ? this.#signed() : count > 0 ? this.number() : 0;
    let labels: number[] | undefined;
    if (count > 1) this.number();
    if (code === Op.branchTable) labels = Array.from({ length: operand + 1 }, () => this.number());
    else if (code === Op.branch || code === Op.branchIf) labels = [operand];
    else if (code === 0x43 || code === 0x44) this.at += code === 0x43 ? 4 : 8;
    else if (code === Prefix.bulk) this.#skip(BULK_OPERANDS[operand] ?? 0);
    else if (code === Prefix.atomic) this.#skip(operand === 3 ? 1 : 2);
    else if (code === Prefix.simd) this.#skipSimd(operand);
    return { code, operand, labels, start, end: this.at };
  }

  #signed(): number {
    const start = this.at;
    const value = this.number();
    const unused = Math.max(0, 32 - 7 * (this.at - start));
    return (value << unused) >> unused;
  }

  #skip(numbers: number): void {
    for (let i = 0; i < numbers; i++) this.number();
  }

  #skipSimd(code: number): void {
    if (code <= 11 || (code >= 84 && code <= 93)) this.#skip(2);
    if (code === 12 || code === 13) this.at += 16;
    if ((code >= 21 && code <= 34) || (code >= 84 && code <= 91)) this.at++;
  }
}

export interface Part {
  id: number;
  body: Uint8Array;
}

function parts(bytes: Uint8Array): Part[] {
  const found: Part[] = [];
  for (const reader = new Reader(bytes); reader.at < bytes.length;)
    found.push({ id: reader.byte(), body: reader.sized() });
  return found;
}

export function readSections(module: Uint8Array): Part[] {
  return parts(module.subarray(HEADER.length));
}

/** Empty unless it is a custom section. */
export function sectionName({ id, body }: Part): string {
  return id === Section.custom ? new Reader(body).text() : '';
}

export function functionIndexes(sections: readonly Part[]): Map<string, number> {
  const names = new Reader(sections.find((each) => sectionName(each) === 'name')!.body);
  names.text();
  const reader = new Reader(parts(names.rest).find(({ id }) => id === FUNCTION_NAMES)!.body);
  const pairs = reader.list(() => [reader.number(), reader.text()] as const);
  return new Map(pairs.map(([index, name]) => [name, index]));
}

/** A section that the module lacks reads as an empty list. */
export function openSection(sections: readonly Part[], id: number): Reader {
  return new Reader(sections.find((each) => each.id === id)?.body ?? Uint8Array.of(0));
}

/** Each function's locals and instructions. Imported functions are numbered before these. */
export function bodiesOf(sections: readonly Part[]): Uint8Array[] {
  const code = openSection(sections, Section.code);
  return code.list(() => code.sized());
}

export interface FunctionType {
  parameters: Uint8Array;
  results: Uint8Array;
}

export interface Import {
  module: string;
  name: string;
  kind: number;
  /** Of a function. */
  type: number;
}

/** What a module has. The counts include its imports. */
export interface Survey {
  types: FunctionType[];
  imports: Import[];
  /** For each function that it defines. */
  typeOf: number[];
  functions: number;
  globals: number;
  hasTable: boolean;
}

export function survey(sections: readonly Part[]): Survey {
  const open = (id: number): Reader => openSection(sections, id);
  const [types, list, functions] = [open(Section.type), open(Section.import), open(Section.function)];
  const imports = list.list((): Import => {
    const [module, name, kind] = [list.text(), list.text(), list.byte()];
    if (kind !== Kind.function && kind !== Kind.memory) list.byte();
    const type = list.number();
    if (kind === Kind.table || kind === Kind.memory) for (let i = 0; i <= (type & 1); i++) list.number();
    return { module, name, kind, type };
  });
  const imported = (kind: number): number => imports.filter((each) => each.kind === kind).length;
  const typeOf = functions.list(() => functions.number());
  return {
    types: types.list((): FunctionType => (types.byte(), { parameters: types.sized(), results: types.sized() })),
    imports,
    typeOf,
    functions: imported(Kind.function) + typeOf.length,
    globals: imported(Kind.global) + open(Section.global).number(),
    hasTable: imported(Kind.table) + open(Section.table).number() > 0,
  };
}
