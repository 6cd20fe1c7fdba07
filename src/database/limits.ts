/** How long a query may hold the audio thread before it is stopped. */
export const AUDIO_QUERY_LIMIT_MS = 5_000;

/** How long a query may run anywhere else. */
export const QUERY_LIMIT_MS = 15_000;

/**
 * How long `dbconnect` waits, wherever it runs. It cannot loop, so a long wait means a busy machine or a silent server.
 * This leaves it time to say so before the engine's thread is given up as stalled.
 */
export const CONNECT_LIMIT_MS = 20_000;
export const CONNECT_TOO_SLOW = `the database did not open within ${CONNECT_LIMIT_MS / 1000} s`;

/** For SQLite these times stand for work, at an ordinary computer's speed. The clock allows several times as long. */
export const QUERY_STEPS_IN_MS = 20_000;
export const SLOW_STEPS_FACTOR = 4;

/** How long the queries still outstanding at the end of a run have to finish. */
export const CLOSING_GRACE_MS = 500;
export const SERVER_CLOSING_GRACE_MS = 2_000;

/** The least time between two saves of a run's databases. */
export const SAVE_INTERVAL_MS = 250;

/** Larger files are saved less often: once a second at this size. */
export const SAVED_BYTES_PER_SECOND = 32 * 2 ** 20;

/** How long a change from the studio may keep a running instrument's database to itself. */
export const VISIT_LIMIT_MS = 3_000;

export const MAX_RESULT_BYTES = 64 * 2 ** 20;
export const RESULT_TOO_LARGE = `the result is larger than ${MAX_RESULT_BYTES / 2 ** 20} MB`;

/** The size past which a database does not grow. */
export const MAX_DATABASE_BYTES = 512 * 2 ** 20;

/** Connections in one run. Csound has no opcode that closes one. */
export const MAX_CONNECTIONS = 1000;

/** Of those, the ones to PostgreSQL and MySQL, which leaves a server's usual 100 room for others. */
export const MAX_SERVER_CONNECTIONS = 32;

/** How long a server has to stop a statement before its connection is dropped. */
export const SERVER_STOP_GRACE_MS = 1_500;

/** Background queries that may wait for their turn at once. */
export const MAX_WAITING_QUERIES = 10_000;

/** What a run remembers of its queries. */
export const LOGGED_QUERIES = 200;
export const LOGGED_ERRORS = 50;
export const LOGGED_SQL_BYTES = 1000;

export function timeLimitMessage(limitMs: number): string {
  return `the query was stopped after ${Math.round(limitMs / 100) / 10} s; committed data is unchanged`;
}
