import pg from 'pg';
import type { Value } from '../../database/values.ts';
import { Client, NoTls, type Login, type Script, type Security } from './client.ts';
import type { Cell, Result } from './result.ts';
import { fillMarks } from './statements.ts';

const { BOOL, BYTEA, FLOAT4, FLOAT8 } = pg.types.builtins;
const READERS = new Map<number, (text: string) => Cell>([
  [BOOL, (text) => (text === 't' ? '1' : '0')],
  [BYTEA, (text) => (text.startsWith('\\x') ? Buffer.from(text.slice(2), 'hex').toString() : text)],
  [FLOAT4, Number],
  [FLOAT8, Number],
]);
const TYPES = { getTypeParser: (type: number) => READERS.get(type) ?? String };

const SAVEPOINT = 'savoy_statement';
/** After these, the savepoint is gone or lies under one of the instrument's own. */
const MOVES_SAVEPOINTS = /^(savepoint|release|rollback|commit|end|abort)$/;
/** These are refused inside a savepoint. */
const SETS_TRANSACTION = /^(set (local )?transaction|begin|start)\b/;

/** Text takes its type from where it stands, as a literal does. A number would be taken for text, so it is cast. */
function parameter(value: Value, index: number): string {
  if (typeof value === 'string') return `$${index + 1}`;
  return `($${index + 1}::${value === (value | 0) ? 'int4' : Number.isSafeInteger(value) ? 'int8' : 'float8'})`;
}

export default class PostgresqlClient extends Client {
  #client!: pg.Client & { processID?: number };

  get inTransaction(): boolean {
    return this.#client.getTransactionStatus() !== 'I';
  }

  connect({ password, ...login }: Login, security: Security): Promise<void> {
    this.#client = new pg.Client({
      ...login,
      database: login.database || login.user,
      // Given as a function, even an empty one is not replaced by the user's own from PGPASSWORD or ~/.pgpass.
      password: () => password,
      ssl: security !== 'plain' && { rejectUnauthorized: security === 'verified' },
      stream: () => this.socket,
      types: TYPES,
      application_name: 'savoy',
    });
    this.#client.on('error', (error) => this.destroy(error));
    return this.expect((resolve, reject) => {
      this.#client.connect().then(
        () => resolve(),
        (error: Error) => reject(/does not support SSL|SSL encryption$/.test(error.message) ? new NoTls() : error),
      );
    });
  }

  /** Sent together, the statements would be one transaction, and a failure would undo those before it. */
  async run({ sql, statements, values }: Script, result: Result, stop: AbortSignal): Promise<void> {
    let ownsTransaction = false;
    let used = 0;
    for (const statement of statements) {
      const { words, marks } = statement;
      const own = values.slice(used, (used += marks.length));
      const text = fillMarks(sql, statement, (index) => parameter(own[index]!, index));
      ownsTransaction ||= !this.inTransaction;
      // Without a savepoint, PostgreSQL would refuse everything after a failure, and COMMIT would roll back.
      const guarded = !ownsTransaction && !SETS_TRANSACTION.test(words.join(' '));
      if (guarded) await this.#send(`SAVEPOINT ${SAVEPOINT}`);
      try {
        stop.throwIfAborted();
        await this.#send(text, result.runsAll ? undefined : result, own);
      } catch (error) {
        await this.#recover(guarded).catch(() => this.destroy(error as Error));
        throw error;
      }
      if (guarded && this.inTransaction && !MOVES_SAVEPOINTS.test(words[0]!)) await this.#send(`RELEASE ${SAVEPOINT}`);
    }
  }

  interrupt(other: this): Promise<void> {
    return this.#send(`SELECT pg_cancel_backend(${other.#client.processID})`);
  }

  end(): void {
    void this.#client.end();
  }

  async #recover(guarded: boolean): Promise<void> {
    // An error is reported before the state that it leaves behind.
    await this.#send('');
    if (this.inTransaction) await this.#send(guarded ? `ROLLBACK TO ${SAVEPOINT}; RELEASE ${SAVEPOINT}` : 'ROLLBACK');
  }

  #send(text: string, result?: Result, given: Value[] = []): Promise<void> {
    const values = given.map((value) => (Number.isNaN(value) ? null : value));
    return this.expect((resolve, reject) => {
      const query = new pg.Query<Cell[]>({ text, values, rowMode: 'array' } as pg.QueryConfig);
      // With a listener, the driver does not gather the rows itself.
      query.on('row', (row) => result?.add(row)).on('error', reject);
      query.on('end', ({ fields }) => {
        result?.setColumns(fields.length);
        resolve();
      });
      this.#client.query(query);
    });
  }
}
