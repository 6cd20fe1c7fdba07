/** What every thread that runs Csound holds: the compiled module, a spare instance and a copy of the project's files. */

import { Instance } from '../../engine/csound/instance.ts';
import { MemoryFiles } from '../../format/files/files.ts';

/** With no bytes, the file is removed. */
export type FileUpdate = readonly [path: string, bytes: Uint8Array | undefined];

export interface ThreadApi {
  /** Takes the module, or its bytes, and says whether it now has one. With nothing given, it only answers. */
  load(code?: WebAssembly.Module | BufferSource): boolean;
  update(files: FileUpdate[]): void;
}

export class EngineThread implements ThreadApi {
  readonly files = new MemoryFiles();
  #module: WebAssembly.Module | undefined;
  #spare: Instance | undefined;

  get module(): WebAssembly.Module {
    if (!this.#module) throw new Error('Csound has not been loaded');
    return this.#module;
  }

  load(code?: WebAssembly.Module | BufferSource): boolean {
    if (code) this.#module = code instanceof WebAssembly.Module ? code : new WebAssembly.Module(code);
    return this.#module !== undefined;
  }

  update(files: FileUpdate[]): void {
    // Removals come first, since a file may be giving its name to a folder.
    for (const [path, bytes] of files) if (!bytes) this.files.remove(path);
    for (const [path, bytes] of files) if (bytes) this.files.write(path, bytes);
  }

  warm(): void {
    this.#spare ??= new Instance(this.module);
  }

  protected takeInstance(): Instance {
    const instance = this.#spare ?? new Instance(this.module);
    this.#spare = undefined;
    return instance;
  }
}
