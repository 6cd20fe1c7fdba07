/** JSON as it is written: a tree that prints back to the very same text, and can be changed in between. */

import { createScanner } from 'jsonc-parser';
import { parseJson } from '../json/json-text.ts';
import type { Json } from '../json/json.ts';
import { indentAfter, joinTrivia, reindent, splitAtLineEnd } from './trivia.ts';

/** A member of an object or an element of an array, written as lead, label, value, gap, comma, trail. */
export interface Entry {
  lead: string;
  key?: string;
  /** The key with its quotes, the colon and the trivia around that; empty in an array. */
  label: string;
  /** Where the label stands in the file, while it is unchanged and unmoved. */
  labelAt?: number;
  value: Syntax;
  gap: string;
  /** Comments after it on its line. */
  trail: string;
}

/** What stands between the brackets of an object or array. */
export interface Body {
  /** Comments on the line of the opening bracket. */
  head: string;
  entries: Entry[];
  trailingComma: boolean;
  tail: string;
}

/** A stretch of output; `at` is where it already stands in the file. */
export interface Piece {
  text: string;
  at?: number;
}

export type Key = string | number;

/** One value. An object or array is taken apart only when it is looked into, so large files cost little. */
export class Syntax {
  parent: Syntax | undefined;
  readonly kind: 'object' | 'array' | 'scalar';
  #text: string;
  #at: number | undefined;
  #body: Body | undefined;
  readonly #margin: string;
  /** Entries are mostly asked for again, or in order. Trying those first keeps work on a whole list linear. */
  #lastIndex = 0;
  #lastFound = 0;

  /** `text` is one valid value. `at` is its offset in the file, and `margin` the indentation of a root's line. */
  constructor(text: string, at?: number, margin = '') {
    this.#text = text;
    this.#at = at;
    this.#margin = margin;
    this.kind = text[0] === '{' ? 'object' : text[0] === '[' ? 'array' : 'scalar';
  }

  get body(): Body {
    return (this.#body ??= this.#split());
  }

  get entries(): readonly Entry[] {
    return this.kind === 'scalar' ? [] : this.body.entries;
  }

  get json(): Json {
    const parsed = parseJson(this.toString());
    if (parsed.fault) throw new Error(`This change cannot be made: ${parsed.fault.message}`);
    return parsed.value;
  }

  /** The indentation of the line on which it starts. */
  get indent(): string {
    if (!this.parent) return this.#margin;
    const { entries } = this.parent;
    for (let index = this.index; index >= 0; index--) {
      const found = indentAfter(entries[index]!.lead);
      if (found !== undefined) return found;
    }
    return this.parent.indent;
  }

  get index(): number {
    const { parent } = this;
    if (!parent) return -1;
    const { entries } = parent;
    const guess = [this.#lastIndex, parent.#lastFound + 1, entries.length - 1].find(
      (at) => entries[at]?.value === this,
    );
    return (this.#lastIndex = parent.#lastFound = guess ?? entries.findIndex(({ value }) => value === this));
  }

  get path(): Key[] {
    const { parent, index } = this;
    return parent ? [...parent.path, parent.entries[index]?.key ?? index] : [];
  }

  /** Of two members with one key, the last counts. */
  find(...path: readonly Key[]): Syntax | undefined {
    const [key, ...rest] = path;
    if (key === undefined) return this;
    const entry = this.kind === 'array' ? this.entries[Number(key)] : this.entries.findLast((one) => one.key === key);
    return entry?.value.find(...rest);
  }

  /** Forgets where it stood in the file, and takes the indentation of its new place. */
  relocate(from: string, to: string): void {
    this.#at = undefined;
    const body = this.#body;
    if (!body) {
      this.#text = reindent(this.#text, from, to);
      return;
    }
    body.tail = reindent(body.tail, from, to);
    for (const entry of body.entries) {
      entry.labelAt = undefined;
      for (const part of ['lead', 'label', 'gap'] as const) entry[part] = reindent(entry[part], from, to);
      entry.value.relocate(from, to);
    }
  }

  print(pieces: Piece[] = []): Piece[] {
    const body = this.#body;
    if (!body) {
      pieces.push({ text: this.#text, at: this.#at });
      return pieces;
    }
    pieces.push({ text: this.#text[0]!, at: this.#at });
    let pending = body.head;
    body.entries.forEach(({ lead, label, labelAt, value, gap, trail }, index) => {
      pieces.push({ text: joinTrivia(pending, lead) }, { text: label, at: labelAt });
      value.print(pieces);
      pieces.push({ text: body.trailingComma || index < body.entries.length - 1 ? `${gap},` : gap });
      pending = trail;
    });
    const end = this.#at === undefined ? undefined : this.#at + this.#text.length - 1;
    pieces.push({ text: joinTrivia(pending, body.tail) }, { text: this.#text.at(-1)!, at: end });
    return pieces;
  }

  toString(): string {
    return this.print().reduce((all, { text }) => all + text, '');
  }

  #split(): Body {
    const text = this.#text;
    const scanner = createScanner(text, true);
    /** Moves to the next token and gives its offset. */
    const next = (): number => (scanner.scan(), scanner.getTokenOffset());
    const inFile = (offset: number): number | undefined => (this.#at === undefined ? undefined : this.#at + offset);
    const body: Body = { head: '', entries: [], trailingComma: false, tail: '' };
    next();
    for (let end = 1, start = next(); ;) {
      const [sameLine, lead] = splitAtLineEnd(text.slice(end, start));
      const previous = body.entries.at(-1);
      if (previous) previous.trail = sameLine;
      else body.head = sameLine;
      if (start >= text.length - 1) return { ...body, tail: lead };

      const key = this.kind === 'object' ? scanner.getTokenValue() : undefined;
      const from = key === undefined ? start : (next(), next());
      for (let depth = 0; scanner.getPosition() < text.length; next()) {
        const first = text[scanner.getTokenOffset()]!;
        depth += Number('{['.includes(first)) - Number('}]'.includes(first));
        if (depth === 0) break;
      }
      end = scanner.getPosition();
      const value = new Syntax(text.slice(from, end), inFile(from));
      value.parent = this;
      const label = text.slice(start, from);
      const entry: Entry = { lead, key, label, labelAt: label ? inFile(start) : undefined, value, gap: '', trail: '' };
      body.entries.push(entry);
      start = next();
      body.trailingComma = text[start] === ',';
      if (!body.trailingComma) continue;
      entry.gap = text.slice(end, start);
      end = start + 1;
      start = next();
    }
  }
}
