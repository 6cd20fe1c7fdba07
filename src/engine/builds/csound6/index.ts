/** `@csound/browser` 6.18.7, as src/build/csound/recipes.ts leaves it. */

import { OPCODE_SIGNATURE } from '../../wasm/callbacks.ts';
import type { CsoundExports, WasmFunction } from '../../wasm/exports.ts';
import type { Disk } from '../../wasm/wasi.ts';
import type { Build, Entries, Imports, Machine } from '../build.ts';
import { freePrintFormats } from '../print-formats.ts';
import { LAYOUT, OWN } from './layout.ts';
import { reword, unknownOpcode } from './messages.ts';
import { Mp3Disk } from './mp3-disk.ts';

type OwnExports = Record<
  | 'csoundCompileCsdText'
  | 'csoundCompileOrcAsync'
  | 'csoundGetNchnls'
  | 'csoundGetNchnlsInput'
  | 'csoundInputMessage'
  | 'csoundRegisterDeinitCallback'
  | 'csoundSetHostImplementedMIDIIO',
  WasmFunction
> & { __wasilibc_cwd: WebAssembly.Global };

/** Where the module's data and functions go. What lies below stays empty, so that a null pointer finds nothing. */
const BASE = { memory: 1024, table: 1 };
/** From the module's `dylink.0` section. */
const TABLE_SIZE = 3429;
/** In the `CSOUND` structure. */
const MESSAGE_QUEUE = 73864;
const Thread = { init: 1, perform: 2 };
/** The p-fields that an event has room for. */
const MAX_FIELDS = 1998;
/** Desktop Csound's, for an orchestra that states neither it nor ksmps. This build has its own. */
const DEFAULT_CONTROL_RATE = 4410;
/** These compile, and then only say that they are not supported. */
const STUBS = ['OSCbundle', 'OSCcount', 'OSCinit', 'OSCinitM', 'OSClisten', 'OSCsend', 'OSCsend_lo'];

const own = ({ api }: Machine): OwnExports => api as unknown as OwnExports;

/** The module is position-independent, so its table, its stack and its addresses are the host's to give. */
function instantiate(module: WebAssembly.Module, imports: Imports, stackTop: number): CsoundExports {
  const variable = (value: number): WebAssembly.Global =>
    new WebAssembly.Global({ value: 'i32', mutable: true }, value);
  const table = new WebAssembly.Table({ element: 'anyfunc', initial: BASE.table + TABLE_SIZE });
  const stackPointer = variable(stackTop);
  const placing = { __memory_base: BASE.memory, __table_base: BASE.table, __stack_pointer: stackPointer };
  const { exports } = new WebAssembly.Instance(module, {
    ...imports,
    env: { ...imports.env, ...placing, __indirect_function_table: table },
    'GOT.mem': { __heap_base: variable(stackTop) },
  });
  const api = exports as unknown as CsoundExports & OwnExports;
  return {
    ...api,
    __indirect_function_table: table,
    stackPointer,
    // It ignores the last two arguments. A wrapper in JavaScript would keep a host from pausing in it.
    csoundCompileCSD: api.csoundCompileCsdText,
    csoundCompileOrc(csound, text, waits) {
      if (!waits) return api.csoundCompileOrc(csound, text);
      // This build never returns from adding to its queue. Without one, the code is dropped once it has compiled.
      new Int32Array((imports.env.memory as WebAssembly.Memory).buffer)[(csound + MESSAGE_QUEUE) >> 2] = 0;
      return api.csoundCompileOrcAsync(csound, text);
    },
    csoundEventString: (csound, text) => api.csoundInputMessage(csound, text),
    csoundGetChannels: (csound, isInput) => (isInput ? api.csoundGetNchnlsInput : api.csoundGetNchnls)(csound),
    csoundRandSeed31: (csound) => csound + OWN.ENGINE.seed,
    csoundSetHostMIDIIO: (csound) => api.csoundSetHostImplementedMIDIIO(csound, 1),
  };
}

/**
 * This build's own `k[] = k[]` copies nothing at init and refuses two dimensions, and it took the place of `k[] = i[]`.
 * The place is given back, which leaves `k[] = k[]` to the form for any type, as in the release.
 */
