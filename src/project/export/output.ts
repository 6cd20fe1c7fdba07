/** The file that an export makes. It is written in short steps: in a Worker, or straight to disk. */

import { encodeText } from '../../format/files/text.ts';
import { sizeOf, zipSteps, ZipWriter, type Archive, type ZipStep } from '../../format/files/zip-writer.ts';
import { Base64Encoder } from './base64.ts';

/** Texts and zips, one after the other. A zip that follows a text is part of it, and so is in base64. */
export type Output = readonly (string | Archive)[];

export type OutputStep = ZipStep | { text: string };

/** Each step, with the share of the work that is done once it has been taken. */
export function* outputSteps(output: Output): Generator<[step: OutputStep, done: number]> {
  const total = output.reduce((sum, part) => sum + (typeof part === 'string' ? 0 : sizeOf(part)), 0);
  let done = 0;
  for (const part of output) {
    for (const step of typeof part === 'string' ? [{ text: part }] : zipSteps(part)) {
      if ('bytes' in step) done += step.bytes.length;
      yield [step, done / (total || 1)];
    }
  }
}

export class OutputWriter {
  readonly #zip = new ZipWriter();
  #base64: Base64Encoder | undefined;

  /** Gives the next bytes of the file. */
  *take(step: OutputStep): Generator<Uint8Array> {
    if ('text' in step) {
      yield (this.#base64 ??= new Base64Encoder()).end();
      yield encodeText(step.text);
    } else for (const piece of this.#zip.take(step)) yield this.#base64?.take(piece) ?? piece;
  }
}

/** The file's bytes, made as they are asked for. A step that gives none yields an empty piece, so no wait is long. */
export function* outputPieces(output: Output): Generator<Uint8Array> {
  const writer = new OutputWriter();
  for (const [step] of outputSteps(output)) {
    yield* writer.take(step);
    yield new Uint8Array();
  }
}
