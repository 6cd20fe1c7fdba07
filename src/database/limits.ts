/** How long a query may hold the audio thread before it is stopped. */
export const AUDIO_QUERY_LIMIT_MS = 5_000;

/** How long a query may run anywhere else. */
export const QUERY_LIMIT_MS = 15_000;

/** How long the queries still outstanding at the end of a run have to finish. */
export const CLOSING_GRACE_MS = 500;

/** The least time between two saves of a run's databases. */
export const SAVE_INTERVAL_MS = 250;

export const MAX_RESULT_BYTES = 64 * 2 ** 20;

/** The size past which a database does not grow. */
export const MAX_DATABASE_BYTES = 512 * 2 ** 20;

/** Connections in one run. Csound has no opcode that closes one. */
export const MAX_CONNECTIONS = 1000;

/** Background queries that may wait for their turn at once. */
export const MAX_WAITING_QUERIES = 10_000;

export function timeLimitMessage(limitMs: number): string {
  return `the query was stopped after ${limitMs / 1000} s; committed data is unchanged`;
}
