/** The one place where bytes become text and back. Text inside Savoy always has LF line ends and no byte-order mark. */

export interface TextFormat {
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';
  byteOrderMark: boolean;
  lineEnd: '\n' | '\r\n' | '\r';
}

export const PLAIN_TEXT: TextFormat = { encoding: 'utf-8', byteOrderMark: false, lineEnd: '\n' };

/** What Windows-1252 puts at 0x80–0x9f; its other bytes are their own code points. Node 20 decodes it as Latin-1. */
const WINDOWS_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function wideEncoding(bytes: Uint8Array): TextFormat['encoding'] | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, mostly-ASCII UTF-16 shows as a zero in every other byte.
  const pairs = Math.min(bytes.length >> 1, 256);
  const zeros = (first: number): number => bytes.subarray(0, pairs * 2).filter((b, i) => i % 2 === first && !b).length;
  if (zeros(1) > pairs / 2 && zeros(0) < pairs / 8) return 'utf-16le';
  return zeros(0) > pairs / 2 && zeros(1) < pairs / 8 ? 'utf-16be' : undefined;
}

function fromCodes(length: number, code: (index: number) => number): string {
  let text = '';
  for (let i = 0; i < length; i++) text += String.fromCharCode(code(i));
  return text;
}

const UTF8_CHARACTER = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

function fromWindows(code: number): number {
  return WINDOWS_HIGH.charCodeAt(code - 0x80) || code;
}

type Decoded = [text: string, encoding: TextFormat['encoding'], strayLine?: number];

/** A UTF-8 file may have had Windows-1252 text pasted in. Windows-1252 itself very seldom spells a UTF-8 character. */
function decodeMixed(bytes: Uint8Array): Decoded {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const raw = fromCodes(bytes.length, (i) => bytes[i]!);
  let lead = 0;
  let strayLine: number | undefined;
  const mixed = raw.replace(UTF8_CHARACTER, (found, whole, at: number) => {
    lead += whole ? 1 : -1;
    if (!whole) strayLine ??= raw.slice(0, at).split(/\r\n?|\n/).length;
    return whole ? decoder.decode(bytes.subarray(at, at + found.length)) : String.fromCharCode(fromWindows(bytes[at]!));
  });
  if (lead >= 0 || mixed.startsWith('\ufeff')) return [mixed, 'utf-8', strayLine];
  return [fromCodes(bytes.length, (i) => fromWindows(bytes[i]!)), 'windows-1252'];
}

function decodeRaw(bytes: Uint8Array): Decoded {
  const wide = wideEncoding(bytes);
  if (wide) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return [fromCodes(bytes.length >> 1, (i) => view.getUint16(i * 2, wide === 'utf-16le')), wide];
  }
  try {
    return [new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes), 'utf-8'];
  } catch {
    return decodeMixed(bytes);
  }
}

/**
 * Reads a file as people save it, and says how it was saved so that {@link encodeText} can keep it so. `strayLine` is the
 * first line of a UTF-8 file that has a byte of Windows-1252.
 */
export function decodeFile(bytes: Uint8Array): { text: string; format: TextFormat; strayLine?: number } {
  const [raw, encoding, strayLine] = decodeRaw(bytes);
  const byteOrderMark = raw.startsWith('\ufeff');
  const counts = { '\n': 0, '\r\n': 0, '\r': 0 };
  const whole = raw.slice(byteOrderMark ? 1 : 0);
  if (!whole.includes('\r')) return { text: whole, format: { encoding, byteOrderMark, lineEnd: '\n' }, strayLine };
  const text = whole.replace(/\r\n?|\n/g, (end) => {
    counts[end as TextFormat['lineEnd']]++;
    return '\n';
  });
  const lineEnd = (['\n', '\r\n', '\r'] as const).reduce((best, end) => (counts[end] > counts[best] ? end : best));
  return { text, format: { encoding, byteOrderMark, lineEnd }, strayLine };
}

export function decodeText(bytes: Uint8Array): string {
  return decodeFile(bytes).text;
}

function encodeWindows(text: string): Uint8Array | undefined {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const high = WINDOWS_HIGH.indexOf(text.charAt(i));
    const code = text.charCodeAt(i);
    if (high < 0 && (code > 0xff || (code >= 0x80 && code < 0xa0))) return undefined;
    bytes[i] = high < 0 ? code : 0x80 + high;
  }
  return bytes;
}

/** Writes text in a file's format. Text that Windows-1252 cannot hold is written as UTF-8, so nothing is lost. */
export function encodeText(text: string, format: TextFormat = PLAIN_TEXT): Uint8Array {
  const lines = format.lineEnd === '\n' ? text : text.replaceAll('\n', format.lineEnd);
  const raw = (format.byteOrderMark ? '\ufeff' : '') + lines;
  if (format.encoding === 'utf-16le' || format.encoding === 'utf-16be') {
    const view = new DataView(new ArrayBuffer(raw.length * 2));
    for (let i = 0; i < raw.length; i++) view.setUint16(i * 2, raw.charCodeAt(i), format.encoding === 'utf-16le');
    return new Uint8Array(view.buffer);
  }
  return (format.encoding === 'windows-1252' ? encodeWindows(raw) : undefined) ?? new TextEncoder().encode(raw);
}
