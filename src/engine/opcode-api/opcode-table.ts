/** Adds opcodes written in TypeScript to a Csound, and reads the ones that it has. */

import { messageOf } from '../../format/diagnostic.ts';
import type { Csound } from '../csound/csound.ts';
import { isFatal } from '../csound/halt.ts';
import { STEPS } from '../limits.ts';
import { addCallbacks, OPCODE_SIGNATURE } from '../wasm/callbacks.ts';
import { Call } from './call.ts';

/** Types are Csound's letters, such as `kk`, `SSM` or `Sk[]`. */
export interface OpcodeForm {
  name: string;
  outputs: string;
  inputs: string;
}

/** One form of an opcode. An Error thrown by any of its functions becomes Csound's init or performance error. */
export interface Opcode<State = undefined> extends OpcodeForm {
  /** Makes what one call in one note remembers. It runs at each init pass, before `init`. */
  state?(call: Call): State;
  init?(call: Call, state: State): void;
  perform?(call: Call, state: State): void;
  /** Runs when the note ends, and before a `reinit` replaces the state. Without `state`, only when the note ends. */
  deinit?(call: Call, state: State): void;
  /** In place of `perform`: nothing that follows it in its note is performed, and that is no error. */
  endsCycle?: boolean;
}

/** One form in Csound's own table. */
export interface OpcodeEntry extends OpcodeForm {
  address: number;
}

type Handler = (csound: number, block: number) => number;
interface Handlers {
  /** For init, perform and deinit. */
  functions: (Handler | undefined)[];
  /** Hears the place in the table that the last has been given. */
  placed(deinit: number): void;
}
type Pending = OpcodeForm & Handlers & { size: number };

/** Csound's own limit, for which a block with any number of inputs must have room. */
const MAX_INPUTS = 2000;
const ANY_NUMBER = /[mMNnWyzZ*]/;
const TYPE = /(?::[^;]*;|[^[\]])(?:\[\])*/g;
const [OK, FAILED] = [0, -1];

const typeCounts = new Map<string, number>();

function typeCount(types: string): number {
  if (!typeCounts.has(types)) typeCounts.set(types, types.match(TYPE)?.length ?? 0);
  return typeCounts.get(types)!;
}

export class OpcodeTable {
  readonly #csound: Csound;
  #pending: Pending[] = [];
  /** The places in the function table of all that has been installed. */
  readonly #places = new Set<number>();

  constructor(csound: Csound) {
    this.#csound = csound;
  }

  /** Of the forms that fit a call, Csound takes the first defined. Forms with one output always come first. */
  define<State = undefined>(opcode: Opcode<State>): void {
    const { name, outputs, inputs } = opcode;
    const count =
      typeCount(outputs) + (ANY_NUMBER.test(inputs.replace(/:[^;]*;/g, '')) ? MAX_INPUTS : typeCount(inputs));
    const slot = this.#csound.layout.BLOCK.arguments + 4 * count;
    this.#pending.push({ name, outputs, inputs, size: (slot + 15) & ~7, ...this.#handlers(opcode, slot) });
  }

  /** Forgets the forms of an opcode that have been defined and not yet installed. */
  withdraw(name: string): void {
    this.#pending = this.#pending.filter((form) => form.name !== name);
  }

  /** Takes away all of Csound's own forms of an opcode, so that others can be defined in their place. */
  remove(name: string): void {
    const { api, pointer } = this.#csound;
    this.#csound.withText(name, (key) => api.cs_hash_table_remove(pointer, this.#table, key));
  }

  /** Takes away one form, which must not be an opcode's first. */
  removeForm(name: string, entry: number): void {
    const { api, heap, layout, pointer } = this.#csound;
    const { value, next } = layout.LIST;
    let cell = this.#csound.withText(name, (key) => api.cs_hash_table_get(pointer, this.#table, key));
    for (let after; cell !== 0 && (after = heap.word(cell + next)) !== 0; cell = after)
      if (heap.word(after + value) === entry) heap.setWord(cell + next, heap.word(after + next));
  }

