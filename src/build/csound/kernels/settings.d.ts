/** Constants that the build gives the compiler, for one Csound. The offsets are from its layout in src/engine/builds. */

declare const CSOUND: i32;
declare const BLOCK_arguments: i32;
declare const BLOCK_note: i32;
declare const BLOCK_text: i32;
declare const TEXT_inputCount: i32;
declare const NOTE_ksmps: i32;
declare const NOTE_lateStart: i32;
declare const NOTE_earlyEnd: i32;
declare const NOTE_output: i32;
declare const TABLE_samples: i32;
declare const TABLE_sampleRate: i32;
declare const SPECTRUM_size: i32;
declare const SPECTRUM_sliding: i32;
declare const SPECTRUM_overlap: i32;
declare const SPECTRUM_windowSize: i32;
declare const SPECTRUM_count: i32;
declare const SPECTRUM_data: i32;
declare const BLOCK_nextPerform: i32;
declare const BLOCK_perform: i32;
declare const TEXT_name: i32;
declare const TEXT_outputCount: i32;
declare const NOTE_active: i32;
declare const NOTE_performing: i32;
/** More than any pointer to one of its own functions. */
declare const POINTERS: i32;
declare const ENGINE_output: i32;
declare const HEAP_START: i32;
declare const TABLE_fractionBits: i32;
declare const TABLE_fractionMask: i32;
declare const TABLE_fractionScale: i32;
