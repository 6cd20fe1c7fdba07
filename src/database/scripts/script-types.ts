/** SQL from the studio rather than from an instrument: it has bound values, and its results keep their types. */

/** An integer is a bigint only when a number could not hold it. */
export type SqlValue = null | number | bigint | string | Uint8Array;

export interface Statement {
  /** Without values, it may hold several statements. */
  sql: string;
  values?: readonly SqlValue[];
  /** Runs the statement once with each of these. */
  each?: readonly (readonly SqlValue[])[];
}

export interface Script {
  statements: readonly Statement[];
  /** All of it takes effect, or none. */
  atomic?: boolean;
}

/** What a statement gave. Of several in one text, the rows are those of the last that has columns. */
export interface Rows {
  columns: string[];
  rows: SqlValue[][];
  /** The rows inserted, updated and deleted. */
  changes: number;
}

export interface ScriptOutcome {
  results: Rows[];
  error?: string;
  /** Which of a statement's `each` failed. */
  failedAt?: number;
}
