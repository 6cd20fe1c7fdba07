/** Runs the SQL of a request on a SQLite connection and writes the reply. Failures are thrown. */

import { MAX_RESULT_BYTES, RESULT_TOO_LARGE } from '../limits.ts';
import { Ask, HEADER_BYTES, isScalar, Outcome, type Packet, Word } from '../packet.ts';
import { matchValues, valuesStart } from '../values.ts';
import { bind, countMarks } from './binding.ts';
import { type Sqlite, Status } from './sqlite.ts';

const EMPTY_TEXT = Uint8Array.of(0);
const COMMENT_OR_STRING = /--[^\n]*|\/\*[^]*?(?:\*\/|$)|('[^']*')/g;
const OPENS_FILE = /^[\s;]*(?:attach\b(?!\s*(?:database\s*)?'(?::memory:)?'\s*as\b)|vacuum\b[^]*\binto\b)/i;
const LOWER_CASE = 0x20;

/** Files opened by SQL itself would be outside the project, and whatever was written to them would be lost. */
export function refuseOtherFiles(sqlite: Sqlite, from: number, to: number): void {
  const { heap } = sqlite;
  while (from < to && heap[from]! <= 0x20) from++;
  // Nearly every statement is cleared by its first letter, without being decoded.
  if (!'av-/;'.includes(String.fromCharCode(heap[from]! | LOWER_CASE))) return;
  const sql = sqlite.c.UTF8ToString(from, to - from).replace(COMMENT_OR_STRING, (_, text?: string) => text ?? ' ');
  if (OPENS_FILE.test(sql)) throw new Error('ATTACH and VACUUM INTO cannot open files; use dbconnect for each file');
}

/** Steps to the next row; false at the end. */
export function step(sqlite: Sqlite, db: number, statement: number): boolean {
  const status = sqlite.c._sqlite3_step(statement);
  if (status !== Status.row && status !== Status.done) throw new Error(sqlite.message(db));
  return status === Status.row;
}

function appendCell(sqlite: Sqlite, statement: number, column: number, asText: boolean, reply: Packet): void {
  if (asText) {
    const text = sqlite.c._sqlite3_column_text(statement, column);
    reply.appendTerminated(text === 0 ? EMPTY_TEXT : sqlite.heap, text);
  } else reply.appendNumber(sqlite.c._sqlite3_column_double(statement, column));
  if (reply.length > HEADER_BYTES + MAX_RESULT_BYTES) throw new Error(RESULT_TOO_LARGE);
}

function readScalar(sqlite: Sqlite, db: number, statement: number, request: Packet, reply: Packet): void {
  const row = request.words[Word.row]!;
  const column = request.words[Word.column]!;
  if (statement === 0 || row < 0) throw new Error('no result');
  for (let at = 0; at <= row; at++) if (!step(sqlite, db, statement)) throw new Error('no result');
  if (column < 0 || column >= sqlite.c._sqlite3_column_count(statement)) throw new Error('column number out of range');
  reply.reset(Outcome.done, 1, 1);
  appendCell(sqlite, statement, column, request.words[Word.kind] === Ask.text, reply);
}

function readArray(sqlite: Sqlite, db: number, statement: number, asText: boolean, reply: Packet): void {
  if (statement === 0) return;
  let rows = 0;
  for (; step(sqlite, db, statement); rows++) {
    // The first step compiles the statement again if another connection changed the table.
    const columns = sqlite.c._sqlite3_column_count(statement);
    for (let column = 0; column < columns; column++) appendCell(sqlite, statement, column, asText, reply);
  }
  reply.words[Word.row] = rows;
  reply.words[Word.column] = sqlite.c._sqlite3_column_count(statement);
}

/** Runs a statement, which is 0 for one that is empty, and writes its result. */
function runStatement(sqlite: Sqlite, db: number, statement: number, request: Packet, reply: Packet): void {
  const kind = request.words[Word.kind]!;
  if (kind === Ask.run) while (statement !== 0 && step(sqlite, db, statement));
  else if (isScalar(kind)) readScalar(sqlite, db, statement, request, reply);
  else readArray(sqlite, db, statement, kind === Ask.texts, reply);
}

export function runStatements(sqlite: Sqlite, db: number, request: Packet, reply: Packet): void {
  const runsAll = request.words[Word.kind] === Ask.run;
  let value = valuesStart(request);
  const hasValues = value < request.length;
  // A wrong count must be found before the first statement has changed anything.
  if (hasValues && runsAll) matchValues(request, countMarks(request.bytes, HEADER_BYTES, value - 1));
  const body = sqlite.place(request.bytes, HEADER_BYTES, request.length);
  let ownsTransaction = !sqlite.inTransaction(db);
  reply.reset(Outcome.done);
  try {
    let sql = body;
    do {
      const statement = sqlite.prepare(db, sql);
      const { tail } = sqlite;
      try {
        refuseOtherFiles(sqlite, sql, tail);
        if (hasValues) {
          const marks = countMarks(sqlite.heap, sql, tail);
          if (!runsAll) matchValues(request, marks);
          value = bind(sqlite, statement, marks, request, body, value);
        }
        runStatement(sqlite, db, statement, request, reply);
      } catch (error) {
        sqlite.c._sqlite3_finalize(statement);
        throw error;
      }
      // A statement left before its last row commits here, and that can fail.
      if (sqlite.c._sqlite3_finalize(statement) !== Status.ok) throw new Error(sqlite.message(db));
      ownsTransaction ||= !sqlite.inTransaction(db);
      sql = tail;
    } while (runsAll && sqlite.heap[sql] !== 0);
  } catch (error) {
    // The COMMIT later in this text will never run, and all later writes would be lost with the open transaction.
    if (ownsTransaction && sqlite.inTransaction(db)) sqlite.exec(db, 'ROLLBACK');
    throw error;
  } finally {
    sqlite.c._free(body);
  }
}
