/** The engine's limits, as docs/limits.md lists them. */

export const MAX_MEMORY_BYTES = 2 ** 30;

/** Csound's own arithmetic overflows on longer tables, and would then write over its memory. */
export const MAX_TABLE_LENGTH = MAX_MEMORY_BYTES / 8 - 1;

/** How long one k-cycle, or global code, may go on looping. */
export const LIVE_LOOP_LIMIT_MS = 5_000;
export const OFFLINE_LOOP_LIMIT_MS = 10_000;

/** How long the compiler and the score reader may take. Only a host that can end a thread enforces it. */
export const COMPILE_LIMIT_MS = 10_000;
export const ENDLESS_COMPILE = 'Reading the code did not finish: look for a macro or a score loop that has no end';

/** How long one opcode may hold its thread. Nothing inside Csound can end that, so the thread is given up. */
export const STALL_LIMIT_MS = 25_000;
export const STALLED = 'An opcode never returned: look for a frequency, time or index that is far out of range';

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

export const SAMPLE_RATES = { min: 1_000, max: 768_000 };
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
