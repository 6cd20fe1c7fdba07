/** Different properties that a run may set, over all its widgets. */
export const MAX_SET_PROPERTIES = 200_000;

/** Messages that may wait for the next frame. */
export const MAX_WAITING_MESSAGES = 2000;

/** Different warnings that a run prints. */
export const MAX_WARNINGS = 100;

/** Entries after which a cache keyed by an instrument's own names starts afresh. */
export const MAX_CACHED_NAMES = 20_000;
