/** Requests to a database and its replies, as bytes, so that the same ones serve within a thread and between two. */

export const HEADER_BYTES = 32;

/** The 32-bit words of a header. Its last eight bytes are {@link Packet.deadline}. */
export const Word = {
  /** The length of the whole packet in bytes. */
  length: 0,
  /** A reply repeats the number of its request. */
  serial: 1,
  /** An {@link Ask} in a request, an {@link Outcome} in a reply. */
  kind: 2,
  connection: 3,
  /** The cell wanted, in a request; the counts of rows and columns, in a reply. */
  row: 4,
  column: 5,
} as const;

/**
 * `open` carries a project path (empty for memory), a zero byte and the file's content. `connect` carries the five
 * texts of a server's login. The others carry SQL, a zero byte and the call's values.
 */
export const Ask = { open: 0, run: 1, number: 2, text: 3, numbers: 4, texts: 5, connect: 6 } as const;
export type Ask = (typeof Ask)[keyof typeof Ask];

export const isScalar = (ask: number): boolean => ask === Ask.number || ask === Ask.text;

/** Whether a request makes a connection. */
export const opens = ({ words }: Packet): boolean => words[Word.kind] === Ask.open || words[Word.kind] === Ask.connect;

/** `done` carries the cells, row by row, as doubles or as zero-terminated UTF-8. `failed` carries a message. */
export const Outcome = { done: 0, failed: 1 } as const;

const DEADLINE = 3;

/** A header and a body in a buffer that is reused, so that only a packet larger than all before it allocates. */
export class Packet {
  bytes = new Uint8Array(256);
  words = new Int32Array(this.bytes.buffer);
  doubles = new Float64Array(this.bytes.buffer);
  view = new DataView(this.bytes.buffer);

  get length(): number {
    return this.words[Word.length]!;
  }

  /** The `Date.now()` after which nobody waits for the reply; 0 for a query that runs in the background. */
  get deadline(): number {
    return this.doubles[DEADLINE]!;
  }

  set deadline(time: number) {
    this.doubles[DEADLINE] = time;
  }

  /** The header and the body. */
  get whole(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.length);
  }

  /** Becomes a copy of another packet's {@link whole}. */
  load(whole: Uint8Array): this {
    this.reserve(whole.length);
    this.bytes.set(whole);
    if (whole.length < HEADER_BYTES || this.length !== whole.length) throw new Error('the packet is malformed');
    return this;
  }

  /** Starts again with an empty body. */
  reset(kind: number, row = 0, column = 0): void {
    this.words[Word.length] = HEADER_BYTES;
    this.words[Word.kind] = kind;
    this.words[Word.row] = row;
    this.words[Word.column] = column;
    this.deadline = 0;
  }

  reserve(length: number): void {
    if (length <= this.bytes.length) return;
    const bytes = new Uint8Array(Math.ceil(Math.max(length, this.bytes.length * 2) / 8) * 8);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.words = new Int32Array(bytes.buffer);
    this.doubles = new Float64Array(bytes.buffer);
    this.view = new DataView(bytes.buffer);
  }

  append(source: Uint8Array, from = 0, to = source.length): void {
    const at = this.extend(to - from);
    copyBytes(source, from, to - from, this.bytes, at);
  }

  /** Appends the zero-terminated text that starts at `from`, with its terminator. */
  appendTerminated(source: Uint8Array, from: number): void {
    this.append(source, from, source.indexOf(0, from) + 1);
  }

  appendText(text: string): void {
    this.append(new TextEncoder().encode(`${text}\0`));
  }

  appendNumber(value: number): void {
    const at = this.extend(8);
    this.doubles[at >> 3] = value;
  }

  /** The zero-terminated text at the start of the body. */
  text(): string {
    return new TextDecoder().decode(this.bytes.subarray(HEADER_BYTES, this.bytes.indexOf(0, HEADER_BYTES)));
  }

  /** All the zero-terminated texts of the body. */
  texts(): string[] {
    return new TextDecoder().decode(this.bytes.subarray(HEADER_BYTES, this.length)).split('\0').slice(0, -1);
  }

  /** Makes this a reply that reports a failure. */
  fail(message: string): void {
    this.reset(Outcome.failed);
    this.appendText(message);
  }

  /** Makes the body longer, and returns where the new bytes go. */
  extend(count: number): number {
    const at = this.length;
    this.reserve(at + count);
    this.words[Word.length] = at + count;
    return at;
  }
}

/** Short runs are copied by hand, because making a `subarray` allocates. */
export function copyBytes(source: Uint8Array, from: number, count: number, target: Uint8Array, to: number): void {
  if (count > 4096) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i]!;
}
