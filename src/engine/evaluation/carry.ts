/**
 * Gives a note's new version the state of its old one, wherever an opcode has kept its init-time arguments: envelopes go
 * on from where they are, oscillators keep their phases, and reverbs their tails.
 *
 * An opcode's state is a C structure of which nothing is known, but there are two of it, set up alike. So it is copied
 * word by word, except for pointers. One into the opcode's own memory is moved to the new, and any other stays as it is.
 */

import { ALLOCATION, BUFFER } from '../builds/replacement.ts';
import { HEAP_START } from '../wasm/memory.ts';
import type { OpcodeTable } from '../opcode-api/opcode-table.ts';
import { initValues, pairBlocks, type Pair } from './pairs.ts';
import type { Structures } from './structures.ts';

/** `changed` must fire as it does in a new note, and the rest hold whole notes. */
const NEVER = /^(?:changed|subinstr|subinstrinit|setksmps|oversample|undersample|xin|xout)$/;
/** These fill memory that is not their own. */
const WRITES_SOUND = /^(?:delayw|deltapxw\w*|tablew|tabw)$/;
/** A buffer with no pointer this far into it is taken to hold only sound. */
const SEARCHED_WORDS = 2 ** 13;
/** A buffer of this size holds enough sound to be missed. */
const TAIL_BYTES = 2 ** 13;
const LONGEST_ARRAY_BYTES = 2 ** 20;

/** A stretch of an opcode's memory, in its two versions. */
interface Stretch extends Pair {
  length: number;
}

export class Carry {
  /** The opcodes that remember the sound that they are given. A jump in it would be heard later. */
  readonly remembering: Pair[] = [];
  /** The old version has a tail, as of a reverb, that the new could not take over. */
  losesTail = false;
  readonly #structures: Structures;
  readonly #opcodes: OpcodeTable;

  constructor(structures: Structures, opcodes: OpcodeTable, old: number, fresh: number) {
    this.#structures = structures;
    this.#opcodes = opcodes;
    this.#note(old, fresh);
  }

  #note(old: number, fresh: number): void {
    const structures = this.#structures;
    const pairs = pairBlocks(structures, old, fresh);
    const buffers = { old: structures.buffers(old), fresh: structures.buffers(fresh) };
    const size = structures.heap.word(old + ALLOCATION.chunk) & ~7;
    const kept = new Set<number>();
    const unchanged = new Set<number>();
    for (const pair of pairs) {
      const [from, to] = [structures.callee(pair.old), structures.callee(pair.fresh)];
      if (from !== 0 && to !== 0 && structures.ksmps(from) === structures.ksmps(to)) {
        this.#note(from, to);
        kept.add(pair.old);
      } else if (structures.entry(pair.old) !== structures.entry(pair.fresh) || from !== 0 || to !== 0) continue;
      else if (initValues(structures, pair.old) !== initValues(structures, pair.fresh)) continue;
      else if (!structures.performs(pair.fresh)) unchanged.add(pair.fresh);
      else if (this.#block(pair, buffers, old, old + size)) kept.add(pair.old);
    }
    this.#variables(old, fresh, unchanged);
    // A `reinit` that follows `changed` empties what has been carried.
    const mayEmpty = structures.blocks(fresh).some((block) => structures.family(block) === 'reinit');
    for (const block of structures.blocks(old))
      this.losesTail ||= (mayEmpty || !kept.has(block)) && this.#hasTail(block, buffers.old);
  }

  #hasTail(block: number, buffers: readonly number[]): boolean {
    const structures = this.#structures;
    const callee = structures.callee(block);
    if (callee !== 0) return structures.blocks(callee).some((each) => this.#hasTail(each, structures.buffers(callee)));
    const isLong = (buffer: number): boolean => structures.heap.word(buffer + BUFFER.length) >= TAIL_BYTES;
    if (this.#within(block, buffers).some(isLong)) return true;
    const hasAudio = (side: 'inputs' | 'outputs'): boolean =>
      structures.arguments(block, side).some((each) => structures.typeOf(each) === 'a');
    return this.#opcodes.isOurs(structures.entry(block)) && hasAudio('inputs') && hasAudio('outputs');
  }

  #size(block: number): number {
    const { heap, csound } = this.#structures;
    return heap.word(this.#structures.entry(block) + csound.layout.ENTRY.blockSize) & 0xffff;
  }

  #within(block: number, buffers: readonly number[]): number[] {
    const end = block + this.#size(block);
    return buffers.filter((buffer) => buffer >= block && buffer < end).sort((a, b) => a - b);
  }

