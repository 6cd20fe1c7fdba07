/** Moves a call's SQL into a request, and a reply into the call's output. */

import type { Query } from '../../../database/connection.ts';
import { Ask, HEADER_BYTES, Word, type Packet } from '../../../database/packet.ts';
import type { Csound } from '../../csound/csound.ts';
import type { Call } from '../../opcode-api/call.ts';
import { STRING } from '../../wasm/layout.ts';

const SQL = 1;
const FIRST_CELL = HEADER_BYTES / 8;
const MAX_INDEX = 2 ** 31 - 1;

export function isScalar(ask: Ask): boolean {
  return ask === Ask.number || ask === Ask.text;
}

/** A row or column as a packet holds it. One that is too large must not wrap round to a small one. */
function index(value: number): number {
  return value > -1 ? Math.min(value, MAX_INDEX) : -1;
}

export class Results {
  readonly #csound: Csound;
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  constructor(csound: Csound) {
    this.#csound = csound;
  }

  /** The SQL goes over as bytes, without being decoded. `cell` is the input that holds a scalar's row. */
  request(call: Call, { request }: Query, ask: Ask, cell: number): void {
    const { heap } = this.#csound;
    if (isScalar(ask)) request.reset(ask, index(call.number(cell)), index(call.number(cell + 1)));
    else request.reset(ask);
    const sql = heap.word(call.inputAddress(SQL) + STRING.data);
    if (sql === 0) request.appendText('');
    else request.appendTerminated(heap.u8, sql);
  }

  /** Throws the query's failure, if it failed. */
  deliver(call: Call, query: Query, ask: Ask, output: number): void {
    const { reply, error } = query;
    if (error !== undefined) throw new Error(error);
    if (ask === Ask.run) return;
    if (ask === Ask.number) return call.setNumber(output, reply.doubles[FIRST_CELL]!);
    if (ask === Ask.text) return call.setString(output, this.#texts(reply));
    const array = call.outputArray(output);
    const rows = reply.words[Word.row]!;
    const columns = reply.words[Word.column]!;
    array.resize(rows, columns);
    if (ask === Ask.numbers) {
      this.#csound.heap.f64.set(reply.doubles.subarray(FIRST_CELL, FIRST_CELL + rows * columns), array.start);
    } else if (rows * columns > 0) {
      this.#texts(reply)
        .split('\0')
        .forEach((text, cell) => array.setString(cell, text));
    }
  }

  /** Makes an output safe to read before the first result. What the instrument gave it stays. */
  prepare(call: Call, ask: Ask, output: number): void {
    if (ask === Ask.text) call.setString(output, this.#csound.string(call.outputAddress(output)));
    else if (ask === Ask.numbers || ask === Ask.texts) {
      const array = call.outputArray(output);
      if (array.length === 0) array.resize(0, 0);
    }
  }

  #texts(reply: Packet): string {
    return this.#decoder.decode(reply.bytes.subarray(HEADER_BYTES, reply.length - 1));
  }
}
