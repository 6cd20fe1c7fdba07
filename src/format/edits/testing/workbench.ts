import { MemoryFiles } from '../../files/files.ts';
import { decodeText, encodeText } from '../../files/text.ts';
import { readInstrument } from '../../instrument.ts';
import { applyEdits, Draft, type FileEdit } from '../index.ts';

export function csd(json: string, orchestra = 'instr 1\nendin') {
  return `<Cabbage>\n${json}\n</Cabbage>\n<CsoundSynthesizer>\n<CsInstruments>\n${orchestra}\n</CsInstruments>\n</CsoundSynthesizer>\n`;
}

/** A project to edit, with a history that undoes by inverse edits as an editor's does. */
export class Workbench {
  readonly files: MemoryFiles;
  readonly #undos: FileEdit[][] = [];

  constructor(main: string, others: Record<string, string> = {}) {
    const entries = Object.entries({ ...others, 'main.csd': main });
    this.files = new MemoryFiles(entries.map(([path, text]) => [path, encodeText(text)]));
  }

  get instrument() {
    return readInstrument({ main: 'main.csd', files: this.files });
  }

  /** The text of the interface. */
  get json() {
    const { file, from, to } = this.instrument.source;
    return this.text(file).slice(from, to).trim();
  }

  text(path = 'main.csd') {
    return decodeText(this.files.read(path));
  }

  props(id: string) {
    return this.instrument.widgets.find(({ props }) => props.id === id)?.props;
  }

  change(change: (draft: Draft) => unknown) {
    const draft = new Draft(this.instrument, this.files);
    change(draft);
    const edits = draft.edits();
    this.apply(edits);
    return edits;
  }

  apply(edits: FileEdit[]) {
    const shifts = new Map();
    this.#undos.push(
      edits.map(({ path, from, to, insert }) => {
        const start = from + (shifts.get(path) ?? 0);
        shifts.set(path, start - to + insert.length);
        return { path, from: start, to: start + insert.length, insert: this.text(path).slice(from, to) };
      }),
    );
    this.#write(edits);
  }

  undoAll() {
    while (this.#undos.length > 0) this.#write(this.#undos.pop());
  }

  #write(edits: FileEdit[]) {
    for (const path of new Set(edits.map((edit) => edit.path))) {
      this.files.write(path, encodeText(applyEdits(this.text(path), edits, path)));
    }
  }
}
