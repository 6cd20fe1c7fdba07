/** Shared memory between the engine's thread and the database's: a ring of bytes each way, and a few signals. */

import { copyBytes, HEADER_BYTES, Packet } from '../packet.ts';

const SIGNAL_BYTES = 32;

/** The size of each ring, a power of two. Larger packets stream through it. */
const RING_BYTES = 2 ** 20;

/** Indexes into {@link Mailbox.signals}. The four after them count the bytes written to and read from each ring. */
export const Signal = {
  /** Raised whenever the database's thread has something new to look at. */
  bell: 0,
  /** Set once the run is over or the database's thread has failed. */
  closed: 1,
} as const;

/** Bytes from one thread to one other, without locks. The counts wrap round, which a power of two allows. */
class Ring {
  readonly #signals: Int32Array;
  readonly #written: number;
  readonly #read: number;
  readonly #bytes: Uint8Array;
  #incoming = new Packet();
  #received = 0;

  constructor(signals: Int32Array, index: number) {
    const size = (signals.buffer.byteLength - SIGNAL_BYTES) / 2;
    this.#signals = signals;
    this.#written = 2 + index * 2;
    this.#read = this.#written + 1;
    this.#bytes = new Uint8Array(signals.buffer, SIGNAL_BYTES + index * size, size);
  }

  /** The bytes that wait to be read. */
  get filled(): number {
    return (Atomics.load(this.#signals, this.#written) - Atomics.load(this.#signals, this.#read)) | 0;
  }

  /** Writes what fits of a packet from `sent` onwards, and returns how much of it has now gone. */
  send(packet: Packet, sent: number): number {
    const size = this.#bytes.length;
    const count = Math.min(packet.length - sent, size - this.filled);
    const at = Atomics.load(this.#signals, this.#written) & (size - 1);
    const first = Math.min(count, size - at);
    copyBytes(packet.bytes, sent, first, this.#bytes, at);
    copyBytes(packet.bytes, sent + first, count - first, this.#bytes, 0);
    Atomics.add(this.#signals, this.#written, count);
    return sent + count;
  }

  /** Reads what has arrived, and returns a packet once it is whole. The next call reuses that packet. */
  receive(): Packet | undefined {
    if (!this.#fill(HEADER_BYTES) || !this.#fill(this.#incoming.length)) return undefined;
    this.#received = 0;
    return this.#incoming;
  }

  /** Lets the caller keep the packet just received, in exchange for another. */
  exchange(spare: Packet): Packet {
    const packet = this.#incoming;
    this.#incoming = spare;
    return packet;
  }

  #fill(length: number): boolean {
    const count = Math.min(length - this.#received, this.filled);
    if (count > 0) {
      const size = this.#bytes.length;
      const at = Atomics.load(this.#signals, this.#read) & (size - 1);
      const first = Math.min(count, size - at);
      this.#incoming.reserve(length);
      copyBytes(this.#bytes, at, first, this.#incoming.bytes, this.#received);
      copyBytes(this.#bytes, 0, count - first, this.#incoming.bytes, this.#received + first);
      Atomics.add(this.#signals, this.#read, count);
      this.#received += count;
    }
    return this.#received >= length;
  }
}

/** One thread's view of the shared memory. */
export class Mailbox {
  readonly signals: Int32Array;
  readonly requests: Ring;
  readonly replies: Ring;

  static allocate(ringBytes = RING_BYTES): SharedArrayBuffer {
    return new SharedArrayBuffer(SIGNAL_BYTES + 2 * ringBytes);
  }

  constructor(buffer: SharedArrayBuffer) {
    this.signals = new Int32Array(buffer, 0, SIGNAL_BYTES / 4);
    this.requests = new Ring(this.signals, 0);
    this.replies = new Ring(this.signals, 1);
  }

  get closed(): boolean {
    return Atomics.load(this.signals, Signal.closed) !== 0;
  }

  /** Wakes the database's thread. */
  ring(): void {
    Atomics.add(this.signals, Signal.bell, 1);
    Atomics.notify(this.signals, Signal.bell);
  }

  /** Any thread may end the run. */
  close(): void {
    Atomics.store(this.signals, Signal.closed, 1);
    this.ring();
  }
}
