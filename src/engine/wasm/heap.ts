/** Past either limit, the strings that were read are forgotten. */
const REMEMBERED = { strings: 32_768, bytes: 8 * 2 ** 20 };
/** While new strings keep coming, as from a counter, those that were not read for this long are forgotten. */
const IDLE_MS = 5000;

interface Remembered {
  bytes: Uint8Array;
  text: string;
  /** Since the last sweep. */
  wasRead: boolean;
}

/** The number of bytes that a text takes as UTF-8. */
export function utf8Length(text: string): number {
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i)!;
    length += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    if (code > 0xffff) i++;
  }
  return length;
}

/** Writes a text as UTF-8 without allocating, and returns where it ends. */
export function writeUtf8(text: string, bytes: Uint8Array, at: number): number {
  for (let i = 0; i < text.length; i++) {
    let code = text.codePointAt(i)!;
    if (code < 0x80) {
      bytes[at++] = code;
      continue;
    }
    if (code > 0xffff) i++;
    else if (code >= 0xd800 && code < 0xe000) code = 0xfffd;
    let following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[at++] = (0xff80 >> following) | (code >> (6 * following));
    while (following-- > 0) bytes[at++] = 0x80 | ((code >> (6 * following)) & 0x3f);
  }
  return at;
}

/** Csound's memory. Growth detaches a view, so take one from here again after anything that can allocate. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  #u8 = new Uint8Array(0);
  #i32 = new Int32Array(0);
  #f32 = new Float32Array(0);
  #f64 = new Float64Array(0);
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  readonly #remembered = new Map<number, Remembered>();
  #rememberedBytes = 0;
  #sweptAt = Date.now();

  constructor(memory: WebAssembly.Memory) {
    this.memory = memory;
  }

  get u8(): Uint8Array {
    return this.#u8.length === 0 ? (this.#u8 = new Uint8Array(this.memory.buffer)) : this.#u8;
  }

  get i32(): Int32Array {
    return this.#i32.length === 0 ? (this.#i32 = new Int32Array(this.memory.buffer)) : this.#i32;
  }

  get f32(): Float32Array {
    return this.#f32.length === 0 ? (this.#f32 = new Float32Array(this.memory.buffer)) : this.#f32;
  }

  get f64(): Float64Array {
    return this.#f64.length === 0 ? (this.#f64 = new Float64Array(this.memory.buffer)) : this.#f64;
  }

  word(address: number): number {
    return this.i32[address >> 2]!;
  }

  setWord(address: number, value: number): void {
    this.i32[address >> 2] = value;
  }

  double(address: number): number {
    return this.f64[address >> 3]!;
  }

  setDouble(address: number, value: number): void {
    this.f64[address >> 3] = value;
  }

  decode(address: number, length: number): string {
    return this.#decoder.decode(this.u8.subarray(address, address + length));
  }

  /** The C string at an address. Text that was read lately comes back as the same string, so nothing is allocated. */
  text(address: number): string {
    if (address === 0) return '';
    const u8 = this.u8;
    let hash = 0;
    let end = address;
    for (let byte = u8[end]; byte; byte = u8[++end]) hash = Math.imul(hash ^ byte, 0x01000193);
    const key = hash >>> 2;
    const length = end - address;
    const known = this.#remembered.get(key);
    if (known !== undefined && known.bytes.length === length) {
      const { bytes } = known;
      let i = 0;
      while (i < length && bytes[i] === u8[address + i]) i++;
      if (i === length) {
        known.wasRead = true;
        return known.text;
      }
    }
    return this.#remember(key, address, length);
  }

  /** Writes a C string, for which there must be room. */
  writeText(address: number, text: string): void {
    const u8 = this.u8;
    u8[writeUtf8(text, u8, address)] = 0;
  }

  #remember(key: number, address: number, length: number): string {
    if (Math.abs(Date.now() - this.#sweptAt) >= IDLE_MS) this.#sweep();
    if (this.#remembered.size >= REMEMBERED.strings || this.#rememberedBytes > REMEMBERED.bytes) {
      this.#remembered.clear();
      this.#rememberedBytes = 0;
    }
    const text = this.decode(address, length);
    this.#remembered.set(key, { bytes: this.u8.slice(address, address + length), text, wasRead: true });
    this.#rememberedBytes += length;
    return text;
  }

  #sweep(): void {
    this.#sweptAt = Date.now();
    this.#rememberedBytes = 0;
    this.#remembered.forEach((known, key) => {
      if (known.wasRead) this.#rememberedBytes += known.bytes.length;
      else this.#remembered.delete(key);
      known.wasRead = false;
    });
  }
}
