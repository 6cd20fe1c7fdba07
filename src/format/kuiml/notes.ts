import { lineFinder, type Diagnostic } from '../diagnostic.ts';

const MAX_NOTES = 1000;
const ATTRIBUTE = /\s([^\s=<>]+)\s*=\s*(?:"[^"]*"|'[^']*')|>/g;

/** What a conversion has to say about a skin, by line. A repeated element is reported once. */
export class Notes {
  readonly text: string;
  readonly #file: string;
  readonly #lineAt: (offset: number) => number;
  readonly #found = new Map<string, Diagnostic>();

  constructor(file: string, text: string) {
    this.#file = file;
    this.text = text;
    this.#lineAt = lineFinder(text);
  }

  get all(): Diagnostic[] {
    const notes = [...this.#found.values()].sort((a, b) => a.line - b.line);
    const more: Diagnostic = { severity: 'warning', line: 0, message: `Only the first ${MAX_NOTES} notes are listed` };
    return notes.length < MAX_NOTES ? notes : [...notes, more];
  }

  /** `offset` is where an element starts. */
  add(offset: number, message: string, attribute?: string): void {
    const key = `${this.#lineAt(offset)} ${message}`;
    if (this.#found.size === MAX_NOTES || this.#found.has(key)) return;
    this.#found.set(key, { severity: 'warning', line: this.#lineAt(this.#offsetOf(offset, attribute)), message });
  }

  /** An error that ends the conversion. */
  refusal(offset: number, message: string): Error {
    return new Error(`${this.#file}:${this.#lineAt(offset)}: ${message}`);
  }

  #offsetOf(element: number, attribute: string | undefined): number {
    ATTRIBUTE.lastIndex = element;
    for (let found; attribute && (found = ATTRIBUTE.exec(this.text))?.[1];) {
      if (found[1] === attribute) return found.index + 1;
    }
    return element;
  }
}