  /** Whether a form is written in TypeScript, and so keeps its state outside Csound's memory. */
  isOurs(entry: number): boolean {
    const { heap, layout } = this.#csound;
    return [layout.ENTRY.init, layout.ENTRY.perform].some((pass) => this.#places.has(heap.word(entry + pass)));
  }

  /** Hands Csound what has been defined. The engine calls this before it compiles. */
  install(): void {
    const csound = this.#csound;
    const isSingle = (form: OpcodeForm): boolean => typeCount(form.outputs) === 1;
    const pending = this.#pending.filter(isSingle).concat(this.#pending.filter((form) => !isSingle(form)));
    this.#pending = [];
    const handlers = pending.flatMap(({ functions }) => functions.filter((each) => each !== undefined));
    const places = addCallbacks(csound.api.__indirect_function_table, OPCODE_SIGNATURE, handlers);
    for (const place of places) this.#places.add(place);
    let next = 0;
    const placeOf = (handler: Handler | undefined): number => (handler ? places[next++]! : 0);
    for (const { name, outputs, inputs, size, functions, placed } of pending) {
      const form = {
        name,
        outputs,
        inputs,
        size,
        init: placeOf(functions[0]),
        perform: placeOf(functions[1]),
        deinit: placeOf(functions[2]),
      };
      csound.build.addOpcode(csound, form);
      placed(form.deinit);
    }
  }

  /** The addresses of the installed forms of one opcode, or of all. */
  addresses(name?: string): number[] {
    const { api, pointer } = this.#csound;
    if (name !== undefined) {
      return this.#members(this.#csound.withText(name, (key) => api.cs_hash_table_get(pointer, this.#table, key)));
    }
    const all: number[] = [];
    for (const list of this.lists()) this.#members(list, all);
    return all;
  }

  /** The address of each opcode's list of forms. */
  lists(): number[] {
    const { api, pointer } = this.#csound;
    const all = api.cs_hash_table_values(pointer, this.#table);
    const lists = this.#members(all);
    api.cs_cons_free(pointer, all);
    return lists;
  }

  entries(name?: string): OpcodeEntry[] {
    const { heap } = this.#csound;
    const { ENTRY } = this.#csound.layout;
    return this.addresses(name).map((address) => {
      const text = (offset: number): string => heap.text(heap.word(address + offset));
      return {
        address,
        name: text(ENTRY.name).split('.')[0]!,
        outputs: text(ENTRY.outputs),
        inputs: text(ENTRY.inputs),
      };
    });
  }

  get #table(): number {
    return this.#csound.heap.word(this.#csound.pointer + this.#csound.layout.ENGINE.opcodes);
  }

  #members(list: number, members: number[] = []): number[] {
    const { i32 } = this.#csound.heap;
    const { LIST } = this.#csound.layout;
    for (let cell = list; cell !== 0; cell = i32[(cell + LIST.next) >> 2]!)
      members.push(i32[(cell + LIST.value) >> 2]!);
    return members;
  }

  /** The word at `slot` in a block is the place of its state, or 0. The next is 1 once it has asked for its deinit. */
  #handlers<State>(opcode: Opcode<State>, slot: number): Handlers {
    const csound = this.#csound;
    const { heap } = csound;
    const cost = STEPS.opcode;
    const call = new Call(csound, typeCount(opcode.outputs));
    const { state: makeState, init, perform, deinit } = opcode;
    const none = undefined as State;
    const states = [none];
    const vacant: number[] = [];
    const hasDeinit = makeState !== undefined || deinit !== undefined;
    const requestDeinit = hasDeinit ? csound.build.requestDeinit : undefined;
    let deinitPlace = 0;

    const open = (block: number): State => {
      if (requestDeinit && heap.word(block + slot + 4) === 0) {
        heap.setWord(block + slot + 4, 1);
        requestDeinit(csound, block, deinitPlace);
      }
      if (!makeState) return none;
      const state = makeState(call);
      const place = vacant.pop() ?? states.length;
      heap.setWord(block + slot, place);
      return (states[place] = state);
    };
    const close = (block: number): void => {
      const place = heap.word(block + slot);
      if (place === 0) return;
      const state = states[place]!;
      heap.setWord(block + slot, 0);
      states[place] = none;
      vacant.push(place);
      deinit?.(call, state);
    };
    const onInit: Handler = (_csound, block) => {
      csound.hostSteps += cost;
      call.block = block;
      try {
        close(block);
        const state = open(block);
        init?.(call, state);
        return OK;
      } catch (error) {
        return this.#fail('init', opcode.name, block, error);
      }
    };
    const onPerform: Handler = (_csound, block) => {
      csound.hostSteps += cost;
      call.block = block;
      try {
        const place = makeState ? heap.word(block + slot) : -1;
        // A jump at init time can skip a call that is then performed.
        perform!(call, place > 0 ? states[place]! : place < 0 ? none : open(block));
        return OK;
      } catch (error) {
        return this.#fail('perform', opcode.name, block, error);
      }
    };
    const onDeinit: Handler = (_csound, block) => {
      call.block = block;
      heap.setWord(block + slot + 4, 0);
      try {
        if (makeState) close(block);
        else deinit?.(call, none);
        return OK;
      } catch (error) {
        return this.#fail('deinit', opcode.name, block, error);
      }
    };
    return {
      functions: [
        hasDeinit || init || !perform ? onInit : undefined,
        opcode.endsCycle ? () => FAILED : perform && onPerform,
        hasDeinit ? onDeinit : undefined,
      ],
      placed: (place) => (deinitPlace = place),
    };
  }

  #fail(pass: 'init' | 'perform' | 'deinit', name: string, block: number, error: unknown): number {
    if (isFatal(error)) throw error;
    const csound = this.#csound;
    const { api, pointer } = csound;
    const message = `${name}: ${messageOf(error)}`;
    csound.failing = block;
    if (pass === 'deinit') csound.onMessage(`error: ${message}\n`, 'error');
    else {
      // Csound takes the text as a printf format.
      csound.withText(message.replaceAll('%', '%%'), (format) =>
        pass === 'init' ? api.csoundInitError(pointer, format, 0) : api.csoundPerfError(pointer, block, format, 0),
      );
    }
    return FAILED;
  }
}
