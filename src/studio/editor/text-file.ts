import { EditorState, type ChangeSpec, type Text } from '@codemirror/state';
import { decodeFile, encodeText, type TextFormat } from '../../format/files/text.ts';

let last: { doc: Text; text: string } | undefined;

/** A document as one string. Several parts ask for it after each key, and it is made once. */
export function textOf(doc: Text): string {
  if (last?.doc !== doc) last = { doc, text: doc.toString() };
  return last.text;
}

/** A project file as the editor holds it. */
export class TextFile {
  state: EditorState;
  /** As it was read, so that undoing every edit gives back the very bytes, mixed line ends and all. */
  #original: { bytes: Uint8Array; text: string; format: TextFormat };
  #cache: { doc: object; text: string };

  constructor(bytes: Uint8Array = new Uint8Array()) {
    this.#original = { bytes, ...decodeFile(bytes) };
    this.state = EditorState.create({ doc: this.#original.text });
    this.#cache = { doc: this.state.doc, text: this.#original.text };
  }

  get format(): TextFormat {
    return this.#original.format;
  }

  get text(): string {
    const { doc } = this.state;
    if (this.#cache.doc !== doc) this.#cache = { doc, text: textOf(doc) };
    return this.#cache.text;
  }

  get bytes(): Uint8Array {
    return this.text === this.#original.text ? this.#original.bytes : encodeText(this.text, this.format);
  }

  /** Takes note of new bytes from outside, and returns the one change that brings the text into line with them. */
  reread(bytes: Uint8Array): ChangeSpec {
    this.#original = { bytes, ...decodeFile(bytes) };
    const [before, after] = [this.text, this.#original.text];
    const shortest = Math.min(before.length, after.length);
    let head = 0;
    while (head < shortest && before[head] === after[head]) head++;
    let tail = 0;
    while (tail < shortest - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
  }
}
