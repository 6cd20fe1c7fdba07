/**
 * Byte offsets into Csound's structures. They belong to one wasm32 build, and layout.test.ts names any that an upgrade
 * moves. No other module may hold one.
 */

export const ENGINE = {
  /** The functions through which most of Csound allocates and makes tables. */
  malloc: 160,
  calloc: 164,
  realloc: 168,
  createTable: 180,
  /** The function through which opcodes report a performance error. */
  perfError: 352,
  /** The opcode block whose init pass is running. */
  initialising: 1180,
  /** 64 bits. */
  kCounter: 1408,
  /** A hash table from a name to a list of opcode entries. */
  opcodes: 1524,
  /** A text buffer, whose first word points to the sorted score. */
  score: 1548,
  /** The k-cycle's input, interleaved, and its output while it is made, a channel after another. */
  input: 10816,
  output: 10824,
  /** One FUNC pointer for each table number. */
  tables: 16700,
  /** One function pointer for each GEN routine's number, and the first of the routines that have names. */
  routines: 16708,
  namedRoutines: 21892,
  /** The names of the source files, by the low byte of an opcode's location. */
  sourceFiles: 25044,
} as const;

/** An opcode's data in one note: a header, then a pointer for each output and each input. */
export const BLOCK = { perform: 16, text: 24, note: 28, arguments: 32 } as const;

/** An opcode as it is written. The line has 16 bits. */
export const TEXT = { line: 8, location: 16, name: 28, inputNames: 32, inputCount: 44, outputCount: 52 } as const;

/** The first of a list of names. */
export const NAMES = { first: 4 } as const;

/** A note, or a user-defined opcode's instance. The instrument has 16 bits; the rate and p1 are doubles. */
export const NOTE = {
  instrument: 52,
  /** 64 bits. */
  kCounter: 96,
  sampleRate: 104,
  ksmps: 144,
  /** 0 unless it was called as an opcode. */
  caller: 224,
  lateStart: 236,
  earlyEnd: 244,
  input: 248,
  output: 252,
  p1: 328,
} as const;

/** Counted from an argument's value. A type's first word points to its name. */
export const ARGUMENT = { type: -8 } as const;

/** `references` is -1 when the text belongs to someone else. */
export const STRING = { data: 0, capacity: 4, timestamp: 8, references: 16, size: 24 } as const;

/** `allocated` is 0 when the data belongs to someone else. */
export const ARRAY = { dimensions: 0, sizes: 4, memberSize: 8, memberType: 12, data: 16, allocated: 20 } as const;

/** An f-signal. What comes before `count` describes the analysis; `data` points to 32-bit amplitudes and frequencies. */
export const SPECTRUM = { size: 0, sliding: 4, format: 24, count: 28, buffer: 32, data: 40 } as const;

export const ENTRY = {
  name: 0,
  blockSize: 4,
  outputs: 12,
  inputs: 16,
  init: 20,
  perform: 24,
  deinit: 28,
  deprecated: 36,
} as const;

export const LIST = { value: 0, next: 4 } as const;

/** A function table. The rates are doubles: the orchestra's, and a loaded sound file's or else 0. */
export const TABLE = { channels: 68, number: 72, orchestraRate: 80, sampleRate: 136 } as const;

/** What a GEN routine is asked to make. */
export const TABLE_REQUEST = { number: 8 } as const;

export const ROUTINE = { name: 0, number: 4, next: 8 } as const;

/** A score event. `fields` points to doubles, with p1 at index 1. */
export const EVENT = { text: 4, letter: 16, fieldCount: 20, p3: 32, fields: 40, size: 48 } as const;

export const CHANNEL_INFO = { name: 0, type: 4, size: 64 } as const;

/** What Csound says of a sound file that it has opened. */
export const SOUND_INFO = { frames: 0, sampleRate: 4, channels: 8, size: 32 } as const;

/** A struct variable points to a list of pointers to its members, whose values follow their types. */
export const STRUCT = { members: 0, value: 8 } as const;
