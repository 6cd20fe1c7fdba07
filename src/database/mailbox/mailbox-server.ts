import { messageOf } from '../../format/diagnostic.ts';
import type { FileSink } from '../connection.ts';
import { noGateway, ServerConnections, type Gateway } from '../gateway/gateway.ts';
import {
  AUDIO_QUERY_LIMIT_MS,
  CLOSING_GRACE_MS,
  CONNECT_TOO_SLOW,
  QUERY_LIMIT_MS,
  SAVE_INTERVAL_MS,
  SERVER_CLOSING_GRACE_MS,
  timeLimitMessage,
} from '../limits.ts';
import { opens, Packet, Word } from '../packet.ts';
import type { Visits } from '../scripts/visit.ts';
import { now } from '../sqlite/query-log.ts';
import { DatabaseServer } from '../sqlite/server.ts';
import type { Sqlite } from '../sqlite/sqlite.ts';
import { Mailbox, Signal } from './mailbox.ts';

/** Blocking queries come in bursts, and this thread wakes sooner from a short real wait than from its event loop. */
const BURST_WAIT_MS = 1;

/** How long a browser without `Atomics.waitAsync` keeps this thread from its event loop. */
const FALLBACK_WAIT_MS = 50;

export interface MailboxOptions {
  onFile: FileSink;
  gateway?: Gateway<Promise<Uint8Array>>;
  backgroundMs?: number;
  /** What the other end allows a blocking query; here only for the message. */
  blockingMs?: number;
}

/** The database's end of a mailbox, for one run. */
export class MailboxServer {
  readonly #mailbox: Mailbox;
  readonly #server: DatabaseServer;
  readonly #gateway: MailboxOptions['gateway'];
  readonly #servers = new ServerConnections();
  /** For each connection to a server that has requests outstanding, the end of the last. */
  readonly #forwarding = new Map<number, Promise<void>>();
  readonly #backgroundMs: number;
  readonly #blockingMs: number;
  readonly #requests: Packet[] = [];
  readonly #replies: Packet[] = [];
  /** How much of the first reply has gone. */
  #sent = 0;
  #closeAt = 0;

  constructor(buffer: SharedArrayBuffer, sqlite: Sqlite, options: MailboxOptions) {
    const { onFile, gateway, backgroundMs = QUERY_LIMIT_MS, blockingMs = AUDIO_QUERY_LIMIT_MS } = options;
    this.#mailbox = new Mailbox(buffer);
    this.#gateway = gateway;
    this.#backgroundMs = backgroundMs;
    this.#blockingMs = blockingMs;
    this.#server = new DatabaseServer(sqlite, {
      onFile,
      limitMs: backgroundMs,
      meanwhile: (running) => this.#meanwhile(running),
    });
  }

  get visits(): Visits {
    return this.#server;
  }

  /** Resolves once the mailbox is closed and the last commits have gone to `onFile`. */
  async serve(): Promise<void> {
    const { signals } = this.#mailbox;
    try {
      for (;;) {
        const bell = Atomics.load(signals, Signal.bell);
        const closed = this.#mailbox.closed;
        let blocking = false;
        this.#exchange();
        for (let request = this.#requests.shift(); request; request = this.#requests.shift()) {
          blocking = request.deadline > 0;
          this.#answer(request);
          this.#server.saveIfDue();
        }
        if (closed) return await this.#finishForwarding();
        this.#server.saveIfDue();
        blocking &&= this.#forwarding.size === 0;
        if (blocking && Atomics.wait(signals, Signal.bell, bell, BURST_WAIT_MS) !== 'timed-out') continue;
        await this.#sleep(bell);
      }
    } finally {
      this.#mailbox.close();
      this.#gateway?.close();
      this.#server.close();
    }
  }

  async #sleep(bell: number): Promise<void> {
    const { signals } = this.#mailbox;
    if (typeof Atomics.waitAsync === 'function') {
      await Atomics.waitAsync(signals, Signal.bell, bell, SAVE_INTERVAL_MS).value;
    } else if (
      this.#forwarding.size > 0 ||
      Atomics.wait(signals, Signal.bell, bell, FALLBACK_WAIT_MS) === 'timed-out'
    ) {
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  /** Takes in the requests that have arrived and sends what fits of the replies. */
  #exchange(): void {
    const { requests, replies } = this.#mailbox;
    while (requests.receive()) {
      const request = requests.exchange(new Packet());
      if (this.#servers.claims(request)) this.#forward(request);
      else this.#requests.push(request);
    }
    for (let reply = this.#replies[0]; reply; reply = this.#replies[0]) {
      this.#sent = replies.send(reply, this.#sent);
      if (this.#sent < reply.length) return;
      this.#replies.shift();
      this.#sent = 0;
    }
  }

  #answer(request: Packet): void {
    const reply = new Packet();
    // The opcode has already reported that this one failed, so it must not take effect now.
    if (this.#isLate(request)) reply.fail(this.#keptWaiting(request));
    else this.#server.answer(request, reply);
    this.#reply(request, reply);
  }

  /** Each connection's requests go to the gateway one at a time, while everything else carries on. */
  #forward(request: Packet): void {
    const id = request.words[Word.connection]!;
    const done: Promise<void> = Promise.resolve(this.#forwarding.get(id)).then(async () => {
      const [reply, started] = [new Packet(), now()];
      const limitMs = request.deadline > 0 ? Math.max(1, request.deadline - Date.now()) : this.#backgroundMs;
      try {
        if (!this.#gateway) throw noGateway(request);
        if (this.#isLate(request)) throw new Error(this.#keptWaiting(request));
        reply.load(await this.#gateway.ask(request, limitMs));
      } catch (error) {
        reply.fail(messageOf(error));
      }
      if (this.#forwarding.get(id) === done) this.#forwarding.delete(id);
      this.#server.log.record(request, reply, started);
      this.#reply(request, reply);
    });
    this.#forwarding.set(id, done);
  }

  async #finishForwarding(): Promise<void> {
    if (this.#forwarding.size === 0) return;
    const grace = new Promise((resolve) => setTimeout(resolve, SERVER_CLOSING_GRACE_MS));
    await Promise.race([Promise.all(this.#forwarding.values()), grace]);
  }

  #reply(request: Packet, reply: Packet): void {
    reply.words[Word.serial] = request.words[Word.serial]!;
    this.#replies.push(reply);
    this.#exchange();
  }

  #isLate(request: Packet): boolean {
    return request.deadline > 0 && Date.now() > request.deadline;
  }

  #keptWaiting(request: Packet): string {
    if (opens(request)) return CONNECT_TOO_SLOW;
    return `the database was busy with an earlier query for ${this.#blockingMs / 1000} s`;
  }

  /** Runs in the middle of a slow statement, and gives the reason if that must stop. */
  #meanwhile(running: Packet): string | undefined {
    if (this.#mailbox.closed && Date.now() > (this.#closeAt ||= Date.now() + CLOSING_GRACE_MS)) return 'the run ended';
    if (running.deadline > 0) return this.#isLate(running) ? timeLimitMessage(this.#blockingMs) : undefined;
    this.#exchange();
    // The engine waits for a blocking query, so that is always the last. It need not wait for another database.
    const urgent = this.#requests.at(-1);
    if (!urgent || urgent.deadline === 0) return undefined;
    const clear = (other: Packet): boolean => other === urgent || this.#server.independent(urgent, other);
    if (this.#isLate(urgent) || (clear(running) && this.#requests.every(clear))) this.#answer(this.#requests.pop()!);
    return undefined;
  }
}
