import { Query } from '../connection.ts';
import { Ask, HEADER_BYTES, Word } from '../packet.ts';
import { appendNumberValue, beginTextValue } from '../values.ts';

export const ENDLESS = 'WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n) SELECT count(*) FROM n';

export const countTo = (n) => `WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n LIMIT ${n})`;

export function query(sql, ask: Ask = Ask.texts, values = []) {
  const made = new Query();
  made.request.reset(ask);
  made.request.appendText(sql);
  for (const value of values) {
    if (typeof value === 'number') appendNumberValue(made.request, value);
    else {
      beginTextValue(made.request);
      made.request.appendText(value);
    }
  }
  return made;
}

/** The rows of a finished query, as text. Its failure is thrown. */
export function rowsOf({ reply, error }: Query) {
  if (error !== undefined) throw new Error(error);
  const cells = new TextDecoder().decode(reply.bytes.subarray(HEADER_BYTES, reply.length)).split('\0');
  const columns = reply.words[Word.column];
  return Array.from({ length: reply.words[Word.row] }, (_, row) => cells.slice(row * columns, (row + 1) * columns));
}

export function rows(connection, sql, ask: Ask = Ask.texts, values = []) {
  const made = query(sql, ask, values);
  connection.run(made);
  return rowsOf(made);
}

export const exec = (connection, sql, ...values) => void rows(connection, sql, Ask.run, values);

export const value = (connection, sql, ...values) => rows(connection, sql, Ask.text, values)[0][0];
