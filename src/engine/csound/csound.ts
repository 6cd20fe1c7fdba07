import type { Build } from '../builds/build.ts';
import { buildOf } from '../builds/index.ts';
import type { Layout } from '../builds/layout.ts';
import { isPreprocessorError } from '../console/preprocessor.ts';
import { MAX_LINE_LENGTH } from '../limits.ts';
import { addCallbacks, type Signature } from '../wasm/callbacks.ts';
import type { CsoundExports } from '../wasm/exports.ts';
import { Heap, utf8Length } from '../wasm/heap.ts';
import { claimMemory, HEAP_START } from '../wasm/memory.ts';
import { Wasi, type Disk } from '../wasm/wasi.ts';
import { Halt } from './halt.ts';

const STACK_TOP = HEAP_START;
/** Claimed at the start, so that ordinary notes do not make the memory grow. Untouched pages cost nothing. */
const FIRST_HEAP_BYTES = 32 * 2 ** 20;

/** `orchestra` is what opcodes such as `prints` say. */
export type MessageKind = 'plain' | 'error' | 'orchestra' | 'warning';
const MESSAGE_KINDS: Record<number, MessageKind> = { 0x1000: 'error', 0x2000: 'orchestra', 0x4000: 'warning' };

/** Where an opcode is written. `file` is as Csound names it, and empty for the `.csd`. */
export interface Place {
  line: number;
  file: string;
}

/** One instance of the WebAssembly module with one Csound in it. It serves one run, and is freed by being dropped. */
export class Csound {
  readonly build: Build;
  readonly layout: Layout;
  readonly api: CsoundExports;
  readonly heap: Heap;
  /** The bytes to which the heap can grow. */
  readonly memoryLimit: number;
  readonly wasi: Wasi;
  /** The `CSOUND *` that most functions take first. */
  readonly pointer: number;
  /** Room for one pointer that a function hands back. */
  readonly result: number;
  /** The opcode block that the latest performance error is about. */
  failing = 0;
  /** Work done for Csound in JavaScript, which it cannot count. The guard takes it from here. */
  hostSteps = 0;
  /** While it is set, it holds what {@link allocate} has given out and {@link free} has not taken back. */
  allocated: Set<number> | undefined;
  /** Receives Csound's messages as they are printed, which is often a part of a line at a time. */
  onMessage: (text: string, kind: MessageKind) => void = () => undefined;

  constructor(module: WebAssembly.Module) {
    const build = (this.build = buildOf(module));
    this.layout = build.layout;
    const { memory, limit } = claimMemory(HEAP_START + FIRST_HEAP_BYTES);
    this.memoryLimit = limit;
    const heap = (this.heap = new Heap(memory));
    this.wasi = new Wasi(heap);
    this.wasi.print = (text) => this.onMessage(text, 'plain');
    const env = {
      memory,
      csoundLoadModules: () => 0,
      csoundWasiJsMessageCallback: () => undefined,
      // A build calls this in place of longjmp, which is Csound's way out of a fatal error.
      printDebugCallback: () => {
        throw new Halt('error');
      },
    };
    const api = (this.api = build.instantiate(module, { env, wasi_snapshot_preview1: this.wasi.imports() }, STACK_TOP));
    this.resetStack();
    api._start();
    this.pointer = api.csoundCreate(0, 0);
    this.result = api.malloc(8);
    const line = api.malloc(MAX_LINE_LENGTH);
    const print = (_csound: number, attributes: number, format: number, values: number): void => {
      const length = Math.min(api.vsnprintf(line, MAX_LINE_LENGTH, format, values), MAX_LINE_LENGTH - 1);
      if (length <= 0) return;
      const text = heap.decode(line, length);
      const kind = MESSAGE_KINDS[attributes & 0x7000] ?? 'plain';
      if (kind === 'orchestra') return this.onMessage(text, kind);
      const isFatal = isPreprocessorError(text);
      this.onMessage(build.reword(text), isFatal ? 'error' : kind);
      if (isFatal && !build.stopsAfterPreprocessorError) throw new Halt('error');
    };
    api.csoundSetMessageCallback(this.pointer, this.callback({ parameters: 4, returns: false }, print));
  }

