import { isIP } from 'node:net';
import mysql from 'mysql2';
import type { Value } from '../../database/values.ts';
import { Client, NoTls, type Login, type Script, type Security } from './client.ts';
import type { Cell, Result } from './result.ts';
import { fillMarks } from './statements.ts';

const IN_TRANSACTION = 1;
const { BIT, DOUBLE, FLOAT } = mysql.Types;

function cellOf(bytes: Buffer | null, { columnType }: mysql.FieldPacket): Cell {
  if (bytes === null) return null;
  if (columnType === BIT) return String(BigInt(`0x0${bytes.toString('hex')}`));
  return columnType === FLOAT || columnType === DOUBLE ? Number(bytes.toString()) : bytes.toString();
}

/**
 * A prepared statement could not be one of several, so values are written into the SQL. Text goes as hexadecimal
 * digits, which no quoting rule of the server's `sql_mode` can read as anything else.
 */
function literal(value: Value): string {
  if (typeof value === 'string') return value === '' ? "''" : `_utf8mb4 0x${Buffer.from(value).toString('hex')}`;
  if (Number.isNaN(value)) return 'NULL';
  if (!Number.isFinite(value)) throw new Error('MySQL has no infinite numbers');
  return Number.isSafeInteger(value) ? String(value) : value.toExponential();
}

export default class MysqlClient extends Client {
  #connection!: mysql.Connection;
  #inTransaction = false;
  /** The text that is running has been outside a transaction, so any that is open is its own. */
  #ownsTransaction = false;

  get inTransaction(): boolean {
    return this.#inTransaction;
  }

  connect(login: Login, security: Security): Promise<void> {
    const verified = security === 'verified';
    return this.expect((resolve, reject) => {
      // Given an address, the driver would hold the certificate to the name "localhost".
      if (verified && isIP(login.host)) throw new Error('a certificate can be checked only for a name, not an address');
      this.#connection = mysql.createConnection({
        ...login,
        stream: this.socket.connect(login.port, login.host),
        ssl: security === 'plain' ? undefined : { rejectUnauthorized: verified, verifyIdentity: verified },
        charset: 'utf8mb4',
        multipleStatements: true,
        connectTimeout: 0,
        // An instrument must not be able to send the user's files to a server.
        flags: ['-LOCAL_FILES', '-IGNORE_SPACE'],
      });
      this.#connection.on('error', (error: Error) => setImmediate(() => this.destroy(error)));
      this.#connection.connect((error) => {
        if (!error) resolve();
        else reject(error.code === 'HANDSHAKE_NO_SSL_SUPPORT' ? new NoTls() : error);
      });
    });
  }

  /** The server itself runs a text's statements one by one, and stops at the first failure. */
  async run({ sql, statements, values }: Script, result: Result): Promise<void> {
    const [first, last] = [statements[0], statements.at(-1)];
    if (!first || !last) return;
    const whole = { from: first.from, to: last.to, marks: statements.flatMap(({ marks }) => marks) };
    const text = fillMarks(sql, whole, (index) => literal(values[index]!));
    this.#ownsTransaction = !this.#inTransaction;
    try {
      await this.#send(text, result.runsAll ? undefined : result);
    } catch (error) {
      // An error does not say whether it ended the transaction, but the answer to any statement does.
      const recovery = this.#ownsTransaction && this.#inTransaction ? 'ROLLBACK' : 'DO 0';
      await this.#send(recovery).catch(() => this.destroy(error as Error));
      throw error;
    }
  }

  interrupt(other: this): Promise<void> {
    return this.#send(`KILL QUERY ${other.#connection.threadId}`);
  }

  end(): void {
    this.#connection.end(() => undefined);
  }

  #send(sql: string, result?: Result): Promise<void> {
    return this.expect((resolve, reject) => {
      const sets: mysql.FieldPacket[][] = [];
      const query = this.#connection.query({ sql, rowsAsArray: true, typeCast: false });
      query.on('fields', (fields: mysql.FieldPacket[] | undefined) => {
        if (fields && sets.push(fields) === 1) result?.setColumns(fields.length);
      });
      query.on('result', (row: unknown) => {
        if (!Array.isArray(row)) {
          this.#inTransaction = ((row as mysql.ResultSetHeader).serverStatus & IN_TRANSACTION) !== 0;
          this.#ownsTransaction ||= !this.#inTransaction;
        } else if (sets.length === 1) result?.add((row as Buffer[]).map((bytes, at) => cellOf(bytes, sets[0]![at]!)));
      });
      query.on('error', reject).on('end', resolve);
    });
  }
}
