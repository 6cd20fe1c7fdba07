import { MAX_WRITTEN_BYTES } from '../limits.ts';

const PAGE_BYTES = 2 ** 16;

/** A file that Csound has open for writing. It grows a page at a time, so a long recording never stalls to be copied. */
export class WrittenFile {
  size = 0;
  readonly #pages: (Uint8Array | undefined)[] = [];

  read(target: Uint8Array, at: number): number {
    const length = Math.max(0, Math.min(target.length, this.size - at));
    this.#eachPage(at, length, (page, done) => target.set(page, done));
    return length;
  }

  write(source: Uint8Array, at: number): boolean {
    if (at + source.length > MAX_WRITTEN_BYTES) return false;
    this.#eachPage(at, source.length, (page, done) => page.set(source.subarray(done, done + page.length)));
    this.size = Math.max(this.size, at + source.length);
    return true;
  }

  resize(size: number): boolean {
    if (size > MAX_WRITTEN_BYTES) return false;
    this.#eachPage(size, this.size - size, (page) => page.fill(0));
    this.size = size;
    return true;
  }

  bytes(): Uint8Array {
    const bytes = new Uint8Array(this.size);
    this.read(bytes, 0);
    return bytes;
  }

  #eachPage(at: number, length: number, visit: (part: Uint8Array, done: number) => void): void {
    for (let done = 0; done < length;) {
      const page = (this.#pages[Math.floor((at + done) / PAGE_BYTES)] ??= new Uint8Array(PAGE_BYTES));
      const start = (at + done) % PAGE_BYTES;
      const part = page.subarray(start, start + length - done);
      visit(part, done);
      done += part.length;
    }
  }
}
