/** The functions of Csound's WebAssembly that the engine calls. Every pointer is an address in its memory. */

/** Functions that the build leaves unexported. csound.config.ts finds them by name and exports them. */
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

type FunctionName =
  | (typeof ADDED_EXPORTS)[number]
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
};
