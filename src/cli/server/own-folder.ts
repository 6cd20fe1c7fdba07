import type { FileInfo } from '../../format/files/files.ts';
import { decodeText } from '../../format/files/text.ts';
import { isObject, type JsonObject } from '../../format/json/json.ts';
import { Folder } from '../files/folder.ts';

const NAME = '.savoy';

/** Undefined unless the bytes are a JSON object. */
export function parseObject(bytes: Uint8Array): JsonObject | undefined {
  try {
    const json: unknown = JSON.parse(decodeText(bytes));
    return isObject(json) ? json : undefined;
  } catch {
    return undefined;
  }
}

/** The hidden folder in which a served project keeps its state and its history. It ignores itself in git. */
export class OwnFolder {
  readonly #folder: Folder;

  constructor(root: string) {
    this.#folder = new Folder(root, { hidden: true });
  }

  /** As the user would find it. */
  pathOf(name: string): string {
    return `${NAME}/${name}`;
  }

  stat(name: string): FileInfo | undefined {
    return this.#folder.stat(this.pathOf(name));
  }

  read(name: string): Uint8Array | undefined {
    return this.#folder.read(this.pathOf(name));
  }

  list(name: string): string[] {
    return this.#folder.list(this.pathOf(name));
  }

  /** With no content, the file is removed. */
  write(name: string, content: Uint8Array | string | undefined): void {
    if (name !== '.gitignore' && !this.stat('.gitignore')) this.write('.gitignore', '*\n');
    this.#folder.write(this.pathOf(name), typeof content === 'string' ? new TextEncoder().encode(content) : content);
  }
}