  /** Says whether the state could be carried. The old note lies from `from` to `to`. */
  #block(pair: Pair, buffers: Record<keyof Pair, number[]>, from: number, to: number): boolean {
    const structures = this.#structures;
    const { heap, csound } = structures;
    const { old, fresh } = pair;
    const name = structures.family(old);
    const [inputs, outputs] = [structures.arguments(fresh, 'inputs'), structures.arguments(fresh, 'outputs')];
    if (NEVER.test(name) || this.#opcodes.isOurs(structures.entry(old))) return false;
    // A spectrum's frames are counted in its variable as well as in its readers.
    if ([...inputs, ...outputs].some((each) => /^[fw]$/.test(structures.typeOf(each)))) return false;
    const stretches: Stretch[] = [{ old, fresh, length: this.#size(old) }];
    const [olds, freshes] = [this.#within(old, buffers.old), this.#within(fresh, buffers.fresh)];
    if (olds.length !== freshes.length) return false;
    for (const [index, buffer] of olds.entries()) {
      const other = freshes[index]!;
      const length = heap.word(buffer + BUFFER.length);
      if (buffer - old !== other - fresh || length !== heap.word(other + BUFFER.length)) return false;
      stretches.push({ old: heap.word(buffer + BUFFER.data), fresh: heap.word(other + BUFFER.data), length });
    }
    // The arguments point into the note, and the buffers' structures into its list of them.
    const first = (csound.layout.BLOCK.arguments >> 2) + inputs.length + outputs.length;
    const isState = (word: number): boolean =>
      !olds.some((buffer) => old + 4 * word >= buffer && old + 4 * word < buffer + BUFFER.size);
    const { i32 } = heap;
    const changes: [at: number, value: number][] = [];
    let isSetUp = false;
    for (let word = first; word < stretches[0]!.length >> 2; word++) {
      const [was, is] = [i32[(old >> 2) + word]!, i32[(fresh >> 2) + word]!];
      isSetUp ||= was !== 0;
      if (was === is || !isState(word)) continue;
      // What the old one has allocated while it played could be freed twice.
      if (!this.#isPointer(is) && this.#isAllocation(was) && !moved(was, stretches)) return false;
      changes.push([(fresh >> 2) + word, this.#choose(was, is, stretches, from, to)]);
    }
    if (isSetUp) for (const [at, value] of changes) i32[at] = value;
    for (const stretch of stretches.slice(1)) this.#buffer(stretch, stretches, from, to);
    if (stretches.length > 1 || WRITES_SOUND.test(name)) this.remembering.push(pair);
    return true;
  }

  #buffer({ old, fresh, length }: Stretch, stretches: readonly Stretch[], from: number, to: number): void {
    const { i32, u8 } = this.#structures.heap;
    const words = length >> 2;
    const span = u8.length - HEAP_START;
    let hasPointers = false;
    let word = 0;
    for (; word < words && (hasPointers || word < SEARCHED_WORDS); word++) {
      const was = i32[(old >> 2) + word]!;
      const is = i32[(fresh >> 2) + word]!;
      const mayPoint = (was - HEAP_START) >>> 0 < span || (is - HEAP_START) >>> 0 < span;
      const value = mayPoint && was !== is ? this.#choose(was, is, stretches, from, to) : was;
      i32[(fresh >> 2) + word] = value;
      hasPointers ||= value !== was;
    }
    u8.copyWithin(fresh + 4 * word, old + 4 * word, old + length);
  }

  /** A number that is mistaken for a pointer is nearly always the lower half of a double, where no harm is done. */
  #choose(was: number, is: number, stretches: readonly Stretch[], from: number, to: number): number {
    const own = moved(was, stretches);
    if (own !== 0) return own;
    if (was >= from && was < to) return is;
    const isOwn = stretches.some(({ fresh, length }) => is >= fresh && is <= fresh + length);
    return this.#isPointer(is) && !isOwn ? is : was;
  }

  #isPointer(word: number): boolean {
    return word >= HEAP_START && word < this.#structures.heap.u8.length && word % 4 === 0;
  }

  #isAllocation(word: number): boolean {
    const { heap } = this.#structures;
    const { older, newer, header } = ALLOCATION;
    const next = this.#isPointer(word) ? heap.word(word + older) : 0;
    return this.#isPointer(next) && heap.word(next + header + newer) === word - header;
  }

  /** Carries the variables that change as the note plays, unless what they start from has been edited. */
  #variables(old: number, fresh: number, unchanged: ReadonlySet<number>): void {
    const structures = this.#structures;
    const [moving, edited] = [new Set<string>(), new Set<string>()];
    for (const block of structures.blocks(fresh)) {
      const outputs = structures.arguments(block, 'outputs');
      const writesInput = /^(?:##array_set|vincr|loop_\w+)$/.test(structures.family(block));
      for (const { name } of writesInput ? structures.arguments(block, 'inputs').slice(0, 1) : outputs) {
        if (structures.performs(block)) moving.add(name);
        else if (writesInput || !unchanged.has(block)) edited.add(name);
      }
    }
    const before = structures.locals(old);
    for (const [name, to] of structures.locals(fresh)) {
      const from = before.get(name);
      if (from !== undefined && moving.has(name) && !edited.has(name))
        this.#variable(from, to, structures.ksmps(fresh));
    }
  }

  #variable(from: number, to: number, ksmps: number): void {
    const structures = this.#structures;
    const { heap } = structures;
    const { data, allocated, memberType } = structures.csound.layout.ARRAY;
    const type = structures.type(to);
    if (type !== structures.type(from)) return;
    if (type === 'k' || type === 'a') heap.u8.copyWithin(to, from, from + 8 * (type === 'a' ? ksmps : 1));
    if (type !== '[' || [allocated, memberType].some((field) => heap.word(from + field) !== heap.word(to + field)))
      return;
    const [start, length] = [heap.word(from + data), heap.word(from + allocated)];
    const holdsNumbers = /^[ka]$/.test(heap.text(heap.word(heap.word(to + memberType))));
    if (holdsNumbers && length <= LONGEST_ARRAY_BYTES) heap.u8.copyWithin(heap.word(to + data), start, start + length);
  }
}

/** Where a pointer into the old memory belongs in the new, or 0. */
function moved(pointer: number, stretches: readonly Stretch[]): number {
  for (const { old, fresh, length } of stretches)
    if (pointer >= old && pointer <= old + length) return pointer - old + fresh;
  return 0;
}
