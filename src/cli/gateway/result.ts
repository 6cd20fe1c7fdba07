/** Turns the rows that a server sends into the reply that SQLite would have given. */

import { MAX_RESULT_BYTES, RESULT_TOO_LARGE } from '../../database/limits.ts';
import { Ask, HEADER_BYTES, isScalar, Outcome, Packet, Word } from '../../database/packet.ts';

const LEADING_NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i;

/** A floating-point column is a number, and everything else is the server's own text. */
export type Cell = string | number | null;

function asNumber(cell: Cell): number {
  return (typeof cell === 'string' ? Number(LEADING_NUMBER.exec(cell)?.[0]) : cell) || 0;
}

/** SQLite always gives a real a point, and has no NaN. */
function realText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '' : value > 0 ? 'Inf' : '-Inf';
  const size = Math.abs(value);
  const text = size !== 0 && (size < 1e-4 || size >= 1e17) ? value.toExponential() : String(value);
  return text.replace(/^-?\d+(?=e|$)/, '$&.0').replace(/e([+-])(\d)$/, 'e$10$2');
}

function asText(cell: Cell): string {
  return typeof cell === 'number' ? realText(cell) : (cell?.split('\0', 1)[0] ?? '');
}

export class Result {
  readonly #reply = new Packet();
  readonly #kind: number;
  readonly #wanted: { row: number; column: number } | undefined;
  readonly #stop: (reason: string) => void;
  #rows = 0;
  #columns = 0;

  /** `stop` is called when the result has grown too large. */
  constructor({ words }: Packet, stop: (reason: string) => void) {
    this.#kind = words[Word.kind]!;
    this.#wanted = isScalar(this.#kind) ? { row: words[Word.row]!, column: words[Word.column]! } : undefined;
    this.#stop = stop;
    this.#reply.reset(Outcome.done);
  }

  /** `dbexec` runs every statement of its text and keeps no rows. The others run the first. */
  get runsAll(): boolean {
    return this.#kind === Ask.run;
  }

  setColumns(count: number): void {
    this.#columns = count;
  }

  add(row: readonly Cell[]): void {
    const [reply, wanted] = [this.#reply, this.#wanted];
    const index = this.#rows++;
    if (reply.length > HEADER_BYTES + MAX_RESULT_BYTES || (wanted && wanted.row !== index)) return;
    for (const cell of wanted ? [row[wanted.column] ?? null] : row) {
      if (this.#kind === Ask.text || this.#kind === Ask.texts) reply.appendText(asText(cell));
      else reply.appendNumber(asNumber(cell));
    }
    if (reply.length > HEADER_BYTES + MAX_RESULT_BYTES) this.#stop(RESULT_TOO_LARGE);
  }

  /** Throws when a scalar's cell is not there. */
  finish(): Packet {
    const [reply, wanted] = [this.#reply, this.#wanted];
    if (wanted && (wanted.row < 0 || wanted.row >= this.#rows)) throw new Error('no result');
    if (wanted && (wanted.column < 0 || wanted.column >= this.#columns)) throw new Error('column number out of range');
    reply.words[Word.row] = wanted ? 1 : this.#rows;
    reply.words[Word.column] = wanted ? 1 : this.#columns;
    return reply;
  }
}
