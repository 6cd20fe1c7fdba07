/** The engine's limits, as docs/limits.md lists them. */

export const MAX_MEMORY_BYTES = 2 ** 30;
/** What Csound makes do with, in a browser that refuses more. */
export const LEAST_MEMORY_BYTES = 2 ** 27;

/** Csound's own arithmetic overflows on longer tables, and would then write over its memory. */
export const MAX_TABLE_LENGTH = MAX_MEMORY_BYTES / 8 - 1;

/**
 * Work is counted in steps, each about one WebAssembly instruction, so that a busy machine reaches the same verdict. The
 * limits on it are given as the time that it takes at this speed, which is an ordinary computer's.
 */
export const STEPS_IN_MS = 6_000_000;

/** The work that one k-cycle, global code or the compiler may do. */
export const LIVE_LOOP_LIMIT_MS = 5_000;
export const OFFLINE_LOOP_LIMIT_MS = 10_000;
export const ENDLESS_LOOP = 'An endless loop was stopped';
export const ENDLESS_COMPILE = 'Reading the code did not finish: look for a macro or a score loop that has no end';
export const endlessOpcode = (name: string): string =>
  `${name} never returned: look for a frequency, time or index that is infinite or far out of range`;

/** The work of filling one table, which may mean decoding a long sound. */
export const TABLE_LIMIT_MS = 25_000;

/** What work in JavaScript counts as, in steps. */
export const STEPS = { opcode: 600, arrayMember: 30, message: 6_000, query: 100_000 };

/** The real time that one k-cycle may spend on Savoy's own opcodes, whose waits cannot be counted. */
export const WAITING_LIMIT_MS = 60_000;
export const KEPT_WAITING = `A loop was stopped after ${WAITING_LIMIT_MS / 1000} s: look for a slow query or other slow opcode in it`;

/** How long a thread may give no sign of life before it is given up. */
export const STALL_LIMIT_SECONDS = 25;
export const STALLED = 'The engine stopped answering: look for an opcode or a query that never returns';

/** The size of one file that an instrument writes. */
export const MAX_WRITTEN_BYTES = 512 * 2 ** 20;

/** Console lines at once, and then in each second of sound. */
export interface ConsoleLimit {
  burst: number;
  perSecond: number;
}
export const LIVE_CONSOLE_LIMIT: ConsoleLimit = { burst: 5_000, perSecond: 500 };
export const OFFLINE_CONSOLE_LIMIT: ConsoleLimit = { burst: 100_000, perSecond: 5_000 };
export const MAX_LINE_LENGTH = 16_384;

/** Different diagnostics from one run. */
export const MAX_DIAGNOSTICS = 100;

/** The notes that only the pedal holds and that a Run strikes again. Older ones have mostly died away. */
export const MAX_SUSTAINED_NOTES = 24;

export const SAMPLE_RATES = { min: 1, max: 768_000 };
export const DEFAULT_SAMPLE_RATE = 48_000;

/** A score this long is meant to play until it is stopped. */
export const ENDLESS_SECONDS = 3600;

/** Samples of all channels together, in one render or one decoded sound. */
export const MAX_SOUND_SAMPLES = 2 ** 29;

/** Different widget properties that a run may set, over all its widgets. */
export const MAX_SET_PROPERTIES = 200_000;

/** An orchestra's messages that may wait for the next frame. */
export const MAX_WAITING_MESSAGES = 2000;

/** Different warnings that Cabbage's opcodes print in a run. */
export const MAX_WARNINGS = 100;

/** Entries after which a cache keyed by an instrument's own names starts afresh. */
export const MAX_CACHED_NAMES = 20_000;

/** A sound in a file of this size is drawn from its peaks, ahead of its samples. */
export const LONG_SOUND_BYTES = 2 ** 20;
