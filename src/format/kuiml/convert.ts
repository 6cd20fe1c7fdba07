/** Turns a KUIML skin into a Cabbage 3 instrument. */

import { formatJson, ordered, withoutDefaults } from '../cabbage2/tidy.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { FileTree } from '../files/files.ts';
import { dirname, stem } from '../files/paths.ts';
import { decodeText } from '../files/text.ts';
import { MAX_WIDGETS } from '../interface/json-interface.ts';
import type { JsonObject } from '../json/json.ts';
import { MAX_LINKS } from '../links/links.ts';
import { expandSkin } from './expand.ts';
import { SkinInterface } from './interface.ts';
import { Notes } from './notes.ts';
import { orchestraOf } from './orchestra.ts';

const MAX_SKIN_BYTES = 8 * 2 ** 20;

export interface SkinConversion {
  /** The whole `.csd`, which belongs in the skin's folder. */
  text: string;
  /** What was not carried over, by its line in the skin. */
  notes: Diagnostic[];
  /** The pictures that it uses: each name as it is written, and the project file that it means. */
  pictures: ReadonlyMap<string, string>;
}

type Widget = JsonObject & { type: string };

function tidy({ children, ...widget }: Widget): JsonObject {
  return ordered({
    ...withoutDefaults(widget),
    ...(children && { children: (children as Widget[]).map(tidy) }),
  });
}

function countOf(widgets: readonly Widget[]): number {
  return widgets.reduce((count, { children = [] }) => count + 1 + countOf(children as Widget[]), 0);
}

/** Throws, with the line, when the XML cannot be read or a limit is passed. `name` is what errors call the file. */
export function convertSkin(files: FileTree, path: string, name = path): SkinConversion {
  const size = files.stat(path)?.size ?? 0;
  if (size > MAX_SKIN_BYTES)
    throw new Error(`"${name}" is larger than ${MAX_SKIN_BYTES / 2 ** 20} MB, the limit for a skin`);
  const notes = new Notes(name, decodeText(files.read(path) ?? new Uint8Array()));
  const skin = expandSkin(notes);
  if (skin.children.length === 0 && !/<SKIN[\s/>]/.test(notes.text))
    throw new Error(`"${name}" holds no KUIML element`);
  const { widgets, links, model, drawings } = new SkinInterface(skin, files, dirname(path), stem(path));
  if (countOf(widgets) > MAX_WIDGETS)
    throw skin.refusal(`The skin needs more than ${MAX_WIDGETS} widgets, which is the limit`);
  if (links.length > MAX_LINKS) throw skin.refusal(`The skin needs more than ${MAX_LINKS} links, which is the limit`);
  const json = formatJson({ widgets: widgets.map(tidy), ...(links.length > 0 && { links }) });
  return {
    text: `<Cabbage>\n${json}\n</Cabbage>\n${orchestraOf(model)}`,
    notes: notes.all,
    pictures: drawings.pictures,
  };
}
