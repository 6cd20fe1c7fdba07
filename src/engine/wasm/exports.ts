/** The functions of Csound's WebAssembly that the engine calls. Every pointer is an address in its memory. */

/** Functions that the build leaves unexported. src/build/csound finds them by name and exports them. */
export const ADDED_EXPORTS = [
  'cs_cons_free',
  'cs_hash_table_get',
  'cs_hash_table_remove',
  'cs_hash_table_values',
  'csoundAuxalloc',
  'csoundCalloc',
  'csoundFTCreate',
  'csoundFree',
  'csoundInitError',
  'csoundPerfError',
  'csoundRandSeed31',
  'csoundRealloc',
  'csoundSndfileOpen',
  'csoundSndfileReadSamples',
  'csound_cleanup',
  'fflush',
  'free',
  'malloc',
  'vsnprintf',
] as const;

/**
 * What src/build/csound/meter.ts adds. After each slice of 2^`sliceBits` steps, the module calls the function
 * whose place in the table is in `look`, with the number of slices and the last opcode block called in them, or 0. A
 * function whose own loops pass `ceiling` steps calls it too, and traps if it returns. `restart` begins a slice.
 */
export const METER = { sliceBits: 20, look: 'meterLook', ceiling: 'meterCeiling', restart: 'meterRestart' } as const;

type FunctionName =
  | (typeof ADDED_EXPORTS)[number]
  | typeof METER.restart
  | '_start'
  | 'chdir'
  | 'csoundAppendOpcode'
  | 'csoundCompileCSD'
  | 'csoundCompileOrc'
  | 'csoundCreate'
  | 'csoundDeleteChannelList'
  | 'csoundDestroy'
  | 'csoundEventString'
  | 'csoundGet0dBFS'
  | 'csoundGetChannelPtr'
  | 'csoundGetChannels'
  | 'csoundGetKsmps'
  | 'csoundGetSpin'
  | 'csoundGetSpout'
  | 'csoundGetSr'
  | 'csoundGetTable'
  | 'csoundGetTableArgs'
  | 'csoundListChannels'
  | 'csoundParseOrc'
  | 'csoundPerformKsmps'
  | 'csoundRand31'
  | 'csoundSetExternalMidiInOpenCallback'
  | 'csoundSetExternalMidiOutOpenCallback'
  | 'csoundSetExternalMidiReadCallback'
  | 'csoundSetExternalMidiWriteCallback'
  | 'csoundSetHostMIDIIO'
  | 'csoundSetMessageCallback'
  | 'csoundSetOption'
  | 'csoundStart';

export type WasmFunction = (...args: number[]) => number;

export type CsoundExports = Readonly<Record<FunctionName, WasmFunction>> & {
  readonly __indirect_function_table: WebAssembly.Table;
  readonly stackPointer: WebAssembly.Global;
  readonly [METER.look]: WebAssembly.Global;
  readonly [METER.ceiling]: WebAssembly.Global;
};
