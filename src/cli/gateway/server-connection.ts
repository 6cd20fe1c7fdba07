import { SERVER_NAMES, type ServerType } from '../../database/gateway/gateway.ts';
import { SERVER_STOP_GRACE_MS, timeLimitMessage } from '../../database/limits.ts';
import { Ask, type Packet, Word } from '../../database/packet.ts';
import { matchValues, readValues } from '../../database/values.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { errorCode } from '../terminal.ts';
import { NoTls, type Client, type Login, type Script, type Security } from './client.ts';
import { hostText } from './hosts.ts';
import { Result } from './result.ts';
import { findStatements } from './statements.ts';

const DRIVERS = { postgresql: () => import('./postgresql.ts'), mysql: () => import('./mysql.ts') };

const NETWORK_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'the server closed the connection',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'its name could not be looked up',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
};

/** Csound's errors have one line. */
function describe(error: unknown): string {
  return NETWORK_FAULTS[errorCode(error) ?? ''] ?? messageOf(error).replace(/\s*\n\s*/g, ' ');
}

const seconds = (ms: number): string => `${Math.round(ms / 100) / 10} s`;

/** A call with no values has its SQL passed on as written. Throws when there are too few or too many. */
function scriptOf(request: Packet, type: ServerType): Script {
  const [sql, values] = [request.text(), readValues(request)];
  const statements = findStatements(sql, type).slice(0, request.words[Word.kind] === Ask.run ? undefined : 1);
  if (values.length === 0) for (const statement of statements) statement.marks = [];
  matchValues(request, statements.flatMap(({ marks }) => marks).length);
  return { sql, statements, values };
}

/** What one `dbconnect` opened. It keeps the time limits, and logs in again when its session has been lost. */
export class ServerConnection {
  readonly #type: ServerType;
  readonly #login: Login;
  readonly #name: string;
  #client: Client | undefined;
  #running: AbortController | undefined;
  #security: Security;
  #closed = false;

  constructor(type: ServerType, login: Login, verified: boolean) {
    this.#type = type;
    this.#login = login;
    this.#security = verified ? 'verified' : 'encrypted';
    this.#name = `${SERVER_NAMES[type]} at ${hostText({ name: login.host, port: login.port })}`;
  }

  async open(limitMs: number): Promise<Client> {
    const client = await this.#logIn(limitMs).catch((cause: unknown) => {
      throw new Error(`${this.#name}: ${describe(cause)}`, { cause });
    });
    if (!this.#closed) return (this.#client = client);
    client.end();
    throw new Error('the run ended');
  }

  /** Failures are thrown. The next query must wait for this one. */
  async query(request: Packet, limitMs: number): Promise<Packet> {
    if (this.#running) throw new Error('the connection is busy with an earlier query');
    const script = scriptOf(request, this.#type);
    const running = (this.#running = new AbortController());
    const stop = (reason: string): void => running.abort(new Error(reason));
    const timer = setTimeout(stop, limitMs, timeLimitMessage(limitMs));
    const result = new Result(request, stop);
    try {
      await this.#run(await this.#session(limitMs), script, result, running.signal);
      return result.finish();
    } finally {
      clearTimeout(timer);
      this.#running = undefined;
      if (this.#closed) this.close();
    }
  }

  /** The server rolls back whatever is open. */
  close(): void {
    const client = this.#client;
    this.#closed = true;
    if (this.#running) return this.#running.abort(new Error('the run ended'));
    this.#client = undefined;
    if (client) this.#dismiss(client);
  }

  async #session(limitMs: number): Promise<Client> {
    if (this.#client?.lost && this.#client.inTransaction) throw this.#lose(this.#client);
    if (this.#client && !this.#client.lost) return this.#client;
    return this.open(limitMs).catch((cause: unknown) => {
      throw new Error(`could not reconnect to ${messageOf(cause)}`, { cause });
    });
  }

  async #run(client: Client, script: Script, result: Result, stop: AbortSignal): Promise<void> {
    let giveUp: ReturnType<typeof setTimeout> | undefined;
    let interrupting: Promise<void> | undefined;
    stop.throwIfAborted();
    stop.onabort = () => {
      giveUp = setTimeout(() => client.destroy(new Error('it did not stop')), SERVER_STOP_GRACE_MS);
      interrupting = this.#interrupt(client);
    };
    const failure = await client.run(script, result, stop).then(
      () => undefined,
      (error: unknown) => new Error(describe(error)),
    );
    stop.onabort = null;
    clearTimeout(giveUp);
    // It must not arrive late, and stop the next query.
    if (!client.lost) await interrupting;
    const error = stop.aborted ? (stop.reason as Error) : failure;
    if (error) throw client.lost ? this.#lose(client, error) : error;
  }

  /** It takes a second session to stop the first one's statement. */
  async #interrupt(client: Client): Promise<void> {
    const helper = await this.#logIn(SERVER_STOP_GRACE_MS).catch(() => undefined);
    if (!helper) return;
    const done = helper.interrupt(client).catch(() => undefined);
    this.#dismiss(helper, done);
    await done;
  }

  #dismiss(client: Client, after = Promise.resolve()): void {
    setTimeout(() => client.destroy(new Error('it was closed')), SERVER_STOP_GRACE_MS).unref();
    void after.then(() => client.lost || client.end());
  }

  /** The instrument must hear of a lost transaction, or the rest of it would be committed on its own. */
  #lose(client: Client, cause?: Error): Error {
    const lost = `the connection to ${this.#name} was lost${client.inTransaction ? ', with its open transaction' : ''}`;
    this.#client = undefined;
    return new Error(`${lost}${cause ? ` (${cause.message})` : ''}; the next query reconnects`);
  }

  /** Explains a login that was given up, before the password was sent, because the server did not prove who it is. */
  #distrust(error: Error): Error | undefined {
    const way = `start savoy with "--allow-insecure-db ${hostText({ name: this.#login.host, port: this.#login.port })}"`;
    if (error instanceof NoTls) return new Error(`it does not offer TLS; to connect unencrypted, ${way}`);
    if (!/certificate/i.test(error.message)) return undefined;
    return new Error(
      `its certificate is not trusted (${error.message}); use the name on it and trust its authority with NODE_EXTRA_CA_CERTS, or ${way}`,
    );
  }

  async #logIn(limitMs: number): Promise<Client> {
    const { default: Driver } = await DRIVERS[this.#type]();
    let client: Client = new Driver();
    const timer = setTimeout(() => client.destroy(new Error(`no answer within ${seconds(limitMs)}`)), limitMs);
    try {
      await client.connect(this.#login, this.#security).catch((error: Error) => {
        if (this.#security === 'verified') throw this.#distrust(error) ?? error;
        if (!(error instanceof NoTls)) throw error;
        client.destroy(error);
        client = new Driver();
        return client.connect(this.#login, (this.#security = 'plain'));
      });
      return client;
    } catch (error) {
      client.destroy(error as Error);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}
