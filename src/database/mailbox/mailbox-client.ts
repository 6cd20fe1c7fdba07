import { Databases, type Query, type Transport } from '../connection.ts';
import {
  AUDIO_QUERY_LIMIT_MS,
  CLOSING_GRACE_MS,
  CONNECT_LIMIT_MS,
  CONNECT_TOO_SLOW,
  MAX_WAITING_QUERIES,
  timeLimitMessage,
} from '../limits.ts';
import { opens, type Packet, Word } from '../packet.ts';
import { Mailbox } from './mailbox.ts';

/** How long past a deadline the database's thread has to say for itself that it stopped. */
const ANSWER_GRACE_MS = 2000;

/** The engine's end of a mailbox. Queries wait in a linked list, so that starting and polling allocate nothing. */
class MailboxClient implements Transport {
  readonly #mailbox: Mailbox;
  readonly #limitMs: number;
  #first: Query | undefined;
  #last: Query | undefined;
  #waiting = 0;
  #serial = 0;
  /** The first query whose request is not wholly in the ring, and how much of it is. */
  #unsent: Query | undefined;
  #sent = 0;

  constructor(buffer: SharedArrayBuffer, limitMs: number) {
    this.#mailbox = new Mailbox(buffer);
    this.#limitMs = limitMs;
  }

  run(query: Query): void {
    const connects = opens(query.request);
    const deadline = Date.now() + (connects ? CONNECT_LIMIT_MS : this.#limitMs);
    query.request.deadline = deadline;
    this.start(query);
    // A worklet may not call Atomics.wait, so it spins.
    while (!this.poll(query)) {
      if (Date.now() < deadline + ANSWER_GRACE_MS) continue;
      // The query stays outstanding: its packets belong to the mailbox until the late reply comes.
      query.reply.fail(connects ? CONNECT_TOO_SLOW : timeLimitMessage(this.#limitMs));
      return;
    }
  }

  start(query: Query): void {
    if (this.#waiting === MAX_WAITING_QUERIES) {
      query.reply.fail(`${MAX_WAITING_QUERIES} queries are already waiting for the database`);
      return;
    }
    query.request.words[Word.serial] = this.#serial = (this.#serial + 1) & 0xfffffff;
    query.outstanding = true;
    query.next = undefined;
    if (this.#last) this.#last.next = query;
    else this.#first = query;
    this.#last = query;
    this.#unsent ??= query;
    this.#waiting++;
    this.#send();
  }

  poll(query: Query): boolean {
    if (query.outstanding) this.tick();
    return !query.outstanding;
  }

  tick(): void {
    if (!this.#first) return;
    const { replies } = this.#mailbox;
    if (replies.filled > 0) {
      for (let reply = replies.receive(); reply; reply = replies.receive()) {
        const query = this.#remove(reply);
        query.reply = replies.exchange(query.reply);
      }
      // The other thread may be waiting for room.
      this.#mailbox.ring();
    }
    if (this.#mailbox.closed) this.#failAll();
    else this.#send();
  }

  close(): void {
    // A write that was started must reach the other thread, even if it did not fit in the ring.
    const deadline = Date.now() + CLOSING_GRACE_MS;
    while (this.#unsent && Date.now() < deadline) this.tick();
    this.#mailbox.close();
  }

  #send(): void {
    while (this.#unsent) {
      const before = this.#sent;
      this.#sent = this.#mailbox.requests.send(this.#unsent.request, before);
      if (this.#sent > before) this.#mailbox.ring();
      if (this.#sent < this.#unsent.request.length) return;
      this.#unsent = this.#unsent.next;
      this.#sent = 0;
    }
  }

  /** Replies come in order, except that a blocking query may overtake those on other databases. */
  #remove(reply: Packet): Query {
    let previous: Query | undefined;
    let query = this.#first!;
    while (query.request.words[Word.serial] !== reply.words[Word.serial]) {
      previous = query;
      query = query.next!;
    }
    if (previous) previous.next = query.next;
    else this.#first = query.next;
    if (this.#last === query) this.#last = previous;
    this.#waiting--;
    query.outstanding = false;
    return query;
  }

  #failAll(): void {
    for (let query = this.#first; query; query = query.next) {
      query.reply.fail('the database has stopped');
      query.outstanding = false;
    }
    this.#first = this.#last = this.#unsent = undefined;
    this.#waiting = 0;
  }
}

/** Databases that another thread serves through a mailbox. `limitMs` bounds the wait for a blocking query. */
export function mailboxDatabases(buffer: SharedArrayBuffer, limitMs = AUDIO_QUERY_LIMIT_MS): Databases {
  return new Databases(new MailboxClient(buffer, limitMs));
}
