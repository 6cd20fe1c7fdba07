import { lineFinder, type Diagnostic } from '../diagnostic.ts';

const MAX_NOTES = 1000;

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

  add(offset: number, message: string): void {
    const line = this.#lineAt(offset);
    if (this.#found.size < MAX_NOTES) this.#found.set(`${line} ${message}`, { severity: 'warning', line, message });
  }

  /** An error that ends the conversion. */
  refusal(offset: number, message: string): Error {
    return new Error(`${this.#file}:${this.#lineAt(offset)}: ${message}`);
  }
}
