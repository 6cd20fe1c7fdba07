/** Finds where in its structure a place in some JSON is, however unfinished the JSON. */

import { createScanner } from 'jsonc-parser';
import type { JsonPath } from '../../format/interface/widget.ts';
import { widgetDepth } from './json-shape.ts';

export interface JsonPlace {
  /** The path of the object whose key this is, or of the value. */
  path: JsonPath;
  isKey: boolean;
  /** The string or word at the place, if there is one. */
  token?: { from: number; to: number; text: string; quoted: boolean };
  /** The other keys of the innermost object. */
  siblings: ReadonlySet<string>;
  /** The type of the widget around it. */
  type: string | undefined;
}

interface Frame {
  /** The present key, or the index in an array. */
  step: string | number;
  expectsKey: boolean;
  keys: Set<string>;
  type?: string;
}

/** Undefined in a comment. */
export function jsonPlaceAt(text: string, offset: number): JsonPlace | undefined {
  const scanner = createScanner(text, false);
  const frames: Frame[] = [];
  let found: (Pick<JsonPlace, 'path' | 'isKey' | 'token'> & { frames: Frame[]; depth: number }) | undefined;
  const note = (token?: JsonPlace['token']): typeof found => {
    const isKey = frames.at(-1)?.expectsKey ?? false;
    const path = frames.slice(0, isKey ? -1 : undefined).map(({ step }) => step);
    return { path, isKey, token, frames: [...frames], depth: widgetDepth(path) };
  };

  // The widget is read to its end, because its type may come after the place.
  while (scanner.getPosition() < text.length && (!found || frames.length > found.depth)) {
    scanner.scan();
    const [from, to] = [scanner.getTokenOffset(), scanner.getPosition()];
    const first = text[from]!;
    const frame = frames.at(-1);
    const quoted = first === '"';
    const isWord = quoted || /[\w.-]/.test(first);
    const ends = to === offset && ((quoted && to - from > 1 && text[to - 1] === '"') || text.startsWith('/*', from));
    if (!found && from < offset && offset <= to && !ends) {
      if (first === '/') return undefined;
      if (isWord) {
        found = note({ from, to, text: scanner.getTokenValue(), quoted });
        continue;
      }
    }
    if (!found && from >= offset) found = note();
    if (first === '{' || first === '[') {
      frames.push({ step: first === '[' ? 0 : '', expectsKey: first === '{', keys: new Set() });
    } else if (first === '}' || first === ']') frames.pop();
    else if (!frame) continue;
    else if (first === ':') frame.expectsKey = false;
    else if (first === ',' && typeof frame.step === 'number') frame.step++;
    else if (first === ',') frame.expectsKey = true;
    else if (quoted && frame.expectsKey) frame.keys.add((frame.step = scanner.getTokenValue()));
    else if (quoted && frame.step === 'type') frame.type ??= scanner.getTokenValue();
  }
  const { path, isKey, token, frames: around, depth } = (found ?? note())!;
  const type = depth > 0 ? around[depth]?.type : undefined;
  return { path, isKey, token, siblings: around.at(-1)?.keys ?? new Set(), type };
}
