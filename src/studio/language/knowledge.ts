/** What completion and help know of the open instrument. */

import type { OpcodeReference } from '../../engine/opcodes/reference.ts';
import type { Project } from '../../format/files/files.ts';
import type { Instrument, WidgetNode } from '../../format/model.ts';
import { includedFiles } from '../editor/landmarks.ts';
import { DESCRIBED } from './words.ts';
import { userOpcodes, type Opcodes } from './opcodes.ts';

export interface Sources {
  project(): Project;
  instrument(): Instrument;
  /** The last that could be read, while the JSON is being typed. */
  widgets(): readonly WidgetNode[];
  text(path: string): string;
  opcodes(): Promise<Opcodes>;
}

export class Knowledge {
  readonly sources: Sources;
  #engine: Opcodes | undefined;
  #asking: Promise<Opcodes> | undefined;
  #defined = new Map<string, { text: string; opcodes: OpcodeReference[] }>();

  constructor(sources: Sources) {
    this.sources = sources;
  }

  /** The opcodes that the engine has. It is asked once, and again only if that failed. */
  engineOpcodes(): Promise<Opcodes> {
    return (this.#asking ??= this.sources.opcodes().then(
      (opcodes) => (this.#engine = opcodes),
      () => {
        this.#asking = undefined;
        return new Map();
      },
    ));
  }

  /** The text of the `.csd` and of what it includes, by path. */
  code(): Map<string, string> {
    const { sources } = this;
    const project = sources.project();
    const paths = [project.main, ...includedFiles(project, sources.instrument(), (path) => sources.text(path))];
    return new Map(paths.map((path) => [path, sources.text(path)]));
  }

  userOpcodes(): OpcodeReference[] {
    const last = this.#defined;
    this.#defined = new Map(
      [...this.code()].map(([path, text]) => {
        const known = last.get(path);
        return [path, known?.text === text ? known : { text, opcodes: userOpcodes(text) }];
      }),
    );
    return [...this.#defined.values()].flatMap(({ opcodes }) => opcodes);
  }

  /** Looks opcodes up by name. Until the engine has answered, the manual stands in for it. */
  lookUp(): (name: string) => OpcodeReference | undefined {
    const own = this.userOpcodes();
    return (name) => {
      const forms = own.filter((each) => each.name === name);
      if (forms[0]) return { ...forms[0], signatures: forms.flatMap(({ signatures }) => signatures) };
      return (this.#engine ?? DESCRIBED).get(name);
    };
  }
}