function mendArrayCopy(csound: Machine, opcodes: Entries): void {
  const { heap } = csound;
  const { outputs, inputs, init, perform } = LAYOUT.ENTRY;
  const takes = (entry: number, type: string): boolean =>
    [outputs, inputs].every((field) => heap.text(heap.word(entry + field)) === type);
  const copying = (type: string): number => opcodes.addresses('=').find((entry) => takes(entry, type))!;
  const [entry, copy] = [copying('k[]'), heap.word(copying('i[]') + init)];
  heap.setWord(entry + inputs, csound.newText('i[]'));
  for (const pass of [init, perform]) heap.setWord(entry + pass, copy);
}

function mend(csound: Machine, opcodes: Entries): void {
  const { heap, pointer } = csound;
  mendArrayCopy(csound, opcodes);
  freePrintFormats(csound, opcodes, LAYOUT, 6);
  heap.f32[(heap.word(pointer + OWN.ENGINE.options) + OWN.OPTIONS.controlRate) >> 2] = DEFAULT_CONTROL_RATE;
  for (const name of STUBS) opcodes.remove(name);
}

function adaptDisk(csound: Machine, disk: Disk): Disk {
  const { api, heap, pointer } = csound;
  const adapted = new Mp3Disk(disk, csound);
  // GEN49 has a decoder of its own.
  const slot = heap.word(pointer + LAYOUT.ENGINE.routines) + 4 * 49;
  const gen49 = api.__indirect_function_table.get(heap.word(slot)) as WasmFunction;
  const plainly = csound.callback(OPCODE_SIGNATURE, (request, table) => {
    adapted.isPlain = true;
    const status = gen49(request, table);
    adapted.isPlain = false;
    return status;
  });
  heap.setWord(slot, plainly);
  return adapted;
}

export const CSOUND_6: Build = {
  version: 6,
  layout: LAYOUT,
  phaseBits: 28,
  owns: (module) => WebAssembly.Module.imports(module).some(({ name }) => name === '__memory_base'),
  instantiate,
  mend,

  prepareCode: (code) => code,
  setOption: (csound, option) =>
    csound.withText(option, (text) => csound.api.csoundSetOption(csound.pointer, text)) === 0,
  adaptDisk,
  // Its own chdir leaves no room for the end of the name.
  setFolder: (csound, path) =>
    csound.heap.setWord(BASE.memory + Number(own(csound).__wasilibc_cwd.value), csound.newText(path)),

  reword,
  unknownOpcode,
  stopsAfterPreprocessorError: false,

  addOpcode(csound, { name, outputs, inputs, size, init, perform }) {
    const types = [outputs, inputs].map((text) => csound.newText(text));
    const thread = (init && Thread.init) | (perform && Thread.perform);
    csound.api.csoundAppendOpcode(csound.pointer, csound.newText(name), size, 0, thread, ...types, init, perform, 0);
  },
  addPerform(heap, entry, perform) {
    heap.setWord(entry + LAYOUT.ENTRY.perform, perform);
    heap.u8[entry + OWN.ENTRY.thread]! |= Thread.perform;
  },
  requestDeinit: (csound, block, deinit) =>
    void own(csound).csoundRegisterDeinitCallback(csound.pointer, block, deinit),

  isNote: ({ heap, pointer }, note) => heap.word(note + OWN.NOTE.engine) === pointer,
  noteSampleRate: ({ heap, pointer }) => heap.double(pointer + OWN.ENGINE.sampleRate),
  isBorrowed: () => false,
  touchString: () => undefined,

  newTableEvent(csound, fields, text) {
    const { heap } = csound;
    const { EVENT } = OWN;
    if (fields.length > MAX_FIELDS) throw new Error(`Csound 6 takes at most ${MAX_FIELDS - 4} arguments for a table`);
    const event = csound.allocate(EVENT.size);
    heap.f64.set(fields, ((event + EVENT.fields) >> 3) + 1);
    heap.setWord(event + EVENT.text, text);
    heap.u8[event + EVENT.letter] = 'f'.charCodeAt(0);
    heap.u8.set([fields.length & 0xff, fields.length >> 8], event + EVENT.fieldCount);
    heap.setDouble(event + EVENT.p3, fields[2]!);
    return event;
  },
  requestedSize: (heap, event) => heap.double(event + OWN.EVENT.fields + 3 * 8),
  requestFields(heap, request) {
    const event = request + OWN.TABLE_REQUEST.event;
    const first = ((event + OWN.EVENT.fields) >> 3) + 1;
    const count = heap.u8[event + OWN.EVENT.fieldCount]! | (heap.u8[event + OWN.EVENT.fieldCount + 1]! << 8);
    return heap.f64.subarray(first, first + Math.min(count, MAX_FIELDS));
  },
};
