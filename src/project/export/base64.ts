import { joinBytes } from '../../format/files/zip-writer.ts';

const DIGITS = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PADDING = '='.charCodeAt(0);

function encode(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3, to += 4) {
    const group = (bytes[from]! << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    text[to] = DIGITS[group >> 18]!;
    text[to + 1] = DIGITS[(group >> 12) & 63]!;
    text[to + 2] = DIGITS[(group >> 6) & 63]!;
    text[to + 3] = DIGITS[group & 63]!;
  }
  return text.fill(PADDING, Math.ceil((4 * bytes.length) / 3));
}

/** Encodes bytes that come in pieces of any length, as ASCII. */
export class Base64Encoder {
  #left: Uint8Array = new Uint8Array();

  take(piece: Uint8Array): Uint8Array {
    const bytes = joinBytes([this.#left, piece]);
    const whole = bytes.length - (bytes.length % 3);
    this.#left = bytes.slice(whole);
    return encode(bytes.subarray(0, whole));
  }

  end(): Uint8Array {
    const last = encode(this.#left);
    this.#left = new Uint8Array();
    return last;
  }
}

/** With `url`, in the alphabet that needs no escaping in an address. */
export function toBase64(bytes: Uint8Array, { url = false } = {}): string {
  const text = new TextDecoder().decode(encode(bytes));
  return url ? text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '') : text;
}

/** Reads either alphabet. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