  /** The number of k-cycles begun. */
  get kCounter(): number {
    const at = this.pointer + this.layout.ENGINE.kCounter;
    return (this.heap.word(at) >>> 0) + this.heap.word(at + 4) * 2 ** 32;
  }

  /** The opcode block whose init pass is running, or 0. */
  get initialising(): number {
    return this.heap.word(this.pointer + this.layout.ENGINE.initialising);
  }

  /** Gives Csound its files. */
  mount(disk: Disk): void {
    this.wasi.disk = this.build.adaptDisk(this, disk);
  }

  /** A throw through Csound leaves its stack where it was. */
  resetStack(): void {
    this.api.stackPointer.value = STACK_TOP;
  }

  /** A C function pointer to a JavaScript function. */
  callback(signature: Signature, call: (...args: number[]) => number | void): number {
    return addCallbacks(this.api.__indirect_function_table, signature, [call])[0]!;
  }

  /** Zeroed memory that Csound may free or resize. */
  allocate(bytes: number): number {
    if (!(bytes < this.memoryLimit)) throw new Error(`there is no memory for ${Math.round(bytes / 2 ** 20)} MB`);
    const address = this.api.csoundCalloc(this.pointer, Math.max(bytes, 8));
    this.allocated?.add(address);
    return address;
  }

  free(address: number): void {
    this.allocated?.delete(address);
    this.api.csoundFree(this.pointer, address);
  }

  /** A C string that lasts until it is freed. */
  newText(text: string): number {
    const address = this.allocate(utf8Length(text) + 1);
    this.heap.writeText(address, text);
    return address;
  }

  /** Lends a C string to one call. */
  withText<T>(text: string, use: (address: number) => T): T {
    const address = this.newText(text);
    const result = use(address);
    this.free(address);
    return result;
  }

  /** The text of a string variable, array member or channel. */
  string(address: number): string {
    return this.heap.text(this.heap.word(address + this.layout.STRING.data));
  }

  setString(address: number, text: string): void {
    const { heap, build } = this;
    const { STRING } = this.layout;
    const size = utf8Length(text) + 1;
    const data = heap.word(address + STRING.data);
    const borrowed = build.isBorrowed(heap, address);
    if (data === 0 || borrowed || heap.word(address + STRING.capacity) < size) {
      const capacity = size + (size >> 1) + 15;
      heap.setWord(address + STRING.data, this.allocate(capacity));
      heap.setWord(address + STRING.capacity, capacity);
      if (data !== 0 && !borrowed) this.free(data);
    }
    heap.writeText(heap.word(address + STRING.data), text);
    build.touchString(this, address);
  }

  /** The score as Csound has sorted it. Ask once it has compiled. */
  get sortedScore(): string {
    const buffer = this.heap.word(this.pointer + this.layout.ENGINE.score);
    return buffer === 0 ? '' : this.heap.text(this.heap.word(buffer));
  }

  placeOf(block: number): Place {
    const { heap } = this;
    const { BLOCK, ENGINE, TEXT } = this.layout;
    const text = heap.word(block + BLOCK.text);
    const location = heap.word(text + TEXT.location);
    const file = location >>> 8 === 0 ? 0 : heap.word(this.pointer + ENGINE.sourceFiles + 4 * (location & 0xff));
    return { line: heap.word(text + TEXT.line) & 0xffff, file: heap.text(file) };
  }

  /** 0 when no instrument has that name. */
  instrumentNumber(name: string): number {
    return this.withText(name, (text) => this.api.named_instr_find(this.pointer, text));
  }

  /** Sends score lines, such as `i 1 0 2`, for the next k-cycle. */
  schedule(lines: string): void {
    this.withText(lines, (text) => this.api.csoundEventString(this.pointer, text, 0));
  }
}
