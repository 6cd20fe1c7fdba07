/** What an AudioWorklet lacks, and the engine or sql.js needs. This must be the first module to run there. */

import { utf8Length, writeUtf8 } from '../../engine/wasm/heap.ts';

const REPLACEMENT = 0xfffd;
const SMALLEST = [0, 0x80, 0x800, 0x10000];

/** UTF-8 only. */
export class Utf8Decoder {
  readonly #fatal: boolean;
  readonly #ignoreBOM: boolean;

  constructor(_encoding?: string, { fatal = false, ignoreBOM = false } = {}) {
    this.#fatal = fatal;
    this.#ignoreBOM = ignoreBOM;
  }

  decode(bytes = new Uint8Array()): string {
    let text = '';
    const codes: number[] = [];
    for (let at = 0; at < bytes.length;) {
      let code = bytes[at++]!;
      if (code >= 0x80) {
        const wanted = code < 0xc2 || code > 0xf4 ? 0 : code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
        let found = 0;
        code &= 0x3f >> wanted;
        for (; found < wanted && ((bytes[at] ?? 0) & 0xc0) === 0x80; found++)
          code = (code << 6) | (bytes[at++]! & 0x3f);
        const whole = wanted > 0 && found === wanted;
        if (!whole || code < SMALLEST[wanted]! || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) {
          if (this.#fatal) throw new TypeError('The text is not UTF-8');
          code = REPLACEMENT;
        }
      }
      if (codes.push(code) === 4096) text += String.fromCodePoint(...codes.splice(0));
    }
    text += String.fromCodePoint(...codes);
    return this.#ignoreBOM ? text : text.replace(/^\ufeff/, '');
  }
}

export class Utf8Encoder {
  encode(text = ''): Uint8Array {
    const bytes = new Uint8Array(utf8Length(text));
    writeUtf8(text, bytes, 0);
    return bytes;
  }

  encodeInto(text: string, target: Uint8Array): TextEncoderEncodeIntoResult {
    let read = text.length;
    if (utf8Length(text) > target.length) {
      let room = target.length;
      read = 0;
      for (const character of text) {
        if ((room -= utf8Length(character)) < 0) break;
        read += character.length;
      }
    }
    return { read, written: writeUtf8(text.slice(0, read), target, 0) };
  }
}

const scope = globalThis as Record<string, unknown>;
const origin = Date.now();
scope.TextDecoder ??= Utf8Decoder;
scope.TextEncoder ??= Utf8Encoder;
scope.performance ??= { now: () => Date.now() - origin, timeOrigin: origin };
// Only SQLite's random() draws on this, and nothing secret is made from it.
scope.crypto ??= {
  getRandomValues(bytes: Uint8Array): Uint8Array {
    for (let i = 0; i < bytes.length; i++) bytes[i] = Math.random() * 256;
    return bytes;
  },
};
